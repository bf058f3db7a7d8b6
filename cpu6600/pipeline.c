#include "cpu6600/pipeline.h"

/* The parts of a cycle, in order. Each asks at most one question. */
enum { PHASE_WORD, PHASE_ISSUE, PHASE_UNITS, PHASE_MEMORY, PHASE_END };

enum { BRANCH_NOT_TAKEN, BRANCH_TAKEN, BRANCH_VOIDS_STACK };

static const Question NO_QUESTION = {.kind = ASK_NOTHING};

void pipeline_start(Pipeline *pipeline, Word18 p) {
    *pipeline = (Pipeline){.control = CONTROL_NEXT_WORD, .p = p, .newest = p, .just_started = true};
}

/* ---- Words and the stack ---- */

bool pipeline_begins_word(const Pipeline *pipeline) {
    bool on_its_way =
        pipeline->p == pipeline->newest && scoreboard_in_memory(&pipeline->board, REFERENCE_FETCH);
    return pipeline->control == CONTROL_NEXT_WORD && !on_its_way &&
           !(pipeline->parcel_left | pipeline->branch_left | pipeline->word_left);
}

static Question word_question(const Pipeline *pipeline) {
    if (pipeline_begins_word(pipeline)) {
        QuestionKind kind = pipeline->just_started ? ASK_FIRST_WORD : ASK_WORD;
        return (Question){.kind = kind, .address = pipeline->p};
    }
    /* Unconfirmed: an exchange waits for the end of a word and for all that has issued. */
    if (pipeline->control == CONTROL_QUIETING && scoreboard_is_drained(&pipeline->board)) {
        return (Question){.kind = ASK_EXCHANGE};
    }
    return pipeline->control == CONTROL_STOPPED ? (Question){.kind = ASK_RESTART} : NO_QUESTION;
}

static void decode_next(Pipeline *pipeline) {
    pipeline->control = CONTROL_ISSUING;
    pipeline->instruction = instruction_decode(pipeline->word, pipeline->parcel);
    pipeline->needs = instruction_needs(pipeline->instruction);
    /* A branch is tested in a partner unit, and it is that unit that waits for the operands.
     * Unconfirmed: that the branch does not issue until the partner is free. */
    unsigned opcode = pipeline->instruction.opcode;
    if (opcode >= OPCODE_JP && opcode <= 007) {
        pipeline->needs.unit = opcode == OPCODE_TEST_X ? UNIT_LONG_ADD : UNIT_INCREMENT;
    }
}

static void begin_word(Pipeline *pipeline, Word word) {
    pipeline->word = word;
    pipeline->just_started = false;
    decode_next(pipeline);
    if (pipeline->p == pipeline->newest) {
        /* The word being fetched takes a place, so the longest loop in the stack has 7 words. */
        pipeline->prefetching = true;
        pipeline->newest++;
        pipeline->depth += pipeline->depth == 0 ? 2 : pipeline->depth < STACK_WORDS;
    }
}

static void leave_word(Pipeline *pipeline, Control control, Word18 p) {
    pipeline->control = control;
    pipeline->p = p;
    pipeline->word = 0;
    pipeline->instruction = (Instruction){0};
    pipeline->needs = (Needs){0};
    pipeline->parcel = 0;
    pipeline->prefetching = false;
}

/* Goes on to the instruction that follows, which could issue after `delay` if it were at hand. */
static void fall_through(Pipeline *pipeline, unsigned delay) {
    if (pipeline->parcel < WORD_PARCELS) {
        decode_next(pipeline);
        return;
    }
    if (pipeline->prefetching) { /* unconfirmed after a 30-bit instruction or a branch */
        pipeline->word_left = delay + NEW_WORD_DELAY;
    }
    leave_word(pipeline, CONTROL_NEXT_WORD, pipeline->p + 1);
}

static void void_stack(Pipeline *pipeline, unsigned fetch_delay) {
    pipeline->control = CONTROL_NEXT_WORD;
    pipeline->newest = pipeline->p;
    pipeline->depth = 0;
    pipeline->board.accepted &= ~(1U << REFERENCE_FETCH); /* a word on its way is dropped */
    scoreboard_send(&pipeline->board, REFERENCE_FETCH, fetch_delay);
}

/* ---- Issue ---- */

static Stall control_stall(const Pipeline *pipeline) {
    switch (pipeline->control) {
    case CONTROL_STOPPED:
    case CONTROL_STOPPING:
        return STALL_STOPPED;
    case CONTROL_QUIETING:
    case CONTROL_EXCHANGING:
        return STALL_EXCHANGE;
    default:
        break;
    }
    if (pipeline->parcel_left) {
        return STALL_SECOND_PARCEL;
    }
    if (pipeline->branch_left || pipeline->control == CONTROL_TESTING) {
        return STALL_BRANCH;
    }
    return pipeline->control == CONTROL_ISSUING ? STALL_NONE : STALL_FETCH;
}

static Question issue_question(const Pipeline *pipeline, CycleNotes *notes) {
    notes->stall = control_stall(pipeline);
    if (notes->stall != STALL_NONE) {
        return NO_QUESTION;
    }
    notes->unit = pipeline->needs.unit;
    if (notes->unit != UNIT_NONE) {
        notes->unit = scoreboard_find_unit(&pipeline->board, &pipeline->needs, notes);
    }
    if (notes->stall != STALL_NONE) {
        return NO_QUESTION;
    }
    return (Question){.kind = ASK_EXECUTE, .instruction = pipeline->instruction};
}

/* The branch's test has started, which fixes when it is decided. Unconfirmed: the cost of falling
 * through and of leaving the stack, and that the prefetched word counts as in the stack. */
static void start_branch(Pipeline *pipeline) {
    Word18 target = pipeline->target;
    pipeline->branch_left = pipeline->branch_time;
    if (pipeline->branch == BRANCH_NOT_TAKEN) {
        pipeline->branch_left += FALL_THROUGH_DELAY;
        fall_through(pipeline, pipeline->branch_left);
    } else if (pipeline->branch == BRANCH_TAKEN && pipeline->newest - target < pipeline->depth) {
        leave_word(pipeline, CONTROL_NEXT_WORD, target);
    } else {
        leave_word(pipeline, CONTROL_LEAVING, target);
    }
    pipeline->branch = pipeline->branch_time = 0;
    pipeline->target = 0;
}

static void issue_branch(Pipeline *pipeline, Instruction instruction, Needs needs, Unit unit,
                         Outcome outcome) {
    bool taken = outcome != OUTCOME_NEXT;
    pipeline->control = CONTROL_TESTING;
    pipeline->branch_time = needs.time;
    pipeline->branch = taken ? BRANCH_TAKEN : BRANCH_NOT_TAKEN;
    pipeline->target = taken ? instruction.constant : 0;
    if (instruction.opcode <= OPCODE_JP) {
        pipeline->branch = BRANCH_VOIDS_STACK;
    }
    if (instruction.opcode == OPCODE_RJ_OR_XJ) {
        pipeline->target++;
        scoreboard_send(&pipeline->board, REFERENCE_CONTROL, RETURN_STORE_DELAY);
        start_branch(pipeline);
        return;
    }
    needs.time = BRANCH_TEST_TIME;
    scoreboard_issue(&pipeline->board, unit, &needs, true);
    if (instruction.opcode == OPCODE_JP) {
        pipeline->target = outcome >> OUTCOME_TARGET_SHIFT;
    }
}

static void issue(Pipeline *pipeline, Outcome outcome, CycleNotes *notes) {
    Instruction instruction = pipeline->instruction;
    Needs needs = pipeline->needs;
    Unit unit = notes->unit;
    notes->instruction = instruction;
    pipeline->phase = PHASE_UNITS;
    if (outcome == OUTCOME_STOP || outcome == OUTCOME_EXCHANGE) {
        notes->unit = UNIT_BRANCH;
        leave_word(pipeline, outcome == OUTCOME_STOP ? CONTROL_STOPPING : CONTROL_QUIETING,
                   pipeline->p);
        return;
    }
    if (pipeline->parcel == 0 && pipeline->prefetching) {
        scoreboard_send(&pipeline->board, REFERENCE_FETCH, PREFETCH_DELAY);
    }
    pipeline->parcel += needs.parcels;
    pipeline->parcel_left = needs.parcels;
    if (instruction.opcode <= 007) {
        issue_branch(pipeline, instruction, needs, unit, outcome);
        return;
    }
    if (unit != UNIT_NONE) {
        scoreboard_issue(&pipeline->board, unit, &needs, false);
    }
    fall_through(pipeline, needs.parcels);
}

/* ---- Units and memory ---- */

static void run_units(Pipeline *pipeline, CycleNotes *notes) {
    Scoreboard *board = &pipeline->board;
    if (scoreboard_run_units(board, notes)) {
        start_branch(pipeline);
    }
    if (pipeline->control == CONTROL_LEAVING && pipeline->branch_left == 0 &&
        !scoreboard_awaits_bank(board, REFERENCE_FETCH) &&
        !scoreboard_awaits_bank(board, REFERENCE_CONTROL)) {
        void_stack(pipeline, 0);
    }
}

static Question bank_question(const Pipeline *pipeline) {
    unsigned reference = scoreboard_next_reference(&pipeline->board);
    switch (reference) {
    case REFERENCE_COUNT:
        return NO_QUESTION;
    case REFERENCE_FETCH:
        return (Question){.kind = ASK_FETCH_BANK, .address = pipeline->newest};
    case REFERENCE_CONTROL:
        if (pipeline->control == CONTROL_EXCHANGING) {
            return (Question){.kind = ASK_PACKAGE_BANK, .address = pipeline->package_word};
        }
        return (Question){.kind = ASK_RETURN_BANK, .address = pipeline->p - 1};
    default:
        return (Question){.kind = ASK_OPERAND_BANK, .address = reference};
    }
}

static void continue_exchange(Pipeline *pipeline) {
    if (++pipeline->package_word < PACKAGE_WORDS) {
        scoreboard_send(&pipeline->board, REFERENCE_CONTROL, 1);
    } else {
        pipeline->package_word = 0;
        void_stack(pipeline, EXCHANGE_FETCH_DELAY);
    }
}

static void end_cycle(Pipeline *pipeline, CycleNotes *notes) {
    scoreboard_end_cycle(&pipeline->board, notes);
    pipeline->parcel_left -= pipeline->parcel_left > 0;
    pipeline->branch_left -= pipeline->branch_left > 0;
    pipeline->word_left -= pipeline->word_left > 0;
    pipeline->phase = PHASE_WORD;
    if (pipeline->control == CONTROL_STOPPING && scoreboard_is_drained(&pipeline->board)) {
        *pipeline = (Pipeline){0};
    }
}

/* Only for the fast engine, which must get the same result as by stepping. */
unsigned pipeline_skip_idle(Pipeline *pipeline, unsigned most) {
    unsigned wait = pipeline->branch_left;
    if (pipeline->control == CONTROL_NEXT_WORD && pipeline->depth == 0 &&
        scoreboard_in_memory(&pipeline->board, REFERENCE_FETCH)) {
        wait = most;
    }
    if (wait < 2 || pipeline->parcel_left) {
        return 0;
    }
    unsigned cycles = scoreboard_skip_idle(&pipeline->board, wait < most ? wait : most);
    pipeline->branch_left -= cycles < pipeline->branch_left ? cycles : pipeline->branch_left;
    pipeline->word_left -= cycles < pipeline->word_left ? cycles : pipeline->word_left;
    return cycles;
}

/* ---- The cycle ---- */

Question pipeline_advance(Pipeline *pipeline, CycleNotes *notes) {
    Question question;
    if (pipeline->phase == PHASE_WORD) {
        notes->address = pipeline->p;
        question = word_question(pipeline);
        if (question.kind != ASK_NOTHING) {
            return question;
        }
        pipeline->phase = PHASE_ISSUE;
    }
    if (pipeline->phase == PHASE_ISSUE) {
        question = issue_question(pipeline, notes);
        if (question.kind != ASK_NOTHING) {
            return question;
        }
        pipeline->phase = PHASE_UNITS;
    }
    if (pipeline->phase == PHASE_UNITS) {
        run_units(pipeline, notes);
        pipeline->phase = PHASE_MEMORY;
    }
    if (pipeline->phase == PHASE_MEMORY) {
        question = bank_question(pipeline);
        if (question.kind != ASK_NOTHING) {
            return question;
        }
    }
    end_cycle(pipeline, notes);
    return NO_QUESTION;
}

void pipeline_answer(Pipeline *pipeline, const Question *question, uint64_t answer,
                     CycleNotes *notes) {
    switch (question->kind) {
    case ASK_WORD:
    case ASK_FIRST_WORD:
    case ASK_RESTART:
        if (answer == ANSWER_EXCHANGE) {
            pipeline->control = CONTROL_QUIETING; /* and ask again in this cycle */
            return;
        }
        if (question->kind != ASK_RESTART) {
            begin_word(pipeline, answer);
        }
        pipeline->phase = PHASE_ISSUE;
        return;
    case ASK_EXECUTE:
        issue(pipeline, (Outcome)answer, notes);
        return;
    case ASK_FETCH_BANK:
    case ASK_OPERAND_BANK:
    case ASK_RETURN_BANK:
    case ASK_PACKAGE_BANK:
        scoreboard_bank_replied(&pipeline->board, scoreboard_next_reference(&pipeline->board),
                                (BankReply)answer);
        if (question->kind == ASK_PACKAGE_BANK && answer == BANK_ACCEPTED) {
            continue_exchange(pipeline);
        }
        pipeline->phase = PHASE_END;
        return;
    case ASK_EXCHANGE:
        *pipeline =
            (Pipeline){.control = CONTROL_EXCHANGING, .phase = PHASE_ISSUE, .p = (Word18)answer};
        scoreboard_send(&pipeline->board, REFERENCE_CONTROL, 0);
        return;
    case ASK_NOTHING:
        return;
    }
}
