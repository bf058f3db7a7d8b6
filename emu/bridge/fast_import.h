/* Writes libraries' histories, and other files, as a stream for git fast-import. */
#ifndef EMU_BRIDGE_FAST_IMPORT_H
#define EMU_BRIDGE_FAST_IMPORT_H

#include "emu/bridge/history.h"

typedef struct FastImport FastImport;

/* The branch main goes to `stream`, with every commit made at `when`, which is as Git writes a
 * date. Yanked sets are told on `report`. */
FastImport *fast_import_begin(FILE *stream, FILE *report, const char *when);

/* Where a library's decks go, and how. */
typedef struct LibraryLayout {
    const char *folder; /* "" for the top */
    bool ascii;
    bool escapes;    /* put ~= before a line that looks like a mark */
    FILE *deck_list; /* gets each deck's file name, in order, then " common" if it is */
} LibraryLayout;

/* Adds a commit of the original text and one for each set, from HISTORY's tape; then one for the
 * damaged decks on GATHER's, if there are any. Sets *saw_lower_case as history.h does. */
bool fast_import_library(FastImport *import, FILE *history, FILE *gathered, LibraryLayout layout,
                         bool *saw_lower_case, Problem *problem);

/* Adds a file to the commit that fast_import_commit_files will make. */
void fast_import_file(FastImport *import, const char *path, const char *text, size_t length);
void fast_import_commit_files(FastImport *import, const char *author, const char *subject);

typedef struct ImportTotals {
    size_t decks, damaged_decks, commits;
    size_t blobs; /* versions of files */
} ImportTotals;

/* Frees the importer. Unless `is_complete`, Git will refuse the stream. */
ImportTotals fast_import_end(FastImport *import, bool is_complete);

#endif
