/* The symbol table, and the statements that define symbols without placing anything. */
#include "nos-support/programs/compass/core/assembler.h"

Symbol *asm_find_symbol(Assembler *a, word key) {
    Symbol *symbol = a->symbols[asm_hash(key, SYMBOL_BUCKETS)];
    while (symbol != NULL && symbol->key != key) {
        symbol = symbol->next;
    }
    return symbol;
}

static Symbol *enter_symbol(Assembler *a, word key) {
    Symbol *symbol = asm_find_symbol(a, key);
    if (symbol == NULL) {
        int bucket = asm_hash(key, SYMBOL_BUCKETS);
        symbol = asm_port_allocate(a->port, sizeof(Symbol), ASM_FOR_PROGRAM);
        symbol->key = key;
        symbol->next = a->symbols[bucket];
        a->symbols[bucket] = symbol;
    }
    return symbol;
}

static Symbol *with_flag(Symbol *symbol, int flag) {
    return symbol != NULL && (symbol->flags & flag) != 0 ? symbol : NULL;
}

/* Tries the current qualifier, the global symbols and then the system text's. `flag` is
 * SYMBOL_KNOWN or SYMBOL_DEFINED. */
Symbol *asm_look_up(Assembler *a, word name, int flag) {
    int qualifier = a->now->qualifier.current;
    Symbol *symbol = with_flag(asm_find_symbol(a, name | (word)qualifier), flag);
    if (symbol == NULL && qualifier != 0) {
        symbol = with_flag(asm_find_symbol(a, name), flag);
    }
    if (symbol == NULL && a->now->system_symbols) {
        symbol = with_flag(asm_find_symbol(a, name | QUALIFIER_SYSTEM), flag);
    }
    return symbol;
}

/* A0 to X7, or a letter and a period before a symbol that gives the number. */
bool asm_is_register(const char *text) {
    if (text[0] != 'A' && text[0] != 'B' && text[0] != 'X') {
        return false;
    }
    if (text[1] == '.') {
        return !asm_ends_name(text[2]);
    }
    return text[1] >= '0' && text[1] <= '7' && asm_ends_name(text[2]);
}

static bool is_symbol_name(Assembler *a, word name) {
    char text[11];
    asm_spell(text, name);
    if (asm_is_digit(text[0]) || text[0] == '$' || text[0] == '=') {
        asm_error_about(a, 'L', "% cannot be a symbol, because of its first character", name);
        return false;
    }
    if (a->now->kind != PROGRAM_PP && asm_is_register(text)) {
        asm_error_about(a, 'L', "% is a register, so it cannot be a symbol", name);
        return false;
    }
    return true;
}

static void set_value(Symbol *symbol, word number, int flags) {
    symbol->value = number;
    symbol->flags = (symbol->flags & SYMBOL_WANTED) | flags;
}

/* Gives an early value to a name, or to 0, which does nothing. */
void asm_define(Assembler *a, word name, const Value *value, int flags) {
    if (name == 0 || !is_symbol_name(a, name)) {
        return;
    }
    if (value->external != NULL) {
        asm_error_about(a, 'A', "% cannot be defined by an external symbol", name);
        return;
    }
    flags |= SYMBOL_KNOWN | SYMBOL_DEFINED | value->block << SYMBOL_BLOCK_SHIFT;
    flags |= (value->is_address ? SYMBOL_ADDRESS : 0) | (value->weight < 0 ? SYMBOL_NEGATED : 0);
    bool global = (flags & SYMBOL_EXTERNAL) != 0;
    Symbol *symbol = enter_symbol(a, name | (word)(global ? 0 : a->now->qualifier.current));
    if ((symbol->flags & SYMBOL_DEFINED) == 0 || (symbol->flags & flags & SYMBOL_VARIABLE) != 0) {
        set_value(symbol, value->number, flags);
    } else if (symbol->value != value->number ||
               (symbol->flags | SYMBOL_WANTED) != (flags | SYMBOL_WANTED)) {
        asm_error_about(a, 'D', "% is already defined", name);
    }
}

void asm_define_label(Assembler *a) {
    Value location;
    asm_location(a, &location);
    asm_define(a, asm_label_name(a), &location, 0);
}

/* Notes a symbol that =X or =S names, to be defined at END if the program has not done so. */
Symbol *asm_want(Assembler *a, word name, bool storage) {
    Symbol *symbol = enter_symbol(a, name);
    if ((symbol->flags & SYMBOL_WANTED) == 0) {
        symbol->flags |= SYMBOL_WANTED;
        asm_add_note(a, &a->now->wanted, name, storage ? 1 : 0);
    }
    return with_flag(symbol, SYMBOL_KNOWN);
}

void asm_settle_wanted(Assembler *a) {
    for (const Note *note = a->now->wanted.first; note != NULL; note = note->next) {
        Symbol *symbol = asm_find_symbol(a, note->name);
        if ((symbol->flags & SYMBOL_DEFINED) != 0) {
            continue;
        }
        if (note->value != 0) {
            set_value(symbol, (word)a->literal_words++,
                      SYMBOL_KNOWN | SYMBOL_ADDRESS | BLOCK_LITERALS << SYMBOL_BLOCK_SHIFT);
        } else {
            set_value(symbol, 0, SYMBOL_KNOWN | SYMBOL_EXTERNAL);
        }
    }
}

/* Between the passes. */
void asm_forget_definitions(Assembler *a) {
    for (int i = 0; i < SYMBOL_BUCKETS; i++) {
        for (Symbol *symbol = a->symbols[i]; symbol != NULL; symbol = symbol->next) {
            symbol->flags -= symbol->flags & (SYMBOL_DEFINED | SYMBOL_WANTED);
        }
    }
}

/* Qualifiers are numbered as they are first met, which is the same order in both passes. */
int asm_qualifier_number(Assembler *a, word name) {
    Notes *qualifiers = &a->now->qualifiers;
    if (name == 0) {
        return 0;
    }
    if (asm_find_note(qualifiers, name) == NULL) {
        if (qualifiers->count == QUALIFIER_SYSTEM - 1) {
            asm_error(a, 'F', "there are too many qualifiers");
            return 0;
        }
        asm_add_note(a, qualifiers, name, (word)qualifiers->count + 1);
    }
    return (int)asm_find_note(qualifiers, name)->value;
}

static void qual_pseudo(Assembler *a) {
    Pass *p = a->now;
    if (asm_accept(a, '*')) {
        asm_change_back(&p->qualifier, 0);
    } else {
        word name = asm_ends_operand(*p->at) ? 0 : asm_scan_name(a);
        asm_change(&p->qualifier, asm_qualifier_number(a, name));
    }
    asm_expect_end(a);
}

/* `keep` is 1 for MAX and -1 for MIN, which take a list. */
static void define_from_operand(Assembler *a, int flags, int keep) {
    Value values[2];
    int best = 0;
    word name = asm_required_label(a);
    asm_expression(a, EVALUATE_EARLY, 60, &values[0]);
    while (keep != 0 && asm_accept(a, ',')) {
        asm_expression(a, EVALUATE_EARLY, 60, &values[1 - best]);
        word gain = asm_add(values[1 - best].number, word_not(values[best].number));
        if (asm_is_negative(gain) == (keep < 0)) {
            best = 1 - best;
        }
    }
    asm_expect_end(a);
    asm_define(a, name, &values[best], flags);
    asm_list_value(a, &values[best]);
}

static void equ_pseudo(Assembler *a) {
    define_from_operand(a, 0, 0);
}

static void set_pseudo(Assembler *a) {
    define_from_operand(a, SYMBOL_VARIABLE, 0);
}

static void max_pseudo(Assembler *a) {
    define_from_operand(a, SYMBOL_VARIABLE, 1);
}

static void min_pseudo(Assembler *a) {
    define_from_operand(a, SYMBOL_VARIABLE, -1);
}

static void ext_pseudo(Assembler *a) {
    Value zero;
    asm_clear_value(&zero);
    do {
        asm_define(a, asm_scan_name(a), &zero, SYMBOL_EXTERNAL);
    } while (asm_accept(a, ','));
    asm_expect_end(a);
}

static void sst_pseudo(Assembler *a) {
    a->now->system_symbols = true;
}

const Pseudo asm_symbol_pseudos[] = {
    {"EQU", equ_pseudo}, {"=", equ_pseudo},   {"SET", set_pseudo},
    {"MAX", max_pseudo}, {"MIN", min_pseudo}, {"QUAL", qual_pseudo},
    {"EXT", ext_pseudo}, {"SST", sst_pseudo}, {NULL, NULL},
};
