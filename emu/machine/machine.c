/* Making and running a machine, and the reference engine. */
#include <stdlib.h>
#include <string.h>

#include "emu/machine/parts.h"

_Static_assert((int)MACHINE_MEMORY_WORDS == MEMORY_WORDS && (int)MACHINE_PPS == PP_COUNT &&
                   (int)MACHINE_CHANNELS == CHANNEL_COUNT &&
                   (int)MACHINE_PANEL_WORDS == PANEL_WORDS,
               "machine.h describes the parts");

bool machine_model_is_valid(const MachineModel *model) {
    Word18 size = model->memory_words;
    return size == 0 ||
           (size >= MACHINE_LEAST_MEMORY && size <= MEMORY_WORDS && (size & (size - 1)) == 0);
}

Machine *machine_create(Engine engine) {
    return machine_create_model(engine, &(MachineModel){0});
}

Machine *machine_create_model(Engine engine, const MachineModel *model) {
    Machine *machine = machine_model_is_valid(model) ? calloc(1, sizeof *machine) : NULL;
    if (!machine) {
        return NULL;
    }
    if (engine == ENGINE_FAST) {
        machine->fast_cpu = fast_cpu_create(&machine->cpu, FAST_DEFAULT_ROOM);
        if (!machine->fast_cpu) {
            free(machine);
            return NULL;
        }
    }
    cpu_init(&machine->cpu, model->memory_words ? model->memory_words : MEMORY_WORDS,
             !model->without_cej_mej);
    barrel_init(&machine->barrel);
    machine->breakpoints.stopped_at = CYCLE_NEVER;
    return machine;
}

void machine_destroy(Machine *machine) {
    if (machine) {
        fast_cpu_destroy(machine->fast_cpu);
        free(machine);
    }
}

bool machine_parse_engine(const char *name, Engine *engine) {
    if (strcmp(name, "fast") == 0) {
        *engine = ENGINE_FAST;
    } else if (strcmp(name, "reference") == 0) {
        *engine = ENGINE_REFERENCE;
    } else {
        return false;
    }
    return true;
}

void machine_attach(Machine *machine, unsigned channel, Device *device) {
    channel_attach(&machine->barrel.channels[channel], device);
}

void machine_observe(Machine *machine, CpuObserver *observer, void *context) {
    machine->observer = observer;
    machine->observer_context = context;
}

void machine_deadstart(Machine *machine, const Word12 panel[MACHINE_PANEL_WORDS]) {
    cpu_reset(&machine->cpu);
    barrel_deadstart(&machine->barrel, panel, machine_now(machine));
}

bool machine_load_cpu(Machine *machine, const Word *words, size_t count, Word18 origin,
                      Word18 entry) {
    Cpu *cpu = &machine->cpu;
    Word18 size = memory_size(&cpu->memory);
    if (origin > size || count > size - origin || entry >= size) {
        return false;
    }
    for (size_t n = 0; n < count; n++) {
        memory_write(&cpu->memory, origin + (Word18)n, words[n] & WORD_MASK);
    }
    cpu_reset(cpu);
    cpu->registers = (Registers){.fl = size, .em = EXIT_ADDRESS};
    cpu_start(cpu, entry);
    return true;
}

void machine_request_stop(Machine *machine) {
    machine->stop_requested = true;
}

Cycle machine_now(const Machine *machine) {
    return machine->cpu.now;
}

MachineStats machine_stats(const Machine *machine) {
    const Cpu *cpu = &machine->cpu;
    MachineStats stats = {.cycles = cpu->now,
                          .cpu_instructions = cpu->instructions,
                          .cpu_busy_cycles = cpu->now - cpu->stopped_cycles};
    for (unsigned n = 0; n < PP_COUNT; n++) {
        stats.pp_instructions += machine->barrel.pps[n].instructions;
    }
    return stats;
}

void machine_cpu_cycle(Machine *machine) {
    Cpu *cpu = &machine->cpu;
    if (cpu_is_stopped(cpu)) {
        cpu_stay_stopped(cpu, cpu->now + 1);
        return;
    }
    CycleNotes notes;
    cpu_cycle(cpu, &notes);
    if (machine->observer) {
        machine->observer(machine->observer_context, cpu, &notes);
    }
}

void machine_cycle(Machine *machine) {
    Cycle now = machine_now(machine);
    machine_cpu_cycle(machine);
    barrel_cycle(&machine->barrel, &machine->cpu, now);
}

/* Whether a processor begins a word with a breakpoint in the next cycle. */
static bool at_breakpoint(Machine *machine) {
    Breakpoints *breakpoints = &machine->breakpoints;
    Cpu *cpu = &machine->cpu;
    if (breakpoints->count == 0 || breakpoints->stopped_at == cpu->now) {
        return false;
    }
    unsigned n = cpu->now % PP_COUNT;
    const Pp *pp = &machine->barrel.pps[n];
    if (pipeline_begins_word(&cpu->pipeline) && !cpu->exchange_asked &&
        breakpoints->cpu[memory_wrap(&cpu->memory, cpu->registers.ra + cpu->pipeline.p)]) {
        breakpoints->processor = PROCESSOR_CPU;
        cpu->registers.p = cpu->pipeline.p; /* the next cycle begins with this anyway */
    } else if (pp->stage == PP_RUNNING && pp->next == cpu->now && breakpoints->pps[n][pp->p]) {
        breakpoints->processor = (int)n;
    } else {
        return false;
    }
    breakpoints->stopped_at = cpu->now;
    return true;
}

static StopReason run_reference(Machine *machine, Cycle until, bool to_cpu_stop) {
    while (machine_now(machine) < until && !(to_cpu_stop && cpu_is_stopped(&machine->cpu))) {
        if (at_breakpoint(machine)) {
            return STOP_BREAKPOINT;
        }
        machine_cycle(machine);
    }
    return STOP_LIMIT;
}

static bool pps_are_halted(const Machine *machine) {
    for (unsigned n = 0; n < PP_COUNT; n++) {
        if (machine->barrel.pps[n].stage != PP_HALTED) {
            return false;
        }
    }
    return true;
}

/* Runs to the end of the grain in which a stop is requested. PPs run ahead only within a grain,
 * so none has gone beyond the stop. */
static StopReason run(Machine *machine, Cycle until, bool to_cpu_stop) {
    Cpu *cpu = &machine->cpu;
    /* To stop with the CPU, PPs must not run ahead of it at all. */
    bool fast = machine->fast_cpu && machine->breakpoints.count == 0 &&
                (!to_cpu_stop || (pps_are_halted(machine) && !machine->observer));
    StopReason reason = STOP_LIMIT;
    while (reason == STOP_LIMIT && cpu->now < until) {
        Cycle end = grain_end(cpu->now, until);
        if (!fast) {
            reason = run_reference(machine, end, to_cpu_stop);
        } else if (to_cpu_stop) {
            fast_cpu_run(machine->fast_cpu, end, NULL);
        } else {
            machine_run_fast(machine, until);
        }
        if (cpu->now < end && reason == STOP_LIMIT) {
            reason = STOP_CPU;
        } else if (machine->stop_requested && reason == STOP_LIMIT) {
            machine->stop_requested = false;
            reason = STOP_REQUESTED;
        }
    }
    if (machine->fast_cpu) {
        fast_cpu_settle(machine->fast_cpu);
    }
    return reason == STOP_LIMIT && to_cpu_stop && cpu_is_stopped(cpu) ? STOP_CPU : reason;
}

StopReason machine_run(Machine *machine, Cycle until) {
    return run(machine, until, false);
}

StopReason machine_run_cpu(Machine *machine, Cycle until) {
    return run(machine, until, true);
}

StopReason machine_step(Machine *machine, int processor, Cycle until) {
    const uint64_t *count = processor == PROCESSOR_CPU
                                ? &machine->cpu.instructions
                                : &machine->barrel.pps[processor].instructions;
    uint64_t before = *count;
    while (*count == before && machine_now(machine) < until) {
        machine_cycle(machine);
    }
    return *count == before ? STOP_LIMIT : STOP_STEPPED;
}
