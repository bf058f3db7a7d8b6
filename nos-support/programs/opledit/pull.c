#include "nos-support/programs/opledit/pull.h"

#include "nos-support/formats/modify/directive.h"
#include "nos-support/formats/modify/vocabulary.h"
#include "nos-support/lib/containers/scratch.h"
#include "nos-support/lib/containers/sort.h"
#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/lib/report/diagnostics.h"

/* What the pulled set does to a line, besides DO_DELETE, DO_RESTORE and, for its own, DO_INSERT. */
enum { LEAVES_ALONE = -1, NEVER_SEES = -2 };

/* A correction's words on the scratch store. Its lines follow. */
enum { PULLED_DIRECTIVE, PULLED_FIRST, PULLED_LAST, PULLED_NEAR, PULLED_WORDS };

enum { RANK_SHIFT = 30, ADDRESS_BITS = 07777777777, NOTE_COLUMN = 30 };

static File *output;
static bool widened;
static bool mixed_case;

/* A set that must have been yanked when the pulled one corrected the open deck, or 0. */
static int needed_yank;

/* The correction being gathered. It goes to the scratch store when its first line of text does. */
static word correction[PULLED_WORDS];
static bool gathering;
static int next_number; /* of its next line of text, or 0 while it has none */

/* 30/rank, 30/store address for each correction. Later sets know a set's lines by number, so the
 * corrections are written in the order of their text's numbers, which gives the same ones again. */
static word *order;
static int order_count;
static int order_capacity;
static int rank;

void pull_in_mixed_case(bool mixed) {
    mixed_case = mixed;
}

void begin_modset(File *file, word ident) {
    output = file;
    widened = false;
    print(output, "%N", ident);
    print(output, "*IDENT    %N", ident);
}

void end_modset(void) {
    if (widened) {
        print(output, "*INWIDTH  %d", DEFAULT_WIDTH);
    }
    write_eor(output);
}

static int effect_of_set(const Line *line, int set) {
    if (line->owner >= set) {
        return line->owner == set ? DO_INSERT : NEVER_SEES;
    }
    for (int i = line->history_count - 1; i > 0; i--) {
        if ((line->history[i] & HISTORY_SET) == set) {
            /* A set gets a byte only by changing the line, so a like byte before it did not count.
             */
            if (((line->history[i] ^ line->history[i - 1]) & HISTORY_ACTIVATES) == 0) {
                needed_yank = line->history[i - 1] & HISTORY_SET;
            }
            return (line->history[i] & HISTORY_ACTIVATES) ? DO_RESTORE : DO_DELETE;
        }
    }
    return LEAVES_ALONE;
}

static int net_effect(const Line *line, const DeckHeader *header, int first_set) {
    if (line->owner >= first_set) {
        return line->active ? DO_INSERT : NEVER_SEES;
    }
    if (line->active == is_active_after(line, header, first_set - 1)) {
        return LEAVES_ALONE;
    }
    return line->active ? DO_RESTORE : DO_DELETE;
}

static void store_correction(void) {
    order = with_room(order, &order_capacity, order_count + 1, sizeof(word));
    order[order_count++] = (word)rank << RANK_SHIFT | (word)scratch_end();
    scratch_add(correction, PULLED_WORDS);
}

static void end_correction(void) {
    if (gathering) {
        if (next_number == 0) {
            store_correction();
        }
        scratch_add_line(NULL, 0);
    }
    gathering = false;
    next_number = 0;
}

static void begin_correction(int directive, word line_id, int near) {
    end_correction();
    correction[PULLED_DIRECTIVE] = (word)directive;
    correction[PULLED_FIRST] = line_id;
    correction[PULLED_LAST] = line_id;
    correction[PULLED_NEAR] = (word)near;
    gathering = true;
}

static void gather_text(const Line *line, bool keep_numbers, word previous_line, int near) {
    /* A gap in the numbers is text that the set put somewhere else in between. */
    if (!gathering || (keep_numbers && next_number != 0 && line->number > next_number)) {
        begin_correction(DO_INSERT, previous_line, near);
    }
    if (next_number == 0) {
        rank = keep_numbers ? line->number : 0;
        store_correction();
    }
    scratch_add_line(line->text, line->words);
    if (line->number >= next_number) {
        next_number = line->number + 1;
    }
}

static void gather_corrections(DeckReader *reader, int set, bool and_later) {
    const DeckHeader *header = &reader->header;
    const Line *line = &reader->line;
    word previous_line = header->sets[0];
    int near = 0; /* the last active line of the deck's own */
    order_count = 0;
    rank = 0;
    needed_yank = 0;
    while (read_deck_line(reader)) {
        int effect = and_later ? net_effect(line, header, set) : effect_of_set(line, set);
        if (effect == DO_INSERT) {
            gather_text(line, !and_later, previous_line, near);
        } else if (effect != NEVER_SEES) {
            previous_line = set_name(header, line->owner) | (word)line->number;
            near = line->owner == 0 && line->active ? line->number : near;
            if (effect == LEAVES_ALONE) {
                end_correction();
            } else if (gathering && next_number == 0 &&
                       (int)correction[PULLED_DIRECTIVE] == effect) {
                correction[PULLED_LAST] = previous_line;
            } else {
                begin_correction(effect, previous_line, near);
            }
        }
    }
    end_correction();
}

static bool ranks_before(word a, word b) {
    return a < b;
}

static void sort_order(void) {
    word *spare = allocate(order_count / 2 * sizeof(word));
    sort_words(order, spare, order_count, ranks_before);
    release(spare);
}

/* Adds `,number` or `,name.number` to a directive, and returns its new length. */
static int append_line_id(char *text, int length, word id, word deck) {
    char *end = text + length;
    int room = FORMAT_COLUMNS - length;
    int number = (int)(id & VALUE_BITS);
    if ((id & NAME_BITS) == deck) {
        return length + format_text(end, room, ",%d", number);
    }
    return length + format_text(end, room, ",%N.%d", id & NAME_BITS, number);
}

static void write_directive(const word *pulled, word deck) {
    int directive = (int)pulled[PULLED_DIRECTIVE];
    word first = pulled[PULLED_FIRST];
    word last = pulled[PULLED_LAST];
    char text[FORMAT_COLUMNS];
    int length = format_text(text, FORMAT_COLUMNS, "*%s", correction_verb(directive));
    length = append_line_id(text, length, first, deck);
    if (last != first) {
        append_line_id(text, length, last, deck);
    }
    if ((first & NAME_BITS) == deck) {
        print(output, "%s", text);
    } else {
        print(output, "%-*s (%d)", NOTE_COLUMN - 2, text, (int)pulled[PULLED_NEAR]);
    }
}

/* Writes a line so that Modify will insert all of it, whatever it says. */
static void write_inserted_line(word *text, int length, bool ascii_deck) {
    int columns = ascii_deck || mixed_case ? columns_in(text, length) : length;
    if (columns > DEFAULT_WIDTH && !widened) {
        print(output, "*INWIDTH  %d", MAX_WIDTH);
        widened = true;
    }
    scan_either_case(ascii_deck || mixed_case);
    int directive = modify_directive(scan_directive(text, length, DISPLAY_STAR));
    bool hidden = directive != NOT_A_DIRECTIVE && directive < GROUP_COMPILE;
    if (hidden) {
        print(output, "*PREFIX   /");
    }
    write_exact_line(output, text, length);
    if (hidden) {
        print(output, "/PREFIX   *");
    }
}

static void write_correction(int address, const DeckHeader *header) {
    write_directive(scratch_view(address, PULLED_WORDS), header->sets[0]);
    address += PULLED_WORDS;
    word compressed[MAX_TEXT_WORDS];
    int words = scratch_read_line(compressed, &address);
    for (; words > 0; words = scratch_read_line(compressed, &address)) {
        word text[LINE_WORDS];
        write_inserted_line(text, expand_text(text, compressed, words), is_ascii_deck(header));
    }
}

/* The library keeps no record of when a set was yanked, so a pulled set cannot carry its yanks. */
static void note_yanks(const DeckHeader *header, int set) {
    word name = set_name(header, set);
    if (needed_yank != 0) {
        word other = set_name(header, needed_yank);
        print(output, "*/ APPLY THIS WHILE %N IS YANKED.", other);
        report_warning("%N CORRECTED DECK %N WHILE %N WAS YANKED. REPLAY IT SO.", name,
                       header->sets[0], other);
    }
    if (header->sets[set] & SET_YANKED) {
        report_warning("%N IS YANKED IN DECK %N, BUT ITS PULLED COPY IS NOT.", name,
                       header->sets[0]);
    }
}

void pull_deck(DeckReader *reader, int set, bool and_later, bool with_edit) {
    word deck = reader->header.sets[0];
    gather_corrections(reader, set, and_later);
    if (order_count == 0 && and_later) {
        return;
    }
    sort_order();
    print(output, "*DECK     %N", deck);
    if (!and_later) {
        note_yanks(&reader->header, set);
    }
    /* A set that changed nothing still has a place in the deck, from which *YANK name,* starts. */
    if (order_count == 0) {
        print(output, "*I,0");
    }
    for (int i = 0; i < order_count; i++) {
        write_correction((int)(order[i] & ADDRESS_BITS), &reader->header);
    }
    if (with_edit) {
        print(output, "*EDIT     %N", deck);
    }
    scratch_clear();
}
