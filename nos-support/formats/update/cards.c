#include "nos-support/formats/update/cards.h"

const word *card_text(const word *card) {
    while (!(*card & CARD_LAST_HISTORY)) {
        card++;
    }
    return card + 1;
}

void read_history(History *history, const word *card) {
    int count = 1;
    history->bytes[0] = (int)(*card & 0777777);
    while (!(*card & CARD_LAST_HISTORY)) {
        word rest = rotate_left(*++card, 6);
        for (small i = 0; i < 3; i++) {
            rest = rotate_left(rest, 18);
            if ((rest & 0777777) != 0) {
                history->bytes[count++] = (int)(rest & 0777777);
            }
        }
    }
    history->count = count;
}

bool history_is_active(const History *history) {
    for (small i = history->count - 1; i >= 0; i--) {
        if (!(history->bytes[i] & BYTE_YANKED)) {
            return (history->bytes[i] & BYTE_ACTIVATES) != 0;
        }
    }
    return false;
}

int rebuild_card(word *to, const word *card, const History *history, bool active) {
    word *last = to;
    int shift = 0;
    *last = (*card & (word)0777777777777000000) | (word)history->bytes[0];
    if (active) {
        *last |= CARD_ACTIVE;
    }
    for (small i = 1; i < history->count; i++) {
        if (shift == 0) {
            *++last = 0;
            shift = 54;
        }
        shift -= 18;
        *last |= rotate_left((word)history->bytes[i], shift);
    }
    *last++ |= CARD_LAST_HISTORY;
    copy_words(last, card_text(card), CARD_TEXT_WORDS(*card));
    return (int)(last - to) + CARD_TEXT_WORDS(*card);
}

CardReader *cards_open(int size, void (*on_damage)(CardReader *, const char *)) {
    CardReader *reader = allocate(sizeof(CardReader));
    reader->buffer = allocate((size + 1) * sizeof(word)); /* next_card looks at one word more */
    reader->size = size;
    reader->on_damage = on_damage;
    return reader;
}

CardReader *cards_open_on(File *stream, void (*on_damage)(CardReader *, const char *)) {
    CardReader *reader = allocate(sizeof(CardReader));
    reader->stream = stream;
    reader->on_damage = on_damage;
    return reader;
}

void cards_close(CardReader *reader) {
    if (reader->stream != NULL) {
        file_close(reader->stream);
    } else {
        release(reader->buffer);
    }
    release(reader);
}

int cards_position(const CardReader *reader) {
    return reader->window + (int)(reader->out - reader->buffer);
}

static const word *damaged(CardReader *reader, const char *reason) {
    reader->on_damage(reader, reason);
    reader->span.words = cards_position(reader) - reader->span.start;
    reader->end = reader->out;
    return NULL;
}

/* Sets `end`, and says whether the buffer holds the rest of the span. */
static bool holds_the_rest(CardReader *reader) {
    int wanted = reader->span.start + reader->span.words - reader->window;
    bool all = reader->span.words != TO_RECORD_END && wanted <= reader->held;
    reader->end = reader->buffer + (all ? wanted : reader->held);
    return all;
}

/* Moves the unread words to the front of the buffer and reads whole PRUs after them. Returns
 * whether the record has ended. */
static bool read_into_buffer(CardReader *reader) {
    const Span *span = &reader->span;
    int used = (int)(reader->out - reader->buffer);
    if (used <= reader->held) {
        copy_words(reader->buffer, reader->out, reader->held - used);
        reader->window += used;
        reader->held -= used;
        reader->out = reader->buffer;
    }
    int next = reader->window + reader->held;
    int prus = (reader->size - reader->held) / PRU_WORDS;
    if (span->words != TO_RECORD_END) {
        int needed = (span->start + span->words - next + PRU_WORDS - 1) / PRU_WORDS;
        prus = needed < prus ? needed : prus;
    }
    int words = 0;
    if (prus > 0 && next % PRU_WORDS == 0) {
        words = read_prus(span->file, next / PRU_WORDS + 1, reader->buffer + reader->held, prus);
    }
    reader->held += words;
    return words < prus * PRU_WORDS;
}

/* The same, where the buffer is the stream's. */
static bool advance_stream(CardReader *reader) {
    File *stream = reader->stream;
    reader->window = cards_position(reader);
    stream->out = reader->out;
    reader->held = file_need(stream, MAX_CARD_WORDS);
    reader->buffer = stream->out;
    reader->out = stream->out;
    return stream->mark != MARK_NONE;
}

static void fill(CardReader *reader) {
    Span *span = &reader->span;
    if (!holds_the_rest(reader) &&
        (reader->stream != NULL ? advance_stream(reader) : read_into_buffer(reader))) {
        int found = reader->window + reader->held - reader->trailing - span->start;
        if (found < cards_position(reader) - span->start || found < span->words) {
            damaged(reader, "THE RECORD ENDS TOO SOON");
            return;
        }
        if (span->words == TO_RECORD_END) {
            span->words = found;
        }
    }
    holds_the_rest(reader);
    if (reader->on_fill != NULL) {
        reader->on_fill(reader);
    }
}

/* Leaves nothing held, and returns the offset in the buffer that the word at `start` will have. */
static int move_window(CardReader *reader, int start) {
    File *stream = reader->stream;
    reader->held = 0;
    if (stream == NULL) {
        reader->window = start - start % PRU_WORDS;
        return start % PRU_WORDS;
    }
    file_seek(stream, start / PRU_WORDS + 1);
    read_words(stream, NULL, start % PRU_WORDS);
    reader->window = start;
    reader->buffer = stream->out;
    return 0;
}

void cards_start(CardReader *reader, const Span *span, int identifier_limit) {
    int offset = span->start - reader->window;
    bool end_known = span->words != TO_RECORD_END || reader->stream != NULL;
    if (span->file != reader->span.file || !end_known || offset < 0 || offset >= reader->held) {
        offset = move_window(reader, span->start);
    }
    reader->span = *span;
    reader->trailing = 0;
    reader->identifier_limit = identifier_limit;
    reader->out = reader->buffer + offset;
    reader->end = reader->out;
}

static bool names_known_identifiers(word history, int limit) {
    return CARD_IDENTIFIER(history) < limit && CARD_IDENTIFIER(history >> 18) < limit &&
           CARD_IDENTIFIER(history >> 36) < limit;
}

const word *next_card_with_care(CardReader *reader) {
    if (reader->end - reader->out < MAX_CARD_WORDS) {
        if (reader->span.words == cards_position(reader) - reader->span.start) {
            return NULL;
        }
        fill(reader);
    }
    word *card = reader->out;
    if (card >= reader->end) {
        return NULL;
    }
    int limit = reader->identifier_limit;
    int text_words = CARD_TEXT_WORDS(*card);
    bool known = CARD_IDENTIFIER(*card) < limit;
    word *last = card;
    while (!(*last & CARD_LAST_HISTORY) && last + 1 < reader->end) {
        last++;
        known = known && names_known_identifiers(*last, limit);
        if (last - card > (MAX_CARD_HISTORY - 1) / 3) {
            return damaged(reader, "A HISTORY HAS NO END");
        }
    }
    if (text_words > MAX_CARD_TEXT) {
        return damaged(reader, "A CARD HAS A BAD WORD COUNT");
    }
    if (!(*last & CARD_LAST_HISTORY) || text_words >= reader->end - last) {
        return damaged(reader, "THE RECORD ENDS WITHIN A CARD");
    }
    if (!known) {
        return damaged(reader, "IDENTIFIER NOT IN THE DIRECTORY");
    }
    reader->text = last + 1;
    reader->out = last + 1 + text_words;
    return card;
}

int next_words(CardReader *reader, const word **words) {
    if (reader->span.words == cards_position(reader) - reader->span.start) {
        return 0;
    }
    fill(reader);
    int count = (int)(reader->end - reader->out);
    *words = reader->out;
    reader->out = reader->end;
    return count;
}
