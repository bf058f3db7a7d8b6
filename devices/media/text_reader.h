/* The one place that reads text as people save it. It undoes gzip, UTF-16, byte-order marks, line
 * ends, tabs and no-break spaces, follows ~include, drops ~* comments and recognises marks. What
 * comes out is lines of printable ASCII and form feeds. docs/reference/decks-and-files.md gives the
 * rules. */
#ifndef DEVICES_MEDIA_TEXT_READER_H
#define DEVICES_MEDIA_TEXT_READER_H

#include "devices/media/problem.h"

/* Put before a line that would otherwise be read as a mark, a comment or an include. */
#define TEXT_ESCAPE "~="

typedef enum LineKind { LINE_TEXT, LINE_EOR, LINE_EOF, LINE_EOI, LINE_END, LINE_FAILED } LineKind;

typedef struct TextLine {
    const char *text; /* ends in a NUL; valid until the next read */
    size_t length;
    size_t trimmed_length; /* without trailing blanks */
} TextLine;

typedef struct TextReader TextReader;

/* "-" is standard input. In a deck, ${1} stands for an argument of ~include. NULL on failure. */
TextReader *text_reader_open(const char *path, bool is_deck, Problem *problem);
void text_reader_close(TextReader *reader);

/* Reads on. LINE_FAILED sets the problem given at opening. */
LineKind text_reader_next(TextReader *reader, TextLine *line);

/* Sets that problem, led by the file, line and column of the last line's character `index`. */
bool text_reader_fail(TextReader *reader, size_t index, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Whether a line must be written after TEXT_ESCAPE to be read back as itself. */
bool text_needs_escape(const char *text, size_t length);

#endif
