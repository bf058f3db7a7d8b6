/* Emptying an output file before it is written again. */
#ifndef NOS_LIB_REPORT_EVICT_H
#define NOS_LIB_REPORT_EVICT_H

#include "nos-support/lib/dialect.h"

/* The system unloads a locked file instead, so the output then goes to a new local file. That is
 * easily missed after an ATTACH without M=W, and the dayfile gets a warning. */
void evict_output(word name);

#endif
