/* The changes between stepping and running ahead. */
#include "cpu6600/fast.h"

#include <stdlib.h>
#include <string.h>

#include "cpu6600/ahead.h"
#include "cpu6600/memo.h"
#include "cpu6600/references.h"

/* Where the handlers' calls may not become jumps, a short batch keeps them shallow. */
#if defined(__SANITIZE_ADDRESS__) || !defined(__OPTIMIZE__)
enum { BATCH_LENGTH = 16 };
#else
enum { BATCH_LENGTH = LONGEST_BATCH };
#endif

/* Absolute addresses. */
typedef struct Range {
    Word18 first, end;
} Range;

struct FastCpu {
    Cpu *cpu;
    Companion *companion;
    bool is_ahead;
    bool awaits_branch; /* stepping must get past some trouble, which lies before the next branch */
    Range clear[2];     /* the last that this batch lets a PP read, and write */
    Memo memo;
    Ahead ahead;
};

FastCpu *fast_cpu_create(Cpu *cpu, uint32_t room) {
    FastCpu *fast = calloc(1, sizeof *fast);
    if (!fast) {
        return NULL;
    }
    fast->cpu = cpu;
    /* The least room is for tests, which want many ends of batches too. */
    fast->ahead.longest_batch = room == FAST_LEAST_ROOM ? 2 : BATCH_LENGTH;
    if (!memo_init(&fast->memo, room) || !blocks_init(&fast->ahead.blocks, room)) {
        fast_cpu_destroy(fast);
        return NULL;
    }
    return fast;
}

void fast_cpu_destroy(FastCpu *fast) {
    if (fast) {
        memo_free(&fast->memo);
        blocks_free(&fast->ahead.blocks);
        free(fast);
    }
}

/* ---- Back to the present ---- */

static Word18 oldest_in_stack(const Pipeline *pipeline) {
    return pipeline->newest - (pipeline->depth ? pipeline->depth - 1 : 0);
}

/* Takes back the store at `place`, unless a later one up to `last` has hastened it. */
static bool take_back_store(Ahead *ahead, unsigned place, unsigned last) {
    const Log *log = &ahead->log;
    for (unsigned later = place + 1; later <= last; later++) {
        if ((log->entries[later] & ~LOG_BY_RJ) == log->entries[place]) {
            return false;
        }
    }
    ahead->blocks.memory[log->entries[place] & WORD18_MASK] = log->old_words[place];
    return true;
}

/* Hands the CPU to the reference engine, in the follower's state. */
static void step_from(FastCpu *fast, const Follower *follower, bool has_halted) {
    Cpu *cpu = fast->cpu;
    Ahead *ahead = &fast->ahead;
    unsigned place = fast->memo.place;
    if (has_halted) {
        ahead_accept(ahead, cpu, follower->issued);
    } else {
        ahead_go_back(ahead, cpu, place, follower->issued);
    }
    cpu->pipeline = follower->pipeline;
    cpu->registers.p = follower->p;
    if (cpu->pipeline.control == CONTROL_LEAVING &&
        scoreboard_awaits_bank(&cpu->pipeline.board, REFERENCE_CONTROL)) {
        take_back_store(ahead, place - 1, place);
    }
    for (unsigned i = 6; i <= 7; i++) {
        cpu->store_due[i] = follower->slots[i] && take_back_store(ahead, place + follower->slots[i],
                                                                  place + follower->last_slot);
    }
    for (Word18 a = oldest_in_stack(&cpu->pipeline); a <= cpu->pipeline.newest; a++) {
        cpu_fetch(cpu, a);
    }
    fast->is_ahead = false;
}

void fast_cpu_settle(FastCpu *fast) {
    if (fast->is_ahead) {
        Follower follower;
        memo_rebuild(&fast->memo, &fast->ahead.blocks, fast->cpu->now, &follower);
        step_from(fast, &follower, false);
    }
}

void fast_cpu_show_p(FastCpu *fast) {
    if (fast->is_ahead) {
        fast->cpu->registers.p = memo_word_begun(&fast->memo, fast->cpu->now);
    }
}

/* ---- Sharing memory with the PPs ---- */

static bool is_marked(const uint8_t *marks, unsigned count) {
    return count > 0 && (marks[0] || memcmp(marks, marks + 1, count - 1) != 0);
}

static bool is_in_the_way(FastCpu *fast, Word18 address, unsigned count, bool writes) {
    Memory *memory = &fast->cpu->memory;
    address = memory_wrap(memory, address);
    Range *clear = &fast->clear[writes];
    if (address >= clear->first && address + count <= clear->end) {
        return false;
    }
    if (writes && is_marked(&memory->code.marks[address], count)) {
        memory->code.written = true; /* marks that are out of date must not keep the CPU stepping */
        return true;
    }
    if (ahead_overlaps(&fast->ahead, address, count, writes)) {
        return true;
    }
    if (count > 1) {
        *clear = (Range){address, address + count};
    }
    return false;
}

void fast_cpu_share(FastCpu *fast, Word18 address, bool writes) {
    if (fast->is_ahead && is_in_the_way(fast, address, 1, writes)) {
        fast_cpu_settle(fast);
    }
}

static bool meets_companion(FastCpu *fast) {
    const Companion *pp = fast->companion;
    return pp && is_in_the_way(fast, pp->address, pp->end - pp->address, pp->writes);
}

/* Of a new batch: whether the clock cannot follow it even to its next branch. */
static bool batch_is_useless(FastCpu *fast) {
    const Ahead *ahead = &fast->ahead;
    fast->clear[false] = fast->clear[true] = (Range){0};
    return (ahead->end == BATCH_STUCK && ahead->end_place == LOG_CARRIED) || meets_companion(fast);
}

/* ---- Setting out ---- */

/* Marks the words that may be run from the stack, and checks that memory has the same. */
static bool stack_is_fresh(const Cpu *cpu, Blocks *blocks, const Log *log) {
    const Pipeline *pipeline = &cpu->pipeline;
    if (pipeline->control == CONTROL_EXCHANGING) {
        return true; /* it is void */
    }
    for (Word18 a = oldest_in_stack(pipeline); a < pipeline->newest; a++) {
        if (a >= blocks->reach || cpu->stack[a % STACK_WORDS] != blocks->memory[a] ||
            blocks_find(blocks, a, log) == NO_BLOCK) {
            return false;
        }
    }
    Word18 a = pipeline->newest;
    return a >= blocks->reach || !blocks->marks[a] ||
           scoreboard_awaits_bank(&pipeline->board, REFERENCE_FETCH) ||
           cpu->stack[a % STACK_WORDS] == blocks->memory[a];
}

static bool awaits_bank(const Scoreboard *board, unsigned i) {
    return scoreboard_awaits_bank(board, i) || board->units[UNIT_INCREMENT].reference == i ||
           board->units[UNIT_INCREMENT_2].reference == i;
}

/* Logs the references in progress, as if they had just been run. False if one cannot be. */
static bool log_references(const Cpu *cpu, Ahead *ahead, Follower *follower) {
    const Blocks *blocks = &ahead->blocks;
    for (unsigned i = 1; i <= 7; i++) {
        Word18 address = (Word18)cpu->registers.a[i];
        if (!awaits_bank(&cpu->pipeline.board, i)) {
            continue;
        }
        if (address >= blocks->reach ||
            (is_store(i) && (!cpu->store_due[i] || blocks->marks[address]))) {
            return false;
        }
        follower->slots[i] = (int8_t)-i;
        ahead->log.entries[LOG_CARRIED - i] = address | (is_store(i) ? LOG_STORE : 0);
        ahead->log.old_words[LOG_CARRIED - i] = blocks->memory[address];
    }
    for (unsigned i = 6; i <= 7; i++) {
        if (follower->slots[i]) {
            blocks->memory[cpu->registers.a[i]] = cpu->registers.x[i];
        }
    }
    return true;
}

/* The CPU is about to begin a word, or has just swapped its registers in an exchange. */
static bool try_to_run_ahead(FastCpu *fast) {
    Cpu *cpu = fast->cpu;
    Ahead *ahead = &fast->ahead;
    Blocks *blocks = &ahead->blocks;
    if (!memo_make_room(&fast->memo) || blocks->is_full) {
        memo_forget(&fast->memo);
        blocks_forget(blocks);
    }
    blocks_begin(blocks, cpu);
    for (unsigned n = 0; n < LOG_CARRIED; n++) {
        ahead->log.entries[n] = LOG_BRANCH;
    }
    ahead->log.count = 0;
    ahead->log.entries[LOG_CARRIED + PACKAGE_SLOT] |= (cpu->package - blocks->ra) % MEMORY_BANKS;
    Follower follower = {.pipeline = cpu->pipeline,
                         .p = cpu->registers.p,
                         .ra_bank = blocks->ra % MEMORY_BANKS,
                         .block = blocks_find(blocks, cpu->pipeline.p, &ahead->log)};
    if (follower.block == NO_BLOCK || !stack_is_fresh(cpu, blocks, &ahead->log) ||
        !log_references(cpu, ahead, &follower)) {
        return false;
    }
    ahead_begin(ahead, cpu, follower.block);
    fast->is_ahead = true;
    fast->awaits_branch = batch_is_useless(fast);
    if (fast->awaits_branch) {
        fast->memo.place = LOG_CARRIED;
        step_from(fast, &follower, false);
    } else {
        memo_begin(&fast->memo, follower, cpu->now, blocks, &ahead->log);
    }
    return fast->is_ahead;
}

/* ---- Running ---- */

/* Steps the CPU until it stops or runs ahead. */
static void step(FastCpu *fast, Cycle *until) {
    Cpu *cpu = fast->cpu;
    Companion *companion = fast->companion;
    CycleNotes notes;
    while (!cpu_is_stopped(cpu)) {
        if (cpu->now >= *until &&
            (!companion || cpu->now >= (*until = companion->keep_up(companion, cpu->now)))) {
            return;
        }
        Question question = pipeline_advance(&cpu->pipeline, &notes);
        if (question.kind == ASK_NOTHING) {
            cpu->now++;
            continue;
        }
        bool may_go = !cpu->exchange_asked && !fast->awaits_branch;
        if (question.kind == ASK_WORD && may_go && try_to_run_ahead(fast)) {
            return;
        }
        if (question.kind == ASK_EXECUTE) {
            cpu->instructions++;
            fast->awaits_branch &= question.instruction.opcode >= 010;
        }
        pipeline_answer(&cpu->pipeline, &question, cpu_answer(cpu, &question, cpu->now), &notes);
        if (question.kind == ASK_EXCHANGE && !cpu->exchange_asked && try_to_run_ahead(fast)) {
            return;
        }
    }
}

/* Leaves at step `next`, in its cycle. */
static void leave(FastCpu *fast, const Follower *follower, bool has_halted) {
    fast->cpu->now = memo_next_cycle(&fast->memo);
    step_from(fast, follower, has_halted);
    fast->awaits_branch = true;
}

/* Step `next` has had an answer for which no chain is known, or after which none is of use. */
static void turn_off(FastCpu *fast, unsigned answer, bool may_go_on) {
    Memo *memo = &fast->memo;
    const Ahead *ahead = &fast->ahead;
    Follower follower;
    Cue cue = memo_rebuild(memo, &ahead->blocks, CYCLE_NEVER, &follower);
    follower_answer(&follower, &ahead->blocks, &cue, answer);
    if (may_go_on && memo_make_room(memo)) {
        memo_add_chain(memo, follower, answer, &ahead->blocks, &ahead->log);
    } else {
        leave(fast, &follower, false);
    }
}

/* The replay has come to the branch that ends the batch. */
static void next_batch(FastCpu *fast) {
    Ahead *ahead = &fast->ahead;
    Memo *memo = &fast->memo;
    BlockNumber block = entry_block(ahead->end_entry);
    bool may_go_on = ahead->end == BATCH_FULL;
    if (may_go_on) {
        ahead_continue(ahead, fast->cpu);
        memo->place = LOG_CARRIED;
        may_go_on = !batch_is_useless(fast);
    }
    uint32_t next = may_go_on ? memo_step_after(memo, memo->next, block) : 0;
    if (next) {
        memo->next = next;
    } else {
        turn_off(fast, block, may_go_on);
    }
}

void fast_cpu_run(FastCpu *fast, Cycle until, Companion *companion) {
    Cpu *cpu = fast->cpu;
    fast->companion = companion;
    if (fast->is_ahead && (cpu->exchange_asked || meets_companion(fast))) {
        fast_cpu_settle(fast);
    }
    while (cpu->now < until) {
        if (!fast->is_ahead) {
            step(fast, &until);
            if (!fast->is_ahead) {
                return;
            }
        }
        ReplayEnd end = memo_replay(&fast->memo, &cpu->memory, &fast->ahead.log, companion, &until);
        if (companion) {
            companion->keep_up(companion, 0); /* memory must have the words that were only sent */
        }
        if (end == REPLAY_TIME_UP) {
            cpu->now = until;
        } else if (end == REPLAY_LEAVE) {
            Follower follower;
            Cue cue = memo_rebuild(&fast->memo, &fast->ahead.blocks, CYCLE_NEVER, &follower);
            leave(fast, &follower, cue.kind == CUE_HALT);
        } else if (fast->memo.answer == END_OF_BATCH) {
            next_batch(fast);
        } else {
            turn_off(fast, fast->memo.answer, true);
        }
    }
}
