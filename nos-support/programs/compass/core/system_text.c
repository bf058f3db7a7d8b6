/* The default system text is never read whole. Each macro and routine in it is a member that the
 * port can open by name, and is read only when a program first asks for it.
 *
 * A macro is wanted in the middle of a statement, so it is read here without the usual machinery.
 * Its member has a fixed layout: the heading with its fields in columns 2, 11 and 18 and commas
 * between the parameters, and then the body, with no continuation lines and no ENDM. */
#include "nos-support/programs/compass/core/assembler.h"

enum { LOCATION_COLUMN = 1, OPERATION_COLUMN = 10, OPERAND_COLUMN = 17 };

static void read_heading(Assembler *a, Definition *macro, const Reader *reader) {
    char names[ASM_CARD_COLUMNS + 2];
    const char *list = reader->length > OPERAND_COLUMN ? reader->card + OPERAND_COLUMN : "";
    int length = 0;
    macro->kind = OPERATION_MACRO;
    if (reader->card[LOCATION_COLUMN] == ' ') {
        macro->kind = OPERATION_LABEL_MACRO;
        while (*list != 0 && *list++ != ',') {
        }
    }
    for (; !asm_ends_operand(list[length]); length++) {
        names[length] = list[length];
    }
    names[length] = ',';
    macro->parameters = asm_new_line(a, names, length > 0 ? length + 1 : 0, ASM_FOR_RUN);
    macro->row = "S"; /* the LIST option that shows its expansion */
}

static bool is_heading(Assembler *a, const Reader *reader) {
    word operation = reader->length >= OPERATION_COLUMN + 5
                         ? asm_pack(a, reader->card + OPERATION_COLUMN, 5)
                         : 0;
    return operation == NAME("MACRO") || operation == NAME("OPDEF");
}

static void read_macro(Assembler *a, Definition *macro, AsmSource *member) {
    Reader reader;
    Line **link = &macro->body;
    reader.source = member;
    reader.cards_read = 0;
    asm_read_ahead(&reader);
    if (!is_heading(a, &reader)) {
        return;
    }
    read_heading(a, macro, &reader);
    for (asm_read_ahead(&reader); reader.length >= 0; asm_read_ahead(&reader)) {
        if (reader.card[0] != '*') {
            *link = asm_new_line(a, reader.card, reader.length, ASM_FOR_RUN);
            link = &(*link)->next;
        }
    }
}

/* `key` is the name, or an OPDEF's shape. NULL if there is none, or the program has purged it. */
const Definition *asm_system_macro(Assembler *a, word key, word name) {
    Definition **known = a->operations->system_macros;
    if (!a->options->default_text || name == 0 || asm_find(a->now->macros, key) != NULL) {
        return NULL;
    }
    Definition *macro = asm_find(known, key);
    AsmSource *member = macro == NULL ? asm_port_open_member(a->port, name) : NULL;
    if (member != NULL) {
        macro = asm_enter(a, known, key);
        read_macro(a, macro, member);
        asm_port_close(member);
    }
    return macro != NULL && macro->kind != OPERATION_NONE ? macro : NULL;
}

/* Makes a routine the next input. Only routines' names end in =, so an external that is named like
 * a macro finds nothing. */
bool asm_start_system_routine(Assembler *a, word name) {
    char text[11];
    asm_spell(text, name);
    if (!a->options->default_text || name == 0 || text[asm_length(text) - 1] != '=') {
        return false;
    }
    AsmSource *member = asm_port_open_member(a->port, name);
    if (member != NULL) {
        asm_push_file(a, FRAME_MEMBER, member);
    }
    return member != NULL;
}

bool asm_in_system_routine(Assembler *a) {
    return a->now->depth > 0 && a->now->frames[a->now->depth - 1].kind == FRAME_MEMBER;
}
