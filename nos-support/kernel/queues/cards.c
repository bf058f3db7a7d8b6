#include "nos-support/kernel/queues/cards.h"

#include "nos-support/kernel/base/message.h"
#include "nos-support/lib/text.h"

/* The 029's punches, by display code. */
static const word punches_029[64] = {
    0202,  04400, 04200, 04100, 04040, 04020, 04010, 04004, 04002, 04001, 02400, 02200, 02100,
    02040, 02020, 02010, 02004, 02002, 02001, 01200, 01100, 01040, 01020, 01010, 01004, 01002,
    01001, 01000, 0400,  0200,  0100,  040,   020,   010,   04,    02,    01,    04012, 02000,
    02042, 01400, 04022, 02022, 02102, 012,   0,     01102, 04102, 0102,  04202, 02202, 01042,
    06,    01022, 04006, 04000, 022,   01006, 04042, 01012, 042,   01202, 02006, 02012};

/* The 026 has two punches that the 029 lacks. */
enum { PUNCH_12_0 = 05000, PUNCH_11_0 = 03000, LEFT_BRACKET = 061, RIGHT_BRACKET = 062 };

/* Indexed by hashed punches. It holds the difference from a blank, so that zero serves for what is
 * no character. */
static word codes[01000];

/* Adds 36 times the three zone rows to the nine digit rows, in five columns at once. In the low
 * nine bits of that, no two characters agree. */
static inline word hashed(word columns) {
    word zones = columns & 070007000700070007000;
    return (columns ^ zones) + rotate_left(zones, 56) + rotate_left(zones, 53);
}

static void learn(word punches, word code) {
    codes[hashed(punches) & 0777] = code ^ DISPLAY_BLANK;
}

void cards_begin(void) {
    for (int code = 0; code < COUNT_OF(punches_029); code++) {
        learn(punches_029[code], (word)code);
    }
    learn(PUNCH_12_0, LEFT_BRACKET);
    learn(PUNCH_11_0, RIGHT_BRACKET);
}

int card_column(const word *card, int column) {
    return (int)(rotate_left(card[(column - 1) / 5], 12 * ((column - 1) % 5 + 1)) & 07777);
}

static inline word add_column(word text, word indexes, small column) {
    return rotate_left(text, 6) | codes[rotate_left(indexes, 12 * column % 60) & 0777];
}

static inline word add_five(word text, word columns) {
    word indexes = hashed(columns);
    text = add_column(add_column(text, indexes, 1), indexes, 2);
    return add_column(add_column(add_column(text, indexes, 3), indexes, 4), indexes, 5);
}

/* Every line of every deck comes through here, so the usual case is done a word at a time. */
int card_to_line(const word *card, word *line) {
    const word *end = card + CARD_WORDS - 2;
    while ((end[0] | end[1]) == 0 && end > card) {
        end -= 2;
    }
    word *to = line;
    word last;
    do {
        last = add_five(add_five(0, card[0]), card[1]);
        *to++ = last ^ BLANKS;
        card += 2;
    } while (card <= end);
    int words = (int)(to - line);
    small blank_bits = population((last - 1) & word_not(last));
    small unused_bits = blank_bits / 12 * 12;
    if (rarely(last == 0 || (to[-1] >> unused_bits & 077) == 0)) {
        int length = trimmed_length(line, 10 * words); /* a blank card, or a final colon */
        return terminate_line(line, length > 0 ? length : 2);
    }
    if (unused_bits == 0) {
        *to = 0;
        return words + 1;
    }
    to[-1] &= mask_left(60 - unused_bits);
    return words;
}

void line_from_026(word *line, int words) {
    /* Letters and digits agree. This gives the 026's character for each of the 029's after them. */
    static const word others[] = {076464750757053635556, 057547266516165774574,
                                  067526064627371000000};
    enum { FIRST_OTHER = DISPLAY_ZERO + 10 };
    for (int column = 0; column < 10 * words; column++) {
        int code = code_at(line, column);
        if (code >= FIRST_OTHER) {
            set_code_at(line, column, code_at(others, code - FIRST_OTHER));
        }
    }
}

static int digit_in(const word *card, int column) {
    return (int)(codes[hashed((word)card_column(card, column)) & 0777] ^ DISPLAY_BLANK) -
           DISPLAY_ZERO;
}

bool card_has_number(const word *card, int column, int tens, int units) {
    return digit_in(card, column) == tens && digit_in(card, column + 1) == units;
}

void card_to_words(const word *card, word *words) {
    for (int i = 0; i < BINARY_CARD_WORDS; i++) {
        words[i] =
            rotate_left((card[i] & word_not(mask_left(24))) | (card[i + 1] & mask_left(24)), 24);
    }
}
