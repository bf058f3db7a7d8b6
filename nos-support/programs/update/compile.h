/* The compile file: the active cards of the selected decks, with the compile file directives
 * carried out. */
#ifndef NOS_UPDATE_COMPILE_H
#define NOS_UPDATE_COMPILE_H

#include "nos-support/programs/update/directory.h"

/* Writes the deck if it goes to the compile file and is not yet on it. Reads it in any case, if
 * nothing has checked it. */
void compile_deck(Deck *deck);

/* Does that for all the decks that remain, and closes the file. */
void finish_compile_file(void);

#endif
