/* Fills a new or empty folder wholly or not at all. The work is done in a hidden folder, beside a
 * new one or inside an empty one, and moved into place at the end. What a killed command leaves of
 * that is cleared by the next. */
#ifndef EMU_BRIDGE_NEW_FOLDER_H
#define EMU_BRIDGE_NEW_FOLDER_H

#include "devices/media/problem.h"

#include <limits.h>
#include <signal.h>

typedef struct NewFolder {
    const char *path;
    char parent[PATH_MAX];   /* of the hidden folder */
    char work[2 * PATH_MAX]; /* the hidden folder */
    bool existed;
    int lock;
    sigset_t signals_before;
} NewFolder;

/* Checks that the folder can be filled, and changes nothing. */
bool new_folder_check(NewFolder *folder, const char *path, Problem *problem);

/* Makes `work`. Until new_folder_end, signals that would end the command wait. */
bool new_folder_begin(NewFolder *folder, Problem *problem);

/* If `keep` is set and no such signal has come, moves the work into place and returns true.
 * Otherwise it removes the work, and any signal then takes its course. */
bool new_folder_end(NewFolder *folder, bool keep, Problem *problem);

#endif
