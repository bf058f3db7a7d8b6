/* Where commands come from: the input, or the loops and procedures stacked above it. */
#ifndef NOS_FEDIT_CONTROL_H
#define NOS_FEDIT_CONTROL_H

#include "nos-support/programs/fedit/line.h"

/* The next command to obey, or NULL at the end of the input. A diagnostic or an interrupt ends
 * every loop and procedure. */
const Line *next_command(void);

/* With the scan standing after its name. */
void call_procedure(word name, word label);

#endif
