/* Reads an UPDATE library. Its directory lists decks and sets together, oldest first. */
#include "nos-support/formats/update/library.h"
#include "nos-support/programs/bridge/source.h"

static UpdateLibrary library;
static CardReader *reader;
static int *places; /* in source.sets, by identifier */

static void on_damage(CardReader *damaged, const char *reason) {
    abort_step(" THE LIBRARY IS DAMAGED IN PRU %d - %s.", cards_position(damaged) / PRU_WORDS + 1,
               reason);
}

/* The source leaves out the first deck, YANK$$$. */
static void open_update_deck(int deck) {
    cards_start(reader, &library.spans[deck + 1], library.directory.count);
}

static bool next_update_line(SourceLine *line) {
    static History history;
    const word *card = next_card(reader);
    if (!card) {
        return false;
    }
    read_history(&history, card);
    line->active = (*card & CARD_ACTIVE) != 0;
    line->owner = library.directory.names[CARD_IDENTIFIER(*card)];
    line->number = CARD_NUMBER(*card);
    line->change_count = history.count;
    for (int i = 0; i < history.count; i++) {
        int byte = history.bytes[i];
        line->changes[i] = (Change){places[byte & BYTE_IDENTIFIER], (byte & BYTE_ACTIVATES) != 0,
                                    (byte & BYTE_YANKED) != 0};
    }
    set_line_text(line, card_text(card), CARD_TEXT_WORDS(*card));
    return true;
}

void open_update_source(word file) {
    reader = cards_open(LARGE_BUFFER, on_damage);
    const char *problem = library_open(&library, file, reader);
    if (problem) {
        message(" NOT A MODIFY LIBRARY.");
        abort_step(" UPDATE LIBRARY %s.", problem);
    }
    source.is_update = true;
    source.master = library.master;
    source.sixty_three = library.sixty_three;
    source.open_deck = open_update_deck;
    source.next_line = next_update_line;
    for (int deck = 1; deck < library.decks.count; deck++) {
        names_add(&source.decks, library.decks.names[deck]);
    }
    places = allocate(library.directory.count * sizeof(int));
    for (int i = 0; i < library.directory.count; i++) {
        word name = library.directory.names[i];
        if (name != 0 && names_find(&library.decks, name) < 0) {
            places[i] = names_add(&source.sets, name);
        }
    }
}
