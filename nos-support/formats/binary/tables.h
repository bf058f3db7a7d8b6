/* The loader tables that make up a binary record (docs/reference/binary-formats.md). Each starts
 * with a word of 12/type, 12/number of words that follow, 36/more. Field widths are decimal.
 *
 * A relocatable module is one record: PREFIX, perhaps LDSET, PROGRAM, then the other tables in any
 * order. module_writer.h writes one. The type codes are confirmed; the layouts follow the CYBER
 * loader's and are unconfirmed. */
#ifndef NOS_FORMATS_BINARY_TABLES_H
#define NOS_FORMATS_BINARY_TABLES_H

#include "nos-support/lib/record_type.h"

enum {
    /* PIDL: 42/name, 18/length for the program, then the same for each common block. */
    LOADER_PROGRAM = TABLE_PROGRAM,
    /* ENTR: pairs of 42/name, 18/0 and 33/0, 27/place. */
    LOADER_ENTRIES = 03600,
    /* TEXT: the header ends in 27/place of the first word. Then come four relocation bits for each
     * word, and up to 15 words. Two bits serve a field: 10 adds the program's origin and 11
     * subtracts it. They are the first two for the upper field, the middle two for the middle
     * field and the last two for the lower field. */
    LOADER_TEXT = 04000,
    /* XFILL: words of 30/address, 6/lowest bit, 6/width, 9/base to add, 9/base of the address. */
    LOADER_FIELD_FILL = 04100,
    /* FILL: 30-bit bytes. 1/0, 20/0, 9/base names what to add, and field bytes follow it. */
    LOADER_FILL = 04200,
    /* REPL: pairs of 15/0, 18/increment, 27/source and 18/copies, 15/words, 27/destination. Zero
     * means one copy, one word, an increment of that many words, and a destination just after the
     * source. With bit 0 of the header it is done at once, and otherwise when all is loaded. */
    LOADER_REPLICATE = 04300,
    /* LINK: 30-bit bytes. An external name takes two, and field bytes follow it. */
    LOADER_LINKS = 04400,
    /* XLINK: an external name, then words as in XFILL with no base to add, then a zero word. */
    LOADER_FIELD_LINKS = 04500,
    /* XFER: the name of the entry point at which to start. */
    LOADER_TRANSFER = 04600,
    /* An absolute overlay: 12/type, 6/primary level, 6/secondary level, 18/address at which this
     * word is loaded, 18/entry. Its text follows. */
    LOADER_OVERLAY = TABLE_OVERLAY,
    /* An absolute program: as an overlay, but the last field counts the words of 42/entry name,
     * 18/address that come before the text. */
    LOADER_ABSOLUTE = TABLE_ABSOLUTE,
    /* LDSET: options, each a word of 12/LDSET_ code, 12/number of words, 36/more, and those words.
     */
    LOADER_OPTIONS = TABLE_DIRECTORY,
    /* The first record of a library. On the system pack its header ends in 18/PRUs from this record
     * to the next library, 18/number of entry points, and words of 42/name, 18/PRUs from this
     * record to the entry's module follow in rising order. Elsewhere the modules are read to find
     * their entries. */
    LOADER_LIBRARY = TABLE_LIBRARY,
    /* PRFX: name, date, time, system, translator, two spare words, comment. */
    LOADER_PREFIX = TABLE_PREFIX
};

enum { PREFIX_TABLE_WORDS = PREFIX_WORDS, PREFIX_COMMENT_WORDS = 7, TEXT_TABLE_WORDS = 15 };

/* A place is 9/base, 18/address. The PIDL table's common blocks are numbered from BASE_COMMON. */
enum { BASE_ABSOLUTE, BASE_PROGRAM, BASE_NEGATIVE_PROGRAM, BASE_COMMON, BASE_LIMIT = 01000 };
enum { ADDRESS_FIELD = 0777777, RELATIVE_TO_PROGRAM = BASE_PROGRAM << 18 };
#define PLACE(base, address) ((base) << 18 | (address))

/* Blank common goes above all the programs. */
#define BLANK_COMMON_NAME NAME("       ")

/* The three 18-bit address fields of a word. A field's number times 15 is its lowest bit, so an
 * instruction that starts in the word's first parcel has the upper one. */
enum { FIELD_LOWER, FIELD_MIDDLE, FIELD_UPPER };

/* A field byte of a FILL or LINK table is 1/1, 2/field, 27/place of the word. */
enum { LINK_BYTE_BIT = 29, LINK_PARCEL_SHIFT = 27 };

/* Set in a TEXT or REPL header, and in an entry's second word: it is to be ignored if it lies in a
 * common block that an earlier program declared. */
#define CONDITIONAL_TABLE ((word)1 << 33)
#define CONDITIONAL_ENTRY ((word)1 << 36)

/* Set in a LINK table's name: no library is searched for it, and it may stay unsatisfied. */
enum { WEAK_EXTERNAL = 1 };

/* The words of an option are names, except that PRESET has the value. The header ends in MAP's
 * MAP_ flags, ERR's LDSET_ERR_ value, 1 for a PRESET with addresses, and 1 for no REWIND. */
enum {
    LDSET_LIB = 010,
    LDSET_MAP = 011,
    LDSET_PRESET = 012,
    LDSET_ERR = 013,
    LDSET_REWIND = 014,
    LDSET_USEP = 015,
    LDSET_USE = 016,
    LDSET_SUBST = 017,
    LDSET_OMIT = 020
};
enum { LDSET_ERR_ALL, LDSET_ERR_FATAL, LDSET_ERR_NONE };
enum { MAP_STATISTICS = 1, MAP_BLOCKS = 2, MAP_ENTRIES = 4, MAP_REFERENCES = 010 };

/* The system's directory gives the first of the pack's libraries under this name, since one of them
 * may be named like a statement. */
#define SYSTEM_LIBRARIES "ZZZZLIB"

/* A loader directive is a record of its own among the modules: one line of display code that ends
 * in a zero byte. OVERLAY(file,i,j), with octal levels, starts an overlay that holds the modules
 * up to the next such directive. */

static inline int table_type(word header) {
    return (int)(header >> 48);
}

/* With the header. */
static inline int table_length(word header) {
    return (int)(header >> 36 & 07777) + 1;
}

static inline word table_header(int type, int count, word rest) {
    return (word)type << 48 | (word)count << 36 | rest;
}

/* The words of a record's prefix table: 0 if it has none, and no more than `length`. */
static inline int prefix_length(const word *record, int length) {
    if (length == 0 || table_type(record[0]) != LOADER_PREFIX) {
        return 0;
    }
    return table_length(record[0]) < length ? table_length(record[0]) : length;
}

/* Whether this, the first table after the prefix, starts a relocatable module. An LDSET table has
 * the type of a library's directory, whose count is zero. */
static inline bool starts_module(word header) {
    return table_type(header) == LOADER_PROGRAM ||
           (table_type(header) == LOADER_OPTIONS && table_length(header) > 1);
}

#endif
