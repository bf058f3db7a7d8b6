/* Compiles an innermost DO loop as one block, with its registers chosen for the whole of it. */
#ifndef NOS_FTN_MIDDLE_LOOPS_H
#define NOS_FTN_MIDDLE_LOOPS_H

#include "nos-support/programs/ftn/ir/steps.h"

/* Takes an S_LOOP step that survey_loop has passed, and lowers its steps with `lower_step`.
 * Returns false, having emitted nothing, if the loop proves too large. */
bool compile_loop(const Step *top, void (*lower_step)(const Step *step));

#endif
