#include "cpu6600/follower.h"

static Cue branch_cue(const Follower *follower, Question question) {
    bool stores = question.kind == ASK_EXECUTE && question.instruction.opcode == OPCODE_RJ_OR_XJ;
    Cue cue = {CUE_BRANCH, follower->last_slot + 1 + stores, 0, question};
    for (unsigned i = 0; i < sizeof follower->slots; i++) {
        if (follower->slots[i] && cue.slot - follower->slots[i] > LOG_CARRIED) {
            cue.kind = CUE_TOO_OLD;
        }
    }
    return cue;
}

INLINES_ALL Cue follower_advance(Follower *follower, const Blocks *blocks, int32_t *time,
                                 int32_t until) {
    Pipeline *pipeline = &follower->pipeline;
    const CodeBlock *block = &blocks->all[follower->block];
    CycleNotes notes;
    while (*time < until) {
        Question question = pipeline_advance(pipeline, &notes);
        Instruction in = question.instruction;
        switch (question.kind) {
        case ASK_NOTHING:
            ++*time;
            *time += (int32_t)pipeline_skip_idle(pipeline, (unsigned)(until - *time));
            break;
        case ASK_WORD:
            if (question.address == block->address + block->count) {
                return branch_cue(follower, question);
            }
            follower->p = question.address;
            pipeline_answer(pipeline, &question, block_word(blocks, block, follower->p), &notes);
            return (Cue){.kind = CUE_WORD};
        case ASK_EXECUTE:
            if (halts(in)) {
                return (Cue){.kind = CUE_HALT};
            }
            if (in.opcode < 010) {
                return branch_cue(follower, question);
            }
            if (makes_reference(in)) {
                follower->slots[in.i] = (int8_t)++follower->last_slot;
            }
            follower->issued++;
            pipeline_answer(pipeline, &question, OUTCOME_NEXT, &notes);
            break;
        case ASK_OPERAND_BANK:
            return (Cue){CUE_BANK, follower->slots[question.address], 0, question};
        case ASK_PACKAGE_BANK:
            return (Cue){CUE_BANK, PACKAGE_SLOT, question.address, question};
        default: /* a fetch, or an RJ's store */
            return (Cue){CUE_BANK, 0, question.address, question};
        }
    }
    return (Cue){.kind = CUE_TIME_UP};
}

static void answer_branch(Follower *follower, const Blocks *blocks, const Cue *cue,
                          BlockNumber block) {
    for (unsigned i = 0; i < sizeof follower->slots; i++) {
        follower->slots[i] -= follower->slots[i] ? cue->slot : 0;
    }
    follower->last_slot = 0;
    Outcome outcome = OUTCOME_NEXT;
    if (block == NOT_TAKEN) {
        follower->issued++;
    } else {
        follower->issued = 0;
        follower->block = block;
        outcome = blocks->all[block].address << OUTCOME_TARGET_SHIFT | OUTCOME_JUMP;
    }
    if (cue->question.kind == ASK_EXECUTE) {
        CycleNotes notes;
        pipeline_advance(&follower->pipeline, &notes); /* asking again names the unit */
        pipeline_answer(&follower->pipeline, &cue->question, outcome, &notes);
    }
}

void follower_answer(Follower *follower, const Blocks *blocks, const Cue *cue, unsigned answer) {
    if (cue->kind == CUE_BRANCH) {
        answer_branch(follower, blocks, cue, (BlockNumber)answer);
        return;
    }
    if (cue->question.kind == ASK_OPERAND_BANK && answer == BANK_ACCEPTED) {
        follower->slots[cue->question.address] = 0;
    }
    CycleNotes notes;
    pipeline_answer(&follower->pipeline, &cue->question, answer, &notes);
}
