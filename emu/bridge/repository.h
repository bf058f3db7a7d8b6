/* `cdc6600 export`: makes a Git repository of a tape's libraries and text files. All is read into a
 * spool before the folder is touched. */
#ifndef EMU_BRIDGE_REPOSITORY_H
#define EMU_BRIDGE_REPOSITORY_H

#include "emu/bridge/library_command.h"

/* The operands are the reels and then the folder. Returns an ExitStatus. */
int export_repository(LibraryCommand *command);

#endif
