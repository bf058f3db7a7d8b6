/* Disk packs: their chains of tracks. */
#ifndef NOS_KERNEL_STORAGE_PACK_H
#define NOS_KERNEL_STORAGE_PACK_H

#include "nos-support/kernel/layout/low_core.h"
#include "nos-support/lib/dialect.h"

/* The 844 unit numbers. Tracks on the system pack simply follow one another. */
typedef enum Unit { SYSTEM_PACK, USER_PACK, SCRATCH_PACK } Unit;

/* A track's link is TRACK_FREE, TRACK_LAST or the next track. Those below FIRST_TRACK are never
 * in a chain: on the user pack they hold the label and the catalogue. */
enum { TRACK_FREE, TRACK_LAST, FIRST_TRACK = 9, TRACK_COUNT = FILE_CYLINDERS * CYLINDER_TRACKS };
enum { LINK_SECTORS = 13, LINK_WORDS = LINK_SECTORS * 64 };

void packs_begin(void);
int free_tracks(Unit unit);
int next_track(Unit unit, int track);

/* Adds a track after `last`, or starts a chain if that is 0. The pack must have one free. */
int add_track(Unit unit, int last);

void drop_chain(Unit unit, int first);
void drop_after(Unit unit, int last);

/* Whether every sector in use on a track of the user pack must have a checksum. A new track is
 * sealed; those of format 1 are not until seal_track says so. */
bool track_is_sealed(int track);
void seal_track(int track);

/* The user pack's LINK_WORDS words of links, four to a word, for the catalogue to store. */
word *user_links(void);

/* Garbage collection on the user pack. keep_chain returns false, having kept what it could, unless
 * it finds a chain of just `count` tracks that was not kept before. drop_unkept frees the rest. */
bool keep_chain(int first, int count);
void drop_unkept(void);

#endif
