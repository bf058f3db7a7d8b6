#include "nos-support/programs/libmnt/report.h"

enum { QUOTED_COLUMNS = 100, PREFIX_COLUMNS = 30 };

int error_count;
bool failed;
bool ascii_files;

static Listing *listing;
static char title[LONGEST_TITLE + 1];
static const char *quoted = "";
static bool overprint;

int code_of_file(word name) {
    if (name == NAME("INPUT") || name == NAME("OUTPUT")) {
        bool typed = job_origin() == ORIGIN_TERMINAL && job_attribute(JOB_ASCII) != 0;
        return typed ? CODE_6_12 : CODE_DISPLAY;
    }
    return ascii_files ? CODE_6_12 : CODE_DISPLAY;
}

/* The listing's own subtitle is too short for a private title. */
static void put_packed(word *text, int length) {
    if (listing->lines_left <= 0 && title[0]) {
        int size = string_length(title);
        for (int column = 0; column < size; column += PAGE_COLUMNS) {
            list(listing, "%.*s", PAGE_COLUMNS, title + column);
        }
        list(listing, "");
    }
    length = trimmed_length(text, length);
    if (overprint && listing->lines_left > 0 && !listing->file->terminal) {
        word line[2 * LINE_WORDS + PREFIX_COLUMNS];
        line[0] = NAME("+");
        write_line(listing->file, line, append_text(line, 1, text, 0, length));
    } else {
        list_line(listing, text, length);
    }
    overprint = false;
}

void report_text(const char *prefix, const char *text, int count) {
    if (!listing) {
        return;
    }
    /* In 6/12 a character may take two of the columns that a listing line has. */
    int most = listing->file->code == CODE_6_12 ? PAGE_COLUMNS : 2 * PAGE_COLUMNS;
    char joined[2 * PAGE_COLUMNS + 1];
    word packed[LINE_WORDS];
    int length = format_text(joined, PREFIX_COLUMNS, "%s", prefix);
    do {
        while (count > 0 && length < most) {
            joined[length++] = *text++;
            count--;
        }
        put_packed(packed, pack_text(packed, joined, length, listing->file->code));
        length = 0;
    } while (count > 0);
}

void report_line(const char *prefix, const Line *line) {
    if (listing && line->code == CODE_DISPLAY && listing->file->code == CODE_DISPLAY &&
        line->length <= LONGEST_LINE) {
        word packed[LINE_WORDS];
        int length = pack_text(packed, prefix, string_length(prefix), CODE_DISPLAY);
        put_packed(packed, append_text(packed, length, line->text, 0, line->length));
    } else {
        char text[TEXT_SIZE];
        report_text(prefix, text, get_text(line, text));
    }
}

void report(const char *format, ...) {
    char text[FORMAT_COLUMNS + 1];
    va_list values;
    va_start(values, format);
    report_text("", text, format_list(text, FORMAT_COLUMNS + 1, format, values));
    va_end(values);
}

void report_form(int form) {
    if (form == FORM_PAGE) {
        list_page(listing);
    } else if (form == FORM_OVERPRINT) {
        overprint = true;
    } else {
        for (int i = FORM_SINGLE; i < form; i++) {
            report("");
        }
    }
}

void report_title(const char *text) {
    copy_string(title, text);
}

void begin_statement(const char *text) {
    quoted = text;
    failed = false;
}

static void quote_statement(char *to) {
    format_text(to, QUOTED_COLUMNS + 1, "%s", after_blanks(quoted));
    for (; *to; to++) {
        *to = (char)(*to == '\n' ? ' ' : *to);
    }
}

static bool list_diagnostic(int severity, const char *cause) {
    char text[QUOTED_COLUMNS + 1];
    bool is_error = severity == SEVERITY_ERROR;
    quote_statement(text);
    report_text(is_error ? "*** ERROR: " : "* WARNING: ", cause, string_length(cause));
    report(is_error ? "***    IN: %s" : "*      IN: %s", text);
    return listing && listing->file->terminal;
}

static void log_diagnostic(int severity, const char *cause) {
    char text[QUOTED_COLUMNS + 1];
    (void)severity; /* only errors reach the dayfile */
    quote_statement(text);
    message(" %s", text);
    message(" %s.", cause);
}

void report_open(word file, word library_type) {
    static const DiagnosticStyle style = {list_diagnostic, log_diagnostic, 0};
    start_diagnostics(&style);
    listing = listing_open(file, "");
    list_title(listing, "LIBMNT - LIBRARY MAINTENANCE (%N)", library_type);
    if (listing) {
        listing->file->code = code_of_file(file);
    }
}

bool fail(const char *format, ...) {
    if (failed) {
        return false;
    }
    va_list values;
    va_start(values, format);
    diagnose(SEVERITY_ERROR, format, values);
    va_end(values);
    error_count++;
    failed = true;
    return false;
}
