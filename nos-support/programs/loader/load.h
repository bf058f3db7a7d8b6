/* One load (docs/reference/loader.md): what has been asked for, and how it is refused.
 *
 * main.c obeys the statements. files.c reads the load files and libraries.c the libraries, both
 * through modules.c. output.c completes a program or an overlay, and start.c runs it. */
#ifndef NOS_LOADER_LOAD_H
#define NOS_LOADER_LOAD_H

#include "nos-support/formats/binary/directives.h"
#include "nos-support/formats/binary/linker.h"
#include "nos-support/formats/binary/module_reader.h"
#include "nos-support/lib/name.h"

enum { NAME_SET_LIMIT = 40 };

/* Without repeats. */
typedef struct NameSet {
    word names[NAME_SET_LIMIT];
    int count;
} NameSet;

typedef struct Load {
    Linker linker;
    word file; /* the last that was read, for messages */
    word module;
    File *reading;      /* a load file to rewind if the load fails */
    TableReader staged; /* the tables declared so far, kept for the linker's second pass */

    NameSet libraries; /* LDSET's */
    NameSet global_libraries;
    NameSet programs_wanted;
    int map;
    word map_file;
    bool keeps_position; /* of load files */
    bool forgiving;      /* LDSET(ERR=FATAL) or ERR=NONE */

    word absolute_file; /* that NOGO names, or 0 */
    NameSet absolute_entries;
    word entry; /* that EXECUTE names, or 0 */
} Load;

void load_start(Load *load);
bool has_name(const NameSet *list, word name);
void add_name(NameSet *list, word name);

/* Tidies the files before the step is aborted. */
void abandon_load(Load *load);

/* Aborts unless the status is LINK_DONE. */
void load_check(Load *load, int status);

/* Reports the externals that nothing has satisfied, and aborts unless the load is forgiving. */
void check_externals(Load *load);

/* Obeys the options of an LDSET table. */
void take_options(Load *load, const word *options, int count);

/* Starts a scanner on a statement or directive, and reads its name. */
void start_scanner(DirectiveScanner *scanner, const char *text);
NORETURN void bad_item(const DirectiveScanner *scanner);

/* Reads and obeys the rest of LDSET(...). */
void obey_ldset(Load *load, DirectiveScanner *scanner);

#endif
