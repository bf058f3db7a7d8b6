/* The half of the fast CPU that computes. It runs a batch of instructions ahead of the clock, with
 * no thought for time, on central memory itself but on its own copy of the registers.
 *
 * The Cpu's registers and instruction count stay as they were when the batch began. With the log of
 * its stores, that is enough to go back to any instruction of the batch. */
#ifndef CPU6600_AHEAD_H
#define CPU6600_AHEAD_H

#include "cpu6600/blocks.h"

struct Ahead {
    Registers registers;
    uint64_t instructions; /* up to the last jump */
    const LogEntry *last;  /* the batch ends with the first jump that is logged here or later */
    unsigned batch_length, longest_batch;
    BatchEnd end;
    unsigned end_place; /* unless it halted: where END_OF_BATCH stands, */
    LogEntry end_entry; /* and for what */
    Log log;
    Blocks blocks;
};

/* Runs a first batch, from the block that the CPU is about to begin. The entries before LOG_CARRIED
 * are the caller's. */
void ahead_begin(Ahead *ahead, const Cpu *cpu, BlockNumber block);

/* After BATCH_FULL: makes the end of that batch the CPU's state, and runs another. */
void ahead_continue(Ahead *ahead, Cpu *cpu);

/* Puts the CPU's registers, count and memory as they are after `issued` instructions of the block
 * that holds the branch at `place`, or that the branch leads to. Stores are all complete. */
void ahead_go_back(Ahead *ahead, Cpu *cpu, unsigned place, unsigned issued);

/* The same for the end of a batch that halted, which needs no going back. */
void ahead_accept(const Ahead *ahead, Cpu *cpu, unsigned issued);

/* Whether a PP that reads or writes those absolute addresses could notice the batch, or spoil it.
 */
bool ahead_overlaps(const Ahead *ahead, Word18 first, unsigned count, bool writes);

#endif
