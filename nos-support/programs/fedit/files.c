/* OPEN, CLOSE and HALT. */
#include "nos-support/programs/fedit/procedures.h"
#include "nos-support/programs/fedit/reader.h"
#include "nos-support/programs/fedit/verbs.h"

bool principal_is_writable;

static void close_principal(void) {
    if (principal.file) {
        word name = principal.file->name;
        store_close();
        say("CLOSED PRINCIPAL FILE %N", name);
    }
}

void close_files(void) {
    close_principal();
    close_procedure_file();
}

void halt_verb(void) {
    end_command();
}

/* Leaves the file open if it may be used in that mode, and returns what it held. */
static int open_principal(word name, word mode, bool locked) {
    int kind = volume_open(&principal, name);
    if (kind == VOLUME_OTHER) {
        fail("%N IS NOT AN EDITOR FILE. OPEN A NEW FILE, THEN GET %N.", name, name);
    } else if (kind == VOLUME_DAMAGED) {
        fail("FILE %N IS DAMAGED.", name);
    } else if (kind == VOLUME_EDITOR && mode == NAME("NEW")) {
        fail("FILE %N ALREADY EXISTS.", name);
    } else if (kind == VOLUME_EMPTY && (mode == NAME("OLD") || mode == NAME("INPUT"))) {
        fail("FILE %N DOES NOT EXIST.", name);
    } else if (locked && (kind == VOLUME_EMPTY || mode == NAME("OLD"))) {
        fail("FILE %N IS READ-ONLY.", name);
    } else if (kind == VOLUME_EMPTY) {
        volume_create(&principal, name, options.line_size);
    }
    if (stopped() && principal.file) {
        store_close();
    }
    return kind;
}

void open_verb(void) {
    static const word modes[] = {NAME("OLD"), NAME("NEW"), NAME("INPUT"), NAME("EITHER")};
    word name = take_file_name();
    word mode = 0;
    for (int i = 0; i < COUNT_OF(modes) && mode == 0; i++) {
        mode = take_keyword(modes[i]) ? modes[i] : 0;
    }
    if (!end_command()) {
        return;
    }
    close_principal();
    if (is_usable_file(name)) {
        bool locked = (file_flags(name) & FILE_LOCKED) != 0;
        int kind = open_principal(name, mode, locked);
        principal_is_writable = !locked && mode != NAME("INPUT");
        if (principal.file) {
            say("OPENED %N AS %s %c-TYPE FILE.", name, kind == VOLUME_EMPTY ? "NEW" : "OLD",
                principal.line_size != 0 ? 'F' : 'V');
        }
        if (principal.file && !principal_is_writable) {
            say("IT CANNOT BE WRITTEN TO.");
        }
    }
    default_pointers();
}

static void close_by_name(void) {
    word name = take_file_name();
    if (!end_command()) {
        return;
    }
    bool is_principal = principal.file && principal.file->name == name;
    if (!is_principal && procedure_file() != name) {
        fail("FILE %N IS NOT OPEN.", name);
    }
    if (is_principal) {
        close_principal();
    }
    if (procedure_file() == name) {
        close_procedure_file();
    }
}

void close_verb(void) {
    word which = NAME("ALL");
    skip_delimiters();
    if (scan_character('*')) {
        which = scan_word();
        which = scan_character('*') ? which : 0;
    } else if (peek(0) != 0) {
        close_by_name();
        return;
    }
    bool is_principal = which == NAME("PRIN") || which == NAME("PRINCIPAL");
    bool is_procedure = which == NAME("PROC") || which == NAME("PROCEDURE");
    if (!is_principal && !is_procedure && which != NAME("ALL")) {
        syntax_error("UNRECOGNIZABLE OPERAND.");
    }
    if (!end_command()) {
        return;
    }
    if (is_principal && !principal.file) {
        fail("NO PRINCIPAL FILE IS OPEN.");
    } else if (is_procedure && procedure_file() == 0) {
        fail("NO PROCEDURE FILE IS OPEN.");
    }
    if (!is_procedure) {
        close_principal();
    }
    if (!is_principal) {
        close_procedure_file();
    }
}
