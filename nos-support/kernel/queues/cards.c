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

/* Indexed by rows 1 to 9. A word has eight bits for each setting of the three zone rows. They hold
 * the difference from a blank, so that zero serves for everything that is no character. */
static word codes[01000];

static void learn(word punches, word code) {
    codes[punches & 0777] |= (code ^ DISPLAY_BLANK) << (punches >> 6 & 070);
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

/* Of the column in the low 12 bits. */
static inline word code_of(word columns) {
    return (word)((int)codes[columns & 0777] >> (small)(columns >> 6 & 070)) & 077;
}

static inline word five_codes(word columns) {
    return code_of(rotate_left(columns, 12)) << 24 | code_of(rotate_left(columns, 24)) << 18 |
           code_of(rotate_left(columns, 36)) << 12 | code_of(rotate_left(columns, 48)) << 6 |
           code_of(columns);
}

int card_to_line(const word *card, word *line) {
    const word *end = card + CARD_WORDS;
    while (end > card + 2 && (end[-1] | end[-2]) == 0) {
        end -= 2;
    }
    word last_five = end[-1] != 0 ? end[-1] : end[-2];
    int length = (int)(end - card) * 5 - (end[-1] != 0 ? 0 : 5);
    for (int blanks = 0; blanks < 5 && (last_five & 07777) == 0; blanks++) {
        last_five >>= 12;
        length--;
    }
    word *to = line;
    for (; card < end; card += 2) {
        *to++ = (five_codes(card[0]) << 30 | five_codes(card[1])) ^ BLANKS;
    }
    return terminate_line(line, length > 0 ? length : 2); /* a blank card keeps two blanks */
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
    return (int)(code_of((word)card_column(card, column)) ^ DISPLAY_BLANK) - DISPLAY_ZERO;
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
