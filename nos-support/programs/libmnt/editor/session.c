/* The EDIT command, plain and global, the editor's diagnostics, and its reading and writing. */
#include "nos-support/programs/libmnt/cards.h"
#include "nos-support/programs/libmnt/editor/editor.h"
#include "nos-support/programs/libmnt/layout.h"
#include "nos-support/programs/libmnt/verbs.h"

Editor editor;

/* In a global edit: the members chosen, each followed by its new name, and the present pair. */
static Paged chosen;
static int chosen_place;
static char old_name[TEXT_SIZE];
static char next_name[TEXT_SIZE];

static bool give_warning(const char *cause) {
    editor.warnings++;
    warn("%s", cause);
    return false;
}

bool complain(const char *cause) {
    return editor.weak ? give_warning(cause) : fail("%s", cause);
}

bool not_found(const char *cause, bool is_warning) {
    if (in_workspace()) {
        leave_workspace();
        return false;
    }
    return is_warning ? give_warning(cause) : complain(cause);
}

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
        if (global_name == old_name && *place != NO_PLACE && *place != chosen_place) {
            return complain("THE LIBRARY IS NOT THE ONE IN THE EDIT COMMAND");
        }
        *place = global_name == old_name ? chosen_place : *place;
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
    if (!take_member(&place, name, old_name) || !locate_unit(place, name, false, &unit) ||
        !check_ssf(&unit)) {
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
    if (!take_language(&language) || !take_member(&place, name, next_name)) {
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

static void run_editor(Paged *requests) {
    editor = (Editor){.space = workspaces, .errors_before = error_count};
    workspaces[0].used = true;
    echoing = true;
    tracing = false;
    forget_pattern();
    start_stream(requests);
    while (!editor.quitting && next_request()) {
        obey_line();
    }
    if (!editor.quitting) {
        warn("THE REQUESTS DO NOT END WITH Q");
    }
    clear_workspaces();
}

static void choose_unit(Unit *unit) {
    if (check_ssf(unit) && new_name(unit->name, next_name)) {
        chosen_place = unit->place;
        add_text(&chosen, unit->name);
        add_text(&chosen, next_name);
    }
}

void skip_requests(void) {
    Paged requests = {0};
    echoing = true;
    capture_requests(&requests);
    paged_clear(&requests);
}

void obey_edit(void) {
    Paged requests = {0};
    if (command.name_count > 0) {
        check_new();
        for_each_unit(&command.names[0], false, choose_unit);
    } else if (given(KEY_NEW) || given(KEY_FROM) || given(KEY_TO)) {
        fail("A MEMBER NAME IS MISSING");
    }
    if (failed) {
        if (!cards_are_typed()) {
            skip_requests();
        }
    } else if (command.name_count == 0) {
        run_editor(NULL);
    } else {
        echoing = true;
        capture_requests(&requests);
        for (int at = 0; next_text(&chosen, &at, old_name) && next_text(&chosen, &at, next_name);) {
            run_editor(&requests);
        }
    }
    paged_clear(&requests);
    paged_clear(&chosen);
}
