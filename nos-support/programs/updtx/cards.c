#include "nos-support/programs/updtx/cards.h"

/* A one in each character of a field. */
#define EACH ((word)00101010101010101)

bool is_blank_card(const Card *card) {
    return trimmed_length(card->text, CARD_COLUMNS) == 0;
}

static int digit_at(word field, int column) {
    int digit = (int)(field >> (42 - 6 * column) & 077) - DISPLAY_ZERO;
    return digit >= 0 && digit <= 9 ? digit : -1;
}

static bool blank_at(word field, int column) {
    return (field >> (42 - 6 * column) & 077) == DISPLAY_BLANK;
}

static int number_after_blanks(word field) {
    int column = 0;
    while (column < FIELD_COLUMNS && blank_at(field, column)) {
        column++;
    }
    int number = column < FIELD_COLUMNS ? 0 : NO_NUMBER;
    for (; column < FIELD_COLUMNS; column++) {
        if (digit_at(field, column) < 0) {
            return NO_NUMBER;
        }
        number = number * 10 + digit_at(field, column);
    }
    return number;
}

int field_number(word field, word id_mask) {
    /* Adding 5 turns the digits into 40 to 51, and no other code. */
    word raised = with_id(field, ZERO_FIELD, id_mask) + 5 * EACH;
    word digits = raised & 037 * EACH;
    if (rarely(((~raised | (digits + 026 * EACH)) & 040 * EACH) != 0)) {
        return number_after_blanks(with_id(field, BLANK_FIELD, id_mask));
    }
    long pairs = (long)(digits >> 6 & 00077007700770077) * 10 + (long)(digits & 00077007700770077);
    long fours = (pairs >> 12 & 0777700007777) * 100 + (pairs & 0777700007777);
    return (int)((fours >> 24) * 10000 + (fours & 077777777));
}

word number_field(int number) {
    word field = ZERO_FIELD;
    for (small shift = 0; number > 0 && shift < 48; shift += 6) {
        int rest = number / 10;
        field += rotate_left((word)(number - rest * 10), shift);
        number = rest;
    }
    return field;
}

static SequenceId leading(word field, int length) {
    word mask = mask_left(6 * length) >> 12;
    return (SequenceId){field & mask, mask};
}

SequenceId field_id(word field) {
    int length = FIELD_COLUMNS;
    while (length > 0 && (digit_at(field, length - 1) >= 0 || blank_at(field, length - 1))) {
        length--;
    }
    SequenceId id = leading(field, length);
    return length < FIELD_COLUMNS && field_number(field, id.mask) >= 0 ? id : leading(0, 0);
}

SequenceId make_id(const char *text) {
    return leading(name_of(text) >> 12, string_length(text));
}
