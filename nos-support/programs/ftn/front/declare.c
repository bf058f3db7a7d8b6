/* Declarations may come in any order, so nothing here gives a name its storage. */
#include "nos-support/programs/ftn/front/declare.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/character.h"
#include "nos-support/programs/ftn/front/expression.h"
#include "nos-support/programs/ftn/front/intrinsics.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"

enum { LONGEST_CHARACTER = 32767, MOST_ELEMENTS = 10 * LARGEST_ADDRESS };

/* After the star. */
static int read_length(void) {
    long length = 1;
    if (accept_word("(*)")) {
        return ASSUMED_LENGTH;
    }
    if (accept('(')) {
        length = read_integer_constant();
        expect(')');
    } else {
        length = read_digits();
    }
    if (length < 1 || length > LONGEST_CHARACTER) {
        fail("A LENGTH MUST BE FROM 1 TO %d", LONGEST_CHARACTER);
        return 1;
    }
    return (int)length;
}

/* A length in bytes comes from a program for another machine. Only REAL*8 and longer matter. */
static void read_own_length(TypeName *name) {
    if (accept('*')) {
        int length = read_length();
        name->length = name->type == CHARACTER ? length : 1;
        name->type = name->type == REAL && length >= 8 ? DOUBLE : name->type;
    }
}

bool read_type(TypeName *name) {
    static const struct {
        const char *keyword;
        int type;
    } types[] = {{"INTEGER", INTEGER}, {"REAL", REAL},          {"DOUBLEPRECISION", DOUBLE},
                 {"DOUBLE", DOUBLE},   {"COMPLEX", COMPLEX},    {"LOGICAL", LOGICAL},
                 {"BOOLEAN", BOOLEAN}, {"CHARACTER", CHARACTER}};
    for (int i = 0; i < COUNT_OF(types); i++) {
        if (accept_word(types[i].keyword)) {
            name->type = types[i].type;
            name->length = 1;
            if (name->type == CHARACTER && !options.ftn5) {
                fail("CHARACTER IS FORTRAN 77, WHICH FTN5 COMPILES");
            }
            read_own_length(name);
            return true;
        }
    }
    return false;
}

static void set_bound(Bound *bound, Tree *value) {
    bound->formula = NULL;
    if (!is_integer_constant(value, &bound->value)) {
        bound->value = reserve(AREA_DATA, 1);
        bound->formula = copy_tree(&unit_arena, value);
    } else if (bound->value > MOST_ELEMENTS || bound->value < -MOST_ELEMENTS) {
        fail("THE ARRAY IS TOO LARGE");
        bound->value = 1;
    }
}

/* Returns its extent, or NULL for an assumed size. */
static Tree *read_dimension(Dimension *dimension) {
    Tree *lower = integer_tree(1);
    Tree *upper = *cursor != '*' ? read_bound() : NULL;
    if (upper != NULL && accept(':')) {
        lower = upper;
        upper = *cursor != '*' ? read_bound() : NULL;
    }
    set_bound(&dimension->lower, lower);
    set_bound(&dimension->upper, upper != NULL ? upper : lower);
    if (upper == NULL) {
        accept('*');
        return NULL;
    }
    long extent = 1;
    Tree *tree = dimension->lower.formula == NULL ? plus(upper, 1 - dimension->lower.value)
                                                  : plus(arithmetic(T_SUBTRACT, upper, lower), 1);
    if (is_integer_constant(tree, &extent) && extent < 1) {
        fail("A DIMENSION MUST HAVE AT LEAST ONE ELEMENT");
    }
    return failed ? integer_tree(1) : tree;
}

static Shape *read_shape(void) {
    Dimension dimensions[MOST_DIMENSIONS];
    Shape *shape = arena_take_zeroed(&unit_arena, WORDS_OF(Shape));
    Tree *size = integer_tree(1);
    do {
        if (shape->rank == MOST_DIMENSIONS || shape->assumed) {
            fail(shape->assumed ? "ONLY THE LAST DIMENSION CAN BE *"
                                : "AN ARRAY HAS AT MOST 7 DIMENSIONS");
            break;
        }
        Dimension *dimension = &dimensions[shape->rank++];
        set_bound(&dimension->stride, size);
        Tree *extent = read_dimension(dimension);
        shape->assumed = extent == NULL;
        size = extent != NULL ? times(bound_tree(&dimension->stride), extent) : size;
    } while (accept(','));
    expect(')');
    if (!shape->assumed && is_integer_constant(size, &shape->elements) &&
        shape->elements > MOST_ELEMENTS) {
        fail("THE ARRAY IS TOO LARGE");
    }
    shape->elements = failed ? 1 : shape->elements;
    shape->dimensions = arena_take(&unit_arena, shape->rank * WORDS_OF(Dimension));
    for (int i = 0; i < shape->rank; i++) {
        shape->dimensions[i] = dimensions[i];
    }
    return shape;
}

Symbol *read_declarator(void) {
    Symbol *symbol = symbol_named(read_name());
    if (!accept('(')) {
        return symbol;
    }
    if (symbol->kind == ARRAY && !options.ftn5) {
        warn("%N ALREADY HAS DIMENSIONS, WHICH STAND", symbol->name);
        read_shape();
    } else if (symbol->kind > VARIABLE || (symbol->flags & IS_RESULT) != 0) {
        fail(symbol->kind == ARRAY ? "%N ALREADY HAS DIMENSIONS" : "%N CANNOT BE AN ARRAY",
             symbol->name);
    } else {
        symbol->shape = read_shape();
        symbol->kind = ARRAY;
    }
    return symbol;
}

void declare_type(Symbol *symbol, const TypeName *name) {
    TypeName own = *name;
    read_own_length(&own);
    if ((symbol->flags & IS_TYPED) != 0 || symbol->kind == PARAMETER) {
        if (symbol->type == own.type || !options.ftn5) {
            warn("%N ALREADY HAS A TYPE, WHICH STANDS", symbol->name);
        } else {
            fail("%N ALREADY HAS A TYPE", symbol->name);
        }
        return;
    }
    symbol->flags |= IS_TYPED;
    symbol->type = own.type;
    set_text_length(symbol, own.length);
}

void type_statement(void) {
    TypeName name = {REAL, 1};
    accept_word("TYPE");
    if (!read_type(&name)) {
        fail_expecting("A TYPE");
    }
    if (name.type == CHARACTER) {
        accept(',');
    }
    do {
        declare_type(read_declarator(), &name);
    } while (accept(','));
}

void dimension_statement(void) {
    do {
        const Symbol *symbol = read_declarator();
        if (symbol->kind != ARRAY) {
            fail_expecting("(");
        }
    } while (accept(','));
}

static int read_letter(void) {
    if (!is_letter_code(*cursor)) {
        fail_expecting("A LETTER");
        return 1;
    }
    return *cursor++ - 'A' + 1;
}

void implicit_statement(void) {
    if (accept_word("NONE")) {
        warn("IMPLICIT NONE IS NOT CHECKED");
        return;
    }
    do {
        TypeName name = {REAL, 1};
        if (!read_type(&name)) {
            fail_expecting("A TYPE");
        }
        expect('(');
        do {
            int letter = read_letter();
            int last = accept('-') ? read_letter() : letter;
            if (last < letter) {
                fail("A RANGE OF LETTERS IS BACKWARDS");
            }
            for (; letter <= last && !failed; letter++) {
                set_implicit_type(letter, name.type, name.length);
            }
        } while (accept(','));
        expect(')');
    } while (accept(','));
    each_symbol(retype_by_initial);
}

static Tree *fitted_string(Symbol *symbol, const Tree *value) {
    set_text_length(symbol, text_length(symbol) == ASSUMED_LENGTH ? (small)value->length
                                                                  : text_length(symbol));
    Tree *fitted = new_string(CHARACTER, text_length(symbol));
    for (int column = 0; column < text_length(symbol) && column < value->length; column++) {
        set_code_at((word *)fitted->text, column, code_at(value->text, column));
    }
    return fitted;
}

void parameter_statement(void) {
    expect('(');
    do {
        Symbol *symbol = symbol_named(read_name());
        expect('=');
        in_parameter = true;
        Tree *value = read_expression();
        in_parameter = false;
        bool is_text = symbol->type == CHARACTER;
        value = is_text ? value : converted(value, symbol->type);
        if (value->op != (is_text ? T_STRING : T_CONSTANT)) {
            fail("THE VALUE OF %N IS NOT A CONSTANT OF ITS TYPE", symbol->name);
        } else if (symbol->kind != UNDECIDED || (symbol->flags & IS_DUMMY) != 0) {
            fail("%N IS ALREADY IN USE", symbol->name);
        } else {
            symbol->constant =
                copy_tree(&unit_arena, is_text ? fitted_string(symbol, value) : value);
            symbol->kind = PARAMETER;
        }
    } while (accept(','));
    expect(')');
}

void external_statement(void) {
    do {
        Symbol *symbol = symbol_named(read_name());
        if (symbol->kind != UNDECIDED && symbol->kind != EXTERNAL) {
            fail("%N IS ALREADY IN USE", symbol->name);
        } else {
            symbol->kind = EXTERNAL;
        }
    } while (accept(','));
}

void intrinsic_statement(void) {
    do {
        Symbol *symbol = symbol_named(read_name());
        symbol->flags |= IS_PASSABLE;
        if (symbol->kind == UNDECIDED ? !find_intrinsic(symbol) : symbol->kind != INTRINSIC) {
            fail("%N IS NOT AN INTRINSIC FUNCTION", symbol->name);
        } else if (symbol->kind == UNDECIDED) {
            symbol->kind = EXTERNAL;
        }
    } while (accept(','));
}

void save_statement(void) {
    if (*cursor == 0) {
        return;
    }
    do {
        bool is_block = accept('/');
        read_name();
        if (is_block) {
            expect('/');
        }
    } while (accept(','));
}

void level_statement(void) {
    read_integer_constant();
    expect(',');
    save_statement();
}
