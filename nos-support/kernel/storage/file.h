/* A file is a chain of tracks with a position. Only the scratch pack is written in place: a file
 * that shares its chain with the catalogue or the system moves there at its first write. */
#ifndef NOS_KERNEL_STORAGE_FILE_H
#define NOS_KERNEL_STORAGE_FILE_H

#include "nos-support/kernel/storage/sectors.h"
#include "nos-support/lib/requests.h"

/* How a read ended, or how a write is to end. */
typedef enum Mark { MARK_NONE, MARK_EOR, MARK_EOF, MARK_EOI, MARK_ERROR } Mark;

enum { ALL_PRUS = 07777777 };

enum {
    CHAIN_UNIT = 3,     /* its pack */
    CHAIN_SHARED = 4,   /* it is not this file's to change or free */
    CHAIN_URGENT = 010, /* it may have the last tracks, so that jobs can still end and roll out */
    CHAIN_MID_RECORD = 020 /* the last thing written was a full PRU */
};

/* There are about 400 of these, so each word here is dear. */
typedef struct File {
    int first_track; /* 0 while it has none */
    int length;      /* in PRUs */
    int position;    /* PRUs before the next one */
    int track;       /* a track already found, or 0 */
    int track_start; /* and the PRUs before it */
    int flags;       /* CHAIN_ */
} File;

static inline Unit file_unit(const File *file) {
    return (Unit)(file->flags & CHAIN_UNIT);
}

static inline bool file_is_shared(const File *file) {
    return (file->flags & CHAIN_SHARED) != 0;
}

static inline bool file_is_mid_record(const File *file) {
    return (file->flags & CHAIN_MID_RECORD) != 0;
}

/* How this layer asks about, and reports to, whoever a task is working for. */
typedef struct FileWatcher {
    /* Asked before the file gets another track: how many of the pack's must stay free, or -1 to
     * refuse. Urgent files are not asked about. */
    int (*tracks_to_leave)(const File *file);
    void (*unreadable)(const File *file);
} FileWatcher;

void files_begin(const FileWatcher *watcher);

/* An empty scratch file, and one that reads a chain belonging to someone else. */
void file_create(File *file, bool urgent);
void file_share(File *file, Unit unit, int first_track, int length);

/* Lends the one buffer for data on its way between devices, once it is free. Whoever has it must
 * not copy a file or write on a shared one, nor wait for anything but a device. */
enum { PASSING_WORDS = 16 * PRU_WORDS };
word *passing_borrow(void);
void passing_return(void);

/* Frees the space, leaving an empty scratch file. */
void file_empty(File *file);

void file_set_position(File *file, int position);
int tracks_for(int prus);

/* Reads up to `most` PRUs, while another would fit and until a mark. With no buffer it skips. */
Mark file_read(File *file, Buffer *buffer, int most);

/* Writes the buffer's full PRUs, and then the rest if `end` is a mark. Unless it is a rewrite, the
 * file then ends there. These return 0 or a CIO_ERROR_. */
int file_write(File *file, Buffer *buffer, Mark end, bool rewrite);
int file_write_words(File *file, word *words, int count, Mark end);

/* Copies up to `most` PRUs with their marks, from the position of one to that of the other. */
int file_copy(const File *from, File *to, int most);

/* Reads a permanent file from its position to its end, and returns whether all of that is sound. */
bool file_is_sound(File *file);

/* Gives the sectors of a permanent file that format 1 wrote their checksums, in place, and seals
 * its tracks for the next commit. No word of data changes. Returns false if some of the file
 * cannot be read or written. */
bool file_seal(File *file);

/* The FILE_ code for a CIO_ERROR_. */
int file_error_of(int cio_error);

/* Collects words for a file, so that it is written in whole PRUs. */
typedef struct Writer {
    File *file;
    int count;
    int error; /* the first */
    word words[PRU_WORDS];
} Writer;

void writer_begin(Writer *writer, File *file);
void writer_put(Writer *writer, const word *words, int count);
void writer_end(Writer *writer, Mark end);

#endif
