/* What all of the FORTRAN run-time library shares: entry points, arguments and display code.
 * formats/fortran/calls.h is its contract with compiled code. Each folder uses those before it:
 *
 *   base/      requests to the system, memory, messages and character strings
 *   files/     streams of words, the table of units, and the reports that end a run
 *   math/      the intrinsic functions
 *   io/        the input and output statements
 *   routines/  start and stop, and what a program calls by name
 *
 * An entry point starts the one stack afresh, so no C function may call one. */
#ifndef NOS_FTNLIB_BASE_RUNTIME_H
#define NOS_FTNLIB_BASE_RUNTIME_H

#include "nos-support/formats/fortran/calls.h"
#include "nos-support/lib/name.h"
#include "nos-support/lib/text.h"

/* Begins the definition of an entry point. If its first parameter is a pointer, that is the
 * argument list; otherwise the parameters are X1 to X4. */
#define ENTRY(type, function, label, parameters)                                                   \
    type function parameters __asm__(label);                                                       \
    type function parameters

/* A string in packed display code, ended by a zero character. */
#ifdef __CDC6600__
#define TEXT(string) __builtin_text(string)
#else
#define TEXT(string) ((const word *)(string))
#endif

/* The entry word of the entry point that was called last. */
extern word *latest_entry __asm__("FT.TOP");

/* Returns from an entry point at any depth of calls. */
_Noreturn void leave_entry(const word *entry, int result) __asm__("FT.EXIT");

#define LETTER(ascii) ((ascii) - 'A' + 1)
enum {
    COLON = 0,
    LAST_LETTER = 032,
    ZERO = DISPLAY_ZERO,
    PLUS = 045,
    MINUS,
    STAR,
    SLASH,
    LEFT_PARENTHESIS,
    RIGHT_PARENTHESIS,
    DOLLAR,
    EQUALS,
    BLANK,
    COMMA,
    POINT,
    NUMBER_SIGN,
    PERCENT = 063,
    QUOTE,
    AMPERSAND = 067,
    APOSTROPHE,
    AT_SIGN = 074
};

static inline bool is_digit_code(small code) {
    return (01777UL << ZERO) >> code & 1;
}

static inline bool is_letter_code(small code) {
    return code > COLON && code <= LAST_LETTER;
}

enum { LOGICAL_TRUE = -1 };

static inline word *address_in(word argument) {
    return (word *)(argument & 0377777);
}

/* A word as an int, with minus zero made plus. */
static inline int as_integer(word value) {
    return (int)value == 0 ? 0 : (int)value;
}

static inline int integer_at(word argument) {
    return as_integer(*address_in(argument));
}

#endif
