#include "nos-support/kernel/jobs/pp_program.h"

#include "nos-support/kernel/base/screen.h"
#include "nos-support/kernel/layout/channels.h"
#include "nos-support/kernel/monitor/task.h"
#include "nos-support/lib/privileged.h"
#include "nos-support/lib/text.h"

typedef enum Turn { FIRST_TURN, NOT_WAITING, AWAITING_TOGGLE, TOGGLED } Turn;

static word running;
static Turn console_turn;

word pp_program_name(void) {
    return running;
}

static void say(const char *format, ...) {
    Message message;
    va_list list;
    va_start(list, format);
    compose_list(&message, format, list);
    va_end(list);
    screen_dayfile_line(running, &message);
    log_line(PACKED("PP %N %L"), running, message.text, message.length);
}

const char *pp_program_start(word input_register, const word *program, int room) {
    int address = (int)(program[0] >> 24 & 07777);
    int words = (int)(program[0] & 07777);
    if (running != 0) {
        return PACKED(" ANOTHER PP PROGRAM IS RUNNING. DROP,PP. ENDS IT.");
    }
    if (address + 5 < PP_PROGRAM_ORIGIN) {
        return PACKED(" A PP PROGRAM MUST START AT PPFW, 1100B, OR ABOVE.");
    }
    if (words < 2 || words > room || address + 5 * words > PP_MEMORY_WORDS ||
        (input_register & mask_left(18)) == 0) {
        return PACKED(" THAT IS NO PP PROGRAM, OR IT DOES NOT FIT A PP.");
    }
    running = input_register & mask_left(18);
    console_turn = FIRST_TURN;
    say(PACKED("STARTED"));
    low_core[LOW_PP_DROPPED] = 0;
    low_core[LOW_PP_INPUT] = input_register;
    low_core[LOW_PP_LOAD] = (word)address << 48 | (word)words << 36 | (word)program;
    /* The resident is not there to answer if an earlier program wrote over it. */
    for (int beats = 0; low_core[LOW_PP_LOAD] != 0; beats++) {
        if (beats == 50) {
            low_core[LOW_PP_LOAD] = 0;
            running = 0;
            return PACKED(" THE PP DOES NOT ANSWER. ONLY A DEADSTART BRINGS IT BACK.");
        }
        wait_on(&beat);
    }
    return NULL;
}

bool pp_program_drop(void) {
    low_core[LOW_PP_DROPPED] = 1;
    return running != 0;
}

bool pp_program_toggle(void) {
    if (console_turn != AWAITING_TOGGLE) {
        return false;
    }
    console_turn = TOGGLED;
    return true;
}

/* DSD changes hands between two frames. */
static void lend_console(bool lent) {
    low_core[LOW_CONSOLE_WANTED] = lent;
    while (low_core[LOW_SCREEN] && (low_core[LOW_CONSOLE_LENT] != 0) != lent) {
        wait_on(&beat);
    }
}

static void reserve_console(void) {
    if (low_core[LOW_CONSOLE_WANTED]) {
        return;
    }
    if (console_turn != FIRST_TURN) {
        console_turn = AWAITING_TOGGLE;
        say(PACKED("WAITS FOR THE CONSOLE. TYPE * TO GIVE IT."));
        while (console_turn != TOGGLED && !low_core[LOW_PP_DROPPED]) {
            wait_on(&beat);
        }
    }
    console_turn = NOT_WAITING;
    lend_console(!low_core[LOW_PP_DROPPED]);
}

static void show_message(void) {
    word text[PP_MESSAGE_WORDS];
    int length = 0;
    copy_words(text, (const word *)&low_core[LOW_PP_MESSAGE], PP_MESSAGE_WORDS);
    while (length < 10 * PP_MESSAGE_WORDS && chars_at(text, length, 2) != 0) {
        length += 2;
    }
    length -= length > 0 && code_at(text, length - 1) == 0;
    say("%L", text, length);
}

static void refuse(const char *format, int number) {
    say(format, number);
    pp_program_drop();
}

static void serve(int function, int channel) {
    switch (function) {
    case PP_GET_CONSOLE:
    case PP_RESERVE_CHANNEL:
        if (channel == CONSOLE_CHANNEL && low_core[LOW_SCREEN]) {
            reserve_console();
        } else {
            refuse(PACKED("CANNOT HAVE CHANNEL %O"), channel);
        }
        break;
    case PP_ABORT:
        say(PACKED("ABORTED"));
        lend_console(false);
        break;
    case PP_DROP:
    case PP_RECALL:
    case PP_DROP_CONSOLE:
    case PP_DROP_CHANNEL:
        lend_console(false);
        break;
    case PP_MESSAGE:
        show_message();
        break;
    case PP_IDLE:
        lend_console(false);
        say("ENDED");
        running = 0;
        break;
    default:
        if (function > PP_LAST_FUNCTION) {
            refuse(PACKED("ILLEGAL MONITOR FUNCTION %O"), function);
        }
    }
}

void pp_program_task(int unused) {
    (void)unused;
    for (;;) {
        wait_on(&pp_news);
        word request = low_core[LOW_PP_OUTPUT];
        int function = (int)(request >> 48);
        int channel = function == PP_GET_CONSOLE ? CONSOLE_CHANNEL : (int)(request >> 36 & 07777);
        serve(function, channel);
        low_core[LOW_PP_OUTPUT] = (word)channel << 36 | low_core[LOW_PP_DROPPED];
    }
}
