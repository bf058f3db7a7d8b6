/* Local files, as streams of words with marks.
 *
 * Reading stops at each mark and stays there until file_next passes it:
 *
 *     while (file_has_record(file)) {
 *         while ((length = read_line(file, &text)) >= 0) { ... }
 *         file_next(file);
 *     }
 *     mark = file_next(file);       MARK_FILE, now passed, or MARK_END
 *
 * A File may be written, positioned and read in turn. Positioning, reading, closing and the end of
 * the step all end a record that is being written. The system aborts the step on an I/O error.
 * At a terminal an empty line reads as MARK_FILE, and output is sent before each read or message.
 *
 * The words at hand always lie together, so hot loops can use the buffer directly:
 *
 *     count = file_need(file, 20);  words from file->out to file->in; advance file->out
 *     to = file_room(file, 20);     room up to file->put_end; advance file->put */
#ifndef NOS_LIB_FILE_H
#define NOS_LIB_FILE_H

#include "nos-support/lib/dialect.h"
#include "nos-support/lib/requests.h"

enum { MARK_NONE, MARK_RECORD, MARK_FILE, MARK_END };

/* Each system call moves up to a buffer, so give busy files a large one. */
enum { SMALL_BUFFER = 0400, NORMAL_BUFFER = 02000, LARGE_BUFFER = 010000 };

/* The skip count that goes to the beginning or the end of information. */
enum { SKIP_ALL = 0777777 };

/* For File.prompt. */
enum { NO_PROMPT = 1 };

typedef struct File File;

/* What a file of overlap/overlap.h does in its own way. Those that it has no use for are NULL. */
typedef struct FileMethods {
    void (*need)(File *file, int count);
    int (*next)(File *file);
    void (*seek)(File *file, int address);
    void (*room)(File *file, int count);
    void (*end_record)(File *file);
    void (*flush)(File *file); /* and wait until the system has finished with the buffer */
} FileMethods;

struct File {
    word *out; /* the next word to read */
    word *in;  /* the end of what has been read ahead */
    word *put; /* where the next word will be written */
    word *put_end;
    int mark; /* what follows `in`: MARK_NONE while the record goes on */
    word name;
    bool terminal;
    int code;      /* for read_text, write_text and print: CODE_DISPLAY unless changed */
    word prompt;   /* up to nine characters for a terminal read to show instead of "? " */
    int lines_cut; /* lines read that were longer than LINE_COLUMNS */

    /* The rest is the library's own. */
    word *buffer;
    int size;
    bool writing;     /* part of an unfinished record has gone to the system */
    bool typed_end;   /* file_next has just passed the empty line that ended a terminal's input */
    int record_start; /* 0 until part of the record has been moved */
    int seek;         /* after file_seek, the next PRU to read; otherwise 0 */
    word *long_line;  /* line.c's copy of a line that could not stay in the buffer */
    const FileMethods *methods; /* NULL for an ordinary file */
    void *ring;                 /* their state, a block of the heap */
    File *next;
};

/* Neither moves nor creates the file. `size` is in words, at least SMALL_BUFFER. */
File *file_open(word name, int size);

/* Frees the File, or takes NULL. The local file stays; file_return also drops it. */
void file_close(File *file);
void file_return(File *file);

/* The words now at file->out: at least `count` (up to size - 64) unless the record ends first, and
 * 0 at a mark. Earlier pointers into the buffer become invalid. */
int file_need(File *file, int count);

/* False at a mark. */
bool read_word(File *file, word *value);

/* Returns the number read, which is short only at a mark. `to` may be NULL to skip words. */
int read_words(File *file, word *to, int count);

/* False at an end of file or of information. An empty record counts as a record. */
bool file_has_record(File *file);

/* Skips what is left of the record, passes the mark after it, and returns that mark. */
int file_next(File *file);

/* Returns file->put, with room for `count` words (up to size - 64). */
word *file_room(File *file, int count);
void write_word(File *file, word value);
void write_words(File *file, const word *from, int count);

/* write_eor always writes a mark, so it can make an empty record. file_flush writes one only if
 * something was written since the last. write_eof is file_flush, then an end of file. */
void write_eor(File *file);
void file_flush(File *file);
void write_eof(File *file);

/* Copies what is left of the record, and passes and returns its mark without writing it. */
int copy_rest(File *from, File *to);

void file_rewind(File *file);

/* Passes `count` records, or files, backward if negative. Returns the last mark passed going
 * forward. It starts from where the system left off, so call it between records. */
int file_skip(File *file, int count, bool files);

/* The random address (a PRU number, from 1) of the record being read or written, or between
 * records of the next one. */
int file_position(File *file);

/* The next read starts at this random address. One beyond the file reads as MARK_END. Until it is
 * written, rewound or skipped, the File then keeps its own place, whatever others of its name do.
 */
void file_seek(File *file, int address);

/* Whole PRUs between a paging file and the caller's memory, bypassing the buffer. read_prus returns
 * the words read. write_prus rewrites in place, or with address 0 adds to the end, and returns the
 * address written. */
int read_prus(File *file, int address, word *to, int prus);
int write_prus(File *file, int address, const word *from, int prus);

/* Ends the record being written on every open File, or only on those that are the terminal. */
void flush_files(bool terminal_only);

/* These go by name and need no File. Close or flush any File of that name first. */

/* The FILE_ flags, or 0 if the job has no such file. */
int file_flags(word name);
int file_prus(word name);

/* A CIO function that moves no data, such as CIO_REWIND, CIO_RETURN or CIO_EVICT. */
void file_control(word name, int function);

/* Any file already called `to` is returned. */
void file_rename(word from, word to);

/* Zeroes FET_WORDS words and names the file, for file_request. */
void fet_start(word *table, word name);

/* Gives a FET a buffer of size + 1 words, of which the first `filled` hold data. */
void fet_buffer(word *table, const word *buffer, int size, int filled);

/* How far FET_IN or FET_OUT now lies from the start of the buffer. */
int fet_offset(const word *table, int pointer);

/* The MARK_ that a read or a skip met. */
static inline int fet_mark(word status) {
    if (status >> FET_EOI_BIT & 1) {
        return MARK_END;
    }
    if ((status & 030) == 030) {
        return MARK_FILE;
    }
    return (status & 030) == 020 ? MARK_RECORD : MARK_NONE;
}

/* An LFM or PFM request that handles its own errors. Returns the FILE_ code. */
int file_request(word request, int function, word *table);

#endif
