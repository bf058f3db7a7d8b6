/* The text of the statement's format, read where it lies. */
#ifndef NOS_FTNLIB_IO_FORMAT_TEXT_H
#define NOS_FTNLIB_IO_FORMAT_TEXT_H

#include "nos-support/programs/ftnlib/io/statement.h"

enum { LARGEST_NUMBER = 32767, ABSENT = -1 };

_Noreturn void bad_format(const word *reason);
void go_to_cursor(Cursor cursor);
void load_format_word(void);

static inline small next_code(void) {
    if (rarely(io.format.cursor.left == 0)) {
        load_format_word();
    }
    io.format.cursor.left--;
    io.format.characters = rotate_left(io.format.characters, 6);
    return (small)(io.format.characters & 077);
}

static inline void unread_code(void) {
    io.format.cursor.left++;
    io.format.characters = rotate_left(io.format.characters, 54);
}

/* These pass over blanks. */
small next_nonblank(void);
bool accept_in_format(small wanted);
int read_number(void); /* or ABSENT */
int need_number(void);

/* The next value for an = or V. Until the list has given it, 1 serves and lacks_part is true. */
word next_part(void);

static inline bool lacks_part(void) {
    return io.format.parts_used > io.format.parts_held;
}

#endif
