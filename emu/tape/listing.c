#include "emu/tape/listing.h"

#include "emu/tape/libraries.h"

#include <stdlib.h>

enum { DUMP_ROW_BYTES = 16 };

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

static void print_recording(Recording recording, FILE *out) {
    static const char *const formats[] = {"none recognised", "I", "SI", "card images",
                                          "raw blocks"};
    fputs(formats[recording.format], out);
    if (recording.format == FORMAT_CARDS) {
        fprintf(out, " in %s", frame_code_name(recording.code));
    }
    if (recording.card_length > 0) {
        fprintf(out, ", %zu columns", recording.card_length);
    }
    fputs(recording.seven_track ? ", seven tracks" : "", out);
}

static const char *padding_of(const TapeScan *scan) {
    if (scan->odd_blocks == 0) {
        return "no odd blocks";
    }
    if (scan->padded_blocks == 0) {
        return "odd blocks are unpadded";
    }
    return scan->padded_blocks == scan->odd_blocks ? "odd blocks are padded"
                                                   : "some odd blocks are padded";
}

static const char *character_sets_of(const Contents *contents) {
    static const char *const sets[2][2] = {{"no library found", "64-character set"},
                                           {"63-character set", "both 63- and 64-character sets"}};
    bool has[2] = {false, false};
    for (size_t i = 0; i < contents->record_count; i++) {
        int set = kind_of_record(contents, &contents->records[i]).character_set;
        has[set == 64] |= set != 0;
    }
    return contents->library_count > 0 && !has[0] && !has[1] ? "character set unknown"
                                                             : sets[has[0]][has[1]];
}

/* It stands only for the damage. */
static bool is_stand_in(const Record *record) {
    return record->count == 0 && (record->harm & HARM_AFTER_GAP);
}

static void describe(const Contents *contents, FILE *out) {
    const TapeScan *scan = &contents->scan;
    size_t records = 0;
    for (size_t i = 0; i < contents->tape_records; i++) {
        records +=
            contents->records[i].role != ROLE_END_OF_FILE && !is_stand_in(&contents->records[i]);
    }
    fputs(scan->blocks == 0 ? "Format:   blank tape" : "Format:   ", out);
    if (scan->blocks > 0) {
        print_recording(scan->first_recording, out);
    }
    if (scan->labelled) {
        fprintf(out, "\nLabels:   ANSI, VSN \"%s\", file \"%s\"\n", scan->vsn,
                scan->first_file_name);
    } else {
        fputs("\nLabels:   none\n", out);
    }
    fprintf(out, "Padding:  %s\nLibrary:  %s\n", padding_of(scan), character_sets_of(contents));
    fprintf(out, "Records:  %zu, in %ld block%s", records, scan->blocks, plural(scan->blocks));
    fprintf(out, scan->reels > 1 ? " on %ld reels\n" : "\n", scan->reels);
    if (contents->file_count > contents->tape_files) {
        size_t dumped = contents->file_count - contents->tape_files;
        fprintf(out, "Dump:     %zu permanent file%s\n", dumped, plural(dumped));
    }
    if (scan->passed_records > 0) {
        fprintf(out, "Image:    %ld record%s or marker%s of its own", scan->passed_records,
                plural(scan->passed_records), plural(scan->passed_records));
        fprintf(out, scan->description[0] ? ", saying \"%s\"\n" : "\n", scan->description);
    }
    if (scan->data_after_end) {
        fputs(
            "Note:     data follows the two closing tape marks; it is listed, but jobs stop there\n",
            out);
    }
}

typedef struct Lister {
    const Contents *contents;
    Extraction *extraction;
    FILE *out;
    long rows;
    size_t next_dumped; /* file */
} Lister;

static void start_row(Lister *lister, const char *name, const char *type, size_t size,
                      const char *file_name) {
    fprintf(lister->out, "%6ld  %-7s  %-6s %8zu%s%s", ++lister->rows, name, type, size,
            *file_name ? "  " : "", file_name);
}

static void end_row(Lister *lister, unsigned harm) {
    if (harm & HARM_CUT) {
        fputs("  (cut short by damage)", lister->out);
    } else if (harm & HARM_SPOILT) {
        fputs("  (damaged)", lister->out);
    } else if (harm & HARM_AFTER_GAP) {
        fputs("  (follows damage)", lister->out);
    } else if (harm & HARM_DOUBTFUL) {
        fputs("  (has a doubtful block)", lister->out);
    }
    fputc('\n', lister->out);
}

static void list_dumped_file(Lister *lister, size_t index) {
    const Contents *contents = lister->contents;
    const ContentFile *file = &contents->files[index];
    size_t words = 0;
    for (size_t i = file->first; i < file->end; i++) {
        words += contents->records[i].count;
    }
    start_row(lister, file->dumped_name, file->dump, words, extract_file(lister->extraction, file));
    fprintf(lister->out, "  user index %o%s%s", (unsigned)file->user_index,
            file->modified[0] ? ", " : "", file->modified);
    end_row(lister, file->is_damaged ? HARM_SPOILT : 0);
}

static void list_raw(Lister *lister, const ContentFile *file, const Record *record) {
    size_t bytes = 0;
    for (size_t i = 0; i < record->count; i++) {
        bytes += lister->contents->blocks[record->start + i].length;
    }
    start_row(lister, "", "RAW", bytes, extract_raw(lister->extraction, record, file->name));
    fprintf(lister->out, "  bytes, in %zu block%s", record->count, plural(record->count));
    end_row(lister, record->harm);
}

static void list_record(Lister *lister, const ContentFile *file, const Record *record) {
    RecordKind kind = kind_of_record(lister->contents, record);
    if (record->is_cards) {
        kind = (RecordKind){.type = "CARDS"};
    } else if (record->role == ROLE_LIBRARY && kind.part == PART_NONE) {
        kind = (RecordKind){.type = record->harm & HARM_AFTER_GAP ? "DATA" : "UPDATE"};
    } else if (kind.may_be_text && record->role != ROLE_TEXT) {
        kind.type = "DATA";
    }
    start_row(
        lister, kind.name, kind.type, record->count,
        extract_record(lister->extraction, record, record->is_cards ? file->name : kind.name));
    end_row(lister, record->harm);
}

static void list_file(Lister *lister, const ContentFile *file) {
    const Contents *contents = lister->contents;
    for (size_t i = file->first; i < file->end; i++) {
        const Record *record = &contents->records[i];
        if (record->role == ROLE_END_OF_FILE) {
            fprintf(lister->out, "        end of file %ld\n", file->number);
            extract_end_of_file(lister->extraction);
        } else if (record->role == ROLE_RAW) {
            list_raw(lister, file, record);
        } else if (record->role != ROLE_DUMP && !is_stand_in(record)) {
            list_record(lister, file, record);
        }
        while (lister->next_dumped < contents->file_count &&
               contents->files[lister->next_dumped].first_wrapper == i) {
            list_dumped_file(lister, lister->next_dumped++);
        }
    }
}

static void list_libraries(const Contents *contents, FILE *out) {
    fputc('\n', out);
    for (size_t i = 0; i < contents->library_count; i++) {
        const Library *library = &contents->libraries[i];
        const ContentFile *file = &contents->files[library->file];
        fprintf(out, "%s %s is in file %ld%s%s.\n", library_kind_name(library), library->name,
                file->number, file->is_older ? ", past the end of the tape" : "",
                library->harm & HARM_DAMAGED ? ", with parts lost" : "");
    }
    fputs("'cdc6600 export' turns a source library into text.\n", out);
}

void list_tape(const Contents *contents, Extraction *extraction, FILE *out) {
    Lister lister = {contents, extraction, out, .next_dumped = contents->tape_files};
    describe(contents, out);
    if (contents->tape_records > 0) {
        fputs("\nRecord  Name     Type      Words\n", out);
    }
    for (size_t i = 0; i < contents->tape_files; i++) {
        const ContentFile *file = &contents->files[i];
        if (file->is_older && (i == 0 || !file[-1].is_older)) {
            fputs("        end of the tape; older data follows\n", out);
        }
        if (i > 0 && file->recording.format != file[-1].recording.format) {
            fputs("        now ", out);
            print_recording(file->recording, out);
            fputc('\n', out);
        }
        list_file(&lister, file);
    }
    if (contents->library_count > 0) {
        list_libraries(contents, out);
    }
}

static void dump_bytes(const uint8_t *bytes, size_t length, FILE *out) {
    for (size_t row = 0; row < length; row += DUMP_ROW_BYTES) {
        char text[DUMP_ROW_BYTES + 1] = "";
        fprintf(out, "%8zu ", row);
        for (size_t i = row; i < row + DUMP_ROW_BYTES; i++) {
            if (i < length) {
                fprintf(out, " %02x", bytes[i]);
                text[i - row] = (char)(bytes[i] >= ' ' && bytes[i] <= '~' ? bytes[i] : '.');
            } else {
                fputs("   ", out);
            }
        }
        fprintf(out, "  %s\n", text);
    }
}

bool dump_blocks(FILE *reel, FILE *out) {
    TapBlock *block = allocate_zeroed(sizeof *block);
    bool is_sound = true;
    long number = 0;
    for (TapItem item; (item = tap_read(reel, block)) != TAP_END || tap_pass_end(reel);) {
        if (item == TAP_MARK || item == TAP_END) {
            fprintf(out, "%s, offset %ld\n", item == TAP_MARK ? "tape mark" : "end of medium",
                    block->offset);
            continue;
        }
        fprintf(out, "block %ld, offset %ld: %zu bytes", ++number, block->offset,
                block->full_length + block->saved);
        fprintf(out, item == TAP_DAMAGE ? "; %s\n" : "\n", block->damage);
        dump_bytes(block->bytes, block->length + block->saved, out);
        is_sound &= item != TAP_DAMAGE;
    }
    free(block);
    return is_sound;
}
