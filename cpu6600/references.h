/* The CPU's traffic with central memory, cycle by cycle: fetches, loads and stores. Addresses
 * here are relative to RA.
 *
 * A store takes effect when its bank accepts it, so a fetch or a PP that gets there first sees the
 * old word. Unconfirmed: the program's own loads and stores of one word keep their order. */
#ifndef CPU6600_REFERENCES_H
#define CPU6600_REFERENCES_H

#include "cpu6600/cpu.h"

ALWAYS_INLINE void cpu_fetch(Cpu *cpu, Word18 address) {
    const Registers *r = &cpu->registers;
    cpu->stack[address % STACK_WORDS] =
        RARELY(address >= r->fl) ? BAD_ADDRESS_WORD : memory_read(&cpu->memory, r->ra + address);
}

ALWAYS_INLINE BankReply cpu_try_fetch(Cpu *cpu, Word18 address, Cycle now) {
    BankReply reply = memory_request_cpu(&cpu->memory, cpu->registers.ra + address, now);
    if (reply == BANK_ACCEPTED) {
        cpu_fetch(cpu, address);
    }
    return reply;
}

/* Unconfirmed: stores never reach the stack, so a word that is there runs in its old form. */
ALWAYS_INLINE uint64_t cpu_begin_word(Cpu *cpu, Word18 address) {
    cpu->registers.p = address;
    return cpu->stack[address % STACK_WORDS] | cpu->exchange_asked;
}

/* Neither Ai nor Xi can change while the reference is in progress, since it keeps Xi claimed. */
ALWAYS_INLINE BankReply cpu_try_operand(Cpu *cpu, unsigned i, bool stores, Cycle now) {
    const Registers *r = &cpu->registers;
    Word18 absolute = r->ra + (Word18)r->a[i];
    BankReply reply = memory_request_cpu(&cpu->memory, absolute, now);
    if (reply == BANK_ACCEPTED && stores && cpu->store_due[i]) {
        cpu->store_due[i] = false;
        memory_write(&cpu->memory, absolute, r->x[i]);
    }
    return reply;
}

ALWAYS_INLINE bool is_due_at(const Cpu *cpu, unsigned i, Word18 address) {
    return cpu->store_due[i] &&
           memory_wrap(&cpu->memory, (Word18)cpu->registers.a[i] - address) == 0;
}

/* A later store goes to this word, so one that is on its way to it takes effect now. */
ALWAYS_INLINE void hasten_stores(Cpu *cpu, Word18 address) {
    for (unsigned i = 6; i <= 7; i++) {
        if (is_due_at(cpu, i, address)) {
            cpu->store_due[i] = false;
            memory_write(&cpu->memory, cpu->registers.ra + address, cpu->registers.x[i]);
        }
    }
}

/* These two need an address below FL. */
ALWAYS_INLINE void cpu_begin_store(Cpu *cpu, unsigned i, Word18 address) {
    hasten_stores(cpu, address);
    cpu->registers.a[i] = address;
    cpu->store_due[i] = true;
}

ALWAYS_INLINE void cpu_load(Cpu *cpu, unsigned i, Word18 address) {
    Registers *r = &cpu->registers;
    Word word = memory_read(&cpu->memory, r->ra + address);
    for (unsigned store = 6; store <= 7; store++) {
        if (is_due_at(cpu, store, address)) {
            word = r->x[store];
        }
    }
    r->a[i] = address;
    r->x[i] = word;
}

/* What an RJ stores: a jump to that address. */
ALWAYS_INLINE Word return_word(Word18 address) {
    return (Word)0400 << 48 | (Word)(address & WORD18_MASK) << 30;
}

#endif
