/* The intermediate form: blocks of instructions in static single assignment, each value one word.
 * The parser keeps every local in a Slot, and promote_slots() turns them into values.
 * There are no use lists: a replaced instruction points at its successor, and arg() follows that.
 */
#ifndef TOOLS_CC_IR_H
#define TOOLS_CC_IR_H

#include "tools/cc/base.h"

typedef enum Op {
    OP_CONSTANT,  /* value, plus the address of symbol or slot. Belongs to no block */
    OP_PARAMETER, /* number value */
    OP_PHI,       /* one argument for each predecessor, in the same order */
    /* Pure operations run from here to OP_GE. */
    OP_NARROW, /* the argument, promised to be small */
    OP_POPULATION,
    OP_MASK,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_REMAINDER,
    OP_AND,
    OP_OR,
    OP_XOR,
    OP_ROTATE,
    OP_SHIFT_SIGNED, /* right */
    OP_SHIFT_LEFT,
    OP_SHIFT_RIGHT,
    /* Floating point, which is never folded. Each but the first is one machine instruction. */
    OP_TRUNCATE, /* to an integer */
    OP_PACK,
    OP_NORMALISE,
    OP_FLOAT_SUM,
    OP_FLOAT_DIFFERENCE,
    OP_LOWER_SUM,
    OP_LOWER_DIFFERENCE,
    OP_ROUNDED_SUM,
    OP_ROUNDED_DIFFERENCE,
    OP_FLOAT_PRODUCT,
    OP_ROUNDED_PRODUCT,
    OP_LOWER_PRODUCT,
    OP_FLOAT_DIVIDE,
    OP_ROUNDED_DIVIDE,
    OP_EQ = 32, /* comparisons give 0 or 1, and op ^ 1 is the opposite one */
    OP_NE,
    OP_LT,
    OP_GE,
    OP_LOAD,  /* address */
    OP_STORE, /* address, value */
    OP_CALL,  /* function, arguments; value is how many of them are named parameters */
    /* These appear only after lower(). */
    OP_COPY,
    OP_AND_NOT,
    OP_OR_NOT,
    OP_XOR_NOT,
    OP_NOT,
    /* Every block ends in one of the rest. */
    OP_JUMP,
    OP_BRANCH, /* to the first successor if the argument is 1, to the second if it is 0 */
    OP_TABLE,  /* to successor table[argument]; value is the table's length */
    OP_RETURN,
    OP_TAIL_CALL, /* only after lower() */
    OP_STOP       /* not reached */
} Op;
_Static_assert(OP_ROUNDED_DIVIDE < OP_EQ, "no two operations share a number");
_Static_assert(OP_EQ % 2 == 0, "comparisons are negated by their low bit");

enum {
    IS_INT = 01,   /* operands are signed and nothing overflows; otherwise they are words */
    IS_SMALL = 02, /* the result is promised to be small */
    IS_BOOL = 04,  /* the result is promised to be 0 or 1 */
    IS_VOLATILE = 010,
    TRUE_IS_RARE = 020,
    FALSE_IS_RARE = 040
};

enum { REGISTER_ARGUMENTS = 5 };

/* Words on the stack. */
typedef struct Slot {
    int size;
    int offset;
    bool incoming; /* the caller's arguments, just above the frame */
    bool escapes;
    bool placed;
    int first_cell;    /* for promote_slots() */
    struct Slot *copy; /* for the inliner */
} Slot;

typedef struct Block Block;

typedef struct Inst {
    Op op;
    unsigned flags;
    int id;
    int count;
    struct Inst **args;
    Bits value;
    Symbol *symbol;
    Slot *slot;
    const Name *member; /* the struct member that a load or store names, if any */
    int *table;
    Op test;             /* of a lowered branch, which compares its arguments itself */
    struct Inst *offset; /* a constant that lowering made part of the instruction */
    Block *block;
    struct Inst *previous, *next;
    struct Inst *replacement;
    struct Inst *link; /* scratch for one pass */
    int mark;          /* scratch for one pass */
    int uses;          /* as of remove_dead_code() */
    Bits ones;         /* the bits that may be set */
    Bits limit;        /* the largest value, taken as a word */
    bool narrow;       /* known to be small */
    int variable;      /* after leave_ssa() */
} Inst;

typedef VECTOR(Block *) Blocks;
typedef VECTOR(Inst *) Insts;

typedef struct Loop {
    Block *header;
    struct Loop *parent;
    Blocks blocks; /* in order, inner loops included */
    bool calls;    /* on a path that is not rare */
} Loop;

struct Block {
    Inst *first, *last;
    Blocks predecessors, successors;
    /* The rest is as of analyse_flow(). */
    int index; /* in reverse postorder */
    Block *dominator;
    Loop *loop;       /* innermost */
    double frequency; /* estimated runs for each call of the function */
    bool doomed;      /* leads only to OP_STOP */
    int mark;         /* scratch for one pass */
    Block *copy;      /* for the inliner */
};

typedef enum Stage { PARSED, OPTIMISING, OPTIMISED, GENERATING, GENERATED } Stage;
enum { CONSTANT_BUCKETS = 64 };

struct Function {
    Compiler *cc;
    Symbol *symbol;
    Blocks blocks;                     /* the entry is first, and has no predecessors */
    VECTOR(Loop *) loops;              /* outer before inner */
    Inst *constants[CONSTANT_BUCKETS]; /* chained by next */
    int inst_count;
    Slot *incoming;
    bool variadic, inline_hint;
    bool takes_list;  /* its first parameter is a pointer */
    int result_words; /* of a struct that it returns; otherwise 0 */
    Stage stage;
    /* What callers may rely on once it is OPTIMISED. */
    int size;
    int slot_words;
    Bits result_ones, result_limit;
    bool result_narrow;
    /* And once it is GENERATED. */
    unsigned clobbers; /* a set of registers */
    int depth;         /* words used below B7, callees included; -1 if unknown */
    bool abandons;     /* it may make a call that never returns, which depth leaves out */
    struct Listing *listing;
};

/* The body may remove the instruction it is given. */
#define EACH_INST(inst, block)                                                                     \
    for (Inst * (inst) = (block)->first, *inst##_after;                                            \
         (inst) && (inst##_after = (inst)->next, 1); (inst) = inst##_after)
#define EACH(type, item, vector)                                                                   \
    for (int item##_i = 0, item##_go = 1; item##_go && item##_i < (vector).count; item##_i++)      \
        for (__typeof__(type)(item) = (item##_go = 0, (vector).at[item##_i]); !item##_go;          \
             item##_go = 1)
#define EACH_BLOCK(block, blocks) EACH(Block *, block, blocks)

static inline Inst *resolve(Inst *inst) {
    while (inst->replacement) {
        inst = inst->replacement;
    }
    return inst;
}

static inline Inst *arg(Inst *inst, int n) {
    return inst->args[n] = resolve(inst->args[n]);
}

static inline bool is_number(const Inst *inst) {
    return inst->op == OP_CONSTANT && !inst->symbol && !inst->slot;
}

static inline bool is_value(const Inst *inst, Bits value) {
    return is_number(inst) && inst->value == value;
}

static inline bool is_pure(Op op) {
    return op >= OP_NARROW && op <= OP_GE;
}

static inline bool is_floating(Op op) {
    return op >= OP_TRUNCATE && op <= OP_ROUNDED_DIVIDE;
}

static inline bool is_comparison(Op op) {
    return op >= OP_EQ && op <= OP_GE;
}

static inline bool is_positive(const Inst *inst) { /* or zero */
    return !(inst->ones & SIGN_BIT);
}

/* ir.c */
Block *new_block(Function *f);
Inst *new_inst(Function *f, Op op, unsigned flags, int count);
Inst *make_inst(Function *f, Op op, unsigned flags, Inst *a, Inst *b); /* a and b may be NULL */
Inst *constant(Function *f, Bits value, Symbol *symbol, Slot *slot);
Inst *number(Function *f, Bits value);
Inst *append(Block *block, Inst *inst);
Inst *insert_before(Inst *position, Inst *inst);
void remove_inst(Inst *inst);
void replace_inst(Inst *inst, Inst *replacement);
void add_edge(Function *f, Block *from, Block *to);
void end_with_jump(Function *f, Block *from, Block *to);
int block_position(const Blocks *blocks, const Block *block); /* -1 if absent */
void remove_predecessor(Block *block, const Block *predecessor);
void add_phi_argument(Function *f, Inst *phi, Inst *value);
Block *split_edge(Function *f, Block *from, Block *to);
Block *split_after(Function *f, Inst *inst); /* leaves the first half without an end */
Function *direct_callee(Inst *call);         /* NULL if indirect or in COMPASS */

/* Evaluates a pure operation. False if it has no defined result. */
bool fold(Op op, unsigned flags, Bits a, Bits b, Bits *result);

#endif
