/* The statements that describe and end a program. A system text's are passed over. */
#include "nos-support/lib/name.h"
#include "nos-support/programs/compass/core/assembler.h"

static void set_kind(Assembler *a, int kind) {
    Pass *p = a->now;
    if (asm_in_system_text(a)) {
        return;
    }
    if (p->kind == PROGRAM_PP && !p->started) {
        return; /* PERIPH prevails over ABS */
    }
    if (p->started) {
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
    if (a->now->system_symbols) {
        asm_read_system_symbols(a); /* those for a PP, which the earlier SST left out */
    }
}

static void other_pp_pseudo(Assembler *a) {
    asm_error_about(a, 'O', "% is for the PPs of a later machine; a 6600's need PERIPH",
                    a->now->operation_name);
}

static void machine_pseudo(Assembler *a) {
    a->now->machine = (int)*a->now->at;
}

static void nolabel_pseudo(Assembler *a) {
    Pass *p = a->now;
    p->omitted = *p->at == 'I' ? OMIT_PREFIX : OMIT_PREFIX | OMIT_HEADER;
    if (*p->at != 'I' && !asm_ends_operand(*p->at)) {
        asm_error(a, 'A', "NOLABEL takes I or nothing");
    } else if (a->final_kind == PROGRAM_RELOCATABLE) {
        asm_error(a, 'O', "NOLABEL needs an absolute or PP program");
    }
}

/* Each comment takes whole words, and ends with a blank. */
static void comment_pseudo(Assembler *a) {
    Section *section = a->now->section;
    const char *text = asm_free_text(a);
    int length = asm_length(text);
    for (int first = 0; first <= length && !asm_in_system_text(a); first += 10) {
        word packed = 0;
        for (int i = first; i < first + 10; i++) {
            int code = a->display_code[i < length ? (int)text[i] : ' '];
            packed = packed << 6 | (word)(code < 0100 ? code : a->display_code[' ']);
        }
        if (section->comment_words < PREFIX_COMMENT_WORDS) {
            section->comment[section->comment_words++] = packed;
        }
    }
}

/* The binary is then the source itself, for the G parameter of another assembly. */
static void stext_pseudo(Assembler *a) {
    Pass *p = a->now;
    if (!asm_in_system_text(a) && !p->is_system_text) {
        if (p->label_length > 0) {
            p->section->name = asm_label_name(a) & NAME_BITS;
        }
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
static void assemble_remaining_code(Assembler *a) {
    Pass *p = a->now;
    while (assemble_remote(a, 0)) {
    }
    for (const Note *note = p->wanted.first; note != NULL && !p->ended; note = note->next) {
        if ((asm_find_symbol(a, note->name)->flags & SYMBOL_DEFINED) == 0 && note->value != 'Y' &&
            asm_start_remote(a, note->name)) {
            if (a->sections->next != NULL) {
                asm_error_about(a, '8',
                                "% goes in the last overlay; *CALL or XTEXT its deck instead",
                                note->name);
            }
            asm_close_blocks(a);
            p->qualifier.current = 0;
            p->base.current = p->code.current = 'D';
            asm_assemble_frame(a);
        }
    }
}

static void end_pseudo(Assembler *a) {
    Pass *p = a->now;
    if (p->ending || end_included_file(a)) {
        return;
    }
    int qualifier = p->qualifier.current;
    word label = asm_label_name(a);
    if (!asm_ends_operand(*p->at)) {
        asm_scan_transfer(a);
    }
    asm_expect_end(a);
    asm_check_section(a);
    p->ending = true;
    assemble_remaining_code(a);
    asm_close_blocks(a);
    if (label != 0) {
        p->qualifier.current = qualifier;
        asm_define_end(a, label);
    }
    asm_settle_wanted(a);
    asm_end_group(a);
    p->ended = p->has_end = true;
}

const Pseudo asm_program_pseudos[] = {
    {"ABS", abs_pseudo},         {"PERIPH", periph_pseudo},
    {"PPU", other_pp_pseudo},    {"CIPPU", other_pp_pseudo},
    {"MACHINE", machine_pseudo}, {"NOLABEL", nolabel_pseudo},
    {"COMMENT", comment_pseudo}, {"STEXT", stext_pseudo},
    {"END", end_pseudo},         {NULL, NULL},
};
