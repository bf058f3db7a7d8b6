/* Punched cards, as the reader's driver stores them: 80 columns of 12 bits, five to a word, with
 * row 12 as the top bit of each. */
#ifndef NOS_KERNEL_QUEUES_CARDS_H
#define NOS_KERNEL_QUEUES_CARDS_H

#include "nos-support/lib/dialect.h"

enum { CARD_COLUMNS = 80, CARD_WORDS = 16, BINARY_CARD_WORDS = 15 };

/* Call once, before card_to_line. */
void cards_begin(void);

/* Columns count from 1. */
int card_column(const word *card, int column);

/* Decodes 029 punches to a terminated line, and returns its words: at most nine. Trailing blanks
 * are dropped, and a column that is no character reads as a blank or as some other character.
 * `line` may overlap the card if it starts no later. */
int card_to_line(const word *card, word *line);

/* Corrects such a line, for a card that was punched in the older 026 code. */
void line_from_026(word *line, int words);

/* Whether these two digits are punched in a column and the next. */
bool card_has_number(const word *card, int column, int tens, int units);

/* Gives the BINARY_CARD_WORDS words of columns 3 to 77. They too may overlap the card. */
void card_to_words(const word *card, word *words);

#endif
