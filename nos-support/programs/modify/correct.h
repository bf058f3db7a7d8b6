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

/* A short cut past read_corrected_line: takes the next lines if they are plain and nothing in this
 * run touches them. */
bool read_unchanged_run(DeckReader *reader, PlainRun *run);

/* Reports the corrections whose lines were not found. */
void finish_corrections(const DeckReader *reader);

#endif
