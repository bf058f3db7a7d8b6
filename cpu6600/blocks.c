#include "cpu6600/blocks.h"

#include <stdlib.h>
#include <string.h>

#include "cpu6600/hash.h"
#include "cpu6600/references.h"

enum {
    OPS_PER_WORD = 2,
    OPS_PER_BLOCK = 16,
    ERA_SHIFT = 36,
    MOST_VARIANTS = 8 /* that are tried, of the blocks with one address and first word */
};

bool blocks_init(Blocks *blocks, uint32_t ops) {
    blocks->op_limit = ops;
    blocks->word_limit = ops / OPS_PER_WORD;
    blocks->limit = ops / OPS_PER_BLOCK < NO_BLOCK ? ops / OPS_PER_BLOCK : NO_BLOCK;
    blocks->count = blocks->era = 1;
    blocks->ops = calloc(blocks->op_limit, sizeof *blocks->ops);
    blocks->words = calloc(blocks->word_limit, sizeof *blocks->words);
    blocks->all = calloc(blocks->limit, sizeof *blocks->all);
    blocks->all_entrances = calloc(MEMORY_WORDS, sizeof *blocks->all_entrances);
    return blocks->ops && blocks->words && blocks->all && blocks->all_entrances;
}

void blocks_free(Blocks *blocks) {
    free(blocks->ops);
    free(blocks->words);
    free(blocks->all);
    free(blocks->all_entrances);
}

/* A Setting has few bits for the era, so its numbers are used again. */
static void next_era(Blocks *blocks) {
    if (blocks->era == blocks->op_limit) {
        memset(blocks->all_entrances, 0, MEMORY_WORDS * sizeof *blocks->all_entrances);
        for (uint32_t n = 0; n < blocks->count; n++) {
            blocks->all[n].checked = 0;
        }
    }
    blocks->era = blocks->era % blocks->op_limit + 1;
}

void blocks_forget(Blocks *blocks) {
    memset(blocks->buckets, 0, sizeof blocks->buckets);
    blocks->op_count = blocks->word_count = 0;
    blocks->count = 1;
    blocks->is_full = false;
    next_era(blocks);
}

void blocks_begin(Blocks *blocks, Cpu *cpu) {
    Memory *memory = &cpu->memory;
    if (memory->code.written) {
        memory->code.written = false;
        next_era(blocks);
        for (size_t page = 0; page < sizeof blocks->has_marks; page++) {
            if (blocks->has_marks[page]) {
                blocks->has_marks[page] = false;
                memset(&memory->code.marks[page * MARK_PAGE], 0, MARK_PAGE);
            }
        }
    }
    Word18 ra = blocks->ra = memory_wrap(memory, cpu->registers.ra);
    Word18 room = memory_size(memory) - ra;
    blocks->reach = cpu->registers.fl < room ? cpu->registers.fl : room;
    blocks->setting = (Setting)blocks->era << ERA_SHIFT | (Setting)ra << 18 | blocks->reach;
    blocks->memory = &memory->words[ra];
    blocks->marks = &memory->code.marks[ra];
    blocks->entrances = &blocks->all_entrances[ra];
}

/* What an RJ stores changes with every call. Such a word is a block by itself, which has no
 * entrance and is looked up each time, so the RJ need not end the era. */
static bool is_return_word(Word word) {
    return word == return_word(word >> 30 & WORD18_MASK);
}

/* Takes in one more word. Returns false if the block ends in it. */
INLINES_ALL static bool extend(CodeBlock *block, Word word) {
    unsigned n = block->count++;
    block->reached |= UINT64_C(1) << n;
    for (unsigned parcel = 0; parcel < WORD_PARCELS;) {
        Instruction in = instruction_decode(word, parcel);
        Word18 distance = in.constant - (block->address + n);
        if (in.opcode >= OPCODE_TEST_X && in.opcode <= 007 && distance < STACK_WORDS) {
            block->reached |= UINT64_C(1) << (n + distance);
        }
        if (ends_block(in)) {
            return false;
        }
        parcel += instruction_parcels(in);
    }
    block->reached |= UINT64_C(2) << n;
    return true;
}

static bool is_within_reach(const Blocks *blocks, const CodeBlock *block) {
    return block->address + 63 - (unsigned)__builtin_clzll(block->reached) < blocks->reach;
}

static BlockNumber decode(Blocks *blocks, Word18 address, BlockNumber *bucket) {
    if (blocks->count == blocks->limit || blocks->word_count + BLOCK_WORDS > blocks->word_limit ||
        blocks->op_count + BLOCK_ENTRIES > blocks->op_limit) {
        blocks->is_full = true;
        return NO_BLOCK;
    }
    const Word *words = &blocks->memory[address];
    CodeBlock block = {.first_word = blocks->word_count,
                       .first_op = blocks->op_count,
                       .address = address,
                       .next = *bucket};
    while (extend(&block, words[block.count]) && block.count < BLOCK_WORDS &&
           is_within_reach(blocks, &block) && !is_return_word(words[block.count])) {
    }
    if (!is_within_reach(blocks, &block)) {
        return NO_BLOCK;
    }
    memcpy(&blocks->words[block.first_word], words, block.count * sizeof *words);
    blocks->word_count += block.count;
    blocks->op_count += prepare_ops(&blocks->ops[block.first_op], words, block.count, address);
    blocks->all[blocks->count] = block;
    return *bucket = (BlockNumber)blocks->count++;
}

static bool is_in_memory(const Blocks *blocks, const CodeBlock *block) {
    return block->checked == blocks->setting ||
           (is_within_reach(blocks, block) &&
            memcmp(&blocks->words[block->first_word], &blocks->memory[block->address],
                   block->count * sizeof(Word)) == 0);
}

static BlockNumber look_up(Blocks *blocks, Word18 address) {
    Word word = blocks->memory[address];
    BlockNumber *bucket = &blocks->buckets[hash_mix(word ^ word >> 30 ^ address) % BLOCK_BUCKETS];
    unsigned variants = 0;
    for (BlockNumber n = *bucket; n && variants < MOST_VARIANTS; n = blocks->all[n].next) {
        const CodeBlock *block = &blocks->all[n];
        if (block->address == address && blocks->words[block->first_word] == word) {
            if (is_in_memory(blocks, block)) {
                return n;
            }
            variants++;
        }
    }
    return decode(blocks, address, bucket);
}

/* Such a store may yet be on its way when the word is fetched. */
static bool was_just_stored(const Blocks *blocks, const CodeBlock *block, const Log *log) {
    for (uint64_t rest = block->reached; rest;) {
        unsigned first = (unsigned)__builtin_ctzll(rest);
        unsigned count = (unsigned)__builtin_ctzll(~(rest >> first));
        if (memchr(&blocks->marks[block->address + first], 0, count) &&
            log_holds(log, block->address + first, count, LOG_STORE, 0)) {
            return true;
        }
        rest = rest >> (first + count) << (first + count);
    }
    return false;
}

static void mark(Blocks *blocks, const CodeBlock *block, unsigned decoded) {
    for (uint64_t rest = block->reached; rest; rest &= rest - 1) {
        unsigned n = (unsigned)__builtin_ctzll(rest);
        blocks->marks[block->address + n] |= MARK_IN_STACK | (n < decoded ? MARK_DECODED : 0);
        blocks->has_marks[(blocks->ra + block->address + n) / MARK_PAGE] = true;
    }
}

BlockNumber blocks_find(Blocks *blocks, Word18 address, const Log *log) {
    BlockNumber number = address < blocks->reach ? look_up(blocks, address) : NO_BLOCK;
    if (number == NO_BLOCK) {
        return NO_BLOCK;
    }
    CodeBlock *block = &blocks->all[number];
    bool has_entrance = !is_return_word(blocks->memory[address]);
    if (block->checked != blocks->setting) {
        if (was_just_stored(blocks, block, log)) {
            return NO_BLOCK;
        }
        mark(blocks, block, has_entrance ? block->count : 0);
        block->checked = blocks->setting;
    }
    if (has_entrance) {
        blocks->entrances[address] =
            (Entrance){blocks->setting, branch_entry(number), block->first_op};
    }
    return number;
}
