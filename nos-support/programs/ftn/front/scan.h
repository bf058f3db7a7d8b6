/* The text of the statement in hand, and a cursor in it.
 *
 * The parsers work on its characters (squeeze.h), and not on tokens.
 *
 * A statement reports only its first error. After that the cursor stays at an end of text, so the
 * parsers unwind by themselves, returning harmless values. */
#ifndef NOS_FTN_FRONT_SCAN_H
#define NOS_FTN_FRONT_SCAN_H

#include "nos-support/programs/ftn/front/squeeze.h"

extern const small *cursor;
extern bool failed;

/* Squeezes `cards` and puts the cursor at the start. Returns the label, or 0. A labelled statement
 * that starts FORMAT( is taken for one if `formats`. */
int start_statement(bool formats);
bool is_format_statement(void);

/* Moves to the statement after the next $, if there is one. */
bool next_statement_on_line(void);

/* Where the cursor is, so that it can be put back after the same cards are squeezed again. */
int cursor_position(void);
void move_cursor(int position);

/* The line that the cursor is in. */
const Origin *here(void);
void fail(const char *format, ...);
void warn(const char *format, ...);

static inline bool accept(small c) {
    if (*cursor != c) {
        return false;
    }
    cursor++;
    return true;
}

/* A letter starts a name, unless it is the prefix of a constant such as O"77". */
static inline bool starts_name(void) {
    return is_letter_code(*cursor) && cursor[1] != MARK_QUOTES;
}

bool accept_word(const char *text);
void expect(small c);
void expect_end(void);

/* Fails with "EXPECTED what", and says what was found instead. */
void fail_expecting(const char *what);

word read_name(void);
int read_label(void);

/* Digits. Their value stops growing beyond 15 of them. */
long read_digits(void);

/* These look ahead without moving the cursor. after_parentheses takes the place of a (, and gives
 * the end of the text if there is no match. find_outside stops at a ) that it did not see opened.
 */
const small *after_name(const small *at);
const small *after_parentheses(const small *at);
const small *find_outside(const small *at, small wanted);

#endif
