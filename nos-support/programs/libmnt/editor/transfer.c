#include "nos-support/programs/libmnt/editor/transfer.h"
#include "nos-support/programs/libmnt/changes.h"
#include "nos-support/programs/libmnt/editor/address.h"
#include "nos-support/programs/libmnt/editor/editor.h"
#include "nos-support/programs/libmnt/layout.h"
#include "nos-support/programs/libmnt/select.h"

GlobalEdit global_edit;

static void take_name(char *to) {
    int length = 0;
    peek_after_blanks();
    while (is_name_character(peek_character()) || peek_character() == '&') {
        int character = upper_case(take_character());
        if (length < LINE_COLUMNS) {
            to[length++] = (char)character;
        }
    }
    to[length] = 0;
}

/* Takes [library:] name, which must end the line. The manual prints &0 with a letter O. */
static bool take_member(int *place, char *name, const char *global_name) {
    *place = NO_PLACE;
    take_name(name);
    if (peek_after_blanks() == ':') {
        take_character();
        *place = place_named(name);
        if (*place > LIB) {
            return complain("THAT IS NOT A LIBRARY KEYWORD");
        }
        take_name(name);
    }
    if (peek_after_blanks() != 0) {
        return complain("A MEMBER NAME MUST END THE LINE");
    }
    if (command.name_count > 0 && (same_string(name, "&0") || same_string(name, "&O"))) {
        copy_string(name, global_name);
        if (global_name == global_edit.old_name && *place != NO_PLACE &&
            *place != global_edit.place) {
            return complain("THE LIBRARY IS NOT THE ONE IN THE EDIT COMMAND");
        }
        *place = global_name == global_edit.old_name ? global_edit.place : *place;
        return true;
    }
    return is_valid_name(name) || complain("THAT IS NOT A VALID MEMBER NAME");
}

bool read_member(void) {
    char name[TEXT_SIZE];
    int place;
    Unit unit;
    Line line;
    Paged handles = {0};
    if (!take_member(&place, name, global_edit.old_name) ||
        !locate_unit(place, name, false, &unit) || !check_ssf(&unit)) {
        return false;
    }
    identify_unit(&unit);
    open_unit(&unit);
    while (read_unit(&line)) {
        paged_push(&handles, store_line(&line));
    }
    if (failed) {
        paged_clear(&handles);
        return false;
    }
    editor.space->dot = editor.last + handles.length;
    replace_lines(editor.space, editor.last + 1, editor.last, &handles);
    return true;
}

static bool take_language(word *language) {
    char name[TEXT_SIZE];
    *language = 0;
    if (peek_after_blanks() != '(') {
        return true;
    }
    take_character();
    take_name(name);
    if (peek_after_blanks() != ')') {
        return complain("THE LANGUAGE TYPE IS NOT CLOSED");
    }
    take_character();
    *language = language_named(name);
    return *language != 0;
}

static bool store_member(bool may_replace) {
    char name[TEXT_SIZE];
    int place;
    word language;
    Unit unit;
    Line line;
    if (!take_language(&language) || !take_member(&place, name, global_edit.new_name)) {
        return false;
    }
    if (place != NO_PLACE && place != LIB) {
        return complain("ONLY LIB CAN BE WRITTEN");
    }
    if ((editor.guard != 0 && error_count > editor.errors_before) ||
        (editor.guard == 1 && editor.warnings > 0)) {
        return fail("NOT WRITTEN, BECAUSE OF AN EARLIER ERROR AND YP%d", editor.guard);
    }
    if (!check_target(LIB, name, may_replace)) {
        return false;
    }
    int index = find_unit(LIB, name);
    if (index >= 0 && get_unit(LIB, index, &unit) && !is_sarf(&unit.info)) {
        mark_modified(&unit.info);
    } else {
        new_identity(&unit.info);
        unit.info.type = NAME("DAT");
    }
    unit.info.type = language != 0 ? language : unit.info.type;
    for (int rank = editor.first; rank <= editor.last; rank++) {
        line_at(editor.space, rank, &line);
        stage_line(&line);
    }
    stage_unit(LIB, name, &unit.info);
    settle_changes();
    return !failed;
}

bool write_member(void) {
    return store_member(false);
}

bool overwrite_member(void) {
    return store_member(true);
}
