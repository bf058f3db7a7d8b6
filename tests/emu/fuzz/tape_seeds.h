/* Sound inputs for the fuzzer's tape parsers, one for each kind of tape. */
#ifndef TESTS_EMU_FUZZ_TAPE_SEEDS_H
#define TESTS_EMU_FUZZ_TAPE_SEEDS_H

#include "tests/support/text.h"

enum { TAPE_SEEDS = 11 };

/* Appends the input, whose first byte chooses the parser. */
void add_tape_seed(Text *seed, int number);

#endif
