/* Chooses instructions and registers in one walk over a block. Constants and simple variables are
 * not loaded until an operation needs them, and lose their register at no cost. B7 is scratch. */
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/back/pack.h"
#include "nos-support/programs/ftn/back/registers.h"

enum { SCRATCH_B = 7 };

static int loop_top;

/* allocate_registers keeps these here, where they need not be saved around each call. */
static const Node *walk_end;
static small walk_phase;

void find_last_uses(Node *first, Node *end, int phases) {
    for (Node *node = first; node < end; node++) {
        node->last_use = NULL;
    }
    for (Node *node = end; node > first;) {
        node--;
        if ((node->last_use == NULL && node->op < N_STORE) || (node->phase & phases) == 0) {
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

static bool is_mask(word value) {
    return value == mask_left(population(value));
}

bool is_quick_constant(word value) {
    return fits_address(integer_of(value)) || is_mask(value);
}

/* The register that holds the base of an address: B0 to B7, or IN_X plus an X register. */
enum { B0 = 0, IN_X = 8 };
static inline small base_register(const Node *base) {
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
    const Node *argument = access->a;
    registers.address[x] = access;
    if (argument == NULL) {
        touch(access);
        emit_long(OP_SET_A + FROM_B_K, x, B0, access->place, access->offset);
        return;
    }
    small base = argument->x;
    if (base < 0) {
        load_argument(x, argument->offset);
        base = x;
    }
    touch(access);
    set_to_sum(OP_SET_A, x, IN_X + base, NO_PLACE, access->offset);
}

static small set_for(const Node *node) {
    return node->op == N_CONSTANT && is_quick_constant(node->value) ? ANY_X : LOAD_X;
}

/* Makes a value that is in no register in an empty one. `set` is what set_for gives. */
static void make_in(small x, Node *node, small set) {
    if (node->home != NULL) {
        load(x, node->home);
    } else if (set == LOAD_X) {
        registers.address[x] = NULL;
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
    registers.cheap |= bit(x);
}

static void make(Node *node) {
    if (node->home == NULL) {
        small set = set_for(node);
        make_in(take(set), node, set);
        return;
    }
    small x = take(LOAD_X);
    hold(x, node);
    registers.cheap |= bit(x);
    load(x, node->home);
}

/* Has an operand in a register, and keeps it there until `finish`. */
static inline small fetch(Node *node) {
    if (node->x < 0) {
        make(node);
    }
    registers.locked |= bit(node->x);
    return node->x;
}

/* A value that is pinned in a loop has a register but is not its holder, so it is none the worse.
 */
static inline void release_if_dead(Node *operand, const Node *user) {
    if (operand->last_use <= user && operand->x >= 0) {
        clear(operand->x);
        operand->x = NO_X;
    }
}

/* After this the registers of operands that are not needed again can take the result. */
static inline void finish(const Node *node) {
    registers.locked = 0;
    if (node->a != NULL) {
        release_if_dead(node->a, node);
    }
    if (node->b != NULL) {
        release_if_dead(node->b, node);
    }
}

static inline bool needs_x(const Node *base) {
    return base != NULL && base->op != N_POINTER;
}

/* The address needs no register, and its word does not change while the value is wanted. */
static inline bool is_lasting(const Node *access, const Node *value) {
    return (access->a == NULL || access->a->op == N_ARGUMENT) &&
           (access->end == NULL || access->end >= value->last_use);
}

/* register_for, with its commonest case in line. */
static inline small result_register(const Node *node, small set) {
    return node->want < 0 && !registers.in_loop ? take(set) : register_for(node, set);
}

/* For N_LOAD and N_ADDRESS. */
static void compute_sum(Node *node, int kind, small set) {
    if (needs_x(node->a)) {
        fetch(node->a);
    }
    small from = base_register(node->a);
    finish(node);

    /* Making room may move a value, which must not land on the base. */
    registers.locked = from >= IN_X ? bit(from - IN_X) & ~set : 0;
    small x = result_register(node, set);
    registers.locked = 0;
    if (kind == OP_SET_A) {
        touch(node);
        registers.address[x] = node;
    }
    hold(x, node);
    set_to_sum(kind, x, from, node->place, node->offset);
}

static inline void compute_load(Node *node) {
    if (!is_lasting(node, node)) {
        compute_sum(node, OP_SET_A, LOAD_X);
        return;
    }
    node->home = node;
    if (node->a != NULL) {
        release_if_dead(node->a, node);
    }
}

/* The instructions for a constant count shift a register in place. */
static void compute_shift(Node *node) {
    small from = fetch(node->a);
    finish(node);
    small x = from;
    if (registers.holder[from] != NULL || (registers.taken & bit(from)) != 0 ||
        node->want != NO_X) {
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
    fetch(node->a);
    small j = 0;
    small k;
    if (node->b != NULL) {
        if (node->b->x < 0) {
            make(node->b);
        }
        j = node->a->x;
        k = node->b->x;
        release_if_dead(node->b, node);
    } else {
        k = node->a->x;
        j = rarely(node->op == OP_NOT) ? k : 0;
    }
    release_if_dead(node->a, node);
    registers.locked = 0;
    small x = result_register(node, ANY_X);
    hold(x, node);
    emit(node->op, x, j, k);
}

/* The A register that already holds a store's address, or NO_X. */
static small register_at(const Node *store) {
    for (small x = 1; x < X_REGISTERS; x++) {
        const Node *other = registers.address[x];
        if (other != NULL && other->offset == store->offset && other->a == store->a &&
            other->place == store->place) {
            return x;
        }
    }
    return NO_X;
}

static small fetch_for_storing(Node *value) {
    if (value->x == NO_X && set_for(value) == ANY_X) {
        make_in(take(STORE_X), value, ANY_X);
    }
    small from = fetch(value);
    if (from >= 6) {
        return from;
    }
    small x = take(STORE_X);
    if ((registers.taken & bit(from)) == 0) {
        registers.locked &= ~bit(from);
        move_value(from, x);
    } else {
        emit(OP_COPY, x, from, from);
    }
    registers.locked |= bit(x);
    return x;
}

static void store(Node *node) {
    Node *value = node->b;
    small x = fetch_for_storing(value);
    small known = node->a != NULL || registers.in_loop ? register_at(node) : NO_X;
    if (known == NO_X && needs_x(node->a)) {
        fetch(node->a);
    }
    touch(node);
    if (known != NO_X) {
        emit(OP_SET_A + FROM_A_B, x, known, 0);
    } else {
        set_to_sum(OP_SET_A, x, base_register(node->a), node->place, node->offset);
    }
    registers.address[x] = node;
    if ((registers.cheap & bit(value->x)) == 0 && value->phase != ON_DEMAND &&
        is_lasting(node, value)) {
        value->home = node;
        registers.cheap |= bit(value->x);
    }
    finish(node);
}

static void set_register(Node *node) {
    Node *value = node->a;
    small x = node->want;
    if (value->x != x) {
        vacate(x);
        registers.taken |= bit(x);
        if (value->x == NO_X && (set_for(value) & bit(x)) != 0) {
            make_in(x, value, set_for(value));
        } else if ((registers.taken & bit(fetch(value))) == 0) {
            move_value(value->x, x);
        } else {
            emit(OP_COPY, x, value->x, value->x);
        }
    }
    registers.taken |= bit(x);
    finish(node);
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
        registers.in_loop = true;
    } else if (registers.in_loop && node->place == loop_top) {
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
    walk_end = end;
    walk_phase = phase;
    for (Node *node = first; node < walk_end; node++) {
        if (node->phase != walk_phase) {
            continue;
        }
        small op = node->op;
        if (node->last_use == NULL) {
            if (op >= N_STORE) {
                allocate_node(node);
            } else {
                finish(node);
            }
        } else if (op < N_CONSTANT) {
            compute_operation(node);
        } else if (op == N_LOAD) {
            compute_load(node);
        } else if (op > N_ARGUMENT) {
            allocate_node(node);
        }
    }
    forget_values();
    registers.in_loop = false;
    flush_window(); /* because waiting instructions point into the nodes */
    reuse_area(AREA_SPILL);
}

void free_registers(void) {
    registers.taken = 0;
}
