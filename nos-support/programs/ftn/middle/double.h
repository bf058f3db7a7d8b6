/* DOUBLE PRECISION arithmetic, in line. Each operation replaces its first operand. The two words of
 * a value have one sign, and the exponent of the lower is 48 less than that of the upper. */
#ifndef NOS_FTN_MIDDLE_DOUBLE_H
#define NOS_FTN_MIDDLE_DOUBLE_H

#include "nos-support/programs/ftn/middle/block.h"

/* `op` is OP_FLOAT_ADD or OP_FLOAT_SUBTRACT. */
void double_sum(int op, Value *a, const Value *b);
void double_product(Value *a, const Value *b);
void double_quotient(Value *a, const Value *b);

#endif
