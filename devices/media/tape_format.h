/* CDC files on tape: reads I and SI format, with or without ANSI labels, and writes I format. */
#ifndef DEVICES_MEDIA_TAPE_FORMAT_H
#define DEVICES_MEDIA_TAPE_FORMAT_H

#include "devices/media/records.h"

enum { TAPE_BLOCK_WORDS = 512 };

typedef enum TapeFormat { FORMAT_UNKNOWN, FORMAT_I, FORMAT_SI } TapeFormat;

/* One pass over a tape. Set the first four fields and zero the rest, which say what was found. */
typedef struct TapeScan {
    RecordSink *sink;
    /* Optional. Blocks are counted from 1, labels included; the offset is in bytes. */
    void (*on_damage)(void *context, long block, long offset, const char *what);
    void *context;
    bool read_past_end; /* go on after two tape marks, where a reused tape keeps older data */

    TapeFormat format;
    bool labelled, data_after_end;
    char vsn[7], file_name[18]; /* from VOL1 and the first HDR1 */
    long blocks, odd_blocks, padded_blocks;
    long damage_count;
    Problem first_damage; /* "block N, offset M: what" */
} TapeScan;

/* Sends all that can be read to the sink. Files that tape marks divide are joined by an end of
 * file. A record that damage interrupts is ended there. */
void tape_scan(FILE *tape, TapeScan *scan);

/* A sink that writes an unlabelled I-format tape. */
typedef struct TapeWriter {
    RecordSink sink;
    FILE *tape;
    uint32_t block_number;
    size_t count;
    uint16_t pp_words[5 * TAPE_BLOCK_WORDS + 5];
} TapeWriter;

void tape_writer_start(TapeWriter *writer, FILE *tape);
void tape_writer_finish(TapeWriter *writer);

/* Sends a host file to the sink: a tape image, which must be undamaged, or else text. */
bool file_to_records(const char *path, TextCode code, RecordSink *sink, TextContext *context,
                     Problem *problem);

/* The same into a rewound spool that holds an I-format tape. NULL on failure. */
FILE *file_to_tape(const char *path, TextCode code, TextContext *context, Problem *problem);

/* Publishes a tape's contents as a tape image or as text, whichever the name says. Sets
 * *looks_binary if text was asked for and the contents are not lines. */
bool tape_to_file(FILE *tape, const char *path, TextCode code, bool *looks_binary,
                  Problem *problem);

#endif
