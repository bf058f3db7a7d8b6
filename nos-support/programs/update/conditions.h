/* IF, ELSEIF, ELSE and ENDIF: which cards of a deck the compile file skips. Conditions nest, and
 * end with their deck. */
#ifndef NOS_UPDATE_CONDITIONS_H
#define NOS_UPDATE_CONDITIONS_H

#include "nos-support/formats/update/directives.h"

/* All zero is the state at the start of a deck. */
typedef struct Conditions {
    int cards_to_skip; /* for an IF with a count */
    int open;          /* IFs of which a branch is being written */
    int skipped;       /* the IF of which a branch is being skipped, and those within it */
    bool branch_taken; /* by that first one, already */
    word had_else;     /* a bit for each depth of IF, set once its ELSE has come */
} Conditions;

static inline bool is_skipping(const Conditions *conditions) {
    return (conditions->cards_to_skip | conditions->skipped) != 0;
}

/* Takes each active card, with its operands if it is a directive. Returns whether that is the end
 * of it: it is skipped, or is one of the four. ELSE and ELSEIF outside an IF are not, being text.
 */
bool take_condition(Conditions *conditions, int directive, Operands *operands);

#endif
