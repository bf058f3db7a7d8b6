/* Leaves static single assignment. Each phi becomes copies, and the two ends of a copy become one
 * variable wherever they are never needed at once. Every edge into a merge gets a block of its own,
 * which is where the allocator will put its moves. */
#include "tools/cc/back/back.h"

#include <stdlib.h>

typedef uint64_t *Set;

/* Works on the values that copies mention, numbered in their mark. */
typedef struct Coalescer {
    Function *f;
    Insts values, copies;
    int set_words;
    Set *conflicts;
    int *leader;
} Coalescer;

static bool has(const uint64_t *set, int n) {
    return set[n / 64] >> n % 64 & 1;
}

static void put(Set set, int n, bool present) {
    set[n / 64] = (set[n / 64] & ~((uint64_t)1 << n % 64)) | (uint64_t)present << n % 64;
}

static bool add_all(const Coalescer *c, Set set, const uint64_t *more) {
    uint64_t added = 0;
    for (int i = 0; i < c->set_words; i++) {
        added |= more[i] & ~set[i];
        set[i] |= more[i];
    }
    return added != 0;
}

static void split_edges(Function *f) {
    for (int i = f->blocks.count - 1; i >= 0; i--) {
        Block *block = f->blocks.at[i];
        EACH_BLOCK(to, block->successors) {
            if (block->last->op != OP_JUMP && to->predecessors.count > 1) {
                split_edge(f, block, to);
            }
        }
    }
    analyse_flow(f);
}

static void enrol(Coalescer *c, Inst *value) {
    if (value->op == OP_CONSTANT || value->mark != NONE) {
        return;
    }
    value->mark = c->values.count;
    PUSH(c->f->cc, c->values, value);
}

/* The predecessors all copy to a carrier, and the phi copies from that. */
static void replace_phi(Coalescer *c, Inst *phi) {
    Function *f = c->f;
    Inst *carrier = new_inst(f, OP_COPY, 0, 0);
    carrier->narrow = phi->narrow;
    carrier->mark = NONE;
    enrol(c, carrier);
    enrol(c, phi);
    PUSH(f->cc, c->copies, phi);
    EACH_BLOCK(from, phi->block->predecessors) {
        Inst *copy = lower_before(f, from->last, OP_COPY, arg(phi, from_i), NULL);
        copy->mark = carrier->mark;
        copy->narrow = phi->narrow;
        enrol(c, arg(copy, 0));
        if (arg(copy, 0)->op != OP_CONSTANT) {
            PUSH(f->cc, c->copies, copy);
        }
    }
    phi->op = OP_COPY;
    phi->args[0] = carrier;
    phi->count = 1;
}

static int enrolled(const Inst *value) {
    return value->op == OP_CONSTANT ? NONE : value->mark;
}

/* Turns what is live at the block's end into what is live at its start, noting conflicts. */
static void walk_back(Coalescer *c, const Block *block, Set live) {
    for (Inst *inst = block->last; inst; inst = inst->previous) {
        if (inst->mark != NONE) {
            put(live, inst->mark, false);
            if (inst->op == OP_COPY && enrolled(arg(inst, 0)) != NONE) {
                put(live, arg(inst, 0)->mark, false);
            }
            add_all(c, c->conflicts[inst->mark], live);
        }
        for (int i = 0; i < inst->count; i++) {
            if (enrolled(arg(inst, i)) != NONE) {
                put(live, arg(inst, i)->mark, true);
            }
        }
    }
}

static void find_conflicts(Coalescer *c) {
    Function *f = c->f;
    int words = c->set_words = c->values.count / 64 + 1;
    Set at_start = NEW(f->cc, uint64_t, words * f->blocks.count),
        live = NEW(f->cc, uint64_t, words);
    c->conflicts = NEW(f->cc, Set, c->values.count);
    for (int i = 0; i < c->values.count; i++) {
        c->conflicts[i] = NEW(f->cc, uint64_t, words);
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = f->blocks.count - 1; i >= 0; i--) {
            memset(live, 0, words * sizeof *live);
            EACH_BLOCK(to, f->blocks.at[i]->successors) {
                add_all(c, live, at_start + words * to->index);
            }
            walk_back(c, f->blocks.at[i], live);
            changed |= add_all(c, at_start + words * i, live);
        }
    }
    for (int a = 0; a < c->values.count; a++) {
        for (int b = 0; b < c->values.count; b++) {
            if (has(c->conflicts[a], b)) {
                put(c->conflicts[b], a, true);
            }
        }
    }
}

static int leader_of(const Coalescer *c, int n) {
    while (c->leader[n] != n) {
        n = c->leader[n];
    }
    return n;
}

static int more_frequent_first(const void *a, const void *b) {
    const Inst *x = *(Inst *const *)a, *y = *(Inst *const *)b;
    if (x->block->frequency != y->block->frequency) {
        return x->block->frequency < y->block->frequency ? 1 : -1;
    }
    return x->id - y->id;
}

static void coalesce(Coalescer *c) {
    c->leader = NEW(c->f->cc, int, c->values.count);
    for (int i = 0; i < c->values.count; i++) {
        c->leader[i] = i;
    }
    if (c->copies.count) {
        qsort(c->copies.at, c->copies.count, sizeof(Inst *), more_frequent_first);
    }
    EACH(Inst *, copy, c->copies) {
        int a = leader_of(c, copy->mark), b = leader_of(c, arg(copy, 0)->mark);
        /* Joining a wide variable costs a small one its B register, which only a step is worth. */
        bool is_step = arg(copy, 0)->op == OP_ADD && !c->values.at[a]->narrow;
        if (a == b || has(c->conflicts[a], b) ||
            (c->values.at[a]->narrow != c->values.at[b]->narrow && !is_step)) {
            continue;
        }
        c->leader[b] = a;
        add_all(c, c->conflicts[a], c->conflicts[b]);
        for (int other = 0; other < c->values.count; other++) {
            if (has(c->conflicts[b], other)) {
                put(c->conflicts[other], a, true);
            }
        }
    }
}

/* Numbers the variables that live in more than one block first. */
static void number_variables(const Coalescer *c, Variables *variables) {
    Function *f = c->f;
    Inst **owner =
        NEW(f->cc, Inst *, f->inst_count); /* by id: the value that stands for its variable */
    Insts all = {0};
    const Block **seen_in = NEW(f->cc, const Block *, f->inst_count);
    bool *shared = NEW(f->cc, bool, f->inst_count);
    EACH_BLOCK(block, f->blocks) {
        EACH_INST(inst, block) {
            for (int i = has_result(inst) ? -1 : 0; i < inst->count; i++) {
                Inst *value = i < 0 ? inst : arg(inst, i);
                if (!owner[value->id]) {
                    PUSH(f->cc, all, value);
                }
                Inst *chief =
                    enrolled(value) == NONE ? value : c->values.at[leader_of(c, value->mark)];
                owner[value->id] = chief;
                shared[chief->id] |= (seen_in[chief->id] && seen_in[chief->id] != block) ||
                                     enrolled(value) != NONE ||
                                     (value->op == OP_CONSTANT && block->loop);
                seen_in[chief->id] = block;
            }
        }
    }
    for (int pass = 0; pass < 2; pass++) {
        variables->shared = variables->all.count;
        EACH(Inst *, value, all) {
            if (owner[value->id] != value || shared[value->id] != (pass == 0)) {
                continue;
            }
            value->variable = variables->all.count;
            PUSH(f->cc, variables->all,
                 (Variable){.constant = value->op == OP_CONSTANT ? value : NULL,
                            .small = value->narrow});
        }
    }
    EACH(Inst *, value, all) {
        value->variable = owner[value->id]->variable;
    }
    variables->scratch = variables->all.count;
    PUSH(f->cc, variables->all, (Variable){0});
    PUSH(f->cc, variables->all, (Variable){.small = true, .prefers_b = true});
}

/* How much an operand, or the result if it is -1, gains from being in a B register, in
 * instructions saved. A tenth only breaks a tie, since it leaves an X register free. */
static double b_advantage(Inst *inst, int operand) {
    bool all_narrow = true;
    for (int i = 0; i < inst->count; i++) {
        all_narrow &= arg(inst, i)->narrow;
    }
    switch (inst->op) {
    case OP_COPY:
    case OP_NARROW:
    case OP_PARAMETER:
        return 0;
    case OP_LOAD:
    case OP_STORE:
        if (operand < (inst->op == OP_STORE)) {
            return -1;
        }
        return inst->count - (inst->op == OP_STORE) == 2 ? 1 : 0.1;
    case OP_ADD:
        if (!inst->narrow) {
            return -1;
        }
        return operand < 0 || inst->offset ? 0.1 : 0.5;
    case OP_SUBTRACT:
        return inst->narrow && all_narrow ? 0 : -1;
    case OP_ROTATE:
    case OP_SHIFT_SIGNED:
        return operand == 1 ? 1.1 : -1;
    case OP_BRANCH:
        if (is_value(arg(inst, 1), 0)) {
            return 0.1;
        }
        return all_narrow ? 1 : -1;
    case OP_TABLE:
        return 1;
    case OP_RETURN:
    case OP_TAIL_CALL:
        return operand == 0 ? 1 : -1;
    default:
        return -1;
    }
}

static void choose_classes(Function *f, Variables *variables) {
    double *advantage = NEW(f->cc, double, variables->all.count);
    EACH_BLOCK(block, f->blocks) {
        EACH_INST(inst, block) {
            if (inst->op == OP_COPY && inst->variable == arg(inst, 0)->variable) {
                remove_inst(inst);
                continue;
            }
            for (int i = has_result(inst) ? -1 : 0; i < inst->count; i++) {
                advantage[(i < 0 ? inst : arg(inst, i))->variable] +=
                    block->frequency * b_advantage(inst, i);
            }
        }
    }
    for (int v = 0; v < variables->all.count; v++) {
        variables->all.at[v].prefers_b = variables->all.at[v].small && advantage[v] > 0;
    }
}

Variables leave_ssa(Function *f) {
    Coalescer c = {.f = f};
    Variables variables = {0};
    split_edges(f);
    EACH_BLOCK(block, f->blocks) {
        EACH_INST(inst, block) {
            inst->mark = NONE;
        }
    }
    EACH_BLOCK(block, f->blocks) {
        EACH_INST(inst, block) {
            if (inst->op == OP_PHI) {
                replace_phi(&c, inst);
            }
        }
    }
    find_conflicts(&c);
    coalesce(&c);
    number_variables(&c, &variables);
    choose_classes(f, &variables);
    find_distances(f, &variables);
    return variables;
}
