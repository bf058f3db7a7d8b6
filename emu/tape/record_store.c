#include "emu/tape/record_store.h"

#include <string.h>

enum { LONGEST_TEXT_LINE = LIMIT_LINE_LENGTH / 10 };

static bool holds_lines(const uint64_t *words, size_t count, bool may_end_early) {
    size_t line_words = 0;
    for (size_t i = 0; i < count && line_words <= LONGEST_TEXT_LINE; i++) {
        line_words = (words[i] & 07777) == 0 ? 0 : line_words + 1;
    }
    return line_words == 0 || (may_end_early && line_words <= LONGEST_TEXT_LINE);
}

void record_store_add(RecordStore *store, Record record) {
    Contents *contents = store->contents;
    contents->is_over_limit |= contents->record_count == LIMIT_TAPE_RECORDS;
    if (!contents->is_over_limit) {
        contents->records = with_capacity(contents->records, &contents->record_room,
                                          contents->record_count + 1, sizeof record);
        contents->records[contents->record_count++] = record;
        contents->files[contents->file_count - 1].end = contents->record_count;
    }
}

static void take_words(RecordSink *sink, const uint64_t *words, size_t count) {
    Contents *contents = ((RecordStore *)sink)->contents;
    contents->words = with_capacity(contents->words, &contents->word_room,
                                    contents->word_count + count, sizeof *words);
    memcpy(contents->words + contents->word_count, words, count * sizeof *words);
    contents->word_count += count;
}

static void take_end(RecordSink *sink, int level) {
    RecordStore *store = (RecordStore *)sink;
    Contents *contents = store->contents;
    if (level == LEVEL_FILE) {
        record_store_flush(store);
        record_store_add(store, (Record){.role = ROLE_END_OF_FILE, .level = LEVEL_FILE});
        return;
    }
    Record record = {.start = store->start,
                     .count = contents->word_count - store->start,
                     .role = ROLE_BINARY,
                     .level = level,
                     .harm = store->harm,
                     .is_cards = store->is_cards};
    if (record.is_cards ||
        (kind_of_record(contents, &record).may_be_text &&
         holds_lines(record_words(contents, &record), record.count, record.harm & HARM_CUT))) {
        record.role = ROLE_TEXT;
    }
    record_store_add(store, record);
    store->start = contents->word_count;
    store->harm = store->harm & HARM_CUT ? HARM_AFTER_GAP : 0;
}

void record_store_start(RecordStore *store, Contents *contents) {
    *store = (RecordStore){{take_words, take_end}, contents, .start = contents->word_count};
}

bool record_store_is_open(const RecordStore *store) {
    return store->contents->word_count > store->start;
}

void record_store_gap(RecordStore *store) {
    store->harm |= record_store_is_open(store) ? HARM_CUT : HARM_AFTER_GAP;
}

void record_store_flush(RecordStore *store) {
    const Contents *contents = store->contents;
    if (record_store_is_open(store)) {
        take_end(&store->sink, LEVEL_RECORD);
    }
    const ContentFile *file = &contents->files[contents->file_count - 1];
    bool is_marked = file->end > file->first && (contents->records[file->end - 1].harm & HARM_CUT);
    if ((store->harm & HARM_AFTER_GAP) && !is_marked) {
        take_end(&store->sink, LEVEL_RECORD);
    }
    store->harm = 0;
}

ContentFile *record_store_begin_file(RecordStore *store) {
    Contents *contents = store->contents;
    contents->is_over_limit |= contents->file_count == LIMIT_TAPE_RECORDS / 10;
    if (!contents->is_over_limit) {
        contents->files = with_capacity(contents->files, &contents->file_room,
                                        contents->file_count + 1, sizeof(ContentFile));
        contents->file_count++;
    }
    ContentFile *file = &contents->files[contents->file_count - 1];
    *file = (ContentFile){.first = contents->record_count, .end = contents->record_count};
    return file;
}
