/* Shows where in its source line an error is. */
#ifndef TOOLS_CC_EXCERPT_H
#define TOOLS_CC_EXCERPT_H

#include <stdio.h>

/* Prints that line of the file and a caret under it. `start` is the same line after preprocessing,
 * which serves if the file cannot be read, and `at` is the place in that. */
void print_excerpt(FILE *out, const char *file, int line, const char *start, const char *at);

#endif
