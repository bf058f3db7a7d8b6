/* LIBGEN(F=LGO,P=ULIB,N=name) makes a library of the programs on a file (docs/reference/loader.md):
 * a ULIB record, the programs, and a directory. */
#include "nos-support/formats/binary/tables.h"
#include "nos-support/lib/containers/table.h"
#include "nos-support/lib/statement/command.h"

static word source_name = NAME("LGO");
static word library_file = NAME("ULIB");
static word library_name;
static word no_cross_reference; /* LOADER finds the references itself, so this changes nothing */

static const Keyword keywords[] = {
    {NAME("F"), KEYWORD_FILE, &source_name, NAME("LGO")},
    {NAME("P"), KEYWORD_FILE, &library_file, NAME("ULIB")},
    {NAME("N"), KEYWORD_FILE, &library_name, 0},
    {NAME("NX"), KEYWORD_TEXT, &no_cross_reference, 1},
};

typedef struct Entry {
    word name;
    int type;
    int address;
} Entry;

static Entry *entries;
static int entry_count;
static int entry_capacity;

static void begin_record(File *library, word name, int type) {
    entries = with_room(entries, &entry_capacity, entry_count + 1, sizeof(Entry));
    entries[entry_count++] = (Entry){name, type, file_position(library)};
}

static void write_first_record(File *library) {
    word prefix[PREFIX_WORDS];
    make_prefix(prefix, library_name);
    begin_record(library, library_name, RECORD_ULIB);
    write_words(library, prefix, PREFIX_WORDS);
    write_word(library, table_header(LOADER_LIBRARY, 0, 0));
    write_eor(library);
}

/* An earlier library's first and last records are left out, so that it can be made anew. */
static void copy_programs(File *source, File *library) {
    RecordInfo record;
    while (peek_record(source, &record)) {
        if (record.type == RECORD_TEXT && record.name == NAME("ERRORS")) {
            char text[41];
            read_text(source, text, COUNT_OF(text));
            file_return(library);
            abort_step(" %s - %N CANNOT BE MADE A LIBRARY.", text, source_name);
        }
        if (record.type == RECORD_ULIB || record.type == RECORD_OPLD || file_need(source, 1) == 0) {
            file_next(source);
        } else {
            begin_record(library, record.name, record.type);
            copy_rest(source, library);
            write_eor(library);
        }
    }
}

static bool has_program(void) {
    for (int i = 1; i < entry_count; i++) {
        if (entries[i].type != RECORD_TEXT) {
            return true;
        }
    }
    return false;
}

int main(void) {
    take_keywords(keywords, COUNT_OF(keywords), 0);
    if (source_name == 0 || library_file == 0) {
        missing_parameter("FILE NAME");
    }
    library_name = library_name != 0 ? library_name : library_file;
    File *source = open_existing(source_name, NORMAL_BUFFER);
    file_control(SCRATCH_FILE, CIO_RETURN);
    File *work = file_open(SCRATCH_FILE, NORMAL_BUFFER);
    file_rewind(source);
    write_first_record(work);
    copy_programs(source, work);
    file_rewind(source);
    file_close(source);
    if (!has_program()) {
        file_return(work);
        abort_step(" FILE %N HOLDS NO PROGRAM.", source_name);
    }
    start_directory(work, library_name, entry_count);
    for (int i = 0; i < entry_count; i++) {
        write_directory_entry(work, entries[i].name, entries[i].type, entries[i].address);
    }
    write_eof(work);
    replace_contents(file_open(library_file, NORMAL_BUFFER), work);
    message(" LIBRARY GENERATION COMPLETE.");
    return 0;
}
