/* Tidies allocated code, knowing which registers are live: removes what is never read, computes a
 * value where it was going to be moved, and does short arms of a branch before the branch. */
#include "tools/cc/back/back.h"

enum { LONGEST_HOISTED = 4 /* parcels */ };

typedef struct Peephole {
    Function *f;
    Codes *blocks;
    unsigned *live; /* at the start of each block */
} Peephole;

static unsigned reads(const Code *code) {
    return (registers_read(code) | code->passes) & IN_ANY;
}

static unsigned writes(const Code *code) {
    return (registers_written(code) | code->clobbers) & IN_ANY;
}

static unsigned live_after(const Peephole *p, const Block *block) {
    unsigned live = 0;
    EACH_BLOCK(to, block->successors) {
        live |= p->live[to->index];
    }
    return live;
}

static bool is_dead(const Code *code, unsigned live) {
    return writes(code) && !(writes(code) & live) && !is_jump(code) && !code->is_volatile;
}

static void find_live_registers(Peephole *p) {
    memset(p->live, 0, p->f->blocks.count * sizeof *p->live);
    for (bool changed = true; changed;) {
        changed = false;
        for (int b = p->f->blocks.count - 1; b >= 0; b--) {
            unsigned live = live_after(p, p->f->blocks.at[b]);
            for (int n = p->blocks[b].count - 1; n >= 0; n--) {
                const Code *code = &p->blocks[b].at[n];
                live = is_dead(code, live) ? live : (live & ~writes(code)) | reads(code);
            }
            changed |= live != p->live[b];
            p->live[b] = live;
        }
    }
}

static bool is_move(const Code *code) {
    int form = code->op & 7;
    return code->op == TRANSMIT || (code->op >= SET_B && code->op < LABEL && code->k == 0 &&
                                    (form == X_PLUS_B || form == B_PLUS_B));
}

static bool can_rename(const Code *code, int from, int to) {
    if ((reads(code) | writes(code)) >> to & 1 || is_jump(code)) {
        return false;
    }
    if (!((reads(code) | writes(code)) >> from & 1)) {
        return true;
    }
    if ((from < B0) != (to < B0)) {
        return false;
    }
    return !(is_store(code) && code->i == from) || 1U << to & IN_STORE;
}

/* Tries to make the instructions before a move leave the value in the move's target. */
static bool absorb_move(Code *first, Code *move) {
    int from = __builtin_ctz(reads(move)), to = __builtin_ctz(writes(move));
    Code *source = move - 1;
    for (; source >= first; source--) {
        bool in_place = source->op == LEFT || source->op == RIGHT;
        if (writes(source) >> from & 1 && !in_place) {
            break;
        }
        if (!can_rename(source, from, to)) {
            return false;
        }
    }
    if (source < first || is_jump(source) || source->op == UNPACK ||
        (is_load(source) && !(1U << to & IN_LOAD))) {
        return false;
    }
    if ((from < B0) != (to < B0) ||
        (to < B0 && move->op != TRANSMIT)) { /* only 18 bits were moved */
        if (source->op < SET_B) {
            return false;
        }
        source->op = (source->op & 7) + (to < B0 ? SET_X : SET_B);
    }
    source->i = to & 7;
    for (Code *code = source + 1; code < move; code++) {
        rename_register(code, from, to);
    }
    return true;
}

static void tidy_block(const Peephole *p, const Block *block) {
    Codes *codes = &p->blocks[block->index];
    unsigned live = live_after(p, block);
    for (int n = codes->count - 1; n >= 0; n--) {
        Code *code = &codes->at[n];
        bool ends_source = is_move(code) && reads(code) && writes(code) && !(reads(code) & live);
        if (is_dead(code, live) || (code->op == TRANSMIT && code->i == code->j) ||
            (ends_source && absorb_move(codes->at, code))) {
            memmove(code, code + 1, (--codes->count - n) * sizeof *code);
        } else {
            live = (live & ~writes(code)) | reads(code);
        }
    }
}

/* Floating sums are left out, since one may stop the program. */
static bool is_quick(const Code *code) {
    return (code->op >= TRANSMIT && code->op <= PACK) || code->op == INTEGER_SUM ||
           code->op == INTEGER_DIFFERENCE || code->op == MASK ||
           (code->op >= SET_B && code->op < LABEL);
}

/* An arm that only sets a few registers, which the other way does not read, costs less than its
 * jump. */
static bool hoist_arm(const Peephole *p, const Block *block, const Block *arm, const Block *other) {
    Codes *codes = &p->blocks[block->index], *moved = &p->blocks[arm->index];
    Code branch = codes->at[codes->count - 1];
    int size = 0;
    if (arm->last->op != OP_JUMP || moved->count == 0 || edge_probability(block, arm) < 0.2) {
        return false;
    }
    EACH(Code, code, *moved) {
        if (!is_quick(&code) || !writes(&code) ||
            writes(&code) & (p->live[other->index] | reads(&branch))) {
            return false;
        }
        size += parcels(&code);
    }
    /* If the other way joins this one at once, the arm falls through and has no jump to save. */
    bool other_is_empty = other->last->op == OP_JUMP && p->blocks[other->index].count == 0;
    if (size > LONGEST_HOISTED ||
        (other_is_empty && other->successors.at[0] == arm->successors.at[0])) {
        return false;
    }
    codes->count--;
    EACH(Code, code, *moved) {
        PUSH(p->f->cc, *codes, code);
    }
    PUSH(p->f->cc, *codes, branch);
    moved->count = 0;
    return true;
}

void tidy_allocation(Function *f, Allocation *allocation) {
    Peephole p = {f, allocation->blocks, NEW(f->cc, unsigned, f->blocks.count)};
    find_live_registers(&p);
    EACH_BLOCK(block, f->blocks) {
        tidy_block(&p, block);
    }
    EACH_BLOCK(block, f->blocks) {
        Block **next = block->successors.at;
        if (block->last->op == OP_BRANCH && !hoist_arm(&p, block, next[0], next[1])) {
            hoist_arm(&p, block, next[1], next[0]);
        }
    }
}
