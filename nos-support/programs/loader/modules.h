/* Takes relocatable modules through the linker's two passes. Between them their tables wait on a
 * scratch file, so that no more than one table is ever in memory. */
#ifndef NOS_LOADER_MODULES_H
#define NOS_LOADER_MODULES_H

#include "nos-support/programs/loader/load.h"

/* Declares the module that the file is at, and passes the mark after it. */
void declare_module(Load *load, File *file);

/* Loads all that have been declared since the last call, once they are placed. */
void load_modules(Load *load);

/* Passes the prefix table and any LDSET tables, and gives the PIDL table or NULL. */
const word *find_program_table(TableReader *reader);

#endif
