/* The files that UPDATE writes, and those that directives name. */
#ifndef NOS_UPDATE_FILES_H
#define NOS_UPDATE_FILES_H

#include "nos-support/lib/lib.h"

/* Reports a name that is no file name, is one of UPDATE's own files, or is being read. */
bool is_free_file(word name);

/* Alternate input is the file of a READ or an ADDFILE, then perhaps that of an ADDFILE on it. */
enum { MOST_ALTERNATES = 2 };
void enter_alternate(word name);
void leave_alternate(void);
int alternate_depth(void);

/* Rewinds the file if R says so for its kind, one of the REWIND_ flags. */
void rewind_if_asked(word name, int kind);

/* These do that before and after writing. close_output takes NULL too. */
File *open_output(word name, int kind);
void close_output(File *file, int kind);

/* A trial lets the new library and the compile file be written before the old library is known to
 * be sound. It starts only if the job has neither file, so that withdrawing them undoes it. Outside
 * a trial, withdraw_trial_output does nothing. */
bool start_trial_output(void);
void accept_trial_output(void);
void withdraw_trial_output(void);

#endif
