/* FORTRAN's arithmetic as sequences of the machine's operations.
 *
 * No integer result is minus zero unless an operand was, and comparisons take it for zero. A truth
 * value is a word whose sign bit is set if it is true. */
#ifndef NOS_FTN_MIDDLE_ARITHMETIC_H
#define NOS_FTN_MIDDLE_ARITHMETIC_H

#include "nos-support/programs/ftn/middle/block.h"

/* These take NULL for zero, and may give it. A product may be minus zero. */
Node *sum_of(Node *a, Node *b);
Node *product_of(Node *a, Node *b);

/* For a subscript. It is made before a loop even if not every pass needs it. */
Node *index_product(Node *a, Node *b);

Node *difference_of(Node *a, Node *b);

/* All ones if the word is negative, and otherwise zero. */
Node *sign_of(Node *a);

/* A tree operation on values of a type. For T_LESS and T_EQUAL that is the operands' type, and the
 * result is negative if a < b, or zero if a = b. */
void apply_unary(int op, int type, Value *a);
void apply_binary(int op, int type, Value *a, const Value *b);
void convert_value(int from, int to, Value *a);
void raise_to(int type, Value *a, long exponent);

#endif
