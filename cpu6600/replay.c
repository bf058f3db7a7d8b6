/* The loop that replays steps. It calls nothing through a pointer but the companion, and keeps all
 * that it needs in registers. */
#include "cpu6600/memo.h"

typedef struct Replay {
    const Step *step;
    const LogEntry *branch; /* the last one */
    Cycle base_time;
} Replay;

ALWAYS_INLINE ReplayEnd stop(Memo *memo, const Log *log, Replay at, ReplayEnd end) {
    memo->next = (uint32_t)(at.step - memo->steps);
    memo->place = (unsigned)(at.branch - log->entries);
    memo->base_time = at.base_time;
    return end;
}

uint32_t memo_step_after(const Memo *memo, uint32_t number, unsigned answer) {
    const Step *step = &memo->steps[number];
    bool is_bank = step->kind == STEP_BANK;
    if (answer == (is_bank ? BANK_ACCEPTED : step->expected)) {
        return number + 1;
    }
    if (answer == (is_bank ? BANK_REFUSED : step->other_block)) {
        return step->other;
    }
    return memo_find_detour(memo, number, answer)->to;
}

/* The first cycle from `now` on in which a step needs more care. A PP's retry takes the path. */
ALWAYS_INLINE Cycle plain_until(const Memory *memory, Cycle now, Cycle until) {
    return memory->pp_retry >= now && memory->pp_retry < until ? memory->pp_retry : until;
}

/* Takes the steps that are due before `limit` and lead somewhere known, and returns the first other
 * one. Much of the fast engine's time is here. */
ALWAYS_INLINE const Step *take_plain_steps(Replay *at, const Step *steps, Memory *memory,
                                           Cycle limit) {
    for (const Step *step = at->step;;) {
        Cycle now = at->base_time + (Cycle)step->time;
        if (USUALLY(now < limit)) {
            Word18 address = at->branch[step->slot] + step->offset;
            if (USUALLY(memory_send_cpu(memory, address, now) == BANK_ACCEPTED)) {
                step++;
                continue;
            }
        } else if (at->base_time + (Cycle)step_time(step) >= limit || step->kind == STEP_LEAVE) {
            return step;
        } else if (step->kind == STEP_BRANCH) {
            BlockNumber block = entry_block(at->branch[step->slot]);
            if (block == step->expected) {
                at->branch += step++->slot;
                continue;
            }
            if (RARELY(block != step->other_block)) {
                return step;
            }
            at->branch += step->slot;
        } else {
            at->base_time += (Cycle)step->gap;
        }
        if (RARELY(!step->other)) {
            return step;
        }
        step = &steps[step->other];
    }
}

/* Takes any step that is due, and gives its answer. Returns the next, or 0 if that is not known.
 * A refusal changes nothing, so it does no harm that take_plain_steps may have met it already. */
ALWAYS_INLINE uint32_t take_step(const Memo *memo, Replay *at, Memory *memory, Cycle now,
                                 unsigned *answer) {
    const Step *step = at->step;
    uint32_t number = (uint32_t)(step - memo->steps);
    if (step->kind == STEP_JOIN) {
        at->base_time += (Cycle)step->gap;
        return step->other;
    }
    if (step->kind == STEP_BRANCH) {
        at->branch += step->slot;
        *answer = entry_block(*at->branch);
    } else {
        *answer = memory_request_cpu(memory, at->branch[step->slot] + step->offset, now);
    }
    return memo_step_after(memo, number, *answer);
}

ReplayEnd memo_replay(Memo *memo, Memory *memory, const Log *log, Companion *companion,
                      Cycle *until) {
    const Step *const steps = memo->steps;
    Replay at = {&steps[memo->next], &log->entries[memo->place], memo->base_time};
    Cycle limit = plain_until(memory, memo_next_cycle(memo), *until);
    for (;;) {
        at.step = take_plain_steps(&at, steps, memory, limit);
        Cycle now = at.base_time + (Cycle)step_time(at.step);
        if (now >= limit) {
            if (companion && limit > companion->time &&
                companion_send_plainly(companion, memory, now)) {
                *until = limit = companion->time + 1;
                continue;
            }
            if (now >= *until &&
                (!companion || now >= (*until = companion->keep_up(companion, now)))) {
                return stop(memo, log, at, REPLAY_TIME_UP);
            }
            limit = plain_until(memory, now, *until);
            if (now < limit) {
                continue;
            }
        }
        if (at.step->kind == STEP_LEAVE) {
            return stop(memo, log, at, REPLAY_LEAVE);
        }
        uint32_t next = take_step(memo, &at, memory, now, &memo->answer);
        if (!next) {
            return stop(memo, log, at, REPLAY_NEW_ANSWER);
        }
        at.step = &steps[next];
    }
}
