/* One line is read ahead, to see whether it continues the statement, except after an END line. */
#include "nos-support/programs/ftn/front/source.h"
#include "nos-support/programs/ftn/base/options.h"

enum { CODE_C = 003, CODE_PLUS = 045, CODE_STAR = 047, CODE_DOLLAR = 053, CODE_BANG = 066 };
enum { IDENTIFIER_END = 92, LONGEST_CARD = 10 * CARD_WORDS - 1, LARGEST_LINE = 99999 };
enum { COMMENT, INITIAL, CONTINUATION, DIRECTIVE };

Card cards[MOST_CARDS];
int card_count;

static File *file;
static int format;
static bool exhausted;

/* The line last read, after a word for its number. It is `waiting` if it has not been used. */
static word buffer[1 + LINE_WORDS];
static word *const line = buffer + 1;
static int length;
static bool waiting;
static int line_number;
static bool is_too_long; /* the statement in `cards` */

/* What the line is, and unless it is a comment its standard form. */
static int line_kind;
static Card card;

void open_source(void) {
    if (file_flags(options.input) == 0) {
        abort_step(" INPUT FILE %N NOT FOUND.", options.input);
    }
    file = file_open(options.input, NORMAL_BUFFER);
    if (options.rewind_input || (file_flags(options.input) & FILE_PRIMARY) != 0) {
        file_rewind(file);
    }
    if (!file->terminal && !file_has_record(file)) {
        abort_step(" INPUT FILE %N EMPTY OR MISPOSITIONED.", options.input);
    }
    format = source_format(file);
}

void close_source(void) {
    if (!file->terminal) {
        file_next(file);
    }
    file_close(file);
}

void restart_line_numbers(void) {
    line_number = 0;
}

static bool is_digit_code(int code) {
    return code >= DISPLAY_ZERO && code < DISPLAY_ZERO + 10;
}

static int classify_standard_line(void) {
    int first = (int)(line[0] >> 54);
    bool is_directive = line[0] >> 24 == NAME("C$    ") >> 24 && options.ftn5;
    if (length == 0 ||
        ((first == CODE_C || first == CODE_STAR || first == CODE_DOLLAR || first == CODE_BANG) &&
         !is_directive)) {
        return COMMENT;
    }
    card.length = length;
    card.origin.identifier[0] = BLANKS;
    card.origin.identifier[1] = BLANKS;
    if (length > STATEMENT_COLUMNS) {
        pad_text(line, length, IDENTIFIER_END);
        card.origin.identifier[0] = chars_at(line, STATEMENT_COLUMNS, 10);
        card.origin.identifier[1] = chars_at(line, STATEMENT_COLUMNS + 10, 10);
        card.length = trimmed_length(line, STATEMENT_COLUMNS);
    }
    if (card.length == 0) {
        return COMMENT;
    }
    copy_words(card.text, line, words_for((int)card.length));
    if (is_directive) {
        card.text[0] = (card.text[0] & ~mask_left(12)) | (BLANKS & mask_left(12));
        return card.length > TEXT_COLUMN ? DIRECTIVE : COMMENT;
    }
    int mark = card.length > LABEL_COLUMNS ? (int)(line[0] >> 24 & 077) : DISPLAY_BLANK;
    return mark == DISPLAY_BLANK || mark == DISPLAY_ZERO ? INITIAL : CONTINUATION;
}

static int code_or_blank(int column) {
    return column < length ? code_at(line, column) : DISPLAY_BLANK;
}

/* A line from a terminal is a number, then a blank before a statement, + before a continuation, and
 * anything else before a comment. A label may stand anywhere before its statement. */
static int classify_numbered_line(void) {
    int column = 0;
    int number = 0;
    for (; is_digit_code(code_or_blank(column)) && column < LABEL_COLUMNS; column++) {
        number = number * 10 + code_at(line, column) - DISPLAY_ZERO;
    }
    line_number = column > 0 ? number : line_number;
    int mark = code_or_blank(column++);
    if (column >= length || (mark != DISPLAY_BLANK && mark != CODE_PLUS)) {
        return COMMENT;
    }
    int used = 0;
    if (mark == DISPLAY_BLANK) {
        while (code_or_blank(column) == DISPLAY_BLANK && column < length) {
            column++;
        }
        while (is_digit_code(code_or_blank(column)) && used < LABEL_COLUMNS) {
            used = append_text(card.text, used, line, column++, 1);
        }
    }
    used = pad_text(card.text, used, LABEL_COLUMNS);
    used = append_chars(card.text, used, (word)mark << 54, 1);
    int count = length - column < LONGEST_CARD - used ? length - column : LONGEST_CARD - used;
    card.length = append_text(card.text, used, line, column, count);
    card.origin.identifier[0] = BLANKS;
    card.origin.identifier[1] = BLANKS;
    return mark == CODE_PLUS ? CONTINUATION : INITIAL;
}

static bool read_raw_line(void) {
    length = exhausted ? -1 : read_source(file, format, line);
    exhausted = length < 0;
    return !exhausted;
}

/* Finds the next line that is no comment, and leaves it waiting. */
static bool look_ahead(void) {
    while (!waiting && read_raw_line()) {
        line_number += line_number < LARGEST_LINE ? 1 : 0;
        line_kind = options.numbered ? classify_numbered_line() : classify_standard_line();
        waiting = line_kind != COMMENT;
        if (!waiting) {
            list_source_line(buffer, length, line_number);
        }
    }
    return waiting;
}

static void take_line(void) {
    card.origin.line = line_number;
    list_source_line(buffer, length, line_number);
    waiting = false;
    if (card_count < MOST_CARDS) {
        cards[card_count++] = card;
    } else if (!is_too_long) {
        is_too_long = true;
        report(FATAL, &card.origin, "MORE THAN %d CONTINUATION LINES", MOST_CARDS - 1);
    }
}

static bool is_end_line(void) {
    word name = 0;
    int count = 0;
    for (int column = (int)card.length - 1; column >= TEXT_COLUMN; column--) {
        word code = (word)code_at(card.text, column);
        if (code != DISPLAY_BLANK) {
            name = name >> 6 | code << 54;
            if (name != (NAME("END") << 6 * (2 - count) & mask_left(18)) || ++count > 3) {
                return false;
            }
            if (count == 3) {
                return trimmed_length(card.text, column) <= TEXT_COLUMN;
            }
        }
    }
    return false;
}

/* Whether the line's operation field, as COMPASS sees it, is `operation`. */
static bool has_operation(const word *text, int count, const char *operation) {
    char columns[STATEMENT_COLUMNS + 1];
    unpack_text(columns, sizeof columns, text, count, CODE_DISPLAY);
    const char *at = columns + (columns[0] == ' ' ? 1 : 0);
    while (*at != ' ' && *at != 0) {
        at++;
    }
    at = after_blanks(at);
    int size = string_length(operation);
    return columns[0] != '*' && at < columns + 29 && starts_with(at, operation) &&
           (at[size] == ' ' || at[size] == 0) && *after_blanks(at + size) != '=';
}

int read_statement(bool between_units) {
    card_count = 0;
    is_too_long = false;
    if (!look_ahead()) {
        return FOUND_END;
    }
    if (line_kind == DIRECTIVE) {
        take_line();
        return FOUND_DIRECTIVE;
    }
    if (between_units && !options.numbered && has_operation(card.text, (int)card.length, "IDENT")) {
        return FOUND_IDENT;
    }
    bool is_stray = line_kind == CONTINUATION;
    take_line();
    if (is_stray) {
        report(FATAL, &card.origin, "A CONTINUATION LINE HAS NO STATEMENT TO CONTINUE");
    }
    if (!is_end_line()) {
        while (look_ahead() && line_kind == CONTINUATION) {
            take_line();
        }
    }
    return FOUND_STATEMENT;
}

void copy_subprogram(File *to) {
    waiting = false;
    do {
        write_line(to, line, length);
    } while (!has_operation(line, length, "END") && read_raw_line());
    restart_line_numbers();
}

void copy_rest_of_source(File *to) {
    for (int i = 0; i < card_count; i++) {
        write_line(to, cards[i].text, (int)cards[i].length);
    }
    while (waiting || read_raw_line()) {
        write_line(to, line, length);
        waiting = false;
    }
}
