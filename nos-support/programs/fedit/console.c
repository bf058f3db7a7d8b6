#include "nos-support/programs/fedit/console.h"
#include "nos-support/lib/report/diagnostics.h"
#include "nos-support/programs/fedit/store.h"

/* In 6/12 code a character may take two codes. */
enum { LONGEST_WORDS = 2 * LINE_ROOM / 10 + 2, TERMINAL_COLUMNS = 150 };

bool in_stored_command;

static File *input;
static Listing *listing;
static volatile word *interrupt;
static bool failed;

void console_open(void) {
    input = file_open(options.input, NORMAL_BUFFER);
    listing = listing_open(options.output, "FILE EDITOR");
    if (listing) {
        listing->file->code = options.code;
    }
    interrupt = catch_interrupts();
}

int console_close(void) {
    if (!input->terminal) {
        file_next(input);
    }
    listing_close(listing);
    return errors_reported();
}

bool at_terminal(void) {
    return input->terminal;
}

static bool output_is_terminal(void) {
    return listing && listing->file->terminal;
}

bool read_long_line(File *file, Line *line) {
    int ready = file_need(file, file->terminal ? 1 : LONGEST_WORDS);
    if (ready == 0) {
        return false;
    }
    word *text = file->out;
    word *end = text;
    const word *limit = text + (ready < LONGEST_WORDS ? ready : LONGEST_WORDS);
    while (end < limit && ((*end++ & 07777) || file->terminal)) {
        /* a terminal gives one line at a time, so there two colons need not end it */
    }
    file->out = end;
    word last = end[-1];
    int length = zline_length(text, (int)(end - text));
    line->length = unpack_text(line->text, LINE_ROOM + 1, text, length, options.code);
    while ((last & 07777) && read_word(file, &last)) {
        /* the rest of a line that is too long */
    }
    return true;
}

bool read_input(Line *line, word prompt) {
    if (!input->terminal) {
        bool found = !interrupted() && read_long_line(input, line);
        trim_line(line);
        return found;
    }
    store_commit();
    line->length = 0;
    input->prompt = prompt;
    set_job_attribute(JOB_TAB_CHARACTER, (word)(attributes.tab_count > 0 ? options.tab : '\t'));
    if (!interrupted() && !read_long_line(input, line)) {
        file_next(input); /* an empty line reads as an end of file */
    }
    /* In display code the system adds a blank to a line that ends in a colon. */
    if (options.code == CODE_DISPLAY && line->length >= 2 &&
        same_string(line->text + line->length - 2, ": ")) {
        line->length--;
    }
    line->text[line->length] = 0;
    return !interrupted();
}

static int format_heading(char *to, int size, int key, int length) {
    return format_text(to, size, "%9s   <%d>", key_text(key), length);
}

bool read_input_for(Line *line, int key) {
    if (!input->terminal || !output_is_terminal()) {
        show_heading(key, 0);
        return read_input(line, NAME(" "));
    }
    /* Too long for a prompt, so it goes out as a line that is not ended. */
    char heading[21];
    char padded[21];
    word packed[2];
    format_heading(heading, COUNT_OF(heading), key, 0);
    pack_text(packed, padded, format_text(padded, COUNT_OF(padded), " %-19s", heading),
              CODE_DISPLAY);
    write_words(listing->file, packed, 2);
    return read_input(line, NO_PROMPT);
}

void say(const char *format, ...) {
    char text[FORMAT_COLUMNS + 1];
    va_list values;
    va_start(values, format);
    show_text(text, format_list(text, COUNT_OF(text), format, values), false);
    va_end(values);
}

void show_heading(int key, int length) {
    char text[30];
    show_text(text, format_heading(text, COUNT_OF(text), key, length), false);
}

/* Long lines are folded. A character that has no graphic shows as a blank. */
void show_text(const char *text, int length, bool hex) {
    static char row[TERMINAL_COLUMNS];
    word packed[LINE_WORDS];
    int width = output_is_terminal() ? TERMINAL_COLUMNS : PAGE_COLUMNS - hex;
    const char *end = text + length;
    do {
        int count = 0;
        for (; text < end && count < width; text++) {
            if (hex) {
                hex_of_character(row + count, *text);
                count += 2;
            } else {
                row[count++] = *text >= ' ' && *text <= '~' ? *text : ' ';
            }
        }
        list_line(listing, packed, pack_text(packed, row, count, options.code));
    } while (text < end);
    flush_files(true); /* or a long command would show nothing until it ended */
}

/* The dayfile gets the first error of a batch session, and any that would not be seen otherwise. */
static bool list_diagnostic(int severity, const char *text) {
    show_text(text, string_length(text), false);
    bool unseen = !listing || (input->terminal && !output_is_terminal());
    bool is_first_error = severity != SEVERITY_NOTE && errors_reported() == 1;
    return !unseen && (!is_first_error || output_is_terminal());
}

static void log_diagnostic(int severity, const char *text) {
    (void)severity; /* all look alike */
    message(" %s", text);
}

/* Errors go as fatal, since none may be held back from a user who has only the dayfile. */
static void issue(bool is_error, const char *format, va_list values) {
    static const DiagnosticStyle style = {list_diagnostic, log_diagnostic, 0};
    start_diagnostics(&style);
    diagnose(is_error ? SEVERITY_FATAL : SEVERITY_NOTE, format, values);
}

void complain(const char *format, ...) {
    va_list values;
    va_start(values, format);
    issue(true, format, values);
    va_end(values);
}

static const char end_of_file[] = "END OF FILE OCCURRED READING THE PRINCIPAL FILE";

bool fail(const char *format, ...) {
    if (!stopped()) {
        va_list values;
        va_start(values, format);
        issue(format != end_of_file || !in_stored_command, format, values);
        va_end(values);
    }
    failed = true;
    return false;
}

bool fail_at_end_of_file(void) {
    return fail(end_of_file);
}

bool interrupted(void) {
    return *interrupt != 0;
}

bool stopped(void) {
    return failed || *interrupt != 0;
}

void forget_failure(void) {
    failed = false;
}

void console_resume(void) {
    failed = false;
    if (interrupted()) {
        *interrupt = 0;
        say("");
        say("INTERRUPTED.");
    }
}
