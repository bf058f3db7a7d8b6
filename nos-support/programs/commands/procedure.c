/* BEGIN,NAME,FILE,VALUES. copies a procedure to a work file, putting values for its keywords, and
 * hands that file to the system as the source of statements. */
#include "nos-support/lib/name.h"
#include "nos-support/programs/commands/ccl.h"

enum { FIRST_VALUE = 2, CARD_COLUMNS = 80, MOST_HEADER_COLUMNS = 800 };

/* What the defaults #FILE and #DATA stand for: the procedure's file, and a bare .DATA's. */
static char file_name[8];
static const char data_name[] = "ZZCCLAA";

typedef struct Formal {
    const char *keyword;
    const char *value;
    const char *alone; /* the value when the call gives just the keyword; may be NULL */
} Formal;

static Formal *formals;
static int formal_count;

/* The file may be local, or a permanent file of either kind, which then becomes local. */
static File *open_procedure_file(word name) {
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
    return text && same_string(text, "#DATA") ? data_name : text;
}

/* .PROC,NAME,KEY,KEY=OMITTED,KEY=OMITTED/ALONE. It continues after a line that ends in a comma. */
static void read_header(File *file) {
    char *text = allocate((MOST_HEADER_COLUMNS + CARD_COLUMNS + 1) * (int)sizeof(char));
    int length = 0;
    int more;
    do {
        more = read_text(file, text + length, CARD_COLUMNS + 1);
        length += more > 0 ? more : 0;
    } while (more > 0 && text[length - 1] == ',' && length < MOST_HEADER_COLUMNS);
    Statement header;
    parse_statement(&header, text + 1);
    formals = allocate(header.count * (int)sizeof(Formal));
    for (int i = 0; i < header.count; i++) {
        const Parameter *parameter = &header.parameters[i];
        const char *key = parameter->key_text;
        const char *end = key;
        while (is_letter_or_digit(*end)) {
            end++;
        }
        if (parameter->after_slash && formal_count > 0) {
            formals[formal_count - 1].alone = default_value(key);
        } else if (*end || end == key) {
            abort_step(" ERROR IN PROCEDURE HEADER - %s.", key);
        } else if (i > 0) {
            Formal *formal = &formals[formal_count++];
            formal->keyword = key;
            formal->value = parameter->value_text ? default_value(parameter->value_text) : key;
        }
    }
}

static Formal *find_formal(const char *text, int length) {
    for (int i = 0; i < formal_count; i++) {
        if (starts_with(text, formals[i].keyword) && string_length(formals[i].keyword) == length) {
            return &formals[i];
        }
    }
    return NULL;
}

/* Values are taken by position until the first that is given by keyword. */
static void take_values(void) {
    bool by_position = true;
    for (int i = FIRST_VALUE; i < statement()->count; i++) {
        const Parameter *given = parameter_at(i);
        if (!given) {
            continue;
        }
        if (given->option) {
            abort_step(" A VALUE WITH A SLASH MUST BE A $LITERAL$.");
        }
        Formal *formal = find_formal(given->key_text, string_length(given->key_text));
        by_position = by_position && !given->value_text && !(formal && formal->alone);
        if (by_position && i - FIRST_VALUE >= formal_count) {
            abort_step(" TOO MANY ARGUMENTS.");
        } else if (by_position) {
            formals[i - FIRST_VALUE].value = given->key_text;
        } else if (!formal) {
            bad_parameter(given);
        } else if (given->value_text || formal->alone) {
            formal->value = given->value_text ? given->value_text : formal->alone;
        }
    }
}

/* # keeps the name after it from being replaced, and _ joins names. Both disappear. */
static int substitute(char *to, const char *line) {
    int length = 0;
    while (*line) {
        bool inhibited = *line == '#' && line[1];
        line += inhibited;
        int count = 1;
        while (is_letter_or_digit(*line) && is_letter_or_digit(line[count])) {
            count++;
        }
        const Formal *formal = inhibited ? NULL : find_formal(line, count);
        if (formal) {
            length += format_text(to + length, LINE_COLUMNS + 1 - length, "%s", formal->value);
        } else if (inhibited || *line != '_') {
            length += format_text(to + length, LINE_COLUMNS + 1 - length, "%.*s", count, line);
        }
        line += count;
    }
    to[length] = 0;
    return length;
}

static void finish_data(File *data) {
    if (data) {
        file_rewind(data);
        file_close(data);
    }
}

static File *start_data(const char *line) {
    const char *at = line + (line[5] == ',' ? 6 : 5);
    word name = line[5] == ',' ? scan_symbol(&at) : name_of(data_name);
    if (!is_file_name(name) || name == NAME("INPUT") || name == NAME("OUTPUT")) {
        abort_step(" ERROR IN PROCEDURE - %s", line);
    }
    file_control(name, CIO_RETURN);
    return file_open(name, SMALL_BUFFER);
}

static bool is_directive(const char *line, const char *name) {
    return starts_with(line, name) && !is_letter_or_digit(line[string_length(name)]);
}

static void expand(File *file, File *statements) {
    char line[LINE_COLUMNS + 1];
    char expanded[LINE_COLUMNS + 1];
    File *data = NULL;
    while (read_text(file, line, COUNT_OF(line)) >= 0) {
        int length = substitute(expanded, line);
        if (is_directive(line, ".DATA")) {
            finish_data(data);
            data = start_data(expanded);
        } else if (data && (is_directive(line, ".EOR") || is_directive(line, ".EOF"))) {
            write_mark(data, line[3] == 'R' ? MARK_RECORD : MARK_FILE);
        } else if (starts_with(line, ".*") || (!data && length == 0)) {
            continue;
        } else if (!data && length > CARD_COLUMNS) {
            abort_step(" STATEMENT TOO LONG - %.50s", expanded);
        } else {
            write_text(data ? data : statements, expanded, length);
        }
    }
    finish_data(data);
    /* An error that the procedure does not handle becomes an error in its caller. */
    print(statements, "$REVERT.CCL");
    print(statements, "EXIT.CCL");
    print(statements, "$REVERT,ABORT.CCL");
}

void begin(void) {
    word request[STATEMENT_WORDS] = {SCRATCH_FILE};
    File *file = open_procedure_file(file_at(1, NAME("PROCFIL")));
    format_text(file_name, COUNT_OF(file_name), "%N", file->name);
    find_procedure(file, parameter_at(0) ? parameter_at(0)->key : 0);
    read_header(file);
    take_values();
    file_control(SCRATCH_FILE, CIO_RETURN);
    File *statements = file_open(SCRATCH_FILE, SMALL_BUFFER);
    expand(file, statements);
    file_rewind(statements);
    system_call(NAME("TCS"), TCS_BEGIN << 6, request);
}

void revert(void) {
    word request[STATEMENT_WORDS] = {0};
    word aborting = 0;
    word executing = 0;
    word unused;
    const Keyword keywords[] = {{NAME("ABORT"), KEYWORD_FLAG, &aborting, 1},
                                {NAME("EX"), KEYWORD_FLAG, &executing, 1},
                                {NAME("NOLIST"), KEYWORD_FLAG, &unused, 1}};
    take_keywords(keywords, COUNT_OF(keywords), 0);
    system_call(NAME("TCS"), (aborting ? TCS_REVERT_ABORT : TCS_REVERT) << 6, request);
    if (executing) {
        run_next("%s", statement()->comment);
    }
}
