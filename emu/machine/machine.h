/* A whole 6600: central processor and memory, ten PPs and twelve channels, on one clock.
 * Nothing here opens a file or reads the host clock. The two engines give the same state at every
 * cycle at which machine_run returns, however the time is sliced. */
#ifndef EMU_MACHINE_MACHINE_H
#define EMU_MACHINE_MACHINE_H

#include <stddef.h>
#include <stdio.h>

#include "ppu/device.h"

typedef struct Machine Machine;

typedef enum Engine { ENGINE_FAST, ENGINE_REFERENCE } Engine;

enum {
    MACHINE_MEMORY_WORDS = 0400000,
    MACHINE_LEAST_MEMORY = 0100000,
    MACHINE_PPS = 10,
    MACHINE_CHANNELS = 12,
    MACHINE_PANEL_WORDS = 12,
    MACHINE_STOP_GRAIN = 10000 /* a requested stop comes at the next multiple of this cycle count */
};

typedef enum StopReason {
    STOP_LIMIT,      /* the cycle named by the caller was reached */
    STOP_REQUESTED,  /* machine_request_stop */
    STOP_BREAKPOINT, /* a processor reached a breakpoint */
    STOP_STEPPED,    /* machine_step saw its instruction */
    STOP_CPU         /* machine_run_cpu: the CPU stopped, on a PS or by an error exit (P = 0) */
} StopReason;

typedef struct MachineStats {
    uint64_t cycles;
    uint64_t cpu_instructions; /* passes included */
    uint64_t pp_instructions;
    uint64_t cpu_busy_cycles; /* cycles in which the CPU was not stopped */
} MachineStats;

/* What differs from one 6600 to another. All zero is the usual machine. */
typedef struct MachineModel {
    /* A power of two from MACHINE_LEAST_MEMORY to MACHINE_MEMORY_WORDS, or 0 for the most.
     * Addresses wrap around at this size. */
    Word18 memory_words;
    bool without_cej_mej; /* then XJ is illegal, and MXN and MAN act as EXN */
} MachineModel;

bool machine_model_is_valid(const MachineModel *model);

/* Memory is zero, the CPU is stopped and the PPs do nothing until a deadstart.
 * Both return NULL if the host is out of memory, and the second if the model is not valid. */
Machine *machine_create(Engine engine);
Machine *machine_create_model(Engine engine, const MachineModel *model);
void machine_destroy(Machine *machine);

/* Reads "fast" or "reference". */
bool machine_parse_engine(const char *name, Engine *engine);

/* The device stays the caller's, and must last as long as the machine runs. */
void machine_attach(Machine *machine, unsigned channel, Device *device);

/* Presses the deadstart button, with any words in the panel's switches. Memories and the cycle
 * count are kept. */
void machine_deadstart(Machine *machine, const Word12 panel[MACHINE_PANEL_WORDS]);

/* Runs every cycle before `until`. A call costs a few microseconds, so prefer slices of 100,000
 * cycles or more. The host may change its devices freely between calls. */
StopReason machine_run(Machine *machine, Cycle until);

/* For device callbacks: makes machine_run return within MACHINE_STOP_GRAIN cycles. */
void machine_request_stop(Machine *machine);

/* The next cycle to be run. Inside a device callback, use the callback's `now` instead. */
Cycle machine_now(const Machine *machine);
MachineStats machine_stats(const Machine *machine);

/* Writes where each processor stands and what it waits for, one line each. */
void machine_report(const Machine *machine, FILE *out);
void machine_report_pp(const Machine *machine, unsigned n, FILE *out);

/* ---- The CPU alone, for `bare` and for tests ---- */

/* Stores `count` words at `origin` and starts the CPU at `entry` with RA = 0, FL = all memory, the
 * address exit selected and every register zero. False if the words do not fit. */
bool machine_load_cpu(Machine *machine, const Word *words, size_t count, Word18 origin,
                      Word18 entry);

/* As machine_run, but also returns, with STOP_CPU, as soon as the CPU has stopped. */
StopReason machine_run_cpu(Machine *machine, Cycle until);

/* ---- The operator's view. A `processor` is PROCESSOR_CPU or a PP's number, 0 to 9. ---- */

enum { PROCESSOR_CPU = -1 };

/* Central addresses are absolute. False if the address or the value is out of range. */
bool machine_examine(const Machine *machine, int processor, Word18 address, Word *value);
bool machine_deposit(Machine *machine, int processor, Word18 address, Word value);

/* Names, in either case, are P, RA, FL, EM, MA, A0-A7, B0-B7 and X0-X7 for the CPU, and P and A for
 * a PP. Examining returns the register's width in bits, or 0 for an unknown name. Depositing is
 * false for an unknown name or a value that does not fit; depositing P starts the processor there.
 */
unsigned machine_examine_register(const Machine *machine, int processor, const char *name,
                                  Word *value);
bool machine_deposit_register(Machine *machine, int processor, const char *name, Word value);

/* Runs the whole machine until the processor has begun one more instruction, or until `until`. */
StopReason machine_step(Machine *machine, int processor, Cycle until);

/* machine_run stops when the processor is about to begin the word at `address` (absolute for the
 * CPU), and goes on from there when called again. While any breakpoint is set, the machine runs
 * at the reference engine's speed. False if the address is out of range. */
bool machine_set_breakpoint(Machine *machine, int processor, Word18 address, bool set);

/* The processor that caused the last STOP_BREAKPOINT. */
int machine_breakpoint_processor(const Machine *machine);

/* Writes one PP instruction, or all those of a central word, as COMPASS. Returns the number of
 * words read, or 0 if the address is out of range. 100 characters always suffice. */
unsigned machine_disassemble(const Machine *machine, int processor, Word18 address, char *text,
                             size_t size);

#endif
