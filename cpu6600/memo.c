/* The recording half of the memo, and the changes between stepping, recording and replaying. */
#include <string.h>

#include "cpu6600/memo_steps.h"

/* The most cycles that are replayed in one call. It bounds the depth of the handlers' calls where
 * they may not become jumps. */
#if defined(__SANITIZE_ADDRESS__) || !defined(__OPTIMIZE__)
enum { LONGEST_REPLAY = 500 };
#else
enum { LONGEST_REPLAY = 10000 };
#endif

void memo_set_companion(Memo *memo, Companion *companion) {
    memo->companion = companion;
}

void memo_release(Memo *memo) {
    if (memo->mode == MEMO_RECORDING) {
        memo_forget(memo); /* the last chain has no end */
    }
}

/* ---- Steps ---- */

static bool asks_for_word(QuestionKind kind) {
    return kind == ASK_WORD || kind == ASK_FIRST_WORD;
}

static bool always_jumps(Instruction in) {
    return (in.opcode == 004 || in.opcode == 006) && in.i == in.j;
}

/* A pass, an SB0 and a jump that is always taken change no register and have only one answer. */
static bool needs_step(const Question *question) {
    Instruction in = question->instruction;
    bool idle = in.opcode == OPCODE_PASS || (in.opcode / 8 == 6 && in.i == 0) || always_jumps(in);
    return question->kind != ASK_EXECUTE || !idle;
}

static int32_t chain_time(const Memo *memo, const Cpu *cpu) {
    return (int32_t)(cpu->now - memo->base_time);
}

static uint32_t chain_count(const Memo *memo, const Cpu *cpu) {
    return (uint32_t)(cpu->instructions - memo->base_count);
}

static Op *record(Memo *memo, const Cpu *cpu, const Question *question, uint64_t answer) {
    uint32_t n = memo->step_count++;
    memo->steps[n] = (Step){*question, answer, chain_count(memo, cpu), memo->origin_count - 1};
    memset(&memo->ops[n], 0, sizeof *memo->ops);
    memo->ops[n].time = chain_time(memo, cpu);
    memo_prepare_op(memo, &cpu->pipeline.board);
    return &memo->ops[n];
}

/* ---- Origins ---- */

static Word word_at_p(const Cpu *cpu) {
    return cpu->stack[cpu->pipeline.p % STACK_WORDS];
}

static uint32_t add_origin(Memo *memo, const Cpu *cpu, uint32_t first_step) {
    memo->origins[memo->origin_count] = (Origin){cpu->pipeline, word_at_p(cpu), first_step,
                                                 chain_time(memo, cpu), chain_count(memo, cpu)};
    return memo->origin_count++;
}

/* Runs the pipeline alone to its next question that has a step. */
static Question skip_to_step(Pipeline *pipeline, CycleNotes *notes) {
    for (;;) {
        Question question = pipeline_advance(pipeline, notes);
        if (!needs_step(&question)) {
            Outcome outcome = always_jumps(question.instruction) ? OUTCOME_JUMP : OUTCOME_NEXT;
            pipeline_answer(pipeline, &question, outcome, notes);
        } else if (question.kind != ASK_NOTHING) {
            return question;
        }
    }
}

static void set_counts(const Memo *memo, Cpu *cpu, int32_t time, uint32_t issued) {
    cpu->now = memo->base_time + (Cycle)time;
    cpu->instructions = memo->base_count + issued;
}

/* Ends the replay. Puts the pipeline and the counts where they stood just after the step before
 * `next`, whose number is returned. */
static uint32_t rebuild(Memo *memo, Cpu *cpu) {
    uint32_t next = (uint32_t)(memo->next - memo->ops);
    const Origin *origin = &memo->origins[memo->steps[next].origin];
    cpu->pipeline = origin->pipeline;
    set_counts(memo, cpu, origin->time, origin->issued);
    CycleNotes notes;
    for (uint32_t n = origin->first_step; n < next; n++) {
        Question question = skip_to_step(&cpu->pipeline, &notes);
        pipeline_answer(&cpu->pipeline, &question, memo->steps[n].answer, &notes);
        set_counts(memo, cpu, memo->ops[n].time, memo->steps[n].issued);
    }
    memo->mode = MEMO_STEPPING;
    return next;
}

static void begin_chain(Memo *memo) {
    memo->mode = MEMO_RECORDING;
    memo->unpaired = KIND_NONE;
}

/* Step `next` got an answer that leads nowhere yet: start a chain for it. */
NEVER_INLINE void begin_detour(Memo *memo, Cpu *cpu) {
    CycleNotes notes;
    uint32_t from = rebuild(memo, cpu);
    Question question = skip_to_step(&cpu->pipeline, &notes);
    set_counts(memo, cpu, memo->ops[from].time, memo->steps[from].issued);
    if (question.kind == ASK_RESTART) {
        return; /* the CPU has stopped, and the question is still to be answered */
    }
    pipeline_answer(&cpu->pipeline, &question, memo->new_answer, &notes);
    memo_make_room(memo);
    if (memo->step_count == 1) {
        return;
    }
    *memo_find_detour(memo, from, memo->new_answer) =
        (Detour){memo->new_answer, from, memo->step_count};
    memo->detour_count++;
    memo_link_op(memo, from, memo->new_answer, memo->step_count);
    add_origin(memo, cpu, memo->step_count);
    begin_chain(memo);
}

/* The pipeline is in a known state, so replay takes over. */
static void join(Memo *memo, const Cpu *cpu, const Origin *origin) {
    memo->next = &memo->ops[origin->first_step];
    if (memo->mode == MEMO_RECORDING) {
        Op *op = record(memo, cpu, &(Question){.kind = ASK_NOTHING}, 0);
        op->target = memo->next;
        op->time_gap = op->time - origin->time;
        op->issued_gap = (int32_t)(chain_count(memo, cpu) - origin->issued);
    }
    memo->base_time = cpu->now - (Cycle)origin->time;
    memo->base_count = cpu->instructions - origin->issued;
    memo->mode = MEMO_REPLAYING;
}

/* A word begins in a new state: records its step, and returns the state's origin. */
static uint32_t record_word(Memo *memo, const Cpu *cpu, const Question *question, uint64_t answer) {
    uint32_t step = memo->step_count;
    bool continues_chain = memo->mode == MEMO_RECORDING;
    if (!continues_chain) {
        begin_chain(memo);
        memo->base_time = cpu->now;
        memo->base_count = cpu->instructions;
    }
    record(memo, cpu, question, answer);
    uint32_t origin = add_origin(memo, cpu, step);
    if (!continues_chain) {
        memo->steps[step].origin = origin;
    }
    return origin;
}

/* Runs the pipeline itself. Returns true if replay is to take over. */
NEVER_INLINE bool run_pipeline(Memo *memo, Cpu *cpu, Cycle until) {
    CycleNotes notes;
    while (cpu->now < until) {
        Question question = pipeline_advance(&cpu->pipeline, &notes);
        if (question.kind == ASK_NOTHING) {
            cpu->now++;
            continue;
        }
        memo_make_room(memo);
        if (question.kind == ASK_RESTART) {
            if (memo->mode == MEMO_RECORDING) {
                record(memo, cpu, &question, 0); /* ends the chain */
                memo->mode = MEMO_STEPPING;
            }
            if (cpu_is_stopped(cpu)) {
                break;
            }
        }
        uint64_t answer = cpu_answer(cpu, &question, cpu->now);
        WordEntry *entry = asks_for_word(question.kind)
                               ? memo_find_word(memo, &cpu->pipeline, word_at_p(cpu))
                               : NULL;
        if (entry && entry->origin) {
            join(memo, cpu, &memo->origins[entry->origin]);
            return true; /* the replay asks for the word again, which does no harm */
        }
        cpu->instructions += question.kind == ASK_EXECUTE;
        if (entry) {
            entry->origin = record_word(memo, cpu, &question, answer);
        } else if (memo->mode == MEMO_RECORDING && needs_step(&question)) {
            record(memo, cpu, &question, answer);
        }
        pipeline_answer(&cpu->pipeline, &question, answer, &notes);
    }
    return false;
}

void memo_run(Memo *memo, Cpu *cpu, Cycle until) {
    if (memo->mode == MEMO_STEPPING && cpu_is_stopped(cpu)) {
        return;
    }
    while (cpu->now < until && (memo->mode == MEMO_REPLAYING || run_pipeline(memo, cpu, until))) {
        cpu->now = until - cpu->now > LONGEST_REPLAY ? cpu->now + LONGEST_REPLAY : until;
        memo->cpu = cpu;
        const Op *op = memo->next;
        int32_t limit = chain_time(memo, cpu);
        if (op->time < limit && replay(op, cpu, limit, memo) == REPLAY_NEW_ANSWER) {
            begin_detour(memo, cpu);
        }
    }
}

void memo_settle(Memo *memo, Cpu *cpu) {
    if (memo->mode != MEMO_REPLAYING) {
        return;
    }
    /* No step falls between the last one and now, so whatever is left to issue changes nothing. */
    Cycle until = cpu->now;
    rebuild(memo, cpu);
    CycleNotes notes;
    while (cpu->now < until) {
        cpu_cycle(cpu, &notes);
    }
}
