/* A value that must give up its register goes to another if one is free, and otherwise to memory
 * through X6 or X7. */
#include "nos-support/programs/ftn/back/registers.h"
#include "nos-support/programs/ftn/back/image.h"

enum { SPARE_X = 0201 };

Registers registers;
const Node spill_area = {.reach = REACH(AREA_SPILL, 0, 0)};

static void drop(small x) {
    registers.holder[x]->x = NO_X;
    clear(x);
}

/* An empty register of the set, or failing that one that is emptied at no cost, or NO_X. */
static small cheapest(small set) {
    set &= ~(registers.taken | registers.locked);
    if ((set & ~registers.busy) != 0) {
        return next_in(set & ~registers.busy);
    }
    if ((set & registers.cheap) == 0) {
        return NO_X;
    }
    small x = next_in(set & registers.cheap);
    drop(x);
    return x;
}

void move_value(small from, small to) {
    emit(OP_COPY, to, from, from);
    hold(to, registers.holder[from]);
    registers.cheap |= (registers.cheap >> from & 1) << to;
    clear(from);
}

/* Frees X6 or X7 by storing its value. At most one of them is ever locked or taken here. */
static small spill_one(void) {
    small x = registers.holder[6] != NULL && registers.holder[7] != NULL &&
                      registers.holder[7]->last_use > registers.holder[6]->last_use
                  ? 7
                  : 6;
    x = ((registers.taken | registers.locked) & bit(x)) != 0 ? x ^ 1 : x;
    registers.holder[x]->spill = reserve(AREA_SPILL, 1) + 1;
    touch(&spill_area);
    emit_long(OP_SET_A + FROM_B_K, x, 0, AREA_SPILL, registers.holder[x]->spill - 1);
    registers.address[x] = NULL;
    drop(x);
    return x;
}

void vacate(small x) {
    if (registers.holder[x] == NULL) {
        return;
    }
    if ((registers.cheap & bit(x)) != 0) {
        drop(x);
        return;
    }
    small to = cheapest(ANY_X & ~bit(x));
    to = to != NO_X ? to : spill_one();
    if (to != x) {
        move_value(x, to);
    }
}

small take_by_force(small set) {
    small x = cheapest(set);
    if (x != NO_X) {
        return x;
    }
    if (set == ANY_X) {
        return spill_one();
    }
    set &= ~(registers.taken | registers.locked);
    for (small other = 0; other < X_REGISTERS; other++) {
        if ((set & bit(other)) != 0 &&
            (x == NO_X || registers.holder[other]->last_use > registers.holder[x]->last_use)) {
            x = other;
        }
    }
    vacate(x);
    return x;
}

/* In a loop, a result takes X0 or X7 if it can, so that loads are free to move up. It does not take
 * the register of the result before it, which would hold up its issue. */
small register_for(const Node *node, small set) {
    small want = node->want;
    small x = NO_X;
    if (want == FOR_STORING) {
        x = cheapest(set & (registers.in_loop && registers.holder[6] == NULL ? bit(6) : STORE_X));
    } else if (want >= 0 && (set & ~(registers.busy | registers.locked) & bit(want)) != 0) {
        x = want;
    } else if (registers.in_loop) {
        small spare =
            set & SPARE_X &
            ~(registers.busy | registers.taken | registers.locked | bit(registers.last_result));
        x = spare == 0 ? NO_X : 7 * (spare >> 7);
    }
    registers.last_result = x != NO_X ? x : take(set);
    return registers.last_result;
}

void forget_values(void) {
    while (registers.busy != 0) {
        drop(next_in(registers.busy));
    }
    const Node **address = registers.address; /* with no loop, because every block ends here */
    address[1] = address[2] = address[3] = address[4] = NULL;
    address[5] = address[6] = address[7] = NULL;
    registers.turn = 1;
}
