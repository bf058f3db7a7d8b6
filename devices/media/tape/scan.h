/* One pass over a tape as it is found: its reels, labels, tape marks and end, in any recording that
 * survey.h knows. Everything that the tape says of itself is checked.
 *
 * The layers, from the bottom: reels (files), ../tap (container), frames, label, cdc_block and
 * cards (one block), survey (one file's recording), sequence (blocks to records), ahead (the
 * meaning of marks), and this. None starts a process or writes a named file. */
#ifndef DEVICES_MEDIA_TAPE_SCAN_H
#define DEVICES_MEDIA_TAPE_SCAN_H

#include "devices/media/records.h"
#include "devices/media/tap.h"
#include "devices/media/tape/findings.h"
#include "devices/media/tape/label.h"
#include "devices/media/tape/reels.h"
#include "devices/media/tape/survey.h"

/* Set the sink and any choices, and zero the rest. Callbacks get `findings.context`. */
typedef struct TapeScan {
    RecordSink *sink;
    Findings findings;

    /* Called as each of the tape's files starts. Without it an end of file joins them. */
    void (*on_file)(void *context, bool follows_data);

    /* Takes the blocks of a file that is neither words nor cards. Without it they are damage. */
    void (*on_raw)(void *context, FILE *reel, const TapBlock *block);

    bool all_raw;
    bool keeps_fragments; /* see sequence.h */
    bool reads_past_end;  /* go on into the older data that a reused tape keeps */
    TextCode card_code;

    /* The file being read. */
    Recording recording;
    char file_name[LABEL_NAME_SIZE];

    /* What was found. The names are the first of their kind. */
    Recording first_recording;
    bool labelled, data_after_end, folded;
    char vsn[7], first_file_name[LABEL_NAME_SIZE], description[81];
    long reels, blocks, odd_blocks, padded_blocks, passed_records;
    bool may_be_cut;  /* nothing marks its end, which comes between two records */
    long unfit_cards; /* that display code could not hold */
    bool is_unusual;  /* it has more than nine-track words, labels and marks in good order */
} TapeScan;

/* Sends all that can be read to the sink. A record that damage interrupts is ended there. */
void tape_scan_reels(const Reels *reels, TapeScan *scan);

/* The same for one open image, from where it stands. */
void tape_scan(FILE *tape, TapeScan *scan);

#endif
