#include "nos-support/programs/update/directory.h"

NameList directory;
Identifier *identifier_blocks[BLOCKS];
Deck *yank_deck;
Deck *last_deck;

static int block_count;
static bool deck_purged;
static IdentifierMap purge_times; /* by a purged deck's identifier */

word *map_place(IdentifierMap *map, int identifier) {
    word **block = &map->blocks[identifier >> BLOCK_SHIFT];
    if (*block == NULL) {
        *block = allocate(BLOCK_ENTRIES * sizeof(word));
    }
    return *block + (identifier & (BLOCK_ENTRIES - 1));
}

void map_clear(IdentifierMap *map) {
    for (int i = 0; i < BLOCKS; i++) {
        release(map->blocks[i]);
        map->blocks[i] = NULL;
    }
}

static void match_directory_size(void) {
    while (block_count * BLOCK_ENTRIES < IDENTIFIER_COUNT) {
        identifier_blocks[block_count++] = allocate(BLOCK_ENTRIES * sizeof(Identifier));
    }
}

void start_directory_with(NameList *names, int base) {
    directory = *names;
    *names = (NameList){0};
    match_directory_size();
    yank_deck = new_deck(base);
    last_deck = yank_deck;
}

void rename_identifier(int identifier, word name) {
    names_change(&directory, identifier, name);
    entry_of(identifier)->flags |= SET_RENAMED;
}

int add_identifier(word name) {
    int identifier = names_add(&directory, name);
    match_directory_size();
    return identifier;
}

int find_identifier(word name) {
    int identifier = names_find(&directory, name);
    return identifier < 0 || (entry_of(identifier)->flags & SET_PURGED) ? -1 : identifier;
}

Deck *find_deck(word name) {
    int identifier = find_identifier(name);
    Deck *deck = identifier < 0 ? NULL : entry_of(identifier)->deck;
    return deck == NULL || (deck->flags & DECK_PURGED) ? NULL : deck;
}

Deck *find_called_deck(word name) {
    Deck *deck = find_deck(name);
    if (deck != NULL) {
        return deck;
    }
    deck = find_deck(before_underline(name));
    bool known_to_differ =
        deck != NULL && (deck->flags & (DECK_KIND_KNOWN | DECK_SHORT_NAME)) == DECK_KIND_KNOWN;
    return known_to_differ ? NULL : deck;
}

Deck *new_deck(int identifier) {
    /* Decks are never released, so they can share blocks. */
    enum { DECKS_AT_ONCE = 32 };
    static Deck *spare;
    static int spare_count;
    if (spare_count == 0) {
        spare = allocate(DECKS_AT_ONCE * sizeof(Deck));
        spare_count = DECKS_AT_ONCE;
    }
    Deck *deck = &spare[--spare_count];
    deck->identifier = identifier;
    entry_of(identifier)->deck = deck;
    return deck;
}

void link_deck(Deck *deck, Deck *after) {
    deck->previous = after;
    deck->next = after->next;
    after->next = deck;
    if (deck->next != NULL) {
        deck->next->previous = deck;
    } else {
        last_deck = deck;
    }
}

void unlink_deck(Deck *deck) {
    deck->previous->next = deck->next;
    if (deck->next != NULL) {
        deck->next->previous = deck->previous;
    } else {
        last_deck = deck->previous;
    }
}

Deck *add_listed_deck(word name, Deck *after) {
    int identifier = find_identifier(name);
    Deck *deck = new_deck(identifier >= 0 ? identifier : add_identifier(name));
    link_deck(deck, after);
    return deck;
}

bool declares(const Declaration *card, const Deck *deck) {
    return card->name == DECK_NAME(deck) ||
           ((deck->flags & DECK_SHORT_NAME) && before_underline(card->name) == DECK_NAME(deck));
}

void set_deck_kind(Deck *deck, const Declaration *card) {
    deck->flags &= ~(DECK_COMMON | DECK_NOPROP);
    deck->flags |= (card->common ? DECK_COMMON : 0) | (card->propagates ? 0 : DECK_NOPROP);
}

void purge_deck_at(Deck *deck, int when) {
    deck->flags |= DECK_PURGED;
    deck_purged = true;
    *map_place(&purge_times, deck->identifier) = (word)when;
}

bool any_deck_purged(void) {
    return deck_purged;
}

bool was_purged_before(const Deck *deck, int when) {
    return (deck->flags & DECK_PURGED) && (int)map_value(&purge_times, deck->identifier) <= when;
}

int renumber_card(word *to, const word *card, int (*new_number)(int)) {
    static History history;
    read_history(&history, card);
    for (int i = 0; i < history.count; i++) {
        int identifier = history.bytes[i] & BYTE_IDENTIFIER;
        history.bytes[i] ^= identifier ^ new_number(identifier);
    }
    return rebuild_card(to, card, &history, (*card & CARD_ACTIVE) != 0);
}
