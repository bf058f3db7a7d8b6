/* Gives a loaded program LOADER's own place in memory, and starts it. */
#ifndef NOS_LOADER_START_H
#define NOS_LOADER_START_H

#include "nos-support/programs/loader/output.h"

/* Runs the absolute program if there is one, and otherwise what is in the linker's image. */
NORETURN void start_program_loaded(Load *load, const AbsoluteRecord *absolute);

/* Makes EXECUTE(entry,a,b) look to the program like EXECUTE(a,b). `rest` follows the entry's
 * comma, or is NULL if there are no more parameters. */
void drop_first_parameter(const char *rest);

#endif
