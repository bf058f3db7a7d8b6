/* The cross-reference: the listing's table of symbols, with every place that mentions each.
 *
 * A reference is one word: 18/the symbol's previous reference, 6/flag, 18/address, 18/position in
 * the listing. They are gathered in the second pass, for as long as memory can be spared. */
#include "nos-support/programs/compass/core/assembler.h"
#include "nos-support/programs/compass/core/row.h"

enum { VALUE_END = 30, BLOCK_COLUMN = 33, FIRST_COLUMN = 43, LAST_COLUMN = 118 };
enum { REFERENCE_LIMIT = (REFERENCE_CHUNKS << REFERENCE_CHUNK_SHIFT) - 1 };

static word *reference_at(const References *references, int number) {
    return references->chunks[number >> REFERENCE_CHUNK_SHIFT] +
           (number & ((1 << REFERENCE_CHUNK_SHIFT) - 1));
}

/* Gives 0 if there is no room. */
static int new_reference(Assembler *a, References *references) {
    int number = references->count + 1;
    word **chunk = &references->chunks[number >> REFERENCE_CHUNK_SHIFT];
    if (number == REFERENCE_LIMIT ||
        (*chunk == NULL && (references->lost > 0 || !asm_port_has_room(a->port)))) {
        references->lost++;
        return 0;
    }
    if (*chunk == NULL) {
        *chunk = asm_port_allocate(a->port, sizeof(word) << REFERENCE_CHUNK_SHIFT, ASM_FOR_PASS);
    }
    return ++references->count;
}

/* A statement that is not listed, such as one in a macro, counts as the last that was. */
void asm_note_reference(Assembler *a, Symbol *symbol, int flag) {
    Pass *p = a->now;
    if (!asm_is_listing(a) || p->quiet || (asm_list_options(a) & LIST_OPTION('R')) == 0 ||
        (symbol->flags & SYMBOL_UNLISTED) != 0 || asm_in_system_routine(a) ||
        asm_in_system_text(a)) {
        return;
    }
    if (p->references == NULL) {
        p->references = asm_port_allocate(a->port, sizeof(References), ASM_FOR_PASS);
    }
    int position =
        p->listed.pending && asm_is_shown(a) ? asm_port_list_position(a->port) : p->list_position;
    word place = (word)a->display_code[flag] << 36 | (word)(position & ADDRESS_FIELD);
    long long previous = symbol->flags >> SYMBOL_REFERENCE_SHIFT;
    if (previous != 0 && (*reference_at(p->references, (int)previous) & 077000000777777) == place) {
        return;
    }
    int number = new_reference(a, p->references);
    if (number != 0) {
        word address = asm_low_bits(asm_from_int(asm_listed_address(a)), 18);
        *reference_at(p->references, number) = (word)previous << 42 | address << 18 | place;
        symbol->flags += (number - previous) * ((long long)1 << SYMBOL_REFERENCE_SHIFT);
    }
}

static bool comes_before(const Symbol *left, const Symbol *right) {
    if (((left->key ^ right->key) & 07777) != 0) {
        return (left->key & 07777) < (right->key & 07777);
    }
    return left->key >> 12 < right->key >> 12;
}

/* Takes `count` symbols, at least one, off the front of a list and returns them sorted. */
static Symbol *take_sorted(Symbol **list, int count) {
    Symbol *first = *list;
    if (count == 1) {
        *list = first->next;
        first->next = NULL;
        return first;
    }
    Symbol *left = take_sorted(list, count / 2);
    Symbol *right = take_sorted(list, count - count / 2);
    Symbol **link = &first;
    while (left != NULL && right != NULL) {
        Symbol **least = comes_before(left, right) ? &left : &right;
        *link = *least;
        link = &(*least)->next;
        *least = *link;
    }
    *link = left != NULL ? left : right;
    return first;
}

/* Leaves out the symbols that LOCAL made, and the system text's unless the program used them. */
static bool is_wanted(Assembler *a, const Symbol *symbol) {
    int options = asm_list_options(a);
    int qualifier = (int)(symbol->key & 07777);
    if ((symbol->flags & (SYMBOL_KNOWN | SYMBOL_UNLISTED)) != SYMBOL_KNOWN ||
        (symbol->key & mask_left(12)) == NAME("'?") ||
        asm_find_note(&a->now->unlisted_qualifiers, (word)qualifier) != NULL) {
        return false;
    }
    return symbol->flags >> SYMBOL_REFERENCE_SHIFT != 0 ||
           (options & (qualifier == QUALIFIER_SYSTEM ? LIST_OPTION('T') : LIST_OPTION('N'))) != 0;
}

/* Takes the hash table apart. */
static Symbol *sorted_symbols(Assembler *a) {
    Symbol *list = NULL;
    int count = 0;
    for (int i = 0; i < SYMBOL_BUCKETS; i++) {
        while (a->symbols[i] != NULL) {
            Symbol *symbol = a->symbols[i];
            a->symbols[i] = symbol->next;
            if (is_wanted(a, symbol)) {
                symbol->next = list;
                list = symbol;
                count++;
            }
        }
    }
    return count == 0 ? NULL : take_sorted(&list, count);
}

static void add_value(Assembler *a, Row *row, const Symbol *symbol) {
    const Block *block = &a->blocks[SYMBOL_BLOCK(symbol)];
    bool negated = (symbol->flags & SYMBOL_NEGATED) != 0;
    word origin = asm_from_int(negated ? 0 - block->origin : block->origin);
    row_add_signed(row, block->origin == 0 ? symbol->value : asm_add(symbol->value, origin),
                   VALUE_END);
    if ((symbol->flags & (SYMBOL_EXTERNAL | SYMBOL_ALIAS)) != 0) {
        row_add_string(row, "X");
    } else if (block->base >= BASE_COMMON) {
        row_add_string(row, "C");
    } else if (block->base != BASE_ABSOLUTE && a->final_kind == PROGRAM_RELOCATABLE) {
        row_add_string(row, negated ? "-" : "+");
    }
    if ((block->name & mask_left(6)) != NAME(" ")) {
        row_tab(row, BLOCK_COLUMN);
        row_add_name(row, block->name);
    }
}

/* Turns a symbol's chain round, and gives its first reference. */
static int first_reference(const References *references, const Symbol *symbol) {
    int first = 0;
    for (int number = (int)(symbol->flags >> SYMBOL_REFERENCE_SHIFT); number != 0;) {
        word *reference = reference_at(references, number);
        int previous = (int)(*reference >> 42);
        *reference = (word)first << 42 | asm_low_bits(*reference, 42);
        first = number;
        number = previous;
    }
    return first;
}

/* XREF A gives the address, P the place in the listing and the flag, and B all three. */
static void add_reference(Assembler *a, Row *row, word reference) {
    int form = a->now->reference_form;
    int position = (int)(reference & ADDRESS_FIELD);
    char text[4];
    if (form != 'A' && a->options->paged) {
        row_add_number(row, (word)(position >> ASM_PAGE_SHIFT), 10, row->length + 4);
        asm_spell_number(text, (word)(position & ((1 << ASM_PAGE_SHIFT) - 1)), 10, 2);
        row_add_string(row, "/");
        row_add_string(row, text);
    } else if (form != 'A') {
        row_add_number(row, (word)position, 10, row->length + 7);
    }
    if (form != 'A') {
        row_add_string(row, " ");
        row_add(row, &asm_characters[(int)(reference >> 36 & 077)], 1);
    }
    if (form == 'A' || form == 'B') {
        row_add_number(row, reference >> 18 & ADDRESS_FIELD, 8, row->length + 7);
    }
}

static void list_symbol(Assembler *a, Row *row, const Symbol *symbol) {
    const References *references = a->now->references;
    int width = a->now->reference_form == 'B' ? 16 : 9;
    row_tab(row, 1);
    row_add_name(row, symbol->key & mask_left(48));
    add_value(a, row, symbol);
    for (int number = first_reference(references, symbol); number != 0;) {
        word reference = *reference_at(references, number);
        if (row->length + width > LAST_COLUMN) {
            row_print(a, row);
        }
        row_tab(row, FIRST_COLUMN);
        add_reference(a, row, reference);
        number = (int)(reference >> 42);
    }
    row_print(a, row);
}

void asm_list_references(Assembler *a) {
    const References *references = a->now->references;
    int qualifier = 0;
    Row row;
    row.length = 0;
    row_print(a, &row);
    row_add_string(&row, " SYMBOLS AND THEIR REFERENCES");
    if (references != NULL && references->lost > 0) {
        row_add_number(&row, (word)references->lost, 10, row.length + 10);
        row_add_string(&row, " LOST REFERENCES");
    }
    row_print(a, &row);
    for (const Symbol *symbol = sorted_symbols(a); symbol != NULL; symbol = symbol->next) {
        if ((int)(symbol->key & 07777) != qualifier) {
            qualifier = (int)(symbol->key & 07777);
            row_print(a, &row);
            row_add_string(&row, qualifier == QUALIFIER_SYSTEM ? " SYSTEM TEXT" : " QUALIFIER ");
            row_add_name(&row, asm_qualifier_name(a, qualifier));
            row_print(a, &row);
        }
        list_symbol(a, &row, symbol);
    }
}

static void xref_pseudo(Assembler *a) {
    a->now->reference_form = (int)*a->now->at;
}

/* Each operand is a symbol or /qualifier/. */
static void noref_pseudo(Assembler *a) {
    Pass *p = a->now;
    do {
        const char *start = p->at;
        word name = asm_scan_text(a);
        int length = (int)(p->at - start);
        Symbol *symbol = asm_look_up(a, name, SYMBOL_KNOWN);
        if (length > 2 && *start == '/' && p->at[-1] == '/') {
            int number = asm_qualifier_number(a, asm_pack(a, start + 1, length - 2));
            asm_add_note(a, &p->unlisted_qualifiers, (word)number, 0);
        } else if (symbol != NULL) {
            symbol->flags |= SYMBOL_UNLISTED;
        }
    } while (asm_accept(a, ','));
}

const Pseudo asm_reference_pseudos[] = {
    {"XREF", xref_pseudo}, {"NOREF", noref_pseudo}, {NULL, NULL}};
