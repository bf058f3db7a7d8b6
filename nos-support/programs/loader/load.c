#include "nos-support/programs/loader/load.h"

enum { REPORTED_EXTERNALS = 20, OPTION_WORDS = 80 };

void load_start(Load *load) {
    load->linker.resize = resize_in_heap;
    load->linker.may_leave_gap = true;
    load->linker.keep_references = (load->map & MAP_REFERENCES) != 0;
    load->map_file = NAME("OUTPUT");
}

bool has_name(const NameSet *list, word name) {
    for (int i = 0; i < list->count; i++) {
        if (list->names[i] == name) {
            return true;
        }
    }
    return false;
}

void add_name(NameSet *list, word name) {
    if (has_name(list, name)) {
        return;
    }
    if (list->count == NAME_SET_LIMIT) {
        abort_step(" TOO MANY NAMES - %N IS ONE MORE THAN %d.", name, NAME_SET_LIMIT);
    }
    list->names[list->count++] = name;
}

static NORETURN void refuse(Load *load, int status) {
    word culprit = load->linker.culprit;
    switch (status) {
    case LINK_NOT_RELOCATABLE:
        message(" FILE %N HOLDS A RECORD THAT IS NOT A RELOCATABLE CPU PROGRAM.", load->file);
        abort_step(job_origin() == ORIGIN_TERMINAL ? " RUN COMPILES FORTRAN SOURCE. SEE ALSO HELP."
                                                   : NULL);
    case LINK_TOO_LARGE:
        abort_step(" FL BEYOND MFL - THE PROGRAM ON %N IS TOO LARGE.", load->file);
    case LINK_DUPLICATE:
        message(" DUPLICATE ENTRY POINT %N.", culprit);
        abort_step(" LOAD FAILED. REWIND %N BEFORE ASSEMBLING ONTO IT AGAIN.", load->file);
    case LINK_UNRESOLVED:
        message(" TO RUN WITHOUT THEM, PUT LDSET(ERR=NONE) FIRST.");
        abort_step(" LOAD FAILED. NO PROGRAM ON %N HAS SUCH AN ENTRY POINT.", load->file);
    case LINK_NO_START:
        if (culprit != 0) {
            abort_step(" NO TRANSFER ADDRESS. %N IS NOT AN ENTRY POINT.", culprit);
        }
        abort_step(" NO TRANSFER ADDRESS. NAME THE FIRST INSTRUCTION ON END.");
    case LINK_COMMON_GROWN:
        abort_step(" %N ENLARGES COMMON /%N/ OF A LOWER OVERLAY.", load->module, culprit);
    case LINK_COMMON_BELOW:
        abort_step(" %N PRESETS COMMON /%N/ OF A LOWER OVERLAY.", load->module, culprit);
    default:
        if (load->module != 0) {
            message(" PROGRAM %N IS DAMAGED.", load->module);
        }
        abort_step(" FILE %N HAS A BAD LOADER TABLE.", load->file);
    }
}

void abandon_load(Load *load) {
    if (load->reading != NULL) {
        file_rewind(load->reading);
    }
    file_return(load->staged.file);
}

void load_check(Load *load, int status) {
    if (rarely(status != LINK_DONE)) {
        abandon_load(load);
        refuse(load, status);
    }
}

void check_externals(Load *load) {
    int count = 0;
    int cursor = 0;
    for (word name; (name = linker_next_needed(&load->linker, &cursor)) != 0; count++) {
        if (count < REPORTED_EXTERNALS) {
            message(" UNRESOLVED EXTERNAL %N.", name);
        }
    }
    if (count > REPORTED_EXTERNALS) {
        message(" AND %d MORE, WHICH A MAP WOULD LIST.", count - REPORTED_EXTERNALS);
    }
    load_check(load, count == 0 || load->forgiving ? LINK_DONE : LINK_UNRESOLVED);
}

static void take_name(Load *load, int code, const word *names, int i) {
    word name = names[i] & NAME_BITS;
    if (code == LDSET_LIB) {
        add_name(&load->libraries, name);
    } else if (code == LDSET_USEP) {
        add_name(&load->programs_wanted, name);
    } else if (code == LDSET_MAP) {
        load->map_file = is_file_name(name) ? name : load->map_file;
    } else if (code == LDSET_USE || code == LDSET_OMIT) {
        int need = code == LDSET_USE ? SYMBOL_NEEDED : SYMBOL_OMITTED;
        load_check(load, linker_want(&load->linker, name, need));
    } else if (code == LDSET_SUBST && i % 2 == 1) {
        load_check(load, linker_substitute(&load->linker, names[i - 1] & NAME_BITS, name));
    }
}

static void take_option(Load *load, const word *option) {
    Linker *linker = &load->linker;
    int code = table_type(option[0]);
    int count = table_length(option[0]) - 1;
    int setting = (int)(option[0] & 017);
    if (code == LDSET_PRESET && count > 0) {
        linker->preset_address = (setting & 1) != 0;
        linker->preset = option[1] & mask_left(linker->preset_address ? 43 : 60);
    } else if (code == LDSET_ERR) {
        load->forgiving = setting != LDSET_ERR_ALL;
    } else if (code == LDSET_REWIND) {
        load->keeps_position = (setting & 1) != 0;
    } else if (code == LDSET_MAP) {
        load->map = setting;
        linker->keep_references = (setting & MAP_REFERENCES) != 0;
    } else if (code == LDSET_LIB && count == 0) {
        load->libraries.count = 0;
    }
    for (int i = 0; i < count; i++) {
        take_name(load, code, option + 1, i);
    }
}

void take_options(Load *load, const word *options, int count) {
    for (int at = 0; at < count; at += table_length(options[at])) {
        load_check(load, at + table_length(options[at]) <= count ? LINK_DONE : LINK_BAD_TABLE);
        take_option(load, options + at);
    }
}

void start_scanner(DirectiveScanner *scanner, const char *text) {
    text = after_blanks(text);
    scanner->at = text + (*text == '$' ? 1 : 0);
    scanner->characters = ascii_of_display;
    scanner->blank_ends = false;
    directive_next(scanner);
}

void bad_item(const DirectiveScanner *scanner) {
    if (scanner->length == 0) {
        abort_step(" ERROR IN LOADER STATEMENT - A PARAMETER IS MISSING.");
    }
    abort_step(" ERROR IN LOADER STATEMENT AT %s.", scanner->text);
}

void obey_ldset(Load *load, DirectiveScanner *scanner) {
    word options[OPTION_WORDS];
    int count = directive_options(scanner, options, OPTION_WORDS);
    if (count < 0) {
        bad_item(scanner);
    }
    take_options(load, options, count);
}
