/* Word-by-word comparison of two files. */
#ifndef NOS_COMMANDS_VERIFY_H
#define NOS_COMMANDS_VERIFY_H

#include "nos-support/lib/statement/command.h"

/* Compares `files` files from where each stands: SKIP_ALL for all, or 0 for those up to an empty
 * one. Lists up to `most_listed` differences, issues the verdict, and returns true if it is good.
 */
bool verify_files(File *first, File *second, int files, Listing *listing, int most_listed);

/* The VERIFY statement. */
void verify(void);

#endif
