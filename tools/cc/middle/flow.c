/* Block order, dominators, loops and estimated frequencies. */
#include "tools/cc/middle/middle.h"

enum { PASSES_PER_LOOP = 8 };

bool dominates(const Block *a, const Block *b) {
    while (b && b != a) {
        b = b->dominator;
    }
    return b == a;
}

bool in_loop(const Block *block, const Loop *loop) {
    const Loop *inner = block->loop;
    while (inner && inner != loop) {
        inner = inner->parent;
    }
    return inner == loop;
}

static bool has_call(const Block *block) {
    EACH_INST(inst, block) {
        if (inst->op == OP_CALL) {
            return true;
        }
    }
    return false;
}

static bool enters_loop(const Block *from, const Block *to) {
    if (to->successors.count == 1 && to->predecessors.count == 1) {
        to = to->successors.at[0];
    }
    return to->loop && !in_loop(from, to->loop);
}

static double chance_of_true(const Block *from) {
    const Block *yes = from->successors.at[0], *no = from->successors.at[1];
    Inst *branch = from->last;
    if (yes->doomed != no->doomed) {
        return yes->doomed ? 0.001 : 0.999;
    }
    if (branch->flags & (TRUE_IS_RARE | FALSE_IS_RARE)) {
        return branch->flags & TRUE_IS_RARE ? 0.02 : 0.98;
    }
    if (in_loop(yes, from->loop) != in_loop(no, from->loop)) {
        return in_loop(no, from->loop) ? 1.0 / PASSES_PER_LOOP : 1 - 1.0 / PASSES_PER_LOOP;
    }
    if (enters_loop(from, yes) != enters_loop(from, no)) {
        return enters_loop(from, yes) ? 0.65 : 0.35;
    }
    bool yes_calls = yes->predecessors.count == 1 && has_call(yes);
    bool no_calls = no->predecessors.count == 1 && has_call(no);
    if (yes_calls != no_calls) {
        return yes_calls ? 0.3 : 0.7;
    }
    Op test = branch->test ? branch->test : arg(branch, 0)->op;
    if (test == OP_EQ) {
        return 0.4;
    }
    return test == OP_NE ? 0.6 : 0.5;
}

double edge_probability(const Block *from, const Block *to) {
    if (from->last->op != OP_BRANCH) {
        return 1.0 / from->successors.count;
    }
    return to == from->successors.at[0] ? chance_of_true(from) : 1 - chance_of_true(from);
}

/* The successor visited last comes first in reverse postorder. */
static Block *next_unvisited(const Block *block, bool likely_first) {
    bool flip = likely_first && block->last->op == OP_BRANCH && chance_of_true(block) < 0.2;
    for (int i = block->successors.count - 1; i >= 0; i--) {
        Block *next = block->successors.at[flip ? 1 - i : i];
        if (next->index < 0) {
            return next;
        }
    }
    return NULL;
}

static void order_blocks(Function *f, bool likely_first) {
    int count = f->blocks.count, depth = 0, first = count;
    /* The stack grows up from the start, and the finished blocks down from the end. */
    Block **work = NEW(f->cc, Block *, count + 1);
    EACH_BLOCK(block, f->blocks) {
        block->index = -1;
    }
    work[depth++] = f->blocks.at[0];
    work[0]->index = 0;
    while (depth > 0) {
        Block *next = next_unvisited(work[depth - 1], likely_first);
        if (next) {
            next->index = 0;
            work[depth++] = next;
        } else {
            work[--first] = work[--depth];
        }
    }
    EACH_BLOCK(block, f->blocks) {
        for (int i = 0; block->index < 0 && i < block->successors.count; i++) {
            if (block->successors.at[i]->index == 0) {
                remove_predecessor(block->successors.at[i], block);
            }
        }
    }
    f->blocks.count = count - first;
    for (int i = 0; i < f->blocks.count; i++) {
        f->blocks.at[i] = work[first + i];
        f->blocks.at[i]->index = i;
    }
}

static Block *common_dominator(Block *a, Block *b) {
    while (a != b) {
        if (a->index > b->index) {
            a = a->dominator;
        } else {
            b = b->dominator;
        }
    }
    return a;
}

static void find_dominators(Function *f) {
    EACH_BLOCK(block, f->blocks) {
        block->dominator = NULL;
    }
    for (bool changed = true; changed;) {
        changed = false;
        EACH_BLOCK(block, f->blocks) {
            Block *found = NULL;
            EACH_BLOCK(from, block->predecessors) {
                if (from->dominator || from->index == 0) {
                    found = found ? common_dominator(found, from) : from;
                }
            }
            changed |= found != block->dominator;
            block->dominator = found;
        }
    }
}

static void find_loops(Function *f) {
    Blocks work = {0};
    f->loops.count = 0;
    EACH_BLOCK(block, f->blocks) {
        block->loop = NULL;
    }
    EACH_BLOCK(header, f->blocks) {
        EACH_BLOCK(from, header->predecessors) {
            if (from->index >= header->index && dominates(header, from)) {
                PUSH(f->cc, work, from);
            }
        }
        if (work.count == 0) {
            continue;
        }
        Loop *loop = NEW(f->cc, Loop, 1);
        *loop = (Loop){.header = header, .parent = header->loop};
        PUSH(f->cc, f->loops, loop);
        header->loop = loop;
        while (work.count > 0) {
            Block *block = work.at[--work.count];
            if (block->loop == loop) {
                continue;
            }
            block->loop = loop;
            EACH_BLOCK(from, block->predecessors) {
                PUSH(f->cc, work, from);
            }
        }
    }
}

static void find_doomed(Function *f) {
    for (int i = f->blocks.count - 1; i >= 0; i--) {
        Block *block = f->blocks.at[i];
        block->doomed = block->last->op == OP_STOP || block->successors.count > 0;
        EACH_BLOCK(next, block->successors) {
            block->doomed &= next->index > i && next->doomed;
        }
    }
}

static void estimate_frequencies(Function *f) {
    EACH_BLOCK(block, f->blocks) {
        block->frequency = block->index == 0;
        EACH_BLOCK(from, block->predecessors) {
            if (from->index < block->index) {
                block->frequency += from->frequency * edge_probability(from, block);
            }
        }
        if (block->loop && block->loop->header == block) {
            block->frequency *= PASSES_PER_LOOP;
        }
        for (Loop *loop = block->loop; loop; loop = loop->parent) {
            PUSH(f->cc, loop->blocks, block);
            loop->calls |= block->frequency > 0.35 * loop->header->frequency && has_call(block);
        }
    }
}

void analyse_flow(Function *f) {
    order_blocks(f, false);
    find_dominators(f);
    find_loops(f);
    find_doomed(f);
    order_blocks(f, true); /* now that exits are known, they go after the loops they leave */
    estimate_frequencies(f);
}
