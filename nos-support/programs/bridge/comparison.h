/* Compares a deck of `source` with an edited text, and has the differences written as corrections.
 */
#ifndef NOS_BRIDGE_COMPARISON_H
#define NOS_BRIDGE_COMPARISON_H

#include "nos-support/lib/dialect.h"

/* `ascii` says that decks not marked as mixed case are in the 6/12 code too. Returns whether there
 * was any difference. */
bool compare_deck(int deck, int text, bool ascii);

#endif
