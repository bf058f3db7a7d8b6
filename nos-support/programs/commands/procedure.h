/* Statements that run procedures. Each copies one to a work file, putting values for its keywords,
 * and hands that file to the system as the source of statements. */
#ifndef NOS_COMMANDS_PROCEDURE_H
#define NOS_COMMANDS_PROCEDURE_H

#include "nos-support/lib/file.h"

/* BEGIN,NAME,FILE,VALUES. */
void begin(void);

void revert(void);

/* The file may be local, or a permanent file of either kind, which then becomes local. */
File *open_procedure_file(word name);

#endif
