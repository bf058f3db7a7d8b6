/* The add and multiply units give the lower half of an exact result as well as the upper, and all
 * this is built on that. */
#include "nos-support/programs/ftn/middle/double.h"

/* The two halves of a sum whose leading digits do not cancel. */
static void set_halves(Value *result, Node *large, Node *rest) {
    result->high = operation(OP_FLOAT_ADD, large, rest);
    result->low = operation(OP_LOWER_ADD, large, rest);
}

/* The same for any sum. */
static void set_normalized_halves(Value *result, Node *large, Node *rest) {
    set_halves(result, large, rest);
    set_halves(result, normalized(result->high), normalized(result->low));
}

void double_sum(int op, Value *a, const Value *b) {
    Node *upper = operation(op, a->high, b->high);
    Node *lower = operation(op + OP_LOWER_ADD - OP_FLOAT_ADD, a->high, b->high);
    Node *lows = operation(op + OP_ROUND_ADD - OP_FLOAT_ADD, a->low, b->low);
    set_normalized_halves(a, normalized(upper), operation(OP_ROUND_ADD, lower, lows));
}

/* A sum that is kept to about 96 bits: `high` has its leading part, and `low` gathers the bits that
 * fall off, and terms that are as small. */
static void add_small(Value *sum, Node *term) {
    sum->low = operation(OP_FLOAT_ADD, sum->low, term);
}

/* `op` is OP_FLOAT_ADD or OP_FLOAT_SUBTRACT. */
static void add_large(int op, Value *sum, Node *term) {
    add_small(sum, operation(op + OP_LOWER_ADD - OP_FLOAT_ADD, sum->high, term));
    sum->high = operation(op, sum->high, term);
}

/* Subtracts the whole product of two words. */
static void subtract_product(Value *sum, Node *a, Node *b) {
    add_large(OP_FLOAT_SUBTRACT, sum, operation(OP_FLOAT_MULTIPLY, a, b));
    sum->low = operation(OP_FLOAT_SUBTRACT, sum->low, operation(OP_LOWER_MULTIPLY, a, b));
}

/* All that lies below the upper word is summed with no loss, and the lower word is rounded once. */
void double_product(Value *a, const Value *b) {
    Value rest = {operation(OP_LOWER_MULTIPLY, a->high, b->high),
                  operation(OP_FLOAT_MULTIPLY, a->low, b->low)};
    if (!is_zero(b->low)) {
        add_small(&rest, operation(OP_LOWER_MULTIPLY, a->high, b->low));
        add_large(OP_FLOAT_ADD, &rest, operation(OP_FLOAT_MULTIPLY, a->high, b->low));
    }
    if (!is_zero(a->low)) {
        add_small(&rest, operation(OP_LOWER_MULTIPLY, a->low, b->high));
        add_large(OP_FLOAT_ADD, &rest, operation(OP_FLOAT_MULTIPLY, a->low, b->high));
    }
    set_halves(a, operation(OP_FLOAT_MULTIPLY, a->high, b->high), rest.high);
    set_halves(a, a->high, operation(OP_ROUND_ADD, a->low, rest.low));
}

/* Long division, with a word for a digit. The third digit only rounds the second. */
void double_quotient(Value *a, const Value *b) {
    Node *first = operation(OP_FLOAT_DIVIDE, a->high, b->high);
    Node *back = operation(OP_FLOAT_MULTIPLY, first, b->high);
    Value left = {operation(OP_FLOAT_ADD, normalized(operation(OP_FLOAT_SUBTRACT, a->high, back)),
                            normalized(operation(OP_LOWER_SUBTRACT, a->high, back))),
                  constant(0)};
    add_large(OP_FLOAT_SUBTRACT, &left, operation(OP_LOWER_MULTIPLY, first, b->high));
    add_large(OP_FLOAT_ADD, &left, a->low);
    subtract_product(&left, first, b->low);
    Node *second = operation(OP_FLOAT_DIVIDE, normalized(left.high), b->high);
    subtract_product(&left, second, b->high);
    Node *last =
        operation(OP_FLOAT_SUBTRACT, operation(OP_FLOAT_ADD, normalized(left.high), left.low),
                  operation(OP_FLOAT_MULTIPLY, second, b->low));
    Node *third = operation(OP_FLOAT_DIVIDE, normalized(last), b->high);
    set_normalized_halves(a, first, second);
    set_halves(a, a->high, operation(OP_ROUND_ADD, a->low, third));
    set_halves(a, normalized(a->high), a->low);
}
