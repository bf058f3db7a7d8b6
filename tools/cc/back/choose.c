/* The price of taking a register: what it costs to displace its holder, plus how poorly it suits
 * the newcomer. Any choice is correct; the weights only rank them. */
#include "tools/cc/back/allocator.h"

/* A parcel of code is about 20, so the first group follows the instructions that each case costs.
 */
enum {
    COST_DUPLICATE = 14, /* losing one of two copies, which may mean a move later */
    COST_CROSSED = 16,   /* a call will change the register while the value is still needed */
    COST_CONSTANT = 20,  /* making a constant again */
    COST_UNWANTED = 22,  /* a move before the next use */
    COST_MOVE_AWAY = 26, /* a move now */
    COST_SAVE = 40,
    COST_RELOAD = 50,
    COST_NEARNESS = 900, /* divided by the distance to the holder's next use */
    COST_LOCKED = 1000   /* the instruction being built needs it: a last resort */
};

/* Each less than a parcel, these settle what would otherwise be ties. */
enum {
    COST_RESERVED = 9,    /* a merge expects another variable there */
    COST_AT_HOME = -6,    /* a merge expects this one there */
    COST_WRONG_KIND = 5,  /* an X for a variable that prefers a B, or the reverse */
    COST_STORE_PATH = 3,  /* only X6 and X7 can store */
    COST_LOAD_PATH = 1,   /* only X1 to X5 can load */
    COST_UNTOUCHED = 2,   /* a caller may be keeping something there */
    COST_JUST_TOUCHED = 1 /* reusing it at once would tie the scheduler's hands */
};

enum { SOON = 40 }; /* instructions */

unsigned registers_of(const Allocator *al, int v) {
    const Inst *constant = variable_of(al, v)->constant;
    unsigned set = 0;
    if (constant && is_number(constant) && constant->value <= 1) {
        set = bit(B0 + (int)constant->value);
    }
    for (int r = 0; r < REGISTERS; r++) {
        set |= (unsigned)(al->holder[r] == v) << r;
    }
    return set;
}

unsigned registers_for(const Allocator *al, int v) {
    return variable_of(al, v)->small ? IN_ANY : IN_X;
}

unsigned free_registers(const Allocator *al) {
    unsigned set = 0;
    for (int r = 0; r < REGISTERS; r++) {
        set |= (unsigned)(al->holder[r] == NONE) << r;
    }
    return set & IN_ANY;
}

bool is_duplicate(const Allocator *al, int r) {
    return (registers_of(al, al->holder[r]) & IN_ANY) != bit(r);
}

unsigned refuges(const Allocator *al, int r) {
    int v = al->holder[r];
    const Standing *s = &al->standing[v];
    if (variable_of(al, v)->constant || (s->saved && s->next_use - al->position > SOON)) {
        return 0;
    }
    return free_registers(al) & ~al->locked & registers_for(al, v);
}

static int eviction_cost(const Allocator *al, int r) {
    int v = al->holder[r];
    if (v == NONE) {
        return 0;
    }
    const Standing *s = &al->standing[v];
    const Inst *constant = variable_of(al, v)->constant;
    if (is_duplicate(al, r)) {
        bool is_better_copy =
            s->home == r || s->want == bit(r) || (r >= B0) == variable_of(al, v)->prefers_b;
        return is_better_copy ? 2 * COST_DUPLICATE : COST_DUPLICATE;
    }
    /* An early use matters in proportion to how long the value takes to come back: most for a
     * reload, less for a constant, and hardly at all if it only moves to another register. */
    int distance = s->next_use > al->position ? s->next_use - al->position : 0;
    int nearness = COST_NEARNESS / (4 + distance);
    if (constant) {
        return COST_CONSTANT + nearness / (constant->slot || is_literal(constant) ? 2 : 4);
    }
    if (refuges(al, r)) {
        return COST_MOVE_AWAY + (s->home == r ? COST_MOVE_AWAY : 0) + nearness / 32;
    }
    return COST_RELOAD + (s->saved ? 0 : COST_SAVE) + nearness;
}

/* How poorly a register suits a variable, whatever it holds now. */
static int unsuitability(const Allocator *al, int v, unsigned want, int r) {
    const Variable *variable = variable_of(al, v);
    int cost = want && !(want & bit(r)) ? COST_UNWANTED : 0;
    if (al->standing[v].home == r) {
        cost += COST_AT_HOME;
    } else if (al->reserved & bit(r)) {
        cost += COST_RESERVED;
    }
    cost += variable->crossed & bit(r) ? COST_CROSSED : 0;
    cost += (r >= B0) != variable->prefers_b ? COST_WRONG_KIND : 0;
    cost += bit(r) & IN_STORE ? COST_STORE_PATH : 0;
    cost += bit(r) & IN_LOAD ? COST_LOAD_PATH : 0;
    cost += al->used & bit(r) ? 0 : COST_UNTOUCHED;
    cost += al->clock - al->touched[r] < 2 ? COST_JUST_TOUCHED : 0;
    return cost;
}

int choose_register(const Allocator *al, int v, unsigned want, unsigned allowed, unsigned dying,
                    unsigned favourite) {
    int best = NONE, least = NEVER;
    if (allowed & (~al->locked | dying)) {
        allowed &= ~al->locked | dying;
    }
    for (unsigned set = allowed; set; set &= set - 1) {
        int r = first_of(set);
        int cost = unsuitability(al, v, want, r) + (dying & bit(r) ? 0 : eviction_cost(al, r)) -
                   (favourite & bit(r) ? COST_UNWANTED : 0);
        if (cost < least) {
            least = cost;
            best = r;
        }
    }
    return best;
}

static int store_register_cost(const Allocator *al, int r) {
    if (al->holder[r] == NONE) {
        return 0;
    }
    return eviction_cost(al, r) + (al->locked & bit(r) ? COST_LOCKED : 0);
}

int choose_store_register(const Allocator *al) {
    int x6 = store_register_cost(al, X6), x7 = store_register_cost(al, X7);
    if (x6 == x7) {
        return al->touched[X7] < al->touched[X6] ? X7 : X6;
    }
    return x7 < x6 ? X7 : X6;
}
