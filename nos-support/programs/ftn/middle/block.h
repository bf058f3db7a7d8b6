/* Builds the nodes of one block: code that is entered only at its top and has no calls, or else one
 * whole innermost loop. Constants are folded, and equal values and loads shared, as nodes are made.
 * In a loop, a node whose operands do not change is marked to be computed before it. */
#ifndef NOS_FTN_MIDDLE_BLOCK_H
#define NOS_FTN_MIDDLE_BLOCK_H

#include "nos-support/programs/ftn/back/node.h"

/* base + place + offset, where the base may be NULL. */
typedef struct Address {
    Node *base;
    small place;
    long offset;
    Reach reach;
} Address;

/* `low` is NULL but for DOUBLE PRECISION and COMPLEX. */
typedef struct Value {
    Node *high;
    Node *low;
} Value;

typedef struct Block {
    Node *first;
    Node *end;
    Node *last_transfer; /* the latest label or jump, or the first node */
    bool in_loop;
    bool conditional; /* in a loop: some passes may not get this far */
    bool overflowed;  /* there were too many nodes, and the block is no use */
    int line;
} Block;

extern Block block;

/* Compiles what has been built and starts anew, or only starts anew. */
void finish_block(void);
void discard_block(void);

/* Outside a loop, finishes the block if it is long. Call it only when no node is being held. */
void make_room(void);

/* Not shared with any other, and computed in sequence. */
Node *new_node(int op, Node *a, Node *b);

Node *constant(word value);
Node *integer(long value);
Node *argument_word(int number);

/* An instruction on a and b, or N_FIX. `b` is NULL if it takes one operand. */
Node *operation(int op, Node *a, Node *b);

/* OP_LEFT or OP_RIGHT. */
Node *shifted(int op, Node *a, int count);
Node *address_value(const Address *address);

/* `steady` says that nothing in the loop stores there. */
Node *load(const Address *address, bool steady);
Node *load_word(Node *base, small place, long offset, Reach reach); /* not steady */
void store(const Address *address, Node *value);

void set_x(int x, Node *value);
void mark_line(int line);
void add_label(int label);
void add_jump(int label);

/* `condition` is an IF_ code. */
void add_test(int condition, Node *value, int label);

static inline Node *normalized(Node *a) {
    return operation(OP_NORMALIZE, a, NULL);
}

static inline bool is_constant(const Node *node) {
    return node->op == N_CONSTANT;
}

static inline bool is_zero(const Node *node) {
    return node->op == N_CONSTANT && node->value == 0;
}

#endif
