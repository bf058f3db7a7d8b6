/* The line addresses that come before a request. */
#ifndef NOS_LIBMNT_EDITOR_ADDRESS_H
#define NOS_LIBMNT_EDITOR_ADDRESS_H

#include "nos-support/lib/dialect.h"

/* Takes up to two addresses into `first` and `last`, and returns how many, or -1. */
int take_addresses(void);
int peek_after_blanks(void);

/* Takes digits, of which there must be some. */
bool take_number(int *number);

#endif
