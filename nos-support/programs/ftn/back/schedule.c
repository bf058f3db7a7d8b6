/* List scheduling against a simple model of the scoreboard (docs/reference/timing.md). Of the
 * instructions whose predecessors have issued, the one that can start soonest goes next, and of
 * equals the one with the longest chain of work after it. */
#include "nos-support/programs/ftn/back/schedule.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/back/node.h"
#include "nos-support/programs/ftn/back/pack.h"

/* Registers are numbered for the model, and are bits in a set. B0 stands for "none". */
enum { X = 0, A = 8, B = 16, NO_REGISTER = B, REGISTERS = 24 };

/* There are two multiply units and two increment units. */
enum { BOOLEAN, SHIFT, ADD, LONG_ADD, DIVIDE, MULTIPLY, INCREMENT = MULTIPLY + 2, UNITS = 9 };
enum { LOAD_CYCLES = 8, INCREMENT_CYCLES = 3 };

typedef struct Instruction {
    small parcel;
    small line;
    small size;
    small place;
    long offset;
    const Node *access;

    /* What describe works out. */
    small unit;
    small cycles;
    small inputs[2];
    small result;
    bool stores;
    word reads;
    word writes;

    word predecessors;
    small chain;
} Instruction;

static Instruction window[WINDOW_WIDE + 1];
static small waiting;
static small window_limit;
static small line_now;
static const Node *next_access;
static bool no_overlap;
static int loop_top;

static small register_ready[REGISTERS];
static small unit_free[UNITS];

static void set_unit(Instruction *it, small unit, small cycles) {
    it->unit = unit;
    it->cycles = cycles;
}

/* Returns the registers that it sets besides its result. */
static word describe_increment(Instruction *it, small op, small i) {
    static const small first_input[] = {A, B, X, X, A, A, B, B};
    set_unit(it, INCREMENT, INCREMENT_CYCLES);
    it->inputs[0] += first_input[op & 7];
    it->inputs[1] = it->size == 2 ? NO_REGISTER : it->inputs[1] + B;
    if (op >= OP_SET_B) {
        it->result = op < OP_SET_X ? B + i : X + i;
    } else if (i >= 1 && i <= 5) {
        it->cycles = LOAD_CYCLES;
        return (word)1 << (A + i);
    } else {
        it->result = A + i;
        it->stores = i != 0;
        it->inputs[1] = it->stores ? X + i : it->inputs[1];
    }
    return 0;
}

static word describe_shift(Instruction *it, small op) {
    small j = it->inputs[0];
    set_unit(it, SHIFT, op == OP_NORMALIZE ? 4 : 3);
    it->inputs[0] = op == OP_LEFT_BY || op == OP_RIGHT_BY ? B + j : NO_REGISTER;
    if (op == OP_LEFT || op == OP_RIGHT) {
        it->inputs[1] = it->result;
    } else if (op == OP_MASK) {
        it->inputs[1] = NO_REGISTER;
    }
    return op == OP_UNPACK && j != 0 ? (word)1 << (B + j) : 0;
}

static void describe(Instruction *it) {
    small op = it->parcel >> 9;
    small k = it->parcel & 7;
    word also_writes = 0;
    word also_reads = 0;
    it->result = it->parcel >> 6 & 7;
    it->inputs[0] = it->parcel >> 3 & 7;
    it->inputs[1] = k;
    it->stores = false;
    if (op >= OP_SET_A) {
        also_writes = describe_increment(it, op, it->result);
        also_reads = it->size == 1 ? (word)1 << (B + k) : 0;
    } else if (op < OP_LEFT) {
        set_unit(it, BOOLEAN, 3);
    } else if (op < OP_FLOAT_ADD || op == OP_MASK) {
        also_writes = describe_shift(it, op);
    } else if (op < OP_ADD) {
        set_unit(it, ADD, 4);
    } else if (op < OP_FLOAT_MULTIPLY) {
        set_unit(it, LONG_ADD, 3);
    } else if (op < OP_MASK) {
        set_unit(it, MULTIPLY, 10);
    } else {
        set_unit(it, DIVIDE, 29);
    }
    it->reads = rotate_left(1, it->inputs[0]) | rotate_left(1, it->inputs[1]) | also_reads;
    it->writes = rotate_left(1, it->result) | also_writes;
}

static bool is_through_pointer(const Node *access) {
    return access->a != NULL && access->a->op == N_POINTER;
}

static bool may_be_same_word(const Node *a, const Node *b) {
    if (!may_alias(a->reach, b->reach)) {
        return false;
    }
    if (a->a == b->a && a->place == b->place) {
        return a->offset == b->offset;
    }
    return !no_overlap || !is_through_pointer(a) || !is_through_pointer(b) ||
           reach_element(a->reach) == reach_element(b->reach) ||
           reaches_overlap(a->reach, b->reach);
}

static bool depends(const Instruction *later, const Instruction *earlier) {
    if (((later->writes & (earlier->reads | earlier->writes)) | (later->reads & earlier->writes)) !=
        0) {
        return true;
    }
    return (later->stores | earlier->stores) && later->access != NULL && earlier->access != NULL &&
           may_be_same_word(later->access, earlier->access);
}

static void find_dependences(small count) {
    for (small i = 0; i < count; i++) {
        window[i].chain = window[i].cycles;
    }
    for (Instruction *later = window + count - 1; later >= window; later--) {
        word predecessors = 0;
        word bit = 1;
        for (Instruction *earlier = window; earlier < later; earlier++) {
            if (depends(later, earlier)) {
                small chain = later->chain + earlier->cycles;
                earlier->chain = chain > earlier->chain ? chain : earlier->chain;
                predecessors |= bit;
            }
            bit = rotate_left(bit, 1);
        }
        later->predecessors = predecessors;
    }
}

static void pack(const Instruction *it) {
    pack_instruction(it->parcel, it->size, it->place, it->offset, it->line);
}

static small later_of(small a, small b) {
    return a > b ? a : b;
}

static small unit_for(const Instruction *it) {
    small unit = it->unit;
    return unit >= MULTIPLY && unit_free[unit + 1] < unit_free[unit] ? unit + 1 : unit;
}

/* An instruction issues when its unit and its result register are free. */
static small issue_time(const Instruction *it, small now) {
    return later_of(later_of(now, unit_free[unit_for(it)]), register_ready[it->result]);
}

static small start_time(const Instruction *it, small now) {
    return later_of(issue_time(it, now),
                    later_of(register_ready[it->inputs[0]], register_ready[it->inputs[1]]));
}

/* Returns the time at which the next may issue. */
static small issue(const Instruction *it, small start, small now) {
    now = issue_time(it, now) + it->size;
    unit_free[unit_for(it)] = start + (it->unit == INCREMENT ? INCREMENT_CYCLES : it->cycles) + 1;
    register_ready[it->result] = start + it->cycles;
    pack(it);
    return now;
}

static void order_and_pack(small count) {
    find_dependences(count);
    for (small i = 0; i < REGISTERS; i++) {
        register_ready[i] = 0;
    }
    for (small i = 0; i < UNITS; i++) {
        unit_free[i] = 0;
    }
    small now = 0;
    small first = 0;
    word left = rotate_left(1, count) - 1;
    while (first < count) {
        small best = first;
        small best_start = start_time(&window[first], now);
        for (small i = first + 1; i < count; i++) {
            const Instruction *it = &window[i];
            if (((it->predecessors & left) | (rotate_left(1, i) & ~left)) == 0) {
                small start = start_time(it, now);
                if (start < best_start || (start == best_start && it->chain > window[best].chain)) {
                    best = i;
                    best_start = start;
                }
            }
        }
        now = issue(&window[best], best_start, now);
        left &= ~rotate_left(1, best);
        while (first < count && (left & rotate_left(1, first)) == 0) {
            first++;
        }
    }
}

static bool follows_its_store(const Instruction *load) {
    for (const Instruction *it = window; it < load; it++) {
        if (it->stores && depends(load, it)) {
            return true;
        }
    }
    return false;
}

/* A load that nothing before it in the loop depends on is done once before the loop, and then at
 * the end of each pass for the next. There it can rise above the arithmetic and hide its time. */
static void load_a_pass_early(small count, word tested) {
    word used = tested;
    word written = 0;
    Instruction *it = window;
    for (small seen = 0; seen < count; seen++) {
        bool moves = it->access != NULL && (it->access->reach & REACH_EARLY) != 0 &&
                     ((it->writes & used) | (it->reads & written)) == 0 && !follows_its_store(it);
        used |= it->reads | it->writes;
        written |= it->writes;
        if (!moves) {
            it++;
            continue;
        }
        pack(it);
        window[count] = *it;
        window[count].access = NULL;
        for (Instruction *to = it; to < window + count; to++) {
            to[0] = to[1];
        }
    }
}

/* `tested` is the set of X registers that the jump reads. */
static void end_window(int jump_target, word tested) {
    small count = waiting;
    waiting = 0;
    if (loop_top != NO_PLACE) {
        if (jump_target == loop_top) {
            load_a_pass_early(count, tested);
        }
        pack_label(loop_top);
        loop_top = NO_PLACE;
    }
    if (count > 2) {
        order_and_pack(count);
        return;
    }
    for (small i = 0; i < count; i++) {
        pack(&window[i]);
    }
}

void flush_window(void) {
    if (rarely((waiting | loop_top) != 0)) {
        end_window(NO_PLACE, 0);
    }
}

void set_window(int instructions) {
    if (instructions != window_limit) {
        flush_window();
        window_limit = instructions;
        next_access = NULL;
    }
}

void set_line(int line) {
    line_now = line;
}

void assume_no_overlap(bool assumed) {
    no_overlap = assumed;
}

void touch(const Node *access) {
    next_access = access;
}

static void add_instruction(small parcel, small size, small place, long offset) {
    Instruction *it = &window[waiting++];
    it->parcel = parcel;
    it->line = line_now;
    it->size = size;
    it->place = place;
    it->offset = offset;
    it->access = next_access;
    next_access = NULL;
    describe(it);
    if (waiting >= window_limit) {
        flush_window();
    }
}

void emit(int op, int i, int j, int k) {
    small parcel = op << 9 | i << 6 | j << 3 | k;
    if (rarely(window_limit != WINDOW_NONE)) {
        add_instruction(parcel, 1, NO_PLACE, 0);
        return;
    }
    pack_short(parcel, line_now);
}

/* Jumps have the codes below OP_COPY. */
static void add_long_instruction(small parcel, int place, long offset) {
    small op = parcel >> 9;
    if (op < OP_COPY) {
        end_window(place, op == OP_JUMP_X ? (word)1 << (X + (parcel >> 3 & 7)) : 0);
        pack_instruction(parcel, 2, place, offset, line_now);
    } else {
        add_instruction(parcel, 2, place, offset);
    }
}

void emit_long(int op, int i, int j, int place, long offset) {
    small parcel = op << 9 | i << 6 | j << 3;
    if (rarely(window_limit != WINDOW_NONE)) {
        add_long_instruction(parcel, place, offset);
        return;
    }
    pack_long(parcel, place, offset, line_now);
}

void emit_label(int label) {
    flush_window();
    pack_label(label);
}

void emit_loop_top(int label) {
    flush_window();
    loop_top = label;
}

void emit_jump(int place) {
    emit_long(OP_JUMP_EQUAL, 0, 0, place, 0);
    force_upper();
}
