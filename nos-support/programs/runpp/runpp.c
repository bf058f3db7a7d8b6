/* RUNPP(file,name,p1,p2), for the operator: starts the PP program `name`, or the first, from a
 * local or permanent file (docs/reference/pp-programs.md). */
#include "nos-support/lib/privileged.h"
#include "nos-support/lib/statement/command.h"

enum { MOST_WORDS = PP_MEMORY_WORDS / 5 + 1, LARGEST_PARAMETER = 0777777 };

/* The input register, and then the program. */
static word request[1 + MOST_WORDS];

static word parameter_field(int index) {
    int value = number_at(index, 8, 0);
    if (value > LARGEST_PARAMETER) {
        bad_parameter(parameter_at(index));
    }
    return (word)value;
}

/* As in NOS, two parameters have 18 bits each. One alone goes to the right. */
static word parameters(void) {
    return parameter_at(3) ? parameter_field(2) << 18 | parameter_field(3) : parameter_field(2);
}

static void get_unless_local(word name) {
    word table[FET_WORDS];
    if (file_flags(name) != 0) {
        return;
    }
    fet_start(table, name);
    int code = file_request(NAME("PFM"), PFM_GET, table);
    if (code != FILE_OK) {
        abort_step(" %N NOT FOUND.", name);
    }
}

/* Leaves the file at the program's header word. */
static void find_program(File *file, word name) {
    RecordInfo record;
    file_rewind(file);
    while (peek_record(file, &record)) {
        if (record.type == RECORD_PP && (name == 0 || name == record.name)) {
            read_words(file, NULL, record.prefix_words);
            return;
        }
        file_next(file);
    }
    abort_step(" NO PP PROGRAM %N%sON FILE %N.", name, name ? " " : "", file->name);
}

int main(void) {
    allow_parameters(4);
    word file_name = file_at(0, NAME("LGO"));
    get_unless_local(file_name);
    File *file = file_open(file_name, SMALL_BUFFER);
    find_program(file, parameter_at(1) ? file_at(1, 0) : 0);
    int count = read_words(file, request + 1, MOST_WORDS);
    if (count < (int)(request[1] & 07777)) {
        abort_step(" THE PP PROGRAM ON FILE %N IS CUT SHORT OR TOO LONG.", file_name);
    }
    request[0] = (request[1] & mask_left(18)) | parameters();
    system_call(NAME("CPM"), CPM_START_PP << 6, request);
    return 0;
}
