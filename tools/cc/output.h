/* Writing compiled code as COMPASS. */
#ifndef TOOLS_CC_OUTPUT_H
#define TOOLS_CC_OUTPUT_H

#include "tools/cc/base.h"
#include "tools/cc/cc.h"

/* output.c */
void write_heading(FILE *out, const Symbol *symbol); /* a comment with its C name and place */
void write_function(FILE *out, const Symbol *symbol, const char *label); /* which may be "" */
bool is_all_zero(const Symbol *symbol);
void write_data(FILE *out, const Symbol *symbol);
void write_space(FILE *out, const Symbol *symbol); /* for one that is all zero */

/* library.c: every kept symbol, in relocatable modules */
void write_library(Compiler *cc, const CcProgram *program, FILE *out, FILE *map);

#endif
