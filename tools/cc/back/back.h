/* The back end. For each function, callees first:
 *   lower()        leaves only operations that are one or two machine instructions;
 *   leave_ssa()    gives each value a Variable, shared along phis where that is safe;
 *   allocate_registers() walks the blocks, choosing registers and instructions together;
 *   lay_out()      orders the blocks and fixes the frame;
 *   schedule()     shortens addresses, and orders instructions for the units and the word size. */
#ifndef TOOLS_CC_BACK_BACK_H
#define TOOLS_CC_BACK_BACK_H

#include "tools/cc/middle/middle.h"

/* Register numbers, and sets of them. */
enum { X0, X1, X6 = 6, X7, B0, B1, B2, B6 = 14, B7, REGISTERS, A0 = REGISTERS, NONE = -1 };
enum {
    IN_X = 0377,
    IN_LOAD = 076,
    IN_STORE = 0300,
    IN_B = 0174 << 8, /* B2 to B6 */
    IN_ANY = IN_X | IN_B
};

/* Operation codes that the generator names. The increment unit's are a base plus a form. */
enum {
    STOP = 000,
    JUMP_B = 002,
    JUMP_X = 003,
    JUMP_EQ = 004,
    JUMP_NE,
    JUMP_GE,
    JUMP_LT,
    TRANSMIT = 010,
    AND,
    OR,
    XOR,
    COMPLEMENT,
    AND_NOT,
    OR_NOT,
    XOR_NOT,
    LEFT = 020,
    RIGHT,
    LEFT_BY_B,
    RIGHT_BY_B,
    NORMALISE,
    UNPACK = 026,
    PACK,
    FLOAT_SUM,
    FLOAT_DIFFERENCE,
    LOWER_SUM,
    LOWER_DIFFERENCE,
    ROUNDED_SUM,
    ROUNDED_DIFFERENCE,
    INTEGER_SUM,
    INTEGER_DIFFERENCE,
    FLOAT_PRODUCT,
    ROUNDED_PRODUCT,
    INTEGER_PRODUCT, /* the lower half of a floating product too */
    MASK,
    QUOTIENT,
    ROUNDED_QUOTIENT,
    COUNT_ONES = 047,
    SET_A = 050,
    SET_B = 060,
    SET_X = 070,
    LABEL = 0100 /* not an instruction */
};
enum { A_PLUS_K, B_PLUS_K, X_PLUS_K, X_PLUS_B, A_PLUS_B, A_MINUS_B, B_PLUS_B, B_MINUS_B };
enum { IF_ZERO, IF_NONZERO, IF_POSITIVE, IF_NEGATIVE }; /* i of JUMP_X */

/* A machine instruction. Its K is the sum of a number and at most one kind of address. */
typedef struct Code {
    int op;
    int i, j, k;    /* 0 to 7 */
    int64_t number; /* also a shift or mask count */
    Symbol *symbol;
    Slot *slot; /* relative to B7; lay_out() adds it to the number */
    int label;
    int frame_sizes; /* lay_out() adds the frame's size this many times */
    unsigned passes,
        clobbers;       /* registers that a call or return hands over, and that come back changed */
                        /* What a load or store touches, for the scheduler. */
    const void *object; /* NULL if unknown */
    int word;           /* within the object, or NONE */
    bool is_private;    /* no pointer reaches the object */
    bool is_volatile;
} Code;
typedef VECTOR(Code) Codes;

typedef struct Listing {
    Codes code;
    int words;
} Listing;

typedef struct Variable {
    Inst *constant; /* if it can be made afresh instead of being saved */
    bool small;     /* it may be kept in a B register */
    bool prefers_b;
    unsigned crossed; /* registers changed by the calls that it outlives */
} Variable;

enum { NEVER = 1 << 28, CALL_LENGTH = 10 };

/* The variables of a function. Distances count instructions to the next use. */
typedef struct Variables {
    VECTOR(Variable) all;
    int shared;     /* those below this number live in more than one block */
    int scratch;    /* the generator's own: one for X registers, then one for B */
    int **at_start; /* distance, by block and shared variable */
    int **at_end;
} Variables;

typedef struct Frame {
    Slot spills, outgoing;
    bool moves_b7; /* on entry and exit, not just around each call that needs it */
    int below;     /* words left free for callees of known depth */
    int size;      /* that room included */
} Frame;

/* What allocate() leaves for each block. A block with two successors ends in a conditional jump
 * to the first, and one with a single successor lacks its jump. Labels are not yet filled in. */
typedef struct Allocation {
    Codes *blocks;
    int spill_words;
    double cost;
} Allocation;

/* generate.c */
void generate(Function *f); /* and what it calls */
unsigned call_clobbers(const Inst *call);
bool call_needs_frame(const Function *f, const Inst *call); /* B7 must be below f's frame */

/* lower.c. The return address becomes the first argument of every return and tail call, and the
 * target of a direct call moves to its offset. */
int register_arguments(const Function *f); /* they are in X1 and up; f may be NULL */
enum { RETURN_ADDRESS = 99 };              /* as a parameter number */
void lower(Function *f, Frame *frame);

/* conditions.c */
void lower_conditions(Function *f);

/* arithmetic.c: the part of lower() that rewrites pure operations */
void lower_arithmetic(Function *f, Inst *inst);
Inst *lower_before(Function *f, Inst *position, Op op, Inst *a, Inst *b);
Inst *sign_if_less(Function *f, Inst *position, Inst *test);
Inst *differing_bits(Function *f, Inst *position, Inst *test);
extern const char runtime_source[];

/* constants.c */
int constant_parcels(Bits value);
bool is_literal(const Inst *constant); /* it is loaded from memory */
Symbol *literal_for(Compiler *cc, Bits value);
int plan_constant(Bits value,
                  Code plan[2]); /* for register X0; returns the count, 0 for a literal */

/* variables.c, liveness.c */
Variables leave_ssa(Function *f);
void find_distances(Function *f, Variables *variables);
static inline bool has_result(const Inst *inst) {
    return inst->op != OP_STORE && inst->op < OP_JUMP;
}

/* allocate.c */
Allocation allocate_registers(Function *f, const Variables *variables, Frame *frame);

/* peephole.c */
void tidy_allocation(Function *f, Allocation *allocation);

/* layout.c */
Codes lay_out(Function *f, const Allocation *allocation, Frame *frame);

/* code.c: properties of machine instructions. Sets have A registers from bit 16. */
int parcels(const Code *code);
unsigned registers_read(const Code *code);
unsigned registers_written(const Code *code);
void rename_register(Code *code, int from, int to); /* both X or both B */
bool is_jump(const Code *code);
bool always_jumps(const Code *code);
bool is_load(const Code *code);
bool is_store(const Code *code);
int count_words(const Codes *code);
const char *symbol_label(const Symbol *symbol, char buffer[16]);
void print_code(FILE *out, const Code *code);

/* schedule.c */
void schedule(Codes *codes);

#endif
