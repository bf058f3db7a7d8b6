/* The fast engine for the CPU: it remembers what the pipeline did, and replays it.
 *
 * The pipeline's course depends only on its state and on the answers to its questions
 * (pipeline.h). While running it cycle by cycle, the memo writes each question down as a step, with
 * its time and the answer that came. When the same state comes up again at
 * the start of a word, the steps are replayed instead: each does its real work (executes the
 * instruction, tries the bank, reads the word from the stack) and checks that the answer is the
 * same. A different answer leads to another chain of steps, recorded the first time it is needed.
 *
 * Nothing is assumed, so changed code, other jobs' RA and FL, bank conflicts with the PPs and
 * exchange jumps need no special care: each is just a different answer. */
#ifndef CPU6600_MEMO_H
#define CPU6600_MEMO_H

#include "cpu6600/cpu.h"

typedef struct Memo Memo;

/* Room for this many steps takes at most 55 MB. When it runs out, the memo starts afresh. */
enum { MEMO_DEFAULT_STEPS = 1 << 19, MEMO_LEAST_STEPS = 1 << 6 };

/* `steps` is a power of two. Returns NULL if the host is out of memory. */
Memo *memo_create(uint32_t steps);
void memo_destroy(Memo *memo);

/* A PP that only moves words while the CPU runs. */
typedef struct Companion Companion;
struct Companion {
    /* The CPU does nothing more before `now`. Moves what words it can before then, and returns the
     * cycle until which the CPU may now run. */
    Cycle (*keep_up)(Companion *self, Cycle now);
};

/* NULL for none. With one, memo_run may call on it instead of returning, and so run on. */
void memo_set_companion(Memo *memo, Companion *companion);

/* Runs the cycles before `until`, or fewer if the CPU stops. Afterwards the registers and memory
 * are up to date, and PPs may use memory or request an exchange, but the pipeline and the
 * instruction count may lag. */
void memo_run(Memo *memo, Cpu *cpu, Cycle until);

/* Brings those up to date too. */
void memo_settle(Memo *memo, Cpu *cpu);

/* Must follow memo_settle before anything but memo_run changes the pipeline. */
void memo_release(Memo *memo);

#endif
