#include "nos-support/programs/commands/libedit.h"

static const char syntax_error[] = "FORMAT ERROR";
static const char not_found[] = "RECORD NOT FOUND";

Library *correction_file(Edit *edit, word name) {
    Library **link = &edit->corrections;
    while (*link && (*link)->file->name != name) {
        link = &(*link)->next;
    }
    if (!*link && is_file_name(name) && file_flags(name) != 0 && name != edit->new_file &&
        name != edit->old->file->name) {
        *link = read_library(name);
        if (!edit->edits_members) {
            join_user_libraries(*link);
        }
        for (Record *record = (*link)->first; record; record = record->next) {
            record->replaces = true;
        }
    }
    return *link;
}

static bool is_over(const char *at) {
    return *at == 0 || *at == ' ';
}

/* The first operand as a name. */
static word operand(const char *at) {
    int length = 0;
    while (!is_over(at + length) && at[length] != ',') {
        length++;
    }
    return length > 7 ? 0 : name_of(at) & mask_left(length * 6);
}

static void add_insertion(Edit *edit, Record *anchor, bool after, Record *record) {
    Insertion **link = &anchor->insertions;
    while (*link) {
        link = &(*link)->next;
    }
    *link = allocate(sizeof(Insertion));
    (*link)->record = record;
    (*link)->after = after;
    if (record) {
        Record *namesake = find_record(edit->old, record->name, record->type);
        record->placed = true;
        if (namesake) {
            namesake->dropped = true;
        }
    }
}

typedef enum Action { DROP, REPLACE, PUT_BEFORE, PUT_AFTER } Action;

static const char *each_selected(Edit *edit, const Library *library, const char *at, Action action,
                                 Record *anchor) {
    int type = edit->type;
    do {
        Selection selection;
        at = scan_selection(at, &type, &selection);
        if (!at) {
            return syntax_error;
        }
        Record *record = library ? next_selected(library, &selection, NULL) : NULL;
        if (anchor && selection.name == NAME("0")) {
            add_insertion(edit, anchor, action == PUT_AFTER, NULL);
        } else if (!record && selection.name != NAME("*")) {
            return not_found;
        }
        for (; record; record = next_selected(library, &selection, record)) {
            if (anchor) {
                add_insertion(edit, anchor, action == PUT_AFTER, record);
            } else {
                record->dropped = action == DROP;
                record->replaces = action == REPLACE;
            }
        }
    } while (!is_over(at));
    return NULL;
}

static const char *insert(Edit *edit, const char *at, Action action) {
    Selection selection;
    int type = edit->type;
    at = scan_selection(at, &type, &selection);
    if (!at || selection.last_name != 0) {
        return syntax_error;
    }
    Record *anchor =
        selection.name == NAME("*") ? &edit->end : find_record(edit->old, selection.name, type);
    return anchor ? each_selected(edit, edit->current, at, action, anchor) : not_found;
}

/* LIBn is the part of the file that its nth empty record ends. */
static const char *add(Edit *edit, const char *at) {
    word name = operand(at);
    char text[11];
    format_text(text, COUNT_OF(text), "%N", name);
    int number = (name & mask_left(18)) == NAME("LIB") ? number_of(text + 3, 10) : -1;
    at += name_length(name);
    if (number < 1 || *at != ',') {
        return syntax_error;
    }
    Record *anchor = edit->old->first;
    while (anchor && (anchor->name != 0 || --number > 0)) {
        anchor = anchor->next;
    }
    if (!anchor && number > 1) {
        return not_found;
    }
    return each_selected(edit, edit->current, at + 1, PUT_BEFORE, anchor ? anchor : &edit->end);
}

/* RENAME, COMMENT and DATE apply to the record of that name, whichever file it comes from. */
static const char *retitle(Edit *edit, const char *at, word directive) {
    Selection selection;
    int type = edit->type;
    bool found = false;
    at = scan_selection(at, &type, &selection);
    if (!at || selection.last_name != 0 || (directive == NAME("RENAME") && operand(at) == 0)) {
        return syntax_error;
    }
    at += *at == ' ';
    int length = string_length(at) < 70 ? string_length(at) : 70;
    edit->old->next = edit->corrections; /* so that one walk covers them all */
    for (const Library *library = edit->old; library; library = library->next) {
        Record *record = find_record(library, selection.name, type);
        if (record && directive == NAME("RENAME")) {
            record->new_name = operand(at);
        } else if (record) {
            record->comment = allocate(7 * sizeof(word));
            record->new_date = directive == NAME("DATE");
            pack_text(record->comment, at, length, CODE_DISPLAY);
        }
        found = found || record;
    }
    return found ? NULL : not_found;
}

static const char *name_files(Edit *edit, const char *at, word directive) {
    do {
        word name = operand(at);
        Library *library = correction_file(edit, name);
        if (!library) {
            return "FILE NOT FOUND, OR IS THE OLD OR NEW FILE";
        }
        for (Record *record = library->first; record && directive == NAME("NOREP");
             record = record->next) {
            record->replaces = false;
        }
        if (directive == NAME("FILE")) {
            edit->current = library;
        }
        at += name_length(name);
    } while (*at++ == ',');
    return NULL;
}

const char *obey_directive(Edit *edit, const char *line) {
    word name = operand(line + 1);
    const char *at = line + 1 + name_length(name);
    at += *at == ',';
    while (*at == ' ') {
        at++;
    }
    if (name == NAME("INSERT") || name == NAME("I") || name == NAME("AFTER") || name == NAME("A")) {
        return insert(edit, at, PUT_AFTER);
    }
    if (name == NAME("BEFORE") || name == NAME("B")) {
        return insert(edit, at, PUT_BEFORE);
    }
    if (name == NAME("ADD")) {
        return add(edit, at);
    }
    if (name == NAME("DELETE") || name == NAME("D")) {
        return each_selected(edit, edit->old, at, DROP, NULL);
    }
    if (name == NAME("IGNORE") || name == NAME("REPLACE")) {
        return each_selected(edit, edit->current, at, name == NAME("IGNORE") ? DROP : REPLACE,
                             NULL);
    }
    if (name == NAME("RENAME") || name == NAME("COMMENT") || name == NAME("DATE")) {
        return retitle(edit, at, name);
    }
    if (name == NAME("FILE") || name == NAME("NOREP") || name == NAME("REWIND")) {
        return name_files(edit, at, name);
    }
    if (name == NAME("TYPE") || name == NAME("NAME")) {
        edit->type = record_type_of(operand(at));
        return edit->type < 0 ? syntax_error : NULL;
    }
    if (name == NAME("BUILD")) {
        edit->directory_name = operand(at);
        return edit->directory_name == 0 ? syntax_error : NULL;
    }
    if (name == NAME("COPY")) {
        edit->copy_back = true;
        return NULL;
    }
    return "UNKNOWN DIRECTIVE";
}
