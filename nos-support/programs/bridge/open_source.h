/* Opens a library as `source`. */
#ifndef NOS_BRIDGE_OPEN_SOURCE_H
#define NOS_BRIDGE_OPEN_SOURCE_H

#include "nos-support/programs/bridge/source.h"

/* Takes a local file of either kind. An empty file is a Modify library with no decks. */
void open_source(word file);

#endif
