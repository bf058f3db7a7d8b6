/* Counts every CPU cycle against the guest function that spent it, with the cause of each stall,
 * and reports that with what the PPs did. It only observes: cycle counts and output stay the same,
 * but the host is slower while the CPU is busy. */
#ifndef EMU_PROFILE_PROFILE_H
#define EMU_PROFILE_PROFILE_H

#include "devices/media/problem.h"
#include "emu/machine/machine.h"

typedef struct Profile Profile;

/* Knows the system's programs, and also those in `folder` unless it is NULL (see symbols.h).
 * NULL if that folder cannot be read. */
Profile *profile_create(const char *folder, Problem *problem);
void profile_destroy(Profile *profile);

/* Begins counting. The profile is passed as a BatchRun's context. */
void profile_begin(void *profile, Machine *machine);

/* Stops counting, and writes the report on standard error. */
void profile_end(void *profile, Machine *machine);

void profile_write(const Profile *profile, const Machine *machine, FILE *out);

/* The lines for --help. */
#define PROFILE_OPTION_HELP                                                                        \
    "  --profile[=DIR]        report cycles by guest function on standard error; DIR may\n"        \
    "                         hold NAME.bin and NAME.lst of your own programs\n"

#endif
