#include "nos-support/kernel/queues/cards.h"

#include "nos-support/lib/text.h"

int card_column(const word *card, int column) {
    return (int)(rotate_left(card[(column - 1) / 5], 12 * ((column - 1) % 5 + 1)) & 07777);
}

void lines_from_026(word *lines, int words) {
    /* Letters and digits agree. This gives the 026's character for each of the 029's after them. */
    static const word others[] = {076464750757053635556, 057547266516165774574,
                                  067526064627371000000};
    enum { FIRST_OTHER = DISPLAY_ZERO + 10 };
    for (int column = 0; column < 10 * words; column++) {
        int code = code_at(lines, column);
        if (code >= FIRST_OTHER) {
            set_code_at(lines, column, code_at(others, code - FIRST_OTHER));
        }
    }
}

/* A digit is one punch, in the row of its number. */
bool card_has_number(const word *card, int column, int tens, int units) {
    enum { ROW_0 = 01000 };
    return card_column(card, column) == ROW_0 >> tens &&
           card_column(card, column + 1) == ROW_0 >> units;
}

void card_to_words(const word *card, word *words) {
    for (int i = 0; i < BINARY_CARD_WORDS; i++) {
        words[i] =
            rotate_left((card[i] & word_not(mask_left(24))) | (card[i + 1] & mask_left(24)), 24);
    }
}
