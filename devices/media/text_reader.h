/* Reads decks and text files as lines and marks. It decodes them (text_decoder.h), expands tabs,
 * follows ~include and drops ~* comments. What comes out is lines of printable ASCII and form
 * feeds. docs/reference/decks-and-files.md gives the rules. */
#ifndef DEVICES_MEDIA_TEXT_READER_H
#define DEVICES_MEDIA_TEXT_READER_H

#include "devices/media/text_context.h"

/* Put before a line that would otherwise be read as a mark, a comment or an include. */
#define TEXT_ESCAPE "~="

typedef enum LineKind { LINE_TEXT, LINE_EOR, LINE_EOF, LINE_EOI, LINE_END, LINE_FAILED } LineKind;

typedef struct TextLine {
    const char *text; /* ends in a NUL; valid until the next read */
    size_t length;
    size_t trimmed_length; /* without trailing blanks */
} TextLine;

typedef struct TextReader TextReader;

/* "-" is standard input. In a deck, ${...} stands for a value (deck_values.h). The context may be
 * NULL, and must outlast the reader. NULL on failure. */
TextReader *text_reader_open_with(const char *path, bool is_deck, const TextContext *context,
                                  Problem *problem);
TextReader *text_reader_open(const char *path, bool is_deck, Problem *problem);

/* Every line of this one is LINE_TEXT: it knows no marks, comments, includes or escapes. */
TextReader *text_reader_open_plain(const char *path, Problem *problem);

void text_reader_close(TextReader *reader);

/* Reads on. LINE_FAILED sets the problem given at opening. */
LineKind text_reader_next(TextReader *reader, TextLine *line);

/* Gives "FILE: line N" for the last line read. */
void text_reader_place(const TextReader *reader, Problem *place);

/* Sets that problem, led by the file, line and column of the last line's character `index`. */
bool text_reader_fail(TextReader *reader, size_t index, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Whether a line must be written after TEXT_ESCAPE to be read back as itself. */
bool text_needs_escape(const char *text, size_t length);

#endif
