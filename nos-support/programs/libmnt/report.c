#include "nos-support/programs/libmnt/report.h"

/* The dayfile repeats only the first few errors. */
enum { DAYFILE_ERRORS = 5, QUOTED_COLUMNS = 100, PREFIX_COLUMNS = 30 };

int error_count;
bool failed;
bool ascii_files;

static Listing *listing;
static char title[LONGEST_TITLE + 1];
static const char *quoted = "";
static bool overprint;
static int dayfile_errors;

int code_of_file(word name) {
    if (name == NAME("INPUT") || name == NAME("OUTPUT")) {
        bool typed = job_origin() == ORIGIN_TERMINAL && job_attribute(JOB_ASCII) != 0;
        return typed ? CODE_6_12 : CODE_DISPLAY;
    }
    return ascii_files ? CODE_6_12 : CODE_DISPLAY;
}

void report_open(word file, word library_type) {
    listing = listing_open(file, "");
    list_title(listing, "LIBMNT - LIBRARY MAINTENANCE (%N)", library_type);
    if (listing) {
        listing->file->code = code_of_file(file);
    }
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

bool fail(const char *format, ...) {
    if (failed) {
        return false;
    }
    char cause[FORMAT_COLUMNS + 1];
    char text[QUOTED_COLUMNS + 1];
    va_list values;
    va_start(values, format);
    int length = format_list(cause, FORMAT_COLUMNS + 1, format, values);
    va_end(values);
    quote_statement(text);
    report_text("*** ERROR: ", cause, length);
    report("***    IN: %s", text);
    if (!(listing && listing->file->terminal) && dayfile_errors++ < DAYFILE_ERRORS) {
        message(" %s", text);
        message(" %s.", cause);
    }
    error_count++;
    failed = true;
    return false;
}

void warn(const char *format, ...) {
    char cause[FORMAT_COLUMNS + 1];
    char text[QUOTED_COLUMNS + 1];
    va_list values;
    va_start(values, format);
    report_text("* WARNING: ", cause, format_list(cause, FORMAT_COLUMNS + 1, format, values));
    va_end(values);
    quote_statement(text);
    report("*      IN: %s", text);
}
