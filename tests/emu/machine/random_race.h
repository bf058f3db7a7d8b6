/* Small seeded programs that race for a few words: a store against a fetch, two stores against each
 * other, and the CPU against PPs. The fast engine runs ahead of the clock, and these are the cases
 * in which that could show. */
#ifndef TESTS_EMU_MACHINE_RANDOM_RACE_H
#define TESTS_EMU_MACHINE_RANDOM_RACE_H

#include "emu/machine/parts.h"

/* Where the CPU may be started again, if it stops. */
enum { RACE_START = 040 };

void random_race_load(Machine *machine, uint64_t seed);

#endif
