/* The requests that only the operator's jobs may make (docs/reference/system-calls.md). */
#ifndef NOS_LIB_PRIVILEGED_H
#define NOS_LIB_PRIVILEGED_H

/* CPM functions. The parameter is an address. */
enum {
    CPM_START_PP = 072, /* of an input register, followed by a PP program from its header word on */
    CPM_COUNT_UNSEALED, /* of a word that gets the number of permanent files without checksums */
    CPM_SEAL            /* the same, after adding all the checksums that can be added */
};

enum { PP_PROGRAM_ORIGIN = 01100, PP_MEMORY_WORDS = 010000 };

#endif
