#include "nos-support/programs/libmnt/changes.h"
#include "nos-support/programs/libmnt/sequential.h"
#include "nos-support/programs/libmnt/survey.h"

typedef struct Change {
    word end; /* of its lines */
    int place;
    char name[MEMBER_NAME_SIZE];
    MemberInfo info;
} Change;
enum { CHANGE_WORDS = sizeof(Change) / sizeof(word) };

static Paged changes;
static Paged lines;

/* Of the unit being staged. */
static int line_count;
static int word_count;
static bool needs_6_12;
static bool has_forms;
static int first_number;
static int next_number;
static int number_step;

bool check_target(int place, const char *name, bool may_replace) {
    if (!is_member_name(name)) {
        return fail("%s IS NOT A VALID MEMBER NAME", name);
    }
    if (place == OUTFILE) {
        return true;
    }
    if (!check_place(LIB, false)) {
        return false;
    }
    if (file_flags(place_files[LIB]) & FILE_LOCKED) {
        return fail("LIB MAY NOT BE WRITTEN");
    }
    return may_replace || library_find(library_at(LIB), name) < 0 ||
           fail("%s IS ALREADY IN LIB", name);
}

static void restart_unit(void) {
    line_count = 0;
    word_count = 0;
    needs_6_12 = false;
    has_forms = false;
    next_number = first_number;
}

void stage_numbering(int first, int step) {
    first_number = first;
    next_number = first;
    number_step = step;
}

void number_line(Line *line) {
    if (number_step == 0) {
        return;
    }
    if (next_number > LARGEST_NUMBER) {
        fail("A LINE NUMBER WOULD BE ABOVE %d", LARGEST_NUMBER);
        return;
    }
    line->number = next_number;
    next_number += number_step;
}

void stage_line(const Line *line) {
    line_count += session == SL || line->form == FORM_RECORD_END;
    word_count += words_for(line->length);
    needs_6_12 = needs_6_12 || line->code == CODE_6_12;
    has_forms = has_forms || line->form != FORM_SINGLE;
    add_line(&lines, line);
}

void stage_numbered(Line *line) {
    number_line(line);
    stage_line(line);
}

void stage_text(const char *text) {
    add_text(&lines, text);
}

void stage_unit(int place, const char *name, const MemberInfo *info) {
    Change change;
    change.end = (word)lines.length;
    change.place = place;
    copy_string(change.name, name);
    change.info = *info;
    if (place == TO_PUNCH && punch_name == 0) {
        fail("NO PUNCH FILE IS ASSIGNED");
    } else if (place != TO_PUNCH) {
        change.info.size = line_count;
        change.info.words = session == SL ? 0 : word_count;
        change.info.code = needs_6_12 ? CODE_6_12 : CODE_DISPLAY;
        change.info.own[OWN_FLAGS] &= IS_SARF;
        change.info.own[OWN_FLAGS] |= session == SL && has_forms ? HAS_FORMS : 0;
    }
    paged_add(&changes, &change.end, CHANGE_WORDS);
    restart_unit();
}

static void write_member_line(MemberWriter *writer, Line *line, int code) {
    if (line->code != code) {
        char text[TEXT_SIZE];
        line->length = pack_text(line->text, text, get_text(line, text), code);
    }
    member_write_line(writer, line->text, line->length, line->number + line->form * FORM_FACTOR);
}

void remove_unit(const char *name) {
    Library *library = library_at(LIB);
    int index = library_find(library, name);
    if (index >= 0 && session == CU && !member_is_alias(library, index)) {
        index = member_remove_aliases(library, index);
    }
    if (index >= 0) {
        member_remove(library, index);
    }
}

/* A compile unit's entry points are its aliases. */
static void add_aliases(const char *name, int address, int end) {
    Library *library = library_at(LIB);
    Survey survey = {0};
    Line piece;
    while (address < end && next_line(&lines, &address, &piece)) {
        for (int i = 0; i < words_for(piece.length); i++) {
            word entry = survey_word(&survey, piece.text[i]);
            char alias[MEMBER_NAME_SIZE];
            if (entry == 0 || format_text(alias, MEMBER_NAME_SIZE, "%N", entry) == 0 ||
                same_string(alias, name) || !is_member_name(alias)) {
                continue;
            }
            if (library_find(library, alias) >= 0) {
                report_warning("ENTRY POINT %s OF %s GETS NO ALIAS: THE NAME IS IN USE", alias,
                               name);
            } else {
                member_alias(library, library_find(library, name), alias);
            }
        }
    }
}

static void store_in_library(Change *change, int start) {
    MemberWriter *writer = member_create(library_at(LIB));
    Line line;
    for (int at = start; at < (int)change->end && next_line(&lines, &at, &line);) {
        if (session == SL) {
            write_member_line(writer, &line, change->info.code);
        } else if (line.form == FORM_RECORD_END) {
            member_write_eor(writer);
        } else {
            member_write_words(writer, line.text, words_for(line.length));
        }
    }
    if (session == CU) {
        remove_unit(change->name);
    }
    member_store(writer, change->name, &change->info);
    if (session == CU) {
        add_aliases(change->name, start, (int)change->end);
    }
}

static void make_change(Change *change, int at) {
    Line line;
    if (change->place == TO_PUNCH) {
        while (at < (int)change->end && next_line(&lines, &at, &line)) {
            punch_line(&line);
        }
        report("%s PUNCHED ON: %N", change->name, punch_name);
        return;
    }
    if (change->place == LIB) {
        store_in_library(change, at);
    } else {
        outfile_start(change->name, &change->info);
        while (at < (int)change->end && next_line(&lines, &at, &line)) {
            outfile_write(&line);
        }
        outfile_end();
    }
    identify(change->name, "TO", change->place, &change->info);
}

void settle_changes(void) {
    int start = 0;
    for (int at = 0; at < changes.length && !failed; at += CHANGE_WORDS) {
        Change change;
        paged_get(&changes, at, &change.end, CHANGE_WORDS);
        make_change(&change, start);
        start = (int)change.end;
    }
    paged_clear(&changes);
    paged_clear(&lines);
    stage_numbering(0, 0);
    restart_unit();
}
