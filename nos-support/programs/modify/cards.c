#include "nos-support/programs/modify/cards.h"

#include "nos-support/lib/cards/backoff.h"
#include "nos-support/lib/cards/cards.h"
#include "nos-support/programs/modify/options.h"

/* Of a card's nine words, the eighth ends with the name and a blank. The ninth has six digits and
 * the terminator. */
enum { DIGITS_SHIFT = 24 };

const word *write_cards(File *file, const word *sets, const word *at, const word *end, int *count) {
    static Backoff backoff;
    if (!worth_trying(&backoff)) {
        return at;
    }
    CardRun run = {
        .at = at, .end = end, .prefix = options.compile_prefix, .digits_shift = DIGITS_SHIFT};
    int written;
    do {
        word first = *run.at;
        run.header = first & word_not(LINE_WORDS_BITS);
        run.number = LINE_NUMBER(first);
        run.eighth = blank_filled(sets[LINE_OWNER(first)] & NAME_BITS) >> 12;
        run.ninth =
            rotate_left(decimal_field(run.number - run.number % 100), DIGITS_SHIFT) & mask_left(36);
        written = write_card_run(file, &run);
        *count += written;
    } while (written > 0 && run.at < end);
    note_try(&backoff, run.at != at);
    return run.at;
}
