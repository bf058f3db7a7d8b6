#include "nos-support/programs/update/report.h"

#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/syntax.h"

enum { DAYFILE_WARNINGS = 5, NO_LIMIT = -1 };

int list_options;

static void (*tidy_up)(void);
static bool input_listed = true;
static int overlap_count;
static Listing *listing;
static int lines_listed;
static int line_limit = NO_LIMIT;
static bool limit_reached;
static const word *quoted_text;
static int quoted_words;

void list_as_correction_run(void) {
    if (!options.list_given && !options.copy_only) {
        list_options |= LIST_CHANGES | LIST_INPUT;
    }
}

void allow_input_listing(bool allowed) {
    input_listed = allowed;
}

bool input_is_listed(void) {
    return input_listed && (list_options & LIST_INPUT);
}

void flush_listing(void) {
    if (listing != NULL) {
        file_flush(listing->file);
    }
}

void limit_listing(int lines) {
    line_limit = lines;
}

/* Counts a line against LIMIT, which does not hold back diagnostics. */
static bool may_list(void) {
    if (line_limit != NO_LIMIT && lines_listed >= line_limit) {
        if (!limit_reached) {
            list(listing, "*** LINE LIMIT REACHED ***");
        }
        limit_reached = true;
        return false;
    }
    lines_listed++;
    return true;
}

void list_text(const char *format, ...) {
    char text[FORMAT_COLUMNS];
    va_list arguments;
    va_start(arguments, format);
    format_list(text, FORMAT_COLUMNS, format, arguments);
    va_end(arguments);
    if (may_list()) {
        list(listing, "%s", text);
    }
}

void list_heading(const char *heading) {
    list_keep(listing, 4);
    list_text("");
    list_text("%s", heading);
}

/* A card's text as the printer can show it. Returns the length. */
static int printable_text(word *line, const word *text, int words) {
    int length = expand_card(line, text, words);
    if (syntax.mixed_case) {
        length = trimmed_length(line, fold_case(line, line, length));
    }
    return length < CARD_COLUMNS ? length : CARD_COLUMNS;
}

/* Starts a line with ten columns of `label`, then a card's text. Returns the length. */
static int labelled_text(word *line, word label, const word *text, int words) {
    int length = printable_text(line + 1, text, words);
    line[0] = blank_filled(label);
    return 10 + length;
}

void list_input(const char *mark, const word *text, int words) {
    word line[1 + LINE_WORDS];
    if (may_list()) {
        list_line(listing, line, labelled_text(line, name_of(mark), text, words));
    }
}

void list_card(const Deck *deck, const word *card, word note) {
    word line[1 + LINE_WORDS];
    if (!may_list()) {
        return;
    }
    int length = labelled_text(line, DECK_NAME(deck), card_text(card), CARD_TEXT_WORDS(*card));
    length = pad_text(line, length, 10 + CARD_COLUMNS);
    length = append_chars(line, length, BLANKS, 1);
    length = append_chars(line, length, blank_filled(IDENTIFIER_NAME(CARD_IDENTIFIER(*card))), 9);
    length = append_chars(line, length, rotate_left(decimal_field(CARD_NUMBER(*card)), 18), 7);
    length = append_chars(line, length, BLANKS, 2);
    list_line(listing, line, append_chars(line, length, note, name_length(note)));
}

void quote(const word *text, int words) {
    quoted_text = text;
    quoted_words = words;
}

static int expand_quoted(word *line) {
    return quoted_text != NULL ? printable_text(line, quoted_text, quoted_words) : 0;
}

static bool list_diagnostic(int severity, const char *text) {
    static const char *const kinds[] = {"NOTE", "WARNING", "ERROR", "ERROR"};
    if (list_options & LIST_ERRORS) {
        word line[LINE_WORDS];
        int length = expand_quoted(line);
        list(listing, "*** %s *** %s.", kinds[severity], text);
        if (length > 0) {
            list(listing, "   CARD   %L", line, length);
        }
    }
    return false;
}

static void log_diagnostic(int severity, const char *text) {
    word line[LINE_WORDS];
    int length = expand_quoted(line);
    (void)severity;
    message(" %s.", text);
    if (length > 0) {
        message(length + 6 <= CARD_COLUMNS ? " CARD %L" : "%L", line, length);
    }
}

void start_listing(void (*before_abort)(void)) {
    static const DiagnosticStyle style = {list_diagnostic, log_diagnostic, DAYFILE_WARNINGS};
    start_diagnostics(&style);
    tidy_up = before_abort;
    list_options = options.list;
    listing = listing_open(options.list != 0 ? options.output : 0, "UPDATE");
}

void report_overlap(const char *what, word key) {
    overlap_count++;
    report_warning("OVERLAPPING CORRECTION - %N.%d %s", IDENTIFIER_NAME(CARD_IDENTIFIER(key)),
                   CARD_NUMBER(key), what);
}

void report_reversed(word first_key, word last_key) {
    report_error("REVERSED RANGE - %N.%d COMES AFTER %N.%d",
                 IDENTIFIER_NAME(CARD_IDENTIFIER(first_key)), CARD_NUMBER(first_key),
                 IDENTIFIER_NAME(CARD_IDENTIFIER(last_key)), CARD_NUMBER(last_key));
}

void report_missing(word key, const Deck *deck) {
    word name = key == YANK_DECK_END ? YANK_DECK_NAME : IDENTIFIER_NAME(CARD_IDENTIFIER(key));
    report_error("CARD %N.%d NOT FOUND%s%N", name, CARD_NUMBER(key), deck != NULL ? " IN " : "",
                 deck != NULL ? DECK_NAME(deck) : 0);
}

static const char *plural(int count) {
    return count == 1 ? "" : "S";
}

static NORETURN void give_up(void) {
    tidy_up();
    quote(NULL, 0);
    report_losses();
    abort_step(" %d UPDATE ERROR%s, RUN ABORTED.", errors_reported(), plural(errors_reported()));
}

void stop_on_errors(void) {
    if (errors_reported() > 0 && !options.debug) {
        give_up();
    }
}

NORETURN void report_fatal(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diagnose(SEVERITY_FATAL, format, arguments);
    va_end(arguments);
    give_up();
}

void report_end(void) {
    quote(NULL, 0);
    report_losses();
    if (overlap_count > 0) {
        message(" %d OVERLAPPING CORRECTION%s.", overlap_count, plural(overlap_count));
    }
    if (errors_reported() > 0) {
        message(" %d UPDATE ERROR%s.", errors_reported(), plural(errors_reported()));
    }
    message(" UPDATE COMPLETE.");
}
