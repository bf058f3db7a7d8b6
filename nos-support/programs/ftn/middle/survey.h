/* Decides whether a DO loop can be compiled as one block, and which variables to keep in registers.
 */
#ifndef NOS_FTN_MIDDLE_SURVEY_H
#define NOS_FTN_MIDDLE_SURVEY_H

#include "nos-support/programs/ftn/middle/induction.h"

/* X registers for kept variables and for values that a loop does not change, best first. */
extern const small loop_registers[MOST_KEPT];

/* Takes an S_LOOP step, and fills in `facts`. True if the loop has no other within it and no call,
 * and is entered only at its top. `complete` says that the unit has no more steps to come. */
bool survey_loop(const Step *top, bool complete);

#endif
