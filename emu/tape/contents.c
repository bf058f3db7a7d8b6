#include "emu/tape/contents.h"

#include "devices/media/charset.h"

#include <stdlib.h>

/* A caret before a letter is rare in upper-case text, and three in a row all but unknown. */
enum { LOWER_CASE_PREFIX = 076, LAST_LETTER = 032, PAIRS_IN_A_ROW = 3 };

void contents_free(Contents *contents) {
    free(contents->words);
    free(contents->records);
    free(contents->blocks);
    free(contents->files);
    free(contents->libraries);
}

RecordKind kind_of_record(const Contents *contents, const Record *record) {
    bool is_raw = record->role == ROLE_RAW;
    return record_kind(is_raw ? NULL : record_words(contents, record), is_raw ? 0 : record->count);
}

void record_send(const Contents *contents, const Record *record, RecordSink *sink) {
    if (record->count > 0) {
        sink->words(sink, record_words(contents, record), record->count);
    }
    sink->end(sink, record->level);
}

TextCode code_of_tape(const Contents *contents, bool ascii, int character_set) {
    bool has_63 = false;
    bool has_64 = false;
    for (size_t i = 0; character_set == 0 && i < contents->record_count; i++) {
        int set = kind_of_record(contents, &contents->records[i]).character_set;
        has_63 |= set == 63;
        has_64 |= set == 64;
    }
    if (ascii) {
        return CODE_6_12;
    }
    return character_set == 63 || (has_63 && !has_64) ? CODE_63 : CODE_DISPLAY;
}

bool record_has_lower_case(const Contents *contents, const Record *record) {
    const uint64_t *words = record_words(contents, record);
    int matched = 0; /* codes of an unbroken run of pairs */
    for (size_t i = 0; i < record->count * CHARACTERS_PER_WORD && matched < 2 * PAIRS_IN_A_ROW;
         i++) {
        int code = display_code_at(words[i / CHARACTERS_PER_WORD], i % CHARACTERS_PER_WORD);
        bool fits = matched % 2 == 0 ? code == LOWER_CASE_PREFIX : code > 0 && code <= LAST_LETTER;
        matched = fits ? matched + 1 : 0;
    }
    return matched == 2 * PAIRS_IN_A_ROW;
}
