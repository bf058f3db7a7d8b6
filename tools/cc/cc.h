/* The C compiler for the guest dialect. docs/reference/compiler.md describes the language and the
 * output. */
#ifndef TOOLS_CC_CC_H
#define TOOLS_CC_CC_H

#include <stdbool.h>
#include <stdio.h>

typedef struct CcSource {
    const char *path;
    const char *text; /* C that has been through the preprocessor, or COMPASS */
    bool is_compass;
} CcSource;

typedef struct CcProgram {
    const char *name; /* for IDENT */
    int origin;
    int stack_words;
    const CcSource *sources;
    int source_count;
    bool is_library; /* relocatable modules, and not one absolute program */
} CcProgram;

enum { CC_ORIGIN = 0110, CC_STACK_WORDS = 2000 };

/* Writes the COMPASS program, and the map if that is not NULL. On an error in the sources it writes
 * the message and the source line to errors and returns false. */
bool cc_compile(const CcProgram *program, FILE *out, FILE *map, FILE *errors);

/* The command line, for cdc-cc and cdc6600 cc. Returns 0, 1 for errors in the sources, or 2. */
int cc_main(int argc, char **argv);
extern const char cc_help[];

#endif
