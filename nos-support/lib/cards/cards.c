#include "nos-support/lib/cards/cards.h"

#include "nos-support/lib/heap.h"
#include "nos-support/lib/text.h"

/* A line that turns out to be too long has been expanded this far at most. */
enum { SPILL_WORDS = 20 };

/* What the loop reads and updates, in the order that cards.cmp expects. */
typedef struct Loop {
    word header;
    word lead;
    const word *end;
    word prefix;
    word eighth;
    word ninth;
    const word *digits;
    const word *digits_end;
} Loop;

/* The loop's tables, in that order too. */
enum { COUNTS = 49, EXTRAS = CARD_TEXT_COLUMNS + 1, CODES = 64 };
typedef struct Tables {
    /* By what normalising finds for the first 00 of a word. */
    word before[COUNTS];      /* a mask of the characters before it */
    word through[COUNTS];     /* and of those up to the code after it */
    word code_place[COUNTS];  /* packed: the rotation that brings that code to the bottom, and 77 */
    word last_column[COUNTS]; /* as a margin: see CRD7 */

    /* By how many columns the runs so far have added. */
    word
        place[EXTRAS]; /* packed: the rotation that brings a word into place, and the words added */
    word first_part[EXTRAS]; /* a mask of what then belongs in the first of two words */

    /* By the code after a 00, exclusive-or a blank: the columns that it adds. */
    word added[CODES];
} Tables;

enum { END_OF_LINE = 01000, TOO_LONG = 0200, PACKED_EXPONENT = 02000 };

#ifdef __CDC6600__
extern Loop card_loop __asm__("CRDLOOP");
extern Tables card_tables __asm__("CRDTABLE");

/* Returns the header of the first line not written. */
const word *run_card_loop(const word *at, word *to) __asm__("CARDS");
#else
static Loop card_loop;
static Tables card_tables;

static const word *run_card_loop(const word *at, const word *to) {
    (void)to;
    return at;
}
#endif

static word packed(int exponent, int coefficient) {
    return (word)(PACKED_EXPONENT + exponent) << 48 | (word)coefficient;
}

static void fill_tables(Tables *tables) {
    static const int counts[10] = {1, 6, 12, 18, 24, 30, 36, 42, 47, 48};
    for (int column = 0; column < 10; column++) {
        int count = counts[column];
        bool splits = column == 9; /* its code is in the next word, so it first seems to be 00 */
        tables->before[count] = mask_left(6 * column);
        tables->through[count] = mask_left(splits ? 60 : 6 * column + 12);
        tables->code_place[count] = packed(splits ? 60 : 6 * column + 12, 077);
        tables->last_column[count] =
            (word)(splits ? 2 * END_OF_LINE : END_OF_LINE + column - EXTRAS);
    }
    for (int extra = 0, words = 0, columns = 0; extra < EXTRAS; extra++) {
        tables->place[extra] = packed(60 - 6 * columns, words);
        tables->first_part[extra] = word_not(mask_left(6 * columns));
        words += columns == 9;
        columns = columns == 9 ? 0 : columns + 1;
    }
    for (int code = 2; code < CODES; code++) {
        tables->added[code ^ DISPLAY_BLANK] = (word)(code - 1);
    }
    tables->added[0 ^ DISPLAY_BLANK] = word_not(END_OF_LINE); /* in ones' complement */
    tables->added[1 ^ DISPLAY_BLANK] = TOO_LONG;              /* a colon */
}

/* For each number from 0 to 99, what turns the digits 00 into it. */
static const word *digits_at(int shift) {
    static word *tables[2];
    word **table = &tables[shift == 24];
    if (rarely(*table == NULL)) {
        word *to = allocate(100 * sizeof(word));
        *table = to;
        for (int tens = DISPLAY_ZERO; tens < DISPLAY_ZERO + 10; tens++) {
            for (int units = DISPLAY_ZERO; units < DISPLAY_ZERO + 10; units++) {
                *to++ =
                    rotate_left((word)((tens ^ DISPLAY_ZERO) << 6 | (units ^ DISPLAY_ZERO)), shift);
            }
        }
    }
    return *table;
}

int write_card_run(File *file, CardRun *run) {
    if (rarely(card_tables.place[0] == 0)) {
        fill_tables(&card_tables);
    }
    word *to =
        file->put_end - file->put >= 2 * SPILL_WORDS ? file->put : file_room(file, 2 * SPILL_WORDS);
    small fitting = (small)(file->put_end - to - SPILL_WORDS) / CARD_IMAGE_WORDS;
    small last_digits = run->number % 100;
    small most = (run->number < 10 ? 10 : 100) - last_digits;
    const word *digits = digits_at(run->digits_shift) + last_digits;
    word ninth = run->ninth;
    if (run->number < 100) {
        /* The field has only one 0, which the table takes for the second. */
        word tens = rotate_left(DISPLAY_ZERO ^ DISPLAY_BLANK, run->digits_shift + 6);
        ninth ^= run->number < 10 ? 0 : tens;
    }
    card_loop = (Loop){run->header,
                       run->lead,
                       run->end,
                       (word)run->prefix,
                       run->eighth ^ (BLANKS & word_not(mask_left(12))),
                       ninth,
                       digits,
                       digits + (fitting < most ? fitting : most)};
    run->at = run_card_loop(run->at, to);
    int count = (int)(card_loop.digits - digits);
    file->put = to + count * CARD_IMAGE_WORDS;
    return count;
}
