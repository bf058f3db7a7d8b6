/* Decides how one file of a tape, from a tape mark to the next, was recorded. A single block
 * cannot say: twelve cards and a full block of coded SI are both 960 bytes long. */
#ifndef DEVICES_MEDIA_TAPE_SURVEY_H
#define DEVICES_MEDIA_TAPE_SURVEY_H

#include "devices/media/tape/cdc_block.h"
#include "devices/media/tape/frames.h"

#include <stdio.h>

typedef struct Recording {
    TapeFormat format;
    bool seven_track;

    /* For cards. With no length, a line ends at a line feed, or if there is none with its block. */
    FrameCode code;
    size_t card_length;
    bool has_line_feeds;
} Recording;

/* Reads from `offset` as far as it needs, and puts the tape back where it stood. `before` is how
 * the file before was recorded, and `record_length` what an HDR2 label said, or 0. */
Recording tape_survey(FILE *tape, long offset, Recording before, long record_length,
                      FrameTables *tables);

static inline bool has_words(Recording recording) {
    return recording.format == FORMAT_I || recording.format == FORMAT_SI;
}

#endif
