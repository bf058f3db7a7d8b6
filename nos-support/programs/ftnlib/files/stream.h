/* A local file as words and marks, with one position that can move either way a word at a time.
 * Writing at that position ends the file there. The system ends the step on an I/O error.
 *
 * A stream can instead be used as an array of words, through the functions of pages.c. */
#ifndef NOS_FTNLIB_FILES_STREAM_H
#define NOS_FTNLIB_FILES_STREAM_H

#include "nos-support/programs/ftnlib/base/system.h"

enum { STREAM_PRUS = 8, STREAM_WORDS = STREAM_PRUS * PRU_WORDS };

/* EDGE is the end of information, or going backward its beginning. */
enum { NO_MARK, RECORD_MARK, FILE_MARK, EDGE };

typedef struct Stream {
    word name;
    word *buffer;     /* STREAM_WORDS + 1 words, from a PRU boundary */
    word *next, *end; /* the words still to be read, or the room to write */
    int mark;         /* what follows `end` */
    int pru;          /* the number of the buffer's first, counting from 1 */
    int system_pru;   /* the next that CIO would move */
    bool writing, terminal;

    /* For pages.c. */
    int page; /* in the buffer, counting from 1; or 0 */
    int whole_pages;
    bool page_changed;
} Stream;

/* Takes up the file wherever it stands, creating it if need be. */
void stream_start(Stream *stream);

/* The number of words at stream->next, which is 0 only at a mark. */
int stream_ready(Stream *stream);
int stream_pass_mark(Stream *stream);

/* Returns the number read, which is short only at a mark. `to` may be NULL. */
int stream_read(Stream *stream, word *to, int count);

/* Steps back over one word and returns NO_MARK, or over the mark that it returns. */
int stream_back(Stream *stream);

/* The room at stream->next, which is never 0. */
int stream_room(Stream *stream);
void stream_write(Stream *stream, const word *from, int count);

/* Ends the record, if one is being written, and stores a changed page. */
void stream_flush(Stream *stream);
void stream_end_file(Stream *stream);

/* A CIO function that moves no data, after stream_flush. */
void stream_control(Stream *stream, int function, int count);

/* The FILE_ flags, or 0 if the job has no such file. */
int local_file_flags(word name);

/* For pages.c. A transfer starts at the PRU `random`, or if that is 0 where the system stands. */
void stream_transfer(Stream *stream, int function, int filled, int random);
void stream_seek_back(Stream *stream, int pru);
void stream_store_page(Stream *stream);

#endif
