/* Recording steps, and rebuilding the follower from them. */
#include "cpu6600/memo.h"

/* A loop is recorded over again until it has this many steps, so that it seldom needs a join. */
enum { SHORTEST_LOOP = 8 };

typedef struct Recorder {
    Memo *memo;
    const Blocks *blocks;
    const LogEntry *branch; /* the last one */
    Follower follower;
    int32_t time;
} Recorder;

static Step *add_step(const Recorder *recorder, StepKind kind, int slot) {
    Memo *memo = recorder->memo;
    memo->origin_before[memo->step_count] = memo->origin_count - 1;
    Step *step = &memo->steps[memo->step_count++];
    int32_t time = recorder->time + (kind == STEP_BANK ? 0 : NOT_FOR_A_BANK);
    *step = (Step){.time = time, .slot = (int8_t)slot, .kind = kind};
    return step;
}

static void add_origin(const Recorder *recorder) {
    memo_add_origin(recorder->memo, &recorder->follower, recorder->time);
}

static const Origin *meet_state(const Recorder *recorder) {
    return memo_meet_state(recorder->memo, &recorder->follower, recorder->time);
}

/* Adds the step for a cue, and returns false if it ends the chain. Banks are taken to accept, so
 * that what a conflict leads to soon joins the plain course again. Branches are read ahead. */
static bool record_cue(Recorder *recorder, const Cue *cue) {
    unsigned answer = BANK_ACCEPTED;
    if (cue->kind == CUE_HALT) {
        add_origin(recorder); /* so that nothing need be rebuilt at each XJ */
    }
    if (cue->kind == CUE_HALT || cue->kind == CUE_TOO_OLD || !memo_make_room(recorder->memo)) {
        add_step(recorder, STEP_LEAVE, 0);
        return false;
    }
    if (cue->kind == CUE_BANK) {
        Step *step = add_step(recorder, STEP_BANK, cue->slot);
        step->offset = (recorder->follower.ra_bank + cue->offset) % MEMORY_BANKS;
    } else {
        Step *step = add_step(recorder, STEP_BRANCH, cue->slot);
        recorder->branch += cue->slot;
        answer = entry_block(*recorder->branch);
        step->expected = step->other_block = NO_BLOCK;
        if (answer == END_OF_BATCH) {
            return false;
        }
        step->expected = answer;
    }
    follower_answer(&recorder->follower, recorder->blocks, cue, answer);
    return true;
}

static void record_chain(Recorder *recorder) {
    const Memo *memo = recorder->memo;
    const uint32_t first_step = memo->step_count;
    for (;;) {
        Cue cue =
            follower_advance(&recorder->follower, recorder->blocks, &recorder->time, INT32_MAX);
        const Origin *known = cue.kind == CUE_WORD ? meet_state(recorder) : NULL;
        if (known && known->first_step >= first_step &&
            memo->step_count - known->first_step < SHORTEST_LOOP) {
            add_origin(recorder);
        } else if (known) {
            Step *join = add_step(recorder, STEP_JOIN, 0);
            join->other = known->first_step;
            join->gap = recorder->time - known->time;
            return;
        }
        if (cue.kind != CUE_WORD && !record_cue(recorder, &cue)) {
            return;
        }
    }
}

void memo_begin(Memo *memo, Follower follower, Cycle now, const Blocks *blocks, const Log *log) {
    Recorder recorder = {memo, blocks, &log->entries[LOG_CARRIED], follower, 0};
    const Origin *known = meet_state(&recorder);
    memo->place = LOG_CARRIED;
    memo->next = known ? known->first_step : memo->step_count;
    memo->base_time = now - (Cycle)(known ? known->time : 0);
    if (!known) {
        record_chain(&recorder);
    }
}

void memo_add_chain(Memo *memo, Follower follower, unsigned answer, const Blocks *blocks,
                    const Log *log) {
    Step *step = &memo->steps[memo->next];
    if (step->kind == STEP_BANK && answer == BANK_REFUSED) {
        step->other = memo->step_count;
    } else if (step->kind == STEP_BRANCH && !step->other) {
        step->other = memo->step_count;
        step->other_block = answer;
    } else {
        *memo_find_detour(memo, memo->next, answer) =
            (Detour){memo->next, memo->step_count, answer};
        memo->detour_count++;
    }
    Recorder recorder = {memo, blocks, &log->entries[memo->place], follower, step_time(step)};
    memo->next = memo->step_count;
    add_origin(&recorder);
    record_chain(&recorder);
}

/* The last origin that the replay passed before cycle `until`. */
static const Origin *origin_passed(const Memo *memo, Cycle until) {
    const Origin *origin = &memo->origins[memo->origin_before[memo->next]];
    while (memo->base_time + (Cycle)origin->time >= until) {
        origin--;
    }
    return origin;
}

Word18 memo_word_begun(const Memo *memo, Cycle now) {
    return origin_passed(memo, now)->p;
}

Cue memo_rebuild(const Memo *memo, const Blocks *blocks, Cycle until, Follower *follower) {
    const Origin *origin = origin_passed(memo, until);
    int32_t time = origin->time;
    int32_t limit = until == CYCLE_NEVER ? INT32_MAX : (int32_t)(until - memo->base_time);
    *follower = memo_follower_at(memo, origin);
    for (uint32_t n = origin->first_step;; n++) {
        Cue cue = follower_advance(follower, blocks, &time, limit);
        if (n == memo->next) {
            return cue;
        }
        const Step *step = &memo->steps[n];
        follower_answer(follower, blocks, &cue,
                        step->kind == STEP_BANK ? BANK_ACCEPTED : step->expected);
    }
}
