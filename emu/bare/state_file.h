/* The .state format: one octal NAME=VALUE a line, where NAME is a register or an address relative
 * to RA. A # starts a comment, and whatever is not named is zero. */
#ifndef EMU_BARE_STATE_FILE_H
#define EMU_BARE_STATE_FILE_H

#include "devices/media/problem.h"
#include "emu/bare/show.h"
#include "emu/machine/machine.h"

/* Sets up a new machine's CPU from `in`, which is decoded text, and starts it. `name` is for
 * messages. */
bool state_file_read(Machine *machine, FILE *in, const char *name, Problem *problem);

/* Writes every register. */
void state_file_write(const Machine *machine, ShowForms forms, FILE *out);

#endif
