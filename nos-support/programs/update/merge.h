/* Merging a second library into the old one. Its identifiers and decks follow the first's.
 *
 * A directory keeps every name that its library ever had, so two that share a name need not clash.
 * The name may be idle in one of them. Or both may have been cut from one library, and then they
 * start alike and hold different parts of the same sets. */
#ifndef NOS_UPDATE_MERGE_H
#define NOS_UPDATE_MERGE_H

#include "nos-support/formats/update/library.h"

/* Copies the library's decks to the work file. Ends the run if the two cannot be merged. */
void merge(const UpdateLibrary *library);

#endif
