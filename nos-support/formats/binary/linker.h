/* Links relocatable modules (tables.h) into an image of memory. It is in the guest dialect, so the
 * host's compass_load, the machine's LOADER and UPDTX share it.
 *
 * It sees each table twice. linker_declare learns the blocks and entry points, and what is wanted
 * from libraries. linker_place gives them addresses. linker_load then takes the same tables in the
 * same order, and linker_finish completes the image. No table is trusted, but each must be whole:
 * the caller checks that table_length words are there. */
#ifndef NOS_FORMATS_BINARY_LINKER_H
#define NOS_FORMATS_BINARY_LINKER_H

#include "nos-support/formats/binary/tables.h"

/* The first program goes above the job communication area and room for a header. A reference to a
 * missing entry point gets an address beyond any memory. */
enum { LINKER_ORIGIN = 0111, LINKER_MEMORY_LIMIT = 0400000, LINKER_NOWHERE = 0400000 };

/* Those that concern a name leave it in `culprit`. */
enum {
    LINK_DONE,
    LINK_NOT_RELOCATABLE,
    LINK_BAD_TABLE,
    LINK_TOO_LARGE,
    LINK_DUPLICATE,
    LINK_UNRESOLVED,
    LINK_NO_START,
    LINK_COMMON_GROWN, /* a lower overlay has fixed its length */
    LINK_COMMON_BELOW  /* text for a common block of a lower overlay */
};

/* A program or a common block. */
typedef struct LinkerBlock {
    word name;
    word source; /* the linker's `source` when it was declared */
    int length;
    int address;
    int module; /* the block of the program that first declared it: its own, for a program */
} LinkerBlock;

/* A key is a name and one of these. */
enum { KEY_ENTRY, KEY_COMMON, KEY_SIZE, KEY_SUBSTITUTE };

/* A symbol's `block` is an index or one of these. */
enum { SYMBOL_ABSOLUTE = -1, SYMBOL_WEAKLY_WANTED = -2, SYMBOL_NEEDED = -3, SYMBOL_OMITTED = -4 };

typedef struct LinkerSymbol {
    word key;
    int next; /* in its hash chain, from 1 */
    int block;
    int value;
} LinkerSymbol;

typedef struct LinkerArray {
    void *items;
    int count;
    int capacity;
} LinkerArray;

/* How much belongs to an overlay and those below it. */
typedef struct LinkerLevel {
    int blocks;
    int symbols;
    int end;
} LinkerLevel;

/* Zero it, and set the fields down to the first blank line as need be. */
typedef struct Linker {
    /* As realloc, in the units of sizeof, giving NULL if there is no room. A size of 0 frees. */
    void *(*resize)(void *block, int size);
    int origin;           /* 0 for LINKER_ORIGIN */
    word source;          /* where the next modules come from, for a map */
    bool first_wins;      /* an entry point that is already there is no error */
    bool keep_references; /* for a map */
    bool may_leave_gap;   /* when memory is short */
    word preset;          /* for words that no text sets */
    bool preset_address;  /* with each word's address added */

    LinkerArray blocks;
    LinkerArray symbols;
    LinkerArray references; /* words of 42/index of symbol, 18/index of the program that uses it */
    LinkerArray image;      /* words, from the origin up to the last that is set */
    int gap_start; /* the address of `gap` zero words that the image leaves out, never its first
                      2000B */
    int gap;
    int end; /* the address after all the blocks */
    word transfer_name;
    int start;
    word culprit;

    /* The rest is the linker's own. */
    LinkerLevel below;
    LinkerArray chains;
    LinkerArray bases;    /* the current module's blocks, by base */
    LinkerArray deferred; /* replications */
    int blank_common;     /* its address, or `end` */
    int module;           /* the current program's block, from 1 */
    int ignored_base;     /* of conditional text that was not loaded */
    word first_entry;
    bool has_substitutes;
} Linker;

int linker_declare(Linker *linker, const word *table);

/* Notes the lengths in a PIDL table, so that each common block has room for every overlay. */
int linker_foresee(Linker *linker, const word *table);

/* What LDSET can ask. `need` is SYMBOL_NEEDED or SYMBOL_OMITTED. */
int linker_want(Linker *linker, word name, int need);
int linker_substitute(Linker *linker, word name, word replacement);

/* The next needed name that has no entry point, from symbol number *cursor on, or 0. Declaring a
 * module adds its needs at the end, but may also turn an earlier weak one into a need. */
word linker_next_needed(const Linker *linker, int *cursor);

int linker_place(Linker *linker);
int linker_load(Linker *linker, const word *table);

/* Sets `start`: the entry that the last XFER table names, or else the first entry. */
int linker_finish(Linker *linker);

/* Hands each table of a record to linker_declare or linker_load. */
int linker_each_table(Linker *linker, const word *record, int length,
                      int (*take)(Linker *, const word *));

/* linker_level describes what has been placed. linker_begin_overlay forgets all that came after
 * such a level, and starts another image at `origin`. */
void linker_level(const Linker *linker, LinkerLevel *level);
void linker_begin_overlay(Linker *linker, const LinkerLevel *below, int origin);

/* NULL if there is no such key. */
LinkerSymbol *linker_find(const Linker *linker, word key);

/* Once placed. They give -1 for what is not defined. */
int linker_address(const Linker *linker, const LinkerSymbol *symbol);
int linker_entry_address(const Linker *linker, word name);

void linker_release(Linker *linker);

#endif
