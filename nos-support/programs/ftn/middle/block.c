/* Nodes lie in one array in the order of their making. A node is found again among the users of
 * its first operand, and a load among the latest loads and stores. */
#include "nos-support/programs/ftn/middle/block.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/options.h"

/* A statement is at most about twice HEAVY, and starts with fewer than LONG_BLOCK before it. */
enum { MOST_NODES = 540, LONG_BLOCK = 80, REMEMBERED = 8, LEAF_LISTS = 8 };

static Node nodes[MOST_NODES];
Block block = {.first = nodes, .end = nodes, .last_transfer = nodes};

/* The nodes that have no operand, by hash. */
static Node *leaves[LEAF_LISTS];
static const Node *last_label = nodes;

/* Loads and stores whose words are known to be unchanged since. */
static Node *remembered[REMEMBERED];
static small displaced;
static small remembered_count;

/* Has the bit for each of their addresses, and perhaps others, so most searches can be left out. */
static long remembered_bits;

void discard_block(void) {
    block.end = nodes;
    block.last_transfer = nodes;
    block.in_loop = false;
    block.conditional = false;
    last_label = nodes;
    for (small i = 0; i < LEAF_LISTS; i += 4) {
        leaves[i] = leaves[i + 1] = leaves[i + 2] = leaves[i + 3] = NULL;
    }
    remembered_count = 0;
    remembered_bits = 0;
}

void finish_block(void) {
    if (block.end == nodes) {
        return;
    }
    if (!block.overflowed) {
        allocate_registers(nodes, block.end, IN_SEQUENCE);
        free_registers();
    }
    discard_block();
}

inline void make_room(void) {
    if (rarely(block.end > nodes + LONG_BLOCK) && !block.in_loop) {
        finish_block();
    }
}

static inline Node *take_node(int op, Node *a, Node *b) {
    if (rarely(block.end == nodes + MOST_NODES)) {
        block.overflowed = true;
        block.end--;
    }
    Node *node = block.end++;
    node->op = op;
    node->phase = IN_SEQUENCE;
    node->a = a;
    node->b = b;
    node->place = NO_PLACE;
    node->offset = 0;
    node->want = NO_X;
    node->users = NULL;
    node->last_use = NULL;
    node->home = NULL;
    node->x = NO_X;
    node->spill = 0;
    return node;
}

Node *new_node(int op, Node *a, Node *b) {
    Node *node = take_node(op, a, b);
    if (a != NULL) {
        a->last_use = node;
    }
    if (b != NULL) {
        b->last_use = node;
    }
    return node;
}

static bool is_steady(const Node *node) {
    return node == NULL || node->phase == BEFORE_LOOP;
}

/* The floating instructions stop the program on some operands, so they are not done early if the
 * loop might not have done them at all. */
static bool can_fault(int op) {
    return op >= OP_FLOAT_ADD && op <= OP_ROUND_DIVIDE && op != OP_ADD && op != OP_SUBTRACT;
}

/* `bits` is the offset or value. */
static Node *shared(int op, Node *a, Node *b, int place, word bits) {
    Node **list = a != NULL ? &a->users : &leaves[(bits + (bits >> 48)) & (LEAF_LISTS - 1)];
    for (Node *node = block.overflowed ? NULL : *list; node != NULL; node = node->sibling) {
        if (node->op == op && node->b == b && node->value == bits && node->place == place &&
            (node >= last_label || node->phase == BEFORE_LOOP)) {
            return node;
        }
    }
    Node *node = new_node(op, a, b);
    node->place = place;
    node->value = bits;
    node->sibling = *list;
    *list = node;
    if (rarely(block.in_loop) && is_steady(a) && is_steady(b) &&
        !(block.conditional && can_fault(op))) {
        node->phase = BEFORE_LOOP;
    }
    return node;
}

/* As `shared`, but quicker. Outside a loop the allocator need not visit these. */
static Node *shared_leaf(small op, word bits) {
    Node **list = &leaves[(bits + (bits >> 48)) & (LEAF_LISTS - 1)];
    for (Node *node = block.overflowed ? NULL : *list; node != NULL; node = node->sibling) {
        if (node->op == op && node->value == bits) {
            return node;
        }
    }
    Node *node = take_node(op, NULL, NULL);
    node->phase = block.in_loop ? BEFORE_LOOP : ON_DEMAND;
    node->value = bits;
    node->sibling = *list;
    *list = node;
    return node;
}

Node *constant(word value) {
    return shared_leaf(N_CONSTANT, value);
}

Node *integer(long value) {
    return constant(word_of(value));
}

Node *argument_word(int number) {
    return shared_leaf(N_ARGUMENT, (word)number);
}

static Node *fold(int op, word x, word y) {
    if (op == N_FIX) {
        word exponent = (is_negative(x) ? word_not(x) : x) >> 48;
        word count = word_of((long)exponent - (exponent >= 02000 ? 02000 : 01777));
        return constant(compute(OP_LEFT_BY, compute(OP_UNPACK, x, 0), count));
    }
    return can_fault(op) && (is_special(x) || is_special(y)) ? NULL : constant(compute(op, x, y));
}

/* As `shared`, but quicker, for a block that is no loop. */
static Node *shared_operation(small op, Node *a, Node *b) {
    for (Node *node = a->users; rarely(node != NULL) && !block.overflowed; node = node->sibling) {
        if (node->op == op && node->b == b) {
            return node;
        }
    }
    Node *node = take_node(op, a, b);
    node->sibling = a->users;
    a->users = node;
    a->last_use = node;
    if (b != NULL) {
        b->last_use = node;
    }
    return node;
}

Node *operation(int op, Node *a, Node *b) {
    if (is_constant(a) && (b == NULL || is_constant(b))) {
        Node *folded = fold(op, a->value, b != NULL ? b->value : 0);
        if (folded != NULL) {
            return folded;
        }
    }
    return block.in_loop ? shared(op, a, b, NO_PLACE, 0) : shared_operation(op, a, b);
}

Node *shifted(int op, Node *a, int count) {
    if (is_constant(a)) {
        return constant(compute(op, a->value, (word)count));
    }
    return count == 0 ? a : shared(op, a, NULL, NO_PLACE, (word)count);
}

Node *address_value(const Address *address) {
    return shared(N_ADDRESS, address->base, NULL, address->place, (word)address->offset);
}

static inline long address_bit(const Node *base, long offset) {
    return (long)rotate_left(1, (small)(((word)base + (word)offset) & 037));
}

static inline void remember(Node *access, small place, long offset, Reach reach) {
    access->place = place;
    access->offset = offset;
    access->reach = reach;
    access->end = NULL;
    remembered_bits |= address_bit(access->a, offset);
    if (remembered_count < REMEMBERED) {
        remembered[remembered_count++] = access;
        return;
    }
    displaced = (displaced + 1) & (REMEMBERED - 1);
    remembered[displaced]->end = access;
    remembered[displaced] = access;
}

Node *load_word(Node *base, small place, long offset, Reach reach) {
    if ((remembered_bits & address_bit(base, offset)) != 0) {
        for (small i = remembered_count - 1; i >= 0; i--) {
            Node *access = remembered[i];
            if (access->offset == offset && access->a == base && access->place == place) {
                return access->op == N_STORE ? access->b : access;
            }
        }
    }
    Node *node = take_node(N_LOAD, base, NULL);
    if (base != NULL) {
        base->last_use = node;
    }
    remember(node, place, offset, reach);
    return node;
}

Node *load(const Address *address, bool steady) {
    Node *base = address->base;
    if (steady && is_steady(base) &&
        (base == NULL || base->op == N_ARGUMENT || !block.conditional)) {
        Node *node = shared(N_LOAD, base, NULL, address->place, (word)address->offset);
        node->reach = address->reach;
        node->end = NULL;
        return node;
    }
    return load_word(base, address->place, address->offset, address->reach);
}

void store(const Address *address, Node *value) {
    Node *node = new_node(N_STORE, address->base, value);
    Reach reach = address->reach;

    /* Programs reach one variable through another by a subscript beyond its bounds. */
    while (rarely(options.level == 0) && remembered_count > 0) {
        remembered[--remembered_count]->end = node;
    }
    for (small i = remembered_count - 1; i >= 0; i--) {
        Node *access = remembered[i];
        if (may_alias(reach, access->reach)) {
            access->end = node;
            remembered[i] = remembered[--remembered_count];
        }
    }
    remember(node, address->place, address->offset, reach);
    if (value->want == NO_X) {
        value->want = FOR_STORING;
    }
}

/* The value may be made in that register only if no jump can leave between there and here. */
void set_x(int x, Node *value) {
    bool may_hint = value >= block.last_transfer && value->phase == IN_SEQUENCE;
    new_node(N_SET, value, NULL)->want = x;
    if (may_hint && value->op != N_REGISTER &&
        (value->want == NO_X || value->want == FOR_STORING)) {
        value->want = x;
    }
}

void mark_line(int line) {
    if (line != block.line) {
        block.line = line;
        new_node(N_LINE, NULL, NULL)->offset = line;
    }
}

static Node *add_transfer(int op, Node *value, int label) {
    Node *node = new_node(op, value, NULL);
    node->place = label;
    block.last_transfer = node;
    block.conditional = block.in_loop;
    return node;
}

void add_label(int label) {
    if (block.in_loop) {
        last_label = add_transfer(N_LABEL, NULL, label);
        remembered_count = 0;
    } else {
        finish_block();
        emit_label(label);
    }
}

void add_jump(int label) {
    add_transfer(N_JUMP, NULL, label);
}

void add_test(int condition, Node *value, int label) {
    if (!is_constant(value)) {
        add_transfer(N_TEST, value, label)->offset = condition;
        return;
    }
    bool met = condition <= IF_NONZERO ? integer_of(value->value) != 0 : is_negative(value->value);
    if (met == ((condition & 1) != 0)) {
        add_jump(label);
    }
}
