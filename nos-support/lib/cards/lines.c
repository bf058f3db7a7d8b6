#include "nos-support/lib/cards/lines.h"

#include "nos-support/lib/fields.h"
#include "nos-support/lib/text.h"

enum { COUNTS = 49, PACKED_ZERO = 02000 };

/* What the loop uses, in the order that lines.cmp expects. */
typedef struct Loop {
    int lead_bits; /* the format's CRDLEAD */
    word *to;
    word prefix; /* left-justified */
    word stops;
    int surely_short; /* the most words, before its last, that leave a line within the width */
    int width_and_one;

    word kept;     /* the leading blank that the format does not compress, if any */
    word tail[10]; /* by the columns before a line's 00s: what LINFLAG makes of its last word */
    word mask[61]; /* by bits, in sixes: a mask of that many */

    /* The rest go by the count that normalising gives for a column. If a line's text starts there,
     * `swap` is exclusive-ored with its first word, which is then rotated by `turn`. */
    word turn[COUNTS - 1]; /* from a count of 1 */
    word swap[COUNTS];
    word before[COUNTS]; /* a mask of the columns before it */

    /* For a run that starts there, packed: -1 less the column, and minus the bits up to the end of
     * its code. If it started in the word before, only the code is left to move. */
    word start_before;
    word start[COUNTS];

    /* For text that starts there, packed: the column, and minus the bits from there on. */
    word stop[COUNTS];
} Loop;

#ifdef __CDC6600__
extern Loop line_loop __asm__("LINLOOP");

/* Returns the first line not taken. */
word *run_line_loop(word *from, const word *end, word *to, word header) __asm__("LINES");
#else
static Loop line_loop;

static word *run_line_loop(word *from, const word *end, word *to, word header) {
    (void)end;
    *to = header;
    line_loop.to = to;
    return from;
}
#endif

/* For the unpack instruction. Both parts are in ones' complement, the coefficient in 18 bits. */
static word packed(int exponent, int coefficient) {
    return (word)(PACKED_ZERO + exponent - (exponent < 0)) << 48 |
           (word)(coefficient < 0 ? 0777777 + coefficient : coefficient);
}

static void fill_tables(Loop *loop) {
    static const int counts[10] = {0, 5, 11, 17, 23, 29, 35, 41, 47, 48};
    loop->kept = BLANKS & mask_left(loop->lead_bits - 12);
    loop->mask[60] = mask_left(60);
    loop->start_before = packed(0, -6);
    for (int column = 0; column < 10; column++) {
        int count = counts[column];
        int bits = 6 * column;
        word before = mask_left(bits);
        loop->mask[bits] = before;
        loop->tail[column] = column < 9 ? before | BELOW_FLAGS : 0;
        loop->before[count] = before;
        loop->start[count] = packed(-1 - column, -12 - bits);
        loop->stop[count] = packed(column, bits - 60);
        int saved = bits - loop->lead_bits;
        if (saved > 0) {
            word lead = rotate_left(loop->kept, 60 - saved) | (word)(saved / 6 + 1) << (60 - bits);
            loop->swap[count] = (BLANKS & before) ^ lead;
            loop->turn[count - 1] = (word)saved;
        }
    }
}

/* The end of the whole lines at hand that are sure to fit. A line grows by no more than its header,
 * and the loop stores one header more. */
static const word *end_of_batch(const File *from, const LineRun *run) {
    int most = (int)(run->to_end - run->to - 1) >> 1;
    const word *end = from->in - from->out < most ? from->in : from->out + most;
    while (end > from->out && (end[-1] & 07777) != 0) {
        end--;
    }
    return end;
}

void compress_line_run(File *from, LineRun *run) {
    if (rarely(run->prefix == DISPLAY_BLANK)) {
        return;
    }
    if (rarely(line_loop.start_before == 0)) {
        fill_tables(&line_loop);
    }
    line_loop.prefix = (word)run->prefix << 54;
    line_loop.stops = run->stops;
    line_loop.surely_short = TENTH(run->width + 2) - 1;
    line_loop.width_and_one = run->width + 1;
    const word *end;
    do {
        end = end_of_batch(from, run);
        if (end <= from->out) {
            return;
        }
        from->out = run_line_loop(from->out, end, run->to, run->header);
        run->to = line_loop.to;
        run->header = *run->to;
    } while (from->out == end);
}
