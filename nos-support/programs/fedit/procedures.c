#include "nos-support/programs/fedit/procedures.h"
#include "nos-support/programs/fedit/reader.h"
#include "nos-support/programs/fedit/verbs.h"

enum { MOST_PROCEDURES = 170, LONGEST_NAME = 8, LONGEST_PARAMETER = 256 };

/* Ends each parameter of a list, which a zero ends. No command can contain it. */
enum { PARAMETER_END = -1 };

typedef struct Procedure {
    word name;
    Script *script;
} Procedure;

static word file_name;
static Procedure procedures[MOST_PROCEDURES];
static int procedure_count;

word procedure_file(void) {
    return file_name;
}

static void forget_procedures(void) {
    while (procedure_count > 0) {
        script_release(procedures[--procedure_count].script);
    }
}

void close_procedure_file(void) {
    if (file_name != 0) {
        say("CLOSED PROCEDURE FILE %N", file_name);
        forget_procedures();
        file_name = 0;
    }
}

Script *find_procedure(word name) {
    for (int i = 0; i < procedure_count; i++) {
        if (procedures[i].name == name) {
            return procedures[i].script;
        }
    }
    return NULL;
}

/* Scans the name after BEGIN. Returns 0 after a diagnostic. */
static word take_procedure_name(void) {
    skip_delimiters();
    bool lettered = is_letter(peek(0));
    word name = scan_word();
    if (!lettered || name_length(name) < 2 || name_length(name) > LONGEST_NAME || peek(0) != 0 ||
        find_verb(name) || name == NAME("BEGIN") || name == NAME("END")) {
        complain("ILLEGAL PROCEDURE NAME IN: %s", old_line.text);
        return 0;
    }
    if (find_procedure(name)) {
        complain("PROCEDURE %N IS DEFINED TWICE. THE FIRST IS KEPT.", name);
        return 0;
    }
    return name;
}

static void drop_unended(Procedure *open) {
    if (open->script && open->name != 0 && !stopped()) {
        complain("PROCEDURE %N HAS NO END.", open->name);
    }
    script_release(open->script);
}

/* A definition with a bad name is read like any other, and dropped at its END. */
static void read_definitions(void) {
    Procedure open = {0, NULL};
    while (reader_next(&old_line)) {
        trim_line(&old_line);
        old_line.key = 0;
        scan_start(old_line.text);
        skip_blanks();
        if (take_keyword(NAME("BEGIN"))) {
            if (procedure_count == MOST_PROCEDURES) {
                complain("ONLY THE FIRST %d PROCEDURES CAN BE CALLED.", MOST_PROCEDURES);
                break;
            }
            drop_unended(&open);
            open.name = take_procedure_name();
            open.script = script_create();
        } else if (!take_keyword(NAME("END"))) {
            if (open.script) {
                script_add(open.script, &old_line);
            }
        } else if (!open.script) {
            complain("END WITHOUT BEGIN: %s", old_line.text);
        } else {
            if (open.name != 0) {
                procedures[procedure_count++] = open;
            } else {
                script_release(open.script);
            }
            open.script = NULL;
        }
    }
    drop_unended(&open);
}

void qualify_verb(void) {
    word name = take_file_name();
    if (!end_command()) {
        return;
    }
    close_procedure_file();
    store_commit(); /* it may be the principal file */
    if (!reader_open(name)) {
        return;
    }
    read_definitions();
    reader_close();
    if (procedure_count == 0 || stopped()) {
        forget_procedures();
        fail("%N HOLDS NO VALID PROCEDURE.", name);
        return;
    }
    file_name = name;
    say("NUMBER OF ENTRIES CREATED: %d", procedure_count);
    say("NAME OF LAST ENTRY: %N", procedures[procedure_count - 1].name);
}

/* The comma or zero that ends the parameter at `text`; NULL after a diagnostic. */
static const char *parameter_end(const char *text) {
    const char *end = text;
    while (end && *end != 0 && *end != ',') {
        end = is_sensor(*end) ? after_quoted(end) : end + 1;
    }
    if (!end) {
        syntax_error("THE STRING IS NOT CLOSED.");
    } else if (end - text > LONGEST_PARAMETER) {
        syntax_error("A PARAMETER HAS MORE THAN 256 CHARACTERS.");
    }
    return stopped() ? NULL : end;
}

char *collect_parameters(word label, const char *operands) {
    enum { LABEL_ROOM = 12 };
    char *list = allocate_or_fail(LABEL_ROOM + string_length(operands));
    if (!list) {
        return NULL;
    }
    word without_period = rotate_left(label, 6) & mask_left(54);
    char *to = list + format_text(list, LABEL_ROOM, "%N", without_period);
    do {
        *to++ = PARAMETER_END;
        while (*operands == ' ') {
            operands++;
        }
        const char *end = parameter_end(operands);
        if (!end) {
            release(list);
            return NULL;
        }
        while (operands < end) {
            *to++ = *operands++;
        }
    } while (*operands++ == ',');
    return list;
}

static void add_parameter(Line *to, const char *list, int number) {
    for (; *list != 0 && number >= 0; list++) {
        if (*list == PARAMETER_END) {
            number--;
        } else if (number == 0) {
            add_character(to, *list);
        }
    }
}

void expand_statement(Line *to, const word *record, const char *parameters) {
    static Line model;
    unpack_record(&model, record);
    to->length = 0;
    for (const char *at = model.text; *at != 0;) {
        if (*at != ':' || !is_digit(at[1])) {
            add_character(to, *at);
            at += at[0] == ':' && at[1] == ':' ? 2 : 1;
            continue;
        }
        int number = 0;
        for (at++; is_digit(*at); at++) {
            number = number < LONGEST_LINE ? number * 10 + (*at - '0') : number;
        }
        add_parameter(to, parameters, number);
        at += at[0] == '@' && is_digit(at[1]);
    }
    trim_line(to);
}
