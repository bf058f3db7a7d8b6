/* Values with no format, which list-directed and NAMELIST transfers share. */
#ifndef NOS_FTNLIB_IO_FREE_FORM_H
#define NOS_FTNLIB_IO_FREE_FORM_H

#include "nos-support/programs/ftnlib/io/statement.h"

/* list_output.c */

enum { LONGEST_FREE_VALUE = 48 };

/* For any type but CHARACTER. Returns the end. */
char *spell_free_value(char *to, const Item *item);

/* Writes a blank, the value and then `ending` unless that is 0, on a new line if need be. */
void write_free_value(const Item *item, small ending);

/* list_input.c */

void start_free_input(bool in_namelist);

/* The next character that is not a blank, on this record or a later one. It stays unread. */
small peek_free_code(void);

/* Passes the comma after a value, if there is one. */
void pass_separator(void);

/* Leaves the item unchanged for a null value, or after a slash. */
void read_free_value(const Item *item);

#endif
