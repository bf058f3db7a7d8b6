/* For the compiler's host build: what base/machine.cmp has the 6600 do, by the emulator's
 * arithmetic. */
#include <stdlib.h>

#include "cpu6600/floating.h"
#include "nos-support/programs/ftn/base/machine.h"

word compute(int operation, word x, word y) {
    static const Precision precisions[] = {PRECISION_UPPER, PRECISION_LOWER, PRECISION_ROUNDED};
    Word18 unused;
    if (operation >= OP_FLOAT_ADD && operation < OP_ADD) {
        return float_add(x, operation % 2 == 0 ? y : word_not(y),
                         precisions[(operation - OP_FLOAT_ADD) / 2]);
    }
    switch (operation) {
    case OP_AND:
        return x & y;
    case OP_OR:
        return x | y;
    case OP_XOR:
        return x ^ y;
    case OP_NOT:
        return word_not(x);
    case OP_AND_NOT:
        return x & ~y;
    case OP_LEFT:
    case OP_LEFT_BY:
        return shift_nominal(x, y & WORD18_MASK);
    case OP_RIGHT:
    case OP_RIGHT_BY:
        return shift_nominal(x, ~y & WORD18_MASK);
    case OP_NORMALIZE:
        return float_normalize(x, false, &unused);
    case OP_UNPACK:
        return float_unpack(x, &unused);
    case OP_PACK:
        return float_pack(x, 0);
    case OP_ADD:
        return add60(x, y);
    case OP_SUBTRACT:
        return subtract60(x, y);
    case OP_FLOAT_MULTIPLY:
        return float_multiply(x, y, PRECISION_UPPER);
    case OP_ROUND_MULTIPLY:
        return float_multiply(x, y, PRECISION_ROUNDED);
    case OP_LOWER_MULTIPLY:
        return float_multiply(x, y, PRECISION_LOWER);
    case OP_FLOAT_DIVIDE:
        return float_divide(x, y, PRECISION_UPPER);
    case OP_ROUND_DIVIDE:
        return float_divide(x, y, PRECISION_ROUNDED);
    default:
        abort();
    }
}
