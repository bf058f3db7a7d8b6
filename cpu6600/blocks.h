/* The code that the fast CPU has decoded. A block begins at a word, and runs through conditional
 * branches to one that always leaves, or to a limit.
 *
 * A block is known by its address and its words, so a program that is loaded again, or at another
 * RA, finds its old blocks. Before one is used, its words are checked and marked in memory. A write
 * to a marked word ends the *era*: all marks go, and every block must be checked again.
 *
 * Marked words never change while the fast CPU runs ahead, so the instruction stack holds just what
 * memory does and need not be kept. For that to hold, a word is also marked if a block could jump
 * forward to it within the stack. An RJ voids the stack, so it may write such a word. */
#ifndef CPU6600_BLOCKS_H
#define CPU6600_BLOCKS_H

#include "cpu6600/cpu.h"
#include "cpu6600/ops.h"

enum {
    MARK_IN_STACK = 1, /* it may be run from the stack */
    MARK_DECODED = 2   /* a block that has an entrance depends on it */
};

/* An era, an RA and a field length, in one number that is not zero. */
typedef uint64_t Setting;

typedef struct CodeBlock {
    Setting checked;  /* in which its words were last found in memory */
    uint64_t reached; /* bit n is set if the word n after its address is to be marked */
    uint32_t first_word, first_op;
    Word18 address;
    BlockNumber next; /* in its bucket */
    uint8_t count;    /* of words */
} CodeBlock;

/* The short way to the block at an address. */
typedef struct Entrance {
    Setting setting;
    LogEntry entry;
    uint32_t first_op;
} Entrance;

enum { BLOCK_BUCKETS = 1 << 14, MARK_PAGE = MEMORY_WORDS / 256 };

typedef struct Blocks {
    Setting setting;
    Word18 reach; /* FL, or less if addresses would wrap round memory */
    /* These three begin at RA. */
    Word *memory;
    uint8_t *marks;
    Entrance *entrances;
    Op *ops;
    Word *words;
    CodeBlock *all;
    Entrance *all_entrances; /* one for each word of memory */
    uint32_t op_count, word_count, count;
    uint32_t op_limit, word_limit, limit;
    uint32_t era;
    Word18 ra;
    bool is_full;
    bool has_marks[MEMORY_WORDS / MARK_PAGE];
    BlockNumber buckets[BLOCK_BUCKETS];
} Blocks;

/* Prepares a zeroed Blocks. False if the host is out of memory; it must be freed either way. */
bool blocks_init(Blocks *blocks, uint32_t ops);
void blocks_free(Blocks *blocks);
void blocks_forget(Blocks *blocks);

/* Takes up the CPU's RA and FL, and begins a new era if one is due. */
void blocks_begin(Blocks *blocks, Cpu *cpu);

/* The block that memory holds at that address. NO_BLOCK if there is no room for it, if it goes
 * beyond the reach, or if the log has a store to a word that it would mark. */
BlockNumber blocks_find(Blocks *blocks, Word18 address, const Log *log);

static inline Word block_word(const Blocks *blocks, const CodeBlock *block, Word18 address) {
    return blocks->words[block->first_word + address - block->address];
}

#endif
