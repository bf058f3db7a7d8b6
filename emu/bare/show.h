/* A register's value in the forms that --show names, as a comment after its octal. */
#ifndef EMU_BARE_SHOW_H
#define EMU_BARE_SHOW_H

#include <stdio.h>

#include "cpu6600/types.h"

/* A set of these. */
typedef unsigned ShowForms;
enum { SHOW_DECIMAL = 1, SHOW_FLOATING = 2, SHOW_DISPLAY = 4 };

/* Adds the forms in a list such as "decimal,display". False if a name is not known. */
bool show_parse(const char *list, ShowForms *forms);

/* Writes NAME=OCTAL and ends the line. Only 60 bits have a floating-point form. */
void show_register(const char *name, Word value, unsigned bits, ShowForms forms, FILE *out);

#endif
