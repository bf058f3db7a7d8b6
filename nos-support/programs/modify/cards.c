#include "nos-support/programs/modify/cards.h"

#include "nos-support/lib/expand.h"
#include "nos-support/programs/modify/options.h"

/* Of a card's nine words, the eighth ends with the name and a blank. The ninth has six digits and
 * the terminator. */
enum { NAME_WORD = 7, NUMBER_WORD = 8, CARD_WORDS = 9, DIGITS_SHIFT = 24 };

/* The bits of a line's first word that identify it, and what one more in its number adds. */
#define ID_BITS ((word)0777777777777 << 18)
#define NEXT_NUMBER ((word)1 << 36)

#define LAST_DIGIT ((word)077 << DIGITS_SHIFT)
#define NINE ((word)(DISPLAY_ZERO + 9) << DIGITS_SHIFT)

/* The sequence field of the line whose ID_BITS are `expected_id`. */
static word expected_id;
static word name_field;
static word number_field;

static void set_name_field(word set) {
    name_field = blank_filled(set & NAME_BITS) >> 12;
}

static void set_number_field(word first) {
    number_field = rotate_left(decimal_field(LINE_NUMBER(first)), DIGITS_SHIFT) & mask_left(36);
    expected_id = first & ID_BITS;
}

const word *write_cards(File *file, const word *sets, const word *at, const word *end, int *count) {
    int owner = -1;
    expected_id = 0;
    while (at < end) {
        word first = *at;
        if (rarely((int)(at[1] >> 54) == options.compile_prefix)) {
            break;
        }
        if (rarely((first & ID_BITS) != expected_id)) {
            if (LINE_OWNER(first) != owner) {
                owner = LINE_OWNER(first);
                set_name_field(sets[owner]);
            }
            set_number_field(first);
        }
        if (rarely(file->put + LINE_WORDS > file->put_end)) {
            file_room(file, LINE_WORDS);
        }
        word *card = file->put;
        card[1] = card[2] = card[3] = card[4] = card[5] = card[6] = card[NAME_WORD] = BLANKS;
        if (rarely(expand_with_blanks(card, at + 1, LINE_TEXT_WORDS(first)) > DEFAULT_WIDTH)) {
            break;
        }
        card[NAME_WORD] = (card[NAME_WORD] & mask_left(12)) | name_field;
        card[NUMBER_WORD] = number_field;
        file->put = card + CARD_WORDS;
        ++*count;
        at += 1 + LINE_TEXT_WORDS(*at);
        /* After a 9 the expected line stays this one, so the next is worked out afresh. */
        if ((number_field & LAST_DIGIT) != NINE) {
            number_field += (word)1 << DIGITS_SHIFT;
            expected_id += NEXT_NUMBER;
        }
    }
    return at;
}
