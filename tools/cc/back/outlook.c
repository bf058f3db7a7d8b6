/* Looks ahead in a block, so that the allocator can put a value where its next use wants it, and
 * displace the value that is needed last. */
#include "tools/cc/back/allocator.h"

/* The registers in which an operand is of most use, or 0. */
static unsigned operand_want(const Allocator *al, Inst *inst, int n, unsigned result_want,
                             bool dies) {
    const Variable *variable = variable_of(al, arg(inst, n)->variable);
    switch (inst->op) {
    case OP_COPY:
    case OP_NARROW:
        return dies ? result_want : 0;
    case OP_CALL:
        return !inst->offset && n == 0 ? bit(B2) : bit(n + (inst->offset != NULL));
    case OP_TAIL_CALL:
        return bit(n == 0 ? B6 : n);
    case OP_RETURN:
        return n == 0 ? IN_B : bit(X6);
    case OP_TABLE:
        return IN_B;
    case OP_STORE:
    case OP_LOAD:
        return inst->op == OP_STORE && n == 0 ? IN_STORE : 0;
    case OP_ADD:
    case OP_SUBTRACT:
        return inst->narrow ? 0 : IN_X;
    case OP_BRANCH:
        return variable->prefers_b && !is_value(arg(inst, 1), 0) ? IN_B : 0;
    case OP_ROTATE:
    case OP_SHIFT_SIGNED:
        if (n == 1) {
            return IN_B;
        }
        /* A constant shift works in place, so its operand should be where the result is wanted. */
        return dies && inst->offset && result_want & IN_X ? result_want & IN_X : IN_X;
    default:
        return IN_X;
    }
}

void look_ahead(Allocator *al, const Block *block, Outlook *outlooks) {
    int position = 0, entries = 0;
    EACH_INST(inst, block) {
        position += length_of(inst);
        entries += 1 + inst->count;
        for (int i = 0; i < inst->count; i++) {
            al->standing[arg(inst, i)->variable].next_use = NEVER;
            al->standing[arg(inst, i)->variable].want = 0;
        }
        if (has_result(inst)) {
            al->standing[inst->variable].next_use = NEVER;
        }
    }
    /* What outlives the block wants the register in which the next merge expects it. */
    al->reserved = 0;
    for (int v = 0; v < al->variables->shared; v++) {
        Standing *s = &al->standing[v];
        int distance = al->variables->at_end[block->index][v];
        s->next_use = distance == NEVER ? NEVER : position + distance;
        s->want = s->home != NONE && distance < NEARBY ? bit(s->home) : 0;
        al->reserved |= s->want;
    }
    for (Inst *inst = block->last; inst; inst = inst->previous) {
        position -= length_of(inst);
        entries -= 1 + inst->count;
        Outlook *outlook = &outlooks[entries];
        outlook[0] = (Outlook){NEVER, 0};
        if (has_result(inst)) {
            Standing *s = &al->standing[inst->variable];
            outlook[0] = (Outlook){s->next_use, s->want};
            s->next_use = NEVER;
            s->want = 0;
        }
        for (int i = 0; i < inst->count; i++) {
            const Standing *s = &al->standing[arg(inst, i)->variable];
            outlook[1 + i] = (Outlook){s->next_use, s->want};
        }
        for (int i = 0; i < inst->count; i++) {
            Standing *s = &al->standing[arg(inst, i)->variable];
            unsigned want = operand_want(al, inst, i, outlook[0].want, s->next_use == NEVER);
            if (want) {
                s->want = want & s->want ? want & s->want : want;
            }
            s->next_use = position;
        }
    }
}
