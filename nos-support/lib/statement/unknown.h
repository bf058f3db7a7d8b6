/* What to say of a statement that names no program. */
#ifndef NOS_LIB_STATEMENT_UNKNOWN_H
#define NOS_LIB_STATEMENT_UNKNOWN_H

#include "nos-support/lib/dialect.h"

/* Says that this system lacks it, if NOS or NOS/BE had it, and otherwise points to HELP. */
_Noreturn void abort_unknown_statement(word name);

#endif
