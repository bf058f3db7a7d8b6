/* Keeps track of a tape's files and reels for scan.c, by its labels and tape marks. Two marks end a
 * tape, but they also end a reel that goes on, and zeroed data reads as many. So what follows the
 * marks decides. */
#ifndef DEVICES_MEDIA_TAPE_VOLUME_H
#define DEVICES_MEDIA_TAPE_VOLUME_H

#include "devices/media/tape/cards.h"
#include "devices/media/tape/scan.h"
#include "devices/media/tape/sequence.h"

/* What has passed since the tape's present file began. */
typedef struct FileProgress {
    bool is_begun;
    bool has_data;
    bool is_marked;              /* a tape mark has ended its data */
    bool is_labelled;            /* by an HDR1 on this reel */
    bool is_closed;              /* by a trailer label on this reel */
    bool goes_on;                /* that label was EOV1 */
    long reel;                   /* from HDR1 */
    long record_length;          /* from HDR2 */
    long blocks, earlier_blocks; /* on this reel, and on those before */
    long damage_before;          /* the count of damage when this reel's part began */
} FileProgress;

typedef struct Scanner {
    TapeScan *scan;
    const ReelImage *reel, *last_reel;
    TapePlace place; /* of the item last read */
    FileProgress file;
    bool owes_end_of_file; /* data has come since the last one */
    bool in_cards;         /* a record of cards is open */
    long position;         /* of the last labelled file, or 0 */
    bool has_any_data;
    bool among_labels;          /* one has come since the last data or mark */
    uint8_t label[LABEL_BYTES]; /* the last of them */

    TapBlock block;
    CdcBlock words;
    Sequence sequence;
    CardCutter cards;
    FrameTables tables;
} Scanner;

void volume_take_label(Scanner *scanner, const Label *label);

/* Starts a file if this block is the first of one. */
void volume_before_data(Scanner *scanner);

/* Reports missing data at the item last read. */
void volume_gap(Scanner *scanner, const char *what);

/* Call with the tape in front of a mark or at its end. Moves it to what should be read next, on
 * this reel or the next, and is false if there is nothing. */
bool volume_pass_marks(Scanner *scanner);

#endif
