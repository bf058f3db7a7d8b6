/* The directory of identifiers and the list of decks, which are all of a library that stays in
 * memory. An identifier is a place in the directory. */
#ifndef NOS_UPDATE_DIRECTORY_H
#define NOS_UPDATE_DIRECTORY_H

#include "nos-support/formats/update/directives.h"
#include "nos-support/formats/update/library.h"

/* Each flag is set by the module named above it. */
enum {
    /* directory */
    DECK_COMMON = 01,
    DECK_NOPROP = 02,
    DECK_PURGED = 04, /* it stays in the list until the corrections are routed */
    /* survey */
    DECK_KIND_KNOWN = 010,
    DECK_SURVEYED = 020,    /* its length and own_cards are known too */
    DECK_SHORT_NAME = 040,  /* its card gives a longer name: see before_underline */
    DECK_WAS_YANKED = 0100, /* by the old library's account */
    /* text */
    DECK_ADDED = 0200,
    DECK_UNPLACED = 0400, /* its DECK card is in inserted text, so it is not yet in the list */
    /* obey, yank and edit */
    DECK_RESEQUENCE = 01000,
    DECK_YANKED = 02000,
    DECK_CHANGED = 04000,
    /* select */
    DECK_NAMED = 010000, /* by COMPILE */
    DECK_CALLED = 020000,
    DECK_VISITED = 040000,
    DECK_IN_CALL_LIST = 0100000,
    /* compile */
    DECK_OPEN = 0200000,
    DECK_COMPILED = 0400000
};

/* A set that SELYANK or SELPURGE names with one deck. */
typedef struct Selection {
    int identifier;
    int flag;
    struct Selection *next;
} Selection;

typedef struct Deck {
    int identifier;
    int flags;
    Span span;
    int own_cards;   /* the cards numbered 1 to this under the deck's name are in it */
    int corrections; /* the store address of the last of them, which form a ring */
    Selection *selections;
    struct Deck *previous;
    struct Deck *next;
} Deck;

enum {
    SET_YANKED = 01,
    SET_PURGED = 02,
    SET_YANKED_HERE = 04, /* in the deck being edited */
    SET_PURGED_HERE = 010,
    SET_REMOVED = SET_YANKED | SET_PURGED | SET_YANKED_HERE | SET_PURGED_HERE,
    SET_REVIVED = 020, /* by DO */
    SET_USED = 040,    /* some card's history has it; not kept up for a deck's own cards */
    SET_PULLED = 0100,
    SET_RENAMED = 0200 /* by this run */
};

typedef struct Identifier {
    int flags;
    Deck *deck;
} Identifier;

/* They are kept in blocks, as growing one array would need room for two copies. */
enum { BLOCK_SHIFT = 8, BLOCK_ENTRIES = 1 << BLOCK_SHIFT, BLOCKS = MOST_NAMES / BLOCK_ENTRIES + 1 };
extern Identifier *identifier_blocks[BLOCKS];

static inline Identifier *entry_of(int identifier) {
    return identifier_blocks[identifier >> BLOCK_SHIFT] + (identifier & (BLOCK_ENTRIES - 1));
}

/* A word for each identifier, for a module that needs one. All zero is a map of zeros, and a block
 * takes memory only once map_place has been asked for one of its words. */
typedef struct IdentifierMap {
    word *blocks[BLOCKS];
} IdentifierMap;

static inline word map_value(const IdentifierMap *map, int identifier) {
    const word *block = map->blocks[identifier >> BLOCK_SHIFT];
    return block == NULL ? 0 : block[identifier & (BLOCK_ENTRIES - 1)];
}

word *map_place(IdentifierMap *map, int identifier);
void map_clear(IdentifierMap *map);

extern NameList directory;
extern Deck *yank_deck; /* the head of the deck list. Its identifier, 0 or 1, is the first in use */
extern Deck *last_deck;

#define IDENTIFIER_COUNT (directory.count)
#define IDENTIFIER_NAME(identifier) (directory.names[identifier])
#define DECK_NAME(deck) IDENTIFIER_NAME((deck)->identifier)

/* The key of YANK$$$.0, which stands for the end of that deck. */
#define YANK_DECK_END MAKE_KEY(BYTE_IDENTIFIER, 0)

/* Takes over the names, of which entry `base` is YANK$$$, and starts the deck list with that. */
void start_directory_with(NameList *names, int base);

int add_identifier(word name);
void rename_identifier(int identifier, word name);

/* These give -1 and NULL for what is unknown or purged. */
int find_identifier(word name);
Deck *find_deck(word name);

/* The same for the name on a CALL, which may be longer than the deck's: see before_underline. */
Deck *find_called_deck(word name);

/* A deck that is in no list yet. */
Deck *new_deck(int identifier);
void link_deck(Deck *deck, Deck *after);
void unlink_deck(Deck *deck);

/* Adds a deck to the list under its entry of the directory, which is made if there is none. */
Deck *add_listed_deck(word name, Deck *after);

/* Whether the card is this deck's own DECK or COMDECK card. */
bool declares(const Declaration *card, const Deck *deck);
void set_deck_kind(Deck *deck, const Declaration *card);

/* `when` is the store address that the next correction will have. */
void purge_deck_at(Deck *deck, int when);
bool was_purged_before(const Deck *deck, int when);
bool any_deck_purged(void);

/* Stores the card with each identifier replaced, and returns its words. */
int renumber_card(word *to, const word *card, int (*new_number)(int));

#endif
