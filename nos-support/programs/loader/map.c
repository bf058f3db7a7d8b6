#include "nos-support/programs/loader/map.h"

enum { USERS_ACROSS = 9, USER_COLUMNS = 9 };

static Listing *listing;

static const LinkerBlock *block_at(const Linker *linker, int index) {
    return (const LinkerBlock *)linker->blocks.items + index;
}

static void list_statistics(const Linker *linker) {
    word entry = linker->transfer_name != 0 ? linker->transfer_name : linker->first_entry;
    int start = linker_entry_address(linker, entry);
    list(listing, "FWA OF THE LOAD    %7o", linker->origin);
    list(listing, "LWA+1 OF THE LOAD  %7o", linker->end);
    if (start >= 0) {
        list(listing, "TRANSFER ADDRESS   %7o  %N", start, entry);
    }
}

static void list_block(const LinkerBlock *block, bool common) {
    char name[12];
    word shown = block->name == BLANK_COMMON_NAME ? 0 : block->name;
    format_text(name, COUNT_OF(name), common ? "/%N/" : "%N", shown);
    list(listing, "%-9s %7o %7o  %N", name, block->address, block->length, block->source);
}

/* In the order of their addresses: see linker_place. */
static void list_blocks(const Linker *linker) {
    const LinkerBlock *blank = NULL;
    list(listing, "");
    list(listing, "BLOCK     ADDRESS  LENGTH  FILE");
    for (int i = linker->below.blocks; i < linker->blocks.count; i++) {
        const LinkerBlock *block = block_at(linker, i);
        if (block->module != i && block->name == BLANK_COMMON_NAME) {
            blank = block;
        } else if (block->module != i) {
            list_block(block, true);
        }
        if (i + 1 == linker->blocks.count || block_at(linker, i + 1)->module == i + 1) {
            list_block(block_at(linker, block->module), false);
        }
    }
    if (blank != NULL) {
        list_block(blank, true);
    }
}

/* Chains the references to each symbol, through the bits that held the symbol's index. Gives the
 * first of each, counted from 1. */
static int *chain_references(Linker *linker) {
    int *first = allocate((linker->symbols.count + 1) * (int)sizeof(int));
    word *references = linker->references.items;
    for (int i = linker->references.count - 1; i >= 0; i--) {
        int symbol = (int)(references[i] >> 18);
        references[i] = (word)first[symbol] << 18 | (references[i] & VALUE_BITS);
        first[symbol] = i + 1;
    }
    return first;
}

static void list_entry(const Linker *linker, const LinkerSymbol *symbol, int reference) {
    const word *references = linker->references.items;
    char line[PAGE_COLUMNS + 1];
    int address = linker_address(linker, symbol);
    word block = symbol->block >= 0 ? block_at(linker, symbol->block)->name : 0;
    const char *form = address >= 0 ? "%-9N %7o  %-9N" : "%-9N    NONE           ";
    int heading = format_text(line, COUNT_OF(line), form, symbol->key, address, block);
    int length = heading;
    int last = -1;
    for (; reference != 0; reference = (int)(references[reference - 1] >> 18)) {
        int user = (int)(references[reference - 1] & VALUE_BITS);
        if (user != last && length == heading + USERS_ACROSS * USER_COLUMNS) {
            list(listing, "%s", line);
            length = format_text(line, COUNT_OF(line), "%*s", heading, "");
        }
        if (user != last) {
            length +=
                format_text(line + length, USER_COLUMNS + 1, "%-9N", block_at(linker, user)->name);
        }
        last = user;
    }
    list(listing, "%s", line);
}

/* Without MAP_ENTRIES only the unresolved ones are listed. */
static void list_entries(Linker *linker, int map) {
    int *first = chain_references(linker);
    bool headed = false;
    for (int i = 0; i < linker->symbols.count; i++) {
        const LinkerSymbol *symbol = (const LinkerSymbol *)linker->symbols.items + i;
        bool own = i >= linker->below.symbols;
        bool asked = (map & (MAP_ENTRIES | MAP_REFERENCES)) != 0 || symbol->block == SYMBOL_NEEDED;
        if ((symbol->key & VALUE_BITS) != KEY_ENTRY || !(first[i] != 0 || (own && asked))) {
            continue;
        }
        if (!headed) {
            list(listing, "");
            list(listing, "ENTRY     ADDRESS  BLOCK    %s",
                 (map & MAP_REFERENCES) != 0 ? "REFERENCES" : "");
            headed = true;
        }
        list_entry(linker, symbol, first[i]);
    }
    linker->references.count = 0;
    release(first);
}

void write_map(Load *load, int level) {
    Linker *linker = &load->linker;
    if (load->map == 0) {
        return;
    }
    if (listing == NULL) {
        listing = listing_open(load->map_file, "LOAD MAP");
    }
    if (level >= 0) {
        list_keep(listing, 10);
        list(listing, "");
        list(listing, "OVERLAY(%o,%o)", level >> 6, level & 077);
    }
    if ((load->map & MAP_STATISTICS) != 0) {
        list_statistics(linker);
    }
    if ((load->map & MAP_BLOCKS) != 0) {
        list_blocks(linker);
    }
    list_entries(linker, load->map);
}
