#include "tests/emu/machine/difference.h"

#include <string.h>

#define SAME(member) (memcmp(&a->member, &b->member, sizeof a->member) == 0)
#define SAME_BYTES(member, first, end)                                                             \
    (memcmp((const char *)&a->member + (first), (const char *)&b->member + (first),                \
            (end) - (first)) == 0)

/* The fast engine does not keep words that can never be run: those outside the stack, all once a
 * jump is about to void it, and the newest unless it is next. A wrong one shows when it is run. */
static bool same_stack(const Cpu *a, const Cpu *b) {
    const Pipeline *pipeline = &a->pipeline;
    unsigned depth = pipeline->control == CONTROL_LEAVING ? 0 : pipeline->depth;
    for (unsigned back = pipeline_begins_word(pipeline) && pipeline->p == pipeline->newest ? 0 : 1;
         back < depth; back++) {
        if (!SAME(stack[(pipeline->newest - back) % STACK_WORDS])) {
            return false;
        }
    }
    return true;
}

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
    if (memcmp(a->cpu.memory.words, b->cpu.memory.words,
               memory_size(&a->cpu.memory) * sizeof(Word)) != 0) {
        return "central memory";
    }
    if (!same_stack(&a->cpu, &b->cpu)) {
        return "the instruction stack";
    }
    if (!SAME_BYTES(cpu, 0, offsetof(Cpu, stack)) ||
        !SAME_BYTES(cpu, offsetof(Cpu, exchange_asked), offsetof(Cpu, memory.words))) {
        return "the CPU";
    }
    /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): the padding stays zero */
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
