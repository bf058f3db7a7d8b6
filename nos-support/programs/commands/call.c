#include "nos-support/programs/commands/call.h"

#include "nos-support/programs/commands/expression.h"
#include "nos-support/programs/commands/formals.h"
#include "nos-support/programs/commands/jumps.h"
#include "nos-support/programs/commands/procedure.h"
#include "nos-support/programs/commands/procedure_body.h"
#include "nos-support/programs/commands/statements.h"

typedef struct Call {
    word file;
    word start;         /* the tag of the first statement to run, or 0 */
    bool replaces_rest; /* of the caller's statements */
} Call;

static _Noreturn void bad_call(const char *at) {
    abort_step(" ERROR IN ARGUMENTS - %s", *at ? at : "NO TERMINATOR.");
}

/* A name or a number, or a literal without its dollar signs. */
static const char *take_call_text(const char **text) {
    const char *start = after_blanks(*text);
    const char *end = start;
    bool is_literal = *start == '$';
    while (is_letter_or_digit(*end) || *end == '*') {
        end++;
    }
    end = is_literal ? after_literal(start) : end;
    *text = after_blanks(end);
    return copy_of_text(start + is_literal, (int)(end - start) - 2 * is_literal);
}

/* `at` is on the parenthesis before the pairs. */
static void take_renames(const char *at) {
    do {
        at++;
        const char *keyword = take_call_text(&at);
        if (!*keyword || *at != '=') {
            bad_call(at);
        }
        at++;
        add_formal(keyword)->value = take_call_text(&at);
    } while (*at == ',');
    expect_terminator(at);
}

static void take_call(Call *options) {
    const char *at = first_operand(statement()->list);
    options->file = scan_symbol(&at);
    if (!is_file_name(options->file)) {
        missing_parameter("FILE NAME");
    }
    for (at = after_blanks(at); *at == ','; at = after_blanks(at)) {
        const char *start = ++at;
        word option = scan_symbol(&at);
        if (option == NAME("S") && *at == '=') {
            at++;
            options->start = scan_symbol(&at);
        } else if (option == NAME("C")) {
            options->replaces_rest = true;
        } else if (option != NAME("RENAME") && option != 0) {
            bad_call(start);
        }
    }
    if (*at == '(') {
        take_renames(at);
    } else {
        expect_terminator(at);
    }
}

/* Unlike BEGIN, CALL leaves literals alone and has no special characters. */
static void rename_in(char *to, const char *line) {
    int length = 0;
    bool may_quote = false; /* a dollar sign before the statement's name opens no literal */
    *to = 0;
    while (*line) {
        int count = *line == '$' && may_quote ? (int)(after_literal(line) - line) : 1;
        while (is_letter_or_digit(*line) && is_letter_or_digit(line[count])) {
            count++;
        }
        const Formal *formal = find_formal(line, count);
        length += format_text(to + length, LINE_COLUMNS + 1 - length, "%.*s",
                              formal ? string_length(formal->value) : count,
                              formal ? formal->value : line);
        may_quote = may_quote || is_letter(*line);
        line += count;
    }
}

/* A file typed at a terminal has line numbers, and one from a library starts with its name. */
static void copy_called(File *file, File *statements) {
    char line[LINE_COLUMNS + 1];
    char renamed[LINE_COLUMNS + 1];
    for (bool is_first = true; read_text(file, line, COUNT_OF(line)) >= 0; is_first = false) {
        const char *text = line;
        while (is_digit(*text)) {
            text++;
        }
        text = text > line && *text == ' ' ? text + 1 : line;
        const char *after_name = text;
        if (!is_first || scan_symbol(&after_name) == 0 || *after_name != 0) {
            rename_in(renamed, text);
            write_statement(statements, renamed);
        }
    }
}

void call(void) {
    Call options = {0};
    Passed passed = {0};
    take_call(&options);
    File *file = open_procedure_file(options.file);
    File *statements = new_statements();
    if (file->name != NAME("INPUT")) {
        file_rewind(file);
    }
    copy_called(file, statements);
    file_next(file);

    /* A procedure whose last act is CALL is over, so that one which calls itself does not nest. */
    int here = statement_position();
    while (options.replaces_rest && pass_statement(&passed)) {
    }
    if (pass_statement(&passed)) {
        set_statement_position(here);
    } else if (procedure_depth() > 0) {
        leave_procedure(false);
    }
    begin_statements(statements);
    if (options.start != 0) {
        jump_to(options.start);
    }
}
