/* The statement's record of characters: a line of a file, a direct access record, or part of
 * memory. */
#ifndef NOS_FTNLIB_IO_RECORD_H
#define NOS_FTNLIB_IO_RECORD_H

#include "nos-support/programs/ftnlib/io/statement.h"

void read_record(void);
void write_record(void);

/* Makes room for `length` codes in all. */
void reserve_codes(Codes *codes, int length);

/* The next `width` characters, which the position then passes. The record is first filled out
 * with blanks: to the end of the field for input, and to its start for output. */
char *input_field(int width);
char *output_field(int width);

void put_codes(const char *codes, int count);

static inline void fill_codes(char *to, small code, int count) {
    for (char *end = to + count; to < end; to++) {
        *to = (char)code;
    }
}

#endif
