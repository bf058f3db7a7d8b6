/* Statements that copy files:  NAME(FROM,TO,COUNT). */
#include "nos-support/lib/statement/command.h"
#include "nos-support/programs/commands/verify.h"

static File *from;
static File *to; /* NULL when a file is copied to itself, which only skips */

/* COPYCR and COPYCF keep these columns, counted from 0. */
static int first_column;
static int end_column = LINE_COLUMNS;

static void open_files(word source, word target) {
    if (source != NAME("INPUT") && file_flags(source) == 0) {
        message(" FILE NOT FOUND - %N.", source);
    }
    file_control(target, CIO_OPEN_ALTER); /* a copy of nothing still exists */
    from = file_open(source, LARGE_BUFFER);
    to = source == target ? NULL : file_open(target, LARGE_BUFFER);
}

static int copy_words_of_record(void) {
    return copy_rest(from, to);
}

static int copy_columns(void) {
    word line[LINE_WORDS];
    word *text;
    int length;
    while ((length = read_line(from, &text)) >= 0) {
        int count = (length < end_column ? length : end_column) - first_column;
        length = count > 0 ? append_text(line, 0, text, first_column, count) : 0;
        write_line(to, line, trimmed_length(line, length));
    }
    return file_next(from);
}

/* Each record starts a page. */
static int copy_shifted(void) {
    word line[LINE_WORDS + 1];
    word control = to->terminal ? NAME(" ") : NAME("1");
    word *text;
    int length;
    while ((length = read_line(from, &text)) >= 0) {
        line[0] = control;
        write_line(to, line, append_text(line, 1, text, 0, length));
        control = NAME(" ");
    }
    return file_next(from);
}

static int copy_one(int (*copy_record)(void)) {
    if (!to) {
        return file_next(from);
    }
    int mark = copy_record();
    write_mark(to, mark);
    return mark;
}

static void report_end(int mark) {
    report_cut_lines(from);
    message(mark == MARK_END ? " END OF INFORMATION ENCOUNTERED." : " COPY COMPLETE.");
}

/* An end of file counts as a record. A last file that lacks its mark is given one. */
static void copy_counted(int (*copy_record)(void), bool files) {
    int count = number_at(2, 10, 1);
    int mark = MARK_NONE;
    open_files(file_at(0, NAME("INPUT")), file_at(1, NAME("OUTPUT")));
    while (count > 0 && mark != MARK_END) {
        int last = mark;
        mark = copy_one(copy_record);
        if (files && to && mark == MARK_END && last == MARK_RECORD) {
            write_eof(to);
        }
        count -= !files || mark == MARK_FILE;
    }
    report_end(mark);
}

static void copy_binary(void) {
    allow_parameters(4); /* the last asks for coded mode, which means nothing on disk */
    copy_counted(copy_words_of_record, called_as(NAME("COPYBF")));
}

static void copy_coded(void) {
    allow_parameters(6);
    first_column = number_at(3, 10, 1) - 1;
    end_column = number_at(4, 10, LINE_COLUMNS);
    if (first_column < 0 || first_column >= end_column) {
        abort_step(" ILLEGAL CHARACTER NUMBER.");
    }
    copy_counted(statement()->count > 3 ? copy_columns : copy_words_of_record,
                 called_as(NAME("COPYCF")));
}

static void copy_for_printing(void) {
    allow_parameters(4);
    copy_counted(copy_shifted, true);
}

/* COPY stops after two ends of file in a row, and COPYEI only at the end of information. */
static void copy_all(void) {
    word names[] = {NAME("INPUT"), NAME("OUTPUT")};
    word verifying = 0;
    int positional = 0;
    for (; positional < statement()->count && !statement()->parameters[positional].value_text;
         positional++) {
        if (positional < 2) {
            names[positional] = file_at(positional, names[positional]);
        } else if (positional == 2 && parameter_at(2)) {
            verifying = 1;
        }
    }
    const Keyword keywords[] = {{NAME("I"), KEYWORD_FILE, &names[0], 0},
                                {NAME("O"), KEYWORD_FILE, &names[1], 0},
                                {NAME("V"), KEYWORD_TEXT, &verifying, 1}};
    take_keywords(keywords, COUNT_OF(keywords), positional);
    if (names[0] == 0 || names[1] == 0) {
        missing_parameter("FILE NAME");
    }
    open_files(names[0], names[1]);
    if (verifying && to) {
        file_rewind(from);
        file_rewind(to);
    }
    int mark = MARK_NONE;
    int files = 0;
    for (bool done = false; !done;) {
        int last = mark;
        mark = copy_one(copy_words_of_record);
        files += mark == MARK_FILE;
        done = mark == MARK_END || from->terminal ||
               (mark == MARK_FILE && last == MARK_FILE && called_as(NAME("COPY")));
    }
    report_end(mark);
    if (verifying && to) {
        file_rewind(from);
        file_rewind(to);
        bool good = verify_files(from, to, mark == MARK_END ? SKIP_ALL : files, NULL, 0);
        file_rewind(from);
        file_rewind(to);
        if (!good) {
            abort_step(NULL);
        }
    }
}

static void pack(void) {
    allow_parameters(3);
    from = open_existing(file_at(0, 0), LARGE_BUFFER);
    word target = file_at(1, from->name);
    to = file_open(target == from->name ? SCRATCH_FILE : target, LARGE_BUFFER);
    if (!parameter_at(2)) {
        file_rewind(from);
    }
    if (target == from->name) {
        file_control(SCRATCH_FILE, CIO_RETURN);
    }
    while (copy_rest(from, to) != MARK_END && !from->terminal) {
    }
    file_flush(to);
    if (target == from->name) {
        replace_contents(from, to);
    } else if (target != NAME("OUTPUT")) {
        file_rewind(to);
    }
    message(" PACK COMPLETE.");
}

/* The first character after the terminator separates the lines. */
static void note(void) {
    word stay = 0;
    word unused;
    const Keyword keywords[] = {{NAME("NR"), KEYWORD_FLAG, &stay, 1},
                                {NAME("R"), KEYWORD_FLAG, &unused, 1}};
    take_keywords(keywords, COUNT_OF(keywords), 1);
    to = file_open(file_at(0, NAME("OUTPUT")), SMALL_BUFFER);
    bool rewinding = !stay && to->name != NAME("OUTPUT");
    if (rewinding) {
        file_rewind(to);
    }
    const char *text = statement()->comment;
    for (const char *at = text; *at;) {
        const char *line = ++at;
        while (*at && *at != *text) {
            at++;
        }
        write_text(to, line, (int)(at - line));
    }
    write_eor(to);
    if (rewinding) {
        file_rewind(to);
    }
}

int main(void) {
    static const Command commands[] = {
        {NAME("COPYBR"), copy_binary}, {NAME("COPYBF"), copy_binary},
        {NAME("COPYCR"), copy_coded},  {NAME("COPYCF"), copy_coded},
        {NAME("COPY"), copy_all},      {NAME("COPYSBF"), copy_for_printing},
        {NAME("COPYEI"), copy_all},    {NAME("PACK"), pack},
        {NAME("NOTE"), note},          {NAME("VERIFY"), verify}};
    run_command(commands, COUNT_OF(commands));
    return 0;
}
