/* Copying a deck without some of its modification sets, as if they had never been applied. */
#ifndef NOS_OPLEDIT_PURGE_H
#define NOS_OPLEDIT_PURGE_H

#include "nos-support/formats/modify/deck.h"

/* Asks for a set, and with `and_later` all that follow it in a deck, to be purged. */
void request_purge(word name, bool and_later);

/* Writes the open deck's record to `file`, which may be NULL, and lists what changes. */
void purge_deck(DeckReader *reader, File *file);

/* Warns of each request that no deck answered. */
void report_unpurged(void);

#endif
