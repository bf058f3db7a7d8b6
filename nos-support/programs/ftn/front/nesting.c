/* A loop becomes: the limit and step put in cells, the variable set, a test for no passes, the top,
 * the body, the variable stepped, and a branch back. */
#include "nos-support/programs/ftn/front/nesting.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/expression.h"
#include "nos-support/programs/ftn/front/labels.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"
#include "nos-support/programs/ftn/front/sequence.h"

enum { IN_IF, IN_ELSE, IN_DO, IN_WHILE };

typedef struct Construct {
    struct Construct *outer;
    small kind;
    Origin origin;
    int top;       /* of a loop; in a block IF, where a false condition goes */
    int exit;      /* what follows the construct */
    int terminal;  /* the number of a loop's last statement, or 0 */
    int next_pass; /* see before_labelled */

    /* Leaves, kept whole because a loop may outlast its trees. */
    Symbol *variable;
    Tree start;
    Tree limit; /* with a variable that is not INTEGER, a cell that counts the passes left */
    Tree step;
    bool one_trip;
    Step *top_step;
    int part;
} Construct;

static Construct *innermost;
static Construct *unused;
static const Construct *latest_loop; /* until it or another ends */

void start_nesting(void) {
    innermost = NULL;
    unused = NULL;
    latest_loop = NULL;
}

static Construct *push(int kind) {
    Construct *it = unused != NULL ? unused : arena_take(&unit_arena, WORDS_OF(Construct));
    unused = unused != NULL ? unused->outer : NULL;
    it->outer = innermost;
    it->kind = kind;
    it->origin = *here();
    it->top = new_label();
    it->exit = NO_PLACE;
    it->terminal = 0;
    it->next_pass = NO_PLACE;
    it->variable = NULL;
    innermost = it;
    return it;
}

static int exit_of(Construct *it) {
    it->exit = it->exit != NO_PLACE ? it->exit : new_label();
    return it->exit;
}

static void pop(void) {
    Construct *it = innermost;
    if (it->exit != NO_PLACE) {
        add_step(S_LABEL, NULL, it->exit);
    }
    if (it->variable != NULL) {
        it->variable->flags &= ~IS_LOOP_VARIABLE;
    }
    innermost = it->outer;
    it->outer = unused;
    unused = it;
}

bool is_nested(void) {
    return innermost != NULL;
}

bool in_innermost_loop(void) {
    return latest_loop != NULL;
}

void check_changeable(const Symbol *symbol) {
    if ((symbol->flags & IS_LOOP_VARIABLE) != 0) {
        warn("%N IS CHANGED WITHIN ITS OWN DO LOOP", symbol->name);
    }
}

void read_control(Control *control) {
    Symbol *variable = read_variable();
    int type = variable->type;
    if (type > DOUBLE) {
        fail("A DO VARIABLE CANNOT BE %s", type_name(type));
        type = INTEGER;
    }
    check_changeable(variable);
    control->variable = variable;
    expect('=');
    control->start = converted(read_expression(), type);
    expect(',');
    control->limit = converted(read_expression(), type);
    control->step = converted(accept(',') ? read_expression() : integer_tree(1), type);
    if (control->step->op == T_CONSTANT && integer_of(control->step->value) == 0) {
        fail("A DO LOOP CANNOT HAVE A STEP OF ZERO");
    }
}

static Tree *leaf(const Tree *kept) {
    return copy_tree(&tree_arena, kept);
}

/* A constant, or a cell that has been given the value. */
static Tree *held(Tree *value) {
    if (value->op == T_CONSTANT) {
        return value;
    }
    Tree *cell = new_cell(value->type, AREA_DATA);
    add_assignment(cell, value);
    return cell;
}

/* True once `index` has passed the limit. With a step of unknown sign, the distance left is turned
 * round if the step is negative. */
static Tree *is_past(const Construct *it, Tree *index) {
    Tree *limit = leaf(&it->limit);
    if (it->step.op == T_CONSTANT && is_negative(it->step.value)) {
        return sign_test(arithmetic(T_SUBTRACT, index, limit));
    }
    Tree *left = arithmetic(T_SUBTRACT, limit, index);
    if (it->step.op != T_CONSTANT) {
        Tree *sign = make(T_SHIFT, INTEGER, leaf(&it->step), integer_tree(-59));
        left = arithmetic(T_ADD, make(T_XOR, INTEGER, left, sign), integer_tree(0));
    }
    return sign_test(left);
}

static void guard_step(const Construct *it) {
    if (it->step.op != T_CONSTANT && options.ftn5) {
        Tree *zero = integer_tree(0);
        Tree *fault = value_call(NAME("FAULT."), NO_TYPE, integer_tree(FAULT_ZERO_STEP), zero);
        add_action(new_tree(T_GUARD, NO_TYPE, comparison(T_EQUAL, leaf(&it->step), zero), fault));
    }
}

void open_loop(const Control *control) {
    Construct *it = push(IN_DO);
    if (failed) {
        return;
    }
    Tree *variable = variable_tree(control->variable);
    Tree *none;
    it->variable = control->variable;
    it->variable->flags |= IS_LOOP_VARIABLE;
    it->limit = *held(control->limit);
    it->step = *held(control->step);
    it->start = control->start->op == T_CONSTANT ? *control->start : *variable;
    guard_step(it);
    add_assignment(variable, control->start);
    if (variable->type == INTEGER) {
        none = is_past(it, leaf(&it->start));
    } else {
        Tree *span =
            arithmetic(T_ADD, arithmetic(T_SUBTRACT, leaf(&it->limit), variable), leaf(&it->step));
        Tree *passes = converted(arithmetic(T_DIVIDE, span, leaf(&it->step)), INTEGER);
        it->limit = *new_cell(INTEGER, AREA_DATA);
        add_assignment(leaf(&it->limit), plus(passes, -1));
        none = sign_test(leaf(&it->limit));
    }
    it->one_trip = options.one_trip;
    if (!it->one_trip && (none->op != T_CONSTANT || is_negative(none->value))) {
        add_branch_to(none, exit_of(it));
    }
    it->top_step = add_step(S_LOOP, NULL, it->top);
    it->part = part_number();
    latest_loop = it;
}

static void step_variable(const Construct *it) {
    Tree *variable = variable_tree(it->variable);
    Tree *stepped = arithmetic(T_ADD, variable, leaf(&it->step));
    Step *increment =
        add_step(S_ACTION, new_tree(T_ASSIGN, variable->type, variable, stepped), NO_PLACE);
    if (variable->type != INTEGER) {
        add_assignment(leaf(&it->limit), plus(leaf(&it->limit), -1));
        add_branch_to(complement(sign_test(leaf(&it->limit))), it->top);
    } else {
        add_branch_to(complement(is_past(it, variable)), it->top);
    }

    if (variable->type == INTEGER && it->part == part_number()) {
        Loop *loop = arena_take(&tree_arena, WORDS_OF(Loop));
        *loop = (Loop){variable,        leaf(&it->start), leaf(&it->limit),
                       leaf(&it->step), it->one_trip,     increment};
        it->top_step->loop = loop;
    }
}

void close_loop(void) {
    Construct *it = innermost;
    if (it->next_pass != NO_PLACE) {
        add_step(S_LABEL, NULL, it->next_pass);
    }
    if (it->kind == IN_WHILE) {
        add_jump_to(it->top);
    } else if (it->variable != NULL) {
        step_variable(it);
    }
    latest_loop = NULL;
    pop();
}

static Tree *read_condition(void) {
    expect('(');
    Tree *condition = converted(read_expression(), LOGICAL);
    expect(')');
    return condition;
}

static void open_while(void) {
    Construct *it = push(IN_WHILE);
    add_step(S_LABEL, NULL, it->top);
    add_branch_to(complement(read_condition()), exit_of(it));
}

void do_statement(void) {
    Control control;
    int terminal = is_digit_character(*cursor) ? read_label() : 0;
    accept(',');
    if (terminal != 0 && is_defined(terminal)) {
        fail("LABEL %d, WHICH ENDS THE LOOP, COMES BEFORE IT", terminal);
        return;
    }
    if (terminal != 0 && innermost != NULL && innermost->terminal == terminal) {
        innermost->next_pass = detach_label(terminal);
    }
    if (*after_name(cursor) == '(' && accept_word("WHILE")) {
        open_while();
    } else {
        read_control(&control);
        open_loop(&control);
    }
    innermost->terminal = terminal;
}

void end_do_statement(void) {
    if (innermost == NULL || innermost->kind < IN_DO) {
        fail("END DO HAS NO DO");
    } else if (innermost->terminal == 0) {
        close_loop();
    }
}

/* Loops may share their last statement, and programs jump to it from the outer one, meaning its
 * next pass. Such jumps have a place of their own, which is after the inner loop if the statement
 * is CONTINUE, and otherwise at the statement. */
void before_labelled(int label, bool is_continue) {
    for (Construct *it = innermost; it != NULL && it->terminal == label; it = it->outer) {
        if (it->next_pass != NO_PLACE && !is_continue) {
            add_step(S_LABEL, NULL, it->next_pass);
            it->next_pass = NO_PLACE;
        }
    }
}

void after_labelled(int label) {
    while (innermost != NULL && innermost->terminal == label) {
        close_loop();
    }
    for (Construct *it = innermost; it != NULL; it = it->outer) {
        if (it->terminal == label) {
            fail("LABEL %d ENDS A LOOP WHILE A LOOP OR BLOCK IF WITHIN IT IS STILL OPEN", label);
            it->terminal = -1;
        }
    }
    while (innermost != NULL && innermost->terminal < 0) {
        pop();
    }
}

void open_if(Tree *condition) {
    add_branch_to(complement(condition), push(IN_IF)->top);
}

/* Ends the branch before an ELSE or ELSE IF. */
static bool start_branch(void) {
    if (innermost == NULL || innermost->kind != IN_IF) {
        fail("ELSE HAS NO BLOCK IF, OR FOLLOWS ANOTHER ELSE OR AN OPEN LOOP");
        return false;
    }
    add_jump_to(exit_of(innermost));
    add_step(S_LABEL, NULL, innermost->top);
    return true;
}

void else_if_statement(void) {
    if (start_branch()) {
        innermost->top = new_label();
        add_branch_to(complement(read_condition()), innermost->top);
        if (!accept_word("THEN")) {
            fail_expecting("THEN");
        }
    }
}

void else_statement(void) {
    if (start_branch()) {
        innermost->kind = IN_ELSE;
    }
}

void end_if_statement(void) {
    if (innermost == NULL || innermost->kind >= IN_DO) {
        fail("END IF HAS NO BLOCK IF, OR FOLLOWS AN OPEN LOOP");
        return;
    }
    if (innermost->kind == IN_IF) {
        add_step(S_LABEL, NULL, innermost->top);
    }
    pop();
}

void check_nesting(void) {
    for (const Construct *it = innermost; it != NULL; it = it->outer) {
        if (it->terminal > 0) {
            report(FATAL, &it->origin, "LABEL %d, WHICH ENDS THE LOOP, IS NOT DEFINED",
                   it->terminal);
        } else if (it->terminal == 0) {
            report(FATAL, &it->origin,
                   it->kind < IN_DO ? "THE BLOCK IF HAS NO END IF" : "THE LOOP HAS NO END DO");
        }
    }
}
