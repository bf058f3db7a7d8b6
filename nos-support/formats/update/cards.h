/* The cards of an UPDATE library, and a reader that checks each one as it streams them.
 *
 * A card is a header word, any further history words, then its compressed text:
 *
 *     header        1/last history word, 1/active, 4/0, 18/text words, 18/number, 18/history byte
 *     history word  1/last history word, 5/0, three history bytes, of which unused ones are zero
 *     history byte  1/yanked, 1/activates, 16/identifier
 *
 * An identifier is a place in the directory. The first byte names the card's origin. */
#ifndef NOS_FORMATS_UPDATE_CARDS_H
#define NOS_FORMATS_UPDATE_CARDS_H

#include "nos-support/lib/lib.h"

#define CARD_LAST_HISTORY ((word)1 << 59)
#define CARD_ACTIVE ((word)1 << 58)

enum { BYTE_YANKED = 0400000, BYTE_ACTIVATES = 0200000, BYTE_IDENTIFIER = 0177777 };
enum {
    MAX_CARD_NUMBER = 0777777,
    MAX_CARD_TEXT = 64,
    MAX_CARD_HISTORY = 190,
    MAX_CARD_WORDS = 128
};

/* These take a header word. A key is the number and the identifier, in their places. */
#define CARD_TEXT_WORDS(header) ((int)((header) >> 36 & 0777777))
#define CARD_NUMBER(header) ((int)((header) >> 18 & 0777777))
#define CARD_IDENTIFIER(header) ((int)((header)&BYTE_IDENTIFIER))
#define CARD_KEY(header) ((header) & (word)0777777177777)
#define MAKE_KEY(identifier, number) ((word)(number) << 18 | (word)(identifier))

/* The header of an active card with no history but its origin. */
#define NEW_HEADER(key, text_words)                                                                \
    (CARD_LAST_HISTORY | CARD_ACTIVE | (word)(text_words) << 36 | (key) | BYTE_ACTIVATES)

typedef struct History {
    int count;
    int bytes[MAX_CARD_HISTORY];
} History;

const word *card_text(const word *card);
void read_history(History *history, const word *card);

/* A card is as the last set that is not yanked left it. */
bool history_is_active(const History *history);

/* Stores `card` with this history and activity, and returns its words. */
int rebuild_card(word *to, const word *card, const History *history, bool active);

/* Words of a file, counted from 0 at 64 for each PRU. They lie within one record. */
enum { TO_RECORD_END = -1 };
typedef struct Span {
    File *file;
    int start;
    int words; /* or TO_RECORD_END */
} Span;

typedef struct CardReader {
    word *out;        /* just past the card last read */
    word *end;        /* of the span's words in the buffer */
    const word *text; /* of the card last read */
    int identifier_limit;
    Span span;    /* its length is filled in when the record's end is met */
    int trailing; /* words at the record's end that are no cards; cards_start makes it 0 */

    /* Called with the reason when a card is unsound. If it returns, the span has ended. */
    void (*on_damage)(struct CardReader *reader, const char *reason);

    /* If set, called whenever more of the span may have come to lie from `buffer` to `end`. */
    void (*on_fill)(const struct CardReader *reader);

    File *stream; /* if set, `buffer` is a view of this file's own */
    word *buffer;
    int size;
    int window; /* where in the file the buffer starts */
    int held;
} CardReader;

/* Readers are independent, even on one file. `size` is in words, at least SMALL_BUFFER. */
CardReader *cards_open(int size, void (*on_damage)(CardReader *, const char *));

/* One that reads through a File, which may read ahead, and so only spans of that file. */
CardReader *cards_open_on(File *stream, void (*on_damage)(CardReader *, const char *));
void cards_close(CardReader *reader);

/* A history byte is sound if its identifier is below the limit. */
void cards_start(CardReader *reader, const Span *span, int identifier_limit);

/* next_card's way with a long history, a card not wholly in the buffer, and anything unsound. */
const word *next_card_with_care(CardReader *reader);

/* The next card, which lasts until the next call, or NULL at the end of the span. */
static inline const word *next_card(CardReader *reader) {
    word *card = reader->out;
    word header = *card;
    /* With its flag inverted, a header that has more history shows an impossible length. */
    int length = (int)(((header ^ CARD_LAST_HISTORY) >> 36) & 040777777);
    if (rarely(length > MAX_CARD_TEXT || length >= reader->end - card ||
               CARD_IDENTIFIER(header) >= reader->identifier_limit)) {
        return next_card_with_care(reader);
    }
    reader->text = card + 1;
    reader->out = card + 1 + length;
    return card;
}

/* For loops that pass over many cards. Returns the word after this one, or NULL unless it lies
 * wholly before `end` and has the header `expected`, a NEW_HEADER of length 0, but for its length.
 */
static inline word *after_plain_card(word *card, const word *end, word expected) {
    word length = rotate_left(*card ^ expected, 24);
    word *next = card + 1 + (length & (MAX_CARD_TEXT - 1));
    return (length & word_not(MAX_CARD_TEXT - 1)) != 0 || next > end ? NULL : next;
}

/* Takes the next words without regard to cards. Returns how many are at *words, or 0 at the end. */
int next_words(CardReader *reader, const word **words);

/* Where in the file the next card starts. */
int cards_position(const CardReader *reader);

#endif
