#include "nos-support/programs/modify/cards.h"

#include "nos-support/lib/cards/backoff.h"
#include "nos-support/lib/cards/cards.h"
#include "nos-support/programs/modify/options.h"

/* Of a card's nine words, the eighth ends with the name and a blank. The ninth has six digits and
 * the terminator. */
enum { DIGITS_SHIFT = 24 };

static CardRun run = {
    .one_word = (word)1 << 54, .one_number = (word)1 << 36, .digits_shift = DIGITS_SHIFT};

/* The sequence field of the last line from a deck's own text, and that of the last from any other
 * set, as the two take turns. */
typedef struct Field {
    word id;
    word eighth;
    word ninth;
} Field;

static inline void set_field(const DeckHeader *header, int set, int hundreds) {
    static Field original;
    static Field inserted;
    Field *field = set == 0 ? &original : &inserted;
    word name = header->sets[set] & NAME_BITS;
    if ((name | (word)hundreds) != field->id) {
        field->id = name | (word)hundreds;
        field->eighth = blank_filled(name) >> 12;
        field->ninth = rotate_left(decimal_field(hundreds), DIGITS_SHIFT) & mask_left(36);
    }
    run.eighth = field->eighth;
    run.ninth = field->ninth;
}

const word *write_cards(File *file, const DeckHeader *header, const word *at, const word *end,
                        int most, int *count) {
    static Backoff backoff;
    /* The line that the last call stopped at would only be refused again. */
    if ((at == run.at && run.met_obstacle) || !worth_trying(&backoff)) {
        return at;
    }
    run.at = at;
    run.end = end;
    run.most = most;
    run.prefix = options.compile_prefix;
    do {
        word first = *run.at;
        run.number = LINE_NUMBER(first);
        /* The number that the loop expects must not carry into the count of words. */
        if (!is_plain_line(first, header) || run.number > MAX_LINE_NUMBER - 100) {
            break;
        }
        run.header = first & word_not(LINE_WORDS_BITS);
        set_field(header, LINE_OWNER(first), run.number - run.number % 100);
        *count += write_card_run(file, &run);
    } while (!run.met_obstacle && run.at < end && most == ALL_LINES);
    note_try(&backoff, run.at != at);
    return run.at;
}
