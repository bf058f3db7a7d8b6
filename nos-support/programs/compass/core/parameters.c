/* The parameters of macros, OPDEFs and ECHO: their names, their arguments, and substitution. */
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
    asm_error(a, '8', "an argument has no closing parenthesis, so it runs to the end of the line");
    return (int)(p->at - *start);
}

/* Any of these comes between two names in a list of parameters. */
bool asm_is_separator(int character) {
    return (character >= '(' && character <= '/') || character == '$' || character == '=';
}

static bool ends_parameter(int character) {
    return character <= ' ' || asm_is_separator(character) || character == '"' ||
           character == '_' || character == ';';
}

static bool is_letter_or_digit(int character) {
    return asm_is_letter(character) || asm_is_digit(character);
}

int asm_parameter_length(const char *text) {
    int length = 0;
    while (is_letter_or_digit(text[length]) || !ends_parameter(text[length])) {
        length++;
    }
    return length;
}

/* Passes a parameter's name. Gives 0 if there is none, or if it is to be ignored. */
word asm_scan_parameter(Assembler *a) {
    Pass *p = a->now;
    const char *start = p->at;
    int length = asm_parameter_length(start);
    word name = asm_pack(a, start, length);
    p->at += length;
    if (length > SYMBOL_LIMIT || (length > 0 && name == 0)) {
        asm_error(a, 'A', "a parameter's name has up to 8 characters");
        return 0;
    }
    if (asm_is_digit(*start)) {
        asm_error_about(a, '4', "% is ignored, because a parameter cannot start with a digit",
                        name);
        return 0;
    }
    return name;
}

Binding *asm_find_binding(Assembler *a, const Frame *frame, word name) {
    /* Backward, so that a keyword argument overrides the default bound before it. */
    for (int i = a->now->binding_count - 1; i >= frame->first_binding; i--) {
        if (a->now->bindings[i].name == name) {
            return &a->now->bindings[i];
        }
    }
    return NULL;
}

static const Binding *binding_named(Assembler *a, const Frame *frame, const char *text,
                                    int length) {
    word name = length <= SYMBOL_LIMIT ? asm_pack(a, text, length) : 0;
    return name != 0 ? asm_find_binding(a, frame, name) : NULL;
}

/* No symbol can hold an & or start with a colon, so a parameter next to one must be meant. */
static bool may_end_parameter(int character) {
    return ends_parameter(character) || character == '&' || character == ':';
}

/* Finds the parameter at a column, or else the length of text there that is none. `;A` is the first
 * parameter, `;B` the second and so on. A name may hold characters such as ' and !, so a parameter
 * next to one is seen only if the same one is on both sides, as a string's delimiters are. */
static const Binding *parameter_at(Assembler *a, const Frame *frame, const char *text, int column,
                                   int *length) {
    const char *piece = text + column;
    int number = *piece == ';' ? a->display_code[(int)piece[1]] : 0;
    if (number > 0 && frame->first_binding + number <= a->now->binding_count && piece[1] > ' ') {
        *length = 2;
        return &a->now->bindings[frame->first_binding + number - 1];
    }
    int before = column > 0 ? (int)piece[-1] : ' ';
    int whole = ends_parameter(before) ? asm_parameter_length(piece) : 0;
    const Binding *binding = binding_named(a, frame, piece, whole);
    *length = whole;
    if (binding != NULL) {
        return binding;
    }
    *length = 0;
    while (is_letter_or_digit(piece[*length])) {
        ++*length;
    }
    int after = (int)piece[*length];
    if (*length > 0 && *length != whole &&
        (after == before || (may_end_parameter(before) && may_end_parameter(after)))) {
        return binding_named(a, frame, piece, *length);
    }
    *length = *length > 0 ? *length : 1;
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
        int taken = 0;
        while (piece[taken] == ' ') {
            taken++;
        }
        const Binding *binding = taken == 0 ? parameter_at(a, frame, text, column, &taken) : NULL;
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
