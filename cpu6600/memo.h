/* The half of the fast CPU that keeps time: it remembers what the pipeline did, and replays it.
 *
 * A follower's course depends only on its state and on the answers to its cues. The memo writes
 * each cue down as a *step*, with its time. When the same state comes up again, the steps are
 * replayed instead: each tries its bank or reads its branch from the log. Steps that follow one
 * another lie together, as a *chain*. Another answer leads to another chain, recorded when first
 * needed.
 *
 * Times run on along a chain and into those that leave it, so only a join has to adjust them. */
#ifndef CPU6600_MEMO_H
#define CPU6600_MEMO_H

#include "cpu6600/follower.h"
#include "cpu6600/hash.h"

typedef enum StepKind {
    STEP_BANK,   /* the chain goes on if the bank accepts */
    STEP_BRANCH, /* or if the branch leads to the expected block */
    STEP_JOIN,   /* a word begins in a known state */
    STEP_LEAVE   /* the reference engine must take over */
} StepKind;

/* Added to the time of any step but a bank's, so that one comparison finds both those and a step
 * that is not yet due. */
enum { NOT_FOR_A_BANK = 1 << 30 };

typedef struct Step {
    int32_t time;
    int8_t slot;
    uint8_t offset; /* to add to the slot's entry, to find the bank */
    uint8_t kind;
    union {
        struct {
            BlockNumber expected, other_block;
        };
        int32_t gap; /* by how much the time after a join is behind this one */
    };
    uint32_t other; /* the step after a refusal, `other_block` or a join; 0 until it is known */
} Step;

static inline int32_t step_time(const Step *step) {
    return step->time & (NOT_FOR_A_BANK - 1);
}

/* Where to go on after any further answer to a step. */
typedef struct Detour {
    uint32_t from, to; /* 0 in an empty entry: there is no step 0 */
    uint32_t answer;
} Detour;

/* A state from which the follower can be rebuilt. Each chain and each word begins with one. */
typedef struct Origin {
    uint32_t state; /* its place in `states` */
    uint32_t first_step;
    int32_t time;
    Word18 p; /* the follower's */
} Origin;

typedef struct KnownState {
    uint32_t origin; /* 0 in an empty entry */
    uint32_t hash;
} KnownState;

typedef struct Memo {
    uint32_t next;   /* the step to come */
    unsigned place;  /* in the log, of the last branch */
    Cycle base_time; /* the cycle that a step's time counts from */
    unsigned answer; /* after REPLAY_NEW_ANSWER */
    Step *steps;
    uint32_t *origin_before; /* for each step */
    Origin *origins;
    uint64_t *states;  /* their followers, packed */
    KnownState *known; /* hash table of the origins that a chain may join */
    Detour *detours;   /* hash table */
    uint32_t step_count, step_limit;
    uint32_t origin_count, origin_limit;
    uint32_t state_size, state_limit;
    uint32_t known_count, detour_count;
    uint32_t known_mask, detour_mask;
} Memo;

/* ---- memo_tables.c ---- */

/* Prepares a zeroed Memo. False if the host is out of memory; it must be freed either way. */
bool memo_init(Memo *memo, uint32_t steps);
void memo_free(Memo *memo);
void memo_forget(Memo *memo);

/* Whether there is room for a detour, two steps and the words of a block. */
bool memo_make_room(Memo *memo);

/* Adds an origin, whose first step is the next to be recorded. */
void memo_add_origin(Memo *memo, const Follower *follower, int32_t time);

/* Returns the known origin that has this state, or adds one and returns NULL. */
const Origin *memo_meet_state(Memo *memo, const Follower *follower, int32_t time);

Follower memo_follower_at(const Memo *memo, const Origin *origin);

/* The entry for that answer to that step, or the empty one where it would go. */
static inline Detour *memo_find_detour(const Memo *memo, uint32_t from, unsigned answer) {
    for (uint32_t slot = hash_mix((uint64_t)from << 16 | answer);; slot++) {
        Detour *detour = &memo->detours[slot & memo->detour_mask];
        if ((detour->from == from && detour->answer == answer) || detour->from == 0) {
            return detour;
        }
    }
}

/* ---- memo.c ---- */

/* The follower stands in cycle `now`, at the start of a batch. Makes `next` the step that follows.
 * There must be room. */
void memo_begin(Memo *memo, Follower follower, Cycle now, const Blocks *blocks, const Log *log);

/* The follower has just given step `next` that answer. Records a chain for it, which becomes
 * `next`. There must be room. */
void memo_add_chain(Memo *memo, Follower follower, unsigned answer, const Blocks *blocks,
                    const Log *log);

/* Rebuilds the follower as it stands at the cue of step `next`, or at the start of cycle `until` if
 * that comes first. */
Cue memo_rebuild(const Memo *memo, const Blocks *blocks, Cycle until, Follower *follower);

/* The last word begun before cycle `now`, until which the replay has run. */
Word18 memo_word_begun(const Memo *memo, Cycle now);

static inline Cycle memo_next_cycle(const Memo *memo) {
    return memo->base_time + (Cycle)step_time(&memo->steps[memo->next]);
}

/* ---- replay.c ---- */

typedef enum ReplayEnd {
    REPLAY_TIME_UP,    /* step `next` is due at or after `until` */
    REPLAY_NEW_ANSWER, /* it was done, and `answer` leads nowhere yet, or is END_OF_BATCH */
    REPLAY_LEAVE
} ReplayEnd;

/* The step that follows that answer to that step, or 0 if none has been recorded. */
uint32_t memo_step_after(const Memo *memo, uint32_t number, unsigned answer);

/* Does the steps that are due before `*until`, which a companion may put off. */
ReplayEnd memo_replay(Memo *memo, Memory *memory, const Log *log, Companion *companion,
                      Cycle *until);

#endif
