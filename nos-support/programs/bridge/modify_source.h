/* Reads a Modify library as `source`. */
#ifndef NOS_BRIDGE_MODIFY_SOURCE_H
#define NOS_BRIDGE_MODIFY_SOURCE_H

#include "nos-support/formats/modify/deck.h"

void open_modify_source(word file);

/* The DECK_IS_ flags of formats/history. */
int modify_deck_flags(const DeckHeader *header);

#endif
