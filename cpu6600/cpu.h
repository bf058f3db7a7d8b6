/* The central processor and its memory, and the reference engine, which steps it cycle by cycle.
 *
 * Values and timing are kept apart. An instruction sets its registers in the cycle in which it
 * issues; the pipeline then works out when its unit, trunks and bank would have been done, and
 * holds later issues back accordingly. A store changes memory, and a fetch reads it, only when the
 * bank accepts the address. */
#ifndef CPU6600_CPU_H
#define CPU6600_CPU_H

#include "cpu6600/pipeline.h"

/* Exit mode bits, and the conditions stored at RA on an error exit. */
enum { EXIT_ADDRESS = 010000, EXIT_INFINITE = 020000, EXIT_INDEFINITE = 040000 };

typedef enum ExchangeKind { EXCHANGE_EXN, EXCHANGE_MXN, EXCHANGE_MAN } ExchangeKind;

/* What an exchange package holds. */
typedef struct Registers {
    union {
        struct {
            Word x[8], a[8], b[8]; /* A and B have 18 bits */
        };
        Word operating[OPERATING_REGISTERS]; /* the same, numbered as in a RegisterSet */
    };
    Word18 p; /* the word being executed */
    Word18 ra, fl, em, ma;
    Word18 unused_fields[3]; /* ECS RA, ECS FL and word 7: exchanged, and no more */
} Registers;

typedef struct Cpu {
    Registers registers;
    Word stack[STACK_WORDS]; /* the word at address n is at n % STACK_WORDS */
    uint64_t exchange_asked; /* ANSWER_EXCHANGE while a PP's request waits, else 0 */
    Cycle now;               /* the next cycle to run */
    Cycle stopped_cycles;
    Cycle stopped_before; /* those of them that came before it was last started */
    uint64_t instructions;
    Word18 asked_package; /* of that request */
    ExchangeKind asked_kind;
    Word18 package;    /* of the exchange in progress, or of an XJ that has issued */
    bool store_due[8]; /* for i of 6 or 7: Xi is on its way to the address in Ai */
    bool xj_issued;
    bool has_cej_mej; /* the option that brings XJ, MXN, MAN and the monitor flag */
    bool monitor;
    bool error_exit; /* since it last started; for reports only */
    Pipeline pipeline;
    Memory memory;
} Cpu;

/* Prepares a zeroed Cpu. It is stopped. */
void cpu_init(Cpu *cpu, Word18 memory_words, bool has_cej_mej);

/* Deadstart: stops at once and clears the monitor flag. */
void cpu_reset(Cpu *cpu);

/* Begins at `p` in the next cycle, abandoning whatever was in progress. */
void cpu_start(Cpu *cpu, Word18 p);

static inline bool cpu_is_stopped(const Cpu *cpu) {
    return cpu->pipeline.control == CONTROL_STOPPED && !cpu->exchange_asked;
}

/* Of a stopped CPU: the cycle since which it has been so. */
static inline Cycle cpu_stopped_since(const Cpu *cpu) {
    return cpu->now - (cpu->stopped_cycles - cpu->stopped_before);
}

/* A PP's exchange jump, which comes when the CPU is next between words. MXN and MAN are dropped
 * if the monitor flag is set. There must be no request waiting already. */
void cpu_request_exchange(Cpu *cpu, ExchangeKind kind, Word18 package);

/* Runs one cycle. */
void cpu_cycle(Cpu *cpu, CycleNotes *notes);

/* Lets a stopped CPU's time pass. */
void cpu_stay_stopped(Cpu *cpu, Cycle until);

/* Does what one of the pipeline's questions asks for, in cycle `now`. It does not count
 * instructions. */
uint64_t cpu_answer(Cpu *cpu, const Question *question, Cycle now);

/* Swaps the registers with the package of the XJ or the request that is waiting. Returns P. */
Word18 cpu_exchange(Cpu *cpu);

/* Records the conditions and P + 1 at RA, and clears P. */
Outcome cpu_error_exit(Cpu *cpu, Word18 conditions);

#endif
