/* Merging one deck with its yanks and corrections, a line at a time.
 *
 * The result is what applying the sets in separate runs would give: a set may correct the lines of
 * an earlier one, and its text goes before an earlier set's at the same place. But the run's
 * yanks all count as made before its deletions and restorations. */
#ifndef NOS_MODIFY_CORRECT_H
#define NOS_MODIFY_CORRECT_H

#include "nos-support/formats/modify/deck.h"

/* Of the line last read: whether this run inserted it, and whether it was active before the run. */
extern bool line_is_new;
extern bool line_was_active;

/* The most words that the index of any one deck's corrections will take. */
int correction_index_words(void);

/* Brings the header of the open deck up to date. Returns whether anything in the deck may change.
 */
bool start_corrections(DeckReader *reader, int deck);

/* As read_deck_line, for the deck as corrected. */
bool read_corrected_line(DeckReader *reader);

/* The rest are short cuts past read_corrected_line, for plain lines that this run does not change.
 * Inserted text comes first, so the deck's own lines may be taken only while none is due. */
bool is_text_due(void);

/* Takes the next inserted lines. They last until the next call. */
bool read_inserted_run(PlainRun *run);

/* Takes the deck's next lines. */
bool read_unchanged_run(DeckReader *reader, PlainRun *run);

/* For a caller that takes the deck's next lines itself: how many it may take if they are of one set
 * and numbered in order, or ALL_LINES if the deck does not change. It then calls pass_run. */
int unchanged_lines(const DeckReader *reader);
void pass_run(const DeckHeader *header, const PlainRun *run);

/* Reports the corrections whose lines were not found. */
void finish_corrections(const DeckReader *reader);

#endif
