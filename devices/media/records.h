/* A CDC file as a stream of 60-bit words and marks, and its conversion to and from host text. */
#ifndef DEVICES_MEDIA_RECORDS_H
#define DEVICES_MEDIA_RECORDS_H

#include "devices/media/limits.h"
#include "devices/media/text_reader.h"

#include <stdint.h>
#include <stdio.h>

enum { LEVEL_RECORD = 0, LEVEL_FILE = 017 };

/* Takes a file piece by piece. Every record is ended; LEVEL_FILE comes only between records. */
typedef struct RecordSink RecordSink;
struct RecordSink {
    void (*words)(RecordSink *sink, const uint64_t *words, size_t count);
    void (*end)(RecordSink *sink, int level);
};

typedef enum TextCode {
    CODE_DISPLAY, /* 64 characters; lower case folds and trailing blanks go */
    CODE_6_12,    /* all of printable ASCII, exactly */
    CODE_63       /* for writing host text only: as CODE_DISPLAY, but 63 is the colon */
} TextCode;

/* Sends a host text file to the sink as zero-terminated lines. The context may be NULL. */
bool text_to_records(const char *path, TextCode code, RecordSink *sink, TextContext *context,
                     Problem *problem);

/* Sends one line. Unless the code is CODE_6_12 it must have passed text_check_display. */
void line_to_words(const TextLine *line, TextCode code, RecordSink *sink);

/* Checks that the trimmed line can be held in display code. `advice` ends any complaint. */
bool text_check_display(TextReader *reader, const TextLine *line, const char *advice);

/* A sink that writes host text which text_to_records reads back as the same lines and marks. */
typedef struct TextWriter {
    RecordSink sink;
    FILE *out;
    TextCode code;
    bool looks_binary; /* a record stopped in mid-line, or a line was too long to be text */
    bool owes_mark;    /* a record has ended; its ~eor is written only if another follows */
    bool in_record;
    size_t length;
    uint8_t codes[2 * LIMIT_LINE_LENGTH + 20];
} TextWriter;

void text_writer_start(TextWriter *writer, FILE *out, TextCode code);

#endif
