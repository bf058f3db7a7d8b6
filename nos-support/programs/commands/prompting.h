/* Prompting procedures, whose header is .PROC,NAME*I"TITLE",KEY"DESCRIPTION"=(CHECKLIST),... and
 * menus, with *M and one keyword. At a terminal a value that is missing or wrong is asked for. */
#ifndef NOS_COMMANDS_PROMPTING_H
#define NOS_COMMANDS_PROMPTING_H

#include "nos-support/lib/statement/command.h"

/* The period or parenthesis that ends a header, or NULL if more lines must follow. */
const char *end_of_prompting_header(const char *header);

/* Adds the formal parameters. `at` is on the asterisk of a whole header. */
void take_prompting_header(const char *at);

/* Takes the next line after the header. False if it is past the .HELP texts, and so in the body. */
bool take_help_line(const char *line);

/* Gives each formal parameter its value, or aborts the step. */
void settle_prompted_values(void);

#endif
