/* Separator and binary cards, as the reader's driver stores them: 80 columns of 12 bits, five to a
 * word, with row 12 as the top bit of each. */
#ifndef NOS_KERNEL_QUEUES_CARDS_H
#define NOS_KERNEL_QUEUES_CARDS_H

#include "nos-support/lib/dialect.h"

enum { CARD_COLUMNS = 80, CARD_WORDS = 16, BINARY_CARD_WORDS = 15 };

/* Columns count from 1. */
int card_column(const word *card, int column);

/* The driver decodes text as 029 punches. This corrects it, for cards in the older 026 code. */
void lines_from_026(word *lines, int words);

/* Whether these two digits are punched in a column and the next. */
bool card_has_number(const word *card, int column, int tens, int units);

/* Gives the BINARY_CARD_WORDS words of columns 3 to 77. They may overlap the card. */
void card_to_words(const word *card, word *words);

#endif
