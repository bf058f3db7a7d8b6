/* The UPDATE statement, as given. Any fault in it aborts the step before a file is touched. */
#ifndef NOS_UPDATE_OPTIONS_H
#define NOS_UPDATE_OPTIONS_H

#include "nos-support/lib/lib.h"

/* Bit n stands for L=n. */
enum {
    LIST_ERRORS = 02,
    LIST_DIRECTIVES = 04,
    LIST_CHANGES = 010,
    LIST_INPUT = 020,
    LIST_COMPILE_DIRECTIVES = 040,
    LIST_COUNTS = 0100,
    LIST_ACTIVE = 0200,
    LIST_INACTIVE = 0400,
    LIST_HISTORY = 01000,
    LIST_NAMES = 02000
};

enum { REWIND_COMPILE = 1, REWIND_NEW = 2, REWIND_OLD = 4, REWIND_SOURCE = 010 };

/* A file that is not wanted has name 0. */
typedef struct Options {
    word input;
    word output;
    word old_library;
    word merge_library;
    word new_library;
    word compile;
    word source;
    word pullmod;
    bool copy_only;  /* A or B */
    bool sequential; /* B, W or a tape */
    bool full;
    bool quick;
    bool in_compile_order; /* K */
    bool without_common;   /* T */
    bool edit;
    bool debug;      /* U */
    bool compressed; /* X */
    bool mixed_case; /* ASCII */
    int data_columns;
    int card_columns;
    int character_set; /* 3 or 4, or 0 to believe the old library */
    int master;
    int comment;
    int list;
    bool list_given;
    int rewinds;
} Options;

extern Options options;

void read_options(void);

/* Aborts if one file has two uses. P counts only once the run is known to need it. */
void check_file_names(word old_name);

/* Whether the statement names the file, or it is one of UPDATE's scratch files. */
bool is_own_file(word name);

/* INPUT, OUTPUT and PUNCH, which are never rewound. */
bool is_job_stream(word name);

#define STORE_FILE NAME("UPDTSCR")
#define WORK_FILE NAME("UPDTTPL")

#endif
