/* The memo's storage, and its two hash tables. They start small, because a short run would spend
 * much of its time in being given the pages of large ones. */
#include <stdlib.h>
#include <string.h>

#include "cpu6600/memo_steps.h"

enum { STEPS_PER_ORIGIN = 8, FIRST_TABLE_SIZE = 16, TABLE_GROWTH = 4 };

_Static_assert(sizeof(Pipeline) == offsetof(Pipeline, just_started) + 1 &&
                   sizeof(Scoreboard) % sizeof(RegisterSet) == 0 &&
                   sizeof(Scoreboard) == offsetof(Scoreboard, address_gap) + 1,
               "pipelines are compared as bytes, so they must have no padding");

Memo *memo_create(uint32_t steps) {
    Memo *memo = calloc(1, sizeof *memo);
    if (!memo) {
        return NULL;
    }
    memo->step_limit = steps;
    memo->origin_limit = steps / STEPS_PER_ORIGIN;
    memo->word_mask = memo->detour_mask = FIRST_TABLE_SIZE - 1;
    memo->step_count = memo->origin_count = 1;
    memo->steps = calloc(steps, sizeof *memo->steps);
    memo->ops = calloc(steps, sizeof *memo->ops);
    memo->origins = calloc(memo->origin_limit, sizeof *memo->origins);
    memo->words = calloc(FIRST_TABLE_SIZE, sizeof *memo->words);
    memo->detours = calloc(FIRST_TABLE_SIZE, sizeof *memo->detours);
    if (!memo->steps || !memo->ops || !memo->origins || !memo->words || !memo->detours) {
        memo_destroy(memo);
        return NULL;
    }
    return memo;
}

void memo_destroy(Memo *memo) {
    if (memo) {
        free(memo->steps);
        free(memo->ops);
        free(memo->origins);
        free(memo->words);
        free(memo->detours);
        free(memo);
    }
}

void memo_forget(Memo *memo) {
    memset(memo->words, 0, (memo->word_mask + 1) * sizeof *memo->words);
    memset(memo->detours, 0, (memo->detour_mask + 1) * sizeof *memo->detours);
    memo->step_count = memo->origin_count = 1;
    memo->detour_count = 0;
    memo->mode = MEMO_STEPPING;
}

WordEntry *memo_find_word(const Memo *memo, const Pipeline *pipeline, Word word) {
    /* Two sums side by side, since each must wait for its last product. */
    const uint64_t spread = 0x9E3779B97F4A7C15U;
    uint64_t sums[2] = {word, 0};
    for (size_t n = 0; n < sizeof *pipeline / sizeof *sums; n++) {
        uint64_t part;
        memcpy(&part, (const char *)pipeline + n * sizeof part, sizeof part);
        sums[n % 2] = (sums[n % 2] ^ sums[n % 2] >> 32 ^ part) * spread;
    }
    uint32_t hash = (uint32_t)((sums[0] + (sums[1] >> 7)) * spread >> 32);
    for (uint32_t slot = hash;; slot++) {
        WordEntry *entry = &memo->words[slot & memo->word_mask];
        const Origin *origin = &memo->origins[entry->origin];
        if (!entry->origin) {
            entry->hash = hash;
            return entry;
        }
        if (entry->hash == hash && origin->word == word &&
            memcmp(&origin->pipeline, pipeline, sizeof *pipeline) == 0) {
            return entry;
        }
    }
}

static bool grow_words(Memo *memo) {
    uint32_t mask = TABLE_GROWTH * (memo->word_mask + 1) - 1;
    WordEntry *words = calloc(mask + 1, sizeof *words);
    if (!words) {
        return false;
    }
    for (const WordEntry *old = memo->words; old <= &memo->words[memo->word_mask]; old++) {
        uint32_t slot = old->hash;
        while (old->origin && words[slot & mask].origin) {
            slot++;
        }
        if (old->origin) {
            words[slot & mask] = *old;
        }
    }
    free(memo->words);
    memo->words = words;
    memo->word_mask = mask;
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

void memo_make_room(Memo *memo) {
    if (memo->step_count == memo->step_limit || memo->origin_count == memo->origin_limit ||
        (memo->origin_count - memo->detour_count > memo->word_mask / 2 && !grow_words(memo)) ||
        (memo->detour_count > memo->detour_mask / 2 && !grow_detours(memo))) {
        memo_forget(memo);
    }
}
