#include "emu/tape/reading.h"

#include "emu/tape/completeness.h"
#include "emu/tape/dumps.h"
#include "emu/tape/libraries.h"
#include "emu/tape/record_store.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Passes the scan's records on to the store, starting a file wherever one is needed. */
typedef struct Reading {
    RecordSink sink;
    RecordStore store;
    Contents *contents;
    bool in_file;
    bool next_is_spoilt; /* of the blocks */
    bool label_is_used;  /* by the first of the files between two tape marks */
} Reading;

static void enter_file(Reading *reading) {
    Contents *contents = reading->contents;
    const TapeScan *scan = &contents->scan;
    if (!reading->in_file) {
        ContentFile *file = record_store_begin_file(&reading->store);
        file->number = (long)contents->file_count;
        file->is_older = scan->findings.in_older_data;
        if (!reading->label_is_used) {
            memcpy(file->name, scan->file_name, sizeof scan->file_name);
        }
    }
    reading->in_file = reading->label_is_used = true;
    reading->store.is_cards = scan->recording.format == FORMAT_CARDS;
    contents->files[contents->file_count - 1].recording = scan->recording;
}

static void cut_record(RecordStore *store) {
    if (record_store_is_open(store)) {
        record_store_gap(store);
        store->sink.end(&store->sink, LEVEL_RECORD);
    }
}

/* For salvage a spoilt block is set apart, so that it does not condemn a whole dumped file or
 * sequential library. The cut after it waits until the record is known to go on. */
static void take_words(RecordSink *sink, const uint64_t *words, size_t count) {
    Reading *reading = (Reading *)sink;
    RecordStore *store = &reading->store;
    enter_file(reading);
    if (reading->contents->scan.keeps_fragments && !store->is_cards &&
        (reading->next_is_spoilt || (store->harm & HARM_SPOILT))) {
        cut_record(store);
    }
    store->harm |= reading->next_is_spoilt ? HARM_SPOILT : 0;
    reading->next_is_spoilt = false;
    store->sink.words(&store->sink, words, count);
}

static void take_end(RecordSink *sink, int level) {
    Reading *reading = (Reading *)sink;
    enter_file(reading);
    reading->next_is_spoilt = false;
    reading->store.sink.end(&reading->store.sink, level);
    reading->in_file = level != LEVEL_FILE;
}

static void on_file(void *context, bool follows_data) {
    Reading *reading = context;
    if (follows_data && reading->in_file) {
        reading->store.sink.end(&reading->store.sink, LEVEL_FILE);
        reading->in_file = false;
    }
    reading->label_is_used = false;
}

static void on_raw(void *context, FILE *reel, const TapBlock *block) {
    Reading *reading = context;
    Contents *contents = reading->contents;
    enter_file(reading);
    const ContentFile *file = &contents->files[contents->file_count - 1];
    if (file->end == file->first || contents->records[file->end - 1].role != ROLE_RAW) {
        record_store_add(&reading->store, (Record){contents->block_count, .role = ROLE_RAW});
    }
    contents->is_over_limit |= contents->block_count == LIMIT_TAPE_RECORDS;
    if (!contents->is_over_limit) {
        Record *record = &contents->records[contents->record_count - 1];
        record->count++;
        record->harm |= reading->store.harm ? HARM_SPOILT : 0;
        reading->store.harm = 0;
        contents->blocks = with_capacity(contents->blocks, &contents->block_room,
                                         contents->block_count + 1, sizeof(RawBlock));
        contents->blocks[contents->block_count++] =
            (RawBlock){reel, block->offset + TAP_COUNT_BYTES, block->full_length + block->saved};
    }
}

static void hear(void *context, Finding finding, const char *text) {
    Reading *reading = context;
    Contents *contents = reading->contents;
    if (text && contents->tell) {
        contents->tell(contents->listener, text);
    }
    if (finding == FINDING_GAP) {
        record_store_gap(&reading->store);
    } else if (finding == FINDING_DOUBT) {
        reading->store.harm |= HARM_DOUBTFUL;
    }
    reading->next_is_spoilt |= finding == FINDING_SPOILT;
}

/* Names */

static int compare_names(const void *left, const void *right) {
    const ContentFile *a = *(const ContentFile *const *)left;
    const ContentFile *b = *(const ContentFile *const *)right;
    int order = strcmp(a->name, b->name);
    return order != 0 ? order : (a > b) - (a < b);
}

/* Only letters, digits and underscores are kept, so a hyphen and a number make a name unique. */
static void name_files(Contents *contents) {
    ContentFile **sorted = reallocate_array(NULL, contents->file_count, sizeof(ContentFile *));
    size_t count = 0;
    for (ContentFile *file = contents->files; file < contents->files + contents->file_count;
         file++) {
        for (char *c = file->name; *c; c++) {
            *c = isalnum((unsigned char)*c) ? (char)toupper(*c) : '_';
        }
        bool only_wraps = file->end > file->first && !file->dump &&
                          contents->records[file->first].role == ROLE_DUMP;
        if (!file->name[0] || only_wraps) {
            snprintf(file->name, sizeof file->name, "file%ld", file->number);
        }
        sorted[count++] = file;
    }
    qsort(sorted, count, sizeof(ContentFile *), compare_names);
    for (size_t first = 0, i = 1; i < count; i++) {
        char *name = sorted[i]->name;
        size_t length = strlen(name);
        if (strcmp(name, sorted[first]->name) == 0) {
            snprintf(name + length, CONTENT_NAME_SIZE - length, "-%zu", i - first + 1);
        } else {
            first = i;
        }
    }
    free(sorted);
}

bool contents_read(Contents *contents, const Reels *reels, Problem *problem) {
    Reading reading = {.sink = {take_words, take_end}, .contents = contents};
    TapeScan *scan = &contents->scan;
    contents->words = allocate_zeroed(sizeof(uint64_t)); /* so that no array is ever NULL */
    contents->records = allocate_zeroed(sizeof(Record));
    contents->files = allocate_zeroed(sizeof(ContentFile));
    contents->libraries = allocate_zeroed(sizeof(Library));
    record_store_start(&reading.store, contents);
    scan->sink = &reading.sink;
    scan->findings = (Findings){.hear = hear, .context = &reading};
    scan->on_file = on_file;
    scan->on_raw = on_raw;
    scan->reads_past_end = true;
    scan->card_code = CODE_6_12;
    tape_scan_reels(reels, scan);
    if (reading.in_file) {
        record_store_flush(&reading.store);
    }
    contents->tape_records = contents->record_count;
    contents->tape_files = contents->file_count;
    unwrap_dumps(contents, reels->images->path);
    check_completeness(contents, reels->images[reels->count - 1].path);
    scan->sink = NULL;
    scan->findings.hear = NULL;
    scan->findings.context = NULL;
    if (contents->is_over_limit) {
        return problem_set(problem, "%s: more than the limit of %d records or %d files",
                           reels->images->path, LIMIT_TAPE_RECORDS, LIMIT_TAPE_RECORDS / 10);
    }
    name_files(contents);
    find_libraries(contents);
    return true;
}
