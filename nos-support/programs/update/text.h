/* Where text cards go: to new decks, to the last correction, or after an error nowhere. */
#ifndef NOS_UPDATE_TEXT_H
#define NOS_UPDATE_TEXT_H

#include "nos-support/programs/update/directory.h"

/* Cards are numbered in this set from now on, after `bias`. */
void start_set(int identifier, int bias);

/* The current set, or -1. set_in_use makes one if there is none. */
int current_set(void);
int set_in_use(void);
word next_key_of_set(void);

/* The first two take the store address of a correction. With expect_inserted_decks its text is
 * whole decks, which number their own cards. */
void expect_text(int correction);
void expect_inserted_decks(int correction);
void expect_decks(Deck *after);
void discard_text(void);
void end_text(void);
bool text_expected(void);

/* These take a card's compressed text. */
void add_text(const word *text, int words);
void add_deck_card(const word *text, int words);
bool is_blank_card(const word *text, int words);

/* The short way for most of a creation run: takes lines from the file for as long as they are only
 * text of a new deck. It may take none. */
void add_plain_lines(File *file);

#endif
