/* What the parts of the memo share. memo.c records steps, prepare.c makes an op of each, and
 * replay.c runs the ops.
 *
 * Steps that follow one another lie together, as a chain. Times and instruction counts run on along
 * a chain and into its detours, from an arbitrary start, so only a join has to adjust them. */
#ifndef CPU6600_MEMO_STEPS_H
#define CPU6600_MEMO_STEPS_H

#include "cpu6600/memo.h"

/* One question and its answer. The question of a join is ASK_NOTHING. */
typedef struct Step {
    Question question;
    uint64_t answer;
    uint32_t issued; /* instructions, up to and including this step */
    uint32_t origin; /* the last one before it */
} Step;

typedef enum ReplayEnd {
    REPLAY_GO_ON,     /* op `next` is to be run; only within replay.c, and only in WebAssembly */
    REPLAY_TIME_UP,   /* op `next` is due at or after `until` */
    REPLAY_NEW_ANSWER /* op `next` was done, and its answer is `new_answer` */
} ReplayEnd;

typedef struct Op Op;

/* Runs `op` and those that follow it, while their times are below `limit`. */
typedef ReplayEnd Handler(const Op *op, Cpu *cpu, int32_t limit, Memo *memo);

/* A step as the replay wants it. Registers are numbered as in a RegisterSet. */
struct Op {
    Handler *run;
    int32_t time;
    uint8_t result, left, right;
    uint8_t detail; /* a shift count, or what a branch's test gave */
    union {
        struct {
            Word word;       /* the one that begins, an Outcome, or what a sum needs */
            Word18 constant; /* the word's address, K, or an Increment's flip */
        };
        struct {             /* a branch or a bank's reply */
            const Op *other; /* after the other way or the other reply; NULL until that has come */
            Word18 address;
        };
        struct { /* result = base ^ (Xj & with_left) ^ (Xk & with_right) ^ (Xj & Xk & with_both) */
            Word base;
            int8_t with_left, with_right, with_both;
        };
        struct { /* a join: by how much the target's time and count are behind this op's */
            const Op *target;
            int32_t time_gap, issued_gap;
        };
    };
};

/* Where to go on after any further answer to a step. */
typedef struct Detour {
    uint64_t answer;
    uint32_t from, to; /* 0 in an empty entry: there is no step 0 */
} Detour;

/* A state from which the pipeline can be rebuilt, by giving it the answers of the steps. */
typedef struct Origin {
    Pipeline pipeline;
    Word word; /* for the origin of a word, that word */
    uint32_t first_step;
    int32_t time;
    uint32_t issued;
} Origin;

typedef struct WordEntry {
    uint32_t origin; /* 0 in an empty entry */
    uint32_t hash;
} WordEntry;

typedef enum MemoMode {
    MEMO_STEPPING,  /* runs the pipeline until the next word begins */
    MEMO_RECORDING, /* runs it and appends steps */
    MEMO_REPLAYING  /* the pipeline and the instruction count are out of date */
} MemoMode;

/* A jump to the next handler costs as much as a simple op, so one handler does a pair of ops if
 * both are of these common kinds. The kinds are few, so that the pairs' code stays in the host's
 * cache. */
/* clang-format off */
#define EACH_INNER_KIND(DO, ...) \
    DO(fetch, __VA_ARGS__) DO(loading, __VA_ARGS__) DO(storing, __VA_ARGS__) DO(logic, __VA_ARGS__) \
    DO(rotate, __VA_ARGS__) DO(shift, __VA_ARGS__) DO(sum, __VA_ARGS__) DO(set, __VA_ARGS__) \
    DO(load, __VA_ARGS__) DO(store, __VA_ARGS__)
/* These can only end a pair, except that a join may follow a test. */
#define EACH_FINAL_KIND(DO, ...) \
    DO(zero_test, __VA_ARGS__) DO(sign_test, __VA_ARGS__) DO(equal_test, __VA_ARGS__) \
    DO(order_test, __VA_ARGS__) DO(refused_fetch, __VA_ARGS__) DO(refused_operand, __VA_ARGS__) \
    DO(join, __VA_ARGS__)

typedef enum OpKind {
    KIND_NONE, /* an op that is of none of these kinds */
    KIND_word, /* can only begin a pair, so that a word's ops pair alike in every chain */
#define KIND_NAME(kind, ...) KIND_##kind,
    EACH_INNER_KIND(KIND_NAME, )
    EACH_FINAL_KIND(KIND_NAME, )
#undef KIND_NAME
    KIND_COUNT
} OpKind;
/* clang-format on */

struct Memo {
    MemoMode mode;
    const Op *next;      /* replaying: the op to come */
    Cycle base_time;     /* the cycle that an op's time counts from */
    uint64_t base_count; /* and the same for a step's instructions */
    uint64_t new_answer;
    Cpu *cpu; /* whose `now` is the cycle until which the replay may run */
    Companion *companion;
    Step *steps;
    Op *ops; /* one for each step */
    Origin *origins;
    WordEntry *words; /* hash table of the origins at which a word begins */
    Detour *detours;  /* hash table */
    uint32_t step_count, step_limit;
    uint32_t origin_count, origin_limit;
    uint32_t detour_count;
    uint32_t word_mask, detour_mask; /* the tables are never more than half full */
    OpKind unpaired; /* recording: the kind of the last op, if the next may pair with it */
};

/* The entry for that answer to that step, or the empty one where it would go. */
static inline Detour *memo_find_detour(const Memo *memo, uint32_t from, uint64_t answer) {
    uint64_t slot = ((answer ^ answer >> 29) + ((uint64_t)from << 8)) * 0x9E3779B97F4A7C15U >> 40;
    for (;; slot++) {
        Detour *detour = &memo->detours[slot & memo->detour_mask];
        if ((detour->from == from && detour->answer == answer) || detour->from == 0) {
            return detour;
        }
    }
}

/* memo_tables.c: the entry for the origin at which that word begins in that state, or the empty one
 * where it would go. The word counts, so that programs with the same addresses do not stray into
 * each other's steps. */
WordEntry *memo_find_word(const Memo *memo, const Pipeline *pipeline, Word word);

/* memo_tables.c: makes sure of room for one more step and origin, by forgetting all if need be. */
void memo_make_room(Memo *memo);
void memo_forget(Memo *memo);

/* prepare.c: fills in the op of the step that was appended last, but for its time, and for what a
 * join knows of its target. */
void memo_prepare_op(Memo *memo, const Scoreboard *board);

/* prepare.c: lets the op of step `from` go straight to step `to` after that answer, if it can. */
void memo_link_op(Memo *memo, uint32_t from, uint64_t answer, uint32_t to);

/* Runs the op's handler. In WebAssembly a handler is only the number of a case in replay.c. */
#ifdef __wasm__
Handler replay;
#else
static inline ReplayEnd replay(const Op *op, Cpu *cpu, int32_t limit, Memo *memo) {
    return op->run(op, cpu, limit, memo);
}
#endif

/* replay.c: the handler for a pair of ops, or for one if `second` is KIND_NONE; NULL if none. */
Handler *replay_pair_handler(OpKind first, OpKind second);

/* replay.c: the handler for a question that is of no kind. */
Handler *replay_single_handler(const Question *question);

#endif
