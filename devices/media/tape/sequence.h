/* Joins a tape's I or SI blocks into records, and checks the block numbers. A drive that failed to
 * write a block wrote it again, so a bad block is held until the next one shows whether anything
 * is missing. */
#ifndef DEVICES_MEDIA_TAPE_SEQUENCE_H
#define DEVICES_MEDIA_TAPE_SEQUENCE_H

#include "devices/media/records.h"
#include "devices/media/tape/cdc_block.h"
#include "devices/media/tape/findings.h"

enum { REMEMBERED_BLOCKS = 16 };

/* Set the first three fields, and zero the rest. */
typedef struct Sequence {
    RecordSink *sink;
    Findings *findings;
    bool keeps_fragments; /* send the words of a bad block before the gap that it leaves */

    bool in_record;
    bool at_end_of_file; /* the last block was one */
    long expected;       /* the next block's number, or NO_NUMBER after damage */
    bool may_restart;    /* it may be 0 instead */
    bool is_unnumbered;  /* different blocks have all had the number 0 */
    long surplus;        /* blocks dropped as noise or repeats, which a trailer may not count */
    uint64_t hashes[REMEMBERED_BLOCKS];

    const char *held_flaw; /* or NULL if no block is held */
    TapePlace held_place;
    long held_count; /* of bad blocks in a row; only the first is kept */
    CdcBlock held;
} Sequence;

/* `flaw` is NULL for a sound block. A block of unknown format needs one. */
void sequence_take(Sequence *sequence, const CdcBlock *block, const char *flaw, TapePlace place);

/* No block follows directly, so one that is held is used or reported now. */
void sequence_settle(Sequence *sequence);

/* Reports missing data, and ends any open record. */
void sequence_gap(Sequence *sequence, TapePlace place, const char *what);

#endif
