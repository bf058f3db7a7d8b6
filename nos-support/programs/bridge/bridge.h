/* The two statements behind `cdc6600 export` and `cdc6600 modset` (docs/reference/git.md). Each
 * takes the name of the file to write, with the library already open as `source`. */
#ifndef NOS_BRIDGE_BRIDGE_H
#define NOS_BRIDGE_BRIDGE_H

#include "nos-support/lib/dialect.h"

void write_history(word name);
void write_modset(word name);

#endif
