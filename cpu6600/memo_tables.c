/* The memo's storage, and its two hash tables. They start small, because a short run would spend
 * much of its time in being given the pages of large ones. */
#include <stdlib.h>
#include <string.h>

#include "cpu6600/memo.h"

/* A follower is mostly zero. Packed, it is a mask of its parts that are not, and then those. */
enum { PARTS = sizeof(Follower) / sizeof(uint64_t), PACKED_PARTS_PER_STEP = 4 };

enum { STEPS_PER_ORIGIN = 4, FIRST_TABLE_SIZE = 256, TABLE_GROWTH = 4 };

_Static_assert(sizeof(Pipeline) == offsetof(Pipeline, just_started) + 1 &&
                   sizeof(Scoreboard) % sizeof(RegisterSet) == 0 &&
                   sizeof(Scoreboard) == offsetof(Scoreboard, address_gap) + 1 &&
                   sizeof(Follower) == sizeof(Pipeline) + 2 * sizeof(uint64_t),
               "followers are compared as bytes, so they must have no padding");

bool memo_init(Memo *memo, uint32_t steps) {
    memo->step_limit = steps;
    memo->origin_limit = steps / STEPS_PER_ORIGIN;
    memo->state_limit = steps * PACKED_PARTS_PER_STEP;
    memo->known_mask = memo->detour_mask = FIRST_TABLE_SIZE - 1;
    memo->step_count = memo->origin_count = 1;
    memo->steps = calloc(steps, sizeof *memo->steps);
    memo->origin_before = calloc(steps, sizeof *memo->origin_before);
    memo->origins = calloc(memo->origin_limit, sizeof *memo->origins);
    memo->states = calloc(memo->state_limit, sizeof *memo->states);
    memo->known = calloc(FIRST_TABLE_SIZE, sizeof *memo->known);
    memo->detours = calloc(FIRST_TABLE_SIZE, sizeof *memo->detours);
    return memo->steps && memo->origin_before && memo->origins && memo->states && memo->known &&
           memo->detours;
}

void memo_free(Memo *memo) {
    free(memo->steps);
    free(memo->origin_before);
    free(memo->origins);
    free(memo->states);
    free(memo->known);
    free(memo->detours);
}

void memo_forget(Memo *memo) {
    memset(memo->known, 0, (memo->known_mask + 1) * sizeof *memo->known);
    memset(memo->detours, 0, (memo->detour_mask + 1) * sizeof *memo->detours);
    memo->step_count = memo->origin_count = 1;
    memo->state_size = memo->known_count = memo->detour_count = 0;
}

/* Packs the follower after the last state, and returns its size. */
static uint32_t pack(Memo *memo, const Follower *follower) {
    uint64_t *packed = &memo->states[memo->state_size];
    uint64_t mask = 0;
    uint32_t size = 1;
#pragma GCC unroll 32
    for (unsigned n = 0; n < PARTS; n++) {
        uint64_t part;
        memcpy(&part, (const char *)follower + n * sizeof part, sizeof part);
        packed[size] = part;
        mask = 2 * mask + (part != 0);
        size += part != 0;
    }
    packed[0] = mask;
    return size;
}

Follower memo_follower_at(const Memo *memo, const Origin *origin) {
    const uint64_t *packed = &memo->states[origin->state];
    Follower follower;
    memset(&follower, 0, sizeof follower);
    for (uint64_t mask = *packed; mask;) {
        unsigned bit = 63 - (unsigned)__builtin_clzll(mask);
        memcpy((char *)&follower + (PARTS - 1 - bit) * sizeof *packed, ++packed, sizeof *packed);
        mask ^= UINT64_C(1) << bit;
    }
    return follower;
}

static void keep_origin(Memo *memo, const Follower *follower, int32_t time, uint32_t size) {
    memo->origins[memo->origin_count++] =
        (Origin){memo->state_size, memo->step_count, time, follower->p};
    memo->state_size += size;
}

void memo_add_origin(Memo *memo, const Follower *follower, int32_t time) {
    keep_origin(memo, follower, time, pack(memo, follower));
}

const Origin *memo_meet_state(Memo *memo, const Follower *follower, int32_t time) {
    uint32_t size = pack(memo, follower);
    const uint64_t *packed = &memo->states[memo->state_size];
    uint64_t sum = 0;
    for (uint32_t n = 0; n < size; n++) {
        sum = (sum ^ sum >> 32 ^ packed[n]) * HASH_SPREAD;
    }
    uint32_t hash = hash_mix(sum);
    for (uint32_t slot = hash;; slot++) {
        KnownState *entry = &memo->known[slot & memo->known_mask];
        if (!entry->origin) {
            *entry = (KnownState){memo->origin_count, hash};
            memo->known_count++;
            keep_origin(memo, follower, time, size);
            return NULL;
        }
        const Origin *origin = &memo->origins[entry->origin];
        if (entry->hash == hash &&
            memcmp(&memo->states[origin->state], packed, size * sizeof *packed) == 0) {
            return origin;
        }
    }
}

static bool grow_known(Memo *memo) {
    uint32_t mask = TABLE_GROWTH * (memo->known_mask + 1) - 1;
    KnownState *known = calloc(mask + 1, sizeof *known);
    if (!known) {
        return false;
    }
    for (const KnownState *old = memo->known; old <= &memo->known[memo->known_mask]; old++) {
        uint32_t slot = old->hash;
        while (old->origin && known[slot & mask].origin) {
            slot++;
        }
        if (old->origin) {
            known[slot & mask] = *old;
        }
    }
    free(memo->known);
    memo->known = known;
    memo->known_mask = mask;
    return true;
}

static bool grow_detours(Memo *memo) {
    Detour *old = memo->detours;
    uint32_t old_size = memo->detour_mask + 1;
    Detour *detours = calloc(TABLE_GROWTH * (size_t)old_size, sizeof *detours);
    if (!detours) {
        return false;
    }
    memo->detours = detours;
    memo->detour_mask = TABLE_GROWTH * old_size - 1;
    for (uint32_t slot = 0; slot < old_size; slot++) {
        if (old[slot].from) {
            *memo_find_detour(memo, old[slot].from, old[slot].answer) = old[slot];
        }
    }
    free(old);
    return true;
}

bool memo_make_room(Memo *memo) {
    return memo->state_size + (BLOCK_WORDS + 2) * (1 + PARTS) <= memo->state_limit &&
           memo->step_count + 2 <= memo->step_limit &&
           memo->origin_count + BLOCK_WORDS + 2 <= memo->origin_limit &&
           (memo->known_count + BLOCK_WORDS < memo->known_mask / 2 || grow_known(memo)) &&
           (memo->detour_count < memo->detour_mask / 2 || grow_detours(memo));
}
