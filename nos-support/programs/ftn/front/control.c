/* A subroutine with alternate returns gives back the number of the one taken, or 0. */
#include "nos-support/programs/ftn/front/control.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/character.h"
#include "nos-support/programs/ftn/front/constants.h"
#include "nos-support/programs/ftn/front/expression.h"
#include "nos-support/programs/ftn/front/labels.h"
#include "nos-support/programs/ftn/front/nesting.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"
#include "nos-support/programs/ftn/front/sequence.h"

enum { STOP_DIGITS = 5 };

bool starts_assignment(void) {
    const small *at = after_name(cursor);
    if (!is_letter_code(*cursor)) {
        return false;
    }
    if (*at == '(') {
        at = after_parentheses(at);
        at = *at == '(' ? after_parentheses(at) : at;
    }
    return *at == '=';
}

/* If `is_passed_on`, returns what stands for the value that the target gets. */
static Tree *assign_to(Tree *target, Tree *value, bool is_passed_on) {
    if (failed) {
        return value;
    }
    if (target->op == T_VARIABLE) {
        check_changeable(target->symbol);
    }
    if (target->type == CHARACTER) {
        add_action(text_assignment(target, value));
        return target;
    }
    value = converted(value, target->type);
    if (is_passed_on && value->op != T_CONSTANT) {
        Tree *cell = new_cell(target->type, AREA_TEMPORARY);
        add_assignment(cell, value);
        value = cell;
    }
    add_assignment(target, value);
    return value;
}

/* In A=B=C, B gets C and then A gets B, converted again. */
void assignment_statement(void) {
    Tree *targets = NULL;
    Tree *last = operand(read_designator());
    for (expect('='); rarely(starts_assignment()); expect('=')) {
        targets = new_tree(T_LIST, NO_TYPE, last, targets);
        last = operand(read_designator());
    }
    Tree *value = assign_to(last, read_expression(), targets != NULL);
    for (; targets != NULL; targets = targets->right) {
        value = assign_to(targets->left, value, targets->right != NULL);
    }
}

static Tree *read_label_variable(void) {
    Symbol *symbol = read_variable();
    if (symbol->type != INTEGER && (options.ftn5 || is_wide(symbol->type))) {
        fail("%N MUST BE AN INTEGER TO HOLD A LABEL", symbol->name);
    }
    return variable_tree(symbol);
}

void assign_statement(void) {
    int number = read_label();
    if (!accept_word("TO")) {
        fail_expecting("TO");
        return;
    }
    Tree *label = place_tree(use_label(number, ON_EXECUTABLE | ON_FORMAT));
    add_assignment(read_label_variable(), new_tree(T_ADDRESS, INTEGER, label, NULL));
}

/* From after the parenthesis to after the closing one. */
static void read_label_list(TreeList *labels) {
    do {
        append(labels, place_tree(read_jump_target()));
    } while (accept(','));
    expect(')');
}

static void add_fault(Tree *condition, int fault, Tree *value) {
    Tree *call = value_call(NAME("FAULT."), NO_TYPE, integer_tree(fault), value);
    add_action(condition != NULL ? new_tree(T_GUARD, NO_TYPE, condition, call) : call);
}

/* A number that is out of range goes on to the next statement in FORTRAN 77, and is fatal in FTN.
 */
static void computed_go_to(void) {
    TreeList labels = {NULL, NULL, 0};
    read_label_list(&labels);
    accept(',');
    Tree *number = read_integer_expression();
    add_step(S_SWITCH, number, NO_PLACE)->labels = labels.first;
    if (!options.ftn5) {
        add_fault(NULL, FAULT_COMPUTED_GO_TO, number);
    }
}

/* Most variables that hold no label hold zero or less, so only that is checked. */
static void assigned_go_to(void) {
    TreeList labels = {NULL, NULL, 0};
    Tree *address = make(T_SAME, INTEGER, read_label_variable(), NULL);
    if (accept(',') || *cursor == '(') {
        expect('(');
        read_label_list(&labels);
    }
    add_fault(sign_test(plus(address, -RA_LOAD_POINT)), FAULT_ASSIGNED_GO_TO, address);
    add_step(S_JUMP_TO, address, NO_PLACE);
}

void go_to_statement(void) {
    if (accept('(')) {
        computed_go_to();
    } else if (is_letter_code(*cursor)) {
        assigned_go_to();
    } else {
        add_step(S_JUMP, NULL, read_jump_target());
    }
}

/* With two labels, the first is for true or for not zero. */
void read_if_labels(Tree *value) {
    TreeList labels = {NULL, NULL, 0};
    int first = read_jump_target();
    expect(',');
    int second = read_jump_target();
    if (value->type == LOGICAL) {
        add_step(S_BRANCH, value, first);
        add_step(S_JUMP, NULL, second);
        return;
    }
    append(&labels, place_tree(first));
    append(&labels, place_tree(second));
    if (accept(',')) {
        append(&labels, place_tree(read_jump_target()));
    } else {
        append(&labels, place_tree(first));
        count_use(first);
    }
    value = converted(value, common_type(value, value));
    add_step(S_SIGN, value, NO_PLACE)->labels = labels.first;
}

void call_statement(void) {
    TreeList arguments = {NULL, NULL, 0};
    TreeList labels = {NULL, NULL, 0};
    Symbol *symbol = symbol_named(read_name());
    Tree *routine = variable_tree(symbol);
    if (symbol->kind == UNIT_NAME) {
        warn("%N CALLS ITSELF, WHICH LOSES THE WAY BACK", symbol->name);
        routine = place_tree(external_place(symbol->name));
    } else if (may_become_procedure(symbol)) {
        symbol->kind = EXTERNAL;
    } else if (symbol->kind == INTRINSIC) {
        routine = place_tree(external_place(symbol->name));
    } else if (symbol->kind != EXTERNAL) {
        fail("%N IS NOT A SUBROUTINE", symbol->name);
    }
    if (accept('(')) {
        read_arguments(&arguments, &labels);
    }
    if (accept_word(",RETURNS(")) {
        read_label_list(&labels);
    }
    Tree *call = new_tree(T_CALL, INTEGER, routine, arguments.first);
    if (labels.first != NULL) {
        add_step(S_SWITCH, call, NO_PLACE)->labels = labels.first;
    } else {
        add_action(call);
    }
}

static Tree *read_return_number(void) {
    if (unit.kind != SUBROUTINE) {
        fail("ONLY A SUBROUTINE HAS ALTERNATE RETURNS");
    }
    if (is_letter_code(*cursor) && *after_name(cursor) == 0) {
        const small *start = cursor;
        const Symbol *symbol = symbol_named(read_name());
        if (symbol->kind == RETURN_NAME || failed) {
            return integer_tree(symbol->offset);
        }
        cursor = start;
    }
    unit.has_alternate_returns = true;
    return read_integer_expression();
}

/* The number is left in the result cell, which each entry sets to 0. */
void return_statement(void) {
    if (*cursor != 0) {
        add_assignment(cell_tree(INTEGER, AREA_DATA, unit.result), read_return_number());
    }
    add_jump_to(unit.exit);
}

static void halt(word entry) {
    TreeList arguments = {NULL, NULL, 0};
    if (is_string_mark(*cursor)) {
        Tree *text = read_constant();
        text->type = CHARACTER;
        append(&arguments, argument_for(text, 0));
    } else if (is_digit_character(*cursor)) {
        Tree *text = new_string(CHARACTER, STOP_DIGITS);
        for (text->length = 0; text->length < STOP_DIGITS && is_digit_character(*cursor);) {
            set_code_at((word *)text->text, (int)text->length++, display_of_ascii(*cursor++));
        }
        append(&arguments, argument_for(text, 0));
    }
    add_action(library_call(entry, NO_TYPE, &arguments));
}

void stop_statement(void) {
    halt(NAME("STOP."));
}

void pause_statement(void) {
    halt(NAME("PAUSE."));
}
