#include "nos-support/programs/fedit/reader.h"
#include "nos-support/programs/fedit/console.h"
#include "nos-support/programs/fedit/volume.h"

static word buffer[PAGE_WORDS];

/* An editor file, and the place in it. */
static Volume volume;
static int next_page, offset, used;

/* A text file. */
static File *text;
static int last_pru;
static bool record_has_text;

bool is_usable_file(word name) {
    if (name == options.input || name == options.output || name == NAME("INPUT") ||
        name == NAME("OUTPUT")) {
        return fail("%N IS KEPT FOR INPUT OR OUTPUT.", name);
    }
    return true;
}

int last_text_pru(File *file, word *words, int *count) {
    int pru = file_prus(file->name);
    *count = 0;
    while (pru > 0 && (*count = read_prus(file, pru, words, 1)) == 0) {
        pru--;
    }
    return pru;
}

bool reader_open(word name) {
    if (!is_usable_file(name)) {
        return false;
    }
    if (file_flags(name) == 0) {
        return fail("FILE %N DOES NOT EXIST.", name);
    }
    int kind = volume_open(&volume, name);
    if (kind == VOLUME_DAMAGED) {
        return fail("FILE %N IS DAMAGED.", name);
    }
    next_page = 0;
    offset = 0;
    used = 0;
    if (kind != VOLUME_EDITOR) {
        int count;
        text = file_open(name, LARGE_BUFFER);
        last_pru = last_text_pru(text, buffer, &count);
        record_has_text = false;
        file_seek(text, 1);
    }
    return true;
}

static bool next_of_text(Line *line) {
    line->key = NO_KEY;
    if (read_long_line(text, line)) {
        record_has_text = true;
        trim_line(line);
        return true;
    }
    int mark = file_next(text);
    if (mark == MARK_END || file_position(text) > last_pru) {
        return false;
    }
    if (mark == MARK_RECORD && record_has_text && !file_has_record(text)) {
        mark = file_next(text); /* an end of file ends the record too */
    }
    record_has_text = false;
    line->length = format_text(line->text, LONGEST_LINE, "%s",
                               mark == MARK_RECORD ? RECORD_MARK_LINE : FILE_MARK_LINE);
    return true;
}

bool reader_next(Line *line) {
    if (stopped()) {
        return false;
    }
    if (text) {
        return next_of_text(line);
    }
    if (offset == used) {
        if (next_page == volume.pages) {
            return false;
        }
        used = volume_read(&volume, volume.index[next_page++], buffer);
        offset = 0;
    }
    unpack_record(line, buffer + offset);
    offset += record_words(line->length);
    return true;
}

void reader_close(void) {
    if (text) {
        file_rewind(text);
        file_close(text);
        text = NULL;
    } else {
        volume_close(&volume);
    }
}
