/* Tells statements apart and has each one parsed. */
#ifndef NOS_FTN_FRONT_STATEMENTS_H
#define NOS_FTN_FRONT_STATEMENTS_H

#include "nos-support/lib/dialect.h"

/* Squeezes `cards`, the first statement of a unit or a later one. Returns its label, or 0. */
int open_line(bool is_first);

/* Compiles the statements on it. True if the last was END. */
bool compile_line(int label);

#endif
