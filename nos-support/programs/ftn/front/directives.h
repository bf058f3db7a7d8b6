/* FTN5's compiler directives: lines that start C$. */
#ifndef NOS_FTN_FRONT_DIRECTIVES_H
#define NOS_FTN_FRONT_DIRECTIVES_H

#include "nos-support/lib/dialect.h"

/* As read_statement, but obeys the directives on the way and passes over what they leave out. */
int read_active_statement(bool between_units);

#endif
