/* Turns a block's instructions into ops. */
#include "cpu6600/execute.h"
#include "cpu6600/ops.h"

static OpKind prepare_increment(Op *op, Instruction in) {
    static const uint8_t RESULTS[] = {FIRST_A, FIRST_B, FIRST_X};
    Increment increment = increment_of(in);
    op->left = increment.left;
    op->right = increment.right;
    op->constant = increment.flip;
    if (makes_reference(in)) {
        return is_store(in.i) ? KIND_store : KIND_load;
    }
    op->result += RESULTS[in.opcode / 8 - 5];
    if (op->result == FIRST_B) {
        return KIND_NONE;
    }
    return in.opcode >= 070 ? KIND_set_x : KIND_set;
}

/* An odd test is the opposite of the even one before it. */
static OpKind prepare_branch(Op *op, Instruction in) {
    op->left = in.i;
    op->right = in.j;
    if (in.opcode <= OPCODE_JP) {
        return in.opcode == OPCODE_JP ? KIND_indexed_jump : KIND_return_jump;
    }
    if (always_jumps(in)) {
        return KIND_jump;
    }
    if (in.opcode == OPCODE_TEST_X) {
        static const OpKind KINDS[] = {KIND_zero_test, KIND_sign_test, KIND_other_test,
                                       KIND_other_test};
        op->result = in.i & 1;
        return KINDS[in.i / 2];
    }
    op->result = in.opcode & 1;
    return in.opcode < 006 ? KIND_equal_test : KIND_order_test;
}

/* KIND_NONE is for an instruction that changes nothing. */
static OpKind prepare(Op *op, Instruction in, unsigned place) {
    static const uint8_t FROM_010[] = {
        KIND_011, KIND_011, KIND_012, KIND_013, KIND_014, KIND_015, KIND_016,  KIND_017,
        KIND_020, KIND_021, KIND_022, KIND_023, KIND_024, KIND_025, KIND_026,  KIND_027,
        KIND_030, KIND_031, KIND_032, KIND_033, KIND_034, KIND_035, KIND_036,  KIND_037,
        KIND_040, KIND_041, KIND_042, KIND_043, KIND_044, KIND_045, KIND_NONE, KIND_047};
    *op = (Op){NULL, in.i, in.j, in.k, in.opcode, in.constant};
    if (halts(in)) {
        return KIND_halt;
    }
    if (in.opcode < 010) {
        op->detail = place;
        return prepare_branch(op, in);
    }
    if (in.opcode >= 050) {
        return prepare_increment(op, in);
    }
    if (in.opcode == 010) {
        op->right = in.j; /* Xj is Xj*Xj */
    } else if (in.opcode == 020) {
        op->detail = (in.j * 8 + in.k) % 60;
    } else if (in.opcode == 021 || in.opcode == 043) {
        op->detail = in.j * 8 + in.k;
    }
    return (OpKind)FROM_010[in.opcode - 010];
}

/* Gives the op a handler, or makes it the second of a pair. Returns what is left unpaired. */
static OpKind pair(Op *op, OpKind unpaired, OpKind kind) {
    Handler *both = ops_handler(unpaired, kind);
    if (both) {
        op[-1].run = both;
        return KIND_NONE;
    }
    op->run = ops_handler(kind, KIND_NONE);
    return kind;
}

INLINES_ALL unsigned prepare_ops(Op ops[BLOCK_ENTRIES], const Word *words, unsigned count,
                                 Word18 address) {
    Op *op = ops;
    OpKind unpaired = KIND_NONE;
    unsigned place = 0;
    for (unsigned n = 0; n < count; n++) {
        for (unsigned parcel = 0; parcel < WORD_PARCELS;) {
            Instruction in = instruction_decode(words[n], parcel);
            OpKind kind = prepare(op, in, ++place);
            if (kind != KIND_NONE) {
                unpaired = pair(op++, unpaired, kind);
            }
            if (kind == KIND_return_jump) {
                *op++ = (Op){.constant = address + n + 1};
            }
            if (ends_block(in)) {
                return (unsigned)(op - ops);
            }
            parcel += instruction_parcels(in);
        }
    }
    *op = (Op){.detail = place, .constant = address + count};
    pair(op++, unpaired, KIND_jump);
    return (unsigned)(op - ops);
}
