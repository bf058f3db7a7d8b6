/* Builds operations by FORTRAN's rules for types, folding those on constants. A misuse fails the
 * statement and gives some harmless tree. */
#ifndef NOS_FTN_FRONT_OPERATORS_H
#define NOS_FTN_FRONT_OPERATORS_H

#include "nos-support/programs/ftn/ir/symbols.h"

/* Set in a PARAMETER statement, where strings are compared at once. Elsewhere that waits, because a
 * program can change the collating sequence. */
extern bool in_parameter;

const char *type_name(int type);

/* As new_tree, but folded, and failing if the statement has grown too complex. */
Tree *make(int op, int type, Tree *left, Tree *right);

/* Refuses a procedure or a whole array, though in FTN an array stands for its first element. The
 * functions below take only what has passed this. */
Tree *operand(Tree *tree);

/* As assignment converts it. The type is not CHARACTER. */
Tree *change_type(Tree *tree, int type);
static inline Tree *converted(Tree *tree, int type) {
    return tree->type == type && type != BOOLEAN ? tree : change_type(tree, type);
}

/* The type to which two operands of arithmetic are raised. */
int common_type(const Tree *a, const Tree *b);

/* T_ADD, T_SUBTRACT, T_MULTIPLY, T_DIVIDE or T_POWER. */
Tree *arithmetic(int op, Tree *a, Tree *b);
Tree *negation(Tree *a);

/* On INTEGER trees, leaving out additions of 0 and multiplications by 1. */
Tree *plus(Tree *a, long addend);
Tree *times(Tree *a, Tree *b);

/* T_AND, T_OR or T_XOR, on truth values or on bits. */
Tree *logical(int op, Tree *a, Tree *b);
Tree *complement(Tree *a);

/* T_LESS or T_EQUAL. */
Tree *comparison(int op, Tree *a, Tree *b);

/* True if the word's sign bit is set. */
Tree *sign_test(Tree *a);

/* A call of the library by value (formats/fortran/calls.h). `b` may be NULL. */
Tree *value_call(word entry, int type, Tree *a, Tree *b);

/* The value, after a check that it lies between the bounds, when the D or DB parameter asks for
 * checks. `upper` may be NULL. */
Tree *checked(Tree *value, Tree *lower, Tree *upper, word name);

#endif
