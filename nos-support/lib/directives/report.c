#include "nos-support/lib/directives/report.h"

#include "nos-support/lib/lib.h"
#include "nos-support/lib/lines/mixed_case.h"

enum { DAYFILE_WARNINGS = 10, NAMES_ACROSS = 10 };

Listing *listing;
int list_options;

/* The line in hand, after a margin of one word. */
static word line_text[1 + LINE_WORDS];
static int line_length = -1;
static bool line_listed;
static bool folding;

static word names[1 + NAMES_ACROSS + 1];
static int names_in_row;
static bool heading_is_bare;

static int options_of(const char *letters) {
    int options = 0;
    for (; *letters != 0; letters++) {
        if (!is_letter(*letters)) {
            return 0;
        }
        options |= LIST(*letters);
    }
    return options;
}

static const char *chosen_letters(void) {
    const Parameter *parameter = find_parameter(NAME("LO"));
    return parameter == NULL ? NULL : parameter->value_text;
}

bool list_options_valid(const char *allowed, int most) {
    const char *letters = chosen_letters();
    if (letters == NULL) {
        return true;
    }
    int options = options_of(letters);
    return options != 0 && (options & options_of(allowed)) == options &&
           string_length(letters) <= most;
}

static void list_line_in_hand(void) {
    if (line_length >= 0 && !line_listed) {
        line_text[0] = BLANKS;
        list_line(listing, line_text, LIST_MARGIN + line_length);
        line_listed = true;
    }
}

void list_in_upper_case(void) {
    folding = true;
}

bool listing_folds_case(void) {
    return folding;
}

void report_line(const word *text, int length, int option) {
    word *to = line_text + 1;
    for (small left = length; left > 0; left -= 10) {
        *to++ = *text++;
    }
    line_length = folding ? fold_case(line_text + 1, line_text + 1, length) : length;
    line_listed = false;
    if (list_options & option) {
        list_line_in_hand();
    }
}

void report_no_line(void) {
    line_length = -1;
}

static bool list_diagnostic(int severity, const char *text) {
    static const char *const flags[] = {"*NOTE*", "*WARNING*", "*ERROR*", "*ERROR*"};
    if ((list_options & LIST('E')) == 0) {
        return false;
    }
    list_line_in_hand();
    list(listing, "%-10s%s", flags[severity], text);
    return listing->file->terminal;
}

static void log_diagnostic(int severity, const char *text) {
    if (severity >= SEVERITY_ERROR && line_length >= 0) {
        message(" %.72L", line_text + 1, line_length);
    }
    message(severity == SEVERITY_WARNING ? " WARNING - %s" : " %s", text);
}

void open_report(word file, const char *title, const char *defaults) {
    static const DiagnosticStyle style = {list_diagnostic, log_diagnostic, DAYFILE_WARNINGS};
    start_diagnostics(&style);
    listing = listing_open(file, title);
    if (listing == NULL) {
        return;
    }
    const char *letters = chosen_letters();
    if (letters == NULL) {
        letters = listing->file->terminal ? "E" : defaults;
    }
    list_options = options_of(letters);
}

void begin_names(const char *heading) {
    list_keep(listing, 3);
    list(listing, "");
    list(listing, "%s", heading);
    heading_is_bare = true;
}

static void end_row(void) {
    if (names_in_row > 0) {
        names[0] = BLANKS;
        list_line(listing, names, trimmed_length(names, LIST_MARGIN + 10 * names_in_row));
        names_in_row = 0;
    }
}

void list_name(word name, bool in_parentheses) {
    char text[11];
    if (in_parentheses) {
        format_text(text, 11, "(%N)", name);
        name = name_of(text);
    }
    names[++names_in_row] = blank_filled(name);
    heading_is_bare = false;
    if (names_in_row == NAMES_ACROSS) {
        end_row();
    }
}

void end_names(void) {
    end_row();
    if (heading_is_bare) {
        list(listing, "%10sNONE.", "");
    }
    heading_is_bare = false;
}
