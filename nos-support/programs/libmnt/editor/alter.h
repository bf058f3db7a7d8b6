/* The requests that rewrite the lines they address, wholly or not at all. */
#ifndef NOS_LIBMNT_EDITOR_ALTER_H
#define NOS_LIBMNT_EDITOR_ALTER_H

#include "nos-support/lib/dialect.h"

bool substitute(void);
bool split_lines(void);
bool join_lines(void);

#endif
