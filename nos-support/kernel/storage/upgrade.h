/* Checksums for the files that format 1 wrote. The caller holds the catalogue's lock. */
#ifndef NOS_KERNEL_STORAGE_UPGRADE_H
#define NOS_KERNEL_STORAGE_UPGRADE_H

#include "nos-support/lib/dialect.h"

/* Counts the files that lack some, and with `seal` first adds all that it can. The pack is sound
 * whenever this is cut short. Returns a FILE_ code. */
int upgrade_files(bool seal, int *unsealed);

#endif
