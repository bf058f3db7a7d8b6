/* GTR(LIBRARY,TO,D or U,NR,S,NA)SELECTIONS adds chosen records to the end of a file. */
#include "nos-support/programs/commands/records.h"

enum { AT_DIRECTORY = 2, AT_NO_REWIND, AT_SEQUENTIAL, AT_NO_ABORT, PARAMETERS };

/* With U a user library is copied whole. Without it, only its members are. */
static void copy_record(const Record *record, File *to, Directory *directory, int type) {
    if (type != RECORD_ULIB || record->span == 0) {
        write_library_record(record, to, directory);
    } else if (find_parameter(NAME("U")) == parameter_at(AT_DIRECTORY) &&
               parameter_at(AT_DIRECTORY)) {
        Record whole = *record;
        whole.is_whole = true;
        write_library_record(&whole, to, directory);
    } else {
        for (int members = record->span - 1; members > 0; members--) {
            record = record->next;
            write_library_record(record, to, directory);
        }
    }
}

/* With `to` NULL it only checks, so that a mistake is found before anything is written. */
static void copy_selected(const Library *library, File *to, Directory *directory) {
    const char *at = statement()->comment;
    int type = ANY_TYPE;
    while (*at == ' ') {
        at++;
    }
    if (!*at) {
        missing_parameter("RECORDS NAMED");
    }
    while (*at && *at != ' ') {
        Selection selection;
        const char *start = at;
        at = scan_selection(at, &type, &selection);
        if (!at) {
            abort_step(" FORMAT ERROR - %s.", start);
        }
        const Record *record = next_selected(library, &selection, NULL);
        if (selection.name == NAME("0")) {
            if (to) {
                write_library_record(NULL, to, directory);
            }
        } else if (!record && !to) {
            message(" RECORD NOT FOUND - %.*s.", (int)(at - start) - (at[-1] == ','), start);
            if (!parameter_at(AT_NO_ABORT) && !find_parameter(NAME("NA"))) {
                abort_step(NULL);
            }
        }
        for (; record && to; record = next_selected(library, &selection, record)) {
            copy_record(record, to, directory,
                        selection.last_name == 0 ? selection.type : ANY_TYPE);
        }
    }
}

void gtr(void) {
    word source = file_at(0, NAME("OLD"));
    File *to = file_open(file_at(1, NAME("LGO")), LARGE_BUFFER);
    Directory directory = {NULL, 0};
    allow_parameters(PARAMETERS);
    require_file(source);
    if (source == to->name) {
        abort_step(" FILE NAME CONFLICT - %N.", source);
    }
    Library *library = read_library(source);
    copy_selected(library, NULL, NULL);
    file_skip(to, SKIP_ALL, false);
    copy_selected(library, to, &directory);
    if (parameter_at(AT_DIRECTORY) && parameter_at(AT_DIRECTORY)->key == NAME("D")) {
        write_directory(to, &directory,
                        library->directory_name != 0 ? library->directory_name : to->name);
    }
    if (!find_parameter(NAME("NR")) && to->name != NAME("OUTPUT")) {
        file_rewind(library->file);
        file_rewind(to);
    }
    message(" EDITING COMPLETE.");
}
