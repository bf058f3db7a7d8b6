/* The part of a set that adds the texts for which the library has no deck. A new deck is common if
 * the host says so or if some text calls it. Common decks go first, as Modify needs. */
#ifndef NOS_BRIDGE_NEW_DECKS_H
#define NOS_BRIDGE_NEW_DECKS_H

#include "nos-support/lib/lib.h"

/* Modify reads new decks from a file, so a set has their source after an end of file. Whoever
 * applies it copies that to a file of this name. */
#define NEW_DECKS_FILE NAME("NEWDECK")

/* Checks the new texts, and writes what must come before IDENT. */
void begin_new_decks(void);

/* Writes the directives that follow the corrections. For UPDATE the decks themselves are among
 * them. */
void add_new_decks(void);

/* Writes what follows all the directives. */
void end_new_decks(File *set);

#endif
