/* Writing the new library (docs/reference/update.md has the layouts). */
#ifndef NOS_UPDATE_NEW_LIBRARY_H
#define NOS_UPDATE_NEW_LIBRARY_H

#include "nos-support/programs/update/directory.h"

/* `alongside`, unless NULL, is called for each deck as it is written. What that reads of the deck
 * need not be read again. */
void write_new_library(void (*alongside)(Deck *));

#endif
