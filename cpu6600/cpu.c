#include "cpu6600/cpu.h"

#include "cpu6600/execute.h"

void cpu_init(Cpu *cpu, Word18 memory_words, bool has_cej_mej) {
    cpu->has_cej_mej = has_cej_mej;
    cpu->memory.last_address = memory_words - 1;
    cpu->memory.path_used = cpu->memory.pp_retry = CYCLE_NEVER;
}

void cpu_reset(Cpu *cpu) {
    cpu->pipeline = (Pipeline){0};
    cpu->exchange_asked = 0;
    cpu->store_due[6] = cpu->store_due[7] = false;
    cpu->xj_issued = cpu->monitor = cpu->error_exit = false;
    cpu->registers.p = 0;
}

void cpu_start(Cpu *cpu, Word18 p) {
    cpu->registers.p = p;
    cpu->xj_issued = cpu->error_exit = false;
    cpu->store_due[6] = cpu->store_due[7] = false;
    cpu->stopped_before = cpu->stopped_cycles;
    pipeline_start(&cpu->pipeline, p);
}

/* Unconfirmed for a 6600, whose stored address may be less exact: this is what a 6400 does. */
Outcome cpu_error_exit(Cpu *cpu, Word18 conditions) {
    Registers *r = &cpu->registers;
    Word next = (r->p + 1) & WORD18_MASK;
    hasten_stores(cpu, 0);
    memory_write(&cpu->memory, r->ra, (Word)conditions << 36 | next << 30);
    r->p = 0;
    cpu->error_exit = true;
    return OUTCOME_STOP;
}

void cpu_request_exchange(Cpu *cpu, ExchangeKind kind, Word18 package) {
    kind = cpu->has_cej_mej ? kind : EXCHANGE_EXN;
    if (kind == EXCHANGE_EXN || !cpu->monitor) {
        cpu->exchange_asked = ANSWER_EXCHANGE;
        cpu->stopped_before = cpu->stopped_cycles;
        cpu->asked_kind = kind;
        cpu->asked_package = package;
    }
}

static void swap_package(Cpu *cpu) {
    Registers *r = &cpu->registers;
    Word18 *const fields[8] = {&r->p,
                               &r->ra,
                               &r->fl,
                               &r->em,
                               &r->unused_fields[0],
                               &r->unused_fields[1],
                               &r->ma,
                               &r->unused_fields[2]};
    for (unsigned n = 0; n < 8; n++) {
        Word18 address = cpu->package + n;
        Word old = memory_read(&cpu->memory, address);
        memory_write(&cpu->memory, address, (Word)*fields[n] << 36 | r->a[n] << 18 | r->b[n]);
        *fields[n] = old >> 36 & WORD18_MASK;
        r->a[n] = old >> 18 & WORD18_MASK;
        r->b[n] = old & WORD18_MASK;

        old = memory_read(&cpu->memory, address + 8);
        memory_write(&cpu->memory, address + 8, r->x[n]);
        r->x[n] = old;
    }
    r->b[0] = 0;
}

Word18 cpu_exchange(Cpu *cpu) {
    if (cpu->xj_issued) {
        cpu->xj_issued = false;
        cpu->monitor = !cpu->monitor;
        if (cpu->monitor && cpu->asked_kind != EXCHANGE_EXN) {
            cpu->exchange_asked = 0; /* the XJ got there first */
        }
    } else {
        cpu->package = cpu->asked_kind == EXCHANGE_MAN ? cpu->registers.ma : cpu->asked_package;
        cpu->monitor |= cpu->asked_kind != EXCHANGE_EXN;
        cpu->exchange_asked = 0;
    }
    cpu->error_exit = false;
    swap_package(cpu);
    return cpu->registers.p;
}

/* Nothing issues between an RJ and its store, so P is still the RJ's. */
static BankReply try_return_word(Cpu *cpu, Word18 address, Cycle now) {
    const Registers *r = &cpu->registers;
    BankReply reply = memory_request_cpu(&cpu->memory, r->ra + address, now);
    if (reply == BANK_ACCEPTED) {
        memory_write(&cpu->memory, r->ra + address, return_word(r->p + 1));
    }
    return reply;
}

uint64_t cpu_answer(Cpu *cpu, const Question *question, Cycle now) {
    switch (question->kind) {
    case ASK_FIRST_WORD:
        cpu_fetch(cpu, question->address);
        return cpu_begin_word(cpu, question->address);
    case ASK_WORD:
        return cpu_begin_word(cpu, question->address);
    case ASK_EXECUTE:
        return cpu_execute(cpu, question->instruction);
    case ASK_FETCH_BANK:
        return cpu_try_fetch(cpu, question->address, now);
    case ASK_OPERAND_BANK:
        return cpu_try_operand(cpu, question->address, is_store(question->address), now);
    case ASK_RETURN_BANK:
        return try_return_word(cpu, question->address, now);
    case ASK_PACKAGE_BANK:
        return memory_request_cpu(&cpu->memory, cpu->package + question->address, now);
    case ASK_EXCHANGE:
        return cpu_exchange(cpu);
    case ASK_RESTART:
        cpu->stopped_cycles += !cpu->exchange_asked;
        return cpu->exchange_asked;
    case ASK_NOTHING:
        break;
    }
    return 0;
}

void cpu_cycle(Cpu *cpu, CycleNotes *notes) {
    *notes = (CycleNotes){0};
    for (;;) {
        Question question = pipeline_advance(&cpu->pipeline, notes);
        if (question.kind == ASK_NOTHING) {
            break;
        }
        cpu->instructions += question.kind == ASK_EXECUTE;
        pipeline_answer(&cpu->pipeline, &question, cpu_answer(cpu, &question, cpu->now), notes);
    }
    cpu->now++;
}

void cpu_stay_stopped(Cpu *cpu, Cycle until) {
    cpu->stopped_cycles += until - cpu->now;
    cpu->now = until;
}
