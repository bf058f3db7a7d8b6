/* The errors and notes that checking a configuration finds. Checking goes on after an error, so
 * that the user sees them all at once. */
#ifndef EMU_CONFIG_CHECKER_H
#define EMU_CONFIG_CHECKER_H

#include <stdio.h>

typedef struct Checker {
    FILE *out;
    const char *place; /* the file, or the line of it, being checked */
    int errors;
} Checker;

void find_error(Checker *checker, const char *format, ...) __attribute__((format(printf, 2, 3)));
void find_note(Checker *checker, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
