/* The control language's expressions. They contain periods and parentheses, so statements that have
 * them are read as text, not as parameters. */
#ifndef NOS_COMMANDS_EXPRESSION_H
#define NOS_COMMANDS_EXPRESSION_H

#include "nos-support/lib/statement/command.h"

/* Evaluates the expression at *text and moves *text past it. An error aborts the step. */
int evaluate(const char **text);

/* Reads up to ten letters and digits, after any blanks. Gives 0 if there are none. */
word scan_symbol(const char **text);

/* `text` is on the $ that opens a literal. Returns what follows the literal. */
const char *after_literal(const char *text);

/* Passes blanks and the comma or parenthesis that follows a statement's name. */
const char *first_operand(const char *list);

/* Aborts unless a period or parenthesis is next. Returns what follows it. */
const char *expect_terminator(const char *text);

/* The JOB_ attribute of R1, R2, R3, R1G or EF, or -1. */
int register_named(word name);

#endif
