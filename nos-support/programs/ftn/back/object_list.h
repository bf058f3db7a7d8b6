/* The listing of compiled code that the OL and LO=O parameters ask for. */
#ifndef NOS_FTN_BACK_OBJECT_LIST_H
#define NOS_FTN_BACK_OBJECT_LIST_H

#include "nos-support/lib/dialect.h"

/* `address` is that of the word that the instruction starts, or -1. The rest are as for pack_long.
 */
void list_instruction(int address, int parcel, int place, long offset, int line);
void list_label(int label);

#endif
