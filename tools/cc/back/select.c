/* Chooses machine instructions for one lowered instruction, by where its operands are just now. */
#include "tools/cc/back/allocator.h"

static const Operand no_result = {NONE, 0};

static Operand operand(Allocator *al, int n, unsigned allowed) {
    return (Operand){arg(al->inst, n)->variable, allowed};
}

static Operand result(Allocator *al, unsigned allowed) {
    return (Operand){al->inst->variable, allowed & registers_for(al, al->inst->variable)};
}

/* The first scratch variable is for X registers and the second for B registers. */
static Operand scratch(const Allocator *al, unsigned allowed) {
    return (Operand){al->variables->scratch + (allowed == IN_B), allowed};
}

static bool is_in(Allocator *al, Operand x, unsigned set) {
    return registers_of(al, x.variable) & set;
}

static bool is_in_b(Allocator *al, Operand x) {
    return is_in(al, x, ~(unsigned)IN_X);
}

/* For an operand that must be in a B register, although its variable is not always small. */
static Operand in_b(Allocator *al, int n) {
    if (variable_of(al, arg(al->inst, n)->variable)->small) {
        return operand(al, n, IN_B);
    }
    int r[2];
    arrange(al, scratch(al, IN_B), (Operand[]){operand(al, n, IN_X)}, 1, false, r);
    put_move(al, r[0], r[1]);
    return scratch(al, IN_B);
}

static void binary_x(Allocator *al, int op, Operand to, Operand a, Operand b) {
    int r[3];
    a.allowed = b.allowed = IN_X;
    arrange(al, to, (Operand[]){a, b}, 2, false, r);
    put_code(al, op, r[0], r[1], r[2]);
}

static void unary_x(Allocator *al, int op) {
    int r[2];
    arrange(al, result(al, IN_X), (Operand[]){operand(al, 0, IN_X)}, 1, false, r);
    put_code(al, op, r[0], op == PACK || op == NORMALISE ? B0 : r[1], r[1]);
}

/* Arranges for the second of two terms to be the one in a B register. False if neither should be.
 */
static bool order_terms(Allocator *al, Operand terms[2]) {
    int scores[2];
    for (int i = 0; i < 2; i++) {
        const Variable *variable = variable_of(al, terms[i].variable);
        scores[i] = is_in_b(al, terms[i]) ? 2 : variable->prefers_b && al->block->loop;
    }
    if (scores[0] > scores[1]) {
        Operand swap = terms[0];
        terms[0] = terms[1];
        terms[1] = swap;
    }
    terms[0].allowed = IN_ANY;
    terms[1].allowed = IN_B;
    return scores[0] || scores[1];
}

static Code *put_sum(Allocator *al, int set, int to, int a, int b) {
    return put_code(al, set + (a >= B0 ? B_PLUS_B : X_PLUS_B), to, a, b);
}

/* A place in the frame plus a register takes two steps. Returns what to add the offset to. */
static Operand add_b7(Allocator *al, Operand term) {
    int r[2];
    arrange(al, scratch(al, IN_X), &term, 1, false, r);
    put_sum(al, SET_X, r[0], r[1], B7);
    return scratch(al, IN_X);
}

static void select_add(Allocator *al) {
    const Inst *inst = al->inst;
    int r[3];
    if (inst->offset) {
        Operand base =
            inst->offset->slot ? add_b7(al, operand(al, 0, IN_ANY)) : operand(al, 0, IN_ANY);
        arrange(al, result(al, IN_ANY), &base, 1, false, r);
        put_increment(al, r[0], r[1], inst->offset);
        return;
    }
    Operand terms[] = {operand(al, 0, IN_X), operand(al, 1, IN_X)};
    if (inst->narrow && order_terms(al, terms)) {
        arrange(al, result(al, IN_ANY), terms, 2, false, r);
        put_sum(al, r[0] >= B0 ? SET_B : SET_X, r[0], r[1], r[2]);
    } else {
        binary_x(al, INTEGER_SUM, result(al, IN_X), terms[0], terms[1]);
    }
}

static void select_subtract(Allocator *al) {
    Operand terms[] = {operand(al, 0, IN_B), operand(al, 1, IN_B)};
    if (al->inst->narrow && is_in_b(al, terms[0]) && is_in_b(al, terms[1])) {
        int r[3];
        arrange(al, result(al, IN_ANY), terms, 2, false, r);
        put_code(al, (r[0] >= B0 ? SET_B : SET_X) + B_MINUS_B, r[0], r[1], r[2]);
    } else {
        binary_x(al, INTEGER_DIFFERENCE, result(al, IN_X), terms[0], terms[1]);
    }
}

static void select_shift(Allocator *al) {
    const Inst *count = al->inst->offset;
    bool left = al->inst->op == OP_ROTATE;
    int r[3];
    if (!count) {
        arrange(al, result(al, IN_X), (Operand[]){in_b(al, 1), operand(al, 0, IN_X)}, 2, false, r);
        put_code(al, left ? LEFT_BY_B : RIGHT_BY_B, r[0], r[1], r[2]);
        return;
    }
    arrange(al, result(al, IN_X), (Operand[]){operand(al, 0, IN_ANY)}, 1, count->value != 1, r);
    if (count->value == 1 && r[1] < B0) {
        put_code(al, left ? LEFT_BY_B : RIGHT_BY_B, r[0], B1, r[1]);
    } else {
        put_move(al, r[0], r[1]);
        put_code(al, left ? LEFT : RIGHT, r[0], 0, 0)->number = (int64_t)(count->value & 077);
    }
}

static void select_copy(Allocator *al) {
    const Inst *source = arg(al->inst, 0);
    if (source->op == OP_CONSTANT && !is_in(al, operand(al, 0, 0), IN_ANY)) {
        define_constant(al, al->inst->variable, source);
        return;
    }
    int r[2];
    arrange(al, result(al, IN_ANY), (Operand[]){operand(al, 0, IN_ANY)}, 1, true, r);
    put_move(al, r[0], r[1]);
}

static void select_truncate(Allocator *al) {
    int r[3];
    arrange(al, scratch(al, IN_B), NULL, 0, false, r); /* for the exponent */
    arrange(al, result(al, IN_X), (Operand[]){scratch(al, IN_B), operand(al, 0, IN_X)}, 2, false,
            r);
    put_code(al, UNPACK, r[0], r[1], r[2]);
    put_code(al, LEFT_BY_B, r[0], r[1], r[0]);
}

static void describe_access(Code *code, const Inst *inst, bool is_indexed) {
    const Inst *offset = inst->offset;
    code->is_volatile = inst->flags & IS_VOLATILE;
    code->object = offset->symbol ? (const void *)offset->symbol : offset->slot;
    code->word = is_indexed ? NONE : (int)(offset->value & SMALL_MAX);
    code->is_private = offset->symbol && (!offset->symbol->escapes || offset->symbol->read_only);
}

static void select_access(Allocator *al) {
    const Inst *inst = al->inst;
    bool stores = inst->op == OP_STORE;
    int count = inst->count - stores, r[4];
    Operand operands[3];
    for (int i = 0; i < count; i++) {
        operands[i] = operand(al, stores + i, IN_ANY);
    }
    if (count == 2 && !order_terms(al, operands)) {
        binary_x(al, INTEGER_SUM, scratch(al, IN_X), operands[0], operands[1]);
        operands[0] = scratch(al, IN_X);
        count = 1;
    } else if (count == 1 && inst->offset->slot) {
        operands[0] = add_b7(al, operands[0]);
    }
    if (stores) {
        operands[count] = operand(al, 0, IN_STORE);
    }
    arrange(al, stores ? no_result : result(al, IN_LOAD), operands, count + stores, false, r);
    int address = A0 + r[stores ? 1 + count : 0];
    int fixed_base = inst->offset->slot ? B7 : B0;
    int base = count ? r[1] : fixed_base;
    Code *code = count == 2 ? put_sum(al, SET_A, address, r[1], r[2])
                            : put_increment(al, address, base, inst->offset);
    describe_access(code, inst, count > 0);
}

/* The parcels needed to have an operand in a B or an X register. In a loop, a variable that prefers
 * B registers is expected to stay there. */
static int fetch_cost(Allocator *al, int n, bool into_b) {
    Operand x = operand(al, n, 0);
    const Variable *variable = variable_of(al, x.variable);
    if (into_b && !variable->small) {
        return NEVER;
    }
    if (into_b ? is_in_b(al, x) : is_in(al, x, IN_X)) {
        return 0;
    }
    bool has_room = false;
    for (int r = B2; r <= B6; r++) {
        has_room |= al->holder[r] == NONE;
    }
    const Loop *loop = al->block->loop;
    bool stays =
        loop && (!loop->calls || al->variant & FAVOUR_B) && x.variable < al->variables->shared;
    if (variable->constant) {
        stays = stays && has_room && (loop->blocks.count <= 6 || al->variant & FAVOUR_B);
    }
    if (into_b && stays && variable->prefers_b) {
        return 0;
    }
    return (variable->constant ? 2 : 1) + (into_b && !has_room ? 2 : 0);
}

static void select_branch(Allocator *al) {
    static const int b_tests[] = {JUMP_EQ, JUMP_NE, JUMP_LT, JUMP_GE};
    static const int x_tests[] = {IF_ZERO, IF_NONZERO, IF_NEGATIVE, IF_POSITIVE};
    Inst *inst = al->inst, *a = arg(inst, 0), *b = arg(inst, 1);
    int test = (int)inst->test - OP_EQ, r[3];
    /* The increment unit can subtract a constant unless the difference outgrows it. */
    bool by_increment = a->narrow && is_number(b) && b->narrow &&
                        (inst->test <= OP_NE || (is_positive(a) && is_positive(b)));
    int x_cost = fetch_cost(al, 0, false) + 1 + fetch_cost(al, 1, false);
    if (by_increment && x_cost >= 2) {
        x_cost = 2;
    } else {
        by_increment = false;
    }
    Operand tested = scratch(al, IN_X);
    if (is_value(b, 0) && !is_in_b(al, operand(al, 0, 0))) {
        tested = operand(al, 0, IN_X);
    } else if (fetch_cost(al, 0, true) + fetch_cost(al, 1, true) < x_cost) {
        arrange(al, no_result, (Operand[]){operand(al, 0, IN_B), operand(al, 1, IN_B)}, 2, false,
                r);
        put_code(al, b_tests[test], r[1], r[2], 0);
        return;
    } else if (by_increment) {
        arrange(al, tested, (Operand[]){operand(al, 0, IN_ANY)}, 1, false, r);
        put_increment(al, r[0], r[1], b)->number *= -1;
    } else {
        binary_x(al, INTEGER_DIFFERENCE, tested, operand(al, 0, IN_X), operand(al, 1, IN_X));
    }
    arrange(al, no_result, &tested, 1, false, r);
    put_code(al, JUMP_X, x_tests[test], r[1], 0);
}

Code *put_frame_move(Allocator *al, int direction) {
    Code *code = put_code(al, SET_B + B_PLUS_K, B7, B7, 0);
    code->frame_sizes = direction;
    return code;
}

static void clear_targets(int target[REGISTERS]) {
    for (int r = 0; r < REGISTERS; r++) {
        target[r] = NONE;
    }
}

static int next_use_after(const Allocator *al, int v) {
    for (int i = 0; i < al->inst->count; i++) {
        if (arg(al->inst, i)->variable == v) {
            return al->outlook[1 + i].next_use;
        }
    }
    return al->standing[v].next_use;
}

/* Finds registers that the callee leaves alone for the variables needed soonest, and saves the
 * rest. */
static void protect_survivors(Allocator *al, int target[REGISTERS], unsigned clobbers) {
    int waiting[REGISTERS], count = 0;
    for (int r = 0; r < REGISTERS; r++) {
        if (al->holder[r] != NONE && target[r] == NONE && !(clobbers & bit(r)) &&
            next_use_after(al, al->holder[r]) != NEVER) {
            target[r] = al->holder[r];
        }
    }
    for (int r = REGISTERS - 1; r >= 0; r--) {
        int v = al->holder[r], place = count;
        bool settled = v == NONE || next_use_after(al, v) == NEVER ||
                       variable_of(al, v)->constant || al->standing[v].saved ||
                       registers_of(al, v) >> (r + 1);
        for (int kept = 0; kept < REGISTERS; kept++) {
            settled |= target[kept] == v && !(clobbers & bit(kept));
        }
        if (settled) {
            continue;
        }
        for (count++; place > 0 && next_use_after(al, waiting[place - 1]) > next_use_after(al, v);
             place--) {
            waiting[place] = waiting[place - 1];
        }
        waiting[place] = v;
    }
    for (int i = 0; i < count; i++) {
        unsigned room = registers_for(al, waiting[i]) & ~clobbers,
                 crossed = variable_of(al, waiting[i])->crossed;
        for (int r = 0; r < REGISTERS; r++) {
            room &= target[r] == NONE ? ~0U : ~bit(r);
        }
        if (!room) {
            continue;
        }
        room = room & ~crossed ? room & ~crossed : room;
        target[bits_width(room) - 1] = waiting[i];
        waiting[i] = NONE;
    }
    /* What is in X6 and X7 goes first, to make way for the others. */
    for (int i = 0; i < 2 * count; i++) {
        int v = waiting[i % count];
        if (v == NONE || (i < count && !(registers_of(al, v) & IN_STORE))) {
            continue;
        }
        save(al, v);
        bool is_argument = false;
        for (int r = 0; r < REGISTERS; r++) {
            is_argument |= target[r] == v;
        }
        for (int r = 0; r < REGISTERS && !is_argument; r++) {
            if (al->holder[r] == v) {
                al->holder[r] = NONE;
            }
        }
    }
}

/* Jumps to the instruction's function, or if it names none, to the address in a B register. */
static Code *put_transfer(Allocator *al, const int target[REGISTERS], int through) {
    const Inst *callee = al->inst->offset;
    Code *jump = put_code(al, callee ? JUMP_EQ : JUMP_B, callee ? B0 : through, B0, 0);
    jump->symbol = callee ? callee->symbol : NULL;
    for (int r = 0; r < REGISTERS; r++) {
        jump->passes |= target[r] == NONE ? 0 : bit(r);
    }
    return jump;
}

static void select_call(Allocator *al) {
    Inst *inst = al->inst;
    int target[REGISTERS], indirect = !inst->offset;
    unsigned clobbers = call_clobbers(inst);
    bool returns = inst->next->op != OP_STOP;
    bool moves_b7 = returns && !al->frame->moves_b7 && call_needs_frame(al->f, inst);
    clear_targets(target);
    for (int i = indirect; i < inst->count; i++) {
        target[X1 + i - indirect] = arg(inst, i)->variable;
    }
    if (indirect) {
        target[B2] = arg(inst, 0)->variable;
    }
    protect_survivors(al, target, clobbers);
    shuffle(al, target);
    advance_operands(al);

    int label = ++al->f->cc->labels;
    /* A callee that never returns may still read our frame through a pointer. */
    if (moves_b7 || (!returns && !al->frame->moves_b7 && al->f->slot_words)) {
        put_frame_move(al, -1);
    }
    if (returns) {
        put_code(al, SET_B + B_PLUS_K, B6, B0, 0)->label = label;
    }
    Code *jump = put_transfer(al, target, B2);
    jump->passes |= returns ? bit(B6) : 0;
    jump->clobbers = clobbers;
    if (returns) {
        put_code(al, LABEL, 0, 0, 0)->label = label;
    }
    if (moves_b7) {
        put_frame_move(al, 1);
    }
    al->used |= clobbers;
    for (int r = 0; r < REGISTERS; r++) {
        if (clobbers & bit(r)) {
            al->holder[r] = NONE;
        }
    }
    if (al->outlook[0].next_use != NEVER) {
        define(al, inst->variable, X6);
    }
}

static void select_exit(Allocator *al) {
    Inst *inst = al->inst;
    bool calls = inst->op == OP_TAIL_CALL;
    unsigned ready = registers_of(al, arg(inst, 0)->variable) & IN_B;
    int target[REGISTERS], link = ready && !calls ? __builtin_ctz(ready) : B6;
    clear_targets(target);
    target[link] = arg(inst, 0)->variable;
    for (int i = 1; i < inst->count; i++) {
        target[calls ? i : X6] = arg(inst, i)->variable;
    }
    shuffle(al, target);
    advance_operands(al);
    if (al->frame->moves_b7) {
        put_frame_move(al, 1);
    }
    put_transfer(al, target, link);
}

void select_instructions(Allocator *al) {
    static const int opcodes[OP_JUMP] = {[OP_POPULATION] = COUNT_ONES,
                                         [OP_MULTIPLY] = INTEGER_PRODUCT,
                                         [OP_AND] = AND,
                                         [OP_OR] = OR,
                                         [OP_XOR] = XOR,
                                         [OP_AND_NOT] = AND_NOT,
                                         [OP_OR_NOT] = OR_NOT,
                                         [OP_XOR_NOT] = XOR_NOT,
                                         [OP_NOT] = COMPLEMENT,
                                         [OP_PACK] = PACK,
                                         [OP_NORMALISE] = NORMALISE,
                                         [OP_FLOAT_SUM] = FLOAT_SUM,
                                         [OP_FLOAT_DIFFERENCE] = FLOAT_DIFFERENCE,
                                         [OP_LOWER_SUM] = LOWER_SUM,
                                         [OP_LOWER_DIFFERENCE] = LOWER_DIFFERENCE,
                                         [OP_ROUNDED_SUM] = ROUNDED_SUM,
                                         [OP_ROUNDED_DIFFERENCE] = ROUNDED_DIFFERENCE,
                                         [OP_FLOAT_PRODUCT] = FLOAT_PRODUCT,
                                         [OP_ROUNDED_PRODUCT] = ROUNDED_PRODUCT,
                                         [OP_LOWER_PRODUCT] = INTEGER_PRODUCT,
                                         [OP_FLOAT_DIVIDE] = QUOTIENT,
                                         [OP_ROUNDED_DIVIDE] = ROUNDED_QUOTIENT};
    Inst *inst = al->inst;
    int r[2];
    switch (inst->op) {
    case OP_PARAMETER:
        define(al, inst->variable, inst->value == RETURN_ADDRESS ? B6 : X1 + (int)inst->value);
        break;
    case OP_COPY:
    case OP_NARROW:
        select_copy(al);
        break;
    case OP_ADD:
        select_add(al);
        break;
    case OP_SUBTRACT:
        select_subtract(al);
        break;
    case OP_ROTATE:
    case OP_SHIFT_SIGNED:
        select_shift(al);
        break;
    case OP_TRUNCATE:
        select_truncate(al);
        break;
    case OP_LOAD:
    case OP_STORE:
        select_access(al);
        break;
    case OP_CALL:
        select_call(al);
        break;
    case OP_BRANCH:
        select_branch(al);
        break;
    case OP_TABLE:
        arrange(al, no_result, (Operand[]){in_b(al, 0)}, 1, false, r);
        put_code(al, JUMP_B, r[1], 0, 0);
        break;
    case OP_RETURN:
    case OP_TAIL_CALL:
        select_exit(al);
        break;
    case OP_JUMP:
        break;
    case OP_STOP:
        if (!inst->previous || inst->previous->op != OP_CALL) {
            put_code(al, STOP, 0, 0, 0);
        }
        break;
    default:
        if (inst->count == 1) {
            unary_x(al, opcodes[inst->op]);
        } else {
            binary_x(al, opcodes[inst->op], result(al, IN_X), operand(al, 0, IN_X),
                     operand(al, 1, IN_X));
        }
    }
}
