/* The low-level form: a sequence of nodes, each a one-word value or an effect. The middle builds a
 * block of them (middle/block.h), and allocate_registers turns it into instructions. */
#ifndef NOS_FTN_BACK_NODE_H
#define NOS_FTN_BACK_NODE_H

#include "nos-support/programs/ftn/back/reach.h"
#include "nos-support/programs/ftn/back/schedule.h"
#include "nos-support/programs/ftn/base/machine.h"

/* An operation code of machine.h means that instruction, on `a` and `b`. OP_LEFT and OP_RIGHT have
 * their count in `offset`. The rest are these. */
enum {
    N_CONSTANT = 0100, /* `value` */
    N_ARGUMENT,        /* word `offset` of the argument list */
    N_ADDRESS,         /* the 18-bit sum of a (or nothing), place and offset */
    N_LOAD,            /* the word at that address; a may be an N_POINTER */
    N_FIX,             /* the integer part of a */
    N_REGISTER,        /* what is in X register `want` at this point */
    N_POINTER,         /* B register `want`, throughout a loop */

    /* Effects, which are never left out. */
    N_STORE,       /* b, at the address as for N_LOAD */
    N_SET,         /* puts a in X register `want`, and keeps other values out of it */
    N_SET_POINTER, /* puts a (or nothing) plus offset in B register `want` */
    N_ADVANCE,     /* adds B register `offset`, or if that is 0 `place`, to B register `want` */
    N_LINE,        /* source line `offset` starts */
    N_LABEL,       /* `place`; only N_REGISTER values and pinned ones survive it */
    N_LOOP_TOP,    /* the same */
    N_JUMP,        /* to `place` */
    N_TEST,        /* jumps to `place` if a meets the IF_ condition `offset` */
    N_REPEAT,      /* jumps to `place` if B registers `want` and `offset` differ */
    N_JUMP_BY      /* jumps to `place` plus a */
};

/* When a node is computed: in sequence, once before its loop, or only as an operand needs it. */
enum { IN_SEQUENCE = 1, BEFORE_LOOP = 2, ON_DEMAND = 4 };

enum { NO_X = -1 };

typedef struct Node {
    small op;
    small phase;
    struct Node *a;
    struct Node *b;
    small place;
    union {
        long offset;
        word value;
    };
    small want; /* the register in which the value is best made, or NO_X */

    /* For loads and stores. The word keeps its value at least until node `end`, or NULL for ever.
     */
    Reach reach;
    const struct Node *end;

    /* For the middle: the nodes that have this one as `a`, linked by `sibling`. */
    struct Node *users;
    struct Node *sibling;

    /* For the allocator. */
    const struct Node *last_use;
    const struct Node *home; /* a load or store from whose address the value can be had again */
    small x;                 /* the register that holds it, or NO_X */
    small spill;             /* 1 + its offset in AREA_SPILL, or 0 */
} Node;

/* A `want` for a value that is going to be stored, so is best made in X6 or X7. */
enum { FOR_STORING = 8 };

/* Sets last_use anew from `first` up to `end`, counting only the effects of some phases and what
 * they need. A block that is no loop can do without, because new_node keeps last_use. */
void find_last_uses(Node *first, Node *end, int phases);

/* Emits those nodes. Registers that N_SET has taken stay taken until free_registers. */
void allocate_registers(Node *first, Node *end, int phase);
void free_registers(void);

/* The value of an N_CONSTANT can be had without a load. */
bool is_quick_constant(word value);

#endif
