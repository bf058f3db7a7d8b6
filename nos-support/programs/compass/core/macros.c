/* Macros and OPDEFs: their definition and their calls. */
#include "nos-support/programs/compass/core/assembler.h"
#include "nos-support/programs/compass/core/shape.h"

static bool takes_label(int kind) {
    return kind == OPERATION_LABEL_MACRO || kind == OPERATION_LABEL_KEYWORD_MACRO;
}

static bool has_keywords(int kind) {
    return kind == OPERATION_KEYWORD_MACRO || kind == OPERATION_LABEL_KEYWORD_MACRO;
}

static bool opens_definition(word operation) {
    return operation == NAME("DUP") || operation == NAME("ECHO") || operation == NAME("MACRO") ||
           operation == NAME("MACROE") || operation == NAME("OPDEF");
}

/* Stores the next `count` statements, or with a count of 0 those up to a terminator that has this
 * name or none. Without a name of its own it also ends at any that no inner definition has. Lines
 * that start with * are left out, but blank ones stay, because they count. */
Line *asm_collect(Assembler *a, const char *terminator, word name, int count) {
    Pass *p = a->now;
    word end = asm_name(a, terminator);
    int first_line = p->line_number;
    int floor = p->depth;
    Notes inner = {NULL, NULL, 0};
    Line *first = NULL;
    Line **link = &first;
    while (asm_next_statement(a, floor)) {
        bool is_statement = asm_split(a);
        word label = asm_pack(a, p->label, p->label_length);
        if (p->line[0] == '*' ||
            (p->operation_name == NAME("IRP") && end != NAME("IRP") && asm_take_irp(a))) {
            continue;
        }
        bool is_own = name == 0 ? asm_find_note(&inner, label) == NULL : label == name;
        if (count == 0 && p->operation_name == end && (label == 0 || is_own)) {
            return first;
        }
        if (name == 0 && label != 0 && opens_definition(p->operation_name)) {
            asm_add_note(a, &inner, label, 0);
        }
        *link = asm_store_line(a, p->original, is_statement ? asm_length(p->original) : 0);
        link = &(*link)->next;
        if (count > 0 && --count == 0) {
            return first;
        }
    }
    p->line_number = first_line;
    asm_error_about(a, 'E', "this definition has no %", end);
    asm_free_lines(a, first);
    return NULL;
}

static bool is_listed(Assembler *a, const char *list, word name) {
    while (*list != 0) {
        int length = asm_parameter_length(list);
        if (asm_pack(a, list, length) == name) {
            return true;
        }
        list += length + (list[length] != 0 ? 1 : 0);
    }
    return false;
}

/* Stores the parameter list that is the rest of the operand, with a comma after each name. Only
 * MACROE's may have =default before the comma. */
static Line *store_parameters(Assembler *a, int kind) {
    Pass *p = a->now;
    int length = 0;
    p->scratch[0] = 0;
    while (!asm_ends_operand(*p->at)) {
        const char *start = p->at;
        const char *unused;
        word name = asm_scan_parameter(a);
        bool has_default = has_keywords(kind) && asm_accept(a, '=');
        if (has_default) {
            asm_scan_argument(a, &unused);
        }
        if (name != 0 && !has_keywords(kind) && is_listed(a, p->scratch, name)) {
            asm_error_about(a, '4', "% is already a parameter, and is ignored", name);
        } else if (name != 0 && length + (p->at - start) < STATEMENT_LIMIT) {
            asm_copy(p->scratch + length, start, (int)(p->at - start));
            length += (int)(p->at - start);
            asm_copy(p->scratch + length++, ",", 1);
        }
        if (!asm_is_separator(*p->at)) {
            break;
        }
        p->at++;
    }
    asm_expect_end(a);
    return asm_store_line(a, p->scratch, length);
}

/* A definition that is replaced keeps its lines, because it may be the one being expanded. */
static void define(Assembler *a, word key, word name, int kind) {
    bool from_system = asm_in_system_text(a);
    Line *parameters = store_parameters(a, kind);
    Line *body = asm_collect(a, "ENDM", name, 0);
    if (key != 0) {
        Definition *macro = asm_enter(a, a->now->macros, key);
        macro->kind = kind;
        macro->parameters = parameters;
        macro->body = body;
        macro->row = from_system ? "S" : "M"; /* the LIST option that shows its expansion */
    }
}

/* With no location, the first subfield is the name and the first parameter takes the call's
 * location. */
static void define_macro(Assembler *a, int kind) {
    Pass *p = a->now;
    word name = asm_label_text(a);
    if (p->label_length == 0) {
        const char *start = p->at;
        while (!asm_ends_name(*p->at) && *p->at != '(') {
            p->at++;
        }
        name = asm_pack(a, start, (int)(p->at - start));
        if (name == 0 || asm_ends_operand(*p->at)) {
            asm_error(a, 'L', "a macro needs a name in column 1 or 2, or a name and a parameter");
        }
        kind = kind == OPERATION_MACRO ? OPERATION_LABEL_MACRO : OPERATION_LABEL_KEYWORD_MACRO;
    }
    define(a, name, name, kind);
}

static void macro_pseudo(Assembler *a) {
    define_macro(a, OPERATION_MACRO);
}

static void macroe_pseudo(Assembler *a) {
    define_macro(a, OPERATION_KEYWORD_MACRO);
}

static void opdef_pseudo(Assembler *a) {
    word key = asm_syntax_key(a, a->now->label, a->now->label + 2, a->now->label_length - 2);
    if (key == 0) {
        asm_error(a, 'L', "OPDEF needs an instruction's form, such as IXX/X, as its location");
    }
    define(a, key, 0, OPERATION_MACRO);
}

static Frame *begin_call(Assembler *a, const Definition *macro) {
    if (!takes_label(macro->kind) && a->now->label_length > 0) {
        asm_begin_code(a, false);
    }
    Frame *frame = asm_push_frame(a, FRAME_MACRO);
    if (frame != NULL) {
        frame->list_options |= LIST_OPTION(*(const char *)macro->row);
        frame->next_line = macro->body;
    }
    return frame;
}

/* Text after an argument's closing parenthesis is part of it. */
static void bind_argument(Assembler *a, word name) {
    Pass *p = a->now;
    const char *text;
    int length = asm_scan_argument(a, &text);
    Binding *binding = asm_bind(a, name, text, length);
    for (; !asm_ends_subfield(*p->at); p->at++) {
        if (binding != NULL && p->argument_length < ARGUMENT_TEXT_LIMIT) {
            binding->item_end = ++binding->end;
            asm_copy(p->argument_text + binding->end - 1, p->at, 1);
            p->argument_length++;
        }
    }
    asm_accept(a, ',');
}

/* Binds each parameter to the location field, to its default, or to the next of the arguments. The
 * list was checked when it was stored. */
static void bind_parameters(Assembler *a, const Definition *macro) {
    Pass *p = a->now;
    const char *names = p->scratch;
    asm_load_line(macro->parameters, p->scratch);
    while (*names != 0) {
        int length = asm_parameter_length(names);
        word name = asm_pack(a, names, length);
        bool is_label = takes_label(macro->kind) && names == p->scratch;
        names += length;
        if (has_keywords(macro->kind) && !is_label) {
            const char *operand = p->at;
            p->at = names + (*names == '=' ? 1 : 0);
            bind_argument(a, name);
            names = p->at;
            p->at = operand;
            continue;
        }
        if (is_label) {
            asm_bind(a, name, p->label, p->label_length);
        } else {
            bind_argument(a, name);
        }
        while (*names++ != ',') {
        }
    }
}

static void bind_keywords(Assembler *a, const Frame *frame) {
    Pass *p = a->now;
    while (!asm_ends_operand(*p->at)) {
        word name = asm_scan_parameter(a);
        if (name == 0 && asm_accept(a, ',')) {
            continue;
        }
        if (!asm_accept(a, '=') || asm_find_binding(a, frame, name) == NULL) {
            asm_error_about(a, 'A', "% is not a keyword of this macro followed by =", name);
            return;
        }
        bind_argument(a, name);
    }
}

void asm_call_macro(Assembler *a, const Definition *macro) {
    Pass *p = a->now;
    const Frame *frame = begin_call(a, macro);
    if (frame == NULL) {
        return;
    }
    bind_parameters(a, macro);
    if (has_keywords(macro->kind)) {
        bind_keywords(a, frame);
    } else if (!asm_ends_operand(*p->at) && macro->parameters->length > 0) {
        asm_error_about(a, '8', "% has more arguments than parameters", p->operation_name);
    }
}

void asm_call_opdef(Assembler *a, const Definition *macro, const char *arguments) {
    const char *names = a->now->scratch;
    asm_load_line(macro->parameters, a->now->scratch);
    if (begin_call(a, macro) == NULL) {
        return;
    }
    while (*names != 0) {
        int name_length = asm_parameter_length(names);
        int length = 0;
        while (arguments[length] != 0 && arguments[length] != ARGUMENT_END) {
            length++;
        }
        asm_bind(a, asm_pack(a, names, name_length), arguments, length);
        arguments += length + (arguments[length] != 0 ? 1 : 0);
        names += name_length + 1;
    }
}

/* Each name stands for a new symbol, '?000001 and so on, in the rest of the expansion. */
static void local_pseudo(Assembler *a) {
    Pass *p = a->now;
    char symbol[SYMBOL_LIMIT + 4];
    if (p->frames[p->depth - 1].kind != FRAME_MACRO) {
        asm_error(a, 'O', "LOCAL belongs at the start of a macro");
        return;
    }
    do {
        word name = asm_scan_parameter(a);
        asm_copy(symbol, "'?", 2);
        p->local_symbols = (p->local_symbols + 1) & 0777777;
        asm_spell_number(symbol + 2, (word)p->local_symbols, 8, 6);
        asm_bind(a, name, symbol, SYMBOL_LIMIT);
    } while (asm_is_separator(*p->at) && asm_accept(a, *p->at));
    asm_expect_end(a);
}

const Pseudo asm_macro_pseudos[] = {
    {"MACRO", macro_pseudo},
    {"MACROE", macroe_pseudo},
    {"OPDEF", opdef_pseudo},
    {"LOCAL", local_pseudo},
    {NULL, NULL},
};
