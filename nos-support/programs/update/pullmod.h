/* PULLMOD: recreates correction sets from the history of the cards. */
#ifndef NOS_UPDATE_PULLMOD_H
#define NOS_UPDATE_PULLMOD_H

#include "nos-support/lib/lib.h"

void keep_pullmod_directive(const word *text, int words);

/* Checks the directives, once the decks are edited. */
void find_pulled_sets(void);

/* The file that the sets go to, or 0 if there are none. */
word pullmod_file(void);
void write_pulled_sets(File *to);

#endif
