/* Has Modify or UPDATE make a new library from an old one and a set. Libraries and sets pass
 * between jobs as tapes in spools. The functions return an ExitStatus, having reported any error.
 */
#ifndef EMU_BRIDGE_APPLY_SET_H
#define EMU_BRIDGE_APPLY_SET_H

#include "emu/bridge/library_command.h"

typedef struct Application {
    bool is_update, is_sequential;
    bool ascii;       /* the set is in 6/12 code */
    bool is_creation; /* there is no old library */
    const char *name; /* of the set, for messages */
} Application;

/* Puts a library from the tape on a spool of its own, sound and with a directory. */
int copy_library(LibraryCommand *command, LibraryInput input, FILE *library);

/* Replaces *library by the new one. The utility's errors and warnings are told. */
int apply_set(LibraryCommand *command, Application application, FILE *set, FILE **library);

#endif
