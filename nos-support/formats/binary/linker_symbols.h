/* What the linker's two passes share: its growing arrays, its symbol table, and the decoding of the
 * tables that name externals. */
#ifndef NOS_FORMATS_BINARY_LINKER_SYMBOLS_H
#define NOS_FORMATS_BINARY_LINKER_SYMBOLS_H

#include "nos-support/formats/binary/linker.h"

static inline LinkerBlock *linker_block(const Linker *linker, int index) {
    return (LinkerBlock *)linker->blocks.items + index;
}

static inline LinkerSymbol *linker_symbol(const Linker *linker, int index) {
    return (LinkerSymbol *)linker->symbols.items + index;
}

/* Makes room for `count` items of this size. False if there is none. */
bool linker_make_room(Linker *linker, LinkerArray *array, int count, int size);
bool linker_append(Linker *linker, LinkerArray *array, word value);

/* Adds a symbol, which hides any other with the same key. NULL if there is no room. Earlier
 * pointers to symbols become invalid. */
LinkerSymbol *linker_enter(Linker *linker, word key, int block, int value);
void linker_forget_symbols(Linker *linker, int kept);

/* The name that a reference to this one means. */
word linker_substituted(const Linker *linker, word name);

/* The current module's block with this base, or -1. */
int linker_base_block(const Linker *linker, int base);

/* Makes the image hold the addresses from `first` up to `end`. New words are preset, except those
 * that the caller will set. False if there is no room. */
bool linker_reach(Linker *linker, int first, int end, bool will_set);

/* The 30-bit byte of that number in a FILL or LINK table. */
static inline word table_byte(const word *table, int number) {
    word pair = table[1 + (number >> 1)];
    return (number & 1) == 0 ? pair >> 30 : pair & 07777777777;
}

/* Passes the name at byte *number of a LINK table, which has `bytes` in all. A last byte of zero is
 * only filling, and gives 0. */
static inline word table_name(const word *table, int *number, int bytes) {
    word name = *number + 1 < bytes ? table_byte(table, *number) << 30 : 0;
    *number += 2;
    return name != 0 ? name | table_byte(table, *number - 1) : 0;
}

#endif
