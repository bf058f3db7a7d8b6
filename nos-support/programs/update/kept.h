/* What waits in the scratch store: corrections, their text, and directives that act later. */
#ifndef NOS_UPDATE_KEPT_H
#define NOS_UPDATE_KEPT_H

#include "nos-support/lib/containers/scratch.h"

/* A directive is kept as a record of these words, then its card's compressed text. A directive that
 * is no correction has only the first and the last. */
enum {
    KEPT_NEXT,
    KEPT_DIRECTIVE,
    KEPT_SET,
    KEPT_FIRST, /* card keys; 0 is the start or end of the deck */
    KEPT_LAST,
    KEPT_DECLARED, /* the name of the deck declared, or 0 */
    KEPT_TEXT,     /* a chain of cards, each after a word with the address of the next */
    KEPT_QUOTE_WORDS,
    KEPT_WORDS
};

/* Records that are linked by their first words. All zero is an empty chain. */
typedef struct Chain {
    int first;
    int last;
    int count;
} Chain;

void link_record(Chain *chain, int address);
int next_record(int address);

/* Adds a record, which may be NULL for one of zeros, and returns its address. */
int keep_directive(Chain *chain, const word *record, const word *text, int words);

/* Adds a card to a chain of text. `link` is the address of the word that is to point to it, and
 * the result is that for the next card. */
int keep_card(int link, word header, const word *text);

/* Reads the card at this place of a chain, and returns the next place. */
int fetch_card(int address, word *card);

/* Makes a kept directive the card that diagnostics quote. Returns its text, and sets *words. */
const word *quote_kept(int address, int *words);

#endif
