/* Where a utility's directives come from: a record of a file, or the rest of its statement. */
#ifndef NOS_LIB_DIRECTIVES_INPUT_H
#define NOS_LIB_DIRECTIVES_INPUT_H

#include "nos-support/lib/file.h"

typedef void LineTaker(word *text, int length);

/* These call take_line for each line, and return whether there was any. */
bool read_record_lines(word file_name, LineTaker *take_line);

/* The lines follow the statement's terminator, each after the same separator. What lies beyond
 * column 72 is left out if it looks like a card's sequence field, and is reported either way. */
bool read_statement_lines(LineTaker *take_line);

/* Aborts with FILE NAME CONFLICT if two of these, other than 0, are the same. */
void check_distinct_files(const word *names, int count);

#endif
