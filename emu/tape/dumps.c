#include "emu/tape/dumps.h"

#include "devices/media/charset.h"
#include "emu/tape/record_store.h"
#include "nos-support/formats/archive/archive.h"
#include "nos-support/lib/name.h"
#include "nos-support/lib/record_type.h"

#include <string.h>

typedef struct Unwrapper {
    ArchiveReader reader; /* first, so that its function can find the rest */
    Contents *contents;
    const char *path;
    RecordStore store;

    size_t outer_file, wrapper; /* the tape's file and record being read */
    size_t at, end;             /* its unread words */
    unsigned harm;              /* that it passes on to what it wraps */
    int format;                 /* of the dump that the last record belonged to */
    bool in_file;               /* the last of the contents' files is open */
    bool awaits_reel;           /* that file stopped at the end of a reel */
} Unwrapper;

static int read_wrapper(ArchiveReader *reader, word *to, int count) {
    Unwrapper *unwrapper = (Unwrapper *)reader;
    size_t left = unwrapper->end - unwrapper->at;
    size_t taken = left < (size_t)count ? left : (size_t)count;
    memcpy(to, unwrapper->contents->words + unwrapper->at, taken * sizeof *to);
    unwrapper->at += taken;
    return (int)taken;
}

static ContentFile *open_file(const Unwrapper *unwrapper) {
    return &unwrapper->contents->files[unwrapper->contents->file_count - 1];
}

static void leave_gap(Unwrapper *unwrapper) {
    if (unwrapper->in_file) {
        open_file(unwrapper)->is_damaged = true;
        record_store_gap(&unwrapper->store);
        if (record_store_is_open(&unwrapper->store)) {
            unwrapper->store.sink.end(&unwrapper->store.sink, LEVEL_RECORD);
        }
    }
}

static void report(Unwrapper *unwrapper, const char *what) {
    Findings *findings = &unwrapper->contents->scan.findings;
    findings->in_older_data = unwrapper->contents->files[unwrapper->outer_file].is_older;
    findings_add(findings, FINDING_SPOILT, (TapePlace){unwrapper->path, 0, 0},
                 "the dump is damaged %s%s: %s", unwrapper->in_file ? "in file " : "between files",
                 unwrapper->in_file ? open_file(unwrapper)->dumped_name : "", what);
    findings->in_older_data = false;
}

static void close_file(Unwrapper *unwrapper) {
    if (unwrapper->in_file && unwrapper->awaits_reel) {
        report(unwrapper, "the rest is on another reel");
        leave_gap(unwrapper);
    }
    if (unwrapper->in_file) {
        record_store_flush(&unwrapper->store);
    }
    unwrapper->in_file = unwrapper->awaits_reel = false;
}

static void begin_file(Unwrapper *unwrapper, ArchiveEntry entry) {
    close_file(unwrapper);
    ContentFile outer = unwrapper->contents->files[unwrapper->outer_file];
    ContentFile *file = record_store_begin_file(&unwrapper->store);
    file->number = outer.number;
    file->is_older = outer.is_older;
    file->recording = outer.recording;
    file->dump = unwrapper->format == ARCHIVE_PFDUMP ? "PFDUMP" : "DUMPPF";
    file->user_index = entry.user_index;
    file->first_wrapper = unwrapper->wrapper;
    file->end_wrapper = unwrapper->wrapper + 1;
    display_name(entry.name, 7, file->dumped_name);
    file->dumped_name[strcspn(file->dumped_name, " ")] = '\0';
    memcpy(file->name, file->dumped_name, sizeof file->dumped_name);
    if (entry.modified != 0) {
        snprintf(file->modified, sizeof file->modified, "%d-%02d-%02d",
                 1970 + display_code_at(entry.modified, 4), display_code_at(entry.modified, 5),
                 display_code_at(entry.modified, 6));
    }
    unwrapper->in_file = true;
}

/* Data may belong to a file whose catalogue entry was lost. Its control words still name it. */
static void enter_file_named(Unwrapper *unwrapper, word name) {
    if (!unwrapper->in_file ||
        (name != 0 && name != display_word(open_file(unwrapper)->dumped_name))) {
        begin_file(unwrapper, (ArchiveEntry){.name = name != 0 ? name : NAME("UNKNOWN")});
        leave_gap(unwrapper);
    }
}

static void add_data(Unwrapper *unwrapper, const word *words, size_t count, int mark) {
    RecordSink *sink = &unwrapper->store.sink;
    ContentFile *file = open_file(unwrapper);
    file->end_wrapper = unwrapper->wrapper + 1;
    file->is_damaged |= (unwrapper->harm & HARM_SPOILT) != 0;
    unwrapper->awaits_reel = false;
    unwrapper->store.harm |= unwrapper->harm;
    sink->words(sink, words, count);
    if (mark != ARCHIVE_NO_MARK) {
        sink->end(sink, mark == ARCHIVE_END_OF_FILE ? LEVEL_FILE : LEVEL_RECORD);
    }
}

/* Picking up after damage */

/* How many words a piece of the dump takes if it starts with this word, or 0 if none can. */
static size_t piece_length(int format, const word *at, size_t left) {
    if (format == ARCHIVE_PFDUMP) {
        return is_pfdump_control(*at) && (*at >> 12 & 7) != 0 ? 1 + (size_t)PFDUMP_COUNT(*at) : 0;
    }
    size_t full = *at >> 36;
    size_t count = (*at & 0777777777777) / 5;
    bool is_header = (full == 0100 || full == 01000) && (*at & 0777777777777) == 5 * count;
    return is_header && count <= full && (count + 1 >= left || at[count + 1] << 16 == 0) ? count + 2
                                                                                         : 0;
}

/* A true control word leads to another for the same file, or just to the end of the record. */
static size_t find_control_word(const Unwrapper *unwrapper, bool is_cut) {
    const word *words = unwrapper->contents->words;
    word known = unwrapper->in_file ? display_word(open_file(unwrapper)->dumped_name) : 0;
    for (size_t at = unwrapper->at; at < unwrapper->end; at++) {
        size_t next = at + piece_length(unwrapper->format, words + at, unwrapper->end - at);
        word name = words[at] & NAME_BITS;
        bool is_known = name == known || unwrapper->format == ARCHIVE_DUMPPF;
        if (next == at || (next > unwrapper->end && !(is_cut && is_known))) {
            continue;
        }
        if (next >= unwrapper->end
                ? is_known || name == 0
                : (words[next] & NAME_BITS) == name &&
                      piece_length(unwrapper->format, words + next, unwrapper->end - next) > 0) {
            return at;
        }
    }
    return unwrapper->end;
}

/* The words before the next control word end a piece whose mark was lost with its own control word.
 * A prefix table after them shows that they ended a record. */
static void pick_up(Unwrapper *unwrapper, bool is_cut) {
    size_t control = find_control_word(unwrapper, is_cut);
    const word *words = unwrapper->contents->words;
    bool is_pfdump = unwrapper->format == ARCHIVE_PFDUMP;
    bool is_found = control < unwrapper->end;
    size_t end = control - (!is_pfdump && control > unwrapper->at);
    size_t count = end - unwrapper->at;
    bool ends_record = control + 1 < unwrapper->end && words[control + 1] >> 48 == TABLE_PREFIX &&
                       (words[control + 1] & 0777777777777) == 0;
    word orphans[ARCHIVE_PIECE_WORDS];
    count = count < ARCHIVE_PIECE_WORDS ? count : ARCHIVE_PIECE_WORDS;
    memcpy(orphans, words + end - count, count * sizeof *words);
    enter_file_named(unwrapper, is_pfdump && is_found ? words[control] & NAME_BITS : 0);
    leave_gap(unwrapper);
    add_data(unwrapper, orphans, count,
             ends_record && count > 0 ? ARCHIVE_END_OF_RECORD : ARCHIVE_NO_MARK);
    unwrapper->at = control;
    unwrapper->reader.at_start = false;
}

/* Records */

static void read_pieces(Unwrapper *unwrapper, bool is_cut) {
    ArchiveReader *reader = &unwrapper->reader;
    for (int found; (found = archive_next(reader)) != ARCHIVE_RECORD_END;) {
        unwrapper->contents->dump_goes_on = found == ARCHIVE_REEL_END;
        if (found == ARCHIVE_FILE) {
            begin_file(unwrapper, reader->entry);
        } else if (found == ARCHIVE_REEL_END) {
            unwrapper->awaits_reel = unwrapper->in_file;
        } else if (found == ARCHIVE_DATA || reader->count > 0) {
            if (!unwrapper->in_file) {
                report(unwrapper, "data comes before any catalogue entry");
                enter_file_named(unwrapper, reader->owner);
            }
            add_data(unwrapper, reader->data, reader->count,
                     found == ARCHIVE_DATA ? reader->mark : ARCHIVE_NO_MARK);
        }
        if (found == ARCHIVE_BAD && !(is_cut && unwrapper->at == unwrapper->end)) {
            report(unwrapper, "a control word does not fit the data");
            leave_gap(unwrapper);
        }
        if (found == ARCHIVE_BAD && unwrapper->at < unwrapper->end) {
            pick_up(unwrapper, is_cut);
        }
    }
}

/* A record after a gap is the rest of a dumped file if the one before it was cut, or if it has
 * control words of its own. */
static bool is_rest_of_dump(Unwrapper *unwrapper, Record record) {
    if (!(record.harm & HARM_AFTER_GAP) || record.count == 0) {
        return false;
    }
    if (unwrapper->format != ARCHIVE_NONE && (unwrapper->in_file || record.role != ROLE_TEXT)) {
        return true;
    }
    for (unwrapper->format = ARCHIVE_PFDUMP; unwrapper->format <= ARCHIVE_DUMPPF;
         unwrapper->format++) {
        size_t control = find_control_word(unwrapper, false);
        const word *at = unwrapper->contents->words + control;
        if (control < unwrapper->end && control - unwrapper->at <= ARCHIVE_PIECE_WORDS + 1 &&
            piece_length(unwrapper->format, at, unwrapper->end - control) > 0100) {
            return true;
        }
    }
    return false;
}

static void unwrap_record(Unwrapper *unwrapper) {
    Contents *contents = unwrapper->contents;
    Record record = contents->records[unwrapper->wrapper];
    bool has_words = record.role <= ROLE_BINARY && !record.is_cards;
    bool is_cut = record.harm & HARM_CUT;
    int head = record.count < ARCHIVE_HEAD_WORDS ? (int)record.count : ARCHIVE_HEAD_WORDS;
    bool follows_pfdump = unwrapper->format == ARCHIVE_PFDUMP && !(record.harm & HARM_AFTER_GAP);
    int format = has_words
                     ? archive_format_of(record_words(contents, &record), head, follows_pfdump)
                     : ARCHIVE_NONE;
    unwrapper->at = record.start;
    unwrapper->end = record.start + record.count;
    unwrapper->harm = record.harm & (HARM_SPOILT | HARM_DOUBTFUL);
    bool is_rest = format == ARCHIVE_NONE && has_words && is_rest_of_dump(unwrapper, record);
    if (!is_rest && !unwrapper->awaits_reel) {
        close_file(unwrapper);
    }
    if (!is_rest && format == ARCHIVE_NONE) {
        unwrapper->format = unwrapper->awaits_reel ? ARCHIVE_PFDUMP : ARCHIVE_NONE;
        return;
    }
    unwrapper->format = is_rest ? unwrapper->format : format;
    contents->records[unwrapper->wrapper].role = ROLE_DUMP;
    archive_start(&unwrapper->reader, unwrapper->format);
    if (is_rest) {
        pick_up(unwrapper, is_cut);
    }
    read_pieces(unwrapper, is_cut);
    if (is_cut) {
        leave_gap(unwrapper);
    } else if (!unwrapper->awaits_reel) {
        close_file(unwrapper);
    }
}

void unwrap_dumps(Contents *contents, const char *path) {
    Unwrapper unwrapper = {.reader.read = read_wrapper, .contents = contents, .path = path};
    record_store_start(&unwrapper.store, contents);
    for (size_t file = 0; file < contents->tape_files && !contents->is_over_limit; file++) {
        unwrapper.outer_file = file;
        for (unwrapper.wrapper = contents->files[file].first;
             unwrapper.wrapper < contents->files[file].end && !contents->is_over_limit;
             unwrapper.wrapper++) {
            unwrap_record(&unwrapper);
        }
    }
    close_file(&unwrapper);
}
