/* Rewrites pure operations in terms of what the functional units do. Each instruction is changed in
 * place, so it keeps its users and its facts. */
#include "tools/cc/back/back.h"

enum { EXACT_BITS = 48, SMALL_BITS = 17, MASK_TABLE_WORDS = 64 };

/* Compiled with every program, for word operands that may be too wide for the floating units. */
const char runtime_source[] =
    "__word __multiply(__word a, __word b) {\n"
    "    __word low = 077777777, a0 = a & low, b0 = b & low;\n"
    "    if ((a | b) >> 24 == 0) return a0 * b0;\n"
    "    __word a1 = a >> 24 & low, b1 = b >> 24 & low, p0 = a0 * b0;\n"
    "    __word p1 = (p0 >> 24) + a0 * b1 + a1 * b0;\n"
    "    __word p2 = (p1 >> 24) + a1 * b1 + a0 * (b >> 48) + (a >> 48) * b0;\n"
    "    return p2 << 48 | (p1 & low) << 24 | (p0 & low);\n"
    "}\n"
    "__word __divide(__word a, __word b) {\n"
    "    __word low = 07777777777777777, quotient = 0, bit = 1;\n"
    "    if ((a | b) >> 48 == 0 || b == 0) return (a & low) / (b & low);\n"
    "    if (b >> 36 == 0) {\n"
    "        b &= low >> 12;\n"
    "        __word rest = (a >> 12) % b << 12 | (a & 07777);\n"
    "        return (a >> 12) / b << 12 | (rest & low) / b;\n"
    "    }\n"
    "    for (; b >> 59 == 0; b <<= 1) bit <<= 1;\n"
    "    for (; bit; bit >>= 1, b >>= 1)\n"
    "        if (a >= b) a -= b, quotient |= bit;\n"
    "    return quotient;\n"
    "}\n"
    "__word __remainder(__word a, __word b) {\n"
    "    __word low = 07777777777777777;\n"
    "    if ((a | b) >> 48 == 0) return (a & low) % (b & low);\n"
    "    if (b >> 36) {\n"
    "        __word taken = __multiply(__divide(a, b), b);\n"
    "        return a - taken;\n"
    "    }\n"
    "    b &= low >> 12;\n"
    "    return (((a >> 12) % b << 12 | (a & 07777)) & low) % b;\n"
    "}\n";

Inst *lower_before(Function *f, Inst *position, Op op, Inst *a, Inst *b) {
    return insert_before(position, make_inst(f, op, 0, a, b));
}

static void become(Inst *inst, Op op, Inst *a, Inst *b) {
    inst->op = op;
    inst->args[0] = a;
    inst->args[1] = b;
    inst->count = 1 + (b != NULL);
    inst->flags = 0;
}

/* Takes over the work of the instruction just before it. */
static void become_previous(Inst *inst) {
    Inst *last = inst->previous;
    become(inst, last->op, last->args[0], last->args[1]);
    remove_inst(last);
}

/* Ends a signed product or quotient. Adding zero turns minus zero into zero. */
static void finish_signed(Function *f, Inst *inst, bool may_be_negative) {
    if (!may_be_negative) {
        become_previous(inst);
        return;
    }
    become(inst, OP_ADD, inst->previous, number(f, 0));
}

static void call_runtime(Function *f, Inst *inst, const char *name) {
    Symbol *routine = intern(f->cc, name, strlen(name))->external;
    optimise(routine->function);
    inst->args[2] = inst->args[1];
    inst->args[1] = inst->args[0];
    inst->args[0] = constant(f, 0, routine, NULL);
    inst->op = OP_CALL;
    inst->flags = 0;
    inst->count = 3;
    inst->value = 2;
}

static Inst *rotated(Function *f, Inst *position, Inst *value, int places) {
    return places ? lower_before(f, position, OP_ROTATE, value, number(f, places)) : value;
}

/* A rotation multiplies exactly in ones' complement. NULL if the factor needs more than two. */
static Inst *multiply_by_shifts(Function *f, Inst *position, Inst *a, const Inst *factor) {
    if (!is_number(factor) || factor->value < 2 || factor->value >> 58) {
        return NULL;
    }
    int low = __builtin_ctzll(factor->value);
    Bits odd = factor->value >> low;
    bool adds = __builtin_popcountll(odd) == 2;
    if (odd > 1 && !adds && (odd & (odd + 1))) {
        return NULL;
    }
    if (odd > 1) {
        Inst *high = rotated(f, position, a, bits_width(odd) - adds);
        a = lower_before(f, position, adds ? OP_ADD : OP_SUBTRACT, high, a);
    }
    return rotated(f, position, a, low);
}

static void lower_multiply(Function *f, Inst *inst, Inst *a, Inst *b) {
    if (multiply_by_shifts(f, inst, a, b)) {
        become_previous(inst);
    } else if (inst->flags & IS_INT || bits_width(a->limit) + bits_width(b->limit) <= EXACT_BITS) {
        lower_before(f, inst, OP_MULTIPLY, a, b);
        /* Zero times a negative number is minus zero. */
        finish_signed(f, inst, !is_positive(b) || !(is_positive(a) || is_number(b)));
    } else {
        call_runtime(f, inst, "__multiply");
    }
}

static Bits normalised(Bits positive) {
    int places = EXACT_BITS - bits_width(positive);
    return (Bits)(01777 - places + (places == 0)) << EXACT_BITS | positive << places;
}

/* The quotient may be minus zero. */
static Inst *quotient(Function *f, Inst *position, Inst *a, Inst *b) {
    bool is_known = is_number(b) && b->value > 1 && bits_width(b->value) <= EXACT_BITS;
    int divisor_bits = is_known ? bits_width(b->value - 1) : 0;
    if (is_known && __builtin_popcountll(b->value) == 1) {
        return lower_before(f, position, OP_SHIFT_SIGNED, a, number(f, divisor_bits));
    }
    int signed_bits = a->narrow ? SMALL_BITS : EXACT_BITS;
    int dividend_bits = is_positive(a) ? bits_width(a->limit) : signed_bits;
    if (is_known && 2 * dividend_bits < EXACT_BITS && divisor_bits < EXACT_BITS / 2) {
        /* Multiplying by the reciprocal, rounded up, errs by less than one part in the divisor. */
        int places = dividend_bits + divisor_bits;
        Inst *reciprocal = number(f, ((Bits)1 << places) / b->value + 1);
        Inst *product = lower_before(f, position, OP_MULTIPLY, a, reciprocal);
        return lower_before(f, position, OP_SHIFT_SIGNED, product, number(f, places));
    }
    Inst *divisor = is_known ? number(f, normalised(b->value))
                             : lower_before(f, position, OP_NORMALISE,
                                            lower_before(f, position, OP_PACK, b, NULL), NULL);
    Inst *ratio = lower_before(f, position, OP_FLOAT_DIVIDE,
                               lower_before(f, position, OP_PACK, a, NULL), divisor);
    return lower_before(f, position, OP_TRUNCATE, ratio, NULL);
}

static void lower_division(Function *f, Inst *inst, Inst *a, Inst *b) {
    if (!(inst->flags & IS_INT) && bits_width(a->limit | b->limit) > EXACT_BITS) {
        call_runtime(f, inst, inst->op == OP_DIVIDE ? "__divide" : "__remainder");
        return;
    }
    Inst *q = quotient(f, inst, a, b);
    if (inst->op == OP_DIVIDE) {
        finish_signed(f, inst, !is_positive(a) || !is_positive(b));
        return;
    }
    Inst *taken = multiply_by_shifts(f, inst, q, b);
    become(inst, OP_SUBTRACT, a, taken ? taken : lower_before(f, inst, OP_MULTIPLY, q, b));
}

/* No instruction makes a mask of variable length, and a load is quicker than building one. */
static void lower_mask(Function *f, Inst *inst) {
    Compiler *cc = f->cc;
    if (!cc->masks) {
        cc->masks = new_literal(cc, MASK_TABLE_WORDS);
        for (int i = 0; i < MASK_TABLE_WORDS; i++) {
            cc->masks->data[i].value = bits_left(i);
        }
    }
    inst->op = OP_LOAD;
    inst->offset = constant(f, 0, cc->masks, NULL);
}

/* Chooses among the masks that differ only where the operand is known to be zero. */
static void lower_and_mask(Function *f, Inst *inst, Inst *a, Bits mask) {
    if (a->op == OP_ROTATE && is_number(arg(a, 1)) && is_positive(arg(a, 0))) {
        int places = 60 - (int)arg(a, 1)->value;
        Bits shifted = arg(a, 0)->ones >> places;
        if ((mask & a->ones) == shifted && places > 0) {
            become(inst, OP_SHIFT_SIGNED, arg(a, 0), number(f, places));
            return;
        }
    }
    Bits needed = mask & a->ones, allowed = (mask | ~a->ones) & ALL_ONES;
    if (needed == 0) {
        return;
    }
    Bits choices[] = {mask, needed, allowed, ((Bits)1 << bits_width(needed)) - 1,
                      bits_left(60 - __builtin_ctzll(needed))};
    int least = NEVER;
    for (int i = 0; i < 2 * (int)(sizeof choices / sizeof *choices); i++) {
        Bits choice = choices[i / 2], operand = i % 2 ? choice ^ ALL_ONES : choice;
        if (!(choice & ~allowed) && constant_parcels(operand) < least) {
            least = constant_parcels(operand);
            become(inst, i % 2 ? OP_AND_NOT : OP_AND, a, number(f, operand));
        }
    }
}

static void lower_logic(Function *f, Inst *inst, Inst *a, Inst *b) {
    Op complemented = OP_AND_NOT + (inst->op - OP_AND);
    if (inst->op == OP_XOR && is_value(b, ALL_ONES)) {
        become(inst, OP_NOT, a, NULL);
    } else if (inst->op == OP_AND && is_number(b) &&
               (a->op != OP_NOT ||
                constant_parcels(b->value) > constant_parcels(b->value ^ ALL_ONES))) {
        lower_and_mask(f, inst, a, b->value);
    } else if (is_number(b) && constant_parcels(b->value ^ ALL_ONES) < constant_parcels(b->value)) {
        become(inst, complemented, a, number(f, b->value ^ ALL_ONES));
    } else if (b->op == OP_NOT) {
        become(inst, complemented, a, arg(b, 0));
    } else if (a->op == OP_NOT) {
        become(inst, complemented, b, arg(a, 0));
    }
}

static Inst *difference(Function *f, Inst *position, Inst *a, Inst *b) {
    return is_value(b, 0) ? a : lower_before(f, position, OP_SUBTRACT, a, b);
}

Inst *sign_if_less(Function *f, Inst *position, Inst *test) {
    Inst *a = arg(test, 0), *b = arg(test, 1), *d = difference(f, position, a, b);
    if (test->flags & IS_INT) {
        return d;
    }
    if (is_positive(b)) {
        return lower_before(f, position, OP_AND_NOT, d, a);
    }
    if (is_positive(a)) {
        return lower_before(f, position, OP_OR, d, b);
    }
    /* Where the signs differ, the word with its top bit set is the greater. */
    Inst *correction = lower_before(f, position, OP_AND, lower_before(f, position, OP_XOR, d, b),
                                    lower_before(f, position, OP_XOR, a, b));
    return lower_before(f, position, OP_XOR, d, correction);
}

Inst *differing_bits(Function *f, Inst *position, Inst *test) {
    return is_value(arg(test, 1), 0)
               ? arg(test, 0)
               : lower_before(f, position, OP_XOR, arg(test, 0), arg(test, 1));
}

/* A comparison's value comes from a sign bit, since a branch costs more than ten instructions. */
static void lower_comparison(Function *f, Inst *inst) {
    Inst *sign, *tested = arg(inst, 0);
    if (inst->op <= OP_NE && is_value(arg(inst, 1), 0) && __builtin_popcountll(tested->ones) == 1) {
        int places = (61 - bits_width(tested->ones)) % 60;
        if ((tested->op == OP_AND || tested->op == OP_AND_NOT) && is_number(arg(tested, 1))) {
            tested = arg(tested, 0); /* the mask below does the same */
        }
        become(inst, inst->op == OP_NE ? OP_AND : OP_AND_NOT, number(f, 1),
               rotated(f, inst, tested, places));
        return;
    }
    if (inst->op == OP_LT || inst->op == OP_GE) {
        sign = sign_if_less(f, inst, inst);
    } else {
        Inst *d = inst->flags & IS_INT ? difference(f, inst, arg(inst, 0), arg(inst, 1))
                                       : differing_bits(f, inst, inst);
        sign = lower_before(f, inst, OP_SUBTRACT, number(f, 0), d);
        if (!is_positive(d)) {
            sign = lower_before(f, inst, OP_OR, sign, d);
        }
    }
    Op op = inst->op == OP_LT || inst->op == OP_NE ? OP_AND : OP_AND_NOT;
    become(inst, op, number(f, 1), rotated(f, inst, sign, 1));
}

void lower_arithmetic(Function *f, Inst *inst) {
    Inst *a = arg(inst, 0), *b = arg(inst, inst->count - 1);
    switch (inst->op) {
    case OP_MASK:
        lower_mask(f, inst);
        break;
    case OP_MULTIPLY:
        lower_multiply(f, inst, a, b);
        break;
    case OP_DIVIDE:
    case OP_REMAINDER:
        lower_division(f, inst, a, b);
        break;
    case OP_AND:
    case OP_OR:
    case OP_XOR:
        lower_logic(f, inst, a, b);
        break;
    default:
        if (is_comparison(inst->op)) {
            lower_comparison(f, inst);
        }
    }
}
