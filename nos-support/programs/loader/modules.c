#include "nos-support/programs/loader/modules.h"

#define STAGING_FILE NAME("ZZZZZLT")

static void declare_table(Load *load, const word *table) {
    int type = table_type(table[0]);
    if (type == LOADER_OPTIONS) {
        take_options(load, table + 1, table_length(table[0]) - 1);
        return;
    }
    if (type == LOADER_PROGRAM && table_length(table[0]) > 1) {
        load->module = table[1] & NAME_BITS;
    }
    int status = linker_declare(&load->linker, table);
    if (status == LINK_DUPLICATE && load->forgiving) {
        message(" DUPLICATE ENTRY POINT %N. THE FIRST IS USED.", load->linker.culprit);
        load->linker.first_wins = true;
        status = linker_declare(&load->linker, table);
        load->linker.first_wins = false;
    }
    load_check(load, status);
    if (type != LOADER_ENTRIES && type != LOADER_TRANSFER) {
        write_words(load->staged.file, table, table_length(table[0]));
    }
}

void declare_module(Load *load, File *file) {
    TableReader reader = {file, NULL, false};
    int earlier = load->linker.module;
    if (load->staged.file == NULL) {
        file_control(STAGING_FILE, CIO_RETURN);
        load->staged.file = file_open(STAGING_FILE, NORMAL_BUFFER);
    }
    load->module = 0;
    const word *table = read_table(&reader);
    if (table != NULL && table_type(table[0]) == LOADER_PREFIX) {
        table = read_table(&reader);
    }
    for (; table != NULL; table = read_table(&reader)) {
        bool in_order = load->linker.module != earlier || starts_module(table[0]);
        load_check(load, in_order ? LINK_DONE : LINK_BAD_TABLE);
        declare_table(load, table);
    }
    release(reader.spare);
    load_check(load,
               reader.cut_short || load->linker.module == earlier ? LINK_BAD_TABLE : LINK_DONE);
    file_next(file);
}

void load_modules(Load *load) {
    Linker *linker = &load->linker;
    word file = load->file;
    file_rewind(load->staged.file);
    for (const word *table; (table = read_table(&load->staged)) != NULL;) {
        int status = linker_load(linker, table);
        if (rarely(status != LINK_DONE) && linker->module > 0) {
            const LinkerBlock *program =
                (const LinkerBlock *)linker->blocks.items + linker->module - 1;
            load->module = program->name;
            load->file = status == LINK_TOO_LARGE ? file : program->source;
        }
        load_check(load, status);
    }
    file_return(load->staged.file);
    load->staged.file = NULL;
}

const word *find_program_table(TableReader *reader) {
    const word *table = read_table(reader);
    while (table != NULL &&
           (table_type(table[0]) == LOADER_PREFIX || table_type(table[0]) == LOADER_OPTIONS)) {
        table = read_table(reader);
    }
    bool found =
        table != NULL && table_type(table[0]) == LOADER_PROGRAM && table_length(table[0]) > 1;
    return found ? table : NULL;
}
