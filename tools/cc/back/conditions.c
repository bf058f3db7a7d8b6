/* Gives each branch its own comparison, and joins pairs of branches that lead to the same place:
 * a branch takes as long as five other instructions, even when it is not taken.
 * Afterwards EQ and NE take both zeros as equal, and LT and GE against zero test the sign bit. */
#include "tools/cc/back/back.h"

enum { BRANCH_TIME = 13, OPERATION_TIME = 4, LOAD_TIME = 7 };

static void set_test(Inst *branch, Op test, Inst *a, Inst *b) {
    branch->test = test;
    branch->args[0] = a;
    branch->args[1] = b;
    branch->count = 2;
}

/* Rotating a bit into the sign saves making a mask. */
static bool test_one_bit(Function *f, Inst *branch, Inst *test) {
    Inst *masked = arg(test, 0);
    if (!is_value(arg(test, 1), 0) || masked->op != OP_AND || masked->uses > 1 ||
        !is_number(arg(masked, 1)) || __builtin_popcountll(arg(masked, 1)->value) != 1) {
        return false;
    }
    Inst *value = arg(masked, 0);
    Bits places = 60 - bits_width(arg(masked, 1)->value);
    if (value->op == OP_ROTATE && is_number(arg(value, 1)) && value->uses == 1) {
        places = (places + arg(value, 1)->value) % 60;
        value = arg(value, 0);
    }
    if (places) {
        value = lower_before(f, branch, OP_ROTATE, value, number(f, places));
    }
    set_test(branch, test->op == OP_NE ? OP_LT : OP_GE, value, number(f, 0));
    return true;
}

static void lower_branch(Function *f, Inst *branch) {
    Inst *test = arg(branch, 0), *zero = number(f, 0);
    bool is_equality = test->op == OP_EQ || test->op == OP_NE;
    if (!is_comparison(test->op)) {
        set_test(branch, OP_NE, test, zero);
    } else if (is_equality && test_one_bit(f, branch, test)) {
        return;
    } else if (test->flags & IS_INT) {
        set_test(branch, test->op, arg(test, 0), arg(test, 1));
    } else if (is_equality) {
        set_test(branch, test->op,
                 lower_before(f, branch, OP_POPULATION, differing_bits(f, branch, test), NULL),
                 zero);
    } else {
        set_test(branch, test->op, sign_if_less(f, branch, test), zero);
    }
}

/* The test under which the block goes to that successor. */
static Op test_for(const Block *block, const Block *to) {
    return block->last->test ^ (block->successors.at[0] != to);
}

/* Whether it is a test of a positive value against zero, which is cheap to join with others. */
static bool tests_positive(Inst *branch) {
    return branch->test <= OP_NE && is_value(arg(branch, 1), 0) && is_positive(arg(branch, 0));
}

/* A value that is negative just when the branch's test is LT, or NE, and holds. */
static Inst *as_sign(Function *f, Inst *position, Inst *branch) {
    Inst *a = arg(branch, 0), *b = arg(branch, 1);
    if (branch->test <= OP_NE) {
        return lower_before(f, position, OP_SUBTRACT, b, a);
    }
    return is_value(b, 0) ? a : lower_before(f, position, OP_SUBTRACT, a, b);
}

/* The time that a test takes as a sign, beyond what it takes as a branch. NEVER if it cannot be
 * one. */
static int sign_time(Inst *branch) {
    if (branch->test <= OP_NE) {
        return tests_positive(branch) ? 2 * OPERATION_TIME : NEVER;
    }
    /* Small values might have been compared in B registers. */
    return arg(branch, 0)->narrow && arg(branch, 1)->narrow && !is_value(arg(branch, 1), 0)
               ? 2 * OPERATION_TIME
               : 0;
}

/* The time of the block's work, or NEVER if it cannot run ahead of the branch that guards it. */
static int speculation_time(const Block *block) {
    int time = is_value(arg(block->last, 1), 0) ? 0 : OPERATION_TIME;
    EACH_INST(inst, block) {
        if (inst == block->last) {
            break;
        }
        if (!can_speculate(inst, block->predecessors.at[0])) {
            return NEVER;
        }
        time += inst->op == OP_LOAD ? LOAD_TIME : OPERATION_TIME;
    }
    return time;
}

static void join(Function *f, Block *first, Block *second, Block *shared, bool as_bits) {
    Inst *one = first->last, *two = second->last, *zero = number(f, 0);
    Op tests[] = {test_for(first, shared), test_for(second, shared)};
    double chance = edge_probability(first, shared) +
                    edge_probability(first, second) * edge_probability(second, shared);
    if (as_bits) {
        Inst *either = lower_before(f, two, OP_OR, arg(one, 0), arg(two, 0));
        either->ones = arg(one, 0)->ones | arg(two, 0)->ones;
        set_test(two, OP_NE, either, zero);
    } else {
        Inst *x = as_sign(f, two, one), *y = as_sign(f, two, two);
        bool x_set = tests[0] == OP_LT || tests[0] == OP_NE,
             y_set = tests[1] == OP_LT || tests[1] == OP_NE;
        Op op_if_alike = x_set ? OP_OR : OP_AND;
        Op op = x_set != y_set ? OP_OR_NOT : op_if_alike;
        set_test(two, x_set || y_set ? OP_LT : OP_GE,
                 lower_before(f, two, op, x_set ? x : y, x_set ? y : x), zero);
    }
    second->successors.at[1] = second->successors.at[second->successors.at[0] == shared];
    second->successors.at[0] = shared;
    two->flags = chance < RARE ? TRUE_IS_RARE : 0;
    two->flags |= chance > 1 - RARE / 2 ? FALSE_IS_RARE : 0;
    cut_successors(first, second);
    absorb_successor(f, first);
}

static bool try_to_join(Function *f, Block *first, Block *second, Block *shared) {
    if (second->last->op != OP_BRANCH || second->predecessors.count != 1 ||
        second->loop != first->loop || block_position(&second->successors, shared) < 0 ||
        !same_phi_arguments(shared, first, second)) {
        return false;
    }
    Inst *one = first->last, *two = second->last;
    bool as_bits = tests_positive(one) && tests_positive(two) && test_for(first, shared) == OP_NE &&
                   test_for(second, shared) == OP_NE;
    int extra = OPERATION_TIME + (as_bits ? 0 : sign_time(one) + sign_time(two)),
        work = speculation_time(second);
    double skipped = edge_probability(first, shared);
    if (work == NEVER || extra + skipped * work > (1 - skipped) * BRANCH_TIME + 2) {
        return false;
    }
    join(f, first, second, shared, as_bits);
    return true;
}

void lower_conditions(Function *f) {
    EACH_BLOCK(block, f->blocks) {
        if (block->last->op == OP_BRANCH) {
            lower_branch(f, block->last);
        }
    }
    remove_dead_code(f);
    EACH_BLOCK(block, f->blocks) {
        for (int i = 0; i < 2 && block->last->op == OP_BRANCH; i++) {
            if (try_to_join(f, block, block->successors.at[i], block->successors.at[1 - i])) {
                i = -1;
            }
        }
    }
    analyse_flow(f);
}
