#include "cpu6600/ahead.h"

#include <string.h>

#include "cpu6600/execute.h"

/* Going back wastes the rest of a batch, and one cause to go back is soon followed by another. So
 * batches start short, and grow. */
enum { FIRST_BATCH = 32 };

/* Runs from the block that the batch's first entry names. */
static BatchEnd run(Ahead *ahead, unsigned last) {
    LogEntry *first = &ahead->log.entries[LOG_CARRIED];
    const Blocks *blocks = &ahead->blocks;
    ahead->last = &ahead->log.entries[last];
    return ops_run(&blocks->ops[blocks->all[entry_block(*first)].first_op], ahead, first + 1);
}

static void run_batch(Ahead *ahead, unsigned length) {
    Log *log = &ahead->log;
    ahead->batch_length = length < ahead->longest_batch ? length : ahead->longest_batch;
    ahead->end = run(ahead, LOG_CARRIED + ahead->batch_length);
    if (ahead->end != BATCH_HALTED) {
        unsigned place = log->count - 1;
        while (!(log->entries[place] & LOG_BRANCH)) {
            place--;
        }
        ahead->end_place = place;
        ahead->end_entry = log->entries[place];
        log->entries[place] = branch_entry(END_OF_BATCH);
    }
}

static void take_from(Ahead *ahead, const Cpu *cpu) {
    ahead->registers = cpu->registers;
    ahead->instructions = cpu->instructions;
}

void ahead_accept(const Ahead *ahead, Cpu *cpu, unsigned issued) {
    cpu->registers = ahead->registers;
    cpu->instructions = ahead->instructions + issued;
}

void ahead_begin(Ahead *ahead, const Cpu *cpu, BlockNumber block) {
    take_from(ahead, cpu);
    ahead->log.entries[LOG_CARRIED] = branch_entry(block);
    run_batch(ahead, FIRST_BATCH);
}

void ahead_continue(Ahead *ahead, Cpu *cpu) {
    Log *log = &ahead->log;
    unsigned from = ahead->end_place - LOG_CARRIED;
    memmove(log->entries, &log->entries[from], LOG_CARRIED * sizeof *log->entries);
    memmove(log->old_words, &log->old_words[from], LOG_CARRIED * sizeof *log->old_words);
    log->entries[LOG_CARRIED] = ahead->end_entry;
    ahead_accept(ahead, cpu, 0);
    run_batch(ahead, ahead->batch_length + ahead->batch_length / 4);
}

/* These have been run once already, so none is in trouble and no branch is taken. */
static void run_again(Ahead *ahead, const CodeBlock *block, unsigned count) {
    Registers *r = &ahead->registers;
    const Word *word = &ahead->blocks.words[block->first_word];
    for (unsigned parcel = 0; count > 0; count--) {
        Instruction in = instruction_decode(*word, parcel);
        if (makes_reference(in)) {
            r->a[in.i] = increment_result(r, increment_of(in));
            Word *operand = &ahead->blocks.memory[r->a[in.i]];
            *(is_store(in.i) ? operand : &r->x[in.i]) = is_store(in.i) ? r->x[in.i] : *operand;
        } else if (in.opcode >= 010) {
            execute_in_registers(r, in);
        }
        parcel += instruction_parcels(in);
        if (parcel >= WORD_PARCELS) {
            parcel = 0;
            word++;
        }
    }
}

void ahead_go_back(Ahead *ahead, Cpu *cpu, unsigned place, unsigned issued) {
    Log *log = &ahead->log;
    if (ahead->end != BATCH_HALTED) {
        log->entries[ahead->end_place] = ahead->end_entry;
    }
    for (unsigned n = log->count - 1; n > LOG_CARRIED; n--) {
        if (log->entries[n] & LOG_STORE) {
            ahead->blocks.memory[log->entries[n] & WORD18_MASK] = log->old_words[n];
        }
    }
    while (!(log->entries[place] & LOG_BRANCH) || entry_block(log->entries[place]) == NOT_TAKEN) {
        place--;
    }
    take_from(ahead, cpu);
    if (place > LOG_CARRIED) {
        /* Running again closes the log at this jump, and the caller needs the entries after it. */
        LogEntry later[LOG_SIZE];
        memcpy(later, log->entries, sizeof later);
        run(ahead, place);
        memcpy(log->entries, later, sizeof later);
    }
    run_again(ahead, &ahead->blocks.all[entry_block(log->entries[place])], issued);
    ahead_accept(ahead, cpu, issued);
}

/* Whether a store has changed the word, rather than written what it held already. */
static bool has_changed(const Ahead *ahead, Word18 address) {
    const Log *log = &ahead->log;
    for (unsigned n = 0; n < log->count; n++) {
        if ((log->entries[n] & ~LOG_BY_RJ) == (LOG_STORE | address) &&
            log->old_words[n] != ahead->blocks.memory[address]) {
            return true;
        }
    }
    return false;
}

bool ahead_overlaps(const Ahead *ahead, Word18 first, unsigned count, bool writes) {
    Word18 ra = ahead->blocks.ra;
    Word18 end = ra + ahead->blocks.reach;
    Word18 low = first > ra ? first : ra;
    Word18 high = first + count < end ? first + count : end;
    if (low >= high) {
        return false;
    }
    if (writes) {
        return log_holds(&ahead->log, low - ra, high - low, 0, LOG_STORE | LOG_BY_RJ);
    }
    return log_holds(&ahead->log, low - ra, high - low, LOG_STORE, LOG_BY_RJ) &&
           (count > 1 || has_changed(ahead, low - ra));
}
