/* Listing and entering the lines of the primary file, which every statement here leaves rewound. */
#include "nos-support/lib/statement/command.h"

#define TYPED_LINES NAME("ZZZZNUM")

enum { LARGEST_LINE_NUMBER = 999999999 };

/* The number that starts a line, or -1. *digits gets its length. */
static int line_number(const word *text, int length, int *digits) {
    int number = 0;
    for (*digits = 0; *digits < length && number <= LARGEST_LINE_NUMBER / 10; ++*digits) {
        int digit = code_at(text, *digits) - DISPLAY_ZERO;
        if (digit < 0 || digit > 9) {
            break;
        }
        number = number * 10 + digit;
    }
    return *digits > 0 ? number : -1;
}

/* LIST and LNH take R to show marks, F=file or just a file, and the first and last line numbers. */
static void list_file(void) {
    int limits[] = {-1, LARGEST_LINE_NUMBER};
    int limits_given = 0;
    bool marks = false;
    word name = 0;
    for (int i = 0; i < statement()->count; i++) {
        const Parameter *parameter = &statement()->parameters[i];
        if (parameter->key == NAME("F")) {
            name = checked_name(parameter, parameter->value);
        } else if (parameter->key == NAME("R")) {
            marks = true;
        } else if (name == 0 && is_letter(*parameter->key_text)) {
            name = file_at(i, 0);
        } else if (limits_given < 2) {
            limits[limits_given++] = number_at(i, 10, REQUIRED);
        } else {
            bad_parameter(parameter);
        }
    }
    File *file = open_existing(name != 0 ? name : primary_file(), NORMAL_BUFFER);
    File *output = file_open(NAME("OUTPUT"), NORMAL_BUFFER);
    int margin = !output->terminal; /* a printer takes column 1 for carriage control */
    if (file->name == output->name) {
        abort_step(" FILE NAME CONFLICT - OUTPUT.");
    }
    if (called_as(NAME("LIST"))) {
        print(output, "%N%N", system_time(TIM_DATE), system_time(TIM_CLOCK));
        print(output, "%*sPROGRAM   %N", margin, "", file->name);
        print(output, " ");
    }
    file_rewind(file);
    int number = -1; /* a line without one goes with the line before */
    for (int mark = MARK_NONE; mark != MARK_END && !(mark == MARK_FILE && file->terminal);) {
        word line[LINE_WORDS + 1];
        word *text;
        int length;
        while ((length = read_line(file, &text)) >= 0) {
            int digits;
            int own = limits_given > 0 ? line_number(text, length, &digits) : -1;
            number = own >= 0 ? own : number;
            if (number >= limits[0] && number <= limits[1]) {
                line[0] = BLANKS;
                write_line(output, line, append_text(line, margin, text, 0, length));
            }
        }
        mark = file_next(file);
        if (marks && mark != MARK_END) {
            print(output, "%*s--%s--", margin, "", mark == MARK_FILE ? "EOF" : "EOR");
        }
    }
    file_rewind(file);
    report_cut_lines(file);
    if (is_binary(file)) {
        file_flush(output);
        message(" %N IS NOT TEXT. CATALOG,%N,R LISTS ITS RECORDS.", file->name, file->name);
    }
    file_rewind(file);
}

/* Makes what is written next continue the file's last record, by starting its last PRU again. */
static void reopen_last_record(File *file) {
    word tail[PRU_WORDS];
    file_skip(file, SKIP_ALL, false);
    file_control(file->name, CIO_BACKSPACE_PRU);
    if (file_has_record(file)) {
        int count = read_words(file, tail, PRU_WORDS);
        file_control(file->name, CIO_BACKSPACE_PRU);
        write_words(file, tail, count);
    }
}

static void text_mode(void) {
    allow_parameters(0);
    File *file = file_open(primary_file(), SMALL_BUFFER);
    File *input = file_open(NAME("INPUT"), SMALL_BUFFER);
    word *text;
    int length;
    if (file_flags(file->name) & FILE_LOCKED) {
        abort_step(" PRIMARY FILE LOCKED.");
    }
    catch_interrupts(); /* NOS users end text mode with one */
    input->prompt = NO_PROMPT;
    tell_terminal(" ENTER TEXT MODE.");
    reopen_last_record(file);
    while ((length = read_line(input, &text)) >= 0) {
        write_line(file, text, length);
    }
    file_rewind(file);
    tell_terminal(" EXIT TEXT MODE.");
}

typedef struct TypedLine {
    int number;
    int length; /* 0 deletes the line */
    word text[1];
} TypedLine;

static TypedLine **typed;
static int typed_count;

/* Where the first typed line with at least this number is. */
static int place_of(int number) {
    int low = 0;
    int high = typed_count;
    while (low < high) {
        int middle = (low + high) >> 1;
        if (typed[middle]->number < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static bool is_typed(int place, int number) {
    return place < typed_count && typed[place]->number == number;
}

static void keep_typed_line(const word *text, int length) {
    int digits;
    TypedLine *line = allocate((int)sizeof(TypedLine) + words_for(length) * (int)sizeof(word));
    line->number = line_number(text, length, &digits);
    line->length = digits == length ? 0 : length;
    copy_words(line->text, text, words_for(length));
    int place = place_of(line->number);
    if (is_typed(place, line->number)) {
        release(typed[place]);
    } else {
        if ((typed_count & 0377) == 0) {
            typed = reallocate(typed, (typed_count + 0400) * (int)sizeof(TypedLine *));
        }
        for (int i = typed_count++; i > place; i--) {
            typed[i] = typed[i - 1];
        }
    }
    typed[place] = line;
}

/* Returns the place of the first line not written. */
static int write_typed(File *to, int place, int last_number) {
    for (; place < typed_count && typed[place]->number <= last_number; place++) {
        if (typed[place]->length > 0) {
            write_line(to, typed[place]->text, typed[place]->length);
        }
    }
    return place;
}

/* Merges the typed lines into the first record of the file. */
static void merge_into(File *file) {
    word *text;
    int length;
    int place = 0;
    file_control(SCRATCH_FILE, CIO_RETURN);
    File *work = file_open(SCRATCH_FILE, NORMAL_BUFFER);
    file_rewind(file);
    while ((length = read_line(file, &text)) >= 0) {
        int digits;
        int number = line_number(text, length, &digits);
        place = write_typed(work, place, number);
        if (!is_typed(place_of(number), number)) {
            write_line(work, text, length);
        }
    }
    write_typed(work, place, LARGEST_LINE_NUMBER);
    int mark = file_next(file);
    if (mark != MARK_RECORD || file_need(file, 1) > 0 || file->mark != MARK_END) {
        write_mark(work, mark);
    }
    copy_to_end(file, work);
    replace_contents(file, work);
    report_cut_lines(file);
    while (typed_count > 0) {
        release(typed[--typed_count]);
    }
}

/* The system runs this before the statement that follows any numbered lines. */
static void merge(void) {
    enum { MOST_AT_ONCE = 1024 };
    word name = find_primary();
    word *text;
    int length;
    if (file_flags(TYPED_LINES) == 0) {
        return;
    }
    /* Whatever goes wrong now, the system must not try again before every statement. */
    file_rename(TYPED_LINES, SECOND_SCRATCH_FILE);
    if (name == 0 || (file_flags(name) & FILE_LOCKED)) {
        message(" %s - LINES KEPT IN NONAME.",
                name == 0 ? "NO PRIMARY FILE" : "PRIMARY FILE LOCKED");
        if (name == 0) {
            make_primary(NAME("NONAME"));
        }
        name = NAME("NONAME");
    }
    File *file = file_open(name, NORMAL_BUFFER);
    File *lines = file_open(SECOND_SCRATCH_FILE, NORMAL_BUFFER);
    file_rewind(lines);
    do {
        while ((length = read_line(lines, &text)) >= 0) {
            keep_typed_line(text, length);
            if (typed_count == MOST_AT_ONCE) {
                merge_into(file);
            }
        }
    } while (file_next(lines) != MARK_END);
    merge_into(file);
    file_return(lines);
}

int main(void) {
    static const Command commands[] = {{NAME("LIST"), list_file},
                                       {NAME("LNH"), list_file},
                                       {NAME("TEXT"), text_mode},
                                       {NAME("MERGE"), merge}};
    run_command(commands, COUNT_OF(commands));
    return 0;
}
