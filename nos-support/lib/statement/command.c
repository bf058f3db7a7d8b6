/* Dispatch, parameters and file helpers for the control statement programs. */
#include "nos-support/lib/statement/command.h"
#include "nos-support/lib/file_errors.h"
#include "nos-support/lib/name.h"

enum { MOST_LOCAL_FILES = 256, ENTRIES_PER_REQUEST = 64, BUSY_WAIT_SECONDS = 30 };

void run_command(const Command *table, int count) {
    for (int i = 0; i < count; i++) {
        if (called_as(table[i].name)) {
            table[i].run();
            return;
        }
    }
    abort_step(" ILLEGAL CONTROL CARD.");
}

bool called_as(word name) {
    return (communication_area()[RA_PROGRAM] & NAME_BITS) == name;
}

bool is_among(word name, const word *names, int count) {
    while (count > 0 && names[count - 1] != name) {
        count--;
    }
    return count > 0;
}

/* Ends a step whose parameters are wrong. */
static _Noreturn void point_to_help(void) {
    tell_terminal(" HELP,%N EXPLAINS THIS STATEMENT.", statement()->name);
    abort_step(NULL);
}

void bad_parameter(const Parameter *parameter) {
    const char *value = parameter->key == NAME("PW") ? "" : parameter->value_text;
    message(" ERROR IN ARGUMENTS - %s%s%s.", parameter->key_text, value ? "=" : "",
            value ? value : "");
    point_to_help();
}

void missing_parameter(const char *what) {
    message(" ERROR IN ARGUMENTS - NO %s.", what);
    point_to_help();
}

const Parameter *parameter_at(int index) {
    const Statement *own = statement();
    if (index >= own->count) {
        return NULL;
    }
    const Parameter *parameter = &own->parameters[index];
    return *parameter->key_text || parameter->value_text ? parameter : NULL;
}

void allow_parameters(int count) {
    if (statement()->count > count) {
        message(" TOO MANY ARGUMENTS.");
        point_to_help();
    }
}

void take_keywords(const Keyword *table, int count, int first) {
    const Parameter *bad = match_keywords(table, count, first);
    if (bad) {
        bad_parameter(bad);
    }
}

word checked_name(const Parameter *parameter, word name) {
    if (!is_file_name(name)) {
        bad_parameter(parameter);
    }
    return name;
}

word file_at(int index, word fallback) {
    const Parameter *parameter = parameter_at(index);
    if (!parameter && fallback == 0) {
        missing_parameter("FILE NAME");
    }
    if (!parameter) {
        return fallback;
    }
    return checked_name(parameter, parameter->value_text ? 0 : parameter->key);
}

int number_at(int index, int base, int fallback) {
    const Parameter *parameter = parameter_at(index);
    if (!parameter && fallback == REQUIRED) {
        missing_parameter("NUMBER");
    }
    if (!parameter) {
        return fallback;
    }
    int number = number_of(parameter->key_text, base);
    if (number < 0 || parameter->value_text) {
        bad_parameter(parameter);
    }
    return number;
}

int keyword_number(word key, int omitted, int alone) {
    const Parameter *parameter = find_parameter(key);
    if (!parameter) {
        return omitted;
    }
    int number = parameter->value_text ? number_of(parameter->value_text, 10) : alone;
    if (number < 0) {
        bad_parameter(parameter);
    }
    return number;
}

void report_file_error(int error, word name) {
    message(file_error_format(error), name);
}

void local_request(int function, word *table) {
    int error = file_request(NAME("LFM"), function, table);
    if (error != FILE_OK) {
        report_file_error(error, table[FET_STATUS] & NAME_BITS);
        abort_step(NULL);
    }
}

static int seconds_now(void) {
    return (int)(system_time(TIM_REAL) >> 36);
}

int patient_request(int function, const word *table) {
    int deadline = seconds_now() + BUSY_WAIT_SECONDS;
    for (;;) {
        word attempt[FET_WORDS];
        copy_words(attempt, table, FET_WORDS);
        int error = file_request(NAME("PFM"), function, attempt);
        if (error != FILE_BUSY || seconds_now() > deadline) {
            return error;
        }
        system_request(NAME("RCL"), 0);
    }
}

void require_file(word name) {
    if (name != NAME("INPUT") && file_flags(name) == 0) {
        message(" %N NOT FOUND.", name);
        tell_terminal(" IF CATLIST SHOWS IT, TYPE GET,%N FIRST. SEE ALSO HELP.", name);
        abort_step(NULL);
    }
}

File *open_existing(word name, int size) {
    require_file(name);
    return file_open(name, size);
}

int local_files(word **entries) {
    word table[FET_WORDS];
    *entries = allocate((2 * MOST_LOCAL_FILES + 1) * (int)sizeof(word));
    fet_start(table, NAME("INPUT"));
    fet_buffer(table, *entries, 2 * MOST_LOCAL_FILES, 0);
    local_request(LFM_LIST, table);
    return fet_offset(table, FET_IN) >> 1;
}

int read_catalogue(word user, word **entries) {
    word table[FET_WORDS];
    int count = 0;
    *entries = NULL;
    do {
        int room = ENTRIES_PER_REQUEST * ENTRY_WORDS;
        *entries = reallocate(*entries, (count * ENTRY_WORDS + room + 1) * (int)sizeof(word));
        fet_start(table, NAME("CATLIST"));
        fet_buffer(table, *entries + count * ENTRY_WORDS, room, 0);
        table[FET_RANDOM] = (word)count;
        table[FET_USER] = user;
        int error = file_request(NAME("PFM"), PFM_CATLIST, table);
        if (error != FILE_OK) {
            report_file_error(error, user);
            abort_step(NULL);
        }
        count += fet_offset(table, FET_IN) / ENTRY_WORDS;
    } while (!(table[FET_STATUS] >> FET_EOI_BIT & 1));
    return count;
}

word find_primary(void) {
    word *entries;
    word name = 0;
    for (int i = local_files(&entries) - 1; i >= 0; i--) {
        if (entries[2 * i + 1] & FILE_PRIMARY) {
            name = entries[2 * i] & NAME_BITS;
        }
    }
    release(entries);
    return name;
}

word primary_file(void) {
    word name = find_primary();
    if (name == 0) {
        message(" NO PRIMARY FILE.");
        tell_terminal(" OLD,LUNAR FETCHES A GAME TO RUN, CATLIST SHOWS WHAT ELSE THERE IS,");
        tell_terminal(" AND NEW,NAME STARTS A FILE OF YOUR OWN. SEE ALSO HELP.");
        abort_step(NULL);
    }
    return name;
}

void make_primary(word name) {
    word table[FET_WORDS];
    file_control(name, CIO_OPEN_ALTER_REWIND);
    fet_start(table, name);
    local_request(LFM_PRIMARY, table);
}

void write_mark(File *file, int mark) {
    if (mark == MARK_RECORD) {
        write_eor(file);
    } else if (mark == MARK_FILE) {
        write_eof(file);
    } else {
        file_flush(file);
    }
}

void copy_to_end(File *from, File *to) {
    int mark;
    do {
        mark = copy_rest(from, to);
        write_mark(to, mark);
    } while (mark != MARK_END && !from->terminal);
}

void replace_contents(File *file, File *work) {
    file_rewind(work);
    file_rewind(file);
    if (file_prus(work->name) == 0) {
        file_control(file->name, CIO_EVICT);
    }
    copy_to_end(work, file);
    file_rewind(file);
    file_return(work);
}

bool is_binary(File *file) {
    RecordInfo info;
    return !file->terminal && peek_record(file, &info) && info.prefix_words > 0;
}

void report_cut_lines(const File *file) {
    if (file->lines_cut > 0) {
        message(" %d LINES OF %N CUT AT COLUMN %d.", file->lines_cut, file->name, LINE_COLUMNS);
    }
}

void tell_terminal(const char *format, ...) {
    if (job_origin() == ORIGIN_TERMINAL) {
        char text[FORMAT_COLUMNS + 1];
        File *terminal = file_open(NAME("OUTPUT"), SMALL_BUFFER);
        va_list values;
        va_start(values, format);
        write_text(terminal, text, format_list(text, COUNT_OF(text), format, values));
        va_end(values);
        file_close(terminal);
    }
}
