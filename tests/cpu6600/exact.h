/* Whole numbers of 128 bits, one bit a byte, with the arithmetic that is taught at school. The
 * model uses them so that it shares no shift, mask or host multiplication with the emulator. */
#ifndef TESTS_CPU6600_EXACT_H
#define TESTS_CPU6600_EXACT_H

#include <stdbool.h>
#include <stdint.h>

enum { EXACT_BITS = 128 };

typedef struct Exact {
    uint8_t bit[EXACT_BITS]; /* the least significant first */
} Exact;

Exact exact(uint64_t value);

/* The `count` bits from `lowest` up. */
uint64_t exact_field(Exact a, int lowest, int count);

/* Times 2 to the `power`, which may be negative. A fraction is dropped. */
Exact exact_scaled(Exact a, int power);

bool exact_is_less(Exact a, Exact b);
Exact exact_sum(Exact a, Exact b);
Exact exact_difference(Exact a, Exact b); /* b must not be the greater */
Exact exact_product(Exact a, Exact b);
Exact exact_quotient(Exact a, Exact b); /* a fraction is dropped */

#endif
