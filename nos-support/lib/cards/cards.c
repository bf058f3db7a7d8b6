#include "nos-support/lib/cards/cards.h"

#include "nos-support/lib/cards/tables.h"
#include "nos-support/lib/heap.h"
#include "nos-support/lib/text.h"

/* A line that turns out to be too long has been expanded this far at most. */
enum { SPILL_WORDS = 24 };

/* What the loop reads and updates, in the order that cards.cmp expects. */
typedef struct Loop {
    word header; /* with a count of -1, so that subtracting it counts the header too */
    word one_number;
    word eighth;
    word ninth;
    word prefix; /* left-justified, exclusive-or blanks */
    const word *end;
    word *digits; /* the loop stops at a negative entry */
    word cuts;    /* negative if none is allowed */
} Loop;

#ifdef __CDC6600__
extern Loop card_loop __asm__("CRDLOOP");

/* Returns the header of the first line not written. */
const word *run_card_loop(const word *at, word *to) __asm__("CARDS");
#else
static Loop card_loop;

static const word *run_card_loop(const word *at, const word *to) {
    (void)to;
    return at;
}
#endif

/* For each number from 0 to 99, what turns the digits 00 into it. One more word follows. The
 * first call also fills the loop's other tables. */
static word *digits_at(int shift) {
    static word *tables[2];
    word **table = &tables[shift == 24];
    if (rarely(*table == NULL)) {
        fill_card_tables();
        word *to = allocate(101 * sizeof(word));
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

/* Runs the loop until its digits reach `last` or the buffer is full. False if it stopped sooner. */
static inline bool fill_buffer(File *file, CardRun *run, word *last) {
    word *to =
        file->put_end - file->put >= 2 * SPILL_WORDS ? file->put : file_room(file, 2 * SPILL_WORDS);
    word *first = card_loop.digits;
    word *stop = first + (small)(file->put_end - to - SPILL_WORDS) / CARD_IMAGE_WORDS;
    stop = stop < last ? stop : last;
    *stop ^= mask_left(1);
    run->at = run_card_loop(run->at, to);
    *stop ^= mask_left(1);
    card_loop.header -= card_loop.one_number; /* it had counted the line that it stopped at */
    file->put = to + (small)(card_loop.digits - first) * CARD_IMAGE_WORDS;
    return card_loop.digits == stop;
}

int write_card_run(File *file, CardRun *run) {
    word *table = digits_at(run->digits_shift);
    int number = run->number;
    word *first = table + number % 100;
    word *last = table + 100;
    card_loop.ninth = run->ninth;
    if (number < 10) {
        last = table + 10;
    } else if (number < 100) {
        /* The field has only one 0, which the table takes for the second. */
        card_loop.ninth ^= rotate_left(DISPLAY_ZERO ^ DISPLAY_BLANK, run->digits_shift + 6);
    }
    if (run->most != 0 && run->most < last - first) {
        last = first + run->most;
    }
    card_loop.header = run->header - run->one_word;
    card_loop.one_number = run->one_number;
    card_loop.eighth = run->eighth | (BLANKS & mask_left(12));
    card_loop.prefix = rotate_left((word)run->prefix, 54) ^ BLANKS;
    card_loop.end = run->end;
    card_loop.digits = first;
    card_loop.cuts = run->may_cut ? 0 : mask_left(1);
    do {
        run->met_obstacle = !fill_buffer(file, run, last);
    } while (!run->met_obstacle && card_loop.digits < last);
    run->cuts += (int)(card_loop.cuts & 0777777);
    return (int)(card_loop.digits - first);
}
