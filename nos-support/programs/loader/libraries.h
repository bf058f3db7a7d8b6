/* Satisfies externals from libraries. A library is a local file of relocatable modules, with or
 * without LIBGEN's first record, or else one of the system pack's. */
#ifndef NOS_LOADER_LIBRARIES_H
#define NOS_LOADER_LIBRARIES_H

#include "nos-support/programs/loader/load.h"

/* Searches these libraries until nothing more resolves. For NULL they are the global set, LDSET's,
 * and then all the system's. */
void satisfy(Load *load, const NameSet *names);

/* Whether a library of the global set or of LDSET's has this entry point. */
bool libraries_have(Load *load, word entry);

/* Frees what the searches have kept. */
void close_libraries(void);

#endif
