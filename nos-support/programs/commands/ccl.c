/* Statements that test, skip and set. Expressions contain periods and parentheses, so these read
 * the statement's text rather than its parameters. */
#include "nos-support/programs/commands/ccl.h"

enum { LARGEST_REGISTER = 0377777 };

static const char *first_operand(void) {
    const char *at = statement()->list;
    while (*at == ' ') {
        at++;
    }
    return *at == ',' || *at == '(' ? at + 1 : at;
}

/* Returns what follows it. */
static const char *expect_terminator(const char *at) {
    while (*at == ' ') {
        at++;
    }
    if (*at != '.' && *at != ')') {
        abort_step(" ERROR IN EXPRESSION - UNEXPECTED %s.", *at ? at : "END");
    }
    return at + 1;
}

static word label_of(const Statement *bracket) {
    return bracket->count > 0 ? bracket->parameters[0].key : 0;
}

/* Passes statements up to and including the ENDIF, or if allowed the ELSE, that has this label. */
static void skip_to(word label, bool stop_at_else) {
    for (;;) {
        word packed[STATEMENT_WORDS];
        Statement next;
        system_call(NAME("TCS"), TCS_READ << 6, packed);
        if (packed[0] == 0) {
            abort_step(" NO ENDIF WITH LABEL %N.", label);
        }
        parse_packed_statement(&next, packed);
        if ((next.name == NAME("ENDIF") || (stop_at_else && next.name == NAME("ELSE"))) &&
            label_of(&next) == label) {
            message("%s", next.text);
            return;
        }
        release_statement(&next);
    }
}

/* IF,TEST,LABEL. brackets statements, and IF(TEST)STATEMENT. guards one. */
static void conditional(void) {
    const char *at = first_operand();
    bool holds = evaluate(&at) != 0;
    if (*at == ',') {
        at++;
        word label = scan_symbol(&at);
        expect_terminator(at);
        if (label == 0) {
            missing_parameter("LABEL");
        }
        if (!holds) {
            skip_to(label, true);
        }
        return;
    }
    for (at = expect_terminator(at); *at == ' ';) {
        at++;
    }
    if (*at == 0) {
        missing_parameter("LABEL OR STATEMENT");
    }
    if (holds) {
        char last = at[string_length(at) - 1];
        run_next("%s%s", at,
                 job_origin() == ORIGIN_TERMINAL && last != '.' && last != ')' ? "." : "");
    }
}

static void skip(void) {
    if (label_of(statement()) == 0) {
        missing_parameter("LABEL");
    }
    skip_to(label_of(statement()), false);
}

static void end_if(void) {
}

static void set(void) {
    const char *at = first_operand();
    int attribute = register_named(scan_symbol(&at));
    while (*at == ' ') {
        at++;
    }
    if (attribute < 0 || *at++ != '=') {
        missing_parameter("R1=, R2=, R3=, R1G= OR EF=");
    }
    int value = evaluate(&at);
    expect_terminator(at);
    if (value > LARGEST_REGISTER || value < -LARGEST_REGISTER) {
        abort_step(" ERROR IN EXPRESSION - OVERFLOW.");
    }
    set_job_attribute(attribute, (word)value);
}

static void display(void) {
    const char *at = first_operand();
    int value = evaluate(&at);
    expect_terminator(at);
    message(" %10d %10oB", value, value);
}

int main(void) {
    static const Command commands[] = {
        {NAME("IF"), conditional},  {NAME("IFE"), conditional}, {NAME("ELSE"), skip},
        {NAME("SKIP"), skip},       {NAME("ENDIF"), end_if},    {NAME("SET"), set},
        {NAME("DISPLAY"), display}, {NAME("BEGIN"), begin},     {NAME("REVERT"), revert}};
    run_command(commands, COUNT_OF(commands));
    return 0;
}
