/* libFuzzer's entry to the host's parsers. The first byte chooses one, and the rest is its file. */
#ifndef TESTS_EMU_FUZZ_PARSERS_H
#define TESTS_EMU_FUZZ_PARSERS_H

#include <stddef.h>
#include <stdint.h>

enum {
    FUZZ_DECK = 'D',
    FUZZ_TEXT = 'A',
    FUZZ_TAPE = 'T',
    FUZZ_WORDS = 'W',
    FUZZ_PACK = 'P',
    FUZZ_STATE = 'S'
};

/* Aborts if a parser breaks its contract. Returns -1 if the first byte names none. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
