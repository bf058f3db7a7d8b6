#include "nos-support/programs/loader/files.h"

#include "nos-support/programs/loader/modules.h"

/* As peek_record, but a module need not have a prefix table. */
static bool peek_module(File *file, RecordInfo *record) {
    if (!peek_record(file, record)) {
        return false;
    }
    if (record->prefix_words == 0 && file_need(file, 2) > 1 &&
        table_type(*file->out) == LOADER_PROGRAM && (*file->out & 0777777777777) == 0) {
        record->type = RECORD_REL;
        record->name = file->out[1] & NAME_BITS;
    }
    return true;
}

int first_record_type(word name) {
    RecordInfo record;
    word unused[PRU_WORDS];
    int flags = file_flags(name);
    if (flags == 0 || (flags & FILE_TERMINAL) != 0) {
        return -1;
    }
    File *file = file_open(name, SMALL_BUFFER);
    int position = file_position(file);
    file_seek(file, 1);
    int type = peek_module(file, &record) ? record.type : -1;
    file_rewind(file);
    if (position > 1) {
        read_prus(file, position - 1, unused, 1);
    }
    file_close(file);
    return type;
}

/* Reads ahead for the common blocks, since a higher overlay may make one longer than the overlay
 * that holds it does. */
static void foresee_common_blocks(Load *load, File *file) {
    TableReader reader = {file, NULL, false};
    RecordInfo record;
    int position = file_position(file);
    while (peek_module(file, &record)) {
        const word *table = record.type == RECORD_REL ? find_program_table(&reader) : NULL;
        if (table != NULL) {
            load_check(load, linker_foresee(&load->linker, table));
        }
        file_next(file);
    }
    release(reader.spare);
    file_seek(file, position);
}

static void obey_directive(Load *load, File *file) {
    char text[LINE_COLUMNS + 1];
    DirectiveScanner directive;
    if (read_text(file, text, COUNT_OF(text)) < 0) {
        text[0] = 0;
    }
    file_next(file);
    if (starts_with(text, "ERRORS IN ")) {
        abandon_load(load);
        abort_step(" %.40s - %N CANNOT BE LOADED.", text, file->name);
    }
    start_scanner(&directive, text);
    if (directive.name == NAME("OVERLAY") && directive.separator != 0) {
        if (!has_overlays()) {
            foresee_common_blocks(load, file);
        }
        begin_overlay(load, &directive);
    } else if (directive.name == NAME("LDSET") && directive.separator != 0) {
        obey_ldset(load, &directive);
    } else {
        load_check(load, LINK_NOT_RELOCATABLE);
    }
}

void read_load_file(Load *load, word name, bool rewind, const NameSet *chosen,
                    AbsoluteRecord *absolute) {
    RecordInfo record;
    NameSet found = {{0}, 0};
    File *file = file_open(name, NORMAL_BUFFER);
    load->file = name;
    load->reading = rewind ? file : NULL;
    if (rewind) {
        file_rewind(file);
    }
    if (absolute->file != 0) {
        abort_step(" NOTHING CAN BE LOADED WITH THE ABSOLUTE PROGRAM ON %N.", absolute->file);
    }
    while (absolute->file == 0 && peek_module(file, &record)) {
        bool is_absolute = record.type == RECORD_ABS || record.type == RECORD_OVL;
        load->linker.source = name;
        if (chosen != NULL && has_name(chosen, record.name)) {
            add_name(&found, record.name);
        }
        if (file_need(file, 1) == 0 || (chosen != NULL && !has_name(chosen, record.name)) ||
            record.type == RECORD_ULIB || record.type == RECORD_OPLD) {
            file_next(file);
        } else if (record.type == RECORD_REL) {
            declare_module(load, file);
        } else if (is_absolute && load->linker.blocks.count == 0) {
            absolute->file = name;
            absolute->address = file_position(file);
        } else if (record.type == RECORD_TEXT && record.prefix_words == 0) {
            obey_directive(load, file);
        } else {
            load_check(load, LINK_NOT_RELOCATABLE);
        }
    }
    for (int i = 0; chosen != NULL && i < chosen->count; i++) {
        if (!has_name(&found, chosen->names[i])) {
            message(" SLOAD - PROGRAM %N IS NOT ON %N.", chosen->names[i], name);
        }
    }
    if (rewind) {
        file_rewind(file);
    } else {
        file_next(file);
    }
    load->reading = NULL;
    file_close(file);
}
