/* FORTRAN has no reserved words. A statement is an assignment if it has that form, and only
 * otherwise does its start count as a keyword. */
#include "nos-support/programs/ftn/front/statements.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/control.h"
#include "nos-support/programs/ftn/front/data.h"
#include "nos-support/programs/ftn/front/declare.h"
#include "nos-support/programs/ftn/front/expression.h"
#include "nos-support/programs/ftn/front/functions.h"
#include "nos-support/programs/ftn/front/io.h"
#include "nos-support/programs/ftn/front/labels.h"
#include "nos-support/programs/ftn/front/nesting.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"
#include "nos-support/programs/ftn/front/sequence.h"
#include "nos-support/programs/ftn/front/storage.h"
#include "nos-support/programs/ftn/front/units.h"

/* Where a statement may stand. One that is SIMPLE may also follow a logical IF. */
enum { HEADING, SPECIFICATION, ANYWHERE, DEFINITION, STRUCTURE, SIMPLE };

typedef struct Form {
    const char *keyword;
    void (*parse)(void);
    small role;
    bool whole; /* the parser reads the keyword too */
} Form;

static bool has_statements; /* besides its first */
static bool has_executable;
static bool has_ended;

static void if_statement(void);

static void continue_statement(void) {
}

static void end_statement(void) {
    has_ended = *cursor == 0;
}

static void unknown_statement(void) {
    fail("THE STATEMENT IS NOT RECOGNISED");
}

static void unlabelled_format(void) {
    fail("A FORMAT NEEDS A LABEL");
}

/* In alphabetical order, except that a keyword comes before any that it starts with. */
static const Form forms[] = {{"ASSIGN", assign_statement, SIMPLE, false},
                             {"BACKSPACE", backspace_statement, SIMPLE, false},
                             {"BLOCKDATA", block_data_statement, HEADING, false},
                             {"BOOLEAN", type_statement, SPECIFICATION, true},
                             {"BUFFERIN", buffer_in_statement, SIMPLE, false},
                             {"BUFFEROUT", buffer_out_statement, SIMPLE, false},
                             {"CALL", call_statement, SIMPLE, false},
                             {"CONTINUE", continue_statement, SIMPLE, false},
                             {"CHARACTER", type_statement, SPECIFICATION, true},
                             {"CLOSE", close_statement, SIMPLE, false},
                             {"COMMON", common_statement, SPECIFICATION, false},
                             {"COMPLEX", type_statement, SPECIFICATION, true},
                             {"DATA", data_statement, ANYWHERE, false},
                             {"DECODE", decode_statement, SIMPLE, false},
                             {"DIMENSION", dimension_statement, SPECIFICATION, false},
                             {"DOUBLE", type_statement, SPECIFICATION, true},
                             {"DO", do_statement, STRUCTURE, false},
                             {"ELSEIF", else_if_statement, STRUCTURE, false},
                             {"ELSE", else_statement, STRUCTURE, false},
                             {"ENCODE", encode_statement, SIMPLE, false},
                             {"ENDDO", end_do_statement, STRUCTURE, false},
                             {"ENDFILE", end_file_statement, SIMPLE, false},
                             {"ENDIF", end_if_statement, STRUCTURE, false},
                             {"END", end_statement, STRUCTURE, false},
                             {"ENTRY", entry_statement, ANYWHERE, false},
                             {"EQUIVALENCE", equivalence_statement, SPECIFICATION, false},
                             {"EXTERNAL", external_statement, SPECIFICATION, false},
                             {"FORMAT", unlabelled_format, ANYWHERE, false},
                             {"FUNCTION", function_statement, HEADING, true},
                             {"GOTO", go_to_statement, SIMPLE, false},
                             {"IF(", if_statement, SIMPLE, false},
                             {"IMPLICIT", implicit_statement, SPECIFICATION, false},
                             {"INQUIRE", inquire_statement, SIMPLE, false},
                             {"INTEGER", type_statement, SPECIFICATION, true},
                             {"INTRINSIC", intrinsic_statement, SPECIFICATION, false},
                             {"LEVEL", level_statement, ANYWHERE, false},
                             {"LOGICAL", type_statement, SPECIFICATION, true},
                             {"NAMELIST", namelist_statement, ANYWHERE, false},
                             {"OPEN", open_statement, SIMPLE, false},
                             {"PARAMETER", parameter_statement, ANYWHERE, false},
                             {"PAUSE", pause_statement, SIMPLE, false},
                             {"PRINT", write_statement, SIMPLE, false},
                             {"PROGRAM", program_statement, HEADING, false},
                             {"PUNCH", punch_statement, SIMPLE, false},
                             {"READ", read_io_statement, SIMPLE, false},
                             {"REAL", type_statement, SPECIFICATION, true},
                             {"RETURN", return_statement, SIMPLE, false},
                             {"REWIND", rewind_statement, SIMPLE, false},
                             {"SAVE", save_statement, ANYWHERE, false},
                             {"STOP", stop_statement, SIMPLE, false},
                             {"SUBROUTINE", subroutine_statement, HEADING, false},
                             {"TYPE", type_statement, SPECIFICATION, true},
                             {"WRITE", write_statement, SIMPLE, false}};

static const Form assignment = {"", assignment_statement, SIMPLE, true};
static const Form definition = {"", define_statement_function, DEFINITION, true};
static const Form typed_function = {"", function_statement, HEADING, true};
static const Form loop = {"", do_statement, STRUCTURE, true};
static const Form unknown = {"", unknown_statement, ANYWHERE, true};

/* The first form for each initial. */
static const Form *initials['Z' - 'A' + 1];

static const Form *find_keyword(void) {
    const small *start = cursor;
    if (initials[0] == NULL) {
        for (int i = COUNT_OF(forms) - 1; i >= 0; i--) {
            initials[forms[i].keyword[0] - 'A'] = &forms[i];
        }
    }
    const Form *form = is_letter_code(*start) ? initials[*start - 'A'] : NULL;
    for (; form != NULL && form < forms + COUNT_OF(forms) && form->keyword[0] == *start; form++) {
        if (accept_word(form->keyword)) {
            cursor = form->whole ? start : cursor;
            return form;
        }
    }
    return &unknown;
}

/* Leaves the cursor where the form's parser wants it. DO10I=1,5 differs from an assignment only by
 * its comma. */
static const Form *classify(void) {
    if (!starts_assignment()) {
        return unit.kind == NO_UNIT && starts_function() ? &typed_function : find_keyword();
    }
    if (cursor[0] == 'D' && cursor[1] == 'O' && *find_outside(cursor, ',') == ',') {
        cursor += 2;
        return &loop;
    }
    return !has_executable && is_statement_function() ? &definition : &assignment;
}

static void logical_if(Tree *condition) {
    const Form *form = classify();
    if (form->parse == go_to_statement && is_digit_character(*cursor)) {
        add_step(S_BRANCH, condition, read_jump_target());
        return;
    }
    if (form->parse == if_statement && !is_digit_character(*after_parentheses(cursor - 1))) {
        fail("A LOGICAL IF CANNOT HOLD ANOTHER, OR A BLOCK IF");
    } else if (form->role != SIMPLE && form != &unknown) {
        fail("THAT STATEMENT CANNOT FOLLOW A LOGICAL IF");
    } else {
        int past = new_label();
        add_branch_to(complement(condition), past);
        form->parse();
        add_step(S_LABEL, NULL, past);
    }
}

/* A block IF is opened even if its condition is wrong, so that its END IF is no second error. */
static void if_statement(void) {
    const small *start = cursor;
    Tree *value = read_expression();
    expect(')');
    if (is_digit_character(*cursor)) {
        read_if_labels(value);
        return;
    }
    value = converted(value, LOGICAL);
    const small *rest = failed ? after_parentheses(start - 1) : cursor;
    if (rest[0] == 'T' && rest[1] == 'H' && rest[2] == 'E' && rest[3] == 'N' && rest[4] == 0) {
        accept_word("THEN");
        open_if(value);
    } else {
        logical_if(value);
    }
}

static void check_order(const Form *form) {
    if (form->role == HEADING) {
        bool repeats = form->parse == program_statement && unit.kind == MAIN_PROGRAM;
        if (unit.kind != NO_UNIT && !(repeats && !has_statements)) {
            fail("THE UNIT BEFORE THIS STATEMENT HAS NO END");
        }
        return;
    }
    has_statements = true;
    if (unit.kind == NO_UNIT) {
        start_unnamed_program();
    }
    if (form->role == SPECIFICATION && specifications_ended()) {
        fail("A DECLARATION MUST COME BEFORE STATEMENT FUNCTIONS AND EXECUTABLE STATEMENTS");
    } else if (form->role >= DEFINITION) {
        if (unit.kind == BLOCK_DATA && form->parse != end_statement) {
            fail("BLOCK DATA HAS NO EXECUTABLE STATEMENTS");
        }
        end_specifications();
        has_executable |= form->role != DEFINITION;
    }
}

static void compile_statement(int label) {
    static const Form format = {"", NULL, ANYWHERE, true};
    const Form *form = is_format_statement() ? &format : classify();
    reuse_area(AREA_TEMPORARY);
    check_order(form);
    if (form == &format) {
        accept_word("FORMAT");
        format_statement(label);
        return;
    }
    bool is_executable = form->role >= STRUCTURE;
    if (label != 0 && is_executable) {
        before_labelled(label, form->parse == continue_statement);
        add_step(S_LABEL, NULL, define_label(label, ON_EXECUTABLE));
    } else if (label != 0) {
        define_label(label, form == &unknown ? ON_EXECUTABLE | ON_FORMAT : ON_OTHER);
    }
    if (!failed || form->parse == end_statement) {
        form->parse();
    }
    expect_end();
    if (label != 0 && (is_executable || form == &unknown)) {
        after_labelled(label);
    }
}

int open_line(bool is_first) {
    if (is_first) {
        has_statements = false;
        has_executable = false;
        has_ended = false;
    }
    const Symbol *format = is_first ? NULL : find_symbol(NAME("FORMAT"));
    int label = start_statement(format == NULL || format->kind != ARRAY);

    /* An array may be called FORMAT, but then a statement that assigns to it has an equals sign. */
    if (format != NULL && format->kind == ARRAY && label != 0 && !failed && !starts_assignment()) {
        start_statement(true);
    }
    return label;
}

bool compile_line(int label) {
    do {
        compile_statement(label);
        label = 0;
        compile_part(in_innermost_loop());
    } while (!has_ended && next_statement_on_line());
    return has_ended;
}
