/* The operator's PP program (docs/reference/pp-programs.md). One runs at a time, in the last PP,
 * and belongs to no job. pp/resident.cmp loads it and passes on its monitor functions. */
#ifndef NOS_KERNEL_JOBS_PP_PROGRAM_H
#define NOS_KERNEL_JOBS_PP_PROGRAM_H

#include "nos-support/lib/dialect.h"

void pp_program_task(int unused);

/* `program` has `room` words, and starts with its header. Returns NULL once it is loaded, or the
 * reason why it cannot be. */
const char *pp_program_start(word input_register, const word *program, int room);

/* The name of the program that is running, or zero. */
word pp_program_name(void);

/* Ends the program at its next pause or monitor function. Returns false if there is none. */
bool pp_program_drop(void);

/* Gives the console back to a program that waits for it. Returns false if none does. */
bool pp_program_toggle(void);

#endif
