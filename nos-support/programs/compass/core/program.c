/* The statements that begin, describe and end a program. A system text's are passed over. */
#include "nos-support/lib/name.h"
#include "nos-support/programs/compass/core/assembler.h"

void asm_missing_ident(Assembler *a) {
    asm_error(a, 'O', "a program must begin with IDENT");
    a->now->identified = true;
    asm_start_image(a, -1);
}

/* Gives -1 if the subfield is empty. */
static int late_address(Assembler *a) {
    Value value;
    if (asm_ends_subfield(*a->now->at) || !asm_expression(a, EVALUATE_LATE, 18, &value)) {
        return -1;
    }
    int address = asm_to_int(value.number);
    if (value.external != NULL || value.weight < 0 || address < 0 || address > 0377777) {
        asm_error(a, 'A', "this is not an address within the program");
        return -1;
    }
    return address;
}

/* IDENT name,origin,entry */
static void ident_pseudo(Assembler *a) {
    Pass *p = a->now;
    if (asm_in_system_text(a)) {
        return;
    }
    if (p->identified) {
        asm_error(a, 'O', "END must come before another IDENT; overlays are not provided");
        return;
    }
    p->identified = true;
    p->name = asm_scan_name(a) & mask_left(6 * ENTRY_NAME_LIMIT);
    if (a->pass == 1) {
        asm_spell(a->title, p->name);
    }
    int origin = asm_accept(a, ',') ? late_address(a) : -1;
    p->transfer_address = asm_accept(a, ',') ? late_address(a) : -1;
    asm_expect_end(a);
    asm_start_image(a, origin);
}

static void set_kind(Assembler *a, int kind) {
    Pass *p = a->now;
    if (asm_in_system_text(a)) {
        return;
    }
    if (p->started || p->kind == PROGRAM_PP) {
        asm_error_about(a, 'O', "% must come before any code, ORG or USE", p->operation_name);
        return;
    }
    p->kind = kind;
    asm_use(a, -1);
    p->block.count = 0;
}

static void abs_pseudo(Assembler *a) {
    set_kind(a, PROGRAM_ABSOLUTE);
}

static void periph_pseudo(Assembler *a) {
    a->now->jumps_are_addresses = asm_accept(a, 'J');
    asm_expect_end(a);
    set_kind(a, PROGRAM_PP);
}

/* Reads a symbol that the loader is to know, and returns its name and address. */
static word scan_entry(Assembler *a, int *address) {
    Pass *p = a->now;
    const char *start = p->at;
    word name = asm_scan_name(a);
    if (asm_low_bits(name, 18) != 0) {
        asm_error_about(a, 'A', "the entry point % is longer than 7 characters", name);
    }
    Symbol *symbol = asm_look_up(a, name, SYMBOL_KNOWN);
    p->at = start;
    *address = late_address(a);
    if (*address < 0) {
        *address = 0;
    } else if (a->final_kind == PROGRAM_RELOCATABLE && symbol != NULL &&
               symbol->flags >> SYMBOL_BLOCK_SHIFT != BLOCK_ABSOLUTE) {
        *address += RELATIVE_TO_PROGRAM;
    }
    return name;
}

static void entry_pseudo(Assembler *a) {
    Pass *p = a->now;
    do {
        int address;
        word name = scan_entry(a, &address);
        if (asm_find_note(&p->entries, name) == NULL) {
            asm_add_note(a, &p->entries, name, (word)address);
        }
    } while (asm_accept(a, ','));
    asm_expect_end(a);
}

static void comment_pseudo(Assembler *a) {
    Pass *p = a->now;
    const char *text = asm_free_text(a);
    int limit = asm_in_system_text(a) ? 0 : PREFIX_COMMENT_WORDS * 10;
    while (*text != 0 && p->comment_length < limit) {
        p->comment[p->comment_length++] = *text++;
    }
    do {
        if (p->comment_length < limit) {
            p->comment[p->comment_length++] = ' ';
        }
    } while (p->comment_length % 10 != 0);
}

/* The binary is then the source itself, for the G parameter of another assembly. */
static void stext_pseudo(Assembler *a) {
    Pass *p = a->now;
    if (!asm_in_system_text(a) && !p->is_system_text) {
        p->name = p->label_length > 0 ? asm_label_name(a) & NAME_BITS : p->name;
        p->is_system_text = true;
    }
}

/* END in a file that XTEXT reads ends only that file. */
static bool end_included_file(Assembler *a) {
    Pass *p = a->now;
    int depth = p->depth;
    while (p->frames[depth - 1].reader == NULL) {
        depth--;
    }
    if (depth == 1) {
        return false;
    }
    while (p->depth > depth) {
        asm_pop_frame(a);
    }
    p->frames[depth - 1].reader->length = -1;
    return true;
}

static bool assemble_remote(Assembler *a, word name) {
    if (!asm_start_remote(a, name)) {
        return false;
    }
    asm_assemble_frame(a);
    return !a->now->ended;
}

/* Unnamed remote code goes at the end. So does named remote code that =X asks for, if the program
 * has not defined the name: that is how the system text supplies its subroutines. */
static void finish(Assembler *a) {
    Pass *p = a->now;
    while (assemble_remote(a, 0)) {
    }
    for (const Note *note = p->wanted.first; note != NULL; note = note->next) {
        const Definition *remote = asm_find(p->remote, note->name);
        if (remote != NULL && (asm_find_symbol(a, note->name)->flags & SYMBOL_DEFINED) == 0) {
            asm_close_blocks(a);
            asm_change(&p->qualifier, 0);
            asm_change(&p->base, 'D');
            assemble_remote(a, note->name);
        }
    }
    asm_close_blocks(a);
}

static void end_pseudo(Assembler *a) {
    Pass *p = a->now;
    if (p->ending || end_included_file(a)) {
        return;
    }
    int qualifier = p->qualifier.current;
    word label = asm_label_name(a);
    if (!asm_ends_operand(*p->at)) {
        p->transfer_name = scan_entry(a, &p->transfer_address);
    }
    asm_expect_end(a);
    asm_check_record(a);
    p->ending = true;
    finish(a);
    if (label != 0) {
        p->qualifier.current = qualifier;
        asm_define_end(a, label);
    }
    p->ended = true;
}

/* These ask for nothing that would change the binary. */
static void accepted_pseudo(Assembler *a) {
    a->now->at = "";
}

const Pseudo asm_program_pseudos[] = {
    {"IDENT", ident_pseudo},
    {"ABS", abs_pseudo},
    {"PERIPH", periph_pseudo},
    {"ENTRY", entry_pseudo},
    {"COMMENT", comment_pseudo},
    {"STEXT", stext_pseudo},
    {"END", end_pseudo},
    {"R=", asm_set_register},
    {"B1=1", accepted_pseudo},
    {"MACHINE", accepted_pseudo},
    {"NOREF", accepted_pseudo},
    {"XREF", accepted_pseudo},
    {"CTEXT", accepted_pseudo},
    {"ENDX", accepted_pseudo},
    {"B7=1", accepted_pseudo},
    {"NIL", accepted_pseudo},
    {NULL, NULL},
};
