/* What each arithmetic instruction gives, worked out in exact whole numbers from the rules in
 * docs/reference/arithmetic.md. It includes nothing of the emulator. */
#ifndef TESTS_CPU6600_MODEL_H
#define TESTS_CPU6600_MODEL_H

#include <stdint.h>

/* An instruction's operands; `jk` is those two fields as a count, and `k` its constant. */
typedef struct Operands {
    uint64_t xi, xj, xk, aj, bj, bk, k;
    int jk;
} Operands;

typedef struct Results {
    uint64_t result; /* Xi, or the 18 bits of Ai or Bi */
    uint64_t bj;     /* changed only by 24 to 26 */
} Results;

/* For every opcode from 10 to 77 except the pass. */
Results model_execute(int opcode, const Operands *in);

#endif
