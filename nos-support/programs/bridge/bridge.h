/* The statements behind `cdc6600 export`, `modset`, `import` and `apply`
 * (docs/internals/bridge.md). Each takes the names of local files. */
#ifndef NOS_BRIDGE_BRIDGE_H
#define NOS_BRIDGE_BRIDGE_H

#include "nos-support/lib/dialect.h"

void gather_library(word library, word report);
void write_history(word library, word history);

/* `texts` and `report` may be 0. */
void write_modset(word library, word set, word texts, word report);

void prepare_set(word set, word directives);

#endif
