/* The two passes over each program, and the choice of what handles a statement. */
#include "nos-support/programs/compass/core/assembler.h"

static void enter_pseudos(Assembler *a, const Pseudo *table) {
    for (; table->name != NULL; table++) {
        Definition *entry = asm_enter(a, a->operations->built_in, asm_name(a, table->name));
        entry->kind = OPERATION_PSEUDO;
        entry->row = table;
    }
}

static void enter_operations(Assembler *a) {
    static const Pseudo *const tables[] = {
        asm_block_pseudos,     asm_condition_pseudos, asm_data_pseudos,      asm_linkage_pseudos,
        asm_listing_pseudos,   asm_macro_pseudos,     asm_micro_pseudos,     asm_mode_pseudos,
        asm_operation_pseudos, asm_program_pseudos,   asm_reference_pseudos, asm_repeat_pseudos,
        asm_section_pseudos,   asm_symbol_pseudos,    asm_error_pseudos};
    int *display_code = a->operations->display_code;
    for (int character = 0; character < COUNT_OF(a->operations->display_code); character++) {
        display_code[character] = 0100;
    }
    for (int code = 0; code < 0100; code++) {
        display_code[(int)asm_characters[code]] = code;
    }
    for (int i = 0; i < COUNT_OF(tables); i++) {
        enter_pseudos(a, tables[i]);
    }
    asm_enter_cpu_operations(a);
    asm_enter_pp_operations(a);
}

static void unknown_operation(Assembler *a, bool is_pp_instruction) {
    Pass *p = a->now;
    if (is_pp_instruction) {
        asm_error_about(a, 'O', "% is a PP instruction, which needs PERIPH", p->operation_name);
    } else {
        int shown = p->operation_length < 10 ? p->operation_length : 10;
        word name = asm_pack(a, p->operation, shown);
        asm_error_about(a, 'O', name != 0 ? "% is not an operation" : "this is not an operation",
                        name);
    }
    asm_begin_code(a, false); /* defines the label, to spare the errors that would follow */
}

/* A symbol with no operation is given a word of zero. */
static void blank_operation(Assembler *a) {
    Pass *p = a->now;
    word name = asm_pack(a, p->label, p->label_length);
    if (name == NAME("+") || name == NAME("-")) {
        asm_begin_code(a, false);
        return;
    }
    if (name == NAME("NO") || name == NAME("PS") || asm_find_any_operation(a, name) != NULL) {
        asm_error_about(a, '6', "% is taken as a symbol, because it starts in column 1 or 2", name);
    }
    asm_begin_code(a, true);
    asm_emit(a, 0, asm_word_bits(a));
}

/* As in COMPASS, what comes before IDENT is a comment. False if this statement is such. */
static bool is_in_program(Assembler *a) {
    Pass *p = a->now;
    if (p->identified || p->operation_name == NAME("IDENT") || asm_in_system_text(a)) {
        return true;
    }
    if (p->operation_name == NAME("END")) {
        asm_missing_ident(a);
        return true;
    }
    if (!p->has_stray_lines) {
        asm_error(a, '8', "lines outside IDENT and END are taken as comments");
    }
    p->has_stray_lines = true;
    return false;
}

static void dispatch(Assembler *a) {
    Pass *p = a->now;
    const Definition *found =
        p->operation_name != 0 ? asm_find_operation(a, p->operation_name) : NULL;
    int kind = found != NULL ? found->kind : OPERATION_NONE;
    if (kind == OPERATION_PSEUDO) {
        const Pseudo *pseudo = found->row;
        pseudo->run(a);
    } else if (kind >= OPERATION_MACRO) {
        asm_call_macro(a, found);
    } else if (kind == OPERATION_PP && p->kind == PROGRAM_PP) {
        asm_pp_instruction(a, found->row);
    } else if (p->operation_length == 0) {
        blank_operation(a);
    } else if (p->kind == PROGRAM_PP || !asm_cpu_instruction(a)) {
        found = asm_system_macro(a, p->operation_name, p->operation_name);
        if (found != NULL) {
            asm_call_macro(a, found);
        } else {
            unknown_operation(a, kind == OPERATION_PP);
        }
    }
}

/* Assembles what is left of the top frame, and pops it. */
void asm_assemble_frame(Assembler *a) {
    Pass *p = a->now;
    int floor = p->depth;
    while (asm_next_statement(a, floor)) {
        asm_edit(a);
        if (!asm_split(a)) {
            asm_skip_blank_line(a);
        } else if (!(p->skipping && asm_skips_statement(a)) && is_in_program(a)) {
            dispatch(a);
        }
    }
    while (p->depth >= floor) {
        asm_pop_frame(a);
    }
}

static void read_system_texts(Assembler *a) {
    Pass *p = a->now;
    for (int number = 0; !p->ended; number++) {
        AsmSource *text = asm_port_open_system_text(a->port, number);
        if (text == NULL) {
            break;
        }
        p->qualifier.current = QUALIFIER_SYSTEM;
        asm_push_file(a, FRAME_SYSTEM_TEXT, text);
        asm_assemble_frame(a);
        p->qualifier.current = 0;
        p->base.current = 'D';
        p->list.current = LIST_DEFAULT;
    }
}

static void run_pass(Assembler *a, Reader *reader, int number) {
    asm_port_release(a->port, ASM_FOR_PASS);
    Pass *p = asm_port_allocate(a->port, sizeof(Pass), ASM_FOR_PASS);
    a->now = p;
    a->pass = number;
    p->base.current = 'D';
    p->list.current = LIST_DEFAULT;
    p->code.current = 'D';
    p->reference_form = a->options->reference_form;
    p->source_comment_column = COMMENT_COLUMN;
    p->source = reader->source;
    p->line = p->original;
    asm_begin_pass(a);
    asm_push_frame(a, FRAME_SOURCE)->reader = reader;
    read_system_texts(a);
    asm_assemble_frame(a);
    if (!p->ended && (p->identified || a->is_first)) {
        p->source = reader->source;
        p->line_number = reader->cards_read > 1 ? reader->cards_read - 1 : 1;
        asm_error(a, 'O', p->identified ? "END is missing" : "the source has no program in it");
    }
    if (!p->has_end) {
        asm_end_group(a); /* so that the second pass can report what is wrong */
    }
    asm_list_end(a);
}

static void copy_reader(Reader *to, const Reader *from) {
    to->source = from->source;
    to->cards_read = from->cards_read;
    to->length = from->length;
    asm_copy(to->card, from->card, from->length < 0 ? 0 : from->length);
}

/* False if the rest of the source cannot hold another program. */
static bool assemble_program(Assembler *a, Reader *reader) {
    Reader start;
    char name[11];
    copy_reader(&start, reader);
    asm_port_mark(reader->source);
    run_pass(a, reader, 1);
    if (!a->now->identified && !a->now->has_stray_lines && !a->is_first) {
        return false; /* only comments followed the last END */
    }
    a->final_kind = a->now->kind;
    asm_forget_definitions(a);
    copy_reader(reader, &start);
    asm_port_rewind(reader->source);
    if (a->options->listing) {
        asm_port_page(a->port, a->title, "");
    }
    run_pass(a, reader, 2);
    if (!a->now->identified && !a->is_first) {
        return false;
    }
    if (a->errors == 0) {
        asm_write_records(a);
    }
    asm_list_summary(a);
    asm_spell(name, a->sections->name);
    asm_port_end_program(a->port, name, a->errors);
    return a->now->ending && reader->length >= 0;
}

int asm_run(AsmPort *port, AsmSource *source, const AsmOptions *options) {
    Reader reader;
    int errors = 0;
    bool more = true;
    Operations *operations = asm_port_allocate(port, sizeof(Operations), ASM_FOR_RUN);
    reader.source = source;
    reader.cards_read = 0;
    asm_read_ahead(&reader);
    for (bool is_first = true; more; is_first = false) {
        Assembler *a = asm_port_allocate(port, sizeof(Assembler), ASM_FOR_PROGRAM);
        a->port = port;
        a->options = options;
        a->operations = operations;
        a->display_code = operations->display_code;
        a->is_first = is_first;
        if (is_first) {
            enter_operations(a);
        }
        more = assemble_program(a, &reader);
        errors += a->errors;
        asm_port_release(port, ASM_FOR_PASS);
        asm_port_release(port, ASM_FOR_PROGRAM);
    }
    asm_port_release(port, ASM_FOR_RUN);
    return errors;
}
