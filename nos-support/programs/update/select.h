/* Which decks go to the compile file, the source file and the new library, by mode. */
#ifndef NOS_UPDATE_SELECT_H
#define NOS_UPDATE_SELECT_H

#include "nos-support/programs/update/directory.h"

void keep_compile_directive(const word *text, int words);

/* Call once the decks are edited, before any of the rest. */
void select_decks(void);
bool is_processed(const Deck *deck);
bool goes_to_compile(const Deck *deck);
bool goes_to_source(const Deck *deck);

/* Calls `action` for the decks of the COMPILE directives, in their order. */
void for_each_named_deck(void (*action)(Deck *));

enum { MAX_CALL_DEPTH = 32 };

#endif
