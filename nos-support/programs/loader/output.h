/* Completes what has been declared: as one program, which NOGO can write as an absolute one, or as
 * a series of overlays. */
#ifndef NOS_LOADER_OUTPUT_H
#define NOS_LOADER_OUTPUT_H

#include "nos-support/programs/loader/load.h"

/* Where an absolute program lies. */
typedef struct AbsoluteRecord {
    word file; /* 0 if there is none */
    int address;
} AbsoluteRecord;

/* Obeys the rest of OVERLAY(file,i,j), after completing the overlay before it. */
void begin_overlay(Load *load, DirectiveScanner *directive);
bool has_overlays(void);

/* Leaves a program in the linker's image. With overlays, says where the main one is. */
void complete_load(Load *load, AbsoluteRecord *main_overlay);

/* What the programs need, or ask for by an entry point MFL= or RFL=. */
int field_length_needed(const Linker *linker);

#endif
