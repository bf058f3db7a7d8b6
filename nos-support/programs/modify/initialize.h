/* The first phase: putting the program library together from the P file and the initialization
 * directives. */
#ifndef NOS_MODIFY_INITIALIZE_H
#define NOS_MODIFY_INITIALIZE_H

#include "nos-support/formats/modify/deck.h"

/* The decks that came from the P file are the first this many. */
extern int old_deck_count;
extern word directory_name;

/* Serves in every phase, for one deck at a time. */
extern DeckReader deck_reader;

/* Reads the P file's directory, once. That is put off as long as possible, because COPY writes it.
 */
void load_old_library(void);

/* Acts on the directive being scanned, one of GROUP_INITIALIZATION. */
void initialize(int directive);

/* Takes a file name that directives may use, or reports why not and returns 0. */
word take_file_name(void);

/* Whether OPLFILE named the file. */
bool is_library_file(word name);

void return_library_scratch(void);

#endif
