/* What the X and A registers hold while a block is being emitted, and the choice among them.
 *
 * Only X1 to X5 can be loaded, and only X6 and X7 stored. Free registers are taken in turn, which
 * leaves the scheduler the most freedom. Sets of X registers are bits, with X0 the lowest. */
#ifndef NOS_FTN_BACK_REGISTERS_H
#define NOS_FTN_BACK_REGISTERS_H

#include "nos-support/programs/ftn/back/node.h"

enum { X_REGISTERS = 8, ANY_X = 0377, LOAD_X = 0076, STORE_X = 0300 };

typedef struct Registers {
    Node *holder[X_REGISTERS];
    const Node *address[X_REGISTERS]; /* the load or store whose address the A register has */
    small busy;                       /* those that have a holder */
    small cheap;  /* of those, the ones whose value can be had again without a spill */
    small taken;  /* by N_SET */
    small locked; /* by the operands of the node in hand */
    small turn;
    small last_result;
    bool in_loop;
} Registers;

extern Registers registers;

/* Stands for every spill, to the scheduler. */
extern const Node spill_area;

static inline small bit(small x) {
    return (small)rotate_left(1, x);
}

static inline void hold(small x, Node *node) {
    registers.holder[x] = node;
    node->x = x;
    registers.busy |= bit(x);
}

static inline void clear(small x) {
    registers.holder[x] = NULL;
    registers.busy &= ~bit(x);
    registers.cheap &= ~bit(x);
}

/* The register of a set, which is not empty, whose turn comes next. */
static inline small next_in(small set) {
    long ahead = (set | set << X_REGISTERS) >> registers.turn;
    small x = (registers.turn + population((word)((ahead - 1) & ~ahead))) & 7;
    registers.turn = x + 1;
    return x;
}

small take_by_force(small set);

/* Returns an empty register of the set, moving or spilling a value if it must. */
static inline small take(small set) {
    small empty = set & ~(registers.busy | registers.taken | registers.locked);
    return rarely(empty == 0) ? take_by_force(set) : next_in(empty);
}

/* The same for a node's result: the register that it wants, if that is to be had. */
small register_for(const Node *node, small set);

/* Emits the copy. */
void move_value(small from, small to);

/* Empties a register, keeping its value elsewhere if need be. */
void vacate(small x);

void forget_values(void);

#endif
