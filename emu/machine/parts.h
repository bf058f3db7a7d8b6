/* The inside of a Machine, for this folder, for observers and for tests. */
#ifndef EMU_MACHINE_PARTS_H
#define EMU_MACHINE_PARTS_H

#include "cpu6600/fast.h"
#include "emu/machine/machine.h"
#include "ppu/barrel.h"

/* Told of every cycle in which the CPU is not stopped, after the cycle. It must change nothing. */
typedef void CpuObserver(void *context, const Cpu *cpu, const CycleNotes *notes);

typedef struct Breakpoints {
    unsigned count;
    int processor;    /* that caused the last stop */
    Cycle stopped_at; /* running again from this cycle does not stop at once */
    bool cpu[MEMORY_WORDS];
    bool pps[PP_COUNT][PP_MEMORY_WORDS];
} Breakpoints;

struct Machine {
    Cpu cpu; /* between runs, its `now` is the machine's */
    Barrel barrel;
    FastCpu *fast_cpu; /* NULL with the reference engine */
    bool stop_requested;
    CpuObserver *observer;
    void *observer_context;
    Breakpoints breakpoints;
};

/* While there is an observer, either engine steps the CPU cycle by cycle. */
void machine_observe(Machine *machine, CpuObserver *observer, void *context);

/* Runs one cycle of the CPU alone, and tells the observer. */
void machine_cpu_cycle(Machine *machine);

/* The reference engine: runs one cycle of everything. */
void machine_cycle(Machine *machine);

/* The end of the stop grain that holds the cycle `now`, or `until` if that comes first. */
static inline Cycle grain_end(Cycle now, Cycle until) {
    Cycle end = now - now % MACHINE_STOP_GRAIN + MACHINE_STOP_GRAIN;
    return end < until ? end : until;
}

/* The fast engine: runs every cycle before `until`, or to the end of the grain in which a stop is
 * requested. It leaves the CPU unsettled. */
void machine_run_fast(Machine *machine, Cycle until);

#endif
