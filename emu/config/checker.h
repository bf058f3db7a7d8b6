/* The errors and notes that checking a configuration finds. Checking goes on after an error, so
 * that the user sees them all at once. */
#ifndef EMU_CONFIG_FINDINGS_H
#define EMU_CONFIG_FINDINGS_H

#include <stdio.h>

typedef struct Findings {
    FILE *out;
    const char *place; /* the file, or the line of it, being checked */
    int errors;
} Findings;

void find_error(Findings *findings, const char *format, ...) __attribute__((format(printf, 2, 3)));
void find_note(Findings *findings, const char *format, ...) __attribute__((format(printf, 2, 3)));

#endif
