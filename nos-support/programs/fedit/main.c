/* FEDIT(file,I=INPUT,L=OUTPUT,AS,A,RL=n,T=c): the TSOS File Editor (docs/reference/fedit.md). */
#include "nos-support/programs/fedit/control.h"
#include "nos-support/programs/fedit/dispatch.h"
#include "nos-support/programs/fedit/verbs.h"

static word first_file;
static word aborts_on_error;

static NORETURN void refuse(const Parameter *parameter) {
    abort_step(" ERROR IN FEDIT ARGUMENTS, AT %s.", parameter->key_text);
}

static void read_options(void) {
    word ascii = job_attribute(JOB_ASCII);
    word line_size = 0;
    word tab = 0;
    const Keyword keywords[] = {{NAME("I"), KEYWORD_FILE, &options.input, 0},
                                {NAME("L"), KEYWORD_FILE, &options.output, 0},
                                {NAME("AS"), KEYWORD_FLAG, &ascii, 1},
                                {NAME("A"), KEYWORD_FLAG, &aborts_on_error, 1},
                                {NAME("RL"), KEYWORD_TEXT, &line_size, 0},
                                {NAME("T"), KEYWORD_TEXT, &tab, 0}};
    options = (Options){.input = NAME("INPUT"), .output = NAME("OUTPUT"), .tab = '\\'};
    const Parameter *first = statement()->parameters;
    bool names_file = statement()->count > 0 && !first->value_text && first->key != 0;
    const Parameter *wrong = match_keywords(keywords, COUNT_OF(keywords), names_file);
    if (wrong || (names_file && !is_file_name(first->key))) {
        refuse(wrong ? wrong : first);
    }
    if (options.input == 0 || options.input == options.output) {
        refuse(find_parameter(NAME("I")) ? find_parameter(NAME("I")) : find_parameter(NAME("L")));
    }
    first_file = names_file ? first->key : 0;
    options.code = ascii != 0 ? CODE_6_12 : CODE_DISPLAY;

    const Parameter *given = find_parameter(NAME("RL"));
    if (given) {
        options.line_size = number_of(given->value_text, 10);
        if (options.line_size < 1 || options.line_size > LONGEST_LINE) {
            refuse(given);
        }
    }
    given = find_parameter(NAME("T"));
    if (given) {
        options.tab = (int)given->value_text[0];
        if (string_length(given->value_text) != 1) {
            refuse(given);
        }
    }
}

int main(void) {
    verbs = verb_table;
    read_options();
    if (options.input != NAME("INPUT") && file_flags(options.input) == 0) {
        abort_step(" %N NOT FOUND.", options.input);
    }
    console_open();
    default_attributes();
    default_pointers();
    say("VERSION 1 OF FILE EDITOR READY");
    if (first_file != 0) {
        old_line.length = format_text(old_line.text, LONGEST_LINE, "OPEN %N", first_file);
        obey(&old_line);
    }
    const Line *command;
    while ((command = next_command()) != NULL && obey(command)) {
    }
    close_files();
    bool attended = at_terminal();
    int errors = console_close();
    if (errors > 0 && (!attended || aborts_on_error != 0)) {
        message(" %d FEDIT ERROR%s.", errors, errors == 1 ? "" : "S");
    }
    return errors > 0 && aborts_on_error != 0;
}
