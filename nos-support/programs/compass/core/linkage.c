/* What a program tells the loader: entry points, externals, replication and loader directives. */
#include "nos-support/formats/binary/directives.h"
#include "nos-support/programs/compass/core/assembler.h"

static bool check_relocatable(Assembler *a) {
    if (a->now->kind != PROGRAM_RELOCATABLE) {
        asm_error_about(a, 'O', "% needs a relocatable program", a->now->operation_name);
    }
    return a->now->kind == PROGRAM_RELOCATABLE;
}

/* Looks at the next name, which the loader is to know. */
static word peek_linkage_name(Assembler *a) {
    const char *start = a->now->at;
    word name = asm_scan_name(a);
    if (asm_low_bits(name, 18) != 0) {
        asm_error_about(a, 'A', "the entry point % is longer than 7 characters", name);
    }
    a->now->at = start;
    return name;
}

/* Gives the loader's 9/base, 18/address, or 0 after an error. */
static int scan_place(Assembler *a) {
    Value value;
    return asm_late_address(a, &value) >= 0 ? asm_place_of(a, &value) : 0;
}

static void declare_entries(Assembler *a, word condition) {
    Notes *entries = &a->now->section->entries;
    a->now->reference_flag = 'E';
    do {
        word name = peek_linkage_name(a);
        int place = scan_place(a);
        if (asm_find_note(entries, name) == NULL) {
            asm_add_note(a, entries, name, (word)place | condition);
        }
    } while (asm_accept(a, ','));
    asm_expect_end(a);
}

static void entry_pseudo(Assembler *a) {
    declare_entries(a, 0);
}

static void entryc_pseudo(Assembler *a) {
    declare_entries(a, a->now->kind == PROGRAM_RELOCATABLE ? CONDITIONAL_ENTRY : 0);
}

/* Reads END's operand. A relocatable program may start at another's entry point. */
void asm_scan_transfer(Assembler *a) {
    Section *section = a->sections;
    word name = peek_linkage_name(a);
    const Symbol *symbol = asm_look_up(a, name, SYMBOL_KNOWN);
    section->transfer_name = name;
    if (a->now->kind != PROGRAM_RELOCATABLE ||
        (symbol != NULL && (symbol->flags & SYMBOL_EXTERNAL) == 0)) {
        section->transfer_address = scan_place(a);
        return;
    }
    asm_scan_name(a);
    if (symbol == NULL) {
        asm_error_about(a, '8', "% is not defined, so another program must have it as an entry",
                        name);
    }
}

static void ext_pseudo(Assembler *a) {
    Value zero;
    asm_clear_value(&zero);
    a->now->reference_flag = 'X';
    do {
        asm_define(a, asm_scan_name(a), &zero, SYMBOL_EXTERNAL);
    } while (asm_accept(a, ','));
    asm_expect_end(a);
}

static int replication_count(Assembler *a, int limit) {
    word number;
    asm_absolute(a, EVALUATE_LATE, 60 + FIELD_IS_COUNT, &number);
    if (number > (word)limit) {
        asm_error(a, 'A', "a count is negative or too large");
        return 0;
    }
    return (int)number;
}

/* S/source,D/destination,C/copies,B/words,I/increment, in any order. */
static void scan_replication(Assembler *a, Replication *replication) {
    do {
        word letter = asm_scan_name(a);
        letter = asm_accept(a, '/') ? letter : 0;
        if (letter == NAME("S")) {
            replication->source = scan_place(a);
        } else if (letter == NAME("D")) {
            replication->destination = scan_place(a);
        } else if (letter == NAME("C")) {
            replication->copies = replication_count(a, ADDRESS_FIELD);
        } else if (letter == NAME("B")) {
            replication->words = replication_count(a, 077777);
        } else if (letter == NAME("I")) {
            replication->increment = replication_count(a, ADDRESS_FIELD);
        } else {
            asm_error(a, 'A',
                      "the operands are S/source, D/destination, C/copies, B/words and I/step");
        }
    } while (asm_accept(a, ','));
    asm_expect_end(a);
}

static void replicate(Assembler *a, bool deferred, bool conditional) {
    Replication replication = {0};
    replication.deferred = deferred;
    if (!check_relocatable(a)) {
        return;
    }
    scan_replication(a, &replication);
    if (a->pass == 2 && replication.source == 0) {
        asm_error(a, 'A', "S/source is needed");
    } else if (a->pass == 2) {
        module_condition(&a->now->writer, conditional);
        module_replicate(&a->now->writer, &replication);
    }
}

static void rep_pseudo(Assembler *a) {
    replicate(a, true, false);
}

static void repi_pseudo(Assembler *a) {
    replicate(a, false, false);
}

static void repc_pseudo(Assembler *a) {
    replicate(a, false, true);
}

static void ldset_pseudo(Assembler *a) {
    Pass *p = a->now;
    DirectiveScanner scanner;
    scanner.at = p->at;
    scanner.characters = asm_characters;
    scanner.blank_ends = true;
    int count = check_relocatable(a) ? directive_options(&scanner, p->item, ITEM_LIMIT) : 0;
    if (count < 0 || p->loader_options.count + count > 07777) {
        asm_error(a, 'A', "this is not an option of LDSET");
        return;
    }
    for (int i = 0; i < count; i++) {
        asm_add_note(a, &p->loader_options, 0, p->item[i]);
    }
}

static void lcc_pseudo(Assembler *a) {
    const char *text = asm_free_text(a);
    int length = 0;
    while (!asm_ends_operand(text[length])) {
        length++;
    }
    if (length == 0) {
        asm_error(a, 'A', "LCC needs a loader directive, such as OVERLAY(FILE,0,0)");
    } else if (check_relocatable(a)) {
        Line **link = &a->now->directives;
        while (*link != NULL) {
            link = &(*link)->next;
        }
        *link = asm_store_line(a, text, length);
    }
}

const Pseudo asm_linkage_pseudos[] = {
    {"ENTRY", entry_pseudo}, {"ENTRYC", entryc_pseudo}, {"EXT", ext_pseudo},
    {"REP", rep_pseudo},     {"REPI", repi_pseudo},     {"REPC", repc_pseudo},
    {"LDSET", ldset_pseudo}, {"LCC", lcc_pseudo},       {NULL, NULL},
};
