/* FORTRAN and FTNTS choose a terminal's compiler: FTN5 or FTN. RUN then has it compile and run the
 * primary file, and RNH does the same with no heading. */
#include "nos-support/lib/statement/command.h"

#define BINARY_FILE NAME("ZZZZRUN")

static void choose_subsystem(void) {
    allow_parameters(0);
    set_job_attribute(JOB_SUBSYSTEM,
                      called_as(NAME("FTNTS")) ? SUBSYSTEM_FTNTS : SUBSYSTEM_FORTRAN);
}

/* A file that was written elsewhere may be in the usual columns instead. */
static bool has_line_numbers(word name) {
    File *file = open_existing(name, SMALL_BUFFER);
    char first[2];
    file_rewind(file);
    if (is_binary(file)) {
        abort_step(" %N IS NOT SOURCE TEXT. TYPE CATALOG,%N,R OR SEE HELP.", name, name);
    }
    int length = read_text(file, first, sizeof first);
    file_rewind(file);
    if (length < 0) {
        abort_step(" FILE %N IS EMPTY. TYPE SOME NUMBERED LINES FIRST.", name);
    }
    return is_digit(first[0]);
}

static void run_program(void) {
    word name = 0;
    bool positional = parameter_at(0) && !parameter_at(0)->value_text;
    take_keywords(&(Keyword){NAME("I"), KEYWORD_FILE, &name, 0}, 1, positional);
    name = positional ? file_at(0, 0) : name;
    name = name != 0 ? name : primary_file();
    bool numbered = has_line_numbers(name);
    if (called_as(NAME("RUN"))) {
        tell_terminal("%N%N", system_time(TIM_DATE), system_time(TIM_CLOCK));
        tell_terminal("PROGRAM   %N", name);
        tell_terminal(" ");
    }
    file_control(BINARY_FILE, CIO_RETURN);
    run_next("%s(I=%N,B=%N,L=0,GO%s)",
             job_attribute(JOB_SUBSYSTEM) == SUBSYSTEM_FTNTS ? "FTN" : "FTN5", name, BINARY_FILE,
             numbered ? ",SEQ" : "");
}

int main(void) {
    static const Command commands[] = {{NAME("FORTRAN"), choose_subsystem},
                                       {NAME("FTNTS"), choose_subsystem},
                                       {NAME("RUN"), run_program},
                                       {NAME("RNH"), run_program}};
    run_command(commands, COUNT_OF(commands));
    return 0;
}
