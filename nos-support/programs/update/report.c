/* The listing, and diagnostics. Each diagnostic goes to the listing with the card it is about, and
 * the first few go to the dayfile too, so that L=0 hides nothing. */
#include "nos-support/programs/update/store.h"
#include "nos-support/programs/update/update.h"

enum { DAYFILE_WARNINGS = 5, NO_LIMIT = -1 };

static int overlap_count;
static Listing *listing;
static int lines_listed;
static int line_limit = NO_LIMIT;
static bool limit_reached;
static const word *quoted_text;
static int quoted_words;

/* For when another output is about to use the same file. */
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

/* Starts a line with ten columns of `label`, then a card's text. Returns the length. */
static int labelled_text(word *line, word label, const word *text, int words) {
    int length = expand_card(line + 1, text, words);
    line[0] = blank_filled(label);
    return 10 + (length < CARD_COLUMNS ? length : CARD_COLUMNS);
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
    int length = quoted_text != NULL ? expand_card(line, quoted_text, quoted_words) : 0;
    return length < CARD_COLUMNS ? length : CARD_COLUMNS;
}

static bool list_diagnostic(int severity, const char *text) {
    static const char *const kinds[] = {"NOTE", "WARNING", "ERROR", "ERROR"};
    if (options.list & LIST_ERRORS) {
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

void start_listing(void) {
    static const DiagnosticStyle style = {list_diagnostic, log_diagnostic, DAYFILE_WARNINGS};
    start_diagnostics(&style);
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

static void drop_scratch_files(void) {
    scratch_clear();
    work_return();
}

static NORETURN void give_up(void) {
    drop_scratch_files();
    leave_libraries();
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

/* Reads the span again as far as the fault, to quote the last sound card. */
NORETURN void report_damage(CardReader *reader, const char *reason) {
    static word last[MAX_CARD_WORDS];
    Span sound = reader->span;
    sound.words = cards_position(reader) - sound.start;
    cards_start(reader, &sound, reader->identifier_limit);
    quote(NULL, 0);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        copy_words(last, reader->text, CARD_TEXT_WORDS(*card));
        quote(last, CARD_TEXT_WORDS(*card));
    }
    report_fatal("%N DAMAGED IN PRU %d%s - %s", sound.file->name,
                 (sound.start + sound.words) / PRU_WORDS + 1,
                 sound.words > 0 ? ", AFTER THIS CARD" : "", reason);
}

void report_end(void) {
    drop_scratch_files();
    if (overlap_count > 0) {
        message(" %d OVERLAPPING CORRECTION%s.", overlap_count, plural(overlap_count));
    }
    if (errors_reported() > 0) {
        message(" %d UPDATE ERROR%s.", errors_reported(), plural(errors_reported()));
    }
    message(" UPDATE COMPLETE.");
}
