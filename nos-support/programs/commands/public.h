/* The public library (docs/reference/public-library.md). Its files are text records of the system
 * pack, which GET, OLD and CATLIST present as those of the user LIBRARY. */
#ifndef NOS_COMMANDS_PUBLIC_H
#define NOS_COMMANDS_PUBLIC_H

#include "nos-support/lib/statement/command.h"

#define PUBLIC_USER NAME("LIBRARY")

bool is_public(word name);

/* Makes `local` a copy of a file for which is_public holds, and with `primary` the primary file.
 * A program library is only built once the step has ended, by the statements that finish_public
 * hands to the system. */
void get_public(word local, word name, bool primary);
void finish_public(void);

/* Lists every file with its summary, or only the one named. Returns how many. */
int list_public(Listing *listing, word only);

#endif
