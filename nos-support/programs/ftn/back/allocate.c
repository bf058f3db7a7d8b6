/* Chooses registers and instructions in one walk over a block.
 *
 * Only X1 to X5 can be loaded, and only X6 and X7 stored. Constants and simple variables are not
 * loaded until an operation needs them, and lose their register at no cost. Of the free registers
 * the one idle longest is taken, which leaves the scheduler the most freedom. B7 is scratch. */
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/back/node.h"
#include "nos-support/programs/ftn/back/pack.h"

enum { X_REGISTERS = 8, SCRATCH_B = 7 };
enum { ANY_X = 0377, LOAD_X = 0076, STORE_X = 0300 };

static const Reach spill_reach = {AREA_SPILL, 0, 0, false};

static Node *holder[X_REGISTERS];
static int last_touched[X_REGISTERS];
static int touches;
static const Node *a_register[X_REGISTERS]; /* the load or store whose address it holds */
static small taken;                         /* by N_SET */
static small locked;                        /* by the operands of the node in hand */
static const Node *now;
static int loop_top = -1;

static small bit(small x) {
    return 1 << x;
}

void find_last_uses(Node *first, Node *end, int phase) {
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

static void hold(small x, Node *node) {
    holder[x] = node;
    node->x = x;
    last_touched[x] = ++touches;
}

static void drop(small x) {
    if (holder[x] != NULL) {
        holder[x]->x = NO_X;
        holder[x] = NULL;
    }
}

static bool can_be_had_again(const Node *node) {
    return node->home != NULL || node->spill != 0 || node->op == N_CONSTANT ||
           node->op == N_ARGUMENT;
}

/* The register of the set that has been idle longest, among the empty ones or, with `or_cheap`,
 * those whose value can be had again. NO_X if there is none. */
static small idlest(small set, bool or_cheap) {
    small best = NO_X;
    int best_time = touches + 1;
    set &= ~(taken | locked);
    for (small x = 0; set != 0; x++, set >>= 1) {
        if ((set & 1) != 0 && last_touched[x] < best_time &&
            (holder[x] == NULL || (or_cheap && can_be_had_again(holder[x])))) {
            best = x;
            best_time = last_touched[x];
        }
    }
    return best;
}

static small cheapest(small set) {
    small x = idlest(set, false);
    if (x == NO_X) {
        x = idlest(set, true);
        if (x != NO_X) {
            drop(x);
        }
    }
    return x;
}

static void move(small from, small to) {
    emit(OP_COPY, to, from, from);
    hold(to, holder[from]);
    holder[from] = NULL;
}

/* Frees X6 or X7 by storing its value. At most one of them is ever locked or taken here. */
static small spill_one(void) {
    small x =
        holder[6] != NULL && holder[7] != NULL && holder[7]->last_use > holder[6]->last_use ? 7 : 6;
    x = ((taken | locked) & bit(x)) != 0 ? x ^ 1 : x;
    holder[x]->spill = reserve(AREA_SPILL, 1) + 1;
    touch(&spill_reach);
    emit_long(OP_SET_A + FROM_B_K, x, 0, AREA_SPILL, holder[x]->spill - 1);
    a_register[x] = NULL;
    drop(x);
    return x;
}

/* Empties a register, keeping its value elsewhere if need be. */
static void vacate(small x) {
    if (holder[x] == NULL || can_be_had_again(holder[x])) {
        drop(x);
        return;
    }
    small to = cheapest(ANY_X & ~bit(x));
    to = to != NO_X ? to : spill_one();
    if (to != x) {
        move(x, to);
    }
}

/* Returns an empty register of the set. */
static small take(small set) {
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

/* An empty register of the set for a node's value: the one it wants, if that is to be had. */
static small register_for(const Node *node, small set) {
    small want = node->want;
    if (want == FOR_STORING && set == ANY_X) {
        small x = cheapest(STORE_X);
        if (x != NO_X) {
            return x;
        }
    } else if (want != NO_X && want != FOR_STORING && (set & ~locked & bit(want)) != 0 &&
               holder[want] == NULL) {
        return want;
    }
    return take(set);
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
    touch(&access->reach);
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
            touch(&spill_reach);
            emit_long(OP_SET_A + FROM_B_K, x, 0, AREA_SPILL, node->spill - 1);
        }
    } else if (is_mask(node->value)) {
        small bits = population(node->value);
        emit(OP_MASK, x, bits >> 3, bits & 7);
    } else {
        set_to_sum(OP_SET_X, x, B0, NO_PLACE, integer_of(node->value));
    }
    hold(x, node);
}

/* Has an operand in a register, and keeps it there until `finish`. */
static small fetch(Node *node) {
    if (node->x == NO_X) {
        make_in(take(set_for(node)), node);
    }
    last_touched[node->x] = ++touches;
    locked |= bit(node->x);
    return node->x;
}

static void release_if_dead(const Node *operand) {
    if (operand != NULL && operand->last_use <= now && operand->x != NO_X) {
        if (holder[operand->x] == operand) {
            drop(operand->x);
        }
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
        touch(&node->reach);
        a_register[x] = node;
    }
    set_to_sum(kind, x, from, node->place, node->offset);
    hold(x, node);
}

static void compute_load(Node *node) {
    if (is_lasting(node, node)) {
        node->home = node;
        finish(node);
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

static void compute_operation(Node *node) {
    small op = node->op;
    small j = fetch(node->a);
    small k = node->b != NULL ? fetch(node->b) : j;
    finish(node);
    small x = register_for(node, ANY_X);
    if (op == N_FIX) {
        emit(OP_UNPACK, x, SCRATCH_B, j);
        emit(OP_LEFT_BY, x, SCRATCH_B, x);
    } else if (op == OP_LEFT_BY || op == OP_RIGHT_BY) {
        emit(OP_SET_B + FROM_X_B, SCRATCH_B, k, 0);
        emit(op, x, SCRATCH_B, j);
    } else {
        emit(op, x, op >= OP_NORMALIZE && op <= OP_PACK ? 0 : j, k);
    }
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
        last_touched[x] = ++touches;
    }
    locked |= bit(x);
    return x;
}

static void store(Node *node) {
    Node *value = node->b;
    small x = fetch_for_storing(value);
    small known = register_at(node);
    if (known == NO_X && needs_x(node->a)) {
        fetch(node->a);
    }
    touch(&node->reach);
    if (known != NO_X) {
        emit(OP_SET_A + FROM_A_B, x, known, 0);
    } else {
        set_to_sum(OP_SET_A, x, base_register(node->a), node->place, node->offset);
    }
    a_register[x] = node;
    if (!can_be_had_again(value) && value->phase != ON_DEMAND && is_lasting(node, value)) {
        value->home = node;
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
    for (small x = 0; x < X_REGISTERS; x++) {
        drop(x);
        a_register[x] = NULL;
    }
}

/* After a loop, a register may hold what was loaded for a pass that never came. */
static void leave_loop(void) {
    for (small x = 0; x < X_REGISTERS; x++) {
        if ((taken & bit(x)) == 0) {
            drop(x);
        }
        a_register[x] = NULL;
    }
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
        leave_loop();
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
    case N_CONSTANT:
    case N_ARGUMENT:
        break;
    case N_ADDRESS:
        compute_sum(node, OP_SET_X, ANY_X);
        break;
    case N_LOAD:
        compute_load(node);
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
    case OP_LEFT:
    case OP_RIGHT:
        compute_shift(node);
        break;
    default:
        if (node->op >= N_LABEL) {
            transfer(node);
        } else {
            compute_operation(node);
        }
    }
}

void allocate_registers(Node *first, Node *end, int phase) {
    find_last_uses(first, end, phase);
    for (Node *node = first; node < end; node++) {
        if (node->phase == phase && (node->last_use != NULL || node->op >= N_STORE)) {
            now = node;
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
