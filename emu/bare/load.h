/* Puts the programs that `cdc6600 bare` is given into a new machine, and starts them. */
#ifndef EMU_BARE_LOAD_H
#define EMU_BARE_LOAD_H

#include "devices/media/problem.h"
#include "emu/command.h"
#include "emu/machine/machine.h"

/* Which processors have a program. Set `output` and leave the rest zero. */
typedef struct Loaded {
    const char *output;   /* a file that is to be written, which no input may be; or NULL */
    const char *cpu_path; /* NULL if the CPU has none */
    int pps;              /* those from 0 up */
} Loaded;

/* A .state file or a CPU source goes to the CPU, and a PERIPH source to the next PP. On failure the
 * problem is set, or is empty if the assembler has already said why. */
ExitStatus load_program(Machine *machine, const char *path, Loaded *loaded, Problem *problem);

#endif
