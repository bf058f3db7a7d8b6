/* SIMH's .tap container: blocks of bytes between two copies of their count, and tape marks. The
 * top four bits of a count are its class. Private, reserved and description records, markers and
 * erase gaps were never data on the tape, so reading passes over them. */
#ifndef DEVICES_MEDIA_TAP_H
#define DEVICES_MEDIA_TAP_H

#include "devices/media/limits.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef enum TapItem { TAP_BLOCK, TAP_MARK, TAP_END, TAP_DAMAGE } TapItem;

enum { TAP_COUNT_BYTES = 4 };

typedef struct TapBlock {
    long offset;        /* of the leading count */
    size_t length;      /* of the bytes of a TAP_BLOCK, up to the limit; otherwise 0 */
    size_t full_length; /* the same with no limit */
    bool padded;        /* an odd block was followed by a filler byte, as SIMH writes them */

    /* For TAP_DAMAGE: what is wrong, how many bytes were read all the same, and whether the image
     * holds them as one whole block. */
    const char *damage;
    size_t saved;
    bool is_framed;

    long passed;          /* records and markers before it that are no data, gaps aside */
    char description[81]; /* the start of the last description among them, made printable */

    uint8_t bytes[LIMIT_TAPE_BLOCK_BYTES + 8]; /* with room to fetch any bits as 8 bytes */
} TapBlock;

/* Whether the name says that a file is a tape image: .tap, alone or before .gz, .bz2 or .xz. */
bool is_tape_path(const char *path);

/* Reads what comes next. After TAP_DAMAGE the tape stands at the next sound item, or at its end.
 * It stays in front of an end-of-medium marker. */
TapItem tap_read(FILE *tape, TapBlock *block);

/* After TAP_END: moves past an end-of-medium marker. False at the end of the file. */
bool tap_pass_end(FILE *tape);

/* Moves back over one block or mark. TAP_END means that the tape was at its start. */
TapItem tap_backspace(FILE *tape);

/* Writes an unpadded block, or a tape mark if the length is zero. Failure shows in ferror. */
void tap_write(FILE *tape, const uint8_t *bytes, size_t length);

#endif
