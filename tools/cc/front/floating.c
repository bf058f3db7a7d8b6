/* The type double: one normalised word, with the machine's rounding instructions for its
 * arithmetic. Nothing here makes minus zero, so a double is compared with zero as an int is. */
#include "tools/cc/front/front.h"

#include <math.h>

enum { COEFFICIENT_BITS = 48, BIAS = 02000, EXPONENT_LIMIT = 01776 };

bool float_bits(long double value, Bits *bits) {
    *bits = 0;
    if (value == 0 || !isfinite(value)) {
        return value == 0;
    }
    int exponent;
    Bits coefficient = (Bits)(ldexpl(frexpl(fabsl(value), &exponent), COEFFICIENT_BITS) + 0.5L);
    int carry = (int)(coefficient >> COEFFICIENT_BITS);
    exponent += carry - COEFFICIENT_BITS;
    *bits = (Bits)(BIAS + exponent - (exponent < 0)) << COEFFICIENT_BITS | coefficient >> carry;
    *bits = (value < 0 ? ~*bits : *bits) & ALL_ONES;
    return exponent >= -EXPONENT_LIMIT && exponent <= EXPONENT_LIMIT;
}

static long double float_value(Bits bits) {
    Bits size = bits & SIGN_BIT ? bits ^ ALL_ONES : bits;
    int exponent = (int)(size >> COEFFICIENT_BITS) - BIAS;
    long double value = ldexpl(size & ~bits_left(60 - COEFFICIENT_BITS), exponent + (exponent < 0));
    return bits & SIGN_BIT ? -value : value;
}

static Expr *float_constant(Parser *p, long double value) {
    Bits bits;
    if (!float_bits(value, &bits)) {
        REJECT(p, "the constant is out of the range of a double");
    }
    return constant_expr(p, &double_type, bits);
}

static Expr *instruction(Parser *p, Op op, Expr *left, Expr *right) {
    return operation(p, op, 0, &double_type, left, right);
}

/* Subtraction from zero turns minus zero to plus, and is otherwise the complement. */
static Expr *negated(Parser *p, const Type *type, Expr *e) {
    return operation(p, OP_SUBTRACT, 0, type, constant_expr(p, &int_type, 0), e);
}

Expr *floating_cast(Parser *p, Expr *e, const Type *type) {
    if (type->kind == TYPE_POINTER || e->type->kind == TYPE_POINTER) {
        REJECT(p, "a pointer and a double cannot be converted to each other");
    }
    if (is_double(type) && is_constant_number(e)) {
        return float_constant(p,
                              e->type->kind == TYPE_WORD ? (int64_t)e->value : to_number(e->value));
    }
    if (is_double(type)) {
        return instruction(p, OP_NORMALISE, instruction(p, OP_PACK, e, NULL), NULL);
    }
    if (is_constant_number(e) && fabsl(float_value(e->value)) < SIGN_BIT) {
        return cast(p, constant_expr(p, &int_type, to_bits((int64_t)float_value(e->value))), type);
    }
    /* A negative fraction truncates to minus zero. */
    Expr *whole = operation(p, OP_TRUNCATE, 0, &int_type, negated(p, &double_type, e), NULL);
    return cast(p, negated(p, &int_type, whole), type);
}

static Expr *fold_floats(Parser *p, Op op, long double a, long double b) {
    switch (op) {
    case OP_ADD:
        return float_constant(p, a + b);
    case OP_SUBTRACT:
        return float_constant(p, a - b);
    case OP_MULTIPLY:
        return float_constant(p, a * b);
    case OP_DIVIDE:
        return float_constant(p, a / b);
    default:
        return constant_expr(p, &bool_type, (a < b) == (op == OP_LT));
    }
}

/* The sign of a difference is right even where its upper half is zero, so it is not normalised. */
static Expr *ordered(Parser *p, Op op, Expr *left, Expr *right) {
    Expr *difference = left;
    if (is_constant_number(left) && left->value == 0) {
        difference = negated(p, &double_type, right);
    } else if (!is_constant_number(right) || right->value != 0) {
        difference = instruction(p, OP_FLOAT_DIFFERENCE, left, right);
    }
    return operation(p, op, IS_INT, &bool_type, difference, constant_expr(p, &int_type, 0));
}

Expr *floating_binary(Parser *p, Op op, Expr *left, Expr *right) {
    if (!is_comparison(op) && op > OP_DIVIDE) {
        REJECT(p, "the operator does not suit a double");
    }
    left = cast(p, left, &double_type);
    right = cast(p, right, &double_type);
    if (op == OP_EQ || op == OP_NE) {
        return operation(p, op, IS_INT, &bool_type, left, right);
    }
    if (is_constant_number(left) && is_constant_number(right)) {
        return fold_floats(p, op, float_value(left->value), float_value(right->value));
    }
    if (op == OP_SUBTRACT && is_constant_number(left) && left->value == 0) {
        return negated(p, &double_type, right);
    }
    switch (op) {
    case OP_ADD:
        return instruction(p, OP_NORMALISE, instruction(p, OP_ROUNDED_SUM, left, right), NULL);
    case OP_SUBTRACT:
        return instruction(p, OP_NORMALISE, instruction(p, OP_ROUNDED_DIFFERENCE, left, right),
                           NULL);
    case OP_MULTIPLY:
        return instruction(p, OP_ROUNDED_PRODUCT, left, right);
    case OP_DIVIDE:
        return instruction(p, OP_ROUNDED_DIVIDE, left, right);
    default:
        return ordered(p, op, left, right);
    }
}

Expr *machine_float(Parser *p, Bits code, Expr *left, Expr *right) {
    static const Op operations[0100] = {
        [024] = OP_NORMALISE,          [030] = OP_FLOAT_SUM,        [031] = OP_FLOAT_DIFFERENCE,
        [032] = OP_LOWER_SUM,          [033] = OP_LOWER_DIFFERENCE, [034] = OP_ROUNDED_SUM,
        [035] = OP_ROUNDED_DIFFERENCE, [040] = OP_FLOAT_PRODUCT,    [041] = OP_ROUNDED_PRODUCT,
        [042] = OP_LOWER_PRODUCT,      [044] = OP_FLOAT_DIVIDE,     [045] = OP_ROUNDED_DIVIDE};
    Op op = code < 0100 ? operations[code] : OP_CONSTANT;
    if (!is_floating(op) || (op == OP_NORMALISE) != (right == NULL)) {
        REJECT(p, "no floating instruction has that code and those operands");
    }
    return instruction(p, op, left, right);
}
