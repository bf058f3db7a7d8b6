/* The system pack's libraries of relocatable modules. They lie one after another, each with a first
 * record that is its directory (LOADER_LIBRARY in nos-support/formats/binary/tables.h). */
#ifndef TOOLS_IMAGE_LIBRARIES_H
#define TOOLS_IMAGE_LIBRARIES_H

#include "tools/image/system_pack.h"

typedef struct SystemLibrary SystemLibrary;

/* Adds a binary's records to a library of the list, which starts as NULL and now owns them. */
void libraries_add(SystemLibrary **list, const char *name, const CompassRecord *binary);

/* Writes COMPASS's library of macros and routines too. Fails if a record is no relocatable module,
 * or two in a library have the same entry point. */
bool libraries_write(const SystemLibrary *list, SystemPack *system, Problem *problem);

void libraries_free(SystemLibrary *list);

#endif
