/* See linker_symbols.h. A hash chain runs from the newest symbol to the oldest, so an overlay's
 * symbols can hide those below it and be forgotten again. */
#include "nos-support/formats/binary/linker_symbols.h"

bool linker_make_room(Linker *linker, LinkerArray *array, int count, int size) {
    if (count <= array->capacity) {
        return true;
    }
    int capacity = count + count / 4 + 16;
    void *items = linker->resize(array->items, capacity * size);
    if (items == NULL) {
        return false;
    }
    array->items = items;
    array->capacity = capacity;
    return true;
}

bool linker_append(Linker *linker, LinkerArray *array, word value) {
    if (!linker_make_room(linker, array, array->count + 1, sizeof(word))) {
        return false;
    }
    ((word *)array->items)[array->count++] = value;
    return true;
}

static int *chain_of(const Linker *linker, word key) {
    int mixed = (int)(key >> 36) * 61 + (int)(key >> 18 & 0777777) + (int)(key & 3);
    return (int *)linker->chains.items + mixed % linker->chains.count;
}

LinkerSymbol *linker_find(const Linker *linker, word key) {
    int number = linker->chains.count > 0 ? *chain_of(linker, key) : 0;
    while (number != 0) {
        LinkerSymbol *symbol = linker_symbol(linker, number - 1);
        if (symbol->key == key) {
            return symbol;
        }
        number = symbol->next;
    }
    return NULL;
}

static void chain(Linker *linker, int index) {
    int *first = chain_of(linker, linker_symbol(linker, index)->key);
    linker_symbol(linker, index)->next = *first;
    *first = index + 1;
}

static bool add_chains(Linker *linker) {
    static const int primes[] = {127, 509, 2039, 8191, 32749, 131071};
    int count = primes[0];
    for (int i = 1; i < COUNT_OF(primes) && count <= linker->chains.count; i++) {
        count = primes[i];
    }
    if (count == linker->chains.count) {
        return true;
    }
    if (!linker_make_room(linker, &linker->chains, count, sizeof(int))) {
        return false;
    }
    linker->chains.count = count;
    for (int i = 0; i < count; i++) {
        ((int *)linker->chains.items)[i] = 0;
    }
    for (int i = 0; i < linker->symbols.count; i++) {
        chain(linker, i);
    }
    return true;
}

LinkerSymbol *linker_enter(Linker *linker, word key, int block, int value) {
    int index = linker->symbols.count;
    if ((index >= 2 * linker->chains.count && !add_chains(linker)) ||
        !linker_make_room(linker, &linker->symbols, index + 1, sizeof(LinkerSymbol))) {
        return NULL;
    }
    LinkerSymbol *symbol = linker_symbol(linker, linker->symbols.count++);
    symbol->key = key;
    symbol->block = block;
    symbol->value = value;
    chain(linker, index);
    return symbol;
}

void linker_forget_symbols(Linker *linker, int kept) {
    while (linker->symbols.count > kept) {
        const LinkerSymbol *symbol = linker_symbol(linker, --linker->symbols.count);
        *chain_of(linker, symbol->key) = symbol->next;
    }
}

word linker_substituted(const Linker *linker, word name) {
    const LinkerSymbol *substitute =
        linker->has_substitutes ? linker_find(linker, name | KEY_SUBSTITUTE) : NULL;
    return substitute != NULL ? linker_symbol(linker, substitute->value)->key : name;
}

int linker_base_block(const Linker *linker, int base) {
    if (base == BASE_ABSOLUTE || base - BASE_COMMON >= linker->bases.count) {
        return -1;
    }
    const word *commons = linker->bases.items;
    return base < BASE_COMMON ? linker->module - 1 : (int)commons[base - BASE_COMMON];
}

int linker_address(const Linker *linker, const LinkerSymbol *symbol) {
    if (symbol == NULL || symbol->block < SYMBOL_ABSOLUTE) {
        return -1;
    }
    int sum =
        symbol->value + (symbol->block >= 0 ? linker_block(linker, symbol->block)->address : 0);
    return sum > ADDRESS_FIELD ? sum - ADDRESS_FIELD : sum;
}

int linker_entry_address(const Linker *linker, word name) {
    return linker_address(linker, linker_find(linker, name));
}

static void release_array(Linker *linker, LinkerArray *array) {
    linker->resize(array->items, 0);
    array->items = NULL;
    array->count = array->capacity = 0;
}

void linker_release(Linker *linker) {
    release_array(linker, &linker->blocks);
    release_array(linker, &linker->symbols);
    release_array(linker, &linker->references);
    release_array(linker, &linker->image);
    release_array(linker, &linker->chains);
    release_array(linker, &linker->bases);
    release_array(linker, &linker->deferred);
}
