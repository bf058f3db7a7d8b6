/* Precedence climbing. */
#include "nos-support/programs/ftn/front/expression.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/character.h"
#include "nos-support/programs/ftn/front/constants.h"
#include "nos-support/programs/ftn/front/functions.h"
#include "nos-support/programs/ftn/front/intrinsics.h"
#include "nos-support/programs/ftn/front/labels.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"

/* In units of about 12 words of the compiler's stack. */
enum { DEEPEST_NESTING = 280, ARGUMENT_NESTING = 6 };

enum { LARGEST_BIAS = 20000 };

/* From the loosest to the tightest. */
enum {
    NO_LEVEL,
    EQUIVALENCE,
    DISJUNCTION,
    CONJUNCTION,
    NEGATION,
    RELATION,
    JOINING,
    SUM,
    TERM,
    POWER
};

typedef struct Operator {
    word name;
    small level;
    small op;
    bool swaps;   /* its operands */
    bool negates; /* its result */
} Operator;

static const Operator dotted[] = {{NAME("EQ"), RELATION, T_EQUAL, false, false},
                                  {NAME("NE"), RELATION, T_EQUAL, false, true},
                                  {NAME("LT"), RELATION, T_LESS, false, false},
                                  {NAME("GT"), RELATION, T_LESS, true, false},
                                  {NAME("LE"), RELATION, T_LESS, true, true},
                                  {NAME("GE"), RELATION, T_LESS, false, true},
                                  {NAME("AND"), CONJUNCTION, T_AND, false, false},
                                  {NAME("OR"), DISJUNCTION, T_OR, false, false},
                                  {NAME("A"), CONJUNCTION, T_AND, false, false},
                                  {NAME("O"), DISJUNCTION, T_OR, false, false},
                                  {NAME("EQV"), EQUIVALENCE, T_XOR, false, true},
                                  {NAME("NEQV"), EQUIVALENCE, T_XOR, false, false},
                                  {NAME("XOR"), EQUIVALENCE, T_XOR, false, false},
                                  {NAME("X"), EQUIVALENCE, T_XOR, false, false}};
static const Operator addition = {0, SUM, T_ADD, false, false};
static const Operator subtraction = {0, SUM, T_SUBTRACT, false, false};
static const Operator multiplication = {0, TERM, T_MULTIPLY, false, false};
static const Operator division = {0, TERM, T_DIVIDE, false, false};
static const Operator raising = {0, POWER, T_POWER, false, false};
static const Operator joining = {0, JOINING, T_JOIN, false, false};

const Binding *bindings;
static int nesting;
static bool in_bound;

static Tree *read_level(small level);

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

/* Returns how many elements come before it, plus *bias. FTN takes missing subscripts as 1. */
static Tree *read_subscripts(Symbol *array, long *bias) {
    const Shape *shape = array->shape;
    Tree *sum = NULL;
    int count = 0;
    do {
        if (count == shape->rank) {
            fail("%N HAS TOO MANY SUBSCRIPTS", array->name);
            return integer_tree(0);
        }
        const Dimension *dimension = &shape->dimensions[count];
        Tree *term = read_integer_expression();
        term = options.check_subscripts ? checked_subscript(array, count, term) : term;
        if (dimension->lower.formula == NULL && dimension->stride.formula == NULL) {
            *bias += count == 0 ? dimension->lower.value
                                : dimension->lower.value * dimension->stride.value;
        } else {
            term = arithmetic(T_SUBTRACT, term, bound_tree(&dimension->lower));
        }
        sum = count++ == 0 ? term
                           : arithmetic(T_ADD, sum, times(term, bound_tree(&dimension->stride)));
    } while (accept(','));
    if (count < shape->rank && options.ftn5) {
        fail("%N HAS TOO FEW SUBSCRIPTS", array->name);
    }
    expect(')');
    return sum;
}

/* The constant part of a subscript usually goes in the array's leaf, which saves two nodes. */
static Tree *read_element(Symbol *array) {
    long bias = 0;
    Tree *element = read_subscripts(array, &bias);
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
static Tree *as_item(Tree *tree, small level) {
    bool alone = level == EQUIVALENCE && (*cursor == ',' || *cursor == ')' || *cursor == 0);
    return alone ? tree : operand(tree);
}

static Tree *read_reference(small level) {
    word name = read_name();
    for (const Binding *binding = bindings; binding != NULL; binding = binding->next) {
        if (binding->name == name) {
            Tree *value = copy_tree(&tree_arena, binding->value);
            return value->type == CHARACTER ? read_substring(value, name) : value;
        }
    }
    Symbol *symbol = symbol_named(name);
    if (symbol->kind == VARIABLE && symbol->type != CHARACTER && *cursor != '(' && !in_bound) {
        return variable_tree(symbol);
    }
    if (symbol->kind == ARRAY && accept('(')) {
        return read_element(symbol);
    }
    if (symbol->kind == PARAMETER) {
        Tree *value = copy_tree(&tree_arena, symbol->constant);
        return value->type == CHARACTER ? read_substring(value, name) : value;
    }
    if (*cursor == '(' && !(symbol->type == CHARACTER && starts_substring())) {
        cursor++;
        return read_function_reference(symbol);
    }
    if (symbol->kind == EXTERNAL) {
        return as_item(variable_tree(symbol), level);
    }
    if (symbol->kind == INTRINSIC && (symbol->flags & IS_PASSABLE) != 0) {
        return as_item(intrinsic_as_argument(symbol), level);
    }
    require_storage(symbol);
    return failed ? integer_tree(1) : as_item(read_storage(symbol), level);
}

/* A variable in parentheses is a value, and no longer one that a routine can change. */
static Tree *read_parenthesised(void) {
    Tree *tree = operand(read_level(EQUIVALENCE));
    if (accept(',')) {
        tree = converted(tree, REAL);
        tree = make(T_PAIR, COMPLEX, tree, converted(read_expression(), REAL));
    } else if (tree->op == T_VARIABLE || tree->op == T_ELEMENT) {
        tree = make(T_SAME, tree->type, tree, NULL);
    }
    expect(')');
    return tree;
}

static Tree *read_operand(small level) {
    small c = *cursor;
    if (is_letter_code(c) && cursor[1] != MARK_QUOTES) {
        return read_reference(level);
    }
    if (accept('(')) {
        return read_parenthesised();
    }
    if (c == '+' || c == '-') {
        cursor++;
        Tree *tree = read_level(level > TERM ? level : TERM);
        return c == '-' ? negation(tree) : tree;
    }
    if (c == '.' && (accept_word(".NOT.") || accept_word(".N."))) {
        return complement(read_level(NEGATION));
    }
    Tree *constant = read_constant();
    if (constant == NULL) {
        fail_expecting("AN OPERAND");
        return integer_tree(1);
    }
    return constant;
}

/* The operator at the cursor and where it ends, or NULL. */
static const Operator *find_dotted(const small **end) {
    const small *at = cursor + 1;
    word name = 0;
    for (small shift = 54; is_letter_code(*at) && shift > 24; shift -= 6) {
        name |= rotate_left((word)*at++ - 'A' + 1, shift);
    }
    *end = at + 1;
    for (const Operator *it = dotted; it < dotted + COUNT_OF(dotted) && *at == '.'; it++) {
        if ((long)it->name == (long)name) {
            return it;
        }
    }
    return NULL;
}

static const Operator *find_operator(const small **end) {
    small c = *cursor;
    bool doubled = c >= '*' && cursor[1] == c;
    *end = cursor + (doubled && c != '+' && c != '-' ? 2 : 1);
    switch (c) {
    case '+':
        return &addition;
    case '-':
        return &subtraction;
    case '*':
        return doubled ? &raising : &multiplication;
    case '/':
        return doubled ? &joining : &division;
    case '.':
        return find_dotted(end);
    default:
        return NULL;
    }
}

static Tree *apply(const Operator *it, Tree *left, Tree *right) {
    if (it->level >= SUM) {
        return arithmetic(it->op, left, right);
    }
    if (it->level == JOINING) {
        return joined(left, right);
    }
    Tree *tree;
    if (it->level == RELATION) {
        tree = it->swaps ? comparison(it->op, right, left) : comparison(it->op, left, right);
    } else {
        tree = logical(it->op, left, right);
    }
    return it->negates ? complement(tree) : tree;
}

/* Reads operators of this level and tighter. A**B**C groups to the right in FORTRAN 77 only. */
static Tree *read_level(small level) {
    static const small *end;
    static const Operator *found;
    if (rarely(++nesting > DEEPEST_NESTING)) {
        fail("THE EXPRESSION IS NESTED TOO DEEPLY");
    }
    const small *looked_at = NULL;
    Tree *tree = read_operand(level);
    while (*cursor >= '*' && *cursor != ',') {
        if (cursor != looked_at) {
            found = find_operator(&end);
        }
        const Operator *it = found;
        if (it == NULL || it->level < level) {
            break;
        }
        cursor = end;
        Tree *right = read_level(it == &raising && options.ftn5 ? POWER : it->level + 1);
        looked_at = cursor; /* the tighter level stopped at this operator, and has found it */
        tree = apply(it, tree, right);
    }
    nesting--;
    return tree;
}

Tree *read_item(void) {
    nesting += ARGUMENT_NESTING;
    Tree *tree = read_level(EQUIVALENCE);
    nesting -= ARGUMENT_NESTING;
    return tree;
}

Tree *read_expression(void) {
    return operand(read_item());
}

Tree *read_integer_expression(void) {
    return converted(read_expression(), INTEGER);
}

long read_integer_constant(void) {
    long value = 1;
    if (!is_integer_constant(read_integer_expression(), &value)) {
        fail("AN INTEGER CONSTANT IS NEEDED");
    }
    return value;
}

Tree *read_bound(void) {
    in_bound = true;
    Tree *tree = read_integer_expression();
    in_bound = false;
    return tree;
}
