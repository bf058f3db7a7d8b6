/* Names, numbers and punctuation at the cursor, and the reporting of errors there. */
#include "nos-support/programs/ftn/front/scan.h"

enum { NAME_LENGTH = 7 };

const small *cursor;
bool failed;

static const small no_text[2];

/* The cursor may be in a statement function's text instead, and then any card will do. */
static const Card *card_here(void) {
    int card = 0;
    while (card < squeezed.card_breaks && cursor >= squeezed.card_ends[card] &&
           cursor <= squeezed.end) {
        card++;
    }
    return &cards[card];
}

const Origin *here(void) {
    return &card_here()->origin;
}

static void report_here(int severity, const char *format, va_list list) {
    if (!failed) {
        const Card *card = card_here();
        report_list(severity, &card->origin, card, format, list);
    }
}

void fail(const char *format, ...) {
    va_list list;
    va_start(list, format);
    report_here(FATAL, format, list);
    va_end(list);
    failed = true;
    cursor = no_text;
}

void warn(const char *format, ...) {
    va_list list;
    va_start(list, format);
    report_here(WARNING, format, list);
    va_end(list);
}

static int label_of(const Card *card) {
    word chars = card->text[0];
    int label = 0;
    if (chars >> 30 == BLANKS >> 30) {
        return 0;
    }
    for (small left = card->length < LABEL_COLUMNS ? (small)card->length : LABEL_COLUMNS; left > 0;
         left--) {
        chars = rotate_left(chars, 6);
        int digit = (int)(chars & 077) - DISPLAY_ZERO;
        if ((digit | (9 - digit)) >= 0) {
            label = (label << 3) + (label << 1) + digit;
        } else if (digit != DISPLAY_BLANK - DISPLAY_ZERO) {
            return -1;
        }
    }
    return label > 0 ? label : -1;
}

int start_statement(bool formats) {
    int label = label_of(&cards[0]);
    const char *fault = squeeze_cards(formats && label > 0);
    failed = false;
    cursor = squeezed.start;
    if (label < 0) {
        fail("COLUMNS 1 TO 5 HOLD NEITHER A LABEL NOR THE START OF A COMMENT");
    } else if (fault != NULL) {
        fail("%s", fault);
    }
    return label > 0 ? label : 0;
}

bool is_format_statement(void) {
    return squeezed.is_format;
}

bool next_statement_on_line(void) {
    if (failed || cursor >= squeezed.end - 1) {
        return false;
    }
    cursor++;
    squeezed.is_format = false;
    return true;
}

int cursor_position(void) {
    return (int)(cursor - squeezed.start);
}

void move_cursor(int position) {
    cursor = squeezed.start + position;
}

bool accept_word(const char *word_text) {
    const small *at = cursor;
    for (; *word_text != 0; word_text++) {
        if (*at++ != *word_text) {
            return false;
        }
    }
    cursor = at;
    return true;
}

void fail_expecting(const char *what) {
    char found[11];
    int count = 0;
    for (; count < 10 && cursor[count] > MARK_APOSTROPHES && cursor[count] < IN_STRING; count++) {
        found[count] = (char)cursor[count];
    }
    found[count] = 0;
    if (count > 0) {
        fail("EXPECTED %s BUT FOUND %s", what, found);
    } else {
        fail("EXPECTED %s BUT FOUND %s", what,
             *cursor == 0 ? "THE END OF THE STATEMENT" : "A STRING");
    }
}

void expect(small c) {
    if (rarely(!accept(c))) {
        char what[2] = {(char)c, 0};
        fail_expecting(what);
    }
}

void expect_end(void) {
    if (*cursor != 0) {
        fail_expecting("THE END OF THE STATEMENT");
    }
}

/* The display codes of letters and digits, and 0 for all else. */
static const small name_codes[0200] = {['0'] = 033, 034,         035, 036, 037, 040, 041, 042, 043,
                                       044,         ['A'] = 001, 002, 003, 004, 005, 006, 007, 010,
                                       011,         012,         013, 014, 015, 016, 017, 020, 021,
                                       022,         023,         024, 025, 026, 027, 030, 031, 032};

inline const small *after_name(const small *at) {
    while (name_codes[*at] != 0) {
        at++;
    }
    return at;
}

word read_name(void) {
    const small *start = cursor;
    const small *at = start;
    word name = 0;
    if (rarely(!is_letter_code(*at))) {
        fail_expecting("A NAME");
        return NAME("X");
    }
    small code = name_codes[*at];
    do {
        name = rotate_left(name, 6) | (word)code;
        code = name_codes[*++at];
    } while (code != 0);
    small length = (small)(at - start);
    if (rarely(length > NAME_LENGTH)) {
        fail_expecting("A NAME OF AT MOST 7 CHARACTERS");
        return NAME("X");
    }
    cursor = at;
    return rotate_left(name, 60 - 6 * length);
}

long read_digits(void) {
    long value = 0;
    if (!is_digit_character(*cursor)) {
        fail_expecting("A NUMBER");
    }
    for (; is_digit_character(*cursor); cursor++) {
        value = value < 100000000000000 ? (value << 3) + (value << 1) + *cursor - '0' : value;
    }
    return value;
}

int read_label(void) {
    if (!is_digit_character(*cursor)) {
        fail_expecting("A LABEL");
        return 1;
    }
    long label = read_digits();
    if (label < 1 || label > 99999) {
        fail("A LABEL MUST BE FROM 1 TO 99999");
        return 1;
    }
    return (int)label;
}

const small *find_outside(const small *at, small wanted) {
    for (small depth = 0;; at++) {
        small c = *at;
        while (c > ')' && c != wanted) {
            c = *++at;
        }
        if (c == 0 || (depth == 0 && (c == wanted || c == ')'))) {
            return at;
        }
        if (c == '(') {
            depth++;
        } else if (c == ')') {
            depth--;
        }
    }
}

const small *after_parentheses(const small *at) {
    at = find_outside(at + 1, ')');
    return *at != 0 ? at + 1 : at;
}
