#include "nos-support/kernel/terminals/terminal.h"

#include "nos-support/kernel/base/statement.h"
#include "nos-support/kernel/jobs/memory.h"
#include "nos-support/lib/text.h"

/* 6676 words. */
enum { CHARACTER = 04000, HANG_UP = 06000, CONNECTED = 01000 };
enum { CONTROL_C = 3, BELL = 7, CONTROL_N = 016, CONTROL_U = 025, DELETE = 0177 };
enum { RING_MASK = MUX_RING_WORDS - 1 };

Terminal *terminals;

static int shift_of(const Terminal *terminal) {
    return 48 - 12 * (terminal->line < 5 ? terminal->line : terminal->line - 5);
}

static int get_index(const Terminal *terminal, int set) {
    return (int)(low_core[set + (terminal->line >= 5)] >> shift_of(terminal) & RING_MASK);
}

static void set_index(const Terminal *terminal, int set, int index) {
    word change = (word)(get_index(terminal, set) ^ index);
    low_core[set + (terminal->line >= 5)] ^= change << shift_of(terminal);
}

static int input_word(const Terminal *terminal, int index) {
    return (int)(low_core[LOW_MUX_INPUT + terminal->line * MUX_RING_WORDS + index] & 07777);
}

static void take_input_to(Terminal *terminal, int index) {
    terminal->input_head = index;
    set_index(terminal, LOW_MUX_INPUT_HEADS, index);
}

void multiplexer_task(int unused) {
    (void)unused;
    drive(MULTIPLEXER, SCAN_LINES, NULL, 0, 0);
    wait_forever();
}

/* Ctrl-C and a change of connection act at once, and discard what was typed before them. */
static void watch_line(Terminal *terminal) {
    while (terminal->input_seen != get_index(terminal, LOW_MUX_INPUT_TAILS)) {
        int input = input_word(terminal, terminal->input_seen);
        terminal->input_seen = (terminal->input_seen + 1) & RING_MASK;
        if (!(input & CHARACTER)) {
            terminal->connected = (input & CONNECTED) != 0;
            terminal->calls += terminal->connected;
            job_order(terminal->job, ORDER_KILL);
        } else if ((input >> 1 & 0177) == CONTROL_C) {
            job_order(terminal->job, ORDER_INTERRUPT);
        } else {
            continue;
        }
        take_input_to(terminal, terminal->input_seen);
    }
}

void line_watch_task(int unused) {
    (void)unused;
    for (;;) {
        wait_on(&mux_news);
        low_core[LOW_MUX_NEWS] = 0;
        for (Terminal *terminal = terminals; terminal < terminals + TERMINAL_LINES; terminal++) {
            if (terminal->job) {
                watch_line(terminal);
                wake_all(&terminal->job->awaiting_terminal);
            }
        }
    }
}

static int output_waiting(const Terminal *terminal) {
    int head = get_index(terminal, LOW_MUX_OUTPUT_HEADS);
    return (terminal->output_tail + MUX_RING_WORDS - head) & RING_MASK;
}

/* Returns false if an order came first. */
static bool drain_to(Terminal *terminal, int most) {
    while (output_waiting(terminal) > most) {
        if (terminal->job->order != ORDER_NONE) {
            return false;
        }
        memory_wait(terminal->job, &terminal->job->awaiting_terminal);
    }
    return true;
}

static void send(Terminal *terminal, int output) {
    if (drain_to(terminal, RING_MASK - 1)) {
        low_core[LOW_MUX_OUTPUT + terminal->line * MUX_RING_WORDS + terminal->output_tail] =
            (word)output;
        terminal->output_tail = (terminal->output_tail + 1) & RING_MASK;
        set_index(terminal, LOW_MUX_OUTPUT_TAILS, terminal->output_tail);
    }
}

void terminal_put(Terminal *terminal, int character) {
    /* A later caller on this line must not get what was meant for the last. */
    if (!terminal->connected || terminal->calls != terminal->session_call) {
        return;
    }
    if (character == '\n') {
        send(terminal, CHARACTER + 2 * '\r');
    }
    send(terminal, CHARACTER + 2 * character);
    terminal->column = character == '\n' ? 0 : terminal->column + 1;
}

void terminal_print(Terminal *terminal, const char *text) {
    for (; *text != '\0'; text++) {
        terminal_put(terminal, *text);
    }
}

void terminal_fresh_line(Terminal *terminal) {
    terminal->blanks = 0;
    terminal->colons = 0;
    terminal->prefix = 0;
    if (terminal->column > 0) {
        terminal_put(terminal, '\n');
    }
}

void terminal_message(Terminal *terminal, const Message *message) {
    terminal_fresh_line(terminal);
    for (int column = 0; column < message->length; column++) {
        terminal_put(terminal, ascii_of_display[code_at(message->text, column)]);
    }
    terminal_put(terminal, '\n');
}

/* Returns -1 if an order came first. */
static int next_character(Terminal *terminal) {
    while (terminal->job->order == ORDER_NONE) {
        if (terminal->input_head != terminal->input_seen) {
            int input = input_word(terminal, terminal->input_head);
            take_input_to(terminal, (terminal->input_head + 1) & RING_MASK);
            return input >> 1 & 0177;
        }
        memory_wait(terminal->job, &terminal->job->awaiting_terminal);
    }
    return -1;
}

static int typed_at(const Terminal *terminal, int column) {
    return (int)(terminal->typed[column >> 3] >> 7 * (column & 7) & 0177);
}

static void set_typed(Terminal *terminal, int column, int character) {
    word change = (word)(typed_at(terminal, column) ^ character);
    terminal->typed[column >> 3] ^= change << 7 * (column & 7);
}

const char *terminal_typed(const Terminal *terminal) {
    static char line[TYPED_ROOM + 1];
    for (int column = 0; column < terminal->typed_length; column++) {
        line[column] = (char)typed_at(terminal, column);
    }
    line[terminal->typed_length] = '\0';
    return line;
}

/* Whether the character typed at `column` is echoed. */
static bool is_shown(const Terminal *terminal, Echo kind, int column) {
    return terminal->echo && kind != ECHO_NONE &&
           (kind == ECHO_ALL || !statement_nears_password(terminal_typed(terminal), column));
}

static void rub_out(Terminal *terminal, int count, Echo kind) {
    for (; count > 0 && terminal->typed_length > 0; count--) {
        terminal->typed_length--;
        if (is_shown(terminal, kind, terminal->typed_length)) {
            terminal_print(terminal, "\b \b");
        }
    }
}

/* Returns false if there was no room for it. */
static bool add_typed(Terminal *terminal, int character, bool echo) {
    int own_tab = (int)(terminal->job->attributes[JOB_TAB_CHARACTER] & 0177);
    character = character == '\t' && own_tab >= ' ' ? own_tab : character;
    do {
        if (terminal->typed_length == TYPED_COLUMNS) {
            terminal_put(terminal, BELL);
            return false;
        }
        int stored = character == '\t' ? ' ' : character;
        set_typed(terminal, terminal->typed_length++, stored);
        if (echo) {
            terminal_put(terminal, stored);
        }
    } while (character == '\t' && terminal->typed_length % 8 != 0);
    return true;
}

/* Echo waits until the line is read, so a password typed ahead is not shown either. */
bool terminal_read(Terminal *terminal, Echo kind) {
    bool whole = true;
    terminal->typed_length = 0;
    if (drain_to(terminal, 0) && terminal->job->order == ORDER_NONE) {
        log_line(PACKED("WAITING %N %D %S"), terminal->job->id, terminal->line,
                 kind == ECHO_STATEMENT ? "STATEMENT" : "TEXT");
    }
    for (;;) {
        int character = next_character(terminal);
        bool echo = is_shown(terminal, kind, terminal->typed_length);
        bool repeated = character == '\n' && terminal->after_return;
        if (character < 0) {
            return false;
        }
        terminal->after_return = character == '\r';
        if ((character == '\r' || character == '\n') && !repeated) {
            break;
        }
        if (character == CONTROL_N) {
            terminal->echo = false;
        } else if (character == '\b' || character == DELETE || character == CONTROL_U) {
            rub_out(terminal, character == CONTROL_U ? TYPED_COLUMNS : 1, kind);
        } else if (character >= ' ' || character == '\t') {
            whole = add_typed(terminal, character, echo) && whole;
        }
    }
    terminal_print(terminal, terminal->echo ? "\n" : "");
    terminal->column = 0;
    terminal_print(terminal, whole ? "" : " *OVL* LINE CUT AT 150 CHARACTERS.\n");
    return true;
}

void terminal_fit_typed(Terminal *terminal) {
    bool blanked = false;
    bool parted = false;
    bool editing = terminal->job->attributes[JOB_TAB_CHARACTER] != 0; /* it goes by the length */
    for (int at = 0; at < terminal->typed_length; at++) {
        int character = typed_at(terminal, at);
        blanked = blanked || (character != ' ' && display_of_ascii(character) == DISPLAY_BLANK);
        /* Two colons, which are zeros, at the end of a word would end the line. */
        if (character == ':' && at % 10 == 9 && typed_at(terminal, at - 1) == ':' && !editing) {
            for (int to = terminal->typed_length++; to > at; to--) {
                set_typed(terminal, to, typed_at(terminal, to - 1));
            }
            set_typed(terminal, at, ' ');
            parted = true;
        }
    }
    terminal_print(terminal, blanked ? " NOTE - ` { | } ~ BECAME BLANKS." : "");
    terminal_print(terminal, parted ? " NOTE - :: BECAME : :, OR IT WOULD END THE LINE." : "");
    terminal_print(terminal, blanked || parted ? " ASCII MODE KEEPS TEXT.\n" : "");
}

void terminal_hang_up(Terminal *terminal) {
    if (terminal->connected && terminal->calls == terminal->session_call) {
        send(terminal, HANG_UP);
        take_input_to(terminal, terminal->input_seen);
    }
}

void terminal_await_call(Terminal *terminal) {
    /* A line that ignores the hang-up calls again by typing. */
    while (shutting_down || !terminal->connected ||
           (terminal->calls == terminal->session_call &&
            terminal->input_head == terminal->input_seen)) {
        wait_on(&terminal->job->awaiting_terminal);
    }
    terminal->session_call = terminal->calls;
    terminal->echo = true;
    terminal->after_return = false;
    terminal->column = 0;
}
