/* Writes the corrections to one deck, in the language of the open library. */
#ifndef NOS_BRIDGE_CORRECTIONS_H
#define NOS_BRIDGE_CORRECTIONS_H

#include "nos-support/programs/bridge/source.h"

/* A deck's lines are kept, deleted and inserted in order, and inactive or hidden ones passed. */
void begin_deck(word name);
void keep_line(const SourceLine *line);
void delete_line(const SourceLine *line);
void pass_inactive_line(void);
void insert_line(word *text, int length);

/* Returns whether anything was changed. */
bool end_deck(void);

/* Whether a line is UPDATE's DECK or COMDECK card for the deck that was begun. */
bool declares_deck(const word *text, int length);

#endif
