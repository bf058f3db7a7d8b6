/* The control language: statements that test, jump, set registers and run procedures. */
#include "nos-support/programs/commands/call.h"
#include "nos-support/programs/commands/expression.h"
#include "nos-support/programs/commands/jumps.h"
#include "nos-support/programs/commands/procedure.h"

enum { LARGEST_REGISTER = 0377777 };

static void end_if(void) {
}

static void set(void) {
    const char *at = first_operand(statement()->list);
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
    const char *at = first_operand(statement()->list);
    int value = evaluate(&at);
    expect_terminator(at);
    message(" %10d %10oB", value, value);
}

int main(void) {
    static const Command commands[] = {
        {NAME("IF"), conditional},     {NAME("IFE"), conditional},
        {NAME("ELSE"), skip_to_endif}, {NAME("ELSEIF"), skip_to_endif},
        {NAME("SKIP"), skip_to_endif}, {NAME("ENDIF"), end_if},
        {NAME("WHILE"), start_loop},   {NAME("ENDW"), end_loop},
        {NAME("GOTO"), go_to},         {NAME("SET"), set},
        {NAME("DISPLAY"), display},    {NAME("BEGIN"), begin},
        {NAME("REVERT"), revert},      {NAME("CALL"), call}};
    run_command(commands, COUNT_OF(commands));
    return 0;
}
