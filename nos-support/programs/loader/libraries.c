#include "nos-support/programs/loader/libraries.h"

#include "nos-support/lib/containers/table.h"
#include "nos-support/programs/loader/modules.h"

typedef struct Library {
    struct Library *next;
    word name;
    File *file;         /* NULL if there is no such library */
    NameTable entries;  /* the random address of each one's module */
    NameTable programs; /* the same by the modules' names */
    word *directory;    /* of a system library, in place of those: see LOADER_LIBRARY */
    int directory_length;
    int address;
} Library;

static Library *opened;

/* The first of several that have a name stands. */
static void note(NameTable *table, word name, int address) {
    if (name != 0 && table_find(table, name) < 0) {
        table_put(table, name, address);
    }
}

static void index_module(Library *library, TableReader *reader, int address) {
    const word *table = find_program_table(reader);
    if (table != NULL) {
        note(&library->programs, table[1] & NAME_BITS, address);
    }
    while (table != NULL && (table = read_table(reader)) != NULL) {
        for (int i = 1; table_type(table[0]) == LOADER_ENTRIES && i < table_length(table[0]);
             i += 2) {
            note(&library->entries, table[i] & NAME_BITS, address);
        }
    }
    if (table == NULL && reader->cut_short) {
        abort_step(" FILE %N HAS A BAD LOADER TABLE.", library->name);
    }
}

/* Reading every module means that a library is right even after LIBEDIT has changed it, and that
 * CDC's libraries serve too. A local file that is no library does not hide the system's. */
static bool open_local(Library *library) {
    RecordInfo record;
    int flags = is_file_name(library->name) ? file_flags(library->name) : 0;
    if (flags == 0 || (flags & FILE_TERMINAL) != 0) {
        return false;
    }
    TableReader reader = {file_open(library->name, NORMAL_BUFFER), NULL, false};
    file_seek(reader.file, 1);
    bool found = peek_record(reader.file, &record) &&
                 (record.type == RECORD_ULIB || record.type == RECORD_REL);
    while (found && file_has_record(reader.file)) {
        int address = file_position(reader.file);
        if (file_need(reader.file, 1) > 0 &&
            (table_type(*reader.file->out) == LOADER_PREFIX || starts_module(*reader.file->out))) {
            peek_record(reader.file, &record);
            if (record.type == RECORD_REL || record.prefix_words == 0) {
                index_module(library, &reader, address);
            }
        }
        file_next(reader.file);
    }
    release(reader.spare);
    file_close(reader.file);
    library->file = found ? file_open(library->name, SMALL_BUFFER) : NULL;
    return found;
}

/* Reads as far as the entries of the library at that address. Gives its header, or 0 if the last
 * library has been passed. */
static word read_system_header(File *file, int address, word *name) {
    RecordInfo record;
    word header = 0;
    file_seek(file, address);
    if (address > 0 && peek_record(file, &record) && record.type == RECORD_ULIB) {
        read_words(file, NULL, record.prefix_words);
        read_word(file, &header);
        *name = record.name;
    }
    return header;
}

static int library_prus(word header) {
    return (int)(header >> 18 & VALUE_BITS);
}

static void open_system(Library *library) {
    File *file = file_open(NAME("SYSTEM"), NORMAL_BUFFER);
    int address = system_record_address(NAME(SYSTEM_LIBRARIES));
    word name;
    for (word header; (header = read_system_header(file, address, &name)) != 0;) {
        if (name == library->name) {
            int length = (int)(header & VALUE_BITS);
            library->directory = allocate(length * (int)sizeof(word));
            library->directory_length = read_words(file, library->directory, length);
            library->address = address;
            library->file = file_open(NAME("SYSTEM"), SMALL_BUFFER);
            break;
        }
        address += library_prus(header);
    }
    file_close(file);
}

static void list_system_libraries(NameSet *list) {
    File *file = file_open(NAME("SYSTEM"), SMALL_BUFFER);
    int address = system_record_address(NAME(SYSTEM_LIBRARIES));
    word name;
    for (word header; (header = read_system_header(file, address, &name)) != 0;) {
        add_name(list, name);
        address += library_prus(header);
    }
    file_close(file);
}

/* One that does not exist is only a warning, since CDC's compilers name libraries that a program
 * may never need. */
static Library *library_named(word name) {
    Library *library = opened;
    while (library != NULL && library->name != name) {
        library = library->next;
    }
    if (library == NULL) {
        library = allocate(sizeof(Library));
        library->name = name;
        library->next = opened;
        opened = library;
        if (!open_local(library)) {
            open_system(library);
        }
        if (library->file == NULL) {
            message(" LIBRARY %N NOT FOUND.", name);
        }
    }
    return library;
}

/* The random address of the module that has this entry point, or -1. */
static int find_entry(const Library *library, word name) {
    int low = 0;
    int high = library->directory_length;
    while (low < high) {
        int middle = (low + high) >> 1;
        word entry = library->directory[middle];
        if ((entry & NAME_BITS) == name) {
            return library->address + (int)(entry & VALUE_BITS);
        }
        if (entry >> 18 < name >> 18) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return table_find(&library->entries, name);
}

static void take_module(Load *load, Library *library, int address) {
    word file = load->file;
    word transfer_name = load->linker.transfer_name;
    load->file = load->linker.source = library->name;
    load->linker.first_wins = true;
    file_seek(library->file, address);
    declare_module(load, library->file);
    load->linker.first_wins = false;
    load->file = file != 0 ? file : library->name;
    if (transfer_name != 0) {
        load->linker.transfer_name =
            transfer_name; /* a library's main program must not take over */
    }
}

/* Libraries are opened only as the search reaches them. */
static Library *find_in(const NameSet *list, word name, bool by_program) {
    for (int i = 0; i < list->count; i++) {
        Library *library = library_named(list->names[i]);
        if ((by_program ? table_find(&library->programs, name) : find_entry(library, name)) >= 0) {
            return library;
        }
    }
    return NULL;
}

static Library *find_in_sets(Load *load, word name, bool by_program) {
    Library *library = find_in(&load->global_libraries, name, by_program);
    return library != NULL ? library : find_in(&load->libraries, name, by_program);
}

bool libraries_have(Load *load, word entry) {
    return find_in_sets(load, entry, false) != NULL;
}

static Library *find_anywhere(Load *load, word name) {
    static NameSet system;
    Library *library = find_in_sets(load, name, false);
    if (library == NULL && system.count == 0) {
        list_system_libraries(&system);
    }
    return library != NULL ? library : find_in(&system, name, false);
}

/* False if no library had anything that is needed. */
static bool satisfy_once(Load *load, const NameSet *names) {
    bool taken = false;
    int cursor = 0;
    for (word name; (name = linker_next_needed(&load->linker, &cursor)) != 0;) {
        Library *library = names != NULL ? find_in(names, name, false) : find_anywhere(load, name);
        if (library != NULL) {
            take_module(load, library, find_entry(library, name));
            taken = true;

            /* A conditional entry point may not have been defined, and must not be sought again. */
            if (linker_find(&load->linker, name)->block == SYMBOL_NEEDED) {
                load_check(load, linker_want(&load->linker, name, SYMBOL_OMITTED));
            }
        }
    }
    return taken;
}

static void take_programs(Load *load, const NameSet *names) {
    NameSet *wanted = &load->programs_wanted;
    int left = 0;
    for (int i = 0; i < wanted->count; i++) {
        word name = wanted->names[i];
        Library *library =
            names != NULL ? find_in(names, name, true) : find_in_sets(load, name, true);
        if (library != NULL) {
            take_module(load, library, table_find(&library->programs, name));
        } else if (names != NULL) {
            wanted->names[left++] = name;
        } else {
            message(" USEP - PROGRAM %N IS IN NO LIBRARY.", name);
        }
    }
    wanted->count = left;
}

void satisfy(Load *load, const NameSet *names) {
    take_programs(load, names);
    while (satisfy_once(load, names)) {
    }
}

void close_libraries(void) {
    while (opened != NULL) {
        Library *library = opened;
        opened = library->next;
        file_close(library->file);
        table_clear(&library->entries);
        table_clear(&library->programs);
        release(library->directory);
        release(library);
    }
}
