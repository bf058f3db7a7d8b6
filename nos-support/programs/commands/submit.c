/* A file whose first line is /JOB is reformatted on its way to the queue, so that a deck with
 * record marks can be typed as numbered lines. */
#include "nos-support/programs/commands/submit.h"
#include "nos-support/lib/name.h"
#include "nos-support/lib/statement/command.h"

/* Past a line number and one blank after it. */
static const char *after_number(const char *line) {
    const char *at = line;
    while (is_digit(*at)) {
        at++;
    }
    return at + (at > line && *at == ' ');
}

static void include_file(const Statement *directive, File *deck) {
    word name = directive->count == 1 ? directive->parameters[0].key : 0;
    if (!is_file_name(name)) {
        abort_step(" ERROR IN DIRECTIVE - /%s.", directive->text);
    }
    File *file = open_existing(name, NORMAL_BUFFER);
    file_rewind(file);
    while (copy_rest(file, deck) == MARK_RECORD && file_has_record(file)) {
        write_eor(deck);
    }
    file_rewind(file);
    file_close(file);
}

/* Returns false if the line is text after all. */
static bool obey(const char *line, File *deck, bool *numbered) {
    Statement directive;
    bool known = true;
    parse_statement(&directive, line + 1);
    word name = directive.name;
    if (name == NAME("EOR") || name == NAME("EOF")) {
        write_mark(deck, name == NAME("EOR") ? MARK_RECORD : MARK_FILE);
    } else if (name == NAME("SEQ") || name == NAME("NOSEQ")) {
        *numbered = name == NAME("SEQ");
    } else if (name == NAME("READ")) {
        include_file(&directive, deck);
    } else {
        /* A submitted job starts as its submitter, so /USER and /CHARGE have nothing to add. */
        known = name == NAME("USER") || name == NAME("CHARGE");
    }
    release_statement(&directive);
    return known;
}

static void reformat(File *file, File *deck) {
    char line[LINE_COLUMNS + 1];
    bool numbered = true;
    for (int mark = MARK_NONE; mark != MARK_END;) {
        while (read_text(file, line, COUNT_OF(line)) >= 0) {
            const char *text = after_number(line);
            if (*text != '/' || !obey(text, deck, &numbered)) {
                text = numbered ? text : line;
                write_text(deck, text, string_length(text));
            }
        }
        mark = file_next(file);
        write_mark(deck, mark);
    }
}

void submit(void) {
    char line[LINE_COLUMNS + 1];
    word table[FET_WORDS];
    allow_parameters(3);
    File *file = open_existing(parameter_at(0) ? file_at(0, 0) : primary_file(), NORMAL_BUFFER);
    if (file->terminal) {
        bad_parameter(parameter_at(0));
    }
    file_control(SCRATCH_FILE, CIO_RETURN);
    File *deck = file_open(SCRATCH_FILE, NORMAL_BUFFER);
    if (!parameter_at(2)) {
        file_rewind(file);
    }
    int start = file_position(file);
    if (read_text(file, line, COUNT_OF(line)) < 0) {
        abort_step(" FILE EMPTY - %N.", file->name);
    }
    if (same_string(after_number(line), "/JOB")) {
        reformat(file, deck);
    } else {
        file_seek(file, start);
        copy_to_end(file, deck);
    }
    if (!parameter_at(2)) {
        file_rewind(file);
    }
    file_rewind(deck);
    fet_start(table, deck->name);
    int error = file_request(NAME("LFM"), LFM_SUBMIT, table);
    file_return(deck);
    if (error == FILE_NOT_ALLOWED) { /* the system has named the limit */
        abort_step(" FILE %N WAS NOT SUBMITTED.", file->name);
    }
    if (error != FILE_OK) {
        report_file_error(error, file->name);
        abort_step(NULL);
    }
    message(" JOB NAME IS %N.", table[FET_RANDOM] & NAME_BITS);
}
