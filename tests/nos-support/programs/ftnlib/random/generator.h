/* Writes random FORTRAN programs whose output is the same on every machine: every number stays a
 * multiple of a small power of two and far inside 48 bits, so no operation rounds.
 *
 * A variable is less than LIMIT in size, and if it is not an INTEGER it is a multiple of 1/4. Each
 * expression carries what is known of its own size and fraction, and is cut back when assigned. */
#ifndef TESTS_NOS_SUPPORT_PROGRAMS_FTNLIB_RANDOM_GENERATOR_H
#define TESTS_NOS_SUPPORT_PROGRAMS_FTNLIB_RANDOM_GENERATOR_H

#include "tests/support/random.h"

#include <stdbool.h>

enum { LIMIT = 1000, MOST_TRIPS = 6, ELEMENTS = 20, DEEPEST_LOOP = 3, UNITS = 6, LONGEST = 1200 };

typedef enum Type { INTEGER, REAL, DOUBLE, COMPLEX, TYPES } Type;

typedef struct Expression {
    char text[LONGEST];
    double size; /* a bound */
    int places;  /* binary, after the point */
} Expression;

typedef struct Generator {
    Random random;
    bool is_77;
    int unit;  /* 0 is the main program, then come subroutines, then functions */
    int loops; /* open now. Their variables L1, L2... are from 1 to MOST_TRIPS */
    int label;
    bool in_statement_function;
} Generator;

enum { FIRST_FUNCTION = 4 };

static inline int pick(Generator *g, int choices) {
    return random_below(&g->random, choices);
}

/* expressions.c */
Expression spell(double size, int places, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
Expression variable(Generator *g, Type type, bool is_target);
Expression array_element(Generator *g, Type type, bool is_target);
Expression number(Generator *g, Type type, int depth);
Expression cut_back(Expression e, Type type);
Expression from_one_to(Generator *g, int most);
Expression condition(Generator *g, int depth);
Expression substring(Generator *g, const char *name, int length);
Expression string(Generator *g, int depth);

#endif
