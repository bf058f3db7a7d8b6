/* Turns the cards of a statement into its text.
 *
 * Blanks mean nothing in FORTRAN, so they are squeezed out. The text is ASCII and ends in a zero,
 * as does each statement before a $. A string or Hollerith constant is a MARK_ code, then its
 * length and its display codes, each plus IN_STRING so that nothing mistakes them. */
#ifndef NOS_FTN_FRONT_SQUEEZE_H
#define NOS_FTN_FRONT_SQUEEZE_H

#include "nos-support/programs/ftn/front/source.h"

enum { MARK_H = 1, MARK_L, MARK_R, MARK_QUOTES, MARK_APOSTROPHES, IN_STRING = 0400 };

typedef struct Squeezed {
    const small *start;
    const small *end;
    bool is_format; /* and so its strings are left as they were written */
    int card_breaks;
    const small *card_ends[MOST_CARDS]; /* for all but the last card */
} Squeezed;

extern Squeezed squeezed;

/* Returns what is wrong with the cards, or NULL. */
const char *squeeze_cards(bool may_be_format);

static inline bool is_letter_code(small c) {
    return ((c - 'A') | ('Z' - c)) >= 0;
}

static inline bool is_digit_character(small c) {
    return ((c - '0') | ('9' - c)) >= 0;
}

static inline bool is_string_mark(small c) {
    return c >= MARK_H && c <= MARK_APOSTROPHES;
}

#endif
