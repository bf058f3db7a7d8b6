#include "devices/media/text_reader.h"

#include "devices/media/deck_values.h"
#include "devices/media/host_file.h"
#include "devices/media/text_decoder.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { TAB_WIDTH = 8, ESCAPE_LENGTH = sizeof TEXT_ESCAPE - 1, CHUNK = 4096 };

typedef struct Source {
    gzFile input;
    char path[PATH_MAX];
    char arguments[256]; /* each after a comma */
    long line_number;
    TextDecoder decoder;
    char decoded[TEXT_DECODED_SIZE(CHUNK)];
    size_t next, filled; /* in `decoded` */
    bool exhausted;
} Source;

struct TextReader {
    Source sources[LIMIT_INCLUDE_DEPTH + 1];
    Source *source; /* the innermost */
    const TextContext *context;
    Problem *problem;
    bool is_deck, is_plain;
    long bytes, lines, includes;
    size_t length;
    size_t escape_length; /* of the last line, for reporting columns */
    char line[LIMIT_LINE_LENGTH + 1];

    bool is_for_submit; /* a line was /JOB, after which /EOR is a directive */
    long false_marks;   /* lines that only look like marks */
    Problem first_false_mark;
};

void text_reader_place(const TextReader *reader, Problem *place) {
    const char *path = reader->source->path;
    problem_set(place, "%s: line %ld", strcmp(path, "-") == 0 ? "standard input" : path,
                reader->source->line_number);
}

bool text_reader_fail(TextReader *reader, size_t index, const char *format, ...) {
    Problem place;
    Problem cause;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause.text, sizeof cause.text, format, arguments);
    va_end(arguments);
    text_reader_place(reader, &place);
    return problem_set(reader->problem, "%s, column %zu: %s", place.text,
                       reader->escape_length + index + 1, cause.text);
}

/* Decodes more of the innermost file. Returns false at its end. */
static bool refill(TextReader *reader) {
    Source *source = reader->source;
    while (source->next == source->filled && !source->exhausted) {
        char bytes[CHUNK];
        int count = gzread(source->input, bytes, sizeof bytes);
        reader->bytes += count > 0 ? count : 0;
        source->exhausted = count <= 0 || reader->bytes > LIMIT_FILE_BYTES;
        source->next = 0;
        source->filled = source->exhausted
                             ? text_decode_end(&source->decoder, source->decoded)
                             : text_decode(&source->decoder, bytes, count, source->decoded);
    }
    return source->next < source->filled;
}

/* The next byte of the innermost file, once decoded, or EOF. */
static inline int next_byte(TextReader *reader) {
    Source *source = reader->source;
    bool has_more = source->next < source->filled || refill(reader);
    return has_more ? (unsigned char)source->decoded[source->next++] : EOF;
}

/* Lines */

/* Blanks past the limit are dropped, since any number of them may trail a line. */
static bool append(TextReader *reader, int character) {
    if (reader->length < LIMIT_LINE_LENGTH) {
        reader->line[reader->length++] = (char)character;
    } else if (character != ' ') {
        return text_reader_fail(reader, reader->length,
                                "the line is longer than the limit of %d characters",
                                LIMIT_LINE_LENGTH);
    }
    return true;
}

static bool reject_character(TextReader *reader, size_t index, int character) {
    return text_reader_fail(reader, index, "character U+%04X has no CDC code%s", character,
                            character < ' ' ? "; is this a text file?" : "");
}

static bool is_printable(int byte) {
    return (byte >= ' ' && byte <= '~') || byte == '\f';
}

/* Comments and the names of files may hold anything, so this waits until those are out of the way.
 */
static bool check_characters(TextReader *reader) {
    for (size_t i = 0; i < reader->length; i++) {
        if (!is_printable((unsigned char)reader->line[i])) {
            return reject_character(reader, i, text_first_character(reader->line + i));
        }
    }
    return true;
}

static bool take_byte(TextReader *reader, int byte) {
    if (byte == '\t') {
        for (size_t blanks = TAB_WIDTH - reader->length % TAB_WIDTH; blanks > 0; blanks--) {
            append(reader, ' ');
        }
        return true;
    }
    return byte == 0 ? reject_character(reader, reader->length, 0) : append(reader, byte);
}

static bool check_end(TextReader *reader) {
    if (reader->bytes > LIMIT_FILE_BYTES) {
        return problem_set(reader->problem, "%s: larger than the limit of %d MiB",
                           reader->sources[0].path, LIMIT_FILE_MEGABYTES);
    }
    return input_ended_cleanly(reader->source->input, reader->source->path, reader->problem);
}

/* Takes the bytes at hand that take_byte would only append. */
static void take_plain_bytes(TextReader *reader) {
    Source *source = reader->source;
    const char *bytes = source->decoded + source->next;
    size_t most = source->filled - source->next;
    most = most < LIMIT_LINE_LENGTH - reader->length ? most : LIMIT_LINE_LENGTH - reader->length;
    size_t count = 0;
    while (count < most && (unsigned char)bytes[count] >= ' ') {
        count++;
    }
    memcpy(reader->line + reader->length, bytes, count);
    reader->length += count;
    source->next += count;
}

/* Reads one line of the innermost file: LINE_TEXT, LINE_END or LINE_FAILED. */
static LineKind read_line(TextReader *reader) {
    Source *source = reader->source;
    reader->length = reader->escape_length = 0;
    source->line_number++;
    int byte;
    while ((byte = next_byte(reader)) != EOF && byte != '\n') {
        if (!take_byte(reader, byte)) {
            return LINE_FAILED;
        }
        take_plain_bytes(reader);
    }
    if (byte == EOF && !check_end(reader)) {
        return LINE_FAILED;
    }
    if (byte == EOF && reader->length == 0) {
        return LINE_END;
    }
    reader->line[reader->length] = '\0';
    if (++reader->lines > LIMIT_LINES) {
        problem_set(reader->problem, "%s: more than the limit of %d lines", reader->sources[0].path,
                    LIMIT_LINES);
        return LINE_FAILED;
    }
    return LINE_TEXT;
}

/* Marks and directives */

static size_t trimmed_length(const char *text, size_t length) {
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    return length;
}

static bool starts_with(const char *text, size_t length, const char *start) {
    bool may_match = length >= strlen(start) && tolower((unsigned char)*text) == tolower(*start);
    return may_match && strncasecmp(text, start, strlen(start)) == 0;
}

static LineKind mark_of(const char *text, size_t length) {
    static const struct {
        const char *spelling;
        LineKind kind;
    } marks[] = {{"~eor", LINE_EOR},    {"~", LINE_EOR},     {"--eor--", LINE_EOR},
                 {"7/8/9", LINE_EOR},   {"~eof", LINE_EOF},  {"--eof--", LINE_EOF},
                 {"6/7/9", LINE_EOF},   {"~eoi", LINE_EOI},  {"--eoi--", LINE_EOI},
                 {"6/7/8/9", LINE_EOI}, {"-eor-", LINE_EOR}, {"-eof-", LINE_EOF},
                 {"-eoi-", LINE_EOI}};
    length = trimmed_length(text, length);
    for (size_t i = 0; length <= 7 && i < sizeof marks / sizeof marks[0]; i++) {
        if (length == strlen(marks[i].spelling) && starts_with(text, length, marks[i].spelling)) {
            return marks[i].kind;
        }
    }
    return LINE_TEXT;
}

/* Other tools write marks as (EOR), *EOF and so on. Such a line could also be meant as text, so it
 * stays text. In a procedure .EOR is a directive, and "* EOF" is a comment in many languages. */
static void watch_for_false_mark(TextReader *reader, const TextLine *line) {
    const char *text = line->text;
    reader->is_for_submit |= line->trimmed_length >= 4 && line->trimmed_length <= 10 &&
                             starts_with(text + line->trimmed_length - 4, 4, "/JOB");
    if (!ispunct((unsigned char)*text) || *text == '.' || starts_with(text, line->length, "* ") ||
        (*text == '/' && reader->is_for_submit)) {
        return;
    }
    static const char frame[] = " ()[]<>*/#%$-=+@!\\^";
    const char *name = text + strspn(text, frame);
    if (strncasecmp(name, "EO", 2) != 0 || !name[2] || !strchr("RFIrfi", name[2]) ||
        name[3 + strspn(name + 3, frame)] != '\0' || reader->false_marks++ > 0) {
        return;
    }
    Problem place;
    text_reader_place(reader, &place);
    problem_set(&reader->first_false_mark,
                "%s: %.*s looks like a mark but was read as text; write ~eo%c to make it one",
                place.text, (int)line->trimmed_length, text, tolower(name[2]));
}

static void tell_false_marks(TextReader *reader) {
    if (reader->false_marks == 1) {
        text_note(reader->context, "%s", reader->first_false_mark.text);
    } else if (reader->false_marks > 1) {
        text_note(reader->context, "%s (%ld such lines in all)", reader->first_false_mark.text,
                  reader->false_marks);
    }
    reader->false_marks = 0;
}

static bool is_include(const char *text, size_t length) {
    return starts_with(text, length, "~include") && (length == 8 || text[8] == ' ');
}

bool text_needs_escape(const char *text, size_t length) {
    while (starts_with(text, length, TEXT_ESCAPE)) {
        text += ESCAPE_LENGTH;
        length -= ESCAPE_LENGTH;
    }
    return mark_of(text, length) != LINE_TEXT || starts_with(text, length, "~*") ||
           is_include(text, length);
}

static bool open_source(const TextReader *reader, Source *source, Problem *problem) {
    if (text_may_open(reader->context, source->path, problem)) {
        source->input = input_open(source->path, problem);
    }
    return source->input != NULL;
}

/* "~include FILE,ARGUMENT..." names FILE from the folder of the file it stands in. */
static bool enter_include(TextReader *reader) {
    reader->line[trimmed_length(reader->line, reader->length)] = '\0';
    const char *name = reader->line + strlen("~include");
    name += strspn(name, " ");
    size_t index = name - reader->line;
    int name_length = (int)strcspn(name, ",");
    if (name_length == 0) {
        return text_reader_fail(reader, index, "~include names no file");
    }
    if (reader->source == &reader->sources[LIMIT_INCLUDE_DEPTH]) {
        return text_reader_fail(
            reader, index, "includes nest deeper than the limit of %d; does a file include itself?",
            LIMIT_INCLUDE_DEPTH);
    }
    if (++reader->includes > LIMIT_INCLUDES) {
        return text_reader_fail(reader, index, "more than the limit of %d includes",
                                LIMIT_INCLUDES);
    }
    Source *inner = reader->source + 1;
    *inner = (Source){0};
    if (!path_named_within(reader->source->path, name, name_length, inner->path) ||
        snprintf(inner->arguments, sizeof inner->arguments, "%s", name + name_length) >=
            (int)sizeof inner->arguments) {
        return text_reader_fail(reader, index, "the ~include is too long");
    }
    Problem cause;
    if (!open_source(reader, inner, &cause)) {
        return text_reader_fail(reader, index, "cannot include %s", cause.text);
    }
    reader->source = inner;
    return true;
}

static bool substitute_values(TextReader *reader) {
    const Source *source = reader->source;
    ValueScope scope = {reader->context, source->path, source->arguments, source > reader->sources};
    Problem cause;
    size_t index;
    if (!deck_values_substitute(&scope, reader->line, &index, &cause)) {
        return text_reader_fail(reader, index, "%s", cause.text);
    }
    reader->length = strlen(reader->line);
    return true;
}

/* DtCyber's operator names a deck as FILE,ARGUMENT..., and so may ours if no file has that name. */
static void split_off_arguments(Source *source) {
    const char *slash = strrchr(source->path, '/');
    char *comma = strchr(slash ? slash : source->path, ',');
    if (!comma || strlen(comma) >= sizeof source->arguments || access(source->path, F_OK) == 0) {
        return;
    }
    memcpy(source->arguments, comma, strlen(comma));
    *comma = '\0';
}

TextReader *text_reader_open_with(const char *path, bool is_deck, const TextContext *context,
                                  Problem *problem) {
    TextReader *reader = allocate_zeroed(sizeof *reader);
    reader->source = reader->sources;
    reader->context = context;
    reader->problem = problem;
    reader->is_deck = is_deck;
    snprintf(reader->source->path, PATH_MAX, "%s", path);
    if (is_deck) {
        split_off_arguments(reader->source);
    }
    if (!open_source(reader, reader->source, problem)) {
        free(reader);
        return NULL;
    }
    return reader;
}

TextReader *text_reader_open(const char *path, bool is_deck, Problem *problem) {
    return text_reader_open_with(path, is_deck, NULL, problem);
}

TextReader *text_reader_open_plain(const char *path, Problem *problem) {
    TextReader *reader = text_reader_open(path, false, problem);
    if (reader) {
        reader->is_plain = true;
    }
    return reader;
}

void text_reader_close(TextReader *reader) {
    for (Source *source = reader->sources; source <= reader->source; source++) {
        gzclose(source->input);
    }
    free(reader);
}

/* Reads on to a line that is neither a comment nor an include. */
static LineKind read_content(TextReader *reader) {
    for (;;) {
        LineKind kind = read_line(reader);
        if (kind == LINE_END && reader->source > reader->sources) {
            gzclose(reader->source->input);
            reader->source--;
            continue;
        }
        if (kind != LINE_TEXT) {
            return kind;
        }
        if (starts_with(reader->line, reader->length, "~*")) {
            continue;
        }
        if (reader->is_deck && !substitute_values(reader)) {
            return LINE_FAILED;
        }
        if (!is_include(reader->line, reader->length)) {
            return LINE_TEXT;
        }
        if (!enter_include(reader)) {
            return LINE_FAILED;
        }
    }
}

LineKind text_reader_next(TextReader *reader, TextLine *line) {
    LineKind kind = reader->is_plain ? read_line(reader) : read_content(reader);
    if (kind == LINE_END) {
        tell_false_marks(reader);
    }
    if (kind != LINE_TEXT) {
        return kind;
    }
    if (!check_characters(reader)) {
        return LINE_FAILED;
    }
    *line = (TextLine){reader->line, reader->length, trimmed_length(reader->line, reader->length)};
    if (reader->is_plain) {
        return LINE_TEXT;
    }
    kind = mark_of(reader->line, reader->length);
    if (kind == LINE_TEXT && text_needs_escape(reader->line, reader->length)) {
        reader->escape_length = ESCAPE_LENGTH;
        line->text += ESCAPE_LENGTH;
        line->length -= ESCAPE_LENGTH;
        line->trimmed_length -= ESCAPE_LENGTH;
    } else if (kind == LINE_TEXT) {
        watch_for_false_mark(reader, line);
    }
    return kind;
}
