/* Compiles the steps of a program unit, in one part or several. */
#ifndef NOS_FTN_MIDDLE_GENERATE_H
#define NOS_FTN_MIDDLE_GENERATE_H

#include "nos-support/programs/ftn/ir/steps.h"

void start_generating(void);

/* `complete` says that these are the unit's last steps. Returns 0, or the line of a statement that
 * is too complex to compile. */
int generate(const Step *steps, bool complete);

#endif
