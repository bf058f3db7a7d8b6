/* An editor file on disk: a header PRU, then numbered slots of PAGE_WORDS. A slot holds a page of
 * records in key order, or a part of the index, which has a word for each page
 * (docs/reference/fedit.md).
 *
 * No slot that the header leads to is ever overwritten. Changes go to free slots, and take effect
 * when volume_commit rewrites the header. So a step that ends anywhere leaves a whole file. */
#ifndef NOS_FEDIT_VOLUME_H
#define NOS_FEDIT_VOLUME_H

#include "nos-support/programs/fedit/line.h"

enum { PAGE_PRUS = 8, PAGE_WORDS = PAGE_PRUS * PRU_WORDS };

typedef struct Volume {
    File *file;    /* NULL while closed */
    int line_size; /* of an F-type file; 0 for V-type */
    int pages;
    word *index;
    int retired; /* slots that the next commit will free */

    /* The rest is private. */
    int index_room;
    int slots;
    int slot_room;
    char *slot_uses;
    int first_free; /* no slot below it is free */
    word header[PRU_WORDS];
} Volume;

/* An index entry is 30/first key, 12/lines, 18/slot. The slot is 0 until the page is written. */
static inline word make_entry(int key, int lines, int slot) {
    return (word)key << 30 | (word)lines << 18 | (word)slot;
}

static inline int entry_key(word entry) {
    return (int)(entry >> 30);
}

static inline int entry_lines(word entry) {
    return (int)(entry >> 18 & 07777);
}

static inline int entry_slot(word entry) {
    return (int)(entry & 0777777);
}

enum { VOLUME_EDITOR, VOLUME_EMPTY, VOLUME_OTHER, VOLUME_DAMAGED };

/* Says what the local file holds. The volume is open only if that is VOLUME_EDITOR. */
int volume_open(Volume *volume, word name);
void volume_create(Volume *volume, word name, int line_size);
void volume_close(Volume *volume);

/* Reads the page of an entry and returns the words in use. A damaged page aborts the step. */
int volume_read(Volume *volume, word entry, word *to);
void volume_write(Volume *volume, int page, const word *from);

/* Add an empty entry to the index, and take one out. */
void volume_insert(Volume *volume, int page);
void volume_remove(Volume *volume, int page);

/* Empties the index and returns the old one, for the caller to release. Its pages can be read
 * until the next commit. The volume must have no uncommitted change. */
word *volume_detach_index(Volume *volume);

void volume_commit(Volume *volume);

/* After a commit: gives free slots back to the system if there are many, and ends the record. */
void volume_shrink(Volume *volume);

#endif
