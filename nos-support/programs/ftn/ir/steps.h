/* Statements as the front end hands them on: a list of steps. Every construct of the two languages
 * comes down to these few. A long unit is compiled a part at a time, so that memory does not limit
 * its length. */
#ifndef NOS_FTN_IR_STEPS_H
#define NOS_FTN_IR_STEPS_H

#include "nos-support/programs/ftn/ir/symbols.h"

enum {
    S_ACTION,  /* `tree` */
    S_LABEL,   /* `label` */
    S_JUMP,    /* to `label` */
    S_BRANCH,  /* to `label`, if `tree` is true */
    S_SIGN,    /* to the first, second or third of `labels`, as `tree` is below, at or above 0 */
    S_SWITCH,  /* to the one of `labels` that `tree` counts to, or on if there is none */
    S_JUMP_TO, /* to the address `tree` */
    S_LOOP,    /* `label`, the top of a DO loop */

    S_ENTER, /* the entry word `label`, with the dummy arguments in the list `tree` */
    S_BOUND, /* the action `tree`, if the last upper bound of `shape` proves to be needed */
    S_EXIT   /* returns to the caller, with the values in the list `tree` */
};

/* A DO loop with an INTEGER variable, which has its first value when S_LOOP is reached. */
typedef struct Loop {
    Tree *variable;
    Tree *start; /* a constant, or the variable */
    Tree *limit; /* these two are constants or cells */
    Tree *step;
    bool one_trip;          /* it has a pass even if it starts beyond its limit */
    struct Step *increment; /* the action that steps the variable; then comes the branch back */
} Loop;

typedef struct Step {
    small op;
    small line;
    small label;
    Tree *tree;
    union {
        Tree *labels; /* a list of T_PLACE */
        Loop *loop;   /* NULL unless the whole loop is in this part */
        Shape *shape;
    };
    struct Step *next;
} Step;

#endif
