#include "nos-support/formats/modify/report.h"

enum { DAYFILE_ERRORS = 5, DAYFILE_WARNINGS = 10, NAMES_ACROSS = 10 };
enum { MARGIN = 10, TEXT_COLUMNS = 72, DISPLAY_I = 011 };

Listing *listing;
int list_options;
int error_count;
static const char *last_warning;
static int repeats;

/* The line in hand, after a margin of one word. */
static word line_text[1 + LINE_WORDS];
static int line_length = -1;
static bool line_listed;

static word names[1 + NAMES_ACROSS + 1];
static int names_in_row;
static int names_listed;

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

void open_report(word file, const char *title, const char *defaults) {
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

static void list_line_in_hand(void) {
    if (line_length >= 0 && !line_listed) {
        line_text[0] = BLANKS;
        list_line(listing, line_text, MARGIN + line_length);
        line_listed = true;
    }
}

void report_line(const word *text, int length, int option) {
    copy_words(line_text + 1, text, words_for(length));
    line_length = length;
    line_listed = false;
    if (list_options & option) {
        list_line_in_hand();
    }
}

void report_no_line(void) {
    line_length = -1;
}

/* Lists a message, and returns whether that put it on a terminal, which also shows the dayfile. */
static bool list_message(const char *flag, const char *text) {
    if ((list_options & LIST('E')) == 0) {
        return false;
    }
    list_line_in_hand();
    list(listing, "%-10s%s", flag, text);
    return listing->file->terminal;
}

void report_error(const char *format, ...) {
    char text[FORMAT_COLUMNS];
    va_list arguments;
    va_start(arguments, format);
    format_list(text, FORMAT_COLUMNS, format, arguments);
    va_end(arguments);
    error_count++;
    if (!list_message("*ERROR*", text) && error_count <= DAYFILE_ERRORS) {
        if (line_length >= 0) {
            message(" %.72L", line_text + 1, line_length);
        }
        message(" %s", text);
    }
}

void report_warning(const char *format, ...) {
    char text[FORMAT_COLUMNS];
    va_list arguments;
    va_start(arguments, format);
    format_list(text, FORMAT_COLUMNS, format, arguments);
    va_end(arguments);
    if (list_message("*WARNING*", text)) {
        return;
    }
    /* A flood of one kind must not keep another kind out of the dayfile. */
    repeats = format == last_warning ? repeats + 1 : 0;
    last_warning = format;
    if (repeats < DAYFILE_WARNINGS) {
        message(" WARNING - %s", text);
    } else if (repeats == DAYFILE_WARNINGS) {
        message(" MORE OF THESE ARE IN THE LISTING ONLY.");
    }
}

void begin_names(const char *heading) {
    list_keep(listing, 3);
    list(listing, "");
    list(listing, "%s", heading);
    names_listed = 0;
}

static void end_row(void) {
    if (names_in_row > 0) {
        names[0] = BLANKS;
        list_line(listing, names, trimmed_length(names, MARGIN + 10 * names_in_row));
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
    names_listed++;
    if (names_in_row == NAMES_ACROSS) {
        end_row();
    }
}

void end_names(void) {
    end_row();
    if (names_listed == 0) {
        list(listing, "%10sNONE.", "");
    }
}

void list_decks(const char *heading, int first, int end, int flags) {
    begin_names(heading);
    for (int i = first; i < end; i++) {
        if ((decks[i].flags & (flags | DECK_PURGED)) == flags) {
            list_name(decks[i].name, (decks[i].flags & DECK_REPLACED) != 0);
        }
    }
    end_names();
}

void list_deck_header(const DeckHeader *header) {
    list_keep(listing, 4);
    list(listing, "");
    list(listing, "%s %N   CREATED%N   %d-CHARACTER SET.%s",
         header->common ? "COMMON DECK" : "DECK", header->sets[0], header->prefix[PREFIX_DATE],
         is_63_character(header) ? 63 : 64, header->set_count > 0 ? "   MODIFIERS:" : "");
    for (int set = 1; set <= header->set_count; set++) {
        list_name(set_name(header, set), (header->sets[set] & SET_YANKED) != 0);
    }
    end_row();
}

void list_deck_line(const DeckHeader *header, const Line *line, int activity) {
    word text[1 + LINE_WORDS + 2];
    text[0] = BLANKS;
    set_code_at(text, 4, line->active ? ACTIVATED : DISPLAY_I);
    set_code_at(text, 6, activity);
    int length = MARGIN + expand_text(text + 1, line->text, line->words);
    length = append_chars(text, pad_text(text, length, MARGIN + TEXT_COLUMNS), BLANKS, 1);
    length = append_chars(text, length, blank_filled(set_name(header, line->owner)), 7);
    length = append_chars(text, length, rotate_left(decimal_field(line->number), 18), 7);
    list_line(listing, text, length);
}
