/* The survey reads a deck once, to check it and to learn its kind, its length and where cards are,
 * since a card's identifier need not say which deck it is in. */
#ifndef NOS_UPDATE_SURVEY_H
#define NOS_UPDATE_SURVEY_H

#include "nos-support/programs/update/directory.h"

/* Before any survey, these say what it must find out. */
void want_card(word key);
void want_whole_survey(void);

/* Whether nothing is wanted, so that a deck need not be read until it is written. */
bool survey_can_wait(void);

/* Each does nothing the second time. find_deck_kind reads only the deck's first cards. */
void find_deck_kind(Deck *deck);
void find_deck_kind_with(CardReader *reader, Deck *deck);
void survey_deck(Deck *deck);
void survey_library(void);

/* Records the deck of a card that a correction inserts. */
bool has_wanted_cards(int identifier);
void note_card(word header, const Deck *deck);

/* The deck of a wanted card, or NULL. Surveys no more than it must. */
Deck *locate_card(word key);
void forget_wanted_cards(void);

#endif
