/* A model of an UPDATE library through any history, by the rules of docs/reference/update.md.
 * Nothing records whether a card is active: that is worked out afresh from the sets and from
 * YANK$$$. */
#ifndef TESTS_UPDATE_HISTORY_MODEL_H
#define TESTS_UPDATE_HISTORY_MODEL_H

#include "tests/nos-support/lib/history_job.h"

/* Sets are S1 on, in the order applied, and set 0 is a deck's own text. Decks are D0 on. */
enum { MOST_SETS = 40, MOST_DECKS = 7, MOST_CARDS = 400 };
enum { UNTOUCHED, TURNS_ON, TURNS_OFF };
enum { NO_ORDER, YANK, SELYANK, YANKDECK };

typedef struct Card {
    int set;
    int number;
    char text[CARD_TEXT];
    char effects[MOST_SETS];

    /* For a card of YANK$$$. */
    int order;
    int first_set;
    int last_set;
    int deck;
} Card;

/* A deck's DECK card is its first. */
typedef struct CardList {
    int count;
    Card cards[MOST_CARDS];
} CardList;

typedef struct Library {
    CardList orders;
    CardList decks[MOST_DECKS];
    int sequence[MOST_DECKS]; /* the decks that are there, in library order */
    int deck_count;
    int last_set;
    bool known[MOST_SETS];
} Library;

typedef struct Yanks {
    bool sets[MOST_DECKS][MOST_SETS];
    bool everywhere[MOST_SETS];
    bool decks[MOST_DECKS];
} Yanks;

Yanks yanks_in_force(const Library *library);
bool is_active(const Card *card, const bool *yanked_sets);

/* Returns the new card, which is active. */
Card *insert_card(CardList *list, int at, int set, int number, const char *text);

/* A set is in a card's history only if it changes the card. */
void affect(Card *card, int set, int effect, const bool *yanked_sets);

void purge_set(Library *library, int set);
void resequence(Library *library, int deck);
void forget_unused_sets(Library *library);

/* The deck's place in `sequence`, or -1. */
int place_of(const Library *library, int deck);
void take_out_deck(Library *library, int place);
void put_in_deck(Library *library, int place, int deck);

/* Adds the compile file of a full run. */
void write_compile_file(const Library *library, Text *to);

#endif
