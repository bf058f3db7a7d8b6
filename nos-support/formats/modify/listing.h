/* How decks and their lines appear on the listing of lib/directives/report.h. */
#ifndef NOS_FORMATS_MODIFY_LISTING_H
#define NOS_FORMATS_MODIFY_LISTING_H

#include "nos-support/formats/modify/deck.h"
#include "nos-support/formats/modify/new_library.h"

/* Decks `first` to `end` - 1 that have all of `flags`, with replaced ones in parentheses. */
void list_decks(const char *heading, int first, int end, int flags);

/* The decks entered so far. */
void list_new_library(const NewLibrary *library);

/* A deck's name, dates and sets. */
void list_deck_header(const DeckHeader *header);

/* A deck's line with its identifier, after its status and `activity`, a display code. */
void list_deck_line(const DeckHeader *header, const Line *line, int activity);
enum { UNCHANGED = DISPLAY_BLANK, ACTIVATED = 01, DEACTIVATED = 04 };

#endif
