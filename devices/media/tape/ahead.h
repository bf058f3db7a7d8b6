/* Looks past a run of tape marks without moving the tape, to tell what the marks mean. */
#ifndef DEVICES_MEDIA_TAPE_AHEAD_H
#define DEVICES_MEDIA_TAPE_AHEAD_H

#include "devices/media/tape/label.h"
#include "devices/media/tape/survey.h"

typedef struct Ahead {
    long marks;
    bool has_end_of_medium;
    bool has_more;     /* something other than marks and markers follows */
    long resume;       /* where that starts */
    bool is_cut_block; /* it is the beginning of a block, in which the file ends */
    bool is_closed;    /* no sound block follows, but the image ends in a tape mark */

    /* The next sound block, if there is one. */
    bool is_found;
    bool is_direct; /* nothing unreadable lies before it */
    long offset;
    size_t length;
    LabelKind label;
    long number; /* if it is an I block */
} Ahead;

/* `recording` is that of the blocks before the marks. */
Ahead look_past_marks(FILE *tape, Recording recording, FrameTables *tables);

/* Moves the tape to the next VOL1 or HDR1 label, however far on. False, unmoved, if there is none.
 */
bool find_next_header(FILE *tape, FrameTables *tables);

#endif
