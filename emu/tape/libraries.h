/* Finds where each Modify or UPDATE library starts and ends among a tape's records, from the kinds
 * of the records alone. */
#ifndef EMU_TAPE_LIBRARIES_H
#define EMU_TAPE_LIBRARIES_H

#include "emu/tape/contents.h"

/* Fills the contents' list of libraries, and gives their records ROLE_LIBRARY. */
void find_libraries(Contents *contents);

/* Such as "Modify library". */
const char *library_kind_name(const Library *library);

#endif
