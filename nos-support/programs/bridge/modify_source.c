/* Reads a Modify library. */
#include "nos-support/formats/modify/directive.h"
#include "nos-support/programs/bridge/set_order.h"
#include "nos-support/programs/bridge/source.h"

static DeckReader reader;
static int *places; /* in source.sets, of the open deck's sets */

static const DeckHeader *header_of(int deck) {
    open_deck(&reader, &decks[find_deck(source.decks.names[deck])]);
    return &reader.header;
}

static void open_modify_deck(int deck) {
    static int capacity;
    const DeckHeader *header = header_of(deck);
    source.sixty_three = is_63_character(header);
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

void open_modify_source(word file) {
    library_add_file(file);
    source.master = DISPLAY_STAR;
    source.open_deck = open_modify_deck;
    source.next_line = next_modify_line;
    names_reserve(&source.decks, deck_count);
    for (int place = 0; place < deck_count; place++) {
        int deck = deck_at_place(place);
        if (deck >= 0) {
            names_add(&source.decks, decks[deck].name);
        }
    }
    order_sets(&source.sets, source.decks.count, header_of);
}
