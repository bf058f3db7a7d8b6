/* What the registers hold where paths merge. A merge takes over the registers of its likeliest
 * predecessor, and the others are made to agree. */
#include "tools/cc/back/allocator.h"

void take_snapshot(const Allocator *al, Snapshot *s) {
    memcpy(s->holder, al->holder, sizeof s->holder);
    for (int v = 0; v < al->variables->shared; v++) {
        s->saved[v] = al->standing[v].saved;
    }
    s->taken = true;
}

void restore_snapshot(Allocator *al, const Snapshot *s, const int *distance) {
    for (int r = 0; r < REGISTERS; r++) {
        int v = s->holder[r];
        al->holder[r] = v != NONE && v < al->variables->shared && distance[v] != NEVER ? v : NONE;
    }
    for (int v = 0; v < al->variables->shared; v++) {
        al->standing[v].saved = s->saved[v] && distance[v] != NEVER;
        al->standing[v].next_use = distance[v];
    }
    al->position = 0;
}

static bool in_snapshot(const Snapshot *s, int v) {
    for (int r = 0; r < REGISTERS; r++) {
        if (s->holder[r] == v) {
            return true;
        }
    }
    return false;
}

void agree(Walk *w, const Allocation *allocation, const Block *from, const Block *to) {
    Allocator *al = &w->al;
    const Snapshot *goal = &w->at_start[to->index];
    al->code = &allocation->blocks[from->index];
    restore_snapshot(al, &w->at_end[from->index], al->variables->at_start[to->index]);
    for (int step = 0; step < REGISTERS; step++) {
        int r =
            (X7 - step + REGISTERS) % REGISTERS; /* every save needs X7 or X6, so they go first */
        int v = al->holder[r];
        if (v != NONE && goal->saved[v]) {
            save(al, v);
        }
        if (v != NONE && !in_snapshot(goal, v)) {
            al->holder[r] = NONE;
        }
    }
    for (int v = 0; v < al->variables->shared; v++) { /* any that the saves above moved about */
        if (goal->saved[v]) {
            save(al, v);
        }
    }
    shuffle(al, goal->holder);
}

static const Block *likeliest_predecessor(const Walk *w, const Block *block, bool backward) {
    const Block *best = NULL;
    EACH_BLOCK(from, block->predecessors) {
        if ((from->index >= block->index) == backward && w->at_end[from->index].taken &&
            (!best || from->frequency > best->frequency)) {
            best = from;
        }
    }
    return best;
}

/* Of several copies, keeps the one at home, or else in the preferred kind of register. */
static void drop_duplicates(Allocator *al) {
    for (int r = 0; r < REGISTERS; r++) {
        int v = al->holder[r];
        unsigned set = v == NONE ? 0 : registers_of(al, v) & IN_ANY;
        if (!(set & (set - 1))) {
            continue;
        }
        unsigned preferred = set & (variable_of(al, v)->prefers_b ? IN_B : IN_X);
        if (al->standing[v].home != NONE && preferred & bit(al->standing[v].home)) {
            preferred = bit(al->standing[v].home);
        }
        if (preferred && bit(r) != (preferred & -preferred)) {
            al->holder[r] = NONE;
        }
    }
}

/* How often, of the `total` entries to a merge, a variable may have to be fetched on the way in and
 * still deserve a register there. Constants are cheap to make again, so only loops keep them. */
static double tolerated_absence(const Allocator *al, const Block *block, int v, double total) {
    if (al->standing[v].next_use >= NEARBY) {
        return 0;
    }
    if (!variable_of(al, v)->constant) {
        return total / 2;
    }
    if (!block->loop) {
        return 0;
    }
    if (al->variant & KEEP_CONSTANTS) {
        return total / 3;
    }
    return block->loop->calls ? 0 : total * RARE;
}

/* Leaves out what some other predecessor would have to fetch or store for little gain. */
static void trim_for_merge(Walk *w, const Block *block) {
    Allocator *al = &w->al;
    double total = 0;
    EACH_BLOCK(from, block->predecessors) {
        total += from->index < block->index ? from->frequency : 0;
    }
    for (int r = 0; r < REGISTERS; r++) {
        int v = al->holder[r];
        if (v == NONE) {
            continue;
        }
        double absent = 0, unsaved = 0;
        EACH_BLOCK(from, block->predecessors) {
            if (from->index >= block->index) {
                continue;
            }
            absent += in_snapshot(&w->at_end[from->index], v) ? 0 : from->frequency;
            unsaved += w->at_end[from->index].saved[v] ? 0 : from->frequency;
        }
        bool is_constant = variable_of(al, v)->constant;
        if (absent > tolerated_absence(al, block, v, total) &&
            (is_constant || (al->standing[v].saved && unsaved <= absent))) {
            al->holder[r] = NONE;
        } else if (unsaved > 0) {
            al->standing[v].saved = false;
        }
    }
}

/* Starts a loop as the previous walk ended it, but fetches nothing that the loop does not use. */
static void follow_previous_walk(Walk *w, const Block *block, const Block *entry,
                                 const Block *latch) {
    Allocator *al = &w->al;
    const Snapshot *before = &w->at_end[entry->index];
    restore_snapshot(al, &w->at_end[latch->index], al->variables->at_start[block->index]);
    for (int r = 0; r < REGISTERS; r++) {
        int v = al->holder[r];
        if (v == NONE) {
            continue;
        }
        bool is_wanted = al->standing[v].next_use < NEARBY || in_snapshot(before, v);
        bool keeps_constants = al->variant & KEEP_CONSTANTS || (block->loop && !block->loop->calls);
        if (is_wanted && (keeps_constants || !variable_of(al, v)->constant)) {
            continue;
        }
        al->holder[r] = NONE;
        al->standing[v].saved = !variable_of(al, v)->constant;
    }
}

void decide_start(Walk *w, const Allocation *allocation, const Block *block) {
    Allocator *al = &w->al;
    const Block *entry = likeliest_predecessor(w, block, false),
                *latch = likeliest_predecessor(w, block, true);
    restore_snapshot(al, &w->at_end[entry->index], al->variables->at_start[block->index]);
    if (block->predecessors.count > 1) {
        if (latch) {
            follow_previous_walk(w, block, entry, latch);
        } else {
            trim_for_merge(w, block);
        }
        drop_duplicates(al);
        /* A merge inside a loop leaves alone the homes that the loop's start gave. */
        bool sets_homes = latch || !block->loop || block->loop->header == block;
        for (int r = 0; r < REGISTERS; r++) {
            int v = al->holder[r];
            if (v != NONE && (sets_homes || al->standing[v].home == NONE)) {
                al->standing[v].home = r;
            }
        }
    }
    take_snapshot(al, &w->at_start[block->index]);
    EACH_BLOCK(from, block->predecessors) {
        if (block->predecessors.count > 1 && from->index < block->index) {
            agree(w, allocation, from, block);
        }
    }
}
