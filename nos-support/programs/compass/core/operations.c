/* The table of operations, and the statements that add to it or take from it without a macro. */
#include "nos-support/programs/compass/core/assembler.h"
#include "nos-support/programs/compass/core/shape.h"
#include "ppu/opcodes.h"

/* What the program defined comes before what is built in. NULL if there is neither. */
const Definition *asm_find_operation(Assembler *a, word key) {
    const Definition *found = asm_find(a->now->macros, key);
    if (found == NULL) {
        found = asm_find(a->operations->built_in, key);
    }
    return found != NULL && found->kind != OPERATION_NONE ? found : NULL;
}

/* The same for a name, which may also be a macro of the default system text. */
const Definition *asm_find_any_operation(Assembler *a, word name) {
    const Definition *found = name != 0 ? asm_find_operation(a, name) : NULL;
    return found != NULL ? found : asm_system_macro(a, name, name);
}

static void enter_operation(Assembler *a, word key, int kind, const void *row) {
    if (key != 0) {
        Definition *entry = asm_enter(a, a->now->macros, key);
        entry->kind = kind;
        entry->row = row;
    }
}

static void enter_synonym(Assembler *a, word key, const Definition *model) {
    if (model == NULL) {
        asm_error(a, 'A', "there is no such operation");
    } else if (key != 0) {
        Definition *synonym = asm_enter(a, a->now->macros, key);
        synonym->kind = model->kind;
        synonym->row = model->row;
        synonym->parameters = model->parameters;
        synonym->body = model->body;
    }
}

static void opsyn_pseudo(Assembler *a) {
    word name = a->now->label_length > 0 ? asm_label_text(a) : asm_required_label(a);
    enter_synonym(a, name, asm_find_any_operation(a, asm_scan_text(a)));
}

static void purgmac_pseudo(Assembler *a) {
    do {
        enter_operation(a, asm_scan_text(a), OPERATION_NONE, NULL);
    } while (asm_accept(a, ','));
    asm_expect_end(a);
}

static word checked_syntax(Assembler *a, const char *text, int length) {
    word key = asm_syntax_key(a, text, text + 2, length - 2);
    if (key == 0) {
        asm_error(a, 'A', "an instruction's form is written like SAB+Q or EQB,B,Q");
    }
    return key;
}

/* Its commas do not divide the operand. */
static word scan_syntax(Assembler *a, word *name) {
    Pass *p = a->now;
    const char *start = p->at;
    while (!asm_ends_operand(*p->at)) {
        p->at++;
    }
    *name = asm_pack(a, start, (int)(p->at - start));
    return checked_syntax(a, start, (int)(p->at - start));
}

static void cpsyn_pseudo(Assembler *a) {
    word name;
    word key = scan_syntax(a, &name);
    const Definition *model = key != 0 ? asm_find_operation(a, key) : NULL;
    enter_synonym(a, checked_syntax(a, a->now->label, a->now->label_length),
                  model != NULL ? model : asm_system_macro(a, key, name));
}

static void purgdef_pseudo(Assembler *a) {
    word name;
    enter_operation(a, scan_syntax(a, &name), OPERATION_NONE, NULL);
}

/* Reads a subfield, or gives 0 at the end of the operand. */
static int next_number(Assembler *a, int limit) {
    word number;
    asm_absolute(a, EVALUATE_EARLY, 60, &number);
    asm_accept(a, ',');
    if (number > (word)limit) {
        asm_error_about(a, 'A', "an operand of % is out of range", a->now->operation_name);
        return 0;
    }
    return (int)number;
}

/* form CPOP control,code,sources,machine */
static void cpop_pseudo(Assembler *a) {
    CpuRow *row = asm_port_allocate(a->port, sizeof(CpuRow), ASM_FOR_PASS);
    row->control = next_number(a, 7);
    row->code = next_number(a, 0777);
    row->sources = next_number(a, 0333);
    int machine = next_number(a, 077);
    row->machine = machine == 6 || machine == 7 ? '0' + machine : 0;
    asm_expect_end(a);
    enter_operation(a, checked_syntax(a, a->now->label, a->now->label_length), OPERATION_CPOP, row);
}

/* name PPOP format,word,machine */
static void ppop_pseudo(Assembler *a) {
    static const int forms[] = {0,         PP_FORM_INDEXED, PP_FORM_RELATIVE, PP_FORM_CONSTANT,
                                PP_FORM_D, PP_FORM_INDEXED, PP_FORM_SHIFT,    PP_FORM_M_D};
    PpRow *row = asm_port_allocate(a->port, sizeof(PpRow), ASM_FOR_PASS);
    int format = next_number(a, 7);
    row->form = forms[format];
    row->code = next_number(a, 07777);
    next_number(a, 077);
    asm_expect_end(a);
    if (format == 0) {
        asm_error(a, 'A', "PPOP's format is from 1 to 7");
    }
    enter_operation(a, asm_required_label(a), OPERATION_PP, row);
}

/* ENDM and ENDD do nothing either, when they are left over. */
static void nil_pseudo(Assembler *a) {
    a->now->at = "";
}

const Pseudo asm_operation_pseudos[] = {
    {"OPSYN", opsyn_pseudo},
    {"PURGMAC", purgmac_pseudo},
    {"CPSYN", cpsyn_pseudo},
    {"PURGDEF", purgdef_pseudo},
    {"CPOP", cpop_pseudo},
    {"PPOP", ppop_pseudo},
    {"NIL", nil_pseudo},
    {"ENDM", nil_pseudo},
    {"ENDD", nil_pseudo},
    {"ENDIF", nil_pseudo},
    {NULL, NULL},
};
