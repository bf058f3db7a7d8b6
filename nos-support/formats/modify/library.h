/* The program library: the decks of one or more files, by name and in the order they came.
 *
 * This file, deck.h and table.h are all that a program needs to read a Modify library:
 *
 *     library_add_file(NAME("OPL"));
 *     for (int place = 0; place < deck_count; place++) {
 *         int deck = deck_at_place(place);
 *         if (deck >= 0) {
 *             open_deck(&reader, &decks[deck]);
 *             while (read_deck_line(&reader)) { ... reader.line ... }
 *         }
 *     }
 *
 * A damaged library aborts the step with the manual's message. */
#ifndef NOS_FORMATS_MODIFY_LIBRARY_H
#define NOS_FORMATS_MODIFY_LIBRARY_H

#include "nos-support/lib/containers/table.h"

enum {
    DECK_COMMON = 01,
    DECK_REPLACED = 02,    /* a later deck has the same name */
    DECK_REPLACEMENT = 04, /* an earlier one has */
    DECK_PURGED = 010,
    DECK_CREATED = 020, /* by this run, so every line is plain and sound */
    DECK_GONE = DECK_REPLACED | DECK_PURGED
};

typedef struct Deck {
    word name;
    word file;
    int address;
    int flags;
} Deck;

/* Adding a deck may move the array, so decks are known by their index. */
extern Deck *decks;
extern int deck_count;

/* Adds the decks in a file's directory, and returns the directory's name. */
word library_add_file(word name);
void library_add_deck(word name, word file, int address, bool common);

/* The latest deck of that name, or -1 if there is none or it is purged. */
int find_deck(word name);

/* Library order: a replacement takes the place of the first deck of its name. Gives -1 for a place
 * that this, or a purge, leaves empty. */
int deck_at_place(int place);

#endif
