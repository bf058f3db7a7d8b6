/* The EDIT command, plain and global. */
#include "nos-support/programs/libmnt/cards.h"
#include "nos-support/programs/libmnt/editor/editor.h"
#include "nos-support/programs/libmnt/editor/pattern.h"
#include "nos-support/programs/libmnt/editor/requests.h"
#include "nos-support/programs/libmnt/editor/transfer.h"
#include "nos-support/programs/libmnt/verbs.h"

/* In a global edit: the members chosen, each followed by its new name. */
static Paged chosen;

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
        report_warning("THE REQUESTS DO NOT END WITH Q");
    }
    clear_workspaces();
}

static void choose_unit(Unit *unit) {
    if (check_ssf(unit) && new_name(unit->name, global_edit.new_name)) {
        global_edit.place = unit->place;
        add_text(&chosen, unit->name);
        add_text(&chosen, global_edit.new_name);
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
        for (int at = 0; next_text(&chosen, &at, global_edit.old_name) &&
                         next_text(&chosen, &at, global_edit.new_name);) {
            run_editor(&requests);
        }
    }
    paged_clear(&requests);
    paged_clear(&chosen);
}
