/* Numbers to and from display code, for every kind of formatted transfer. */
#ifndef NOS_FTNLIB_IO_NUMBERS_H
#define NOS_FTNLIB_IO_NUMBERS_H

#include "nos-support/formats/fortran/decimal.h"
#include "nos-support/programs/ftnlib/io/statement.h"

/* write_numbers.c */

enum { ANY_PLACES = 1000 };

/* A REAL or DOUBLE PRECISION value, taken apart. */
typedef struct Magnitude {
    word upper, lower;
    bool negative;
    small special; /* the letter R if it is infinite, I if indefinite, and otherwise 0 */
} Magnitude;

Magnitude magnitude_of(const word *value, bool is_double);

/* Stores `count` digits from digit `first` on, where those before the first are zeros. */
char *spell_digits(char *to, const Decimal *decimal, int first, int count);

/* As the edit descriptor I, with at least `digits` digits. */
void write_integer(int value, int width, int digits, bool plus_sign);

/* As the descriptor F, E, D or G. */
void write_real(const Magnitude *value, const Edit *edit, int scale, bool plus_sign);

/* read_numbers.c. Each calls io_error for what it cannot read. */

typedef struct Field {
    const char *at, *end;
    bool blanks_are_zero;
} Field;

_Noreturn void bad_field(const Field *field, const word *kind);
word read_integer(const Field *field);
word read_bits(const Field *field, small bits_in_digit);
word read_logical(const Field *field);

/* `digits` is how many follow the point if none is written. */
void read_real(const Field *field, int digits, int scale, int words, word *result);

#endif
