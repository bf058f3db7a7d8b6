/* The fast engine for the CPU. It computes first and keeps time afterwards:
 *
 *   blocks.h   decodes the code once
 *   ahead.h    runs a batch of instructions ahead of the clock, and writes a log (log.h)
 *   memo.h     follows the log, and gives each reference its bank and its cycle
 *
 * The banks are thus always right for the present cycle, but registers and words may be ahead of
 * it. When anything could notice that, the CPU is *settled*: it goes back to the present cycle, and
 * the reference engine steps it from there to a word at which it can run ahead again. That is how
 * stops, exchanges, error exits, changes to code and races with the PPs are all done. */
#ifndef CPU6600_FAST_H
#define CPU6600_FAST_H

#include "cpu6600/cpu.h"

typedef struct FastCpu FastCpu;

/* The room is in steps. This much takes at most 50 MB; when it runs out, all is learnt afresh. */
enum { FAST_DEFAULT_ROOM = 1 << 19, FAST_LEAST_ROOM = 1 << 9 };

/* `room` is a power of two. Returns NULL if the host is out of memory. */
FastCpu *fast_cpu_create(Cpu *cpu, uint32_t room);
void fast_cpu_destroy(FastCpu *fast);

/* Runs the cycles before `until`, which is at most a second away, or fewer if the CPU stops. PPs
 * may then use the banks and request an exchange. With a companion, which may be NULL, it goes on
 * for as long as that lets it. */
void fast_cpu_run(FastCpu *fast, Cycle until, Companion *companion);

/* Must come before a PP reads or writes the word at that absolute address. */
void fast_cpu_share(FastCpu *fast, Word18 address, bool writes);

/* Brings P up to date. */
void fast_cpu_show_p(FastCpu *fast);

/* Brings everything up to date. Anything may then be changed, but code only by memory_write. */
void fast_cpu_settle(FastCpu *fast);

#endif
