/* Rebuilding modification sets from the history in a library, in a form that Modify reads back. */
#ifndef NOS_OPLEDIT_PULL_H
#define NOS_OPLEDIT_PULL_H

#include "nos-support/formats/modify/deck.h"

/* Whether the sets are for a MODIFY with the ASCII parameter. */
void pull_in_mixed_case(bool mixed);

/* A set is begin_modset, pull_deck for each deck, and end_modset. It takes one record. */
void begin_modset(File *file, word ident);
void end_modset(void);

/* Writes the corrections that one set made to the open deck or, if `and_later`, the net effect of
 * that set and all after it. An EDIT directive follows them if `with_edit`. */
void pull_deck(DeckReader *reader, int set, bool and_later, bool with_edit);

#endif
