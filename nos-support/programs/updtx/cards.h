/* Card images and their sequence fields. A field is columns 73-80, as the low 48 bits of a word. */
#ifndef NOS_UPDTX_CARDS_H
#define NOS_UPDTX_CARDS_H

#include "nos-support/lib/lib.h"

enum { CARD_WORDS = 8, CARD_COLUMNS = 80, DATA_COLUMNS = 72, FIELD_COLUMNS = 8 };
enum { NO_NUMBER = -1, LARGEST_NUMBER = 99999999, END_NUMBER = LARGEST_NUMBER + 1 };

#define FIELD_BITS ((word)07777777777777777)
#define BLANK_FIELD ((word)05555555555555555)
#define ZERO_FIELD ((word)03333333333333333)

/* What the update has done to a card. */
enum { UNTOUCHED, INSERTED, REPLACED, EDITED, FROM_MACRO };

typedef struct Card {
    word text[CARD_WORDS]; /* blank-filled; the field is as it was read until the card is written */
    word dd;               /* where it came from, for messages */
    int ordinal;
    bool too_long;
    int number;     /* its sequence number now, or NO_NUMBER */
    int old_number; /* what its field held in the old master, or NO_NUMBER */
    int action;
    int level;        /* of the deck that did that: 0 for SYSIN, and from 1 for the others */
    int was;          /* its number before a renumbering that is to be listed, or NO_NUMBER */
    bool restamp;     /* `number` must be put in the field */
    bool resequenced; /* by a complete resequencing */
} Card;

/* The start of a field, as it lies there. Both are zero for none. */
typedef struct SequenceId {
    word characters;
    word mask;
} SequenceId;

static inline word card_field(const Card *card) {
    return card->text[CARD_WORDS - 1] & FIELD_BITS;
}

static inline void set_card_field(Card *card, word field) {
    card->text[CARD_WORDS - 1] = (card->text[CARD_WORDS - 1] & mask_left(12)) | field;
}

static inline word with_id(word field, word characters, word mask) {
    return (field & ~mask) | (characters & mask);
}

bool is_blank_card(const Card *card);

/* NO_NUMBER unless what `id_mask` leaves is digits, perhaps after blanks. */
int field_number(word field, word id_mask);

/* The last eight digits. */
word number_field(int number);

/* What comes before the field's number. There is none if it has no number. */
SequenceId field_id(word field);
SequenceId make_id(const char *text);

/* For %N. */
static inline word field_name(word field) {
    return field << 12;
}

#endif
