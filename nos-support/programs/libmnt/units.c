#include "nos-support/programs/libmnt/units.h"
#include "nos-support/programs/libmnt/sequential.h"

static Library *libraries[LIB + 1];

/* What is being read: a library's member, or else INFILE. */
static MemberReader *reader;
static char reading[MEMBER_NAME_SIZE];
static word *words_ahead;
static int count_ahead;

static bool has_type(int place, word type) {
    word found = library_type(libraries[place]);
    return found == 0 || found == type;
}

static void open_library(int place) {
    word file = place_files[place];
    int kind = file_kind(file);
    if (kind == KIND_EMPTY && place == LIB) {
        libraries[place] = library_create(file, session_name);
        return;
    }
    if (kind == KIND_EMPTY && file != place_files[LIB]) {
        abort_step(" %s=%N IS MISSING OR EMPTY.", place_names[place], file);
    }
    if (kind == KIND_OTHER) {
        abort_step(" %s=%N IS NOT A LIBRARY.", place_names[place], file);
    }
    libraries[place] = library_open(file);
    bool for_exec = place != LIB && session != SM && has_type(place, NAME("SL"));
    if (!has_type(place, session_name) && !for_exec) {
        abort_step(" %s=%N IS OF TYPE %N, NOT %N.", place_names[place], file,
                   library_type(libraries[place]), session_name);
    }
}

void open_places(void) {
    for (int place = INLIB1; place <= LIB; place++) {
        bool is_lib = place_files[place] == place_files[LIB];
        if (place_files[place] != 0 && !is_lib) {
            open_library(place);
        }
    }
    /* LIB comes last, so that it is not created when another is refused. */
    for (int place = LIB; place >= INLIB1; place--) {
        if (place_files[place] != 0 && !libraries[place]) {
            open_library(place);
        }
    }
}

void close_places(void) {
    member_close(reader);
    for (int place = INLIB1; place <= LIB; place++) {
        library_close(libraries[place]);
    }
    close_sequential();
}

Library *library_at(int place) {
    return libraries[place];
}

bool check_place(int place, bool for_exec) {
    word wanted = for_exec ? NAME("SL") : session_name;
    if (place_files[place] == 0) {
        return fail("%s IS NOT ASSIGNED", place_names[place]);
    }
    if (place == INFILE) {
        return index_infile();
    }
    return has_type(place, wanted) || fail("%s IS OF TYPE %N, NOT %N", place_names[place],
                                           library_type(libraries[place]), wanted);
}

int unit_count(int place) {
    return place == INFILE ? infile_count() : library_count(libraries[place]);
}

void unit_name(int place, int index, char *to) {
    if (place == INFILE) {
        infile_name(index, to);
    } else {
        member_name(libraries[place], index, to);
    }
}

bool is_alias(int place, int index) {
    return session == CU && place != INFILE && member_is_alias(libraries[place], index);
}

int find_unit(int place, const char *name) {
    if (place == INFILE) {
        return infile_find(name);
    }
    int index = library_find(libraries[place], name);
    return index >= 0 && is_alias(place, index) ? member_main_name(libraries[place], index) : index;
}

static bool fetch_unit(int place, int index, bool source, Unit *unit) {
    unit->place = place;
    unit->index = index;
    unit_name(place, index, unit->name);
    if (place == INFILE) {
        return infile_info(index, unit->name, &unit->info);
    }
    member_info(libraries[place], index, &unit->info);
    return (unit->info.form == MEMBER_TEXT) == source ||
           fail("%s IS NOT A UNIT OF TYPE %N", unit->name, source ? NAME("SL") : session_name);
}

bool get_unit(int place, int index, Unit *unit) {
    return fetch_unit(place, index, session == SL, unit);
}

bool locate_unit(int place, const char *name, bool for_exec, Unit *unit) {
    int index = -1;
    if (place != NO_PLACE) {
        if (!check_place(place, for_exec)) {
            return false;
        }
        index = find_unit(place, name);
        if (index < 0) {
            return fail("%s IS NOT IN %s", name, place_names[place]);
        }
    }
    for (int tried = INLIB1; tried <= LIB && index < 0; tried++) {
        if (libraries[tried] && has_type(tried, for_exec ? NAME("SL") : session_name)) {
            place = tried;
            index = find_unit(place, name);
        }
    }
    if (index < 0) {
        return fail("%s IS NOT IN ANY LIBRARY", name);
    }
    return fetch_unit(place, index, for_exec || session == SL, unit);
}

bool check_ssf(const Unit *unit) {
    return !is_sarf(&unit->info) || fail("%s IS IN SARF, NOT SSF", unit->name);
}

void open_unit(const Unit *unit) {
    member_close(reader);
    reader = NULL;
    count_ahead = 0;
    copy_string(reading, unit->name);
    if (unit->place == INFILE) {
        infile_open(unit->index);
    } else {
        reader = member_open(libraries[unit->place], unit->index);
    }
}

static bool read_piece(Line *line) {
    if (count_ahead <= 0) {
        count_ahead = member_read_words(reader, &words_ahead);
    }
    if (count_ahead < 0) {
        return false;
    }
    int count = count_ahead < MEMBER_LINE_WORDS ? count_ahead : MEMBER_LINE_WORDS;
    set_words(line, words_ahead, count);
    words_ahead += count;
    count_ahead -= count;
    return true;
}

bool read_unit(Line *line) {
    if (failed) {
        return false;
    }
    if (!reader) {
        return infile_read(line);
    }
    if (reader->info.form == MEMBER_BINARY) {
        return read_piece(line);
    }
    word *text;
    int length = member_read_line(reader, &text);
    if (length < 0) {
        return false;
    }
    line->number = reader->number;
    line->form = FORM_SINGLE;
    if (line->number >= FORM_FACTOR) {
        if (!(reader->info.own[OWN_FLAGS] & HAS_FORMS)) {
            return fail("%s HAS A LINE NUMBER ABOVE %d", reading, LARGEST_NUMBER);
        }
        line->form = line->number / FORM_FACTOR;
        line->number %= FORM_FACTOR;
    }
    return set_packed(line, text, length, reader->info.code) ||
           fail("%s HAS A LINE OF OVER %d CHARACTERS", reading, LINE_COLUMNS);
}

bool load_unit(const Unit *unit, Paged *list) {
    Line line;
    open_unit(unit);
    while (read_unit(&line)) {
        add_line(list, &line);
    }
    return !failed;
}

static int format_time(char *to, int size, int letter, word time) {
    if (time == 0) {
        return 0;
    }
    return format_text(to, size, "%cD = %02d/%02d/%02d %cT = %02d:%02d ", letter,
                       (int)(time >> 24 & 077), (int)(time >> 18 & 077),
                       ((int)(time >> 30) + 70) % 100, letter, (int)(time >> 12 & 077),
                       (int)(time >> 6 & 077));
}

void identify(const char *name, const char *verb, int place, const MemberInfo *info) {
    char text[PAGE_COLUMNS];
    report("%s %s: %N%s", name, verb, place_files[place], is_sarf(info) ? " (SARF)" : "");
    if (is_sarf(info)) {
        return;
    }
    int length = format_time(text, PAGE_COLUMNS, 'C', info->created);
    length += format_time(text + length, PAGE_COLUMNS - length, 'M', info->modified);
    if (info->form == MEMBER_TEXT && info->type != 0) {
        length += format_text(text + length, PAGE_COLUMNS - length, "SL = %N ", info->type);
    }
    if (info->form == MEMBER_TEXT) {
        report("    %.*sMN = %d LINES = %d", length, text, info->modifications, info->size);
    } else {
        report("    %.*sMN = %d WORDS = %d", length, text, info->modifications, info->words);
    }
}

void identify_unit(const Unit *unit) {
    identify(unit->name, "FROM", unit->place, &unit->info);
}
