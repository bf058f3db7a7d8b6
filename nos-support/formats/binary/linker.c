/* The linker's first pass, which declares blocks and symbols, and their placing. See linker.h. */
#include "nos-support/formats/binary/linker_symbols.h"
#include "nos-support/lib/name.h"

static int blame(Linker *linker, int status, word name) {
    linker->culprit = name;
    return status;
}

static int add_block(Linker *linker, word name, int length, int module) {
    int index = linker->blocks.count;
    if (!linker_make_room(linker, &linker->blocks, index + 1, sizeof(LinkerBlock))) {
        return LINK_TOO_LARGE;
    }
    LinkerBlock *block = linker_block(linker, linker->blocks.count++);
    block->name = name;
    block->source = linker->source;
    block->length = length;
    block->address = 0;
    block->module = module;
    return LINK_DONE;
}

/* A block gets the largest length that any module gives it. */
static int declare_common(Linker *linker, word name, int length) {
    const LinkerSymbol *symbol = linker_find(linker, name | KEY_COMMON);
    if (symbol == NULL) {
        const LinkerSymbol *size = linker_find(linker, name | KEY_SIZE);
        if (add_block(linker, name, size != NULL ? size->value : 0, linker->module - 1) ==
            LINK_DONE) {
            symbol = linker_enter(linker, name | KEY_COMMON, linker->blocks.count - 1, 0);
        }
    }
    if (symbol == NULL || !linker_append(linker, &linker->bases, (word)symbol->block)) {
        return LINK_TOO_LARGE;
    }
    LinkerBlock *block = linker_block(linker, symbol->block);
    if (length > block->length) {
        if (symbol->block < linker->below.blocks) {
            return blame(linker, LINK_COMMON_GROWN, name);
        }
        block->length = length;
    }
    return LINK_DONE;
}

static int declare_program(Linker *linker, const word *table) {
    int length = table_length(table[0]);
    if (length < 2) {
        return LINK_BAD_TABLE;
    }
    linker->module = linker->blocks.count + 1;
    linker->bases.count = 0;
    int status = add_block(linker, table[1] & NAME_BITS, (int)(table[1] & ADDRESS_FIELD),
                           linker->module - 1);
    for (int i = 2; i < length && status == LINK_DONE; i++) {
        status = declare_common(linker, table[i] & NAME_BITS, (int)(table[i] & ADDRESS_FIELD));
    }
    return status;
}

int linker_foresee(Linker *linker, const word *table) {
    for (int i = 2; i < table_length(table[0]); i++) {
        word key = (table[i] & NAME_BITS) | KEY_SIZE;
        int length = (int)(table[i] & ADDRESS_FIELD);
        LinkerSymbol *size = linker_find(linker, key);
        size = size != NULL ? size : linker_enter(linker, key, SYMBOL_ABSOLUTE, 0);
        if (size == NULL) {
            return LINK_TOO_LARGE;
        }
        size->value = length > size->value ? length : size->value;
    }
    return LINK_DONE;
}

static bool is_below(const Linker *linker, const LinkerSymbol *symbol) {
    return symbol - linker_symbol(linker, 0) < linker->below.symbols;
}

static int declare_entry(Linker *linker, word name, word place) {
    int base = (int)(place >> 18 & 0777);
    int block = linker_base_block(linker, base);
    if (name == 0 || base == BASE_NEGATIVE_PROGRAM || (block < 0 && base != BASE_ABSOLUTE)) {
        return LINK_BAD_TABLE;
    }
    if ((place & CONDITIONAL_ENTRY) != 0 && block >= 0 &&
        linker_block(linker, block)->module != linker->module - 1) {
        return LINK_DONE;
    }
    LinkerSymbol *symbol = linker_find(linker, name);
    bool defined = symbol != NULL && symbol->block >= SYMBOL_ABSOLUTE;
    if (symbol == NULL || (is_below(linker, symbol) && !(defined && linker->first_wins))) {
        symbol = linker_enter(linker, name, block, 0);
    } else if (defined) {
        return linker->first_wins ? LINK_DONE : blame(linker, LINK_DUPLICATE, name);
    }
    if (symbol == NULL) {
        return LINK_TOO_LARGE;
    }
    symbol->block = block;
    symbol->value = (int)(place & ADDRESS_FIELD);
    linker->first_entry = linker->first_entry != 0 ? linker->first_entry : name;
    return LINK_DONE;
}

static int declare_entries(Linker *linker, const word *table) {
    int length = table_length(table[0]);
    int status = length % 2 == 1 ? LINK_DONE : LINK_BAD_TABLE;
    for (int i = 1; i < length && status == LINK_DONE; i += 2) {
        status = declare_entry(linker, table[i] & NAME_BITS, table[i + 1]);
    }
    return status;
}

/* The stronger of two needs stands, and the SYMBOL_ values are in that order. */
static LinkerSymbol *wanted_symbol(Linker *linker, word name, int need) {
    LinkerSymbol *symbol = linker_find(linker, name);
    if (symbol != NULL && (symbol->block >= SYMBOL_ABSOLUTE || symbol->block <= need)) {
        return symbol;
    }
    if (symbol == NULL || is_below(linker, symbol)) {
        return linker_enter(linker, name, need, 0);
    }
    symbol->block = need;
    return symbol;
}

int linker_want(Linker *linker, word name, int need) {
    return wanted_symbol(linker, name, need) != NULL ? LINK_DONE : LINK_TOO_LARGE;
}

int linker_substitute(Linker *linker, word name, word replacement) {
    const LinkerSymbol *target = wanted_symbol(linker, replacement, SYMBOL_WEAKLY_WANTED);
    linker->has_substitutes = true;
    return target != NULL && linker_enter(linker, name | KEY_SUBSTITUTE, SYMBOL_ABSOLUTE,
                                          (int)(target - linker_symbol(linker, 0))) != NULL
               ? LINK_DONE
               : LINK_TOO_LARGE;
}

/* Takes 0, which is filling. */
static int declare_external(Linker *linker, word external) {
    if ((external & NAME_BITS) == 0) {
        return LINK_DONE;
    }
    int need = (external & WEAK_EXTERNAL) != 0 ? SYMBOL_WEAKLY_WANTED : SYMBOL_NEEDED;
    const LinkerSymbol *symbol =
        wanted_symbol(linker, linker_substituted(linker, external & NAME_BITS), need);
    if (symbol == NULL) {
        return LINK_TOO_LARGE;
    }
    word reference = (word)(symbol - linker_symbol(linker, 0)) << 18 | (word)(linker->module - 1);
    return !linker->keep_references || linker_append(linker, &linker->references, reference)
               ? LINK_DONE
               : LINK_TOO_LARGE;
}

static int declare_links(Linker *linker, const word *table) {
    int bytes = 2 * (table_length(table[0]) - 1);
    int status = LINK_DONE;
    for (int i = 0; i < bytes && status == LINK_DONE;) {
        if (table_byte(table, i) >> LINK_BYTE_BIT != 0) {
            i++;
        } else {
            status = declare_external(linker, table_name(table, &i, bytes));
        }
    }
    return status;
}

static int declare_field_links(Linker *linker, const word *table) {
    int status = LINK_DONE;
    for (int i = 1; i < table_length(table[0]) && status == LINK_DONE; i++) {
        if (i == 1 || table[i - 1] == 0) {
            status = declare_external(linker, table[i]);
        }
    }
    return status;
}

int linker_declare(Linker *linker, const word *table) {
    int type = table_type(table[0]);
    if (type == LOADER_PROGRAM) {
        return declare_program(linker, table);
    }
    if (type == LOADER_OPTIONS) {
        return LINK_DONE;
    }
    if (linker->module == 0) {
        return LINK_BAD_TABLE;
    }
    switch (type) {
    case LOADER_ENTRIES:
        return declare_entries(linker, table);
    case LOADER_LINKS:
        return declare_links(linker, table);
    case LOADER_FIELD_LINKS:
        return declare_field_links(linker, table);
    case LOADER_TRANSFER:
        if (table_length(table[0]) > 1 && (table[1] & NAME_BITS) != 0) {
            linker->transfer_name = table[1] & NAME_BITS;
        }
        return LINK_DONE;
    case LOADER_TEXT:
    case LOADER_FILL:
    case LOADER_FIELD_FILL:
    case LOADER_REPLICATE:
        return LINK_DONE;
    default:
        return LINK_BAD_TABLE;
    }
}

word linker_next_needed(const Linker *linker, int *cursor) {
    *cursor = *cursor > linker->below.symbols ? *cursor : linker->below.symbols;
    while (*cursor < linker->symbols.count) {
        const LinkerSymbol *symbol = linker_symbol(linker, (*cursor)++);
        if (symbol->block == SYMBOL_NEEDED) {
            return symbol->key;
        }
    }
    return 0;
}

static void place_block(Linker *linker, LinkerBlock *block) {
    block->address = linker->end;
    if (linker->end <= LINKER_MEMORY_LIMIT) {
        linker->end += block->length;
    }
}

/* As under CDC's loader, a program follows the common blocks that it was first to declare. */
int linker_place(Linker *linker) {
    LinkerBlock *blank = NULL;
    LinkerBlock *program = NULL;
    linker->origin = linker->origin != 0 ? linker->origin : LINKER_ORIGIN;
    linker->end = linker->origin;
    for (int i = linker->below.blocks; i < linker->blocks.count; i++) {
        LinkerBlock *block = linker_block(linker, i);
        if (block->module == i) {
            if (program != NULL) {
                place_block(linker, program);
            }
            program = block;
        } else if (block->name == BLANK_COMMON_NAME) {
            blank = block;
        } else {
            place_block(linker, block);
        }
    }
    if (program != NULL) {
        place_block(linker, program);
    }
    linker->blank_common = linker->end;
    if (blank != NULL) {
        place_block(linker, blank);
    }
    linker->module = 0;
    return linker->end > LINKER_MEMORY_LIMIT ? LINK_TOO_LARGE : LINK_DONE;
}

int linker_each_table(Linker *linker, const word *record, int length,
                      int (*take)(Linker *, const word *)) {
    int at = prefix_length(record, length);
    if (at == length || !starts_module(record[at])) {
        return LINK_NOT_RELOCATABLE;
    }
    int status = LINK_DONE;
    for (; at < length && status == LINK_DONE; at += table_length(record[at])) {
        status =
            at + table_length(record[at]) <= length ? take(linker, record + at) : LINK_BAD_TABLE;
    }
    return status;
}

void linker_level(const Linker *linker, LinkerLevel *level) {
    level->blocks = linker->blocks.count;
    level->symbols = linker->symbols.count;
    level->end = linker->end;
}

void linker_begin_overlay(Linker *linker, const LinkerLevel *below, int origin) {
    linker_forget_symbols(linker, below->symbols);
    linker->below = *below;
    linker->blocks.count = below->blocks;
    linker->image.count = linker->references.count = linker->gap = 0;
    linker->origin = origin;
    linker->module = 0;
    linker->transfer_name = linker->first_entry = 0;
}
