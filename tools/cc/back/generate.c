/* Runs the back end over a function, after its callees, and records what callers may rely on. */
#include "tools/cc/back/back.h"

static Function *callee_of(const Inst *call) {
    return call->offset && !call->offset->value ? call->offset->symbol->function : NULL;
}

static const Function *finished_callee(const Inst *call) {
    const Function *callee = callee_of(call);
    return callee && callee->stage == GENERATED ? callee : NULL;
}

unsigned call_clobbers(const Inst *call) {
    const Function *callee = finished_callee(call);
    return callee ? callee->clobbers | 1U << B6 | 1U << X6 : IN_ANY;
}

/* A call that never returns may trample spilled variables, but not what it could have a pointer to.
 */
bool call_needs_frame(const Function *f, const Inst *call) {
    const Function *callee = finished_callee(call);
    return !callee || callee->depth == NONE || (callee->abandons && f->slot_words > 0);
}

/* Moving B7 once is better if it would otherwise move often. Calls that never return do not count.
 */
static void plan_frame(Function *f, const Insts *calls, Frame *frame) {
    int unknown = 0;
    double frequency = 0;
    EACH(Inst *, call, *calls) {
        if (call->op == OP_CALL && call->next->op == OP_STOP) {
            f->abandons = true;
            continue;
        }
        int depth = call_needs_frame(f, call) ? NONE : finished_callee(call)->depth;
        f->abandons |= depth != NONE && finished_callee(call)->abandons;
        f->clobbers |= call_clobbers(call);
        if (f->depth != NONE && (depth == NONE || depth > f->depth)) {
            f->depth = depth;
        }
        if (call->op == OP_TAIL_CALL) {
            continue;
        }
        frame->below = depth > frame->below ? depth : frame->below;
        unknown += depth == NONE;
        frequency += depth == NONE ? call->block->frequency : 0;
    }
    frame->moves_b7 = frame->outgoing.size > 0 || frequency >= 1 || unknown > 3;
    if (frame->moves_b7) {
        frame->below = 0;
    }
}

void generate(Function *f) {
    optimise(f);
    if (f->stage != OPTIMISED) {
        return;
    }
    f->stage = GENERATING;
    Frame *frame = NEW(f->cc, Frame, 1);
    lower(f, frame);
    Insts calls = {0};
    EACH_BLOCK(block, f->blocks) {
        EACH_INST(inst, block) {
            if (inst->op == OP_CALL || inst->op == OP_TAIL_CALL) {
                PUSH(f->cc, calls, inst);
            }
        }
    }
    EACH(Inst *, call, calls) {
        if (callee_of(call)) {
            generate(callee_of(call));
        }
    }
    Variables variables = leave_ssa(f);
    plan_frame(f, &calls, frame);
    Allocation allocation = allocate_registers(f, &variables, frame);
    f->listing = NEW(f->cc, Listing, 1);
    f->listing->code = lay_out(f, &allocation, frame);
    schedule(&f->listing->code);
    f->listing->words = count_words(&f->listing->code);
    EACH(Code, code, f->listing->code) {
        f->clobbers |= registers_written(&code) & IN_ANY;
    }
    if (f->depth != NONE) {
        int deeper = frame->size > f->depth ? frame->size : f->depth;
        f->depth = frame->moves_b7 ? frame->size + f->depth : deeper;
    }
    f->stage = GENERATED;
}
