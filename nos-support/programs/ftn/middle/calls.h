/* Actions, calls and conditions: all that may end a block. No value is kept in a register across a
 * call, so the calls within an expression are made first and leave their results in cells. */
#ifndef NOS_FTN_MIDDLE_CALLS_H
#define NOS_FTN_MIDDLE_CALLS_H

#include "nos-support/programs/ftn/middle/lower.h"

/* Makes a tree fit for `lower`, by working out its calls and heavy parts and putting cells in their
 * place. A tree that is not HEAVY is left as it is. */
void prepare_heavy(Tree *tree);
static inline void prepare(Tree *tree) {
    if (rarely(tree->weight >= HEAVY)) {
        prepare_heavy(tree);
    }
}

void perform(Tree *action);

/* Jumps to the label if the LOGICAL tree is `sense`, and otherwise goes on. */
void branch(Tree *tree, bool sense, int label);

/* Puts a label in the block. */
void place_label(int label);

#endif
