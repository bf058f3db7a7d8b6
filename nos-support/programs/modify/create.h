/* Making decks of source records. A record has the deck's name, perhaps the lines COMMON and ASCII,
 * and then the text. */
#ifndef NOS_MODIFY_CREATE_H
#define NOS_MODIFY_CREATE_H

#include "nos-support/lib/file.h"

/* Writes a deck record for each record up to the end of file, and adds it to the library. */
void create_decks(word source_name, File *to);

/* Whether this line would be read as COMMON or ASCII if it began a deck's text. */
bool is_deck_mark(const word *text, int length);

#endif
