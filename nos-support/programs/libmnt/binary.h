/* The binary records that CU, LM and SM libraries hold. */
#ifndef NOS_LIBMNT_BINARY_H
#define NOS_LIBMNT_BINARY_H

#include "nos-support/programs/libmnt/units.h"

/* Stages an unchanged copy, as the command's NEW and REPLACE say. */
void move_binary_unit(Unit *unit);

#endif
