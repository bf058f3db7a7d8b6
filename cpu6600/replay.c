/* The handlers in which the fast engine spends its time. Each does its ops and then calls the next
 * op's handler, which an optimising compiler turns into a jump. Where it does not, the calls nest,
 * and memo.c keeps them shallow. In WebAssembly a call through a pointer is dear even as a jump, so
 * there the handlers are the cases of one loop, at the end of this file. */
#include "cpu6600/execute.h"
#include "cpu6600/memo_steps.h"

#define PARAMETERS const Op *op, Cpu *cpu, int32_t limit, Memo *memo
#ifdef __wasm__
#define RUN(op) ((void)cpu, (void)limit, memo->next = (op), REPLAY_GO_ON)
#else
#define RUN(op) (op)->run(op, cpu, limit, memo)
#endif

static inline Cycle cycle_of(const Op *op, const Memo *memo) {
    return memo->base_time + (Cycle)op->time;
}

/* The op is not yet due. A companion may be able to give it the time. */
NEVER_INLINE ReplayEnd time_up(const Op *op, Memo *memo) {
    Cpu *cpu = memo->cpu;
    if (memo->companion) {
        cpu->now = memo->companion->keep_up(memo->companion, cycle_of(op, memo));
    }
    int32_t limit = (int32_t)(cpu->now - memo->base_time);
    memo->next = op;
    return op->time < limit ? RUN(op) : REPLAY_TIME_UP;
}

/* The op is done, and its answer is not the one that leads to the next op. */
NEVER_INLINE ReplayEnd detour(PARAMETERS, uint64_t answer) {
    uint32_t to = memo_find_detour(memo, (uint32_t)(op - memo->ops), answer)->to;
    if (to == 0) {
        memo->next = op;
        memo->new_answer = answer;
        return REPLAY_NEW_ANSWER;
    }
    return RUN(&memo->ops[to]);
}

/* Does any op as the reference engine would. */
NEVER_INLINE ReplayEnd ask(PARAMETERS) {
    if (op->time >= limit) {
        return time_up(op, memo);
    }
    const Step *step = &memo->steps[op - memo->ops];
    if (step->question.kind == ASK_RESTART) { /* a stopped CPU is not replayed */
        memo->next = op;
        return REPLAY_NEW_ANSWER;
    }
    uint64_t answer = cpu_answer(cpu, &step->question, cycle_of(op, memo));
    return answer == step->answer ? RUN(op + 1) : detour(op, cpu, limit, memo, answer);
}

/* ---- The kinds of op that form pairs ----
 * do_KIND returns true if the op went as it was recorded. Otherwise miss_KIND takes over.
 * "load" and "store" issue an SAi, and "loading" and "storing" offer its address to the bank. */

ALWAYS_INLINE bool do_word(const Op *op, Cpu *cpu, const Memo *memo) {
    (void)memo;
    return cpu_begin_word(cpu, op->constant) == op->word;
}

NEVER_INLINE ReplayEnd miss_word(PARAMETERS) {
    return detour(op, cpu, limit, memo, cpu_begin_word(cpu, op->constant));
}

ALWAYS_INLINE bool do_fetch(const Op *op, Cpu *cpu, const Memo *memo) {
    return !RARELY(op->address >= cpu->registers.fl) &&
           cpu_try_fetch(cpu, op->address, cycle_of(op, memo)) == BANK_ACCEPTED;
}

ALWAYS_INLINE bool do_loading(const Op *op, Cpu *cpu, const Memo *memo) {
    return cpu_try_operand(cpu, op->address, false, cycle_of(op, memo)) == BANK_ACCEPTED;
}

ALWAYS_INLINE bool do_storing(const Op *op, Cpu *cpu, const Memo *memo) {
    return cpu_try_operand(cpu, op->address, true, cycle_of(op, memo)) == BANK_ACCEPTED;
}

ALWAYS_INLINE bool do_refused_fetch(const Op *op, Cpu *cpu, const Memo *memo) {
    return cpu_try_fetch(cpu, op->address, cycle_of(op, memo)) == BANK_REFUSED;
}

ALWAYS_INLINE bool do_refused_operand(const Op *op, Cpu *cpu, const Memo *memo) {
    return cpu_try_operand(cpu, op->address, is_store(op->address), cycle_of(op, memo)) ==
           BANK_REFUSED;
}

/* An address that was displaced did not use the path. Any other got the other reply. */
NEVER_INLINE ReplayEnd miss_bank(PARAMETERS) {
    if (cpu->memory.path_used != cycle_of(op, memo)) {
        return detour(op, cpu, limit, memo, BANK_DISPLACED);
    }
    if (op->other) {
        return RUN(op->other);
    }
    bool was_accepted = memo->steps[op - memo->ops].answer == BANK_ACCEPTED;
    return detour(op, cpu, limit, memo, was_accepted ? BANK_REFUSED : BANK_ACCEPTED);
}

NEVER_INLINE ReplayEnd miss_fetch(PARAMETERS) {
    return op->address < cpu->registers.fl ? miss_bank(op, cpu, limit, memo)
                                           : ask(op, cpu, limit, memo);
}

ALWAYS_INLINE bool do_logic(const Op *op, Cpu *cpu, const Memo *memo) {
    (void)memo;
    Word *operating = cpu->registers.operating;
    Word left = operating[op->left];
    Word right = operating[op->right];
    operating[op->result] = op->base ^ (left & (Word)op->with_left) ^
                            (right & ((Word)op->with_right ^ (left & (Word)op->with_both)));
    return true;
}

ALWAYS_INLINE bool do_sum(const Op *op, Cpu *cpu, const Memo *memo) {
    (void)memo;
    Word *x = cpu->registers.x;
    x[op->result] = subtract60(x[op->left], x[op->right] ^ op->word);
    return true;
}

ALWAYS_INLINE bool do_rotate(const Op *op, Cpu *cpu, const Memo *memo) {
    (void)memo;
    Word *x = &cpu->registers.x[op->result];
    if (op->detail >= 60) {
        __builtin_unreachable();
    }
    *x = rotate_left60(*x, op->detail);
    return true;
}

ALWAYS_INLINE bool do_shift(const Op *op, Cpu *cpu, const Memo *memo) {
    (void)memo;
    Registers *r = &cpu->registers;
    r->x[op->result] = shift_nominal(r->x[op->right], (Word18)r->b[op->left] ^ op->constant);
    return true;
}

ALWAYS_INLINE Word18 address_of(const Op *op, const Cpu *cpu) {
    return increment_result(&cpu->registers, (Increment){op->left, op->right, op->constant});
}

ALWAYS_INLINE bool do_set(const Op *op, Cpu *cpu, const Memo *memo) {
    (void)memo;
    cpu->registers.operating[op->result] = extend_sign(address_of(op, cpu), op->word);
    return true;
}

/* prepare.c leaves a load to `ask` if a store may be on its way. */
ALWAYS_INLINE bool do_load(const Op *op, Cpu *cpu, const Memo *memo) {
    (void)memo;
    Word18 address = address_of(op, cpu);
    if (address >= cpu->registers.fl) {
        return false;
    }
    cpu_load(cpu, op->result, address, false);
    return true;
}

ALWAYS_INLINE bool do_store(const Op *op, Cpu *cpu, const Memo *memo) {
    (void)memo;
    Word18 address = address_of(op, cpu);
    if (address >= cpu->registers.fl) {
        return false;
    }
    cpu_begin_store(cpu, op->result, address);
    return true;
}

ALWAYS_INLINE bool do_zero_test(const Op *op, Cpu *cpu, const Memo *memo) {
    (void)memo;
    return test_x(0, cpu->registers.x[op->left]) == op->detail;
}

ALWAYS_INLINE bool do_sign_test(const Op *op, Cpu *cpu, const Memo *memo) {
    (void)memo;
    return test_x(2, cpu->registers.x[op->left]) == op->detail;
}

ALWAYS_INLINE bool do_equal_test(const Op *op, Cpu *cpu, const Memo *memo) {
    (void)memo;
    return compare_b(004, cpu->registers.b[op->result], cpu->registers.b[op->left]) == op->detail;
}

ALWAYS_INLINE bool do_order_test(const Op *op, Cpu *cpu, const Memo *memo) {
    (void)memo;
    return compare_b(006, cpu->registers.b[op->result], cpu->registers.b[op->left]) == op->detail;
}

ALWAYS_INLINE ReplayEnd miss_test(PARAMETERS) {
    return RARELY(!op->other) ? ask(op, cpu, limit, memo) : RUN(op->other);
}

/* A join never leads to the next op, so its miss does the work. */
ALWAYS_INLINE bool do_join(const Op *op, Cpu *cpu, const Memo *memo) {
    (void)op, (void)cpu, (void)memo;
    return false;
}

ALWAYS_INLINE ReplayEnd miss_join(PARAMETERS) {
    memo->base_time += (Cycle)op->time_gap;
    memo->base_count += (uint64_t)op->issued_gap;
    limit -= op->time_gap;
    return RUN(op->target);
}

#define miss_loading miss_bank
#define miss_storing miss_bank
#define miss_refused_fetch miss_bank
#define miss_refused_operand miss_bank
#define miss_logic ask
#define miss_set ask
#define miss_sum ask
#define miss_rotate ask
#define miss_shift ask
#define miss_load ask
#define miss_store ask
#define miss_zero_test miss_test
#define miss_sign_test miss_test
#define miss_equal_test miss_test
#define miss_order_test miss_test

/* ---- A handler for every pair ---- */

/* clang-format off */
/* A macro cannot be used inside itself, so the inner kinds are listed again. */
#define EACH_KIND(DO, ...) EACH_INNER_KIND(DO, __VA_ARGS__) EACH_FINAL_KIND(DO, __VA_ARGS__)
#define EACH_PAIR(DO) \
    EACH_KIND(DO, word) EACH_KIND(DO, fetch) EACH_KIND(DO, loading) EACH_KIND(DO, storing) \
    EACH_KIND(DO, logic) EACH_KIND(DO, rotate) EACH_KIND(DO, shift) EACH_KIND(DO, sum) \
    EACH_KIND(DO, set) EACH_KIND(DO, load) EACH_KIND(DO, store) \
    DO(join, zero_test) DO(join, sign_test) DO(join, equal_test) DO(join, order_test)

#ifndef __wasm__
#define DO_OP(kind) \
    if (RARELY(op->time >= limit)) { return time_up(op, memo); } \
    if (RARELY(!do_##kind(op, cpu, memo))) { return miss_##kind(op, cpu, limit, memo); } \
    op++;

/* Hiding the op's address keeps GCC from moving it through two more registers. */
#define GO_ON __asm__("" : "+r"(op)); return RUN(op);

#define ONE(a, ...) static ReplayEnd run_##a(PARAMETERS) { DO_OP(a) GO_ON }
#define TWO(b, a)   static ReplayEnd run_##a##_##b(PARAMETERS) { DO_OP(a) DO_OP(b) GO_ON }
#define ONE_ENTRY(a, ...) [KIND_##a][KIND_NONE] = run_##a,
#define TWO_ENTRY(b, a)   [KIND_##a][KIND_##b] = run_##a##_##b,

ONE(word, )
EACH_KIND(ONE, )
EACH_PAIR(TWO)

Handler *replay_pair_handler(OpKind first, OpKind second) {
    static Handler *const HANDLERS[KIND_COUNT][KIND_COUNT] = {
        ONE_ENTRY(word, ) EACH_KIND(ONE_ENTRY, ) EACH_PAIR(TWO_ENTRY)};
    return HANDLERS[first][second];
}
#endif
/* clang-format on */

/* ---- The other instructions that are worth a handler of their own ---- */

ALWAYS_INLINE Instruction instruction_of(const Op *op, uint8_t opcode) {
    return (Instruction){opcode, op->result, op->left, op->right, op->constant};
}

ALWAYS_INLINE ReplayEnd execute(PARAMETERS, uint8_t opcode) {
    if (RARELY(op->time >= limit)) {
        return time_up(op, memo);
    }
    Outcome outcome = cpu_execute(cpu, instruction_of(op, opcode));
    return RARELY(outcome != op->word) ? detour(op, cpu, limit, memo, outcome) : RUN(op + 1);
}

/* The short way has a function to itself, which needs no stack frame. */
/* clang-format off */
#define EACH_SINGLE(DO) \
    DO(001) DO(002) DO(021) DO(024) DO(025) DO(026) DO(027) DO(030) DO(031) DO(032) DO(033) \
    DO(034) DO(035) DO(040) DO(041) DO(042) DO(044) DO(045) DO(047)
#define SINGLE(opcode) \
    NEVER_INLINE ReplayEnd long_##opcode(PARAMETERS) { return execute(op, cpu, limit, memo, opcode); } \
    static ReplayEnd run_##opcode(PARAMETERS) { \
        bool done = op->time < limit && execute_short_way(&cpu->registers, instruction_of(op, opcode)); \
        return done ? RUN(op + 1) : long_##opcode(op, cpu, limit, memo); \
    }

EACH_SINGLE(SINGLE)

#ifndef __wasm__
#define SINGLE_ENTRY(opcode) [opcode] = run_##opcode,

Handler *replay_single_handler(const Question *question) {
    static Handler *const HANDLERS[OPCODE_COUNT] = {EACH_SINGLE(SINGLE_ENTRY)};
    Handler *handler = HANDLERS[question->instruction.opcode];
    return question->kind == ASK_EXECUTE && handler ? handler : ask;
}
#else

/* ---- The same handlers as the cases of a loop ---- */

#define PAIR_NUMBER(a, b) (KIND_##a * KIND_COUNT + KIND_##b)
#define SINGLE_NUMBER(opcode) (KIND_COUNT * KIND_COUNT + (opcode))

#define DO_OP(kind) \
    if (RARELY(op->time >= limit)) { goto late; } \
    if (RARELY(!do_##kind(op, cpu, memo))) { end = miss_##kind(op, cpu, limit, memo); break; } \
    op++;
#define ONE(a, ...) case PAIR_NUMBER(a, NONE): DO_OP(a) continue;
#define TWO(b, a)   case PAIR_NUMBER(a, b): DO_OP(a) DO_OP(b) continue;
#define SINGLE_CASE(opcode) case SINGLE_NUMBER(opcode): end = run_##opcode(op, cpu, limit, memo); break;

ReplayEnd replay(PARAMETERS) {
    for (ReplayEnd end;;) {
        switch ((uintptr_t)op->run) {
            ONE(word, ) EACH_KIND(ONE, ) EACH_PAIR(TWO) EACH_SINGLE(SINGLE_CASE)
        default:
            end = ask(op, cpu, limit, memo);
            break;
        late:
            end = time_up(op, memo);
        }
        if (end != REPLAY_GO_ON) {
            return end;
        }
        op = memo->next;
        limit = (int32_t)(cpu->now - memo->base_time);
    }
}

#define ONE_ENTRY(a, ...) [KIND_##a][KIND_NONE] = (Handler *)PAIR_NUMBER(a, NONE),
#define TWO_ENTRY(b, a)   [KIND_##a][KIND_##b] = (Handler *)PAIR_NUMBER(a, b),

Handler *replay_pair_handler(OpKind first, OpKind second) {
    static Handler *const NUMBERS[KIND_COUNT][KIND_COUNT] = {
        ONE_ENTRY(word, ) EACH_KIND(ONE_ENTRY, ) EACH_PAIR(TWO_ENTRY)};
    return NUMBERS[first][second];
}

/* A number that has no case is asked. */
Handler *replay_single_handler(const Question *question) {
    uintptr_t opcode = question->kind == ASK_EXECUTE ? question->instruction.opcode : OPCODE_COUNT;
    return (Handler *)SINGLE_NUMBER(opcode);
}
#endif
/* clang-format on */
