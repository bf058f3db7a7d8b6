#include "nos-support/kernel/requests/teletype.h"

#include "nos-support/kernel/terminals/terminal.h"
#include "nos-support/lib/text.h"

enum { PREFIX_74 = 074, PREFIX_76 = 076, DELETE = 0177 };

static void put_held(Terminal *terminal) {
    for (; terminal->blanks > 0; terminal->blanks--) {
        terminal_put(terminal, ' ');
    }
    for (; terminal->colons > 0; terminal->colons--) {
        terminal_put(terminal, ':');
    }
}

static void put_pair(Terminal *terminal, int code) {
    word pair = (word)terminal->prefix << 54 | (word)code << 48;
    char characters[3];
    terminal->prefix = 0;
    unpack_text(characters, COUNT_OF(characters), &pair, 2, CODE_6_12);
    /* No file may command a terminal, so most control characters are shown as their two codes. */
    int character = (int)characters[0];
    if ((character < ' ' && character != '\t' && character != '\f') || character == DELETE) {
        unpack_text(characters, COUNT_OF(characters), &pair, 2, CODE_DISPLAY);
    }
    terminal_print(terminal, characters);
}

/* Blanks and colons are held back, as those at the end of a line are only its padding. */
static void put_code(Terminal *terminal, int code) {
    if (terminal->prefix != 0) {
        put_pair(terminal, code);
    } else if (code == 0) {
        terminal->colons++;
    } else if (code == DISPLAY_BLANK) {
        if (terminal->colons > 0) {
            put_held(terminal);
        }
        terminal->blanks++;
    } else {
        put_held(terminal);
        if (terminal->job->attributes[JOB_ASCII] && (code == PREFIX_74 || code == PREFIX_76)) {
            terminal->prefix = code;
        } else {
            terminal_put(terminal, ascii_of_display[code]);
        }
    }
}

void teletype_write(Fet *fet) {
    Terminal *terminal = fet->job->terminal;
    while (fet->out != fet->in) {
        word text = fet_take(fet);
        if (fet->job->order != ORDER_NONE) {
            continue;
        }
        for (int i = 0; i < 10; i++) {
            text = rotate_left(text, 6);
            put_code(terminal, (int)(text & 077));
        }
        if ((text & 07777) == 0) {
            terminal->column = 1; /* even an empty line is ended */
            terminal_fresh_line(terminal);
        }
    }
}

const word *teletype_typed_line(const Job *job, int *count) {
    static word line[LINE_WORDS];
    Terminal *terminal = job->terminal;
    int code = job->attributes[JOB_ASCII] ? CODE_6_12 : CODE_DISPLAY;
    if (code == CODE_DISPLAY) {
        terminal_fit_typed(terminal);
    }
    int length = pack_text(line, terminal_typed(terminal), terminal->typed_length, code);
    *count =
        job->attributes[JOB_TAB_CHARACTER] ? end_line(line, length) : terminate_line(line, length);
    return line;
}

static void prompt(const Fet *fet, Terminal *terminal) {
    word own = fet->length > FET_DETAIL ? fet_words(fet)[FET_DETAIL] : 0;
    char text[10];
    put_held(terminal);
    if (own & mask_left(1)) {
        own = rotate_left(own, 6) & mask_left(54);
        unpack_text(text, COUNT_OF(text), &own, name_length(own), CODE_DISPLAY);
        terminal_print(terminal, text);
    } else {
        terminal_print(terminal, "? ");
    }
}

Mark teletype_read(Fet *fet) {
    Terminal *terminal = fet->job->terminal;
    int count = 0;
    if (fet->job->order != ORDER_NONE) {
        return MARK_EOF;
    }
    prompt(fet, terminal);
    if (!terminal_read(terminal, ECHO_ALL) || terminal->typed_length == 0) {
        return MARK_EOF;
    }
    const word *line = teletype_typed_line(fet->job, &count);
    if (count > fet_room(fet)) {
        fet_refuse_buffer(fet);
    } else {
        fet_put(fet, line, count);
    }
    return MARK_NONE;
}
