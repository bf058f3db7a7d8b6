/* Regular expressions. */
#ifndef NOS_LIBMNT_EDITOR_PATTERN_H
#define NOS_LIBMNT_EDITOR_PATTERN_H

#include "nos-support/lib/dialect.h"

/* Takes a delimiter, an expression and the delimiter again, which is returned, or else 0. */
int take_pattern(void);
void forget_pattern(void);

/* Finds the first match that starts at or after `from`, and the longest there. */
bool find_match(const char *text, int length, int from, int *start, int *end);
bool line_matches(int rank);

#endif
