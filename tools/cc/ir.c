/* Building and editing the intermediate form, and the meaning of its pure operations. */
#include "tools/cc/ir.h"

Block *new_block(Function *f) {
    Block *block = NEW(f->cc, Block, 1);
    block->index = f->blocks.count;
    PUSH(f->cc, f->blocks, block);
    return block;
}

Inst *new_inst(Function *f, Op op, unsigned flags, int count) {
    Inst *inst = NEW(f->cc, Inst, 1);
    inst->op = op;
    inst->flags = flags;
    inst->id = f->inst_count++;
    inst->count = count;
    inst->args = NEW(f->cc, Inst *, count + 2); /* lowering may add two */
    inst->ones = flags & IS_BOOL || is_comparison(op) ? 1 : ALL_ONES;
    inst->limit = inst->ones;
    inst->narrow = flags & IS_SMALL || inst->ones == 1;
    return inst;
}

Inst *make_inst(Function *f, Op op, unsigned flags, Inst *a, Inst *b) {
    Inst *inst = new_inst(f, op, flags, (a != NULL) + (b != NULL));
    inst->args[0] = a;
    inst->args[1] = b;
    return inst;
}

Inst *constant(Function *f, Bits value, Symbol *symbol, Slot *slot) {
    Inst **bucket = &f->constants[(value % 61 + (symbol ? symbol->id : 0)) % CONSTANT_BUCKETS];
    for (Inst *inst = *bucket; inst; inst = inst->next) {
        if (inst->value == value && inst->symbol == symbol && inst->slot == slot) {
            return inst;
        }
    }
    Inst *inst = new_inst(f, OP_CONSTANT, 0, 0);
    inst->value = value;
    inst->symbol = symbol;
    inst->slot = slot;
    Bits address_bits = value & SIGN_BIT ? ALL_ONES : SMALL_MAX;
    inst->ones = is_number(inst) ? value : address_bits;
    inst->limit = inst->ones;
    inst->narrow = bits_are_small(value);
    inst->next = *bucket;
    *bucket = inst;
    return inst;
}

Inst *number(Function *f, Bits value) {
    return constant(f, value, NULL, NULL);
}

static Inst *link_inst(Block *block, Inst *previous, Inst *inst, Inst *next) {
    inst->block = block;
    inst->previous = previous;
    inst->next = next;
    *(previous ? &previous->next : &block->first) = inst;
    *(next ? &next->previous : &block->last) = inst;
    return inst;
}

Inst *append(Block *block, Inst *inst) {
    return link_inst(block, block->last, inst, NULL);
}

Inst *insert_before(Inst *position, Inst *inst) {
    return link_inst(position->block, position->previous, inst, position);
}

void remove_inst(Inst *inst) {
    *(inst->previous ? &inst->previous->next : &inst->block->first) = inst->next;
    *(inst->next ? &inst->next->previous : &inst->block->last) = inst->previous;
}

void replace_inst(Inst *inst, Inst *replacement) {
    remove_inst(inst);
    inst->replacement = replacement;
    replacement->uses += inst->uses;
}

void add_edge(Function *f, Block *from, Block *to) {
    PUSH(f->cc, from->successors, to);
    PUSH(f->cc, to->predecessors, from);
}

void end_with_jump(Function *f, Block *from, Block *to) {
    append(from, new_inst(f, OP_JUMP, 0, 0));
    add_edge(f, from, to);
}

int block_position(const Blocks *blocks, const Block *block) {
    for (int i = 0; i < blocks->count; i++) {
        if (blocks->at[i] == block) {
            return i;
        }
    }
    return -1;
}

void remove_predecessor(Block *block, const Block *predecessor) {
    int position = block_position(&block->predecessors, predecessor);
    block->predecessors.at[position] = block->predecessors.at[--block->predecessors.count];
    for (Inst *phi = block->first; phi && phi->op == OP_PHI; phi = phi->next) {
        phi->args[position] = phi->args[--phi->count];
    }
}

void add_phi_argument(Function *f, Inst *phi, Inst *value) {
    Inst **args = NEW(f->cc, Inst *, phi->count + 1);
    memcpy(args, phi->args, phi->count * sizeof(Inst *));
    args[phi->count++] = value;
    phi->args = args;
}

Block *split_edge(Function *f, Block *from, Block *to) {
    Block *middle = new_block(f);
    append(middle, new_inst(f, OP_JUMP, 0, 0));
    PUSH(f->cc, middle->predecessors, from);
    PUSH(f->cc, middle->successors, to);
    from->successors.at[block_position(&from->successors, to)] = middle;
    to->predecessors.at[block_position(&to->predecessors, from)] = middle;
    return middle;
}

Block *split_after(Function *f, Inst *inst) {
    Block *block = inst->block, *rest = new_block(f);
    while (inst->next) {
        Inst *moved = inst->next;
        remove_inst(moved);
        append(rest, moved);
    }
    rest->successors = block->successors;
    block->successors = (Blocks){0};
    EACH_BLOCK(next, rest->successors) {
        next->predecessors.at[block_position(&next->predecessors, block)] = rest;
    }
    return rest;
}

Function *direct_callee(Inst *call) {
    Inst *target = arg(call, 0);
    return target->op == OP_CONSTANT && target->symbol && !target->value ? target->symbol->function
                                                                         : NULL;
}

static bool fold_division(Op op, unsigned flags, Bits a, Bits b, Bits *result) {
    int64_t x = flags & IS_INT ? to_number(a) : (int64_t)a;
    int64_t y = flags & IS_INT ? to_number(b) : (int64_t)b;
    if (y == 0) {
        return false;
    }
    *result = to_bits(op == OP_DIVIDE ? x / y : x % y);
    return true;
}

static Bits fold_shift(Op op, Bits a, int count) {
    switch (op) {
    case OP_ROTATE:
        return bits_rotate(a, count);
    case OP_SHIFT_SIGNED:
        return a >> count | (a & SIGN_BIT ? bits_left(count) : 0);
    case OP_SHIFT_LEFT:
        return a << count & ALL_ONES;
    default:
        return a >> count;
    }
}

bool fold(Op op, unsigned flags, Bits a, Bits b, Bits *result) {
    bool is_int = flags & IS_INT;
    if (is_floating(op)) {
        return false;
    }
    switch (op) {
    case OP_NARROW:
        *result = a;
        break;
    case OP_POPULATION:
        *result = __builtin_popcountll(a);
        break;
    case OP_MASK:
        *result = bits_left((int)(a & 077));
        return a < 64;
    case OP_ADD:
        *result = bits_add(a, b);
        break;
    case OP_SUBTRACT:
        *result = bits_add(a, b ^ ALL_ONES);
        break;
    case OP_MULTIPLY:
        *result =
            is_int ? to_bits((int64_t)((Bits)to_number(a) * (Bits)to_number(b)) % (int64_t)SIGN_BIT)
                   : a * b & ALL_ONES;
        break;
    case OP_DIVIDE:
    case OP_REMAINDER:
        return fold_division(op, flags, a, b, result);
    case OP_AND:
        *result = a & b;
        break;
    case OP_OR:
        *result = a | b;
        break;
    case OP_XOR:
        *result = a ^ b;
        break;
    case OP_EQ:
    case OP_NE:
        *result = (is_int ? to_number(a) == to_number(b) : a == b) == (op == OP_EQ);
        break;
    case OP_LT:
    case OP_GE:
        *result = (is_int ? to_number(a) < to_number(b) : a < b) == (op == OP_LT);
        break;
    default:
        *result = fold_shift(op, a, (int)(b & 077));
        return b < 64;
    }
    return true;
}
