/* Reads constants. */
#ifndef NOS_FTN_FRONT_CONSTANTS_H
#define NOS_FTN_FRONT_CONSTANTS_H

#include "nos-support/programs/ftn/ir/tree.h"

/* An unsigned number, a string, Hollerith data or a truth value, or NULL if none is at the cursor.
 */
Tree *read_constant(void);

/* The same at a digit, or at a point before one. */
Tree *read_number(void);

#endif
