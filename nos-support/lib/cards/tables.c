#include "nos-support/lib/cards/tables.h"

#include "nos-support/lib/text.h"

enum { COUNTS = 49, EXTRAS = 92, BACK = 40, CODES = 64, TEXT_COLUMNS = 72 };

/* In the order of tables.cmp. */
typedef struct Tables {
    /* By what normalising finds for the first flagged character of a word. Entry 0 stands for the
     * last character of the word before. */
    word column[COUNTS];
    word before[COUNTS];      /* a mask of the characters before it */
    word through[COUNTS];     /* and of those up to the code after it */
    word code_place[COUNTS];  /* packed: the rotation that brings that code to the bottom, and 77 */
    word last_column[COUNTS]; /* as a margin: see CRD7 in cards.cmp */

    /* By BACK plus the columns that runs have added, less one for each colon. `place` is packed:
     * the rotation that brings a word into place, and the words added. */
    word place[BACK + EXTRAS];
    word first_part[BACK + EXTRAS]; /* a mask of what then belongs in the first of two words */

    /* By the code after a 00, exclusive-or a blank: the columns that it adds. */
    word added[CODES];
} Tables;

enum { END_OF_LINE = 01000, COLON = 0400, PACKED_EXPONENT = 02000 };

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
    static const int counts[10] = {1, 6, 12, 18, 24, 30, 36, 42, 47, 48};
    if (tables.place[0] != 0) {
        return;
    }
    for (int column = 0; column < 10; column++) {
        int count = counts[column];
        bool splits = column == 9; /* its code is in the next word, so it first seems to be 00 */
        tables.column[count] = (word)column;
        tables.before[count] = mask_left(6 * column);
        tables.through[count] = mask_left(splits ? 60 : 6 * column + 12);
        tables.code_place[count] = packed(splits ? 60 : 6 * column + 12, 077);
        tables.last_column[count] =
            (word)(splits ? 2 * END_OF_LINE : END_OF_LINE + column - TEXT_COLUMNS - 1 - BACK);
    }
    tables.column[0] = word_not(1);
    tables.last_column[0] = tables.last_column[1];
    for (int extra = 0, words = 0 - BACK / 10, columns = 0; extra < BACK + EXTRAS; extra++) {
        tables.place[extra] = packed(60 - 6 * columns, words);
        tables.first_part[extra] = word_not(mask_left(6 * columns));
        words += columns == 9;
        columns = columns == 9 ? 0 : columns + 1;
    }
    for (int code = 2; code < CODES; code++) {
        tables.added[code ^ DISPLAY_BLANK] = (word)(code - 1);
    }
    tables.added[0 ^ DISPLAY_BLANK] = word_not(END_OF_LINE); /* in ones' complement */
    tables.added[1 ^ DISPLAY_BLANK] = COLON;
}
