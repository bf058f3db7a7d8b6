/* Reads an UPDATE library as `source`. */
#ifndef NOS_BRIDGE_UPDATE_SOURCE_H
#define NOS_BRIDGE_UPDATE_SOURCE_H

#include "nos-support/lib/dialect.h"

void open_update_source(word file);

#endif
