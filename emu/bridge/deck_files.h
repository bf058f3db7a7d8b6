/* The host files that hold decks' texts: named one by one as DECK=FILE, or all that a folder has.
 */
#ifndef EMU_BRIDGE_DECK_FILES_H
#define EMU_BRIDGE_DECK_FILES_H

#include "devices/media/problem.h"
#include "emu/bridge/deck_names.h"

typedef struct DeckFile {
    char deck[DECK_NAME_SIZE];
    char *path;
    bool is_common;
    bool is_optional; /* it may be no deck at all, so it is used only if the library has the deck */
    size_t place;     /* in the library that it was exported from; 0 if that is unknown */
    char *problem;    /* why an optional one could not be read, or NULL */
} DeckFile;

/* Start from zero. */
typedef struct DeckFiles {
    DeckFile *items;
    size_t count, room;
    bool is_folder;
} DeckFiles;

bool deck_files_add_named(DeckFiles *files, const char *argument, Problem *problem);

/* A deck is named after its file, less any suffix. Hidden files, backups, what is left of damaged
 * decks, tapes, folders and what Git ignores are left out, and `note` is told of those that the
 * user may not expect. If `has_library` and some file has no suffix, those with one are optional.
 */
bool deck_files_add_folder(DeckFiles *files, const char *folder, bool has_library,
                           void (*note)(const char *format, ...), Problem *problem);

/* False if writing `output` would replace one of them. */
bool deck_files_spared(const DeckFiles *files, const char *output, Problem *problem);

/* NULL if no file is that deck's. */
DeckFile *deck_files_find(const DeckFiles *files, const char *deck);

void deck_files_free(DeckFiles *files);

#endif
