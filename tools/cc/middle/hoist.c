/* Moves work that does not change from pass to pass out of loops. */
#include "tools/cc/middle/middle.h"

/* Gathers the edges that enter the loop into one block that ends in a jump. */
static void make_preheader(Function *f, const Loop *loop) {
    Block *header = loop->header, *gate = new_block(f);
    Blocks outside = {0};
    EACH_BLOCK(from, header->predecessors) {
        if (!in_loop(from, loop)) {
            PUSH(f->cc, outside, from);
        }
    }
    for (Inst *phi = header->first; phi->op == OP_PHI; phi = phi->next) {
        Inst *entering = append(gate, new_inst(f, OP_PHI, 0, outside.count));
        EACH_BLOCK(from, outside) {
            entering->args[from_i] = arg(phi, block_position(&header->predecessors, from));
        }
        add_phi_argument(f, phi, entering);
        remove_trivial_phi(entering);
    }
    end_with_jump(f, gate, header);
    gate->loop = loop->parent;
    gate->predecessors = outside;
    EACH_BLOCK(from, outside) {
        from->successors.at[block_position(&from->successors, header)] = gate;
        remove_predecessor(header, from);
    }
}

/* Whether an access on every way here has shown that the field length reaches the address. */
static bool is_known_to_exist(Address address, const Block *at) {
    for (int steps = 0; at && steps < DOMINATORS_SEARCHED; steps++, at = at->dominator) {
        EACH_INST(inst, at) {
            if (inst->op != OP_LOAD && inst->op != OP_STORE) {
                continue;
            }
            Address seen = split_address(arg(inst, 0));
            if (seen.base == address.base && !seen.symbol && !seen.slot && inst->member &&
                address.offset <= seen.offset && seen.offset <= SMALL_MAX) {
                return true;
            }
        }
    }
    return false;
}

/* What is refused here could cause an error exit. */
bool can_speculate(Inst *inst, const Block *at) {
    if (inst->op == OP_LOAD && !(inst->flags & IS_VOLATILE)) {
        Address address = split_address(arg(inst, 0));
        if (address.base) {
            return inst->member && !address.symbol && !address.slot &&
                   is_known_to_exist(address, at);
        }
        if (address.slot) {
            return address.offset < (Bits)address.slot->size;
        }
        return address.symbol && address.offset < (Bits)address.symbol->size;
    }
    if (inst->op == OP_MASK) {
        return arg(inst, 0)->limit < 64; /* it reads a table */
    }
    return is_pure(inst->op) && !is_floating(inst->op) &&
           (inst->op < OP_MULTIPLY || inst->op > OP_REMAINDER);
}

static bool can_hoist(const Loop *loop, Inst *inst, bool always_runs) {
    /* A comparison costs nothing apart from its branch. */
    if (inst->op == OP_LOAD ? inst->flags & IS_VOLATILE
                            : !is_pure(inst->op) || is_comparison(inst->op)) {
        return false;
    }
    for (int i = 0; i < inst->count; i++) {
        if (arg(inst, i)->block && in_loop(arg(inst, i)->block, loop)) {
            return false;
        }
    }
    return (always_runs || can_speculate(inst, loop->header->dominator)) &&
           (inst->op != OP_LOAD || !loop_may_change(loop, inst));
}

void hoist_invariants(Function *f) {
    if (f->loops.count == 0) {
        return;
    }
    EACH(Loop *, loop, f->loops) {
        make_preheader(f, loop);
    }
    analyse_flow(f);
    for (int i = f->loops.count - 1; i >= 0; i--) {
        const Loop *loop = f->loops.at[i];
        EACH_BLOCK(block, loop->blocks) {
            if (loop->calls || block->frequency < 0.3 * loop->header->frequency) {
                continue;
            }
            bool always_runs = block == loop->header;
            EACH_INST(inst, block) {
                always_runs &= inst->op != OP_CALL;
                if (can_hoist(loop, inst, always_runs)) {
                    remove_inst(inst);
                    insert_before(loop->header->dominator->last, inst);
                }
            }
        }
    }
}
