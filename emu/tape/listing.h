/* What `cdc6600 tape list` and `tape dump` print. */
#ifndef EMU_TAPE_LISTING_H
#define EMU_TAPE_LISTING_H

#include "emu/tape/extraction.h"

/* Describes the tape, and lists its records and dumped files. If `extraction` is given, each is
 * written to a file too. */
void list_tape(const Contents *contents, Extraction *extraction, FILE *out);

/* Prints every item of an image, with each block's bytes in hexadecimal. False if any is damaged.
 */
bool dump_blocks(FILE *reel, FILE *out);

#endif
