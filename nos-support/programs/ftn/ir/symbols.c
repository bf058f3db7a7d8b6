/* A hash table with chains. */
#include "nos-support/programs/ftn/ir/symbols.h"
#include "nos-support/programs/ftn/back/image.h"

enum { BUCKETS = 0200, LETTERS = 27, LETTER_I = 011, LETTER_N = 016 };

Unit unit;
Arena unit_arena;

static Symbol *buckets[BUCKETS];
static small implicit_types[LETTERS];
static small implicit_lengths[LETTERS];

void start_symbols(void) {
    static const Unit no_unit;
    unit = no_unit;
    arena_empty(&unit_arena);
    for (small i = 0; i < BUCKETS; i++) {
        buckets[i] = NULL;
    }
    for (small letter = 1; letter < LETTERS; letter++) {
        implicit_types[letter] = letter >= LETTER_I && letter <= LETTER_N ? INTEGER : REAL;
        implicit_lengths[letter] = 1;
    }
}

static inline Symbol **bucket_of(word name) {
    word mixed = (name >> 18) + (name >> 35);
    return &buckets[(mixed + (mixed >> 7) + (mixed >> 13) + (mixed >> 19)) & (BUCKETS - 1)];
}

inline Symbol *find_symbol(word name) {
    Symbol *symbol = *bucket_of(name);
    while (symbol != NULL && (long)symbol->name != (long)name) {
        symbol = symbol->next;
    }
    return symbol;
}

static void type_by_initial(Symbol *symbol) {
    symbol->type = implicit_types[symbol->name >> 54];
    set_text_length(symbol, implicit_lengths[symbol->name >> 54]);
}

static Symbol *add_symbol(word name) {
    Symbol **bucket = bucket_of(name);
    Symbol *symbol = arena_take_zeroed(&unit_arena, WORDS_OF(Symbol));
    symbol->name = name;
    symbol->next = *bucket;
    *bucket = symbol;
    type_by_initial(symbol);
    return symbol;
}

Symbol *symbol_named(word name) {
    Symbol *symbol = find_symbol(name);
    return rarely(symbol == NULL) ? add_symbol(name) : symbol;
}

void each_symbol(void (*visit)(Symbol *symbol)) {
    for (small i = 0; i < BUCKETS; i++) {
        for (Symbol *symbol = buckets[i]; symbol != NULL; symbol = symbol->next) {
            visit(symbol);
        }
    }
}

void set_implicit_type(int letter, int type, int length) {
    implicit_types[letter] = type;
    implicit_lengths[letter] = length;
}

void retype_by_initial(Symbol *symbol) {
    if ((symbol->flags & IS_TYPED) == 0 && symbol->kind != PARAMETER) {
        type_by_initial(symbol);
    }
}

long element_size(const Symbol *symbol) {
    return symbol->type == CHARACTER ? text_length(symbol) : 10 * words_of_type(symbol->type);
}

long storage_size(const Symbol *symbol) {
    return element_size(symbol) * (symbol->kind == ARRAY ? symbol->shape->elements : 1);
}

void locate(Symbol *symbol) {
    if (symbol->place != NO_PLACE || (symbol->flags & IS_DUMMY) != 0) {
        return;
    }
    long size = storage_size(symbol);
    symbol->place = AREA_DATA;
    symbol->offset = reserve(AREA_DATA, size <= 10 ? 1 : (size + 9) / 10);
}

Tree *variable_tree(Symbol *symbol) {
    Tree *tree = new_leaf(T_VARIABLE, symbol->type);
    tree->symbol = symbol;
    return tree;
}

Tree *bound_tree(const Bound *bound) {
    return bound->formula == NULL ? integer_tree(bound->value)
                                  : cell_tree(INTEGER, AREA_DATA, bound->value);
}
