#include "nos-support/lib/cards/tables.h"

#include "nos-support/lib/text.h"

enum { EXTRAS = 92, BACK = 40, PACKED_EXPONENT = 02000 };

/* In the order of tables.cmp, and by BACK plus the column at which a word of text starts. */
typedef struct Tables {
    word place[BACK + EXTRAS]; /* packed: the rotation that brings it there, and the card's word */
    word first_part[BACK + EXTRAS]; /* a mask of what then belongs in the first of two words */
} Tables;

#ifdef __CDC6600__
extern Tables tables __asm__("CRDTABLE");
#else
static Tables tables;
#endif

/* Only the 18 bits that an address takes are the coefficient's, in ones' complement. */
static word packed(int exponent, int coefficient) {
    return (word)(PACKED_EXPONENT + exponent) << 48 |
           (word)(coefficient < 0 ? 0777777 + coefficient : coefficient);
}

void fill_card_tables(void) {
    if (tables.place[0] != 0) {
        return;
    }
    for (int extra = 0, words = 0 - BACK / 10, columns = 0; extra < BACK + EXTRAS; extra++) {
        tables.place[extra] = packed(60 - 6 * columns, words);
        tables.first_part[extra] = word_not(mask_left(6 * columns));
        words += columns == 9;
        columns = columns == 9 ? 0 : columns + 1;
    }
}
