/* The procedure file and the expansion of its statements (section 4 of the manual). */
#ifndef NOS_FEDIT_PROCEDURES_H
#define NOS_FEDIT_PROCEDURES_H

#include "nos-support/programs/fedit/script.h"

/* Its name, or 0 if none is open. */
word procedure_file(void);
void close_procedure_file(void);

/* NULL if there is none of that name. */
Script *find_procedure(word name);

/* The parameters of a call, from its name field and its operands, in memory for the caller to
 * release. Returns NULL after a diagnostic. */
char *collect_parameters(word label, const char *operands);

void expand_statement(Line *to, const word *record, const char *parameters);

#endif
