/* The control language: expressions and procedures. */
#ifndef NOS_COMMANDS_CCL_H
#define NOS_COMMANDS_CCL_H

#include "nos-support/lib/statement/command.h"

/* Evaluates the expression at *text and moves *text past it. An error aborts the step. */
int evaluate(const char **text);

/* Reads up to ten letters and digits, after any blanks. Gives 0 if there are none. */
word scan_symbol(const char **text);

/* The JOB_ attribute of R1, R2, R3, R1G or EF, or -1. */
int register_named(word name);

void begin(void);
void revert(void);

#endif
