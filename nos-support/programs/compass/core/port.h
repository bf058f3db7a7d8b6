/* What the assembler needs from the computer it runs on: source, output and memory.
 *
 * Everything in this folder is written in the guest dialect, so it builds both for the host
 * (tools/compass/host_port.c) and for the 6600 (nos-support/programs/compass). Each defines the two
 * structures and the asm_port_ functions. All text is printable ASCII, and source is in upper case.
 */
#ifndef NOS_COMPASS_CORE_PORT_H
#define NOS_COMPASS_CORE_PORT_H

#include "nos-support/lib/dialect.h"

typedef struct AsmPort AsmPort;
typedef struct AsmSource AsmSource;

/* The statement fills 72 columns, and the listing shows the sequence field after them. */
enum { ASM_STATEMENT_COLUMNS = 72, ASM_CARD_COLUMNS = 90 };

/* Each option of the LIST statement is the bit of its letter. */
#define LIST_OPTION(letter) (1 << ((letter) - 'A'))

typedef struct AsmOptions {
    word date; /* " yy/mm/dd." and " hh.mm.ss." in display code */
    word time;
    word modification_level; /* the micro MODLEVEL, or 0 for the date */
    const char *comment;     /* the micro PCOMMENT */
    int caller;              /* the value of *F */
    bool default_text;       /* the default system text is in use */
    bool listing;
    bool paged;         /* asm_port_list_position counts pages */
    int reference_form; /* XREF's letter, until there is one */
    int list_options;   /* on throughout, whatever LIST says */
} AsmOptions;

/* Assembles every program in `source`, and returns the number of fatal errors. */
int asm_run(AsmPort *port, AsmSource *source, const AsmOptions *options);

/* Stores up to ASM_CARD_COLUMNS characters, with room for a zero after them, and returns their
 * number, or -1 at the end. */
int asm_port_read(AsmSource *source, char *card);

/* The second pass rewinds to the mark made before the first, and reads the same cards again. */
void asm_port_mark(AsmSource *source);
void asm_port_rewind(AsmSource *source);

/* The text that XTEXT names; either name may be empty. NULL if it cannot be read. */
AsmSource *asm_port_open(AsmPort *port, const char *file, const char *record);

/* A macro, routine or common deck of the default system text, or NULL. */
AsmSource *asm_port_open_member(AsmPort *port, word name);

/* The other system texts, from number 0, then NULL. */
AsmSource *asm_port_open_system_text(AsmPort *port, int number);
void asm_port_close(AsmSource *source);

/* Zeroed memory that lasts until its lifetime is released. With none left it does not return. */
enum { ASM_FOR_PASS, ASM_FOR_PROGRAM, ASM_FOR_RUN, ASM_LIFETIMES };
void *asm_port_allocate(AsmPort *port, int size, int lifetime);
void asm_port_release(AsmPort *port, int lifetime);

/* False when memory should be kept for what cannot be done without. */
bool asm_port_has_room(AsmPort *port);

/* Only a program without fatal errors is written. */
void asm_port_write(AsmPort *port, word value);
void asm_port_end_record(AsmPort *port);

/* Called after each program, whether or not it was written. */
void asm_port_end_program(AsmPort *port, const char *name, int errors);

/* The next line listed starts a page with this heading. */
void asm_port_page(AsmPort *port, const char *title, const char *subtitle);
void asm_port_list(AsmPort *port, const char *line);

/* Where the next line will be listed: a line number, or 11/page, 7/line if there are pages. */
enum { ASM_PAGE_SHIFT = 7 };
int asm_port_list_position(AsmPort *port);

typedef struct AsmError {
    int line;
    int flag; /* COMPASS's: a letter for a fatal error, a digit for a warning */
    const char *message;
    const char *statement; /* the one at fault, or empty */
    bool is_generated;     /* by a macro or the like, which that line of the source called */
    int column;            /* the field at fault, within the statement */
    int width;
} AsmError;

void asm_port_error(AsmSource *source, const AsmError *error);

#endif
