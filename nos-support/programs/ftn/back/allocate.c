/* Chooses registers and instructions in one walk over a block.
 *
 * Only X1 to X5 can be loaded, and only X6 and X7 stored. Constants and simple variables are not
 * loaded until an operation needs them, and lose their register at no cost. Free registers are
 * taken in turn, which leaves the scheduler the most freedom. B7 is scratch. */
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/back/node.h"
#include "nos-support/programs/ftn/back/pack.h"

enum { X_REGISTERS = 8, SCRATCH_B = 7 };
enum { ANY_X = 0377, LOAD_X = 0076, STORE_X = 0300, SPARE_X = 0201 };

static const Node spill_area = {.reach = {.place = AREA_SPILL}};

static Node *holder[X_REGISTERS];
static small busy;  /* the set of registers that have a holder */
static small cheap; /* of those, the ones whose value can be had again */
static small turn;
static small last_result;
static const Node *a_register[X_REGISTERS]; /* the load or store whose address it holds */
static small taken;                         /* by N_SET */
static small locked;                        /* by the operands of the node in hand */
static const Node *now;
static int loop_top = -1;

static inline small bit(small x) {
    return (small)rotate_left(1, x);
}

void find_last_uses(Node *first, Node *end, int phase) {
    for (Node *node = first; node < end; node++) {
        node->last_use = NULL;
    }
    for (Node *node = end; node > first;) {
        node--;
        if (node->phase != phase || (node->last_use == NULL && node->op < N_STORE)) {
            continue;
        }
        if (node->a != NULL && node->a->last_use == NULL) {
            node->a->last_use = node;
        }
        if (node->b != NULL && node->b->last_use == NULL) {
            node->b->last_use = node;
        }
    }
}

static inline void hold(small x, Node *node) {
    holder[x] = node;
    node->x = x;
    busy |= bit(x);
}

static inline void clear(small x) {
    holder[x] = NULL;
    busy &= ~bit(x);
    cheap &= ~bit(x);
}

static inline void drop(small x) {
    holder[x]->x = NO_X;
    clear(x);
}

/* The register of a set, which is not empty, whose turn comes next. */
static inline small next_in(small set) {
    word ahead = (word)(set | set << X_REGISTERS) >> turn;
    small x = (turn + population((ahead - 1) & ~ahead)) & 7;
    turn = x + 1;
    return x;
}

/* An empty register of the set, or failing that one that is emptied at no cost, or NO_X. */
static small cheapest(small set) {
    set &= ~(taken | locked);
    if ((set & ~busy) != 0) {
        return next_in(set & ~busy);
    }
    if ((set & cheap) == 0) {
        return NO_X;
    }
    small x = next_in(set & cheap);
    drop(x);
    return x;
}

static void move(small from, small to) {
    emit(OP_COPY, to, from, from);
    hold(to, holder[from]);
    cheap |= (cheap >> from & 1) << to;
    clear(from);
}

/* Frees X6 or X7 by storing its value. At most one of them is ever locked or taken here. */
static small spill_one(void) {
    small x =
        holder[6] != NULL && holder[7] != NULL && holder[7]->last_use > holder[6]->last_use ? 7 : 6;
    x = ((taken | locked) & bit(x)) != 0 ? x ^ 1 : x;
    holder[x]->spill = reserve(AREA_SPILL, 1) + 1;
    touch(&spill_area);
    emit_long(OP_SET_A + FROM_B_K, x, 0, AREA_SPILL, holder[x]->spill - 1);
    a_register[x] = NULL;
    drop(x);
    return x;
}

/* Empties a register, keeping its value elsewhere if need be. */
static void vacate(small x) {
    if (holder[x] == NULL) {
        return;
    }
    if ((cheap & bit(x)) != 0) {
        drop(x);
        return;
    }
    small to = cheapest(ANY_X & ~bit(x));
    to = to != NO_X ? to : spill_one();
    if (to != x) {
        move(x, to);
    }
}

static small take_by_force(small set) {
    small x = cheapest(set);
    if (x != NO_X) {
        return x;
    }
    if (set == ANY_X) {
        return spill_one();
    }
    set &= ~(taken | locked);
    for (small other = 0; other < X_REGISTERS; other++) {
        if ((set & bit(other)) != 0 &&
            (x == NO_X || holder[other]->last_use > holder[x]->last_use)) {
            x = other;
        }
    }
    vacate(x);
    return x;
}

/* Returns an empty register of the set. */
static inline small take(small set) {
    small empty = set & ~(busy | taken | locked);
    return rarely(empty == 0) ? take_by_force(set) : next_in(empty);
}

/* An empty register of the set for a node's value: the one it wants, if that is to be had. In a
 * loop, a result takes X0 or X7 if it can, so that loads are free to move up. It does not take the
 * register of the result before it, which would hold up its issue. */
static small register_for(const Node *node, small set) {
    small want = node->want;
    small x = NO_X;
    if (want == FOR_STORING) {
        x = cheapest(set & (loop_top >= 0 && holder[6] == NULL ? bit(6) : STORE_X));
    } else if (want >= 0 && (set & ~(busy | locked) & bit(want)) != 0) {
        x = want;
    } else if (loop_top >= 0) {
        small spare = set & SPARE_X & ~(busy | taken | locked | bit(last_result));
        x = spare == 0 ? NO_X : 7 * (spare >> 7);
    }
    last_result = x != NO_X ? x : take(set);
    return last_result;
}

static bool is_mask(word value) {
    return value == mask_left(population(value));
}

bool is_quick_constant(word value) {
    return fits_address(integer_of(value)) || is_mask(value);
}

/* The register that holds the base of an address: B0 to B7, or IN_X plus an X register. */
enum { B0 = 0, IN_X = 8 };
static small base_register(const Node *base) {
    if (base == NULL) {
        return B0;
    }
    return base->op == N_POINTER ? base->want : IN_X + base->x;
}

/* Sets register `i` of a kind, OP_SET_A, B or X, to a sum. */
static void set_to_sum(int kind, small i, small base, int place, long offset) {
    if (place == NO_PLACE && offset == 0) {
        emit(kind + (base >= IN_X ? FROM_X_B : FROM_B_B), i, base & 7, 0);
    } else {
        emit_long(kind + (base >= IN_X ? FROM_X_K : FROM_B_K), i, base & 7, place, offset);
    }
}

static void load_argument(small x, long number) {
    if (number == 0) {
        emit(OP_SET_A + FROM_A_B, x, 0, 0);
    } else {
        emit_long(OP_SET_A + FROM_A_K, x, 0, NO_PLACE, number);
    }
}

/* Loads from the address of a load or store, whose base, if any, is an N_ARGUMENT. */
static void load(small x, const Node *access) {
    small base = base_register(access->a);
    if (access->a != NULL && access->a->x == NO_X) {
        load_argument(x, access->a->offset);
        base = IN_X + x;
    }
    touch(access);
    set_to_sum(OP_SET_A, x, base, access->place, access->offset);
    a_register[x] = access;
}

static small set_for(const Node *node) {
    return node->op == N_CONSTANT && is_quick_constant(node->value) ? ANY_X : LOAD_X;
}

/* Makes a value that is in no register in an empty one of set_for. */
static void make_in(small x, Node *node) {
    if (node->home != NULL) {
        load(x, node->home);
    } else if (set_for(node) == LOAD_X) {
        a_register[x] = NULL;
        if (node->op == N_ARGUMENT) {
            load_argument(x, node->offset);
        } else if (node->op == N_CONSTANT) {
            emit_long(OP_SET_A + FROM_B_K, x, 0, AREA_DATA, literal_offset(node->value));
        } else {
            touch(&spill_area);
            emit_long(OP_SET_A + FROM_B_K, x, 0, AREA_SPILL, node->spill - 1);
        }
    } else if (is_mask(node->value)) {
        small bits = population(node->value);
        emit(OP_MASK, x, bits >> 3, bits & 7);
    } else {
        set_to_sum(OP_SET_X, x, B0, NO_PLACE, integer_of(node->value));
    }
    hold(x, node);
    cheap |= bit(x);
}

static void make(Node *node) {
    make_in(take(set_for(node)), node);
}

/* Has an operand in a register, and keeps it there until `finish`. */
static inline small fetch(Node *node) {
    if (node->x < 0) {
        make(node);
    }
    locked |= bit(node->x);
    return node->x;
}

static inline void release_if_dead(const Node *operand) {
    if (operand != NULL && operand->last_use <= now && operand->x >= 0 &&
        holder[operand->x] == operand) {
        drop(operand->x);
    }
}

/* After this the registers of operands that are not needed again can take the result. */
static void finish(const Node *node) {
    locked = 0;
    release_if_dead(node->a);
    release_if_dead(node->b);
}

static bool needs_x(const Node *base) {
    return base != NULL && base->op != N_POINTER;
}

/* The address needs no register, and its word does not change while the value is wanted. */
static bool is_lasting(const Node *access, const Node *value) {
    return (access->a == NULL || access->a->op == N_ARGUMENT) &&
           (access->end == NULL || access->end >= value->last_use);
}

/* For N_LOAD and N_ADDRESS. */
static void compute_sum(Node *node, int kind, small set) {
    if (needs_x(node->a)) {
        fetch(node->a);
    }
    small from = base_register(node->a);
    finish(node);
    small x = register_for(node, set);
    if (kind == OP_SET_A) {
        touch(node);
        a_register[x] = node;
    }
    set_to_sum(kind, x, from, node->place, node->offset);
    hold(x, node);
}

static void compute_load(Node *node) {
    if (is_lasting(node, node)) {
        node->home = node;
        release_if_dead(node->a);
    } else {
        compute_sum(node, OP_SET_A, LOAD_X);
    }
}

/* The instructions for a constant count shift a register in place. */
static void compute_shift(Node *node) {
    small from = fetch(node->a);
    finish(node);
    small x = from;
    if (holder[from] != NULL || (taken & bit(from)) != 0 || node->want != NO_X) {
        x = register_for(node, ANY_X);
    }
    if (x != from) {
        emit(OP_COPY, x, from, from);
    }
    emit(node->op, x, (int)node->offset >> 3, (int)node->offset & 7);
    hold(x, node);
}

/* The two operations that pass a shift count through a B register. */
static void compute_by_b(Node *node) {
    small j = fetch(node->a);
    small k = node->b != NULL ? fetch(node->b) : j;
    finish(node);
    small x = register_for(node, ANY_X);
    if (node->op == N_FIX) {
        emit(OP_UNPACK, x, SCRATCH_B, j);
        emit(OP_LEFT_BY, x, SCRATCH_B, x);
    } else {
        emit(OP_SET_B + FROM_X_B, SCRATCH_B, k, 0);
        emit(node->op, x, SCRATCH_B, j);
    }
    hold(x, node);
}

static void compute_operation(Node *node) {
    small op = node->op;
    if (rarely(op >> 2 == OP_LEFT >> 2)) {
        if (op <= OP_RIGHT) {
            compute_shift(node);
        } else {
            compute_by_b(node);
        }
        return;
    }
    small k = fetch(node->a);
    small j = op == OP_NOT ? k : 0;
    if (node->b != NULL) {
        j = k;
        k = fetch(node->b);
    }
    finish(node);
    small x = node->want < 0 && loop_top < 0 ? take(ANY_X) : register_for(node, ANY_X);
    emit(op, x, j, k);
    hold(x, node);
}

/* The A register that already holds a store's address, or NO_X. */
static small register_at(const Node *store) {
    for (small x = 1; x < X_REGISTERS; x++) {
        const Node *other = a_register[x];
        if (other != NULL && other->offset == store->offset && other->a == store->a &&
            other->place == store->place) {
            return x;
        }
    }
    return NO_X;
}

static small fetch_for_storing(Node *value) {
    if (value->x == NO_X && set_for(value) == ANY_X) {
        make_in(take(STORE_X), value);
    }
    small from = fetch(value);
    if (from >= 6) {
        return from;
    }
    small x = take(STORE_X);
    if ((taken & bit(from)) == 0) {
        locked &= ~bit(from);
        move(from, x);
    } else {
        emit(OP_COPY, x, from, from);
    }
    locked |= bit(x);
    return x;
}

static void store(Node *node) {
    Node *value = node->b;
    small x = fetch_for_storing(value);
    small known = node->a != NULL || loop_top >= 0 ? register_at(node) : NO_X;
    if (known == NO_X && needs_x(node->a)) {
        fetch(node->a);
    }
    touch(node);
    if (known != NO_X) {
        emit(OP_SET_A + FROM_A_B, x, known, 0);
    } else {
        set_to_sum(OP_SET_A, x, base_register(node->a), node->place, node->offset);
    }
    a_register[x] = node;
    if ((cheap & bit(value->x)) == 0 && value->phase != ON_DEMAND && is_lasting(node, value)) {
        value->home = node;
        cheap |= bit(value->x);
    }
    finish(node);
}

static void set_register(Node *node) {
    Node *value = node->a;
    small x = node->want;
    if (value->x != x) {
        vacate(x);
        taken |= bit(x);
        if (value->x == NO_X && (set_for(value) & bit(x)) != 0) {
            make_in(x, value);
        } else if ((taken & bit(fetch(value))) == 0) {
            move(value->x, x);
        } else {
            emit(OP_COPY, x, value->x, value->x);
        }
    }
    taken |= bit(x);
    finish(node);
}

static void forget_values(void) {
    while (busy != 0) {
        drop(next_in(busy));
    }
    for (small x = 1; x < X_REGISTERS; x++) {
        a_register[x] = NULL;
    }
    turn = 1;
}

static void transfer(Node *node) {
    switch (node->op) {
    case N_LABEL:
        forget_values();
        emit_label(node->place);
        break;
    case N_LOOP_TOP:
        forget_values();
        emit_loop_top(node->place);
        break;
    case N_JUMP:
        emit_jump(node->place);
        break;
    case N_TEST:
        emit_long(OP_JUMP_X, (int)node->offset, fetch(node->a), node->place, 0);
        break;
    case N_REPEAT:
        emit_long(OP_JUMP_UNEQUAL, node->want, (int)node->offset, node->place, 0);
        break;
    default:
        emit(OP_SET_B + FROM_X_B, SCRATCH_B, fetch(node->a), 0);
        emit_long(OP_JUMP_B, SCRATCH_B, 0, node->place, 0);
        force_upper();
    }
    finish(node);
    if (node->op == N_LOOP_TOP) {
        loop_top = node->place;
    } else if (node->place == loop_top) {
        forget_values(); /* a register may have been loaded for a pass that never came */
    }
}

static void set_pointer(Node *node) {
    if (node->a != NULL) {
        fetch(node->a);
    }
    set_to_sum(OP_SET_B, node->want, base_register(node->a), NO_PLACE, node->offset);
    finish(node);
}

static void advance(const Node *node) {
    if (node->offset != 0) {
        emit(OP_SET_B + FROM_B_B, node->want, node->want, (int)node->offset);
    } else {
        emit_long(OP_SET_B + FROM_B_K, node->want, node->want, NO_PLACE, node->place);
    }
}

static void allocate_node(Node *node) {
    switch (node->op) {
    case N_ADDRESS:
        compute_sum(node, OP_SET_X, ANY_X);
        break;

    case N_REGISTER:
        hold(node->want, node);
        break;
    case N_STORE:
        store(node);
        break;
    case N_SET:
        set_register(node);
        break;
    case N_SET_POINTER:
        set_pointer(node);
        break;
    case N_ADVANCE:
        advance(node);
        break;
    case N_LINE:
        set_line((int)node->offset);
        break;
    case N_FIX:
        compute_by_b(node);
        break;
    default:
        transfer(node);
    }
}

void allocate_registers(Node *first, Node *end, int phase) {
    for (Node *node = first; node < end; node++) {
        small op = node->op;
        if (op == N_CONSTANT || op == N_ARGUMENT || node->phase != phase) {
            continue;
        }
        now = node;
        if (rarely(node->last_use == NULL && op < N_STORE)) {
            finish(node);
        } else if (op == N_LOAD) {
            compute_load(node);
        } else if (op < N_CONSTANT) {
            compute_operation(node);
        } else {
            allocate_node(node);
        }
    }
    forget_values();
    loop_top = -1;
    flush_window(); /* because waiting instructions point into the nodes */
    reuse_area(AREA_SPILL);
}

void free_registers(void) {
    taken = 0;
}
