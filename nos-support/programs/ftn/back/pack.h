/* Packs instructions into the words of AREA_CODE, in the order given, and keeps the header and the
 * line table that tracebacks read (formats/fortran/calls.h). */
#ifndef NOS_FTN_BACK_PACK_H
#define NOS_FTN_BACK_PACK_H

#include "nos-support/lib/dialect.h"

void start_code(void);

/* `parcel` is the first 15 bits. A long instruction has the address of `place`, plus `offset`. */
void pack_short(int parcel, int line);
void pack_long(int parcel, int place, long offset, int line);

/* Either of those, by its size in parcels. Only this one lists the instruction. */
void pack_instruction(int parcel, int size, int place, long offset, int line);

/* These three start a new word. */
void pack_label(int label);
void pack_whole_word(word value);
void pack_call(int place, int line);

/* The lower half of a call's word, to which the address of AREA_CODE must be added. */
word trace_bits(int line);

/* Ends the word, so that the next instruction starts one. */
void force_upper(void);

/* `entry` is the label of a subprogram's entry word, or NO_PLACE. */
void finish_code(word name, int entry);

#endif
