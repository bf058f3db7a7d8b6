/* The image files of one tape, expanded and in SIMH's container whatever they came in. */
#ifndef DEVICES_MEDIA_TAPE_REELS_H
#define DEVICES_MEDIA_TAPE_REELS_H

#include "devices/media/problem.h"

#include <stdio.h>

typedef struct ReelImage {
    char *path;
    FILE *file;
    char *flaw; /* why the compressed file could not be read to its end, or NULL */
} ReelImage;

/* Start from zero. */
typedef struct Reels {
    ReelImage *images;
    size_t count;
} Reels;

/* Adds the reels that an argument names: one file, or several with commas between. */
bool reels_add(Reels *reels, const char *argument, Problem *problem);

void reels_close(Reels *reels);

/* Whether an argument names a tape, by the name or by the contents. Of pipes, only standard input
 * can be looked into; it is put back. */
bool names_tape(const char *argument);

#endif
