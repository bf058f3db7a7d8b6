#include "nos-support/programs/modify/cards.h"

#include "nos-support/lib/cards/backoff.h"
#include "nos-support/lib/cards/cards.h"
#include "nos-support/programs/modify/options.h"

/* Of a card's nine words, the eighth ends with the name and a blank. The ninth has six digits and
 * the terminator. */
enum { DIGITS_SHIFT = 24 };

static CardRun run = {
    .one_word = (word)1 << 54, .one_number = (word)1 << 36, .digits_shift = DIGITS_SHIFT};

static void set_field(word name, int hundreds) {
    static word last_set;
    if ((name | (word)hundreds) != last_set) {
        last_set = name | (word)hundreds;
        run.eighth = blank_filled(name) >> 12;
        run.ninth = rotate_left(decimal_field(hundreds), DIGITS_SHIFT) & mask_left(36);
    }
}

const word *write_cards(File *file, const DeckHeader *header, const word *at, const word *end,
                        int *count) {
    static Backoff backoff;
    /* The line that the last call stopped at would only be refused again. */
    if (at == run.at || !worth_trying(&backoff)) {
        return at;
    }
    run.at = at;
    run.end = end;
    run.prefix = options.compile_prefix;
    do {
        word first = *run.at;
        run.number = LINE_NUMBER(first);
        /* The number that the loop expects must not carry into the count of words. */
        if (!is_plain_line(first, header) || run.number > MAX_LINE_NUMBER - 100) {
            break;
        }
        run.header = first & word_not(LINE_WORDS_BITS);
        set_field(header->sets[LINE_OWNER(first)] & NAME_BITS, run.number - run.number % 100);
        *count += write_card_run(file, &run);
    } while (!run.met_obstacle && run.at < end);
    note_try(&backoff, run.at != at);
    return run.at;
}
