/* IF, ELSE and ENDIF: which lines of a deck the compile file skips. */
#ifndef NOS_MODIFY_CONDITIONS_H
#define NOS_MODIFY_CONDITIONS_H

#include "nos-support/lib/dialect.h"

/* Acts on the directive being scanned, one of those three. */
void take_range_directive(word name);

bool is_skipping(void);
void count_skipped_line(void);

/* A range ends with its deck. */
void end_conditions(word name);

#endif
