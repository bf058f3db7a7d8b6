#include "emu/tape/extraction.h"

#include "devices/media/tape_format.h"

#include <ctype.h>
#include <limits.h>

static FILE *create_file(Extraction *extraction, const char *name, const char *suffix) {
    const Contents *contents = extraction->contents;
    char *file_name = extraction->file_name;
    size_t size = sizeof extraction->file_name;
    size_t most = contents->tape_records + contents->file_count - contents->tape_files;
    int digits = snprintf(NULL, 0, "%zu", most);
    int start = snprintf(file_name, size, "%0*ld-", digits < 3 ? 3 : digits, extraction->count);
    snprintf(file_name + start, size - start, "%s%s", *name ? name : "noname", suffix);
    for (size_t i = 0; name[i]; i++) {
        file_name[start + i] = isalnum((unsigned char)name[i]) ? name[i] : '_';
    }
    char path[PATH_MAX + sizeof extraction->file_name];
    snprintf(path, sizeof path, "%s/%s", extraction->folder, file_name);
    FILE *file = extraction->failed ? NULL : fopen(path, "wx");
    if (!file && !extraction->failed) {
        extraction->failed = !problem_from_errno(&extraction->problem, path);
    }
    return file;
}

static const char *close_file(Extraction *extraction, FILE *file) {
    bool written = file && !ferror(file);
    if (file && (fclose(file) != 0 || !written)) {
        extraction->failed = !problem_from_errno(&extraction->problem, extraction->folder);
    }
    return extraction->failed ? "" : extraction->file_name;
}

static FILE *create_next_file(Extraction *extraction, const char *name, const char *suffix) {
    if (++extraction->count > LIMIT_EXTRACTED_FILES && !extraction->failed) {
        extraction->failed = true;
        problem_set(&extraction->problem, "%s: more than the limit of %d records",
                    extraction->folder, LIMIT_EXTRACTED_FILES);
    }
    return create_file(extraction, name, suffix);
}

static void write_held_marks(Extraction *extraction) {
    for (; extraction->held_file_marks > 0; extraction->held_file_marks--) {
        FILE *file = create_next_file(extraction, "eof", ".txt");
        if (file) {
            fputs("~eof\n", file);
        }
        close_file(extraction, file);
    }
}

/* They become text if they all are, and otherwise a tape. */
static const char *write_records(Extraction *extraction, const Record *first, const Record *end,
                                 const char *name) {
    bool is_text = true;
    for (const Record *record = first; record < end; record++) {
        is_text &= record->role == ROLE_TEXT || record->role == ROLE_END_OF_FILE;
    }
    FILE *file = create_next_file(extraction, name, is_text ? ".txt" : ".tap");
    TextCode code = first < end && first->is_cards ? CODE_6_12 : extraction->code;
    TextWriter text;
    TapeWriter tape;
    text_writer_start(&text, file, code);
    tape_writer_start(&tape, file);
    for (const Record *record = first; file && record < end; record++) {
        record_send(extraction->contents, record, is_text ? &text.sink : &tape.sink);
        if (is_text && code != CODE_6_12 && !extraction->saw_lower_case) {
            extraction->saw_lower_case = record_has_lower_case(extraction->contents, record);
        }
    }
    if (file && !is_text) {
        tape_writer_finish(&tape);
    }
    return close_file(extraction, file);
}

const char *extract_record(Extraction *extraction, const Record *record, const char *name) {
    if (!extraction) {
        return "";
    }
    write_held_marks(extraction);
    return write_records(extraction, record, record + 1, name);
}

const char *extract_file(Extraction *extraction, const ContentFile *file) {
    if (!extraction) {
        return "";
    }
    const Record *records = extraction->contents->records;
    extraction->held_file_marks = 0; /* the dump's own marks belong to none of its files */
    return write_records(extraction, records + file->first, records + file->end, file->dumped_name);
}

static void copy_block(const RawBlock *block, FILE *to) {
    char chunk[BUFSIZ];
    fseek(block->reel, block->offset, SEEK_SET);
    for (size_t left = block->length, count = 1; left > 0 && count > 0; left -= count) {
        count = fread(chunk, 1, left < sizeof chunk ? left : sizeof chunk, block->reel);
        fwrite(chunk, 1, count, to);
    }
}

const char *extract_raw(Extraction *extraction, const Record *record, const char *name) {
    if (!extraction) {
        return "";
    }
    const RawBlock *blocks = extraction->contents->blocks + record->start;
    extraction->held_file_marks = 0;
    FILE *file = create_next_file(extraction, name, ".blocks");
    for (size_t i = 0; file && i < record->count; i++) {
        fprintf(file, "%zu\n", blocks[i].length);
    }
    close_file(extraction, file);
    file = create_file(extraction, name, ".bin");
    for (size_t i = 0; file && i < record->count; i++) {
        copy_block(&blocks[i], file);
    }
    return close_file(extraction, file);
}

void extract_end_of_file(Extraction *extraction) {
    if (extraction) {
        extraction->held_file_marks++;
    }
}
