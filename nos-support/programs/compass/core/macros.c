/* Macros and OPDEFs: their definition, their calls, and the substitution of parameters. */
#include "nos-support/programs/compass/core/assembler.h"

/* Adds a parameter to the top frame. NULL if there is no room, which ends the assembly. */
Binding *asm_bind(Assembler *a, word name, const char *text, int length) {
    Pass *p = a->now;
    if (p->binding_count == BINDING_LIMIT || p->argument_length + length >= ARGUMENT_TEXT_LIMIT) {
        asm_error(a, 'F', "the macros being expanded have too many arguments between them");
        p->ended = true;
        return NULL;
    }
    Binding *binding = &p->bindings[p->binding_count++];
    binding->name = name;
    binding->start = p->argument_length;
    binding->end = binding->start + length;
    binding->item_start = binding->start;
    binding->item_end = binding->end;
    asm_copy(p->argument_text + binding->start, text, length);
    p->argument_length = binding->end + 1;
    return binding;
}

/* Passes one argument and returns its length. Parentheses around it protect commas and blanks, and
 * are dropped. */
int asm_scan_argument(Assembler *a, const char **start) {
    Pass *p = a->now;
    *start = p->at;
    if (!asm_accept(a, '(')) {
        while (!asm_ends_subfield(*p->at)) {
            p->at++;
        }
        return (int)(p->at - *start);
    }
    *start = p->at;
    int depth = 1;
    while (*p->at != 0) {
        int character = (int)*p->at++;
        if (character == '(') {
            depth++;
        } else if (character == ')' && --depth == 0) {
            return (int)(p->at - *start) - 1;
        }
    }
    asm_error(a, 'A', "an argument has no closing parenthesis");
    return 0;
}

static int parameter_length(const char *text) {
    int length = 0;
    while (asm_is_letter(text[length]) || asm_is_digit(text[length])) {
        length++;
    }
    return length;
}

/* Passes a parameter's name. Gives 0 after an error. */
word asm_scan_parameter(Assembler *a) {
    Pass *p = a->now;
    const char *start = p->at;
    int length = parameter_length(start);
    p->at += length;
    if (!asm_is_letter(*start) || length > SYMBOL_LIMIT) {
        asm_error(a, 'A', "a parameter's name is a letter and up to 7 more letters and digits");
        return 0;
    }
    return asm_pack(a, start, length);
}

static const Binding *find_binding(Assembler *a, const Frame *frame, word name) {
    /* Backward, so that a keyword argument overrides the default bound before it. */
    for (int i = a->now->binding_count - 1; i >= frame->first_binding; i--) {
        if (a->now->bindings[i].name == name) {
            return &a->now->bindings[i];
        }
    }
    return NULL;
}

/* Makes `text` the current statement, with the frame's arguments in place of its parameters. The
 * comment column moves with the text, so that an argument's length never changes the fields. */
void asm_substitute(Assembler *a, const Frame *frame, const char *text) {
    Pass *p = a->now;
    int comment_column = p->comment_column;
    int length = 0;
    int column = 0;
    while (text[column] != 0) {
        const char *piece = text + column;
        int taken = parameter_length(piece);
        const Binding *binding = NULL;
        if (taken == 0) {
            taken = 1;
        } else if (taken <= SYMBOL_LIMIT) {
            binding = find_binding(a, frame, asm_pack(a, piece, taken));
        }
        int count = taken;
        if (binding != NULL) {
            piece = p->argument_text + binding->item_start;
            count = binding->item_end - binding->item_start;
            if (count == 0 && column < 2 && text[column + taken] == ' ') {
                piece = " "; /* keeps the operation out of the location field */
                count = 1;
            }
            if (column < comment_column) {
                p->comment_column += count - taken;
            }
        }
        if (length + count > STATEMENT_LIMIT) {
            asm_error(a, 'F', "substitution makes the statement too long");
            break;
        }
        for (int i = 0; i < count; i++) {
            p->original[length++] = piece[i];
        }
        column += taken;
    }
    p->original[length] = 0;
}

/* Stores the next `count` statements, or with a count of 0 those up to a terminator that has this
 * name or none. Comment lines are left out. */
Line *asm_collect(Assembler *a, const char *terminator, word name, int count) {
    Pass *p = a->now;
    word end = asm_name(a, terminator);
    int first_line = p->line_number;
    int floor = p->depth;
    Line *first = NULL;
    Line **link = &first;
    while (asm_next_statement(a, floor)) {
        if (!asm_split(a)) {
            continue;
        }
        word label = asm_pack(a, p->label, p->label_length);
        if (count == 0 && p->operation_name == end && (label == 0 || name == 0 || label == name)) {
            return first;
        }
        *link = asm_store_line(a, p->original, asm_length(p->original));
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

/* Checks the parameter list that is the rest of the operand, and stores it. */
static Line *store_parameters(Assembler *a, int kind) {
    Pass *p = a->now;
    const char *start = p->at;
    const char *unused;
    while (!asm_ends_operand(*p->at)) {
        asm_scan_parameter(a);
        if (kind == OPERATION_KEYWORD_MACRO && asm_accept(a, '=')) {
            asm_scan_argument(a, &unused);
        }
        if (!asm_accept(a, ',')) {
            break;
        }
    }
    asm_expect_end(a);
    return asm_store_line(a, start, (int)(p->at - start));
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

static void macro_pseudo(Assembler *a) {
    int kind = OPERATION_MACRO;
    word name = asm_label_name(a);
    if (a->now->label_length == 0) {
        kind = OPERATION_LABEL_MACRO;
        name = asm_scan_name(a);
        asm_expect_comma(a);
    }
    define(a, name, name, kind);
}

static void macroe_pseudo(Assembler *a) {
    word name = asm_required_label(a);
    define(a, name, name, OPERATION_KEYWORD_MACRO);
}

static void opdef_pseudo(Assembler *a) {
    word key = asm_opdef_key(a, a->now->label, a->now->label_length);
    if (key == 0) {
        asm_error(a, 'L', "OPDEF needs an instruction's form, such as IXX/X, as its location");
    }
    define(a, key, 0, OPERATION_MACRO);
}

static Frame *begin_call(Assembler *a, const Definition *macro) {
    if (macro->kind != OPERATION_LABEL_MACRO && a->now->label_length > 0) {
        asm_begin_code(a, false);
    }
    Frame *frame = asm_push_frame(a, FRAME_MACRO);
    if (frame != NULL) {
        frame->list_options |= LIST_OPTION(*(const char *)macro->row);
        frame->next_line = macro->body;
    }
    return frame;
}

/* Binds each parameter to its default, or else to the next of the arguments, and returns those that
 * are left. The parameter list was checked when it was stored. */
static const char *bind_parameters(Assembler *a, const Definition *macro, const char *arguments) {
    Pass *p = a->now;
    char *names = p->scratch;
    const char *text;
    asm_load_line(macro->parameters, names);
    while (*names != 0) {
        int length = parameter_length(names);
        word name = asm_pack(a, names, length);
        int count = 0;
        bool takes_label = macro->kind == OPERATION_LABEL_MACRO && names == p->scratch;
        names += length;
        text = p->label;
        if (takes_label) {
            count = p->label_length;
        } else if (*names == '=') {
            p->at = names + 1;
            count = asm_scan_argument(a, &text);
            names += p->at - names;
        } else if (macro->kind != OPERATION_KEYWORD_MACRO) {
            p->at = arguments;
            count = asm_scan_argument(a, &text);
            asm_accept(a, ',');
            arguments = p->at;
        }
        asm_bind(a, name, text, count);
        if (*names != 0) {
            names++;
        }
    }
    return arguments;
}

static void bind_keywords(Assembler *a, const Frame *frame) {
    Pass *p = a->now;
    while (!asm_ends_operand(*p->at)) {
        const char *text;
        word name = asm_scan_parameter(a);
        if (!asm_accept(a, '=') || find_binding(a, frame, name) == NULL) {
            asm_error_about(a, 'A', "% is not a keyword of this macro followed by =", name);
            return;
        }
        int count = asm_scan_argument(a, &text);
        asm_bind(a, name, text, count);
        asm_accept(a, ',');
    }
}

void asm_call_macro(Assembler *a, const Definition *macro) {
    Pass *p = a->now;
    const Frame *frame = begin_call(a, macro);
    if (frame == NULL) {
        return;
    }
    p->at = bind_parameters(a, macro, p->at);
    if (macro->kind == OPERATION_KEYWORD_MACRO) {
        bind_keywords(a, frame);
    } else if (!asm_ends_operand(*p->at) && macro->parameters->length > 0) {
        asm_error_about(a, '8', "% has more arguments than parameters", p->operation_name);
    }
}

void asm_call_opdef(Assembler *a, const Definition *macro, const char *arguments) {
    if (begin_call(a, macro) != NULL) {
        bind_parameters(a, macro, arguments);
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
    } while (asm_accept(a, ','));
    asm_expect_end(a);
}

/* What the program defined comes before what is built in. NULL if there is neither. */
const Definition *asm_find_operation(Assembler *a, word key) {
    const Definition *found = asm_find(a->now->macros, key);
    if (found == NULL) {
        found = asm_find(a->built_in, key);
    }
    return found != NULL && found->kind != OPERATION_NONE ? found : NULL;
}

static void opsyn_pseudo(Assembler *a) {
    word name = asm_required_label(a);
    word other = asm_scan_name(a);
    const Definition *model = asm_find_operation(a, other);
    if (model == NULL) {
        asm_error_about(a, 'A', "there is no operation %", other);
    } else if (name != 0) {
        Definition *synonym = asm_enter(a, a->now->macros, name);
        synonym->kind = model->kind;
        synonym->row = model->row;
        synonym->parameters = model->parameters;
        synonym->body = model->body;
    }
}

static void purgmac_pseudo(Assembler *a) {
    do {
        asm_enter(a, a->now->macros, asm_scan_name(a))->kind = OPERATION_NONE;
    } while (asm_accept(a, ','));
    asm_expect_end(a);
}

static void endm_pseudo(Assembler *a) {
    asm_error(a, 'O', "ENDM has no MACRO; name both when one definition is inside another");
}

const Pseudo asm_macro_pseudos[] = {
    {"MACRO", macro_pseudo}, {"MACROE", macroe_pseudo},
    {"OPDEF", opdef_pseudo}, {"LOCAL", local_pseudo},
    {"OPSYN", opsyn_pseudo}, {"PURGMAC", purgmac_pseudo},
    {"ENDM", endm_pseudo},   {NULL, NULL},
};
