/* Writes a relocatable module (tables.h) as it is made, a word at a time, with no memory but this
 * struct. COMPASS and FTN both use it.
 *
 * Call module_begin, perhaps module_options, and module_blocks. Then give entries, words and
 * replications in any order, and call module_end. The caller ends the record. */
#ifndef NOS_FORMATS_BINARY_MODULE_WRITER_H
#define NOS_FORMATS_BINARY_MODULE_WRITER_H

#include "nos-support/formats/binary/tables.h"

enum { MODULE_FIXUP_LIMIT = 2 * TEXT_TABLE_WORDS };

/* Set `put` and `sink`. The rest is the text table being gathered. */
typedef struct ModuleWriter {
    void (*put)(void *sink, word value);
    void *sink;
    word condition;
    int place;
    int count;
    word relocation;
    word text[TEXT_TABLE_WORDS];
    int fill_count;
    word fills[MODULE_FIXUP_LIMIT]; /* a base byte and a field byte each */
    int link_count;
    word link_names[MODULE_FIXUP_LIMIT];
    word link_bytes[MODULE_FIXUP_LIMIT];
} ModuleWriter;

/* What the prefix table tells. */
typedef struct ModuleLabel {
    word name;
    word date;
    word time;
    word translator;     /* such as NAME("COMPASS   ") */
    const word *comment; /* PREFIX_COMMENT_WORDS words, or NULL */
} ModuleLabel;

/* Writes the prefix table, which also suits an absolute program. */
void module_begin(ModuleWriter *writer, const ModuleLabel *label);

/* Writes an LDSET table of one option, such as LDSET_LIB with the names of libraries. */
void module_options(ModuleWriter *writer, int option, const word *words, int count);

/* Each common block is 42/name, 18/length. The first has the base BASE_COMMON. */
void module_blocks(ModuleWriter *writer, word name, int length, const word *commons, int count);

/* From now on entries, words and replications are CONDITIONAL_, or are not. */
void module_condition(ModuleWriter *writer, bool conditional);

void module_entry(ModuleWriter *writer, word name, int place);

/* Words may come in any order, but consecutive ones share a table. */
void module_word(ModuleWriter *writer, int place, word value);

/* module_word and then module_relocate by BASE_PROGRAM, for each FIELD_ whose bit is in `fields`.
 */
void module_program_word(ModuleWriter *writer, int place, word value, int fields);

/* These have the loader add the origin of a base, or an external's address, to a FIELD_ of the word
 * last given. A word has at most two fields. */
void module_relocate(ModuleWriter *writer, int field, int base);
void module_link(ModuleWriter *writer, int field, word external);

/* The same for any bits of that word, after its FIELD_ ones. `external` is 0 to add the base. */
void module_adjust_bits(ModuleWriter *writer, int lowest_bit, int width, int base, word external);

/* Copy k, counted from 0, of the words at `source` goes to destination + k * increment. */
typedef struct Replication {
    int source; /* a place */
    int destination;
    int words;
    int copies;
    int increment;
    bool deferred; /* until all is loaded, instead of using the words given so far */
} Replication;
void module_replicate(ModuleWriter *writer, const Replication *replication);

/* `transfer` is the entry point of a main program, or 0. */
void module_end(ModuleWriter *writer, word transfer);

#endif
