#include "nos-support/programs/update/reader.h"

#include "nos-support/lib/overlap/overlap.h"
#include "nos-support/programs/update/report.h"

/* Reading ahead must leave room for the corrections and the output files. */
enum { SPARE_WORDS = 0100000 };

static CardReader *shared;
static CardReader *streaming;
static const File *streamed_file;
static void (*watcher)(const CardReader *);

/* Reads the span again as far as the fault, to quote the last sound card. */
static void report_damage(CardReader *reader, const char *reason) {
    static word last[MAX_CARD_WORDS];
    Span sound = reader->span;
    sound.words = cards_position(reader) - sound.start;
    reader->on_fill = NULL;
    cards_start(reader, &sound, reader->identifier_limit);
    quote(NULL, 0);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        copy_words(last, reader->text, CARD_TEXT_WORDS(*card));
        quote(last, CARD_TEXT_WORDS(*card));
    }
    report_fatal("%N DAMAGED IN PRU %d%s - %s", sound.file->name,
                 (sound.start + sound.words) / PRU_WORDS + 1,
                 sound.words > 0 ? ", AFTER THIS CARD" : "", reason);
}

CardReader *extra_reader(int size) {
    return cards_open(size, report_damage);
}

CardReader *main_reader(void) {
    if (shared == NULL) {
        shared = extra_reader(LARGE_BUFFER);
    }
    return shared;
}

void read_ahead_on(const File *file) {
    if (heap_words_left() > SPARE_WORDS) {
        streamed_file = file;
        streaming = cards_open_on(open_reading_ahead(file->name, true), report_damage);
    }
}

void stop_reading_ahead(void) {
    if (streaming != NULL) {
        cards_close(streaming);
        streaming = NULL;
    }
}

void watch_reading(void (*on_fill)(const CardReader *)) {
    watcher = on_fill;
}

CardReader *read_span(const Span *span, int identifier_limit) {
    CardReader *reader =
        streaming != NULL && span->file == streamed_file ? streaming : main_reader();
    reader->on_fill = watcher;
    cards_start(reader, span, identifier_limit);
    return reader;
}

CardReader *read_deck(const Deck *deck) {
    return read_span(&deck->span, IDENTIFIER_COUNT);
}
