#include "nos-support/programs/commands/jumps.h"

#include "nos-support/programs/commands/expression.h"
#include "nos-support/programs/commands/statements.h"

/* The label of WHILE or ELSEIF follows the first comma that is not within the expression. */
static word label_after_test(const Statement *bracket) {
    const char *at = first_operand(bracket->list);
    for (int depth = 0; *at && (*at != ',' || depth > 0);) {
        depth += (*at == '(') - (*at == ')');
        at = *at == '$' ? after_literal(at) : at + 1;
    }
    at += *at == ',';
    return scan_symbol(&at);
}

static word label_of(const Statement *bracket) {
    if (bracket->name == NAME("WHILE") || bracket->name == NAME("ELSEIF")) {
        return label_after_test(bracket);
    }
    return bracket->count > 0 ? bracket->parameters[0].key : 0;
}

static word own_label(void) {
    word label = label_of(statement());
    if (label == 0) {
        missing_parameter("LABEL");
    }
    return label;
}

static bool test_holds(const Statement *bracket) {
    const char *at = first_operand(bracket->list);
    bool holds = evaluate(&at) != 0;
    if (*at++ != ',' || scan_symbol(&at) == 0) {
        missing_parameter("LABEL");
    }
    expect_terminator(at);
    return holds;
}

/* Passes statements up to and including the `closer` that has this label, or if allowed a branch
 * that is taken. */
static void skip_to(word closer, word label, bool to_branch) {
    Passed passed = {0};
    const Statement *next = &passed.statement;
    while (pass_statement(&passed)) {
        bool is_branch = to_branch && (next->name == NAME("ELSE") || next->name == NAME("ELSEIF"));
        if ((next->name == closer || is_branch) && label_of(next) == label &&
            (next->name != NAME("ELSEIF") || test_holds(next))) {
            message("%s", next->text);
            return;
        }
    }
    abort_step(" NO %N WITH LABEL %N.", closer, label);
}

void conditional(void) {
    const char *at = first_operand(statement()->list);
    bool holds = evaluate(&at) != 0;
    if (*at == ',') {
        at++;
        word label = scan_symbol(&at);
        expect_terminator(at);
        if (label == 0) {
            missing_parameter("LABEL");
        }
        if (!holds) {
            skip_to(NAME("ENDIF"), label, true);
        }
        return;
    }
    at = after_blanks(expect_terminator(at));
    if (*at == 0) {
        missing_parameter("LABEL OR STATEMENT");
    }
    if (holds) {
        char last = at[string_length(at) - 1];
        run_next("%s%s", at,
                 job_origin() == ORIGIN_TERMINAL && last != '.' && last != ')' ? "." : "");
    }
}

void skip_to_endif(void) {
    skip_to(NAME("ENDIF"), own_label(), false);
}

void start_loop(void) {
    if (!test_holds(statement())) {
        skip_to(NAME("ENDW"), own_label(), false);
    }
}

/* Goes back to the nearest WHILE with its label, which then tests again. */
void end_loop(void) {
    word label = own_label();
    int end = statement_position();
    int start = -1;
    Passed passed = {0};
    set_statement_position(0);
    while (pass_statement(&passed) && passed.position < end) {
        if (passed.statement.name == NAME("WHILE") && label_of(&passed.statement) == label) {
            start = passed.position;
        }
    }
    set_statement_position(start >= 0 ? start : end);
    if (start < 0) {
        abort_step(" NO WHILE WITH LABEL %N.", label);
    }
}

/* To NOS the statements of a CALL are part of the caller's, so the search goes on there. */
void jump_to(word target) {
    for (;;) {
        int here = statement_position();
        bool is_job = procedure_depth() == 0;
        bool was_begun = false;
        Passed passed = {0};
        set_statement_position(0);
        if (is_job) {
            pass_statement(&passed); /* the job statement */
        }
        while (pass_statement(&passed)) {
            if (passed.tag == target || passed.statement.name == target) {
                set_statement_position(passed.position);
                return;
            }
            was_begun = same_string(passed.statement.text, PROCEDURE_END);
        }
        if (is_job || was_begun) {
            set_statement_position(here);
            abort_step(" NO STATEMENT WITH TAG OR NAME %N.", target);
        }
        leave_procedure(false);
    }
}

void go_to(void) {
    allow_parameters(1);
    jump_to(own_label());
}
