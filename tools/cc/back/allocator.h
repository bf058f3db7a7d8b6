/* The register allocator. It walks a function's blocks in order, tracking which variable every
 * register holds, and chooses registers and instructions together. A variable may be in several
 * registers and in its stack word at once. Every live one is in a register, saved, or a constant.
 *
 *   allocate.c   repeats the walk with different choices, and keeps the cheapest code
 *   outlook.c    reads a block backwards, to learn when and where each value is next needed
 *   select.c     picks the instructions for one operation
 *   registers.c  brings operands to registers, displacing and saving others as it must
 *   choose.c     says which register is cheapest to take
 *   edges.c      decides what the registers hold where paths merge
 *   shuffle.c    makes the registers hold that
 *
 * A set of registers is an `unsigned` with a bit for each. In these files `v` is the number of a
 * variable and `r` that of a register. */
#ifndef TOOLS_CC_BACK_ALLOCATOR_H
#define TOOLS_CC_BACK_ALLOCATOR_H

#include "tools/cc/back/back.h"

/* What the allocator knows of a variable at the current point. */
typedef struct Standing {
    int next_use;  /* position in the block, or beyond it; NEVER if dead */
    int word;      /* in the spill area, or NONE */
    int home;      /* the register that merges expect it in, or NONE */
    unsigned want; /* registers that suit its next uses */
    bool saved;
} Standing;

/* What follows an instruction, for its result and each operand. */
typedef struct Outlook {
    int next_use;
    unsigned want;
} Outlook;

typedef struct Allocator {
    Function *f;
    const Variables *variables;
    Frame *frame;
    Standing *standing;
    int holder[REGISTERS];  /* a variable, or NONE */
    int touched[REGISTERS]; /* when last read or written, counted in instructions emitted */
    int clock;
    unsigned variant;  /* how this walk settles close decisions */
    unsigned locked;   /* registers that the instruction being built needs */
    unsigned used;     /* ever written in this function */
    unsigned reserved; /* homes of variables that outlive the block */
    int spill_words;
    VECTOR(int) free_words;
    Block *block;
    Codes *code;
    Inst *inst;
    int position;
    const Outlook *outlook; /* for inst: [0] is the result, then the operands */
} Allocator;

/* Bits of the variant. Neither choice is always better, so both are tried. */
enum { KEEP_CONSTANTS = 1, FAVOUR_B = 2 };

/* A use this many instructions away is in the same loop or on the common path. */
enum { NEARBY = 150 };

/* What the registers and the stack hold at one end of a block. */
typedef struct Snapshot {
    int holder[REGISTERS];
    bool *saved; /* by shared variable */
    bool taken;
} Snapshot;

typedef struct Walk {
    Allocator al;
    Snapshot *at_start, *at_end; /* by block; the ends are as before agreeing with a merge */
    Outlook *outlooks;           /* for the current block */
} Walk;

typedef struct Operand {
    int variable;
    unsigned allowed;
} Operand;

static inline unsigned bit(int r) {
    return 1U << r;
}

static inline int first_of(unsigned set) {
    return __builtin_ctz(set);
}

/* A call counts as several instructions, so that a use beyond it seems further off. */
static inline int length_of(const Inst *inst) {
    return inst->op == OP_CALL ? CALL_LENGTH : 1;
}

static inline const Variable *variable_of(const Allocator *al, int v) {
    return &al->variables->all.at[v];
}

/* outlook.c. Fills `outlooks` with an entry for each instruction's result, then its operands. */
void look_ahead(Allocator *al, const Block *block, Outlook *outlooks);

/* edges.c */
void take_snapshot(const Allocator *al, Snapshot *s);
/* Enters a snapshot, less the variables whose distance to a use is NEVER. */
void restore_snapshot(Allocator *al, const Snapshot *s, const int *distance);
/* Fixes what a block starts with, and makes the predecessors walked so far agree. */
void decide_start(Walk *w, const Allocation *allocation, const Block *block);
/* Ends a block with the moves that its successor's start calls for. */
void agree(Walk *w, const Allocation *allocation, const Block *from, const Block *to);

/* choose.c */
unsigned registers_of(const Allocator *al, int v);  /* B0 and B1 hold 0 and 1 */
unsigned registers_for(const Allocator *al, int v); /* those that are wide enough */
unsigned free_registers(const Allocator *al);
bool is_duplicate(const Allocator *al, int r); /* another register holds the same variable */
/* Free registers that the holder of this one could move to, if that is worth a parcel. */
unsigned refuges(const Allocator *al, int r);
/* The cheapest allowed register. Dying ones count as free, and a favourite saves a move. */
int choose_register(const Allocator *al, int v, unsigned want, unsigned allowed, unsigned dying,
                    unsigned favourite);
int choose_store_register(const Allocator *al); /* X6 or X7 */

/* registers.c */
Code *put_code(Allocator *al, int op, int i, int j, int k);
Code *put_increment(Allocator *al, int to, int base, const Inst *offset); /* to = base + offset */
void put_move(Allocator *al, int to, int from);
void forget(Allocator *al, int v);        /* its value is no longer needed */
void save(Allocator *al, int v);          /* makes its stack word current */
void define(Allocator *al, int v, int r); /* it has a new value, which is only in `r` */
void place(Allocator *al, int v, int r);  /* makes `r` hold it */
bool needs_load(const Allocator *al, int v);
void advance_operands(Allocator *al); /* the current instruction has read them */

/* Brings the operands to registers and finds one for the result, unless that is NONE. Gives the
 * result's register in r[0] and the operands' after it. If `tied`, the result prefers the first
 * operand's register.
 *
 * An operation may take several machine instructions, with scratch variables between them. Those
 * die when read. The step whose result is not a scratch variable is the last, and only it may
 * reuse the registers of operands that have no later use. */
void arrange(Allocator *al, Operand result, const Operand *operands, int count, bool tied, int *r);
void define_constant(Allocator *al, int v, const Inst *constant);

/* shuffle.c. Fills each register with its target variable, and empties those with none. */
void shuffle(Allocator *al, const int target[REGISTERS]);

/* select.c */
void select_instructions(Allocator *al);
Code *put_frame_move(Allocator *al, int direction);

#endif
