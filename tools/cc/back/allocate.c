/* Walks a function several times and keeps the cheapest result. A loop starts as its last pass
 * ended in the previous walk, which moves saves, reloads and constants out of it. */
#include "tools/cc/back/allocator.h"

/* Each of the four variants is walked twice, and the second walk settles the loops. */
enum { VARIANTS = 4, WALKS_A_VARIANT = 2 };

enum { JUMP_COST = 3 };  /* in parcels */
#define SIZE_WEIGHT 0.02 /* code that never runs still takes memory */

static void generate_block(Walk *w, Block *block) {
    Allocator *al = &w->al;
    restore_snapshot(al, &w->at_start[block->index], al->variables->at_start[block->index]);
    look_ahead(al, block, w->outlooks);
    al->outlook = w->outlooks;
    if (block->index == 0 && al->frame->moves_b7) {
        put_frame_move(al, -1);
    }
    EACH_INST(inst, block) {
        al->inst = inst;
        select_instructions(al);
        if (has_result(inst)) {
            Standing *s = &al->standing[inst->variable];
            s->next_use = al->outlook[0].next_use;
            s->want = al->outlook[0].want;
            if (s->next_use == NEVER) {
                forget(al, inst->variable);
            }
        }
        al->outlook += 1 + inst->count;
        al->position += length_of(inst);
    }
    take_snapshot(al, &w->at_end[block->index]);
}

static double estimate_cost(const Function *f, const Allocation *allocation) {
    double total = 0;
    EACH_BLOCK(block, f->blocks) {
        int cost = 0;
        EACH(Code, code, allocation->blocks[block->index]) {
            cost += parcels(&code) + is_load(&code);
        }
        /* Moves on an edge that had none usually bring a jump with them. */
        if (cost && block->first == block->last && block->last->op == OP_JUMP) {
            cost += JUMP_COST;
        }
        total += cost * (block->frequency + SIZE_WEIGHT);
    }
    return total;
}

static Allocation walk(Walk *w) {
    Allocator *al = &w->al;
    Function *f = al->f;
    Allocation allocation = {.blocks = NEW(f->cc, Codes, f->blocks.count)};
    al->spill_words = al->free_words.count = 0;
    al->used = 0;
    for (int v = 0; v < al->variables->all.count; v++) {
        al->standing[v].word = NONE;
        al->standing[v].saved = false;
    }
    EACH_BLOCK(block, f->blocks) {
        if (block->index > 0) {
            decide_start(w, &allocation, block);
        }
        al->block = block;
        al->code = &allocation.blocks[block->index];
        generate_block(w, block);
        EACH_BLOCK(to, block->successors) {
            if (to->index <= block->index) {
                agree(w, &allocation, block, to);
            }
        }
    }
    tidy_allocation(f, &allocation);
    allocation.spill_words = al->spill_words;
    allocation.cost = estimate_cost(f, &allocation);
    return allocation;
}

static int walks_needed(const Function *f) {
    if (f->loops.count) {
        return VARIANTS * WALKS_A_VARIANT;
    }
    return f->blocks.count > 1 ? WALKS_A_VARIANT : 1;
}

Allocation allocate_registers(Function *f, const Variables *variables, Frame *frame) {
    Compiler *cc = f->cc;
    Walk w = {.al = {.f = f,
                     .variables = variables,
                     .frame = frame,
                     .standing = NEW(cc, Standing, variables->all.count)},
              .at_start = NEW(cc, Snapshot, f->blocks.count),
              .at_end = NEW(cc, Snapshot, f->blocks.count)};
    int most_entries = 0;
    EACH_BLOCK(block, f->blocks) {
        w.at_start[block->index].saved = NEW(cc, bool, variables->shared);
        w.at_end[block->index].saved = NEW(cc, bool, variables->shared);
        int entries = 0;
        EACH_INST(inst, block) {
            entries += 1 + inst->count;
        }
        most_entries = entries > most_entries ? entries : most_entries;
    }
    w.outlooks = NEW(cc, Outlook, most_entries);
    for (int r = 0; r < REGISTERS; r++) {
        w.at_start[0].holder[r] = NONE;
    }
    for (int v = 0; v < variables->all.count; v++) {
        w.al.standing[v].home = NONE;
    }
    Allocation best = walk(&w);
    for (int i = 1; i < walks_needed(f); i++) {
        w.al.variant = i / WALKS_A_VARIANT;
        Allocation next = walk(&w);
        best = next.cost < best.cost ? next : best;
    }
    return best;
}
