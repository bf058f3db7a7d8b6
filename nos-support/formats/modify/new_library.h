/* Writing a library: deck records, then their directory and an end of file. */
#ifndef NOS_FORMATS_MODIFY_NEW_LIBRARY_H
#define NOS_FORMATS_MODIFY_NEW_LIBRARY_H

#include "nos-support/formats/modify/library.h"

typedef struct NewLibrary {
    File *(*open_file)(word name); /* if set, used in place of file_open */
    File *file;
    word *entries; /* 30/index in `decks`, 30/random address */
    int count;
    int capacity;
} NewLibrary;

/* Evicts the file. With name 0, `file` stays NULL and the other functions do nothing. */
void open_new_library(NewLibrary *library, word name);

/* Enters the deck in the directory. The caller then writes its record and ends it. */
void enter_deck(NewLibrary *library, int deck);

/* Writes the directory, rewinds the file and frees the library. */
void close_new_library(NewLibrary *library, word directory_name);

/* The decks entered so far, from 0 to library->count - 1. */
const Deck *deck_entered(const NewLibrary *library, int i);

#endif
