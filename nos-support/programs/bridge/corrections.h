/* Writes a modset or correction set, in the language of the open library. */
#ifndef NOS_BRIDGE_CORRECTIONS_H
#define NOS_BRIDGE_CORRECTIONS_H

#include "nos-support/programs/bridge/source.h"

void begin_set(word file, word ident);
void end_set(void);

/* A deck's lines are kept, deleted and inserted in order, and inactive ones passed. */
void begin_deck(word name);
void keep_line(const SourceLine *line);
void delete_line(const SourceLine *line);
void pass_inactive_line(void);
void end_deck(void);

/* `number` is the line's in the edited file, for the message if no set can insert it. */
void insert_line(word *text, int length, int number);

#endif
