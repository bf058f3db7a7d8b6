/* The assembler's port (nos-support/programs/compass/core/port.h) on the 6600: what the statement
 * asked for. */
#ifndef NOS_COMPASS_PORT_H
#define NOS_COMPASS_PORT_H

#include "nos-support/lib/lib.h"
#include "nos-support/programs/compass/core/port.h"

enum { SYSTEM_TEXT_LIMIT = 7 };

/* A record of a local file. With no record name it is the first. */
typedef struct TextName {
    word file;
    word record;
    int address; /* 0 until it has been found */
} TextName;

typedef struct Chunk {
    struct Chunk *next;
} Chunk;

typedef struct Arena {
    Chunk *chunks;
    word *free;
    int left;
} Arena;

struct AsmPort {
    word earlier_record; /* what loading the binary file would find before the new programs */
    File *binary;        /* NULL for B=0 */
    Listing *listing;    /* NULL for L=0 */
    word error_file;     /* 0 when the listing is on the same file */
    Listing *errors;
    word xtext_file;
    TextName texts[SYSTEM_TEXT_LIMIT];
    int text_count;
    word *members; /* the default text's directory, once it has been needed */
    int member_words;
    int members_address;
    Arena arenas[ASM_LIFETIMES];
};

/* The next record of a file. asm_port_close leaves the file after that record. */
AsmSource *open_program_source(AsmPort *port, word file);

/* For messages: the record's name if it has one, or else the file's. */
word source_name(const AsmSource *source);
AsmPort *source_port(const AsmSource *source);

#endif
