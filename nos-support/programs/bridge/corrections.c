#include "nos-support/programs/bridge/corrections.h"

#include "nos-support/programs/bridge/set_text.h"

typedef struct LineId {
    word owner;
    int number;
} LineId;

static word deck;
static bool deck_changed;
static LineId last_passed; /* the last active line */
static LineId first_deleted;
static bool deleting; /* from first_deleted to last_passed, not yet written */
static bool inserting;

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
        write_directive("DECK %N", deck);
    }
    deck_changed = true;
    spelled(last, last_passed);
    if (!deleting) {
        write_directive("I %s", last);
    } else if (same_string(spelled(first, first_deleted), last)) {
        write_directive("D %s", last);
    } else {
        write_directive("D %s,%s", first, last);
    }
    deleting = false;
}

static void end_correction(void) {
    if (deleting) {
        write_correction();
    }
    end_text(deck);
    inserting = false;
}

void keep_line(const SourceLine *line) {
    end_correction();
    last_passed = (LineId){line->owner, line->number + line->is_wrapped};
}

void delete_line(const SourceLine *line) {
    if (!deleting) {
        end_correction();
        first_deleted = (LineId){line->owner, line->number - line->is_wrapped};
    }
    deleting = true;
    last_passed = (LineId){line->owner, line->number + line->is_wrapped};
}

/* UPDATE warns of an inactive card within a deleted range, so the range stops before it. */
void pass_inactive_line(void) {
    if (source.is_update && deleting) {
        write_correction();
        inserting = true;
    }
}

bool end_deck(void) {
    end_correction();
    if (deck_changed && !source.is_update) {
        write_directive("EDIT %N", deck);
    }
    return deck_changed;
}

void insert_line(word *text, int length) {
    if (deleting || !inserting) {
        write_correction();
    }
    inserting = true;
    write_text_line(deck, text, length);
}

bool declares_deck(const word *text, int length) {
    Operands operands;
    int kind = update_directive_of(text, length, &operands);
    return (kind == D_DECK || kind == D_COMDECK) && next_name(&operands) == deck;
}
