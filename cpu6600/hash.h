#ifndef CPU6600_HASH_H
#define CPU6600_HASH_H

#include <stdint.h>

/* 2 to the 64, over the golden ratio: a product's upper half depends on all of the other factor. */
#define HASH_SPREAD UINT64_C(0x9E3779B97F4A7C15)

static inline uint32_t hash_mix(uint64_t value) {
    return (uint32_t)(value * HASH_SPREAD >> 32);
}

#endif
