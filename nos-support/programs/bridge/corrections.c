#include "nos-support/programs/bridge/corrections.h"

#include "nos-support/formats/modify/directive.h"
#include "nos-support/formats/modify/vocabulary.h"
#include "nos-support/formats/update/directives.h"

enum { UPDATE_COLUMNS = 80 };

typedef struct LineId {
    word owner;
    int number;
} LineId;

static File *output;
static int decks_changed;
static bool wide; /* Modify has been told to keep more than 72 columns */

static word deck;
static bool deck_changed;
static LineId last_passed; /* the last active line */
static LineId first_deleted;
static bool deleting; /* from first_deleted to last_passed, not yet written */
static bool inserting;
static int open_text; /* the number of an inserted *TEXT line that has no *ENDTEXT yet, or 0 */

static void directive(const char *format, ...) {
    char text[FORMAT_COLUMNS];
    va_list list;
    va_start(list, format);
    format_list(text, COUNT_OF(text), format, list);
    va_end(list);
    print(output, "%c%s", ascii_of_display[source.master], text);
}

void begin_set(word file, word ident) {
    output = file_open(file, NORMAL_BUFFER);
    directive("IDENT %N", ident);
}

void end_set(void) {
    message(" %d DECK(S) CHANGED.", decks_changed);
    file_close(output);
}

void begin_deck(word name) {
    deck = name;
    deck_changed = false;
    last_passed = (LineId){name, 0};
}

/* In Modify a bare number is a line of the deck itself. */
static const char *spelled(char *text, LineId id) {
    if (!source.is_update && id.owner == deck) {
        format_text(text, 20, "%d", id.number);
    } else {
        format_text(text, 20, "%N.%d", id.owner, id.number);
    }
    return text;
}

static void write_correction(void) {
    char first[20];
    char last[20];
    if (!deck_changed && !source.is_update) {
        directive("DECK %N", deck);
    }
    deck_changed = true;
    spelled(last, last_passed);
    if (!deleting) {
        directive("I %s", last);
    } else if (same_string(spelled(first, first_deleted), last)) {
        directive("D %s", last);
    } else {
        directive("D %s,%s", first, last);
    }
    deleting = false;
}

static void end_correction(void) {
    if (deleting) {
        write_correction();
    }
    if (open_text != 0) {
        abort_step(" DECK %N, LINE %d - TEXT NEEDS ITS ENDTEXT IN THE SAME INSERTION.", deck,
                   open_text);
    }
    inserting = false;
}

void keep_line(const SourceLine *line) {
    end_correction();
    last_passed = (LineId){line->owner, line->number};
}

void delete_line(const SourceLine *line) {
    if (!deleting) {
        end_correction();
        first_deleted = (LineId){line->owner, line->number};
    }
    deleting = true;
    last_passed = (LineId){line->owner, line->number};
}

/* UPDATE warns of an inactive card within a deleted range, so the range stops before it. */
void pass_inactive_line(void) {
    if (source.is_update && deleting) {
        write_correction();
        inserting = true;
    }
}

void end_deck(void) {
    end_correction();
    if (deck_changed && !source.is_update) {
        directive("EDIT %N", deck);
    }
    decks_changed += deck_changed;
}

/* A line that Modify would obey goes in under another prefix. */
static void insert_for_modify(word *text, int length) {
    int kind = modify_directive(scan_directive(text, length, source.master));
    bool obeyed = kind != NOT_A_DIRECTIVE && kind < GROUP_COMPILE;
    if (length > DEFAULT_WIDTH && !wide) {
        wide = true;
        directive("INWIDTH %d", MAX_WIDTH);
    }
    if (source.sixty_three) {
        replace_code(text, length, COLON_64, COLON_63);
    }
    if (obeyed) {
        directive("PREFIX +");
    }
    write_line(output, text, length);
    if (obeyed) {
        print(output, "+PREFIX *");
    }
}

static bool is_update_comment(const word *text, int length) {
    int after = length > 2 ? code_at(text, 2) : DISPLAY_BLANK;
    return length >= 2 && code_at(text, 1) == DISPLAY_SLASH &&
           (after == 0 || after == DISPLAY_BLANK || after == DISPLAY_COMMA);
}

/* UPDATE can be told to take abbreviations as text, but has no such escape for the full names. */
static void insert_for_update(word *text, int length, int number) {
    word card[LINE_COLUMNS / 5 + 2];
    compress_text(card, text, length, STYLE_UPDATE);
    bool marked = length > 0 && code_at(text, 0) == source.master;
    int kind = marked ? directive_named(card[0], false) : NO_DIRECTIVE;
    bool abbreviated = marked && kind == NO_DIRECTIVE && directive_named(card[0], true) != kind;
    bool obeyed = kind == D_DECK || kind == D_COMDECK || kind > D_WEOR ||
                  (marked && is_update_comment(text, length));
    if (obeyed && open_text == 0) {
        abort_step(" DECK %N, LINE %d IS A DIRECTIVE. PUT TEXT AND ENDTEXT AROUND IT.", deck,
                   number);
    }
    if (abbreviated && open_text == 0) {
        directive("NOABBREV");
    }
    write_line(output, text, length);
    if (abbreviated && open_text == 0) {
        directive("ABBREV");
    } else if (kind == D_TEXT && open_text == 0) {
        open_text = number;
    } else if (marked && directive_named(card[0], true) == D_ENDTEXT) {
        open_text = 0;
    }
}

static bool has_percent_sign(const word *text, int length) {
    for (int column = 0; column < length; column++) {
        if (code_at(text, column) == PERCENT_64) {
            return true;
        }
    }
    return false;
}

void insert_line(word *text, int length, int number) {
    int most = source.is_update ? UPDATE_COLUMNS : MAX_WIDTH;
    if (length > most) {
        abort_step(" DECK %N, LINE %d IS LONGER THAN %d COLUMNS.", deck, number, most);
    }
    if (source.sixty_three && has_percent_sign(text, length)) {
        abort_step(" DECK %N, LINE %d - THE 63-CHARACTER SET HAS NO PERCENT SIGN.", deck, number);
    }
    if (deleting || !inserting) {
        write_correction();
    }
    inserting = true;
    if (source.is_update) {
        insert_for_update(text, length, number);
    } else {
        insert_for_modify(text, length);
    }
}
