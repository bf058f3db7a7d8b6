/* Each deck of a Modify library records only the order of its own sets, so the library's order is
 * one that agrees with every deck, where there is one, and otherwise goes by name. */
#ifndef NOS_BRIDGE_SET_ORDER_H
#define NOS_BRIDGE_SET_ORDER_H

#include "nos-support/formats/modify/deck.h"
#include "nos-support/lib/containers/table.h"

/* Adds the sets of decks 0 to count - 1 to `sets`, oldest first. */
void order_sets(NameList *sets, int count, const DeckHeader *(*header_of)(int deck));

#endif
