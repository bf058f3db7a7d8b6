/* The directory lists decks and sets together, oldest first. */
#include "nos-support/programs/bridge/update_source.h"

#include "nos-support/formats/update/directives.h"
#include "nos-support/formats/update/library.h"
#include "nos-support/programs/bridge/source.h"

static UpdateLibrary library;
static CardReader *reader;
static int *places;      /* in source.sets, by identifier */
static word wrapped_key; /* of the card that would follow the last hidden TEXT card */

static void on_damage(CardReader *damaged, const char *reason) {
    abort_step(" THE LIBRARY IS DAMAGED IN PRU %d - %s.", cards_position(damaged) / PRU_WORDS + 1,
               reason);
}

/* The source leaves out the first deck, YANK$$$. */
static void open_update_deck(int deck) {
    cards_start(reader, &library.spans[deck + 1], library.directory.count);
}

/* Which directive the card is if it is one that we added, or NO_DIRECTIVE. */
static int added_directive(const SourceLine *line, const word *card) {
    if (line->length != ADDED_MARK_COLUMN + ADDED_MARK_LENGTH ||
        chars_at(line->text, ADDED_MARK_COLUMN, ADDED_MARK_LENGTH) != ADDED_MARK ||
        code_at(line->text, 0) != source.master) {
        return NO_DIRECTIVE;
    }
    int kind = directive_named(*card_text(card), false);
    return kind == D_DECK || kind == D_COMDECK || kind == D_TEXT || kind == D_ENDTEXT
               ? kind
               : NO_DIRECTIVE;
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
    int added = added_directive(line, card);
    line->is_hidden = added != NO_DIRECTIVE;
    line->is_wrapped = CARD_KEY(*card) == wrapped_key;
    wrapped_key = added == D_TEXT ? MAKE_KEY(CARD_IDENTIFIER(*card), line->number + 1) : 0;
    return true;
}

/* A card that may be a directive is left to next_update_line, as it may be hidden. */
static void write_plain_update_lines(File *file, int *standings) {
    const word plain = NEW_HEADER(0, 0);
    const word flags = mask_left(6) | BYTE_YANKED | BYTE_ACTIVATES;
    word *card = reader->out;
    word item = 0;
    int identifier = -1;
    while (card < reader->end && (*card & flags) == plain) {
        int words = CARD_TEXT_WORDS(*card);
        if (words == 0 || words > MAX_CARD_TEXT || words >= reader->end - card ||
            CARD_IDENTIFIER(*card) >= library.directory.count ||
            may_be_directive(card[1], source.master)) {
            break;
        }
        if (rarely(CARD_IDENTIFIER(*card) != identifier)) {
            identifier = CARD_IDENTIFIER(*card);
            standings[places[identifier]] |= SET_IN_FORCE;
            item = HISTORY_ITEM(ITEM_PLAIN, places[identifier], 0);
        }
        write_plain_item(file, item, card + 1, words);
        card += 1 + words;
    }
    reader->out = card;
}

static void find_yanking_sets(void) {
    source.has_yank_cards = allocate(source.sets.count * sizeof(bool));
    cards_start(reader, &library.spans[0], library.directory.count);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        static History history;
        read_history(&history, card);
        for (int i = 0; i < history.count; i++) {
            source.has_yank_cards[places[history.bytes[i] & BYTE_IDENTIFIER]] = true;
        }
    }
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
    source.deck_flags =
        (library.sixty_three ? DECK_IS_63 : 0) | (library.mixed_case ? DECK_IS_MIXED_CASE : 0);
    source.write_plain_lines = write_plain_update_lines;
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
    find_yanking_sets();
}
