/* An element is its array and an offset in words. CHARACTER data is left to character.c. */
#include "nos-support/programs/ftn/front/references.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/character.h"
#include "nos-support/programs/ftn/front/expression.h"
#include "nos-support/programs/ftn/front/functions.h"
#include "nos-support/programs/ftn/front/intrinsics.h"
#include "nos-support/programs/ftn/front/labels.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"

enum { LARGEST_BIAS = 20000 };

const Binding *bindings;
static bool in_bound;

void require_storage(Symbol *symbol) {
    if (symbol->kind == UNDECIDED) {
        symbol->kind = VARIABLE;
    } else if (symbol->kind != VARIABLE && symbol->kind != ARRAY) {
        fail("%N IS NOT A VARIABLE OR AN ARRAY", symbol->name);
    }
}

bool may_become_procedure(const Symbol *symbol) {
    return symbol->kind == UNDECIDED ||
           (symbol->kind == VARIABLE && (symbol->flags & (IS_DUMMY | IS_RESULT)) == IS_DUMMY &&
            symbol->type != CHARACTER);
}

Symbol *read_variable(void) {
    Symbol *symbol = symbol_named(read_name());
    require_storage(symbol);
    if (symbol->kind == ARRAY || symbol->type == CHARACTER) {
        fail("%N MUST BE A SIMPLE NUMERIC VARIABLE HERE", symbol->name);
    }
    return symbol;
}

static bool starts_substring(void) {
    return *cursor == '(' && *find_outside(cursor + 1, ':') == ':';
}

static Tree *read_substring(Tree *text, word name) {
    if (!starts_substring()) {
        return text;
    }
    cursor++;
    Tree *first = *cursor != ':' ? read_integer_expression() : NULL;
    expect(':');
    Tree *last = *cursor != ')' ? read_integer_expression() : NULL;
    expect(')');
    return substring(text, first, last, name);
}

/* By custom a dummy array whose last bound is 1 has any size. */
static Tree *checked_subscript(Symbol *array, int which, Tree *subscript) {
    Shape *shape = array->shape;
    const Dimension *dimension = &shape->dimensions[which];
    bool is_last = which == shape->rank - 1;
    bool is_one = dimension->upper.formula == NULL && dimension->upper.value == 1;
    Tree *upper = bound_tree(&dimension->upper);
    if (is_last && (shape->assumed || (is_one && (array->flags & IS_DUMMY) != 0))) {
        upper = NULL;
    } else if (!is_last && *cursor != ',') {
        upper = shape->elements > 0 && which == 0 ? integer_tree(shape->elements) : NULL;
    }
    shape->size_needed = true;
    return checked(subscript, bound_tree(&dimension->lower), upper, array->name);
}

/* Most subscripts are one letter, which needs no trip through the parser of expressions. */
static inline Tree *read_subscript(void) {
    small c = *cursor;
    if (is_letter_code(c) && (cursor[1] == ')' || cursor[1] == ',') && bindings == NULL) {
        Symbol *symbol = symbol_named((word)(c - 'A' + 1) << 54);
        if (symbol->kind == VARIABLE && symbol->type == INTEGER) {
            cursor++;
            return variable_tree(symbol);
        }
    }
    return read_integer_expression();
}

static inline void end_subscripts(const Symbol *array) {
    if (accept(')')) {
        return;
    }
    if (*cursor == ',') {
        fail("%N HAS TOO MANY SUBSCRIPTS", array->name);
    }
    expect(')');
}

/* Returns how many elements come before it, plus *bias. FTN takes missing subscripts as 1. */
static Tree *read_subscripts(Symbol *array, long *bias) {
    const Shape *shape = array->shape;
    Tree *sum = NULL;
    int count = 0;
    do {
        const Dimension *dimension = &shape->dimensions[count];
        Tree *term = read_subscript();
        term = rarely(options.check_subscripts) ? checked_subscript(array, count, term) : term;
        if (dimension->lower.formula == NULL && dimension->stride.formula == NULL) {
            *bias += count == 0 ? dimension->lower.value
                                : dimension->lower.value * dimension->stride.value;
        } else {
            term = arithmetic(T_SUBTRACT, term, bound_tree(&dimension->lower));
        }
        sum = count++ == 0 ? term
                           : arithmetic(T_ADD, sum, times(term, bound_tree(&dimension->stride)));
    } while (count < shape->rank && accept(','));
    if (count < shape->rank && options.ftn5) {
        fail("%N HAS TOO FEW SUBSCRIPTS", array->name);
    }
    end_subscripts(array);
    return sum;
}

/* The constant part of a subscript usually goes in the array's leaf, which saves two nodes. */
static Tree *element_at(Symbol *array, Tree *element, long bias) {
    Tree *tree = variable_tree(array);
    if (rarely(array->type == CHARACTER)) {
        return read_substring(text_of_variable(array, plus(element, 0 - bias)), array->name);
    }
    if (element->op == T_CONSTANT || is_wide(array->type) || bias > LARGEST_BIAS || bias < 0) {
        element = plus(element, 0 - bias);
        element = is_wide(array->type) ? times(element, integer_tree(2)) : element;
    } else {
        tree->offset = 0 - bias;
    }
    return new_tree(T_ELEMENT, tree->type, tree, element);
}

/* One subscript with a constant lower bound is the commonest case, and needs no sum. */
static Tree *read_element(Symbol *array) {
    const Shape *shape = array->shape;
    const Bound *lower = &shape->dimensions[0].lower;
    if (shape->rank == 1 && lower->formula == NULL && !options.check_subscripts) {
        Tree *subscript = read_subscript();
        end_subscripts(array);
        return element_at(array, subscript, lower->value);
    }
    long bias = 0;
    Tree *sum = read_subscripts(array, &bias);
    return element_at(array, sum, bias);
}

static Tree *read_storage(Symbol *symbol) {
    if (symbol->kind == ARRAY) {
        return accept('(') ? read_element(symbol) : variable_tree(symbol);
    }
    if (symbol->type == CHARACTER) {
        return read_substring(text_of_variable(symbol, NULL), symbol->name);
    }
    Tree *tree = variable_tree(symbol);
    if (in_bound && (symbol->flags & IS_TYPED) == 0) {
        tree->type = INTEGER;
    }
    return tree;
}

Tree *read_designator(void) {
    Symbol *symbol = symbol_named(read_name());
    require_storage(symbol);
    if (failed) {
        return integer_tree(0);
    }
    Tree *tree = read_storage(symbol);
    if (*cursor == '(') {
        fail("%N IS NOT AN ARRAY", symbol->name);
    }
    return tree;
}

bool is_designator(const Tree *tree) {
    tree = tree->op == T_TEXT || tree->op == T_ELEMENT ? tree->left : tree;
    return tree->op == T_VARIABLE &&
           (tree->symbol->kind == VARIABLE || tree->symbol->kind == ARRAY);
}

void read_arguments(TreeList *arguments, TreeList *labels) {
    if (accept(')')) {
        return;
    }
    do {
        if (labels != NULL && (accept('*') || accept('$') || accept('&'))) {
            append(labels, place_tree(read_jump_target()));
        } else {
            append(arguments, argument_for(read_item(), 0));
        }
    } while (accept(','));
    expect(')');
}

static Tree *read_external_call(Symbol *symbol) {
    TreeList arguments = {NULL, NULL, 0};
    symbol->kind = EXTERNAL;
    read_arguments(&arguments, NULL);
    if (symbol->type != CHARACTER) {
        return make(T_CALL, symbol->type, variable_tree(symbol), arguments.first);
    }
    if (text_length(symbol) == ASSUMED_LENGTH) {
        fail("THE FUNCTION %N NEEDS A LENGTH", symbol->name);
    }
    return text_of_call(variable_tree(symbol), &arguments,
                        text_length(symbol) > 0 ? text_length(symbol) : 1);
}

static Tree *read_intrinsic_call(const Symbol *symbol) {
    TreeList arguments = {NULL, NULL, 0};
    while (*cursor != ')' && (arguments.count == 0 || accept(','))) {
        append(&arguments, takes_whole_arrays(symbol) ? read_item() : read_expression());
    }
    expect(')');
    return intrinsic_call(symbol, &arguments);
}

/* After the parenthesis. A type statement alone does not make a name a variable. */
static Tree *read_function_reference(Symbol *symbol) {
    if (may_become_procedure(symbol)) {
        symbol->kind = UNDECIDED;
        find_intrinsic(symbol);
    }
    switch (symbol->kind) {
    case INTRINSIC:
        return read_intrinsic_call(symbol);
    case STATEMENT_FUNCTION:
        return expand_statement_function(symbol);
    case UNDECIDED:
    case EXTERNAL:
        return read_external_call(symbol);
    default:
        fail("%N IS NOT AN ARRAY OR A FUNCTION", symbol->name);
        return integer_tree(1);
    }
}

/* A procedure or a whole array is an item by itself, and never an operand. */
static Tree *as_item(Tree *tree, bool is_first) {
    bool alone = is_first && (*cursor == ',' || *cursor == ')' || *cursor == 0);
    return alone ? tree : operand(tree);
}

/* NULL unless the name is bound. */
static Tree *read_binding(word name) {
    for (const Binding *binding = bindings; binding != NULL; binding = binding->next) {
        if (binding->name == name) {
            Tree *value = copy_tree(&tree_arena, binding->value);
            return value->type == CHARACTER ? read_substring(value, name) : value;
        }
    }
    return NULL;
}

/* After a name that is neither a numeric variable nor that of an element. */
static Tree *read_other_reference(Symbol *symbol, bool is_first) {
    word name = symbol->name;
    if (symbol->kind == PARAMETER) {
        Tree *value = copy_tree(&tree_arena, symbol->constant);
        return value->type == CHARACTER ? read_substring(value, name) : value;
    }
    if (*cursor == '(' && !(symbol->type == CHARACTER && starts_substring())) {
        cursor++;
        return read_function_reference(symbol);
    }
    if (symbol->kind == EXTERNAL) {
        return as_item(variable_tree(symbol), is_first);
    }
    if (symbol->kind == INTRINSIC && (symbol->flags & IS_PASSABLE) != 0) {
        return as_item(intrinsic_as_argument(symbol), is_first);
    }
    require_storage(symbol);
    return failed ? integer_tree(1) : as_item(read_storage(symbol), is_first);
}

Tree *read_reference(bool is_first) {
    word name = read_name();
    Tree *value = rarely(bindings != NULL) ? read_binding(name) : NULL;
    if (value != NULL) {
        return value;
    }
    Symbol *symbol = symbol_named(name);
    if (symbol->kind == VARIABLE && symbol->type != CHARACTER && *cursor != '(' && !in_bound) {
        return variable_tree(symbol);
    }
    if (symbol->kind == ARRAY && accept('(')) {
        return read_element(symbol);
    }
    return read_other_reference(symbol, is_first);
}

Tree *read_bound(void) {
    in_bound = true;
    Tree *tree = read_integer_expression();
    in_bound = false;
    return tree;
}
