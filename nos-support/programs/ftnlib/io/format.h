/* Interprets the text of a format, doing everything but the editing of data. */
#ifndef NOS_FTNLIB_IO_FORMAT_H
#define NOS_FTNLIB_IO_FORMAT_H

#include "nos-support/programs/ftnlib/io/statement.h"

void start_format(void);

/* Calls `edit` for each element, and for each half of a COMPLEX, with io.format.edit set. */
void edit_elements(Item *item, int count, void (*edit)(const Item *));

/* Goes on as far as it can with no item. */
void finish_format(void);

#endif
