/* Nothing here branches: on the 6600 a branch costs more than several instructions. */
#include "nos-support/programs/ftn/middle/arithmetic.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/ir/tree.h"
#include "nos-support/programs/ftn/middle/double.h"

/* A floating zero with the exponent of an integer. Adding it drops a number's fraction. */
#define INTEGER_ZERO ((word)02000 << 48)
#define REAL_ONE ((word)017204 << 45)

static Node *zero(void) {
    return constant(0);
}

static bool may_be_minus_zero(const Node *node) {
    if (node->op == OP_ADD) {
        return !(is_constant(node->b) && node->b->value != MINUS_ZERO);
    }
    if (node->op == OP_SUBTRACT) {
        return !is_constant(node->a) && !is_constant(node->b);
    }
    return is_constant(node) ? node->value == MINUS_ZERO : node->op != OP_NORMALIZE;
}

static Node *without_minus_zero(Node *a) {
    return may_be_minus_zero(a) ? operation(OP_ADD, a, zero()) : a;
}

Node *sum_of(Node *a, Node *b) {
    if (a == NULL || (b != NULL && is_zero(a))) {
        return b;
    }
    if (b == NULL || is_zero(b)) {
        return a;
    }
    return is_constant(a) ? operation(OP_ADD, b, a) : operation(OP_ADD, a, b);
}

Node *difference_of(Node *a, Node *b) {
    return is_zero(b) ? a : operation(OP_SUBTRACT, a, b);
}

static Node *negated(Node *a) {
    return operation(OP_SUBTRACT, zero(), a);
}

/* n if the node is the constant 2 to the n, and otherwise -1. */
static int power_of_two(const Node *node) {
    if (!is_constant(node) || population(node->value) != 1 || is_negative(node->value)) {
        return -1;
    }
    return population(node->value - 1);
}

Node *product_of(Node *a, Node *b) {
    if (a == NULL || b == NULL) {
        return NULL;
    }
    if (is_constant(a) && !is_constant(b)) {
        return product_of(b, a);
    }
    if (power_of_two(b) >= 0) {
        return shifted(OP_LEFT, a, power_of_two(b));
    }
    if (is_constant(b) && b->value == word_of(-1)) {
        return negated(a);
    }
    return is_zero(b) ? b : operation(OP_LOWER_MULTIPLY, a, b);
}

Node *index_product(Node *a, Node *b) {
    bool conditional = block.conditional;
    block.conditional = false;
    Node *product = product_of(a, b);
    block.conditional = conditional;
    return product;
}

Node *sign_of(Node *a) {
    return shifted(OP_RIGHT, a, 59);
}

static Node *floated(Node *a) {
    if (is_constant(a)) {
        return constant(compute(OP_NORMALIZE, compute(OP_PACK, a->value, 0), 0));
    }
    return normalized(operation(OP_PACK, a, NULL));
}

static Node *integer_product(Node *a, Node *b) {
    Node *product = product_of(a, b);
    return product->op == OP_LOWER_MULTIPLY || is_constant(product) ? without_minus_zero(product)
                                                                    : product;
}

/* It may be minus zero. Dividing by zero gives an infinite quotient, on which the addition stops
 * the program. */
static Node *integer_quotient(Node *a, Node *b) {
    if (power_of_two(b) >= 0) {
        return shifted(OP_RIGHT, a, power_of_two(b));
    }
    Node *quotient = operation(OP_FLOAT_DIVIDE, operation(OP_PACK, a, NULL), floated(b));
    Node *whole = operation(OP_FLOAT_ADD, quotient, constant(INTEGER_ZERO));
    return operation(OP_UNPACK, whole, NULL);
}

static Node *real_operation(int plain, int rounded, int choice, Node *a, Node *b) {
    return operation((options.rounding & choice) != 0 ? rounded : plain, a, b);
}

static Node *real_sum(Node *a, Node *b) {
    return normalized(real_operation(OP_FLOAT_ADD, OP_ROUND_ADD, ROUND_ADD, a, b));
}

static Node *real_difference(Node *a, Node *b) {
    return normalized(real_operation(OP_FLOAT_SUBTRACT, OP_ROUND_SUBTRACT, ROUND_SUBTRACT, a, b));
}

static Node *real_product(Node *a, Node *b) {
    return real_operation(OP_FLOAT_MULTIPLY, OP_ROUND_MULTIPLY, ROUND_MULTIPLY, a, b);
}

static Node *real_quotient(Node *a, Node *b) {
    return real_operation(OP_FLOAT_DIVIDE, OP_ROUND_DIVIDE, ROUND_DIVIDE, a, b);
}

static void complex_product(Value *a, const Value *b) {
    Node *real = real_difference(real_product(a->high, b->high), real_product(a->low, b->low));
    a->low = real_sum(real_product(a->high, b->low), real_product(a->low, b->high));
    a->high = real;
}

static void complex_quotient(Value *a, const Value *b) {
    Node *square = b->high;
    if (!is_zero(b->low)) {
        Value conjugate = {b->high, operation(OP_NOT, b->low, NULL)};
        complex_product(a, &conjugate);
        square = real_sum(real_product(b->high, b->high), real_product(b->low, b->low));
    }
    a->high = real_quotient(a->high, square);
    a->low = real_quotient(a->low, square);
}

static void add(int type, Value *a, const Value *b) {
    if (type == DOUBLE) {
        double_sum(OP_FLOAT_ADD, a, b);
    } else if (type == REAL || type == COMPLEX) {
        a->high = real_sum(a->high, b->high);
        a->low = type == COMPLEX ? real_sum(a->low, b->low) : NULL;
    } else {
        a->high = is_zero(b->high) ? without_minus_zero(a->high) : sum_of(a->high, b->high);
    }
}

static void subtract(int type, Value *a, const Value *b) {
    if (type == DOUBLE) {
        double_sum(OP_FLOAT_SUBTRACT, a, b);
    } else if (type == REAL || type == COMPLEX) {
        a->high = real_difference(a->high, b->high);
        a->low = type == COMPLEX ? real_difference(a->low, b->low) : NULL;
    } else {
        a->high = difference_of(a->high, b->high);
    }
}

static void multiply(int type, Value *a, const Value *b) {
    if (type == DOUBLE) {
        double_product(a, b);
    } else if (type == COMPLEX) {
        complex_product(a, b);
    } else {
        a->high = type == REAL ? real_product(a->high, b->high) : integer_product(a->high, b->high);
    }
}

static void divide(int type, Value *a, const Value *b) {
    if (type == DOUBLE) {
        double_quotient(a, b);
    } else if (type == COMPLEX) {
        complex_quotient(a, b);
    } else {
        a->high = type == REAL ? real_quotient(a->high, b->high)
                               : without_minus_zero(integer_quotient(a->high, b->high));
    }
}

/* A REAL difference is not normalised, which would lose one in the last place. */
static Node *less(int type, const Value *a, const Value *b) {
    if (type == DOUBLE) {
        Value difference = *a;
        double_sum(OP_FLOAT_SUBTRACT, &difference, b);
        return difference.high;
    }
    Node *x = is_constant(b->high) && !is_zero(b->high) ? a->high : without_minus_zero(a->high);
    if (type == REAL && !is_zero(x) && !is_zero(b->high)) {
        return operation(OP_FLOAT_SUBTRACT, x, b->high);
    }
    return difference_of(x, b->high);
}

static Node *magnitude(Node *a) {
    return operation(OP_XOR, a, sign_of(a));
}

/* Normalised numbers are equal if their bits are, and so Hollerith data in a REAL compares too. */
static Node *unequal(int type, const Value *a, const Value *b) {
    if (type == DOUBLE) {
        return less(type, a, b);
    }
    Node *difference = difference_of(a->high, b->high);
    if (type == COMPLEX) {
        return operation(OP_OR, magnitude(difference), magnitude(difference_of(a->low, b->low)));
    }
    return difference;
}

/* Makes a into b where the mask has ones. */
static void choose(Node *mask, Value *a, const Value *b) {
    a->high =
        operation(OP_OR, operation(OP_AND_NOT, a->high, mask), operation(OP_AND, b->high, mask));
    if (a->low != NULL) {
        a->low =
            operation(OP_OR, operation(OP_AND_NOT, a->low, mask), operation(OP_AND, b->low, mask));
    }
}

static void flip_by(Node *mask, Value *a) {
    a->high = operation(OP_XOR, a->high, mask);
    a->low = a->low != NULL ? operation(OP_XOR, a->low, mask) : NULL;
}

static Node *shift(Node *a, Node *count) {
    long places = is_constant(count) ? integer_of(count->value) : 0;
    if (!is_constant(count) || places > 60 || places < -60) {
        return operation(OP_LEFT_BY, a, count);
    }
    return places >= 0 ? shifted(OP_LEFT, a, (int)places) : shifted(OP_RIGHT, a, (int)-places);
}

void apply_unary(int op, int type, Value *a) {
    switch (op) {
    case T_NEGATE:
        a->high = negated(a->high);
        a->low = is_wide(type) ? negated(a->low) : NULL;
        break;
    case T_NOT:
        a->high = operation(OP_NOT, a->high, NULL);
        a->low = NULL;
        break;
    case T_ABS:
        flip_by(sign_of(a->high), a);
        break;
    case T_TRUNCATE:
        a->high = normalized(operation(OP_FLOAT_ADD, a->high, constant(INTEGER_ZERO)));
        break;
    case T_IMAGINARY:
        a->high = a->low;
        a->low = NULL;
        break;
    case T_CONJUGATE:
        a->low = negated(a->low);
        break;
    default: { /* T_MASK */
        Node *ones = operation(OP_RIGHT_BY, constant(mask_left(1)), sum_of(a->high, integer(-1)));
        a->high = operation(OP_AND, ones, sign_of(negated(a->high)));
    }
    }
}

static void apply_function(int op, int type, Value *a, const Value *b) {
    switch (op) {
    case T_MAX:
        choose(sign_of(less(type, a, b)), a, b);
        break;
    case T_MIN:
        choose(sign_of(less(type, b, a)), a, b);
        break;
    case T_MOD:
        a->high = difference_of(a->high, product_of(integer_quotient(a->high, b->high), b->high));
        break;
    case T_SIGN:
        flip_by(sign_of(operation(OP_XOR, a->high, b->high)), a);
        a->high = without_minus_zero(a->high);
        break;
    default: { /* T_DIM */
        subtract(type, a, b);
        Node *mask = sign_of(a->high);
        a->high = operation(OP_AND_NOT, a->high, mask);
        a->low = a->low != NULL ? operation(OP_AND_NOT, a->low, mask) : NULL;
    }
    }
}

void apply_binary(int op, int type, Value *a, const Value *b) {
    switch (op) {
    case T_ADD:
        add(type, a, b);
        return;
    case T_SUBTRACT:
        subtract(type, a, b);
        return;
    case T_MULTIPLY:
        multiply(type, a, b);
        return;
    case T_DIVIDE:
        divide(type, a, b);
        return;
    case T_PAIR:
        a->low = b->high;
        return;
    case T_AND:
    case T_OR:
    case T_XOR:
        a->high = operation(OP_AND + op - T_AND, a->high, b->high);
        break;
    case T_SHIFT:
        a->high = shift(a->high, b->high);
        break;
    case T_LESS:
        a->high = less(type, a, b);
        break;
    case T_EQUAL:
        a->high = unequal(type, a, b);
        break;
    default:
        apply_function(op, type, a, b);
        return;
    }
    a->low = NULL;
}

void convert_value(int from, int to, Value *a) {
    if (from == INTEGER) {
        a->high = floated(a->high);
    } else if (to == INTEGER) {
        a->high = without_minus_zero(operation(N_FIX, a->high, NULL));
    }
    a->low = is_wide(to) ? zero() : NULL;
}

void raise_to(int type, Value *a, long exponent) {
    Value one = {constant(type == INTEGER ? 1 : REAL_ONE), is_wide(type) ? zero() : NULL};
    Value square = *a;
    bool started = false;
    *a = one;
    for (long left = exponent < 0 ? -exponent : exponent; left != 0; left >>= 1) {
        if ((left & 1) != 0 && started) {
            multiply(type, a, &square);
        } else if ((left & 1) != 0) {
            *a = square;
            started = true;
        }
        if (left > 1) {
            Value factor = square;
            multiply(type, &square, &factor);
        }
    }
    if (exponent < 0) {
        divide(type, &one, a);
        *a = one;
    }
}
