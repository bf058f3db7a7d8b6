/* Whole CDC files on tape: writes I format, and moves a file between the host and a tape. Reading
 * is in tape/scan.h. */
#ifndef DEVICES_MEDIA_TAPE_FORMAT_H
#define DEVICES_MEDIA_TAPE_FORMAT_H

#include "devices/media/tape/scan.h"

/* A sink that writes an unlabelled I-format tape. */
typedef struct TapeWriter {
    RecordSink sink;
    FILE *tape;
    uint32_t block_number;
    size_t count;
    uint64_t words[TAPE_BLOCK_WORDS + 2]; /* with room for the trailer */
} TapeWriter;

void tape_writer_start(TapeWriter *writer, FILE *tape);
void tape_writer_finish(TapeWriter *writer);

/* Sends a host file to the sink: a tape image, which must be undamaged, or else text. What is
 * unusual about a tape goes to the context's notes. */
bool file_to_records(const char *path, TextCode code, RecordSink *sink, TextContext *context,
                     Problem *problem);

/* The same into a rewound spool that holds an I-format tape. NULL on failure. */
FILE *file_to_tape(const char *path, TextCode code, TextContext *context, Problem *problem);

/* Publishes a tape's contents as a tape image or as text, whichever the name says. Sets
 * *looks_binary if text was asked for and the contents are not lines. */
bool tape_to_file(FILE *tape, const char *path, TextCode code, bool *looks_binary,
                  Problem *problem);

/* A rewound spool that shows the tape as a 669 could read it: on one reel of nine tracks, without
 * noise, and with cards as lines. A file with damage keeps a bad block, so that a job which reads
 * it fails. An ordinary tape is copied as it is. NULL on failure. */
FILE *tape_for_drive(const char *path, TextCode code, const TextContext *context, Problem *problem);

#endif
