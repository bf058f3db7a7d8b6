#include "nos-support/programs/commands/procedure_body.h"

#include "nos-support/programs/commands/expression.h"
#include "nos-support/programs/commands/formals.h"

enum { CARD_COLUMNS = 80 };

static File *statements;
static File *data; /* of the last .DATA, or NULL */
static bool is_prompting;
static char inhibitor = '#';
static char joiner = '_';

/* The label of the .IF whose lines are being passed over, or 0; and whether a branch may yet be
 * taken.
 */
static word skipping;
static bool seeks_branch;

void start_body(File *to, bool prompts) {
    statements = to;
    is_prompting = prompts;
}

/* # keeps the name after it from being replaced, and _ joins names. Both disappear. */
static void substitute(char *to, const char *line) {
    int length = 0;
    while (*line) {
        bool inhibited = *line == inhibitor && line[1];
        line += inhibited;
        int count = 1;
        while (is_letter_or_digit(*line) && is_letter_or_digit(line[count])) {
            count++;
        }
        const Formal *formal = inhibited ? NULL : find_formal(line, count);
        if (formal) {
            length += format_text(to + length, LINE_COLUMNS + 1 - length, "%s", formal->value);
        } else if (inhibited || *line != joiner) {
            length += format_text(to + length, LINE_COLUMNS + 1 - length, "%.*s", count, line);
        }
        line += count;
    }
    to[length] = 0;
}

static void finish_data(void) {
    if (data) {
        file_rewind(data);
        file_close(data);
    }
}

static void start_data(const char *operand) {
    const char *at = operand + 1;
    word name = *operand == ',' ? scan_symbol(&at) : NAME(DEFAULT_DATA_FILE);
    finish_data();
    if (!is_file_name(name) || name == NAME("INPUT") || name == NAME("OUTPUT")) {
        abort_step(" ERROR IN PROCEDURE - .DATA%s", operand);
    }
    file_control(name, CIO_RETURN);
    data = file_open(name, SMALL_BUFFER);
}

void write_statement(File *to, const char *text) {
    int length = string_length(text);
    if (length > CARD_COLUMNS) {
        abort_step(" STATEMENT TOO LONG - %.50s", text);
    }
    if (length > 0) {
        write_text(to, text, length);
    }
}

static void write_expanded(const char *text) {
    if (data) {
        write_text(data, text, string_length(text));
    } else {
        write_statement(statements, text);
    }
}

/* A label that is also a keyword is replaced like any name, perhaps by nothing. It still matches.
 */
static word label_at(const char *at) {
    word label = scan_symbol(&at);
    return label != 0 ? label : NAME(" ");
}

/* .IF,TEST,LABEL. brackets lines, and .IF,TEST.LINE guards one. */
static void obey_if(const char *operand) {
    const char *at = first_operand(operand);
    bool holds = evaluate(&at) != 0;
    if (*at == ',') {
        skipping = holds ? 0 : label_at(at + 1);
        seeks_branch = true;
    } else if (holds) {
        write_expanded(expect_terminator(at));
    }
}

/* .ELSE,LABEL. and .ENDIF,LABEL. and .ELSEIF,TEST,LABEL. */
static void obey_branch(word directive, const char *operand) {
    const char *at = first_operand(operand);
    bool holds = true;
    if (directive == NAME("ELSEIF")) {
        holds = evaluate(&at) != 0;
        at += *at == ',';
    }
    word label = label_at(at);
    if (skipping == 0 && directive != NAME("ENDIF")) {
        skipping = label;
        seeks_branch = false;
    } else if (skipping == label && (directive == NAME("ENDIF") || (seeks_branch && holds))) {
        skipping = 0;
    }
}

/* These arrange the screens of a display terminal. */
static bool is_for_screens(word directive) {
    static const word names[] = {NAME("CORRECT"), NAME("ENTER"), NAME("NOCLR"), NAME("PAGE"),
                                 NAME("PROMPT"),  NAME("F1"),    NAME("F2"),    NAME("F3"),
                                 NAME("F4"),      NAME("F5"),    NAME("F6"),    NAME("F7")};
    return is_among(directive, names, COUNT_OF(names));
}

/* Returns false if the line is no directive after all. */
static bool obey(word directive, const char *operand, const char *unexpanded) {
    bool is_branch =
        directive == NAME("ELSE") || directive == NAME("ELSEIF") || directive == NAME("ENDIF");
    if (is_branch) {
        obey_branch(directive, operand);
    } else if (skipping != 0) {
        return true;
    } else if (directive == NAME("IF")) {
        obey_if(operand);
    } else if (directive == NAME("DATA")) {
        start_data(operand);
    } else if (data && (directive == NAME("EOR") || directive == NAME("EOF"))) {
        write_mark(data, directive == NAME("EOR") ? MARK_RECORD : MARK_FILE);
    } else if (directive == NAME("IC") && *unexpanded) {
        inhibitor = unexpanded[1];
    } else if (directive == NAME("CC") && *unexpanded) {
        joiner = unexpanded[1];
    } else if (directive == NAME("SET") || directive == NAME("EX") || directive == NAME("EXPAND")) {
        abort_step(" THE PROCEDURE DIRECTIVE .%N IS NOT IMPLEMENTED HERE.", directive);
    } else {
        return is_for_screens(directive);
    }
    return true;
}

void expand_line(const char *line) {
    char expanded[LINE_COLUMNS + 1];
    bool is_plain_data = data && !is_prompting;
    const char *at = is_plain_data ? line : after_blanks(line);
    if (starts_with(at, ".*")) {
        return;
    }
    if (at[0] == '.' && is_letter(at[1])) {
        at++;
        word directive = scan_symbol(&at);
        bool is_known = !is_plain_data || skipping != 0 || directive == NAME("DATA") ||
                        directive == NAME("EOR") || directive == NAME("EOF");
        substitute(expanded, at);
        if (is_known && obey(directive, expanded, at)) {
            return;
        }
    }
    if (skipping == 0) {
        substitute(expanded, line);
        write_expanded(expanded);
    }
}

void finish_body(void) {
    finish_data();
    if (skipping != 0) {
        abort_step(" ERROR IN PROCEDURE - NO .ENDIF WITH LABEL %N.", skipping);
    }
}
