/* LOADER (docs/reference/loader.md). The system runs it for the loader statements, and when a
 * statement names a local file that is no absolute program.
 *
 * LOAD, LDSET and their like are only checked and saved. The statement that completes the sequence
 * obeys them all, so each is an ordinary job step, in a procedure or at a terminal too. */
#include "nos-support/lib/statement/unknown.h"
#include "nos-support/programs/loader/files.h"
#include "nos-support/programs/loader/libraries.h"
#include "nos-support/programs/loader/settings.h"
#include "nos-support/programs/loader/start.h"

enum { STATEMENT_COLUMNS = STATEMENT_WORDS * 10 };

static Load load;
static Settings settings;
static AbsoluteRecord absolute;
static bool only_checking;

static word next_name(DirectiveScanner *scanner) {
    directive_next(scanner);
    if (scanner->name == 0) {
        bad_item(scanner);
    }
    return scanner->name;
}

/* Reads names while commas come between them. */
static void read_names(DirectiveScanner *scanner, NameSet *list) {
    while (scanner->separator == ',' || scanner->separator == '(') {
        directive_next(scanner);
        if (scanner->length > 0 || scanner->separator != 0) {
            if (scanner->name == 0) {
                bad_item(scanner);
            }
            add_name(list, scanner->name);
        }
    }
}

static void expect_end(DirectiveScanner *scanner) {
    if (scanner->separator != 0) {
        directive_next(scanner);
        bad_item(scanner);
    }
}

/* Reads file, file/R or file/NR. */
static word next_file(DirectiveScanner *scanner, bool *rewind) {
    word name = next_name(scanner);
    int flags = is_file_name(name) ? file_flags(name) : 0;
    if (flags == 0 || (flags & FILE_TERMINAL) != 0) {
        abort_step(" NO SUCH FILE TO LOAD - %N.", name);
    }
    *rewind = !load.keeps_position && name != NAME("INPUT");
    if (scanner->separator == '/') {
        *rewind = next_name(scanner) == NAME("R");
        if (!*rewind && scanner->name != NAME("NR")) {
            bad_item(scanner);
        }
    }
    return name;
}

static void obey_load(DirectiveScanner *scanner) {
    do {
        bool rewind;
        word name = next_file(scanner, &rewind);
        if (!only_checking) {
            read_load_file(&load, name, rewind, NULL, &absolute);
        }
    } while (scanner->separator == ',');
}

static void obey_sload(DirectiveScanner *scanner) {
    NameSet programs = {{0}, 0};
    bool rewind;
    word name = next_file(scanner, &rewind);
    read_names(scanner, &programs);
    if (!only_checking) {
        read_load_file(&load, name, rewind, &programs, &absolute);
    }
}

static void obey_libload(DirectiveScanner *scanner) {
    NameSet library = {{next_name(scanner)}, 1};
    NameSet entries = {{0}, 0};
    read_names(scanner, &entries);
    for (int i = 0; i < entries.count; i++) {
        load_check(&load, linker_want(&load.linker, entries.names[i], SYMBOL_NEEDED));
    }
    if (!only_checking) {
        satisfy(&load, &library);
    }
}

static void obey_satisfy(DirectiveScanner *scanner) {
    NameSet libraries = {{0}, 0};
    read_names(scanner, &libraries);
    if (!only_checking) {
        satisfy(&load, libraries.count > 0 ? &libraries : NULL);
    }
}

static void obey_sequence_statement(const word *packed) {
    char text[STATEMENT_COLUMNS + 1];
    DirectiveScanner scanner;
    unpack_text(text, COUNT_OF(text), packed, STATEMENT_COLUMNS, CODE_DISPLAY);
    start_scanner(&scanner, text);
    if (scanner.name == NAME("LDSET")) {
        obey_ldset(&load, &scanner);
    } else if (scanner.name == NAME("LOAD")) {
        obey_load(&scanner);
    } else if (scanner.name == NAME("SLOAD")) {
        obey_sload(&scanner);
    } else if (scanner.name == NAME("LIBLOAD")) {
        obey_libload(&scanner);
    } else {
        obey_satisfy(&scanner);
    }
    expect_end(&scanner);
}

static void add_to_sequence(int count) {
    const word *packed = communication_area() + RA_STATEMENT;
    word next[STATEMENT_WORDS];
    only_checking = true;
    obey_sequence_statement(packed);
    system_call(NAME("TCS"), TCS_PEEK << 6, next);
    if (next[0] == 0 && job_origin() != ORIGIN_TERMINAL) {
        abort_step(" INCOMPLETE LOAD SEQUENCE. END IT WITH A FILE NAME, EXECUTE OR NOGO.");
    }
    if (count == SEQUENCE_LIMIT) {
        abort_step(" A LOAD SEQUENCE MAY HAVE %d STATEMENTS.", SEQUENCE_LIMIT);
    }
    copy_words(settings.statements[count], packed, STATEMENT_WORDS);
    settings.statement_count = count + 1;
    write_settings(&settings);
}

static void obey_sequence(int count) {
    for (int i = 0; i < count; i++) {
        obey_sequence_statement(settings.statements[i]);
    }
}

/* LIBRARY(a,b) replaces the global set. A last /A adds to it, /D deletes and /R replaces. */
static void set_libraries(DirectiveScanner *scanner) {
    NameSet named = {{0}, 0};
    NameSet *set = &settings.libraries;
    read_names(scanner, &named);
    word action = scanner->separator == '/' ? next_name(scanner) : NAME("R");
    if (action != NAME("A") && action != NAME("D") && action != NAME("R")) {
        bad_item(scanner);
    }
    expect_end(scanner);
    NameSet old = *set;
    set->count = 0;
    for (int i = 0; i < old.count && action != NAME("R"); i++) {
        if (action == NAME("A") || !has_name(&named, old.names[i])) {
            add_name(set, old.names[i]);
        }
    }
    for (int i = 0; i < named.count && action != NAME("D"); i++) {
        add_name(set, named.names[i]);
    }
}

static void set_map(DirectiveScanner *scanner) {
    directive_next(scanner);
    expect_end(scanner);
    if (scanner->name == NAME("ON")) {
        settings.map = MAP_STATISTICS | MAP_BLOCKS | MAP_REFERENCES;
    } else if (scanner->name == NAME("FULL")) {
        settings.map = MAP_STATISTICS | MAP_BLOCKS | MAP_ENTRIES | MAP_REFERENCES;
    } else if (scanner->name == NAME("PART")) {
        settings.map = MAP_STATISTICS | MAP_BLOCKS;
    } else if (scanner->name == NAME("OFF") || scanner->length == 0) {
        settings.map = 0;
    } else {
        abort_step(" MAP TAKES OFF, PART, ON OR FULL.");
    }
}

/* NOGO(file,entries): the header, with MFL=, must fit below the first program. */
static void nogo(DirectiveScanner *scanner, int count) {
    directive_next(scanner);
    if (scanner->length > 0 && !is_file_name(scanner->name)) {
        bad_item(scanner);
    }
    load.absolute_file = scanner->name;
    read_names(scanner, &load.absolute_entries);
    expect_end(scanner);
    int origin = RA_LOAD_POINT + load.absolute_entries.count + 2;
    load.linker.origin = origin > LINKER_ORIGIN ? origin : LINKER_ORIGIN;
    obey_sequence(count);
    if (absolute.file != 0) {
        abort_step(" NOGO - THE PROGRAM ON %N IS ALREADY ABSOLUTE.", absolute.file);
    }
    complete_load(&load, &absolute);
}

static NORETURN void run(void) {
    if (absolute.file == 0) {
        complete_load(&load, &absolute);
    }
    start_program_loaded(&load, &absolute);
}

static NORETURN void execute(DirectiveScanner *scanner, int count) {
    if (scanner->separator != 0) {
        directive_next(scanner);
        if (scanner->length > 0 && scanner->name == 0) {
            bad_item(scanner);
        }
        load.entry = scanner->name;
        drop_first_parameter(scanner->separator != 0 ? scanner->at : NULL);
    }
    obey_sequence(count);
    run();
}

static NORETURN void begin_procedure(word name) {
    const char *list = statement()->list;
    run_next("BEGIN,,%N%s%s", name, *list == '(' ? "," : "", list + (*list == '(' ? 1 : 0));
    end_step();
}

/* The name is a local file, or else an entry point in a library. */
static NORETURN void call_by_name(word name, int count) {
    int flags = file_flags(name);
    if (name == NAME("LOADER") && flags == 0) {
        abort_step(" TO LOAD A PROGRAM, GIVE THE NAME OF ITS LOCAL FILE, AS IN LGO.");
    }
    obey_sequence(count);
    if (flags != 0 && (flags & FILE_TERMINAL) == 0) {
        read_load_file(&load, name, !load.keeps_position && name != NAME("INPUT"), NULL, &absolute);
    } else if (libraries_have(&load, name)) {
        load.entry = name;
    } else {
        abandon_load(&load);
        abort_unknown_statement(name);
    }
    run();
}

static bool is_sequence_statement(word name) {
    return name == NAME("LOAD") || name == NAME("LDSET") || name == NAME("SLOAD") ||
           name == NAME("LIBLOAD") || name == NAME("SATISFY");
}

int main(void) {
    DirectiveScanner scanner;
    word name = communication_area()[RA_PROGRAM] & NAME_BITS;
    int type = first_record_type(name);
    if (type == RECORD_PROC) {
        begin_procedure(name);
    }
    read_settings(&settings);
    start_scanner(&scanner, statement()->text);

    /* A program on a local file hides a statement of the same name. */
    word verb = type == RECORD_REL ? 0 : name;
    if (verb == NAME("LIBRARY") || verb == NAME("MAP")) {
        (verb == NAME("MAP") ? set_map : set_libraries)(&scanner);
        write_settings(&settings);
        return 0;
    }

    /* From here on, a statement that fails ends the sequence. */
    int count = settings.statement_count;
    settings.statement_count = 0;
    if (count > 0) {
        write_settings(&settings);
    }
    load.map = settings.map;
    load.global_libraries = settings.libraries;
    load_start(&load);
    if (is_sequence_statement(verb)) {
        add_to_sequence(count);
    } else if (verb != NAME("NOGO") && verb != NAME("EXECUTE")) {
        call_by_name(name, count);
    } else if (count == 0 && (verb == NAME("NOGO") || statement()->count == 0)) {
        abort_step(" EMPTY LOAD - %N NEEDS A LOAD STATEMENT BEFORE IT.", verb);
    } else if (verb == NAME("NOGO")) {
        nogo(&scanner, count);
    } else {
        execute(&scanner, count);
    }
    return 0;
}
