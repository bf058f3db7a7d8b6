/* Expands the lines of a procedure: puts values for keywords and obeys the directives that start
 * with a period. */
#ifndef NOS_COMMANDS_PROCEDURE_BODY_H
#define NOS_COMMANDS_PROCEDURE_BODY_H

#include "nos-support/lib/statement/command.h"

/* The file of a .DATA that names none. */
#define DEFAULT_DATA_FILE "ZZCCLAA"

/* In a procedure that does not prompt, the lines of a .DATA know only .DATA, .EOR, .EOF and .*. */
void start_body(File *to, bool prompts);
void expand_line(const char *line);
void finish_body(void);

/* Writes a line as a statement, or aborts the step if it is too long to be one. */
void write_statement(File *to, const char *text);

#endif
