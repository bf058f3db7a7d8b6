/* The steps that have been parsed and not yet compiled. */
#ifndef NOS_FTN_FRONT_SEQUENCE_H
#define NOS_FTN_FRONT_SEQUENCE_H

#include "nos-support/programs/ftn/ir/steps.h"

void start_sequence(void);

/* Adds a step for the statement in hand. */
Step *add_step(int op, Tree *tree, int label);
void add_action(Tree *action);
void add_assignment(Tree *target, Tree *value);

/* These two count a use of a label that the compiler has made. */
void add_jump_to(int label);
void add_branch_to(Tree *condition, int label);

/* Between statements, compiles the steps so far if there are many. It waits longer when that would
 * cut an innermost loop in two. */
void compile_part(bool in_innermost_loop);
void compile_last_part(void);

/* Changes whenever steps are compiled, after which their trees are gone. */
int part_number(void);

#endif
