/* Disk packs: chains of tracks, and sector transfers within a track. */
#ifndef NOS_KERNEL_STORAGE_PACK_H
#define NOS_KERNEL_STORAGE_PACK_H

#include "nos-support/kernel/layout/low_core.h"
#include "nos-support/kernel/monitor/driver.h"

/* The 844 unit numbers. Tracks on the system pack simply follow one another. */
typedef enum Unit { SYSTEM_PACK, USER_PACK, SCRATCH_PACK } Unit;

/* A track's link is TRACK_FREE, TRACK_LAST or the next track. Those below FIRST_TRACK are never
 * in a chain: on the user pack they hold the label and the catalogue. */
enum { TRACK_FREE, TRACK_LAST, FIRST_TRACK = 9, TRACK_COUNT = FILE_CYLINDERS * CYLINDER_TRACKS };
enum { LINK_SECTORS = 13, LINK_WORDS = LINK_SECTORS * 64 };

/* The most sectors in one transfer, so that a PP can count their words in 12 bits. */
enum { TRANSFER_SECTORS = 57 };

/* A circular buffer, as a FET describes one. It is empty when `in` equals `out`. */
typedef struct Buffer {
    word *first;
    word *in;
    word *out;
    word *limit;
} Buffer;

/* Makes a buffer of an array that has room for `size` words and holds `used`. It never wraps. */
void buffer_over(Buffer *buffer, word *words, int size, int used);
int buffer_used(const Buffer *buffer);
int buffer_room(const Buffer *buffer);

/* A run of sectors. Only the last may be short. */
typedef struct Sectors {
    int count;
    int last_words;
    int last_kind;
} Sectors;

/* Reads up to run->count sectors, stopping after a short one, and says in `run` what came. With no
 * buffer the data is passed over. These return false after a device error. */
bool pack_read(Unit unit, int track, int sector, Sectors *run, Buffer *buffer);
bool pack_write(Unit unit, int track, int sector, const Sectors *run, Buffer *buffer);
bool pack_sync(void);

void packs_begin(void);
int free_tracks(Unit unit);
int next_track(Unit unit, int track);

/* Adds a track after `last`, or starts a chain if that is 0. Returns 0 if the pack is full. The
 * last few scratch tracks are only for `urgent` files, so that jobs can still end and roll out. */
int add_track(Unit unit, int last, bool urgent);

void drop_chain(Unit unit, int first);
void drop_after(Unit unit, int last);

/* The user pack's LINK_WORDS words of links, four to a word, for the catalogue to store. */
word *user_links(void);

/* Garbage collection on the user pack. keep_chain returns false, having kept what it could, unless
 * it finds a chain of just `count` tracks that was not kept before. drop_unkept frees the rest. */
bool keep_chain(int first, int count);
void drop_unkept(void);

#endif
