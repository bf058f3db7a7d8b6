/* The parameters of the FTN and FTN5 statements (docs/reference/fortran.md). */
#ifndef NOS_FTN_BASE_OPTIONS_H
#define NOS_FTN_BASE_OPTIONS_H

#include "nos-support/lib/lib.h"

enum { ROUND_ADD = 1, ROUND_SUBTRACT = 2, ROUND_MULTIPLY = 4, ROUND_DIVIDE = 8 };
enum { ASSEMBLER_OPTION_COLUMNS = 40 };

typedef struct Options {
    bool ftn5;
    word input;
    word binary; /* these three may be 0 */
    word listing;
    word errors;
    int level; /* of optimisation */
    int rounding;
    bool go;
    bool abort_on_error;
    bool check_subscripts;
    bool one_trip;
    bool fixed_collation; /* characters are ordered by their display codes */
    bool numbered;
    bool list_source;
    bool list_map;
    bool list_code;
    bool list_warnings;
    bool rewind_input;
    bool rewind_binary;
    char for_assembler[ASSEMBLER_OPTION_COLUMNS]; /* such as ",S=IOTEXT" */
} Options;

extern Options options;

/* Aborts the step if the statement is wrong. */
void read_options(void);

/* Calls `use` with the text of each parameter, such as "OPT=2". */
void each_parameter(void (*use)(const char *text));

#endif
