/* What is known of the innermost loop that is being lowered: which words it stores in, which of its
 * variables live in X registers, and which of its subscripts have become pointers in B registers.
 * loops.c fills this in and makes use of it; lower.c asks. */
#ifndef NOS_FTN_MIDDLE_INDUCTION_H
#define NOS_FTN_MIDDLE_INDUCTION_H

#include "nos-support/programs/ftn/ir/steps.h"
#include "nos-support/programs/ftn/middle/block.h"

enum { MOST_STORES = 24, MOST_KEPT = 3, B_REGISTERS = 6 };

/* A variable, or the only element of an array that the loop names, that stays in an X register.
 * The first is the DO variable. */
typedef struct Kept {
    Tree *variable;
    Address address;
    small x;
    Node *value; /* at this point of the body */
    bool is_read;
} Kept;

/* An address that grows by `step` with each pass. */
typedef struct Pointer {
    Node *node;  /* its N_POINTER */
    Node *start; /* may be NULL */
    long offset; /* added to the start */
    Node *step;
    bool counts; /* it is used on every pass, and its step is not zero */
} Pointer;

typedef struct LoopFacts {
    const Loop *loop;
    Node *start; /* the DO variable's first value */
    bool has_exit;
    bool has_product; /* of floating numbers */
    Reach stores[MOST_STORES];
    int store_count;
    Kept kept[MOST_KEPT];
    int kept_count;
    Pointer pointers[B_REGISTERS];
    int pointer_count;
    int b_registers; /* that the pointers and their steps need */
} LoopFacts;

extern LoopFacts facts;

bool loop_stores_in(Reach reach);

/* Whether the tree's value may change from pass to pass. */
bool varies(const Tree *tree);

/* Of a variable or an element, and otherwise NULL. */
Symbol *symbol_of(const Tree *tree);

/* Call it at the loop's top, after each label and after the loop. */
void find_variables_in_registers(void);

/* NULL unless the tree is a variable that is kept in a register. */
Node *value_in_register(const Tree *tree);

/* False if the value must be stored, as well or instead. */
bool assign_in_register(const Tree *target, Node *value);

/* Adds an element's offset to the address of its array, if a pointer can stand for the sum. */
bool find_pointer(const Tree *element, Address *address);

/* Whether dummy arrays may be taken not to overlap in part. */
bool may_assume_no_overlap(void);

bool may_load_early(const Address *address);

#endif
