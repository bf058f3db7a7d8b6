/* Program units: their first statements, their entries and their end. */
#ifndef NOS_FTN_FRONT_UNITS_H
#define NOS_FTN_FRONT_UNITS_H

#include "nos-support/programs/ftn/ir/symbols.h"

/* Readies every part of the compiler for a unit. In a higher overlay, a main program is called. */
void start_unit(bool in_higher_overlay);

/* Each from after its keyword, but for FUNCTION, which may have a type first. */
void program_statement(void);
void subroutine_statement(void);
bool starts_function(void);
void function_statement(void);
void block_data_statement(void);
void entry_statement(void);

/* For a unit that has none of those first statements. */
void start_unnamed_program(void);

/* Lays out storage and starts the code. Later calls do nothing. */
void end_specifications(void);
bool specifications_ended(void);

/* Completes the module in back/image.h. */
void end_unit(void);

#endif
