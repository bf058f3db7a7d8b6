#include "nos-support/programs/bridge/modify_source.h"

#include "nos-support/programs/bridge/set_order.h"
#include "nos-support/programs/bridge/source.h"

static DeckReader reader;
static int *places; /* in source.sets, of the open deck's sets */

int modify_deck_flags(const DeckHeader *header) {
    return (is_63_character(header) ? DECK_IS_63 : 0) | (header->common ? DECK_IS_COMMON : 0) |
           (is_ascii_deck(header) ? DECK_IS_MIXED_CASE : 0);
}

static const DeckHeader *header_of(int deck) {
    open_deck(&reader, &decks[find_deck(source.decks.names[deck])]);
    return &reader.header;
}

static void open_modify_deck(int deck) {
    static int capacity;
    const DeckHeader *header = header_of(deck);
    source.deck_flags = modify_deck_flags(header);
    places = with_room(places, &capacity, header->set_count + 1, sizeof(int));
    places[0] = 0;
    for (int i = 1; i <= header->set_count; i++) {
        int place = names_find(&source.sets, set_name(header, i));
        places[i] = place > 0 ? place : 0;
    }
}

static bool next_modify_line(SourceLine *line) {
    const Line *stored = &reader.line;
    if (!read_deck_line(&reader)) {
        return false;
    }
    line->active = stored->active;
    line->owner = set_name(&reader.header, stored->owner);
    line->number = stored->number;
    line->change_count = stored->history_count;
    for (int i = 0; i < stored->history_count; i++) {
        int set = stored->history[i] & HISTORY_SET;
        line->changes[i] = (Change){places[set], (stored->history[i] & HISTORY_ACTIVATES) != 0,
                                    (reader.header.sets[set] & SET_YANKED) != 0};
    }
    set_line_text(line, stored->text, stored->words);
    return true;
}

/* An active line of a yanked set is in no set's version, so it comes in the last. */
static word plain_item_for(int set, int *standings) {
    bool is_yanked = (reader.header.sets[set] & SET_YANKED) != 0;
    standings[places[set]] |= is_yanked ? SET_IS_YANKED : SET_IN_FORCE;
    return HISTORY_ITEM(ITEM_PLAIN, is_yanked ? source.sets.count : places[set], 0);
}

static void write_plain_modify_lines(File *file, int *standings) {
    PlainRun run;
    word item = 0;
    int set = -1;
    read_plain_run(&reader, NULL, &run);
    for (const word *line = run.start; line < run.end; line += 1 + LINE_TEXT_WORDS(*line)) {
        if (rarely(LINE_OWNER(*line) != set)) {
            set = LINE_OWNER(*line);
            item = plain_item_for(set, standings);
        }
        write_plain_item(file, item, line + 1, LINE_TEXT_WORDS(*line));
    }
}

void open_modify_source(word file) {
    library_add_file(file);
    source.write_plain_lines = write_plain_modify_lines;
    source.open_deck = open_modify_deck;
    source.next_line = next_modify_line;
    names_reserve(&source.decks, deck_count);
    for (int place = 0; place < deck_count; place++) {
        int deck = deck_at_place(place);
        if (deck >= 0) {
            names_add(&source.decks, decks[deck].name);
        }
    }
    reader.file = file_open(file, SMALL_BUFFER); /* enough for headers, and quick to fill */
    order_sets(&source.sets, source.decks.count, header_of);
    close_deck_reader(&reader);
}
