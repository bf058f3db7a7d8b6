#include "tests/emu/machine/difference.h"

#include <string.h>

#define SAME(member) (memcmp(&a->member, &b->member, sizeof a->member) == 0)

static bool same_channel(const Channel *a, const Channel *b) {
    return SAME(active) && SAME(full) && SAME(replying) && SAME(connected) && SAME(data) &&
           SAME(moved) && SAME(due) && SAME(refill_time) && SAME(block.kind) && SAME(block.count);
}

const char *machine_difference(const Machine *a, const Machine *b) {
    if (!SAME(cpu.now) || !SAME(cpu.instructions) || !SAME(cpu.stopped_cycles)) {
        return "the CPU's counts";
    }
    if (!SAME(cpu.pipeline)) {
        return "the pipeline";
    }
    /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): the padding stays zero */
    if (!SAME(cpu)) {
        return SAME(cpu.memory.words) ? "the CPU" : "central memory";
    }
    /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): the same */
    if (!SAME(barrel.pps)) {
        return "a PP";
    }
    for (int n = 0; n < CHANNEL_COUNT; n++) {
        if (!same_channel(&a->barrel.channels[n], &b->barrel.channels[n])) {
            return "a channel";
        }
    }
    bool same = SAME(barrel.read_pyramid) && SAME(barrel.write_pyramid) && SAME(barrel.retrying);
    return same ? NULL : "the pyramids";
}
