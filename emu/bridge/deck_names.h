/* A deck's name as a file's, with %XX for what is unsafe in a path or in DECK=FILE, and back. A
 * period is always escaped, so a name with a suffix is never a deck's own. */
#ifndef EMU_BRIDGE_DECK_NAMES_H
#define EMU_BRIDGE_DECK_NAMES_H

#include <stdbool.h>
#include <stddef.h>

enum { DECK_NAME_SIZE = 11, DECK_FILE_SIZE = 3 * DECK_NAME_SIZE };

/* After the name of what is left of a damaged deck or file. */
#define DAMAGED_SUFFIX ".damaged"

void file_of_deck(const char *deck, char file[DECK_FILE_SIZE]);

/* Takes `length` characters, and is false if they can be no deck's name. */
bool deck_of_file(const char *file, size_t length, char deck[DECK_NAME_SIZE]);

#endif
