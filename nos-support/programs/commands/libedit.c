/* LIBEDIT copies a library, replacing, inserting and deleting records. */
#include "nos-support/programs/commands/libedit.h"

#include "nos-support/programs/commands/statements.h"

enum { CARD_COLUMNS = 80, UNNAMED = 1 };

static Edit edit;
static Listing *listing;
static int errors;

static void take_directive(const char *line) {
    list(listing, "%s", line);
    if (*line == 0 || (line[0] == '*' && (line[1] == '/' || line[1] == ' ' || line[1] == 0))) {
        return;
    }
    const char *problem = *line == '*' ? obey_directive(&edit, line) : "UNKNOWN DIRECTIVE";
    if (problem) {
        errors++;
        list(listing, "*ERROR*  %s.", problem);
        message(" %s - %.50s.", problem, line);
    }
}

/* With Z, the first character after the statement's terminator separates the directives. */
static void read_directives(word input, bool on_statement) {
    char line[CARD_COLUMNS + 1];
    const char *text = statement()->comment;
    for (const char *at = text; on_statement && *at;) {
        int length = 0;
        for (at++; *at && *at != *text; at++) {
            line[length++] = *at;
        }
        line[length] = 0;
        take_directive(line);
    }
    if (!on_statement && input != 0) {
        File *file = open_existing(input, SMALL_BUFFER);
        while (read_text(file, line, COUNT_OF(line)) >= 0) {
            take_directive(line);
        }
    }
}

static bool is_pending(const Record *correction) {
    return correction->replaces && !correction->placed && !correction->dropped &&
           correction->name != 0;
}

/* Of several corrections with one name, the last is used. */
static void match_replacements(void) {
    for (const Library *library = edit.corrections; library; library = library->next) {
        for (Record *record = library->first; record; record = record->next) {
            Record *old = find_record(edit.old, record->name, record->type);
            if (old && is_pending(record)) {
                old->replacement = record;
                record->placed = true;
            }
        }
    }
}

static void report(const Record *record, const char *what) {
    list(listing, "  %-10N%-6N%-9s FROM %N", record->name, record_type_name(record->type), what,
         record->file->name);
}

static void write_insertions(const Record *anchor, bool after, File *to, Directory *directory) {
    for (const Insertion *at = anchor->insertions; at; at = at->next) {
        if (at->after == after && !(at->record && at->record->dropped)) {
            write_library_record(at->record, to, directory);
            if (at->record) {
                report(at->record, "INSERTED");
            }
        }
    }
}

static void write_library(File *to, bool adding) {
    Directory directory = {NULL, 0};
    file_rewind(to);
    for (const Record *old = edit.old->first; old; old = old->next) {
        write_insertions(old, false, to, &directory);
        if (old->dropped) {
            report(old, "DELETED");
        } else if (old->replacement) {
            write_library_record(old->replacement, to, &directory);
            report(old->replacement, "REPLACED");
        } else {
            write_library_record(old, to, &directory);
        }
        write_insertions(old, true, to, &directory);
    }
    write_insertions(&edit.end, false, to, &directory);
    write_insertions(&edit.end, true, to, &directory);
    for (const Library *library = edit.corrections; library; library = library->next) {
        for (const Record *record = library->first; record; record = record->next) {
            if (is_pending(record)) {
                if (adding) {
                    write_library_record(record, to, &directory);
                }
                report(record, adding ? "ADDED" : "LEFT OUT");
            }
        }
    }
    if (edit.directory_name != 0) {
        write_directory(to, &directory, edit.directory_name);
    }
    write_eof(to);
}

static bool is_one_user_library(const Library *library) {
    int records = 0;
    for (const Record *record = library->first; record; record = record->next) {
        records++;
    }
    return records > 0 && library->first->span == records;
}

/* Without a name, U keeps the old library's. */
static word user_library_name(word given) {
    const Record *first = edit.old->first;
    if (given != UNNAMED) {
        return given;
    }
    return first && first->type == RECORD_ULIB ? first->name : NAME("ULIB");
}

/* As on NOS, LIBGEN builds the user library from the edited records, in a step of its own. */
static void generate_library(word name, word copy) {
    File *statements = new_statements();
    print(statements, "$LIBGEN(F=%N,P=%N,N=%N)", edit.new_file, edit.new_file, name);
    if (copy != 0) {
        print(statements, "$LIBGEN(F=%N,P=%N,N=%N)", edit.new_file, copy, name);
    }
    begin_statements(statements);
}

static void libedit(void) {
    word old_name = NAME("OLD");
    word input = NAME("INPUT");
    word corrections = NAME("LGO");
    word list_name = NAME("OUTPUT");
    word copy_back = 0;
    word on_statement = 0;
    word forgiving = 0;
    word no_insert = 0;
    word no_rewind = 0;
    word verifying = 0;
    word user_library = 0;
    word unused;
    edit.new_file = NAME("NEW");
    const Keyword keywords[] = {{NAME("P"), KEYWORD_FILE, &old_name, NAME("OLD")},
                                {NAME("N"), KEYWORD_FILE, &edit.new_file, NAME("NEW")},
                                {NAME("I"), KEYWORD_FILE, &input, NAME("INPUT")},
                                {NAME("B"), KEYWORD_FILE, &corrections, NAME("LGO")},
                                {NAME("L"), KEYWORD_FILE, &list_name, NAME("OUTPUT")},
                                {NAME("C"), KEYWORD_FLAG, &copy_back, 1},
                                {NAME("Z"), KEYWORD_FLAG, &on_statement, 1},
                                {NAME("D"), KEYWORD_FLAG, &forgiving, 1},
                                {NAME("NA"), KEYWORD_FLAG, &forgiving, 1},
                                {NAME("NI"), KEYWORD_FLAG, &no_insert, 1},
                                {NAME("R"), KEYWORD_FLAG, &no_rewind, 1},
                                {NAME("NR"), KEYWORD_FLAG, &no_rewind, 1},
                                {NAME("LO"), KEYWORD_TEXT, &unused, 1},
                                {NAME("NX"), KEYWORD_TEXT, &unused, 1},
                                {NAME("U"), KEYWORD_FILE, &user_library, UNNAMED},
                                {NAME("V"), KEYWORD_FLAG, &verifying, 1}};
    take_keywords(keywords, COUNT_OF(keywords), 0);
    if (edit.new_file == 0) {
        missing_parameter("NEW FILE");
    }
    if (old_name == edit.new_file || corrections == edit.new_file ||
        (corrections == old_name && old_name != 0)) {
        abort_step(" FILE NAME CONFLICT - %N.", old_name == edit.new_file ? old_name : corrections);
    }
    if (corrections != 0 && find_parameter(NAME("B"))) {
        require_file(corrections);
    }
    if (old_name == 0) {
        file_control(SCRATCH_FILE, CIO_RETURN);
    } else if (file_flags(old_name) == 0) {
        message(" FILE NOT FOUND - %N.", old_name);
    }
    listing = listing_open(list_name, "LIBEDIT");
    edit.type = ANY_TYPE;
    edit.old = read_library(old_name != 0 ? old_name : SCRATCH_FILE);
    edit.edits_members = user_library != 0 || is_one_user_library(edit.old);
    if (!edit.edits_members) {
        join_user_libraries(edit.old);
    }
    edit.directory_name = edit.old->directory_name;
    edit.current = correction_file(&edit, corrections);
    read_directives(input, on_statement);
    if (errors > 0) {
        message(" %d DIRECTIVE ERROR%s.", errors, errors == 1 ? "" : "S");
        if (!forgiving) {
            abort_step(NULL);
        }
    }
    match_replacements();
    File *to = file_open(edit.new_file, LARGE_BUFFER);
    write_library(to, !no_insert);
    if (verifying) {
        verify_library(read_library(edit.old->file->name), to, listing);
    }
    if (old_name == 0) {
        file_return(edit.old->file);
    } else if (copy_back || edit.copy_back) {
        file_rewind(to);
        file_rewind(edit.old->file);
        copy_to_end(to, edit.old->file);
    }
    if (!no_rewind) {
        file_rewind(to);
        if (old_name != 0) {
            file_rewind(edit.old->file);
        }
    }
    message(" EDITING COMPLETE.");
    if (user_library != 0) {
        generate_library(user_library_name(user_library),
                         copy_back || edit.copy_back ? old_name : 0);
    }
}

int main(void) {
    static const Command commands[] = {{NAME("LIBEDIT"), libedit}, {NAME("GTR"), gtr}};
    run_command(commands, COUNT_OF(commands));
    return 0;
}
