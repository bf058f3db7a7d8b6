/* Z lines on files. */
#include "nos-support/lib/line.h"
#include "nos-support/lib/fields.h"
#include "nos-support/lib/format.h"
#include "nos-support/lib/heap.h"

enum { TEXT_WORDS = LINE_COLUMNS / 10 };

/* For a line that is too long, or that the end of the record cuts short. */
static int copy_awkward_line(File *file, word **text) {
    if (file->long_line == NULL) {
        file->long_line = allocate(LINE_WORDS * sizeof(word));
    }
    word *line = file->long_line;
    int words = 0;
    bool cut = false;
    word value;
    while (read_word(file, &value)) {
        if (words < TEXT_WORDS) {
            line[words++] = value;
        } else {
            cut = cut || value != 0;
        }
        if ((value & 07777) == 0) {
            break;
        }
    }
    file->lines_cut += cut;
    if (line[words - 1] & 07777) {
        line[words++] = 0;
    }
    *text = line;
    return words;
}

/* For a line that is not wholly among the words at hand. A terminal must not be asked for more than
 * the line needs. */
static int read_awkward_line(File *file, word **text) {
    for (int words = 0; words < TEXT_WORDS; words++) {
        if (file->in - file->out <= words && file_need(file, words + 1) <= words) {
            return words == 0 ? -1 : copy_awkward_line(file, text);
        }
        if ((file->out[words] & 07777) == 0) {
            *text = file->out;
            file->out += words + 1;
            return words + 1;
        }
    }
    return copy_awkward_line(file, text);
}

int read_zline(File *file, word **text) {
    word *line = file->out;
    word *in = file->in;
    word *end = line;
    /* The buffer's spare word stays zero, so the search stops there at the latest. */
    while (*end++ & 07777) {
    }
    if (end > in || end - line > TEXT_WORDS) {
        return read_awkward_line(file, text);
    }
    file->out = end;
    *text = line;
    return (int)(end - line);
}

int zline_length(const word *text, int words) {
    word flags = NONZERO_FLAGS(text[words - 1]);
    if (flags == 0 && words > 1) {
        words--;
        flags = NONZERO_FLAGS(text[words - 1]);
    }
    return words * 10 - AFTER_LAST_FLAG(flags);
}

int read_line(File *file, word **text) {
    int words = read_zline(file, text);
    if (rarely(words < 0)) {
        return -1;
    }
    word flags = NONZERO_FLAGS((*text)[words - 1]);
    if (flags == 0 && words > 1) {
        words--;
        flags = NONZERO_FLAGS((*text)[words - 1]);
    }
    /* Of that word's characters up to the last that is not zero, those that are not blank. */
    word last_flag = flags & ~(flags - 1);
    word differing = (*text)[words - 1] ^ BLANKS;
    word kept = NONZERO_FLAGS(differing) & ~(last_flag - 1);
    if (rarely(kept == 0)) {
        return trimmed_length(*text, (words - 1) * 10);
    }
    return words * 10 - AFTER_LAST_FLAG(kept);
}

void write_line(File *file, const word *text, int length) {
    if (length > LINE_COLUMNS) {
        int whole = TENTH(length) - 1;
        write_words(file, text, whole);
        text += whole;
        length -= whole * 10;
    }
    word *to = file_room(file, LINE_WORDS);
    copy_words(to, text, TENTH(length + 9));
    file->put = to + end_line(to, length);
}

int read_text(File *file, char *to, int size) {
    word *text;
    int length = read_line(file, &text);
    return length < 0 ? -1 : unpack_text(to, size, text, length, file->code);
}

void write_text(File *file, const char *text, int count) {
    if (count > 2 * LINE_COLUMNS) {
        count = 2 * LINE_COLUMNS;
    }
    word *to = file_room(file, 4 * TEXT_WORDS + 2);
    file->put = to + end_line(to, pack_text(to, text, count, file->code));
}

void print(File *file, const char *format, ...) {
    char text[FORMAT_COLUMNS + 1];
    va_list values;
    va_start(values, format);
    write_text(file, text, format_list(text, FORMAT_COLUMNS + 1, format, values));
    va_end(values);
}
