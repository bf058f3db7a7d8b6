/* The handlers that run ops. Each does its ops and then calls the next op's handler, which an
 * optimising compiler turns into a jump. Where it does not, the calls nest, and fast.c keeps the
 * batches short. In WebAssembly a call through a pointer is dear even as a jump, so there the
 * handlers are the cases of one loop. */
#include "cpu6600/ahead.h"
#include "cpu6600/execute.h"

typedef struct Run {
    const Op *op;
    Ahead *ahead;
    LogEntry *entry;
    Word18 target; /* of a jump */
} Run;

/* What is left to do after do_KIND. */
typedef enum Flow {
    FLOW_NEXT,
    FLOW_JUMP,
    FLOW_LONG_WAY, /* the op, as KIND_any */
    FLOW_HALT,
    FLOW_STUCK /* nothing has been changed */
} Flow;

ALWAYS_INLINE Instruction instruction_of(const Op *op, uint8_t opcode) {
    return (Instruction){opcode, op->result, op->left, op->right, 0};
}

/* ---- Registers ---- */

ALWAYS_INLINE Flow compute(Run *run, uint8_t opcode) {
    Registers *r = &run->ahead->registers;
    Instruction in = instruction_of(run->op, opcode);
    if (floating_exit(r, in)) {
        return FLOW_STUCK;
    }
    execute_in_registers(r, in);
    return FLOW_NEXT;
}

ALWAYS_INLINE Flow do_any(Run *run) {
    return compute(run, run->op->detail);
}

/* With a constant opcode, each comes down to the few host instructions that the opcode needs. */
/* clang-format off */
#define COMPUTE(opcode) ALWAYS_INLINE Flow do_##opcode(Run *run) { return compute(run, opcode); }
#define BY_SHORT_WAY(opcode) \
    ALWAYS_INLINE Flow do_##opcode(Run *run) { \
        bool done = execute_short_way(&run->ahead->registers, instruction_of(run->op, opcode)); \
        return done ? FLOW_NEXT : FLOW_LONG_WAY; \
    }

COMPUTE(011) COMPUTE(012) COMPUTE(013) COMPUTE(014) COMPUTE(015) COMPUTE(016) COMPUTE(017)
COMPUTE(022) COMPUTE(023) COMPUTE(025) COMPUTE(026) COMPUTE(027) COMPUTE(032) COMPUTE(033)
COMPUTE(034) COMPUTE(035) COMPUTE(036) COMPUTE(037) COMPUTE(041) COMPUTE(045) COMPUTE(047)
BY_SHORT_WAY(024) BY_SHORT_WAY(030) BY_SHORT_WAY(031) BY_SHORT_WAY(040) BY_SHORT_WAY(042)
BY_SHORT_WAY(044)

ALWAYS_INLINE Word *result_of(const Run *run) {
    /* clang-format on */
    return &run->ahead->registers.operating[run->op->result];
}

ALWAYS_INLINE Flow do_020(Run *run) {
    if (run->op->detail >= 60) {
        __builtin_unreachable();
    }
    *result_of(run) = rotate_left60(*result_of(run), run->op->detail);
    return FLOW_NEXT;
}

ALWAYS_INLINE Flow do_021(Run *run) {
    *result_of(run) = shift_right60(*result_of(run), run->op->detail);
    return FLOW_NEXT;
}

ALWAYS_INLINE Flow do_043(Run *run) {
    *result_of(run) = left_mask(run->op->detail);
    return FLOW_NEXT;
}

ALWAYS_INLINE Word18 address_of(const Run *run) {
    const Op *op = run->op;
    return increment_result(&run->ahead->registers, (Increment){op->left, op->right, op->constant});
}

ALWAYS_INLINE Flow do_set(Run *run) {
    *result_of(run) = address_of(run);
    return FLOW_NEXT;
}

ALWAYS_INLINE Flow do_set_x(Run *run) {
    *result_of(run) = extend_sign(address_of(run), WORD18_SIGN);
    return FLOW_NEXT;
}

/* ---- Memory ---- */

ALWAYS_INLINE Flow do_load(Run *run) {
    const Blocks *blocks = &run->ahead->blocks;
    Word18 address = address_of(run);
    if (RARELY(address >= blocks->reach)) {
        return FLOW_STUCK;
    }
    Word *x = result_of(run);
    *x = blocks->memory[address];
    x[FIRST_A - FIRST_X] = address;
    *run->entry++ = address;
    return FLOW_NEXT;
}

/* `marks` are those that stand in its way. */
ALWAYS_INLINE bool store(Run *run, Word18 address, Word word, LogEntry flags, unsigned marks) {
    Ahead *ahead = run->ahead;
    if (RARELY(address >= ahead->blocks.reach || ahead->blocks.marks[address] & marks)) {
        return false;
    }
    Word *stored = &ahead->blocks.memory[address];
    ahead->log.old_words[run->entry - ahead->log.entries] = *stored;
    *stored = word;
    *run->entry++ = flags | address;
    return true;
}

ALWAYS_INLINE Flow do_store(Run *run) {
    Word18 address = address_of(run);
    Word *x = result_of(run);
    if (!store(run, address, *x, LOG_STORE, UINT8_MAX)) {
        return FLOW_STUCK;
    }
    x[FIRST_A - FIRST_X] = address;
    return FLOW_NEXT;
}

/* ---- Branches ---- */

ALWAYS_INLINE Flow do_jump(Run *run) {
    run->target = run->op->constant;
    return FLOW_JUMP;
}

ALWAYS_INLINE Flow branch(Run *run, bool holds) {
    if (holds != run->op->result) {
        return do_jump(run);
    }
    *run->entry++ = branch_entry(NOT_TAKEN);
    return FLOW_NEXT;
}

ALWAYS_INLINE Flow do_zero_test(Run *run) {
    return branch(run, test_x(0, run->ahead->registers.x[run->op->right]));
}

ALWAYS_INLINE Flow do_sign_test(Run *run) {
    return branch(run, test_x(2, run->ahead->registers.x[run->op->right]));
}

ALWAYS_INLINE Flow do_other_test(Run *run) {
    return branch(run, test_x(run->op->left & 6, run->ahead->registers.x[run->op->right]));
}

ALWAYS_INLINE Flow do_equal_test(Run *run) {
    const Word *b = run->ahead->registers.b;
    return branch(run, compare_b(004, b[run->op->left], b[run->op->right]));
}

ALWAYS_INLINE Flow do_order_test(Run *run) {
    const Word *b = run->ahead->registers.b;
    return branch(run, compare_b(006, b[run->op->left], b[run->op->right]));
}

ALWAYS_INLINE Flow do_indexed_jump(Run *run) {
    run->target = add18(run->ahead->registers.b[run->op->left], run->op->constant);
    return FLOW_JUMP;
}

/* prepare.c leaves the address to return to in the op that follows. */
ALWAYS_INLINE Flow do_return_jump(Run *run) {
    const Op *op = run->op;
    run->target = op->constant + 1;
    bool stored =
        store(run, op->constant, return_word(op[1].constant), LOG_STORE | LOG_BY_RJ, MARK_DECODED);
    return stored ? FLOW_JUMP : FLOW_STUCK;
}

ALWAYS_INLINE Flow do_halt(Run *run) {
    (void)run;
    return FLOW_HALT;
}

NEVER_INLINE BatchEnd end_batch(BatchEnd end, Ahead *ahead, const LogEntry *entry) {
    log_close(&ahead->log, entry);
    return end;
}

/* Logs the jump, and makes the block's first op the next. False if the batch is full. */
ALWAYS_INLINE bool enter(Run *run, LogEntry entry, uint32_t first_op) {
    Ahead *ahead = run->ahead;
    ahead->instructions += run->op->detail;
    run->op = &ahead->blocks.ops[first_op];
    *run->entry++ = entry;
    return run->entry <= ahead->last;
}

/* The target's entrance, or NULL if its block has to be looked for. */
ALWAYS_INLINE const Entrance *entrance_of(const Run *run) {
    const Blocks *blocks = &run->ahead->blocks;
    if (RARELY(run->target >= blocks->reach ||
               blocks->entrances[run->target].setting != blocks->setting)) {
        return NULL;
    }
    return &blocks->entrances[run->target];
}

/* The entry is zero if there is no block. */
static Entrance find_entrance(Ahead *ahead, const LogEntry *entry, Word18 target) {
    log_close(&ahead->log, entry);
    BlockNumber n = blocks_find(&ahead->blocks, target, &ahead->log);
    return n == NO_BLOCK ? (Entrance){0}
                         : (Entrance){0, branch_entry(n), ahead->blocks.all[n].first_op};
}

/* ---- A handler for every kind and pair ---- */

/* clang-format off */
/* A macro cannot be used inside itself, so the first kinds are listed again. */
#define EACH_PAIR(DO) \
    EACH_SECOND_KIND(DO, 011) EACH_SECOND_KIND(DO, 012) EACH_SECOND_KIND(DO, 013) \
    EACH_SECOND_KIND(DO, 015) EACH_SECOND_KIND(DO, 020) EACH_SECOND_KIND(DO, 021) \
    EACH_SECOND_KIND(DO, 022) EACH_SECOND_KIND(DO, 036) EACH_SECOND_KIND(DO, 037) \
    EACH_SECOND_KIND(DO, 043) EACH_SECOND_KIND(DO, set_x) EACH_SECOND_KIND(DO, set) \
    EACH_SECOND_KIND(DO, load) EACH_SECOND_KIND(DO, store)
/* clang-format on */

#ifndef __wasm__

static Handler run_any;

BatchEnd ops_run(const Op *op, Ahead *ahead, LogEntry *entry) {
    return op->run(op, ahead, entry);
}

ALWAYS_INLINE BatchEnd go_on(Run run) {
    __asm__("" : "+r"(run.op)); /* keeps GCC from moving it through two more registers */
    return run.op->run(run.op, run.ahead, run.entry);
}

ALWAYS_INLINE BatchEnd go_into(Run run, Entrance entrance) {
    return enter(&run, entrance.entry, entrance.first_op)
               ? go_on(run)
               : end_batch(BATCH_FULL, run.ahead, run.entry);
}

/* This is apart, so that the handlers need no stack frame. */
NEVER_INLINE BatchEnd jump_slowly(const Op *op, Ahead *ahead, LogEntry *entry, Word18 target) {
    Entrance entrance = find_entrance(ahead, entry, target);
    return entrance.entry ? go_into((Run){op, ahead, entry, target}, entrance) : BATCH_STUCK;
}

ALWAYS_INLINE BatchEnd turn_aside(Run run, Flow flow) {
    if (flow == FLOW_LONG_WAY) {
        return run_any(run.op, run.ahead, run.entry);
    }
    if (flow != FLOW_JUMP) {
        return end_batch(flow == FLOW_HALT ? BATCH_HALTED : BATCH_STUCK, run.ahead, run.entry);
    }
    const Entrance *entrance = entrance_of(&run);
    return entrance ? go_into(run, *entrance)
                    : jump_slowly(run.op, run.ahead, run.entry, run.target);
}

/* clang-format off */
#define DO_OP(kind) flow = do_##kind(&run); if (flow != FLOW_NEXT) { return turn_aside(run, flow); } run.op++;
#define HANDLER(name, ...) \
    NEVER_INLINE BatchEnd name(const Op *op, Ahead *ahead, LogEntry *entry) { \
        Run run = {op, ahead, entry, 0}; \
        Flow flow; \
        __VA_ARGS__ return go_on(run); \
    }
#define ONE(a, ...) HANDLER(run_##a, DO_OP(a))
#define TWO(b, a)   HANDLER(run_##a##_##b, DO_OP(a) DO_OP(b))
#define ONE_ENTRY(a, ...) [KIND_##a][KIND_NONE] = run_##a,
#define TWO_ENTRY(b, a)   [KIND_##a][KIND_##b] = run_##a##_##b,

EACH_KIND(ONE)
EACH_PAIR(TWO)

#else

/* A handler is only the number of its case. */
#define NUMBER(a, b) (KIND_##a * KIND_COUNT + KIND_##b)
#define DO_OP(kind) flow = do_##kind(&run); if (flow != FLOW_NEXT) { break; } run.op++;
#define ONE(a, ...) case NUMBER(a, NONE): DO_OP(a) continue;
#define TWO(b, a)   case NUMBER(a, b): DO_OP(a) DO_OP(b) continue;
#define ONE_ENTRY(a, ...) [KIND_##a][KIND_NONE] = (Handler *)NUMBER(a, NONE),
#define TWO_ENTRY(b, a)   [KIND_##a][KIND_##b] = (Handler *)NUMBER(a, b),

BatchEnd ops_run(const Op *op, Ahead *ahead, LogEntry *entry) {
    for (Run run = {op, ahead, entry, 0};;) {
        Flow flow;
        switch ((uintptr_t)run.op->run) {
            EACH_KIND(ONE) EACH_PAIR(TWO)
        default: __builtin_unreachable();
        }
        if (flow == FLOW_LONG_WAY) {
            flow = do_any(&run);
        }
        if (flow == FLOW_NEXT) {
            run.op++;
            continue;
        }
        if (flow != FLOW_JUMP) {
            return end_batch(flow == FLOW_HALT ? BATCH_HALTED : BATCH_STUCK, ahead, run.entry);
        }
        const Entrance *known = entrance_of(&run);
        Entrance entrance = known ? *known : find_entrance(ahead, run.entry, run.target);
        if (!entrance.entry) {
            return BATCH_STUCK;
        }
        if (!enter(&run, entrance.entry, entrance.first_op)) {
            return end_batch(BATCH_FULL, ahead, run.entry);
        }
    }
}

#endif

Handler *ops_handler(OpKind first, OpKind second) {
    static Handler *const HANDLERS[KIND_COUNT][KIND_COUNT] = {
        EACH_KIND(ONE_ENTRY) EACH_PAIR(TWO_ENTRY)};
    return HANDLERS[first][second];
}
/* clang-format on */
