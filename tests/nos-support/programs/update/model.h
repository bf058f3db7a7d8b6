/* An independent model of an UPDATE library: one array of cards, to which each correction is
 * applied in turn. It also makes up the source and the correction sets. */
#ifndef TESTS_UPDATE_MODEL_H
#define TESTS_UPDATE_MODEL_H

#include "tests/support/random.h"
#include "tests/support/text.h"

enum { MODEL_SETS = 3, NO_SET = -1 };

typedef struct ModelCard {
    int set; /* that inserted it, or NO_SET for a deck's own */
    int deck;
    int number;
    bool is_deck_card;
    char effects[MODEL_SETS]; /* what each set last did to it: 'D', 'R' or 0 */
    char text[73];
} ModelCard;

typedef struct Model {
    Random random;
    ModelCard *cards;
    int count;
} Model;

/* These add what UPDATE must read to `input`. Decks are named DECK0 on, and sets SET0 on. */
void model_create(Model *model, int decks, int cards_each, Text *input);
void model_correct(Model *model, int set, int directives, Text *input);

typedef struct View {
    int sets;      /* only those before this one have been applied */
    int removed;   /* a set that is yanked or purged, or NO_SET */
    int only_deck; /* the deck it is removed from, or -1 for all */
    bool purged;
    bool sequenced; /* with the sequence field */
} View;

/* Adds the compile file of a full run, and a record mark before it unless it is the first. */
void model_compile(const Model *model, View view, Text *output);

#endif
