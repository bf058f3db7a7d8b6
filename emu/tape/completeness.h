/* Finds losses that no block or label shows: a dump that says it has other reels, and an image
 * that stops inside a library or dump. */
#ifndef EMU_TAPE_COMPLETENESS_H
#define EMU_TAPE_COMPLETENESS_H

#include "emu/tape/contents.h"

/* Call once dumps are unwrapped. It adds to the scan's findings. */
void check_completeness(Contents *contents, const char *path);

#endif
