/* Corrections wait in one chain as they are read, and are then given to the decks that they touch.
 */
#ifndef NOS_UPDATE_ROUTE_H
#define NOS_UPDATE_ROUTE_H

#include "nos-support/lib/dialect.h"

/* Takes a record as kept.h has it, and the directive's card. Returns the record's address. */
int keep_correction(const word *record, const word *text, int words);
int correction_count(void);

/* For a DECK card whose name the directory has under this identifier. That is an error if a set of
 * the name still has cards, which only the survey can show. */
void keep_reused_name(int identifier, const word *text, int words);

/* Fills in each deck's `corrections`. */
void route_corrections(void);

#endif
