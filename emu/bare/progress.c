#include "emu/bare/progress.h"

/* Long enough for any PP to try its channel again. */
enum { SETTLING_TIME = 4 * MAJOR_CYCLE };

bool progress_is_complete(const Progress *progress) {
    for (int n = 0; n < progress->pps; n++) {
        if (!progress->machine->barrel.pps[n].use.ended) {
            return false;
        }
    }
    return cpu_is_stopped(&progress->machine->cpu);
}

/* A channel jump to itself, such as FJM *,CH, that is being taken. */
static bool polls_in_vain(const Barrel *barrel, const Pp *pp) {
    Word12 address = pp->stage == PP_RUNNING ? pp->p : pp->address;
    unsigned opcode = pp->memory[address] >> 6;
    unsigned number = pp->memory[address] & CHANNEL_NUMBER_MASK;
    bool active = number < CHANNEL_COUNT && barrel->channels[number].active;
    return opcode >= PP_AJM && opcode <= PP_EJM &&
           pp->memory[(address + 1) & WORD12_MASK] == address &&
           pp_channel_jump_is_taken(opcode, active, active && barrel->channels[number].full);
}

bool progress_is_deadlocked(Progress *progress) {
    const Barrel *barrel = &progress->machine->barrel;
    Cycle now = machine_now(progress->machine);
    bool blocked = cpu_is_stopped(&progress->machine->cpu) && !progress_is_complete(progress);
    uint64_t digest = 0; /* of counts that only grow */
    for (int n = 0; n < progress->pps; n++) {
        const Pp *pp = &barrel->pps[n];
        blocked &= pp->use.ended || pp->use.waiting_since || polls_in_vain(barrel, pp);
        digest += pp->use.waiting_since + pp->use.waited + pp->use.channel_words;
    }
    if (!blocked || !progress->blocked_at || digest != progress->blocked_as) {
        progress->blocked_at = blocked ? now : 0;
        progress->blocked_as = digest;
        return false;
    }
    return now >= progress->blocked_at + SETTLING_TIME;
}

Cycle progress_end(const Progress *progress) {
    const Machine *machine = progress->machine;
    if (!progress_is_complete(progress)) {
        return machine_now(machine);
    }
    Cycle end = cpu_stopped_since(&machine->cpu);
    for (int n = 0; n < progress->pps; n++) {
        Cycle pp_end = machine->barrel.pps[n].use.end;
        end = pp_end > end ? pp_end : end;
    }
    return end;
}
