/* Statements that position, name and release local files. */
#include "nos-support/lib/name.h"
#include "nos-support/lib/statement/command.h"
#include "nos-support/programs/commands/equipment.h"

/* NOS shows a terminal the last dayfile line, which for a silent statement is the statement.
 * One about the system's own work files was not the user's, and stays silent. */
static void echo(void) {
    for (const char *at = statement()->list; *at; at++) {
        if (starts_with(at, "ZZZZZ")) {
            return;
        }
    }
    tell_terminal("$%N%s", statement()->name, statement()->list);
}

static void set_lock(word name, int function) {
    word table[FET_WORDS];
    fet_start(table, name);
    local_request(function, table);
}

static void act_on(word name) {
    if (called_as(NAME("LOCK"))) {
        set_lock(name, LFM_LOCK);
    } else if (called_as(NAME("UNLOCK"))) {
        set_lock(name, LFM_UNLOCK);
    } else if (file_flags(name) == 0) {
        return;
    } else if (called_as(NAME("REWIND"))) {
        file_control(name, CIO_REWIND);
    } else if (called_as(NAME("EVICT"))) {
        file_control(name, file_flags(name) & FILE_LOCKED ? CIO_RETURN : CIO_EVICT);
    } else {
        file_control(name, called_as(NAME("UNLOAD")) ? CIO_UNLOAD : CIO_RETURN);
    }
}

static void act_on_all_but_those_named(void) {
    word *entries;
    int count = local_files(&entries);
    for (int i = 0; i < count; i++) {
        word name = entries[2 * i] & NAME_BITS;
        bool kept = name == NAME("INPUT") || name == NAME("OUTPUT") || find_parameter(name) ||
                    (called_as(NAME("CLEAR")) && (entries[2 * i + 1] & FILE_PRIMARY));
        if (!kept) {
            act_on(name);
        }
    }
}

static void each_file(void) {
    int count = statement()->count;
    bool all = parameter_at(0) && parameter_at(0)->key == NAME("*");
    if (count == 0) {
        missing_parameter("FILE NAME");
    }
    for (int i = all; i < count; i++) {
        file_at(i, NAME("EMPTY")); /* check every name before touching any file */
    }
    if (all) {
        act_on_all_but_those_named();
    }
    for (int i = 0; i < count && !all; i++) {
        if (parameter_at(i)) {
            act_on(file_at(i, 0));
        }
    }
    echo();
}

static void clear(void) {
    allow_parameters(0);
    act_on_all_but_those_named();
    echo();
}

static void rename_files(void) {
    if (!parameter_at(0)) {
        missing_parameter("FILE NAME");
    }
    for (int i = 0; i < statement()->count; i++) {
        const Parameter *pair = &statement()->parameters[i];
        word to = checked_name(pair, pair->key);
        word from = checked_name(pair, pair->value);
        require_file(from);
        if (from != to) {
            file_rename(from, to);
        }
    }
    echo();
}

static void primary(void) {
    allow_parameters(1);
    require_file(file_at(0, 0));
    make_primary(file_at(0, 0));
    echo();
}

static void new_primary(void) {
    word name = file_at(0, 0);
    word no_drop = 0;
    Keyword keyword = {NAME("ND"), KEYWORD_FLAG, &no_drop, 1};
    take_keywords(&keyword, 1, 1);
    if (name == NAME("INPUT") || name == NAME("OUTPUT")) {
        bad_parameter(parameter_at(0));
    }
    file_control(name, CIO_RETURN);
    make_primary(name);
}

/* NOS/BE's SKIPF and SKIPB take a level, as SKIPR does, and without level 17 pass records. */
static bool takes_level(void) {
    bool has_level = parameter_at(2) && is_digit(*parameter_at(2)->key_text);
    return called_as(NAME("SKIPR")) || called_as(NAME("SKIPB")) ||
           (called_as(NAME("SKIPF")) && has_level);
}

static void skip(void) {
    File *file = file_open(file_at(0, NAME("FILE")), SMALL_BUFFER);
    bool files = takes_level() ? number_at(2, 8, 0) == LEVEL_EOF : !called_as(NAME("BKSP"));
    bool back = called_as(NAME("BKSP")) || called_as(NAME("SKIPFB")) || called_as(NAME("SKIPB"));
    int count = called_as(NAME("SKIPEI")) ? SKIP_ALL : number_at(1, 10, 1);
    allow_parameters(takes_level() ? 4 : 3); /* the last is the mode, which means nothing on disk */
    if (count > SKIP_ALL) {
        count = SKIP_ALL;
    }
    file_skip(file, back ? -count : count, files);
    echo();
}

static void write_marks(void) {
    allow_parameters(2);
    File *file = file_open(file_at(0, 0), SMALL_BUFFER);
    for (int count = number_at(1, 10, 1); count > 0; count--) {
        write_mark(file, called_as(NAME("WRITER")) ? MARK_RECORD : MARK_FILE);
    }
    echo();
}

int main(void) {
    static const Command commands[] = {{NAME("REWIND"), each_file},
                                       {NAME("RETURN"), each_file},
                                       {NAME("UNLOAD"), each_file},
                                       {NAME("EVICT"), each_file},
                                       {NAME("LOCK"), each_file},
                                       {NAME("UNLOCK"), each_file},
                                       {NAME("CLEAR"), clear},
                                       {NAME("RENAME"), rename_files},
                                       {NAME("PRIMARY"), primary},
                                       {NAME("NEW"), new_primary},
                                       {NAME("SKIPR"), skip},
                                       {NAME("SKIPF"), skip},
                                       {NAME("SKIPFB"), skip},
                                       {NAME("SKIPEI"), skip},
                                       {NAME("BKSP"), skip},
                                       {NAME("WRITER"), write_marks},
                                       {NAME("WRITEF"), write_marks},
                                       {NAME("LABEL"), label},
                                       {NAME("REQUEST"), request_equipment},
                                       {NAME("VSN"), declare_volumes},
                                       {NAME("SKIPB"), skip},
                                       {NAME("ASSIGN"), assign}};
    run_command(commands, COUNT_OF(commands));
    return 0;
}
