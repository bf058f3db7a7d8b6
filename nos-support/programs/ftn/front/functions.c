/* An argument that is more than a constant or a variable is worked out once, into a temporary. */
#include "nos-support/programs/ftn/front/functions.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/front/character.h"
#include "nos-support/programs/ftn/front/expression.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"

enum { MOST_DUMMIES = 63 };

typedef struct Dummy {
    const Symbol *symbol; /* which gives the type */
    struct Dummy *next;
} Dummy;

typedef struct StatementFunction {
    Dummy *dummies;
    small *text;
} StatementFunction;

bool is_statement_function(void) {
    const small *start = cursor;
    const small *open = after_name(start);
    if (*open != '(' || *find_outside(open + 1, ':') == ':' || open - start > 7) {
        return false;
    }
    const Symbol *symbol = find_symbol(read_name());
    cursor = start;
    return symbol == NULL || symbol->kind == UNDECIDED;
}

/* A variable in the temporary area, of the type and length that a name has. */
static Symbol *temporary_like(const Symbol *model) {
    Symbol *symbol = arena_take(&tree_arena, WORDS_OF(Symbol));
    *symbol = *model;
    if (symbol->type == CHARACTER && text_length(symbol) == ASSUMED_LENGTH) {
        fail("%N NEEDS A LENGTH", symbol->name);
        set_text_length(symbol, 1);
    }
    symbol->kind = VARIABLE;
    symbol->flags = text_length(symbol) << LENGTH_SHIFT;
    symbol->place = AREA_TEMPORARY;
    symbol->offset = reserve(AREA_TEMPORARY, words_for((int)element_size(symbol)));
    return symbol;
}

/* Returns what stands for the value, and adds any action that must come first. */
static Tree *held_as(const Symbol *model, Tree *value, TreeList *actions) {
    if (model->type == CHARACTER) {
        Tree *text = text_of_variable(temporary_like(model), NULL);
        append(actions, text_assignment(text, value));
        return text;
    }
    value = converted(value, model->type);
    if (value->op == T_CONSTANT || value->op == T_VARIABLE || value->op == T_CELL) {
        return value;
    }
    Tree *cell = new_cell(model->type, AREA_TEMPORARY);
    append(actions, new_tree(T_ASSIGN, model->type, cell, value));
    return cell;
}

static Tree *after_actions(const Tree *actions, Tree *value) {
    if (actions == NULL) {
        return value;
    }
    return make(T_LET, value->type, actions->left, after_actions(actions->right, value));
}

static Tree *read_body(const Symbol *symbol, const Binding *dummies, TreeList *actions) {
    const Binding *outer = bindings;
    bindings = dummies;
    Tree *value = read_expression();
    bindings = outer;
    expect_end();
    if (symbol->type != CHARACTER) {
        value = converted(value, symbol->type);
        return make(T_SAME, symbol->type, after_actions(actions->first, value), NULL);
    }
    Tree *text = held_as(symbol, value, actions);
    Tree *cell = cell_tree(BOOLEAN, AREA_TEMPORARY, text->left->symbol->offset);
    return new_tree(T_TEXT, CHARACTER, after_actions(actions->first, cell), text->right);
}

static const Binding *bind(const Symbol *dummy, Tree *value, const Binding *others) {
    Binding *binding = arena_take(&tree_arena, WORDS_OF(Binding));
    binding->name = dummy->name;
    binding->value = value;
    binding->next = others;
    return binding;
}

/* The body is parsed once here, so that its errors are reported against this line. */
void define_statement_function(void) {
    Symbol *symbol = symbol_named(read_name());
    StatementFunction *function = arena_take_zeroed(&unit_arena, WORDS_OF(StatementFunction));
    const Binding *dummies = NULL;
    TreeList actions = {NULL, NULL, 0};
    int count = 0;
    expect('(');
    for (Dummy **link = &function->dummies; !failed && !accept(')'); link = &(*link)->next) {
        if (dummies != NULL) {
            expect(',');
        }
        if (++count > MOST_DUMMIES) {
            fail("A STATEMENT FUNCTION HAS AT MOST %d ARGUMENTS", MOST_DUMMIES);
        }
        *link = arena_take_zeroed(&unit_arena, WORDS_OF(Dummy));
        (*link)->symbol = symbol_named(read_name());
        Symbol *sample = temporary_like((*link)->symbol);
        dummies =
            bind(sample,
                 sample->type == CHARACTER ? text_of_variable(sample, NULL) : variable_tree(sample),
                 dummies);
    }
    expect('=');
    const small *body = cursor;
    read_body(symbol, dummies, &actions);
    if (symbol->kind != UNDECIDED || (symbol->flags & IS_DUMMY) != 0) {
        fail("%N CANNOT BE A STATEMENT FUNCTION", symbol->name);
    }
    if (failed) {
        return;
    }
    count = (int)(cursor - body) + 1;
    function->text = arena_take(&unit_arena, count);
    for (int i = 0; i < count; i++) {
        function->text[i] = body[i];
    }
    symbol->kind = STATEMENT_FUNCTION;
    symbol->function = function;
}

Tree *expand_statement_function(const Symbol *symbol) {
    const Binding *dummies = NULL;
    TreeList actions = {NULL, NULL, 0};
    const Dummy *dummy = symbol->function->dummies;
    for (; dummy != NULL && !failed && *cursor != ')'; dummy = dummy->next) {
        if (dummies != NULL) {
            expect(',');
        }
        dummies = bind(dummy->symbol, held_as(dummy->symbol, read_expression(), &actions), dummies);
    }
    if (dummy != NULL || *cursor == ',') {
        fail("%N HAS THE WRONG NUMBER OF ARGUMENTS", symbol->name);
    }
    expect(')');
    if (failed) {
        return integer_tree(1);
    }
    const small *after = cursor;
    cursor = symbol->function->text;
    Tree *tree = read_body(symbol, dummies, &actions);
    cursor = failed ? cursor : after;
    return tree;
}
