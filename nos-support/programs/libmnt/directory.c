/* The commands that work on names alone: LIST, CRLIST, DELETE and RENAME. */
#include "nos-support/programs/libmnt/sequential.h"
#include "nos-support/programs/libmnt/verbs.h"

static Paged names;
static int listed;

/* The aliases of the library being listed. */
static Paged aliases;

static void find_aliases(int place) {
    for (int index = 0; index < unit_count(place); index++) {
        if (is_alias(place, index)) {
            paged_push(&aliases, (word)index);
        }
    }
}

static void list_unit(Unit *unit) {
    if (listed++ == 0) {
        find_aliases(unit->place);
    }
    command.names[0].place = unit->place;
    identify_unit(unit);
    for (int i = 0; i < aliases.length; i++) {
        int index = (int)paged_word(&aliases, i);
        if (same_member(library_at(unit->place), unit->index, index)) {
            char name[MEMBER_NAME_SIZE];
            unit_name(unit->place, index, name);
            report("    ALIAS = %s", name);
        }
    }
    if (given(KEY_SIZE)) {
        report("    SIZE = %d BLOCKS", unit->place == INFILE
                                           ? infile_prus(unit->index)
                                           : member_prus(library_at(unit->place), unit->index));
    }
}

void obey_list(void) {
    listed = 0;
    for_each_unit(&command.names[0], true, list_unit);
    int place = command.names[0].place == NO_PLACE ? LIB : command.names[0].place;
    if (!failed && place != INFILE) {
        report("%d LISTED. LIBRARY %N HAS %d NAMES IN %d BLOCKS", listed, place_files[place],
               unit_count(place), file_prus(place_files[place]));
    }
    paged_clear(&aliases);
}

static void note_name(Unit *unit) {
    add_text(&names, unit->name);
}

void obey_crlist(void) {
    const Names *source = &command.names[0];
    const Names *target = &command.names[1];
    if (target->kind != ONE_NAME || target->negated ||
        (target->place != NO_PLACE && target->place != LIB)) {
        fail("THE LIST MUST BE A SINGLE MEMBER OF LIB");
        return;
    }
    stage_numbering(1, 1);
    take_numbering();
    check_target(LIB, target->text, given(KEY_REPLACE));
    if (source->kind == STAR_NAMES || source->negated || given(KEY_FROM) || given(KEY_TO)) {
        for_each_unit(source, false, note_name);
    } else {
        spell_names(source, &names);
    }
    Line line;
    for (int at = 0; next_line(&names, &at, &line);) {
        line.length = append_chars(line.text, line.length, BLANKS, 1);
        stage_numbered(&line);
    }
    MemberInfo info;
    new_identity(&info);
    info.type = NAME("DAT");
    stage_unit(LIB, target->text, &info);
    paged_clear(&names);
}

static void note_changed(Unit *unit) {
    if (check_target(LIB, unit->name, true)) {
        note_name(unit);
    }
}

void obey_delete(void) {
    char name[TEXT_SIZE];
    Unit unit;
    command.names[0].place = LIB;
    for_each_unit(&command.names[0], false, note_changed);
    for (int at = 0; !failed && next_text(&names, &at, name);) {
        get_unit(LIB, find_unit(LIB, name), &unit);
        identify(name, "DELETED FROM", LIB, &unit.info);
        remove_unit(name);
    }
    paged_clear(&names);
}

static const char *second_name(void) {
    return given(KEY_NEW) ? text_value(KEY_NEW) : command.names[1].text;
}

static void note_renaming(Unit *unit) {
    char name[MEMBER_NAME_SIZE];
    if (paired_name(&command.names[0], second_name(), unit->name, name) &&
        check_target(LIB, name, false)) {
        add_text(&names, unit->name);
        add_text(&names, name);
    }
}

void obey_rename(void) {
    const Names *second = &command.names[1];
    char old[TEXT_SIZE];
    char new[TEXT_SIZE];
    if (command.name_count + given(KEY_NEW) != 2 || second->negated || second->kind > STAR_NAMES) {
        fail("RENAME NEEDS ONE NEW NAME");
        return;
    }
    command.names[0].place = LIB;
    check_pairing(&command.names[0], second_name());
    for_each_unit(&command.names[0], false, note_renaming);
    for (int at = 0; !failed && next_text(&names, &at, old) && next_text(&names, &at, new);) {
        member_rename(library_at(LIB), find_unit(LIB, old), new);
        report("%s RENAMED: %s", old, new);
    }
    paged_clear(&names);
}
