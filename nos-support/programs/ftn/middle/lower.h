/* Turns trees into the nodes of the current block. */
#ifndef NOS_FTN_MIDDLE_LOWER_H
#define NOS_FTN_MIDDLE_LOWER_H

#include "nos-support/programs/ftn/ir/symbols.h"
#include "nos-support/programs/ftn/middle/arithmetic.h"

/* These take a tree that is not HEAVY, or has been through `prepare` (calls.h). */
void lower(Tree *tree, Value *value);
Node *lower_word(Tree *tree);
void assign(Tree *target, const Value *value);

/* Of storage, a procedure or a label. For any other tree, of a copy of its value. */
void find_address(Tree *tree, Address *address);

/* The words that a variable, cell or element may be. */
Reach reach_of(const Tree *tree);

/* An offset as constant + steady + moving, where either node may be NULL. Only in a loop is there a
 * steady part, which does not change from pass to pass. */
typedef struct Terms {
    long constant;
    Node *steady;
    Node *moving;
} Terms;

/* Adds scale times an INTEGER tree. */
void add_terms(Terms *terms, Tree *tree, long scale);

/* Replaces an operation on constants by its value, if it has one. For the front end, which may
 * call it at any time between the parts of a unit. */
void fold_constants(Tree *tree);

#endif
