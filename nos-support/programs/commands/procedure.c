#include "nos-support/programs/commands/procedure.h"

#include "nos-support/lib/name.h"
#include "nos-support/programs/commands/expression.h"
#include "nos-support/programs/commands/formals.h"
#include "nos-support/programs/commands/jumps.h"
#include "nos-support/programs/commands/procedure_body.h"
#include "nos-support/programs/commands/prompting.h"
#include "nos-support/programs/commands/statements.h"

enum { FIRST_VALUE = 2, CARD_COLUMNS = 80, MOST_HEADER_COLUMNS = 4000 };

/* What the default #FILE stands for. */
static char file_name[8];

File *open_procedure_file(word name) {
    word table[FET_WORDS];
    fet_start(table, name);
    table[FET_MODE] = MODE_READ;
    int error = file_flags(name) != 0 ? FILE_OK : file_request(NAME("PFM"), PFM_GET, table);
    if (error == FILE_WRONG_ACCESS) {
        error = file_request(NAME("PFM"), PFM_ATTACH, table);
    }
    if (error != FILE_OK) {
        report_file_error(error, name);
        abort_step(NULL);
    }
    return file_open(name, NORMAL_BUFFER);
}

/* Searches from where the file stands, then from its beginning. Name 0 takes any procedure. */
static void find_procedure(File *file, word name) {
    RecordInfo info;
    for (int pass = 0; pass < 2; pass++) {
        do {
            if (peek_record(file, &info) && info.type == RECORD_PROC &&
                (name == 0 || info.name == (name & NAME_BITS))) {
                return;
            }
        } while (file_next(file) != MARK_END);
        if (file->name == NAME("INPUT")) {
            break;
        }
        file_rewind(file);
    }
    abort_step(" PROCEDURE %N%sNOT FOUND ON %N.", name, name != 0 ? " " : "", file->name);
}

static const char *default_value(const char *text) {
    if (text && same_string(text, "#FILE")) {
        return file_name;
    }
    return text && same_string(text, "#DATA") ? DEFAULT_DATA_FILE : text;
}

/* The asterisk after a prompting procedure's name, or NULL. */
static const char *prompting_mark(const char *header) {
    const char *at = first_operand(header + string_length(".PROC"));
    scan_symbol(&at);
    return *at == '*' ? at : NULL;
}

/* A plain header continues after a line that ends in a comma, and a prompting one to its period. */
static const char *read_header(File *file) {
    char *text = allocate((MOST_HEADER_COLUMNS + CARD_COLUMNS + 1) * (int)sizeof(char));
    int length = 0;
    for (;;) {
        int more = read_text(file, text + length, CARD_COLUMNS + 1);
        length += more > 0 ? more : 0;
        bool prompts = prompting_mark(text) != NULL;
        if (prompts ? end_of_prompting_header(text) != NULL
                    : more <= 0 || text[length - 1] != ',') {
            return text;
        }
        if (more < 0 || length >= MOST_HEADER_COLUMNS) {
            abort_step(" ERROR IN PROCEDURE HEADER - NO PERIOD ENDS IT.");
        }
    }
}

/* .PROC,NAME,KEY,KEY=OMITTED,KEY=OMITTED/ALONE. */
static void take_plain_header(const char *text) {
    Statement header;
    Formal *formal = NULL;
    parse_statement(&header, text + 1);
    for (int i = 0; i < header.count; i++) {
        const Parameter *parameter = &header.parameters[i];
        const char *key = parameter->key_text;
        const char *end = key;
        while (is_letter_or_digit(*end)) {
            end++;
        }
        if (parameter->after_slash && formal) {
            formal->takes_alone = true;
            formal->alone = key;
        } else if (*end || end == key) {
            abort_step(" ERROR IN PROCEDURE HEADER - %s.", key);
        } else if (i > 0) {
            formal = add_formal(key);
            formal->value = parameter->value_text ? parameter->value_text : key;
        }
    }
}

static void settle_values(bool prompts) {
    if (prompts) {
        settle_prompted_values();
    }
    for (Formal *formal = first_formal(); formal; formal = formal->next) {
        if (!formal->given) {
            formal->value = default_value(formal->given_alone ? formal->alone : formal->value);
        } else if (!prompts) {
            formal->value = formal->given;
        }
    }
}

void begin(void) {
    char line[LINE_COLUMNS + 1];
    File *file = open_procedure_file(file_at(1, NAME("PROCFIL")));
    find_procedure(file, parameter_at(0) ? parameter_at(0)->key : 0);
    format_text(file_name, COUNT_OF(file_name), "%N", file->name);
    const char *header = read_header(file);
    const char *mark = prompting_mark(header);
    if (mark) {
        take_prompting_header(mark);
    } else {
        take_plain_header(header);
    }
    take_given_values(FIRST_VALUE);
    int length;
    do {
        length = read_text(file, line, COUNT_OF(line));
    } while (length >= 0 && (take_help_line(line) || length == 0 || starts_with(line, ".*")));
    settle_values(mark != NULL);

    File *statements = new_statements();
    start_body(statements, mark != NULL);
    for (; length >= 0; length = read_text(file, line, COUNT_OF(line))) {
        expand_line(line);
    }
    finish_body();
    /* An error that the procedure does not handle becomes an error in its caller. */
    print(statements, "$REVERT.CCL");
    print(statements, "EXIT.CCL");
    print(statements, PROCEDURE_END);
    begin_statements(statements);
}

void revert(void) {
    word aborting = 0;
    word executing = 0;
    word unused;
    const Keyword keywords[] = {{NAME("ABORT"), KEYWORD_FLAG, &aborting, 1},
                                {NAME("EX"), KEYWORD_FLAG, &executing, 1},
                                {NAME("NOLIST"), KEYWORD_FLAG, &unused, 1}};
    take_keywords(keywords, COUNT_OF(keywords), 0);
    leave_procedure(aborting != 0);
    if (executing) {
        run_next("%s", statement()->comment);
    }
}
