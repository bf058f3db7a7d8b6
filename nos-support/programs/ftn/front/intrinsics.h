/* The intrinsic functions of both languages. */
#ifndef NOS_FTN_FRONT_INTRINSICS_H
#define NOS_FTN_FRONT_INTRINSICS_H

#include "nos-support/programs/ftn/ir/symbols.h"

/* Makes an UNDECIDED name an INTRINSIC, if it is one. A routine of the library that is called like
 * any other, such as SECOND, only gets its type. Returns whether the name is of either kind. */
bool find_intrinsic(Symbol *symbol);

/* Whether an argument may be a whole array or a procedure. */
bool takes_whole_arrays(const Symbol *symbol);

Tree *intrinsic_call(const Symbol *symbol, const TreeList *arguments);

Tree *intrinsic_as_argument(const Symbol *symbol);

#endif
