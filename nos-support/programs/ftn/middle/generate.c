/* Steps become the nodes of blocks, and entry and exit become instructions directly.
 *
 * A0 points to the argument list while a subprogram runs. In FORTRAN 77 each ENTRY has its own
 * list, so there the words are first copied to one list that has a place for every dummy. */
#include "nos-support/programs/ftn/middle/generate.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/back/pack.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/middle/calls.h"
#include "nos-support/programs/ftn/middle/loops.h"
#include "nos-support/programs/ftn/middle/survey.h"

static bool is_complete;
static bool is_first_part;
static bool copies_arguments;
static int saved_a0; /* its offset in AREA_DATA, or -1 if A0 is not used */

void start_generating(void) {
    is_first_part = true;
    block.overflowed = false;
    block.line = 0;
    set_line(0);
}

/* Whether going on from the step comes to the label. */
static bool falls_to(const Step *step, int label) {
    for (step = step->next; step != NULL && step->op == S_LABEL; step = step->next) {
        if (step->label == label) {
            return true;
        }
    }
    return false;
}

static void jump_from(const Step *step, int label) {
    if (!falls_to(step, label)) {
        add_jump(label);
    }
}

/* Jumps to `yes` if the condition is met, and otherwise to `no`. */
static void fork_from(const Step *step, int condition, Node *value, int yes, int no) {
    if (falls_to(step, yes)) {
        add_test(condition ^ 1, value, no);
    } else {
        add_test(condition, value, yes);
        jump_from(step, no);
    }
}

static void jump_by_sign(const Step *step) {
    const Tree *labels = step->labels;
    int below = (int)labels->left->place;
    int at = (int)labels->right->left->place;
    int above = (int)labels->right->right->left->place;
    Value value = {lower_word(step->tree), NULL};
    Value zero = {constant(0), NULL};
    if (below == above) {
        fork_from(step, IF_ZERO, value.high, at, above);
    } else if (at == above) {
        apply_binary(T_LESS, INTEGER, &value, &zero);
        fork_from(step, IF_NEGATIVE, value.high, below, above);
    } else if (at == below) {
        apply_binary(T_LESS, INTEGER, &zero, &value);
        fork_from(step, IF_NEGATIVE, zero.high, above, below);
    } else {
        add_test(IF_ZERO, value.high, at);
        fork_from(step, IF_NEGATIVE, value.high, below, above);
    }
}

static void jump_by_table(const Step *step) {
    int table = new_label();
    int past = new_label();
    int count = 0;
    for (const Tree *link = step->labels; link != NULL; link = link->right) {
        count++;
    }
    Node *number = lower_word(step->tree);
    Node *index = sum_of(number, integer(-1));
    add_test(IF_NEGATIVE, operation(OP_OR, index, difference_of(integer(count), number)), past);
    new_node(N_JUMP_BY, index, NULL)->place = table;
    place_label(table);
    for (const Tree *link = step->labels; link != NULL; link = link->right) {
        make_room();
        add_jump((int)link->left->place);
    }
    place_label(past);
}

/* A label that nothing jumps to would only cut a block short. */
static void lower_label(int label) {
    if (label_uses(label) > 0 || !(is_complete || block.in_loop)) {
        place_label(label);
    }
}

/* For the steps that may be in an innermost loop. */
static void lower_step(const Step *step) {
    if (step->op == S_LABEL) {
        lower_label(step->label);
        return;
    }
    mark_line(step->line);
    reuse_area(AREA_SCRATCH);
    if (step->op >= S_SIGN) {
        prepare(step->tree);
    }
    make_room();
    switch (step->op) {
    case S_ACTION:
        perform(step->tree);
        break;
    case S_JUMP:
        jump_from(step, step->label);
        break;
    case S_BRANCH:
        branch(step->tree, true, step->label);
        break;
    case S_SIGN:
        jump_by_sign(step);
        break;
    case S_SWITCH:
        jump_by_table(step);
        break;
    default:
        new_node(N_JUMP_BY, lower_word(step->tree), NULL);
    }
}

static void copy_arguments(const Tree *dummies) {
    int x = 6;
    for (const Tree *link = dummies; link != NULL; link = link->right) {
        if (link == dummies) {
            emit(OP_SET_A + FROM_A_B, 1, 1, 0);
        } else {
            emit_long(OP_SET_A + FROM_A_K, 1, 1, NO_PLACE, 1);
        }
        emit(OP_COPY, x, 1, 1);
        emit_long(OP_SET_A + FROM_B_K, x, 0, AREA_ARGUMENTS, link->left->symbol->offset);
        x ^= 1;
    }
    emit_long(OP_SET_A + FROM_B_K, 0, 0, AREA_ARGUMENTS, 0);
}

/* Every entry returns through the unit's own entry word, where a traceback also looks. */
static void enter(const Step *step) {
    add_label(step->label);
    set_line(step->line);
    if (!unit.is_called) {
        return;
    }
    pack_whole_word(0);
    if (step->label != unit.entry) {
        emit_long(OP_SET_A + FROM_B_K, 2, 0, step->label, 0);
        emit(OP_COPY, 7, 2, 2);
        emit_long(OP_SET_A + FROM_B_K, 7, 0, unit.entry, 0);
    }
    if (saved_a0 >= 0) {
        emit(OP_SET_X + FROM_A_B, 6, 0, 0);
        emit_long(OP_SET_A + FROM_B_K, 6, 0, AREA_DATA, saved_a0);
        if (copies_arguments) {
            copy_arguments(step->tree);
        } else {
            emit(OP_SET_A + FROM_A_B, 0, 1, 0);
        }
    }
    flush_window();
}

static void leave(const Step *step) {
    if (step->tree != NULL) {
        Value value;
        make_room();
        lower(step->tree->left, &value);
        set_x(6, value.high);
        if (value.low != NULL) {
            set_x(7, value.low);
        }
    }
    finish_block();
    if (saved_a0 >= 0) {
        emit_long(OP_SET_A + FROM_B_K, 1, 0, AREA_DATA, saved_a0);
        emit(OP_SET_A + FROM_X_B, 0, 1, 0);
    }
    emit_jump(unit.entry);
}

/* Scheduling takes time, so at OPT=1 it is kept for the loops that are compiled as one block. */
static void choose_window(void) {
    int unordered = options.list_code ? WINDOW_SINGLE : WINDOW_NONE;
    set_window(options.level >= 2 ? WINDOW_NARROW : unordered);
}

/* Returns the last step that it has dealt with. */
static const Step *start_loop(const Step *top) {
    finish_block();
    if (options.level == 0 || !survey_loop(top, is_complete) || !compile_loop(top, lower_step)) {
        add_label(top->label);
        return top;
    }
    for (const Step *step = top; step != top->loop->increment && !is_complete; step = step->next) {
        if (step->op == S_LABEL) {
            seal_label(step->label);
        }
    }
    choose_window();
    return top->loop->increment->next;
}

/* For the other steps. Returns the last that it has dealt with. */
static const Step *generate_step(const Step *step) {
    switch (step->op) {
    case S_LOOP:
        return start_loop(step);
    case S_ENTER:
        enter(step);
        break;
    case S_BOUND:
        if (step->shape->size_needed || !is_complete) {
            make_room();
            perform(step->tree);
        }
        break;
    default:
        leave(step);
    }
    return step;
}

int generate(const Step *steps, bool complete) {
    is_complete = complete;
    if (is_first_part) {
        is_first_part = false;
        copies_arguments =
            options.ftn5 && unit.kind != MAIN_PROGRAM && (unit.has_entries || !complete);
        saved_a0 = copies_arguments || unit.argument_words > 0 ? reserve(AREA_DATA, 1) : -1;
    }
    choose_window();
    for (const Step *step = steps; step != NULL && !block.overflowed; step = step->next) {
        if (step->op < S_LOOP) {
            lower_step(step);
        } else {
            step = generate_step(step);
        }
    }
    finish_block();
    flush_window();
    if (complete && copies_arguments) {
        reserve(AREA_ARGUMENTS, unit.argument_words);
    }
    return block.overflowed ? block.line : 0;
}
