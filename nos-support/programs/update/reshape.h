/* A deck runs from its DECK or COMDECK card to the next. This restores that rule after corrections
 * have inserted such a card, or removed one for good. One that is only inactive still counts. */
#ifndef NOS_UPDATE_RESHAPE_H
#define NOS_UPDATE_RESHAPE_H

#include "nos-support/programs/update/directory.h"

/* Splits a deck at DECK cards that were inserted, and gives any cards before its own to the deck
 * before it. */
void reshape_deck(Deck *deck);

#endif
