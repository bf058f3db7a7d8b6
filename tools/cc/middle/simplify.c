/* Algebra on single instructions, and sharing of equal ones. Constants end up as second operands,
 * and every shift by a constant becomes a rotation and a mask, so that masks merge and vanish. */
#include "tools/cc/middle/middle.h"

enum { BUCKETS = 256 };

typedef struct Simplifier {
    Function *f;
    Inst *position;       /* new instructions go before this */
    Inst *known[BUCKETS]; /* chained by link */
} Simplifier;

static Inst *improve(Simplifier *s, Inst *inst);

static Inst *build(Simplifier *s, Op op, unsigned flags, Inst *a, Inst *b) {
    Inst *inst = insert_before(s->position, make_inst(s->f, op, flags, a, b));
    inst->uses = 1;
    return improve(s, inst);
}

static Inst *with_number(Simplifier *s, Op op, unsigned flags, Inst *a, Bits b) {
    return build(s, op, flags, a, number(s->f, b));
}

/* Whether it is that operation with a number as its second operand. */
static bool matches(Inst *inst, Op op) {
    return inst->op == op && is_number(arg(inst, 1));
}

static bool is_complement(Inst *inst) {
    return inst->op == OP_XOR && is_value(arg(inst, 1), ALL_ONES);
}

static bool is_power_of_two(const Inst *inst) {
    return is_number(inst) && is_positive(inst) && __builtin_popcountll(inst->value) == 1;
}

static Inst *simplify_add(Simplifier *s, Inst *inst, Inst *a, Inst *b) {
    if (is_value(b, 0)) {
        return a;
    }
    if (a->op == OP_SUBTRACT && arg(a, 1) == b) {
        return arg(a, 0);
    }
    if (b->op == OP_SUBTRACT && is_value(arg(b, 0), 0)) {
        return build(s, OP_SUBTRACT, inst->flags, a, arg(b, 1));
    }
    if (b->op != OP_CONSTANT) {
        return NULL;
    }
    if (is_number(a)) {
        return constant(s->f, bits_add(a->value, b->value), b->symbol, b->slot);
    }
    if (a->op == OP_CONSTANT && is_number(b)) {
        return constant(s->f, bits_add(a->value, b->value), a->symbol, a->slot);
    }
    Inst *inner = a->op == OP_ADD ? arg(a, 1) : a;
    if (a->op != OP_ADD || inner->op != OP_CONSTANT || !(is_number(inner) || is_number(b))) {
        return NULL;
    }
    Inst *sum = build(s, OP_ADD, IS_INT, inner, b);
    return sum->narrow ? build(s, OP_ADD, inst->flags & (a->flags | IS_SMALL), arg(a, 0), sum)
                       : NULL;
}

static Inst *simplify_subtract(Simplifier *s, Inst *inst, Inst *a, Inst *b) {
    if (a == b) {
        return number(s->f, 0);
    }
    if (is_value(b, 0)) {
        return a;
    }
    if (is_number(b) && (is_positive(b) || inst->flags & IS_INT)) {
        return with_number(s, OP_ADD, inst->flags, a, b->value ^ ALL_ONES);
    }
    if (a->op == OP_ADD && (arg(a, 0) == b || arg(a, 1) == b)) {
        return arg(a, arg(a, 0) == b);
    }
    if (a->op == OP_CONSTANT && b->op == OP_CONSTANT && a->symbol == b->symbol &&
        a->slot == b->slot) {
        return number(s->f, bits_add(a->value, b->value ^ ALL_ONES));
    }
    return NULL;
}

static Inst *simplify_scaling(Simplifier *s, Inst *inst, Inst *a, Inst *b) {
    if (inst->op == OP_MULTIPLY && is_value(b, 0)) {
        return b;
    }
    if (is_value(b, 1)) {
        return inst->op == OP_REMAINDER ? number(s->f, 0) : a;
    }
    if (!is_power_of_two(b)) {
        return NULL;
    }
    int places = bits_width(b->value) - 1;
    bool is_int = inst->flags & IS_INT;
    if (inst->op == OP_MULTIPLY) {
        return with_number(s, is_int ? OP_ROTATE : OP_SHIFT_LEFT, inst->flags, a, places);
    }
    if (is_int && !is_positive(a)) {
        return NULL;
    }
    return inst->op == OP_DIVIDE ? with_number(s, OP_SHIFT_RIGHT, 0, a, places)
                                 : with_number(s, OP_AND, 0, a, b->value - 1);
}

/* The bits that a logical operation with this operand may change in the other. */
static Bits bits_changed(Op op, Inst *operand) {
    if (op != OP_AND) {
        return operand->ones;
    }
    if (is_number(operand)) {
        return ~operand->value;
    }
    return is_complement(operand) ? arg(operand, 0)->ones : ALL_ONES;
}

/* A simpler value that agrees with this one in the wanted bits. */
static Inst *only_bits(Simplifier *s, Inst *value, Bits wanted, int depth) {
    if (depth > 4) {
        return value;
    }
    if (matches(value, OP_ROTATE) && value->uses <= 1) {
        Bits places = arg(value, 1)->value % 60;
        Inst *inner = only_bits(s, arg(value, 0), bits_rotate(wanted, 60 - (int)places), depth + 1);
        return inner == arg(value, 0) ? value : with_number(s, OP_ROTATE, 0, inner, places);
    }
    for (int i = 0; i < 2 && value->op >= OP_AND && value->op <= OP_XOR; i++) {
        if (!(bits_changed(value->op, arg(value, 1 - i)) & wanted)) {
            return only_bits(s, arg(value, i), wanted, depth + 1);
        }
    }
    return value;
}

static Inst *simplify_logic(Simplifier *s, Inst *inst, Inst *a, Inst *b) {
    Bits merged;
    if (a == b) {
        return inst->op == OP_XOR ? number(s->f, 0) : a;
    }
    if (inst->op != OP_AND && is_value(b, 0)) {
        return a;
    }
    if (is_number(b) && matches(a, inst->op) &&
        fold(inst->op, 0, arg(a, 1)->value, b->value, &merged)) {
        return with_number(s, inst->op, 0, arg(a, 0), merged);
    }
    if (inst->op != OP_AND) {
        return NULL;
    }
    if (is_complement(b) && !(a->ones & arg(b, 0)->ones)) {
        return a;
    }
    if (!is_number(b)) {
        return NULL;
    }
    if (!(a->ones & ~b->value)) {
        return a;
    }
    Inst *simpler = only_bits(s, a, b->value, 0);
    return simpler == a ? NULL : build(s, OP_AND, 0, simpler, b);
}

static Inst *simplify_rotate(Simplifier *s, Inst *a, Inst *b) {
    if (!is_number(b) || b->value > 63) {
        return NULL;
    }
    if (b->value % 60 == 0) {
        return a;
    }
    if (b->value > 60) {
        return with_number(s, OP_ROTATE, 0, a, b->value - 60);
    }
    if (matches(a, OP_ROTATE)) {
        return with_number(s, OP_ROTATE, 0, arg(a, 0), (arg(a, 1)->value + b->value) % 60);
    }
    /* A field that is taken out and put back in the same place. */
    if (matches(a, OP_AND) && matches(arg(a, 0), OP_ROTATE) &&
        arg(arg(a, 0), 1)->value + b->value == 60) {
        return with_number(s, OP_AND, 0, arg(arg(a, 0), 0),
                           bits_rotate(arg(a, 1)->value, (int)b->value));
    }
    return NULL;
}

static Inst *simplify_shift(Simplifier *s, Op op, Inst *a, Inst *b) {
    if (is_value(b, 0)) {
        return a;
    }
    if (op == OP_SHIFT_SIGNED && !(is_positive(a) && is_number(b))) {
        return NULL;
    }
    if (is_number(b)) {
        if (b->value >= 60) {
            return number(s->f, 0);
        }
        bool left = op == OP_SHIFT_LEFT;
        Inst *rotated = with_number(s, OP_ROTATE, 0, a, left ? b->value : 60 - b->value);
        return with_number(s, OP_AND, 0, rotated,
                           left ? ALL_ONES << b->value & ALL_ONES : ALL_ONES >> b->value);
    }
    if (op == OP_SHIFT_RIGHT && is_positive(a)) {
        return build(s, OP_SHIFT_SIGNED, 0, a, b);
    }
    Inst *kept = with_number(s, OP_XOR, 0, build(s, OP_MASK, 0, b, NULL), ALL_ONES);
    if (op == OP_SHIFT_LEFT) {
        return build(s, OP_ROTATE, 0, build(s, OP_AND, 0, a, kept), b);
    }
    return build(s, OP_AND, 0, build(s, OP_SHIFT_SIGNED, 0, a, b), kept);
}

static bool may_be_minus_zero(const Inst *inst) {
    return inst->limit == ALL_ONES && !inst->narrow;
}

static Inst *simplify_equality(Simplifier *s, Inst *inst, Inst *a, Inst *b) {
    Inst *unequal = number(s->f, inst->op == OP_NE);
    if (is_number(b) && is_positive(a) && b->value != ALL_ONES &&
        (b->value & ~a->ones || b->value > a->limit)) {
        return unequal;
    }
    if (is_value(b, 0) && a->op == OP_CONSTANT && a->symbol && !a->value) {
        return unequal;
    }
    if (a->limit == 1 && is_value(b, inst->op == OP_EQ)) {
        return a;
    }
    if (is_value(b, 0) && is_comparison(a->op) && inst->op == OP_EQ) {
        return build(s, a->op ^ 1, a->flags, arg(a, 0), arg(a, 1));
    }
    /* Subtraction confuses only plus and minus zero. */
    bool is_safe = (is_number(b) && to_number(b->value) != 0) ||
                   (!may_be_minus_zero(a) && !may_be_minus_zero(b));
    return is_safe && !(inst->flags & IS_INT) ? build(s, inst->op, IS_INT, a, b) : NULL;
}

static Inst *simplify_order(Simplifier *s, Inst *inst, Inst *a, Inst *b) {
    bool is_int = inst->flags & IS_INT;
    if (is_number(a) && a->value < SIGN_BIT - 1) {
        return with_number(s, inst->op ^ 1, inst->flags, b, a->value + 1);
    }
    if (!is_int && is_positive(a) && is_positive(b)) {
        return build(s, inst->op, IS_INT, a, b);
    }
    if (!is_number(b) || (is_int && !is_positive(a))) {
        return NULL;
    }
    if (b->value == 0 || (is_int && !is_positive(b))) {
        return number(s->f, inst->op == OP_GE);
    }
    if (a->limit < b->value) {
        return number(s->f, inst->op == OP_LT);
    }
    Op against_zero = inst->op == OP_LT ? OP_EQ : OP_NE;
    return b->value == 1 ? with_number(s, against_zero, inst->flags, a, 0) : NULL;
}

static Inst *simplify_narrow(Simplifier *s, Inst *a) {
    if (a->narrow) {
        return a;
    }
    /* With the result and one operand small, the other fits the 18-bit adder too. */
    if ((a->op == OP_ADD || a->op == OP_SUBTRACT) && (arg(a, 0)->narrow || arg(a, 1)->narrow)) {
        return build(s, a->op, IS_INT | IS_SMALL, arg(a, 0), arg(a, 1));
    }
    return NULL;
}

static bool commutes(Op op) {
    return op == OP_ADD || op == OP_MULTIPLY || (op >= OP_AND && op <= OP_XOR) || op == OP_EQ ||
           op == OP_NE;
}

/* Returns a better value, or NULL. */
static Inst *simplify(Simplifier *s, Inst *inst) {
    Inst *a = arg(inst, 0), *b = arg(inst, inst->count - 1);
    Bits value;
    if (is_number(a) && is_number(b) && fold(inst->op, inst->flags, a->value, b->value, &value)) {
        return number(s->f, value);
    }
    if (inst->ones == 0) {
        return number(s->f, 0);
    }
    if (commutes(inst->op) && a->op == OP_CONSTANT && b->op != OP_CONSTANT) {
        inst->args[0] = b;
        inst->args[1] = a;
        return simplify(s, inst);
    }
    if (is_comparison(inst->op) && a == b) {
        return number(s->f, inst->op == OP_EQ || inst->op == OP_GE);
    }
    switch (inst->op) {
    case OP_NARROW:
        return simplify_narrow(s, a);
    case OP_ADD:
        return simplify_add(s, inst, a, b);
    case OP_SUBTRACT:
        return simplify_subtract(s, inst, a, b);
    case OP_MULTIPLY:
    case OP_DIVIDE:
    case OP_REMAINDER:
        return simplify_scaling(s, inst, a, b);
    case OP_AND:
    case OP_OR:
    case OP_XOR:
        return simplify_logic(s, inst, a, b);
    case OP_ROTATE:
        return simplify_rotate(s, a, b);
    case OP_SHIFT_SIGNED:
    case OP_SHIFT_LEFT:
    case OP_SHIFT_RIGHT:
        return simplify_shift(s, inst->op, a, b);
    case OP_EQ:
    case OP_NE:
        return simplify_equality(s, inst, a, b);
    case OP_LT:
    case OP_GE:
        return simplify_order(s, inst, a, b);
    default:
        return NULL;
    }
}

/* Returns an equal instruction that is always computed first, or else this one. */
static Inst *share(Simplifier *s, Inst *inst) {
    Inst *a = arg(inst, 0), *b = arg(inst, inst->count - 1);
    Inst **bucket = &s->known[(unsigned)(inst->op + 7 * (a->id + b->id)) % BUCKETS];
    for (Inst *old = *bucket; old; old = old->link) {
        if (old->op != inst->op || old->flags != inst->flags) {
            continue;
        }
        Inst *x = arg(old, 0), *y = arg(old, old->count - 1);
        if (((x == a && y == b) || (x == b && y == a && commutes(inst->op))) &&
            dominates(old->block, inst->block)) {
            return old;
        }
    }
    inst->link = *bucket;
    *bucket = inst;
    return inst;
}

static Inst *improve(Simplifier *s, Inst *inst) {
    Inst *outer = s->position;
    s->position = inst;
    infer_facts(inst);
    Inst *better = simplify(s, inst);
    s->position = outer;
    if (!better) {
        better = share(s, inst);
    }
    if (better != inst) {
        replace_inst(inst, better);
    }
    return better;
}

static bool fold_load(Function *f, Inst *load) {
    const Inst *address = arg(load, 0);
    const Symbol *symbol = address->symbol;
    if (!symbol || symbol->is_function || !symbol->defined || load->flags & IS_VOLATILE ||
        address->value >= (Bits)symbol->size) {
        return false;
    }
    if (!symbol->read_only && (symbol->escapes || symbol->written)) {
        return false;
    }
    Datum datum = symbol->data ? symbol->data[address->value] : (Datum){0};
    replace_inst(load, constant(f, datum.value, datum.symbol, NULL));
    return true;
}

bool simplify_values(Function *f) {
    Simplifier s = {.f = f};
    bool changed = false;
    EACH_BLOCK(block, f->blocks) {
        EACH_INST(inst, block) {
            if (is_pure(inst->op)) {
                changed |= improve(&s, inst) != inst;
            } else if (inst->op == OP_PHI) {
                changed |= remove_trivial_phi(inst);
            } else if (inst->op == OP_LOAD) {
                changed |= fold_load(f, inst);
            }
        }
    }
    return changed;
}
