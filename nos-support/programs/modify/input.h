/* The first two phases: reading the directives, and the text that they insert, into the plan. */
#ifndef NOS_MODIFY_INPUT_H
#define NOS_MODIFY_INPUT_H

#include "nos-support/lib/lib.h"

/* Reads all the directives and finishes the plan. Returns false after an error that D does not
 * override. */
bool read_input(void);

#endif
