/* MOVE, PRINT and PUNCH for source units. */
#include "nos-support/programs/libmnt/layout.h"
#include "nos-support/programs/libmnt/sequential.h"
#include "nos-support/programs/libmnt/verbs.h"

enum { TAB_COLUMNS = 10, MOST_COPIES = 9 };

static bool from_sarf;
static bool to_sarf;
static int card_address;

static bool next_data_card(Line *card) {
    return next_line(&command.data, &card_address, card);
}

static bool says_sarf(int key) {
    const char *form = text_value(key);
    if (form && !same_string(form, "SSF") && !same_string(form, "SARF")) {
        fail("%s IS NEITHER SSF NOR SARF", form);
    }
    return form && same_string(form, "SARF");
}

static void stage_record(const char *text, int length) {
    Line record;
    record.number = 0;
    record.form = FORM_SINGLE;
    set_text(&record, text, length);
    stage_line(&record);
}

static void stage_output(Layout *layout, Line *line) {
    number_line(line);
    if (to_sarf) {
        char text[TEXT_SIZE];
        stage_record(text, format_record(layout, line, text));
    } else {
        stage_line(line);
    }
}

/* Records without a number field are numbered by their rank. */
static void move_records(Layout *layout, Records *records) {
    char text[TEXT_SIZE];
    Line line;
    bool joined;
    bool numbered;
    int highest = 0;
    int length;
    for (int rank = 1; (length = join_record(layout, records, false, text, &joined)) >= 0; rank++) {
        bool as_it_is = to_sarf && !given(KEY_NUMBER);
        if ((!as_it_is || given(KEY_CHECK)) &&
            !parse_record(layout, text, length, joined, &line, &numbered)) {
            return;
        }
        if (given(KEY_CHECK) && numbered) {
            if (line.number < highest) {
                fail("LINE NUMBER %d COMES AFTER %d: %.60s", line.number, highest, text);
            }
            highest = line.number;
        }
        if (as_it_is) {
            layout->cut_lines = 0;
            stage_record(text, length);
        } else {
            line.number = layout->number_start > 0 ? line.number : rank;
            stage_output(layout, &line);
        }
    }
}

static void finish_move(const Layout *layout, const char *name, MemberInfo *info) {
    if (to_sarf) {
        *info = (MemberInfo){.own = {IS_SARF}};
    }
    warn_of_cuts(layout, name);
    stage_unit(output_place(), name, info);
}

static void move_raw(const char *name, Records *records) {
    Layout layout;
    MemberInfo info;
    new_identity(&info);
    info.type = language_or(0);
    if (!given(KEY_TYPE) && !to_sarf) {
        fail("TYPE IS NEEDED FOR CARDS AND SARF RECORDS");
    }
    if (take_layout(&layout, info.type) && check_target(output_place(), name, given(KEY_REPLACE))) {
        move_records(&layout, records);
        finish_move(&layout, name, &info);
    }
}

static void move_unit(Unit *unit) {
    char name[MEMBER_NAME_SIZE];
    Layout layout;
    Line line;
    if (from_sarf != is_sarf(&unit->info)) {
        fail(from_sarf ? "%s IS IN SSF, NOT SARF" : "%s IS IN SARF; GIVE INFORM = SARF",
             unit->name);
    }
    if (failed || !new_name(unit->name, name)) {
        return;
    }
    identify_unit(unit);
    open_unit(unit);
    if (from_sarf) {
        move_raw(name, read_unit);
        return;
    }
    word language = language_or(unit->info.type);
    if (!take_layout(&layout, language) ||
        !check_target(output_place(), name, given(KEY_REPLACE))) {
        return;
    }
    while (read_unit(&line)) {
        stage_output(&layout, &line);
    }
    if (given(KEY_NUMBER) || language != unit->info.type) {
        unit->info.type = language;
        mark_modified(&unit->info);
    }
    finish_move(&layout, name, &unit->info);
}

void obey_move(void) {
    const Names *names = &command.names[0];
    from_sarf = says_sarf(KEY_INFORM) || names->place == COMFILE;
    to_sarf = says_sarf(KEY_OUTFORM);
    take_numbering();
    if (given(KEY_END) && names->place != COMFILE) {
        fail("END IS ONLY FOR COMFILE");
    } else if (!from_sarf && (given(KEY_CHECK) || given(KEY_CONTCHAR) || given(KEY_ENDCHAR))) {
        fail("CHECK, CONTCHAR AND ENDCHAR ARE ONLY FOR CARDS AND SARF INPUT");
    } else if (!from_sarf && !to_sarf && given(KEY_FORMAT)) {
        fail("FORMAT IS ONLY FOR CARDS AND SARF");
    } else if (!from_sarf || (names->place != COMFILE && names->place != INFILE)) {
        check_new();
        for_each_unit(names, false, move_unit);
    } else if (names->kind != ONE_NAME || names->negated || given(KEY_NEW) || given(KEY_FROM) ||
               given(KEY_TO)) {
        fail("CARDS OR A SARF FILE MAKE A SINGLE MEMBER, WITHOUT NEW, FROM OR TO");
    } else if (names->place == COMFILE) {
        card_address = 0;
        move_raw(names->text, next_data_card);
    } else if (infile_open_text()) {
        move_raw(names->text, infile_read);
    }
}

static void print_with_tabs(const char *prefix, const Line *line) {
    char text[TEXT_SIZE];
    int length = get_text(line, text);
    char *expanded = allocate((length * TAB_COLUMNS + 1) * (int)sizeof(char));
    int column = 0;
    for (int i = 0; i < length; i++) {
        do {
            expanded[column++] = (char)(text[i] == '\t' ? ' ' : text[i]);
        } while (text[i] == '\t' && !given(KEY_NTAB) && column % TAB_COLUMNS != 0);
    }
    report_text(prefix, expanded, column);
    release(expanded);
}

static void print_unit(Unit *unit) {
    Line line;
    char prefix[MEMBER_NAME_SIZE];
    int copies = number_value(KEY_COPIES, 0, 1, 1, MOST_COPIES);
    for (int copy = 0; copy < copies && !failed; copy++) {
        report_form(copy > 0 ? FORM_PAGE : FORM_SINGLE);
        identify_unit(unit);
        open_unit(unit);
        prefix[0] = 0;
        while (read_unit(&line)) {
            if (!is_sarf(&unit->info)) {
                format_text(prefix, MEMBER_NAME_SIZE, "%8d  ", line.number);
            }
            report_form(line.form);
            if (line.code == CODE_6_12) {
                print_with_tabs(prefix, &line);
            } else {
                report_line(prefix, &line);
            }
        }
        report("");
    }
}

void obey_print(void) {
    for_each_unit(&command.names[0], false, print_unit);
}

/* A record that has an end mark takes as many cards as it needs. */
static void punch_marked(const Layout *layout, char *text, int length, int number) {
    text[length++] = (char)layout->terminator;
    for (; length > CARD_COLUMNS; text += CARD_COLUMNS, length -= CARD_COLUMNS) {
        int last = CARD_COLUMNS - 1;
        while (last > 0 && text[last] == ' ') {
            last--;
        }
        if (text[last] == layout->terminator) {
            fail("A CARD IN THE MIDDLE OF LINE %d WOULD END WITH ENDCHAR", number);
        }
        stage_record(text, CARD_COLUMNS);
    }
    stage_record(text, length);
}

static void punch_unit(Unit *unit) {
    Layout layout;
    Line line;
    char text[TEXT_SIZE];
    word language = language_or(unit->info.type);
    if (check_ssf(unit) && language == 0) {
        fail("%s HAS NO LANGUAGE TYPE; GIVE TYPE", unit->name);
    }
    if (!take_layout(&layout, language)) {
        return;
    }
    layout.text_end = layout.terminator != 0 ? VARIABLE : layout.text_end;
    identify_unit(unit);
    open_unit(unit);
    while (read_unit(&line)) {
        int length = format_record(&layout, &line, text);
        if (layout.terminator != 0) {
            punch_marked(&layout, text, length, line.number);
        } else {
            stage_record(text, length);
        }
    }
    warn_of_cuts(&layout, unit->name);
    stage_unit(TO_PUNCH, unit->name, &unit->info);
}

void obey_punch(void) {
    for_each_unit(&command.names[0], false, punch_unit);
}
