/* Statement functions. A definition keeps its text, and each use parses that again in line. */
#ifndef NOS_FTN_FRONT_FUNCTIONS_H
#define NOS_FTN_FRONT_FUNCTIONS_H

#include "nos-support/programs/ftn/ir/symbols.h"

/* Whether the assignment at the cursor has the form of a definition. */
bool is_statement_function(void);
void define_statement_function(void);

/* From after the parenthesis that follows its name. */
Tree *expand_statement_function(const Symbol *symbol);

#endif
