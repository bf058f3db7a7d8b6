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
    if (symbol == NULL && (flag == SYMBOL_KNOWN ? a->has_system_symbols : a->now->system_symbols)) {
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

/* What a definition leaves alone. */
static long long kept_flags(const Symbol *symbol) {
    long long references = symbol->flags >> SYMBOL_REFERENCE_SHIFT << SYMBOL_REFERENCE_SHIFT;
    return references | (symbol->flags & (SYMBOL_WANTED | SYMBOL_UNLISTED));
}

static void set_value(Symbol *symbol, word number, int flags) {
    symbol->value = number;
    symbol->flags = kept_flags(symbol) | flags;
}

static void set_alias(Assembler *a, const Symbol *symbol, const Symbol *external) {
    Note *alias = asm_find_note(&a->aliases, symbol->key);
    if (alias != NULL) {
        alias->value = external->key;
    } else {
        asm_add_note(a, &a->aliases, symbol->key, external->key);
    }
}

/* The early value of a symbol. One in an earlier group of blocks has become absolute. */
void asm_symbol_value(Assembler *a, Symbol *symbol, Value *value) {
    value->number = symbol->value;
    value->block = SYMBOL_BLOCK(symbol);
    value->is_address = (symbol->flags & SYMBOL_ADDRESS) != 0;
    value->weight = 0;
    value->external = (symbol->flags & SYMBOL_EXTERNAL) != 0 ? symbol : NULL;
    if ((symbol->flags & SYMBOL_ALIAS) != 0) {
        value->external = asm_find_symbol(a, asm_find_note(&a->aliases, symbol->key)->value);
    }
    if (value->block == BLOCK_ABSOLUTE) {
        return;
    }
    const Block *block = &a->blocks[value->block];
    value->weight = (symbol->flags & SYMBOL_NEGATED) != 0 ? -1 : 1;
    if (block->group < a->now->group) {
        value->number = asm_add(value->number, asm_from_int(value->weight * block->origin));
        value->block = BLOCK_ABSOLUTE;
        value->weight = 0;
    }
}

/* Gives an early value to a name, or to 0, which does nothing. */
void asm_define(Assembler *a, word name, const Value *value, int flags) {
    if (name == 0 || !is_symbol_name(a, name)) {
        return;
    }
    flags |= value->external != NULL ? SYMBOL_ALIAS : 0;
    flags |= SYMBOL_KNOWN | SYMBOL_DEFINED | value->block << SYMBOL_BLOCK_SHIFT;
    flags |= (value->is_address ? SYMBOL_ADDRESS : 0) | (value->weight < 0 ? SYMBOL_NEGATED : 0);
    bool global = (flags & SYMBOL_EXTERNAL) != 0;
    Symbol *symbol = enter_symbol(a, name | (word)(global ? 0 : a->now->qualifier.current));
    if ((symbol->flags & SYMBOL_DEFINED) == 0 || (symbol->flags & flags & SYMBOL_VARIABLE) != 0) {
        set_value(symbol, value->number, flags);
        if (value->external != NULL) {
            set_alias(a, symbol, value->external);
        }
    } else if (symbol->value != value->number ||
               (symbol->flags | SYMBOL_ADDRESS) != (kept_flags(symbol) | flags | SYMBOL_ADDRESS)) {
        asm_error_about(a, 'D', "% is already defined", name);
    }
    if ((symbol->flags & SYMBOL_WANTED) == 0 && asm_in_system_routine(a) &&
        a->now->qualifier.current != QUALIFIER_SYSTEM) {
        symbol->flags |= SYMBOL_UNLISTED;
    }
    int flag = a->now->reference_flag;
    asm_note_reference(a, symbol, flag == 'D' || flag == 'X' ? flag : 'L');
}

void asm_define_label(Assembler *a) {
    Value location;
    asm_location(a, &location);
    asm_define(a, asm_label_name(a), &location, 0);
}

/* Notes a symbol that has the prefix =S, =X or =Y, to be defined at END if the program has not done
 * so. It is a weak external only if it always has =Y. */
Symbol *asm_want(Assembler *a, word name, int prefix) {
    Notes *wanted = &a->now->wanted;
    Symbol *qualified = asm_find_symbol(a, name | (word)a->now->qualifier.current);
    Symbol *symbol = enter_symbol(a, name);
    if ((symbol->flags & SYMBOL_WANTED) == 0) {
        symbol->flags |= SYMBOL_WANTED | (prefix == 'Y' ? SYMBOL_WEAKLY_NAMED : 0);
        asm_add_note(a, wanted, name, (word)prefix);
    } else if (prefix != 'Y' && (symbol->flags & SYMBOL_WEAKLY_NAMED) != 0) {
        symbol->flags -= symbol->flags & SYMBOL_WEAKLY_NAMED;
        asm_find_note(wanted, name)->value = (word)prefix;
    }
    return with_flag(qualified, SYMBOL_KNOWN) != NULL ? qualified : with_flag(symbol, SYMBOL_KNOWN);
}

/* At END. Each =S symbol gets a word at the end of the zero block. */
void asm_settle_wanted(Assembler *a) {
    Pass *p = a->now;
    p->qualifier.current = 0;
    for (const Note *note = p->wanted.first; note != NULL; note = note->next) {
        Symbol *symbol = asm_find_symbol(a, note->name);
        if ((symbol->flags & SYMBOL_DEFINED) != 0) {
            continue;
        }
        if (note->value == 'S') {
            asm_use(a, p->zero_block);
            asm_set_counter(a, asm_block(a)->length);
            set_value(symbol, (word)asm_block(a)->counter,
                      SYMBOL_KNOWN | SYMBOL_ADDRESS | p->zero_block << SYMBOL_BLOCK_SHIFT);
            asm_emit(a, 0, asm_word_bits(a));
        } else {
            set_value(symbol, 0,
                      SYMBOL_KNOWN | SYMBOL_EXTERNAL | (note->value == 'Y' ? SYMBOL_WEAK : 0));
        }
    }
}

/* Between the passes. */
void asm_forget_definitions(Assembler *a) {
    for (int i = 0; i < SYMBOL_BUCKETS; i++) {
        for (Symbol *symbol = a->symbols[i]; symbol != NULL; symbol = symbol->next) {
            symbol->flags -= symbol->flags & (SYMBOL_DEFINED | SYMBOL_WANTED | SYMBOL_WEAKLY_NAMED);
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

/* Gives 0 for the global qualifier and the system text's. */
word asm_qualifier_name(Assembler *a, int number) {
    const Note *note = a->now->qualifiers.first;
    while (note != NULL && note->value != (word)number) {
        note = note->next;
    }
    return note != NULL ? note->name : 0;
}

/* The location field names a micro that receives the qualifier being left. */
static void qual_pseudo(Assembler *a) {
    Pass *p = a->now;
    char old[11];
    asm_spell(old, asm_qualifier_name(a, p->qualifier.current));
    asm_define_micro(a, asm_label_text(a), old, asm_length(old));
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
    a->now->reference_flag = 'D';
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

/* The default text's symbols are remote code, which is assembled under their qualifier. */
void asm_read_system_symbols(Assembler *a) {
    Pass *p = a->now;
    int qualifier = p->qualifier.current;
    int base = p->base.current;
    if (asm_start_remote(a, p->kind == PROGRAM_PP ? NAME("PPSYM=") : NAME("CPSYM="))) {
        p->frames[p->depth - 1].list_options |= LIST_OPTION('T');
        p->qualifier.current = QUALIFIER_SYSTEM;
        p->base.current = 'D';
        asm_assemble_frame(a);
        p->qualifier.current = qualifier;
        p->base.current = base;
    }
}

/* The operand names the system symbols that are to stay unknown. */
static void sst_pseudo(Assembler *a) {
    Pass *p = a->now;
    Notes left_out = {NULL, NULL, 0};
    while (!asm_ends_operand(*p->at)) {
        asm_add_note(a, &left_out, asm_scan_text(a), 0);
        asm_accept(a, ',');
    }
    p->system_symbols = a->has_system_symbols = true;
    asm_read_system_symbols(a);
    for (const Note *note = left_out.first; note != NULL; note = note->next) {
        Symbol *symbol = asm_find_symbol(a, note->name | QUALIFIER_SYSTEM);
        if (symbol != NULL) {
            set_value(symbol, 0, 0);
        }
    }
}

const Pseudo asm_symbol_pseudos[] = {
    {"EQU", equ_pseudo}, {"=", equ_pseudo},     {"SET", set_pseudo}, {"MAX", max_pseudo},
    {"MIN", min_pseudo}, {"QUAL", qual_pseudo}, {"SST", sst_pseudo}, {NULL, NULL},
};
