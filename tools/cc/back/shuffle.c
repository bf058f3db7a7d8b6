/* Moves every variable to a given register at once, as a call or a merge needs. */
#include "tools/cc/back/allocator.h"

/* What filling a register involves, from the last to be done to the first. An indirect load is one
 * that must pass through X1 to X5, so it is done while one of them is free if possible. */
typedef enum Urgency {
    ALREADY_RIGHT,
    DIRECT_LOAD,
    INDIRECT_LOAD,
    DISPLACING_MOVE,
    FREE_MOVE,
    FREE_INDIRECT_LOAD
} Urgency;

static bool is_target(const int target[REGISTERS], int v) {
    for (int r = 0; r < REGISTERS; r++) {
        if (target[r] == v) {
            return true;
        }
    }
    return false;
}

static Urgency urgency(const Allocator *al, const int target[REGISTERS], int r) {
    if (target[r] == NONE || al->holder[r] == target[r]) {
        return ALREADY_RIGHT;
    }
    if (registers_of(al, target[r]) & IN_ANY) {
        return al->holder[r] == NONE || is_duplicate(al, r) ? FREE_MOVE : DISPLACING_MOVE;
    }
    if (!needs_load(al, target[r]) || bit(r) & IN_LOAD) {
        return DIRECT_LOAD;
    }
    return al->holder[r] == NONE && free_registers(al) & IN_LOAD ? FREE_INDIRECT_LOAD
                                                                 : INDIRECT_LOAD;
}

void shuffle(Allocator *al, const int target[REGISTERS]) {
    for (;;) {
        int best = X0;
        Urgency most = ALREADY_RIGHT;
        for (int r = 0; r < REGISTERS; r++) {
            if (al->holder[r] != NONE && !is_target(target, al->holder[r])) {
                al->holder[r] = NONE;
            }
        }
        for (int r = 0; r < REGISTERS; r++) {
            if (urgency(al, target, r) > most) {
                most = urgency(al, target, r);
                best = r;
            }
        }
        if (most == ALREADY_RIGHT) {
            break;
        }
        place(al, target[best], best);
    }
    memcpy(al->holder, target, sizeof al->holder);
}
