/* A row of the table is a generic function with its specific names, as in the standard's own. */
#include "nos-support/programs/ftn/front/intrinsics.h"
#include "nos-support/lib/name.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/character.h"
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/front/scan.h"

/* Besides the tree operations. */
enum {
    F_LIBRARY = 0100,
    F_CMPLX,
    F_DPROD,
    F_EQV,
    F_LOCF,
    F_LEN,
    F_CHAR,
    F_TEXT,
    F_LEXICAL,
    F_CLOCK,
    F_ORDINARY
};

enum { ANY_NUMBER = -1, ONE_OR_TWO = -2 };

/* In place of a specific name, for a type that only the generic one takes. */
#define UNNAMED ((word)1)

typedef struct Intrinsic {
    word generic;
    word specific[4]; /* for INTEGER, REAL, DOUBLE and COMPLEX; none if any type will do */
    small op;
    small count;
    small gives; /* NO_TYPE for the type of its arguments */
} Intrinsic;

/* clang-format off */
static const Intrinsic intrinsics[] = {
    {NAME("ABS"), {NAME("IABS"), NAME("ABS"), NAME("DABS"), NAME("CABS")}, T_ABS, 1, NO_TYPE},
    {NAME("SQRT"), {0, NAME("SQRT"), NAME("DSQRT"), NAME("CSQRT")}, F_LIBRARY, 1, NO_TYPE},
    {NAME("REAL"), {NAME("FLOAT"), UNNAMED, NAME("SNGL"), UNNAMED}, T_CONVERT, 1, REAL},
    {NAME("INT"), {UNNAMED, NAME("IFIX"), NAME("IDINT"), UNNAMED}, T_CONVERT, 1, INTEGER},
    {NAME("MAX"), {NAME("MAX0"), NAME("AMAX1"), NAME("DMAX1"), 0}, T_MAX, ANY_NUMBER, NO_TYPE},
    {NAME("MIN"), {NAME("MIN0"), NAME("AMIN1"), NAME("DMIN1"), 0}, T_MIN, ANY_NUMBER, NO_TYPE},
    {NAME("MOD"), {NAME("MOD"), NAME("AMOD"), NAME("DMOD"), 0}, T_MOD, 2, NO_TYPE},
    {NAME("SIGN"), {NAME("ISIGN"), NAME("SIGN"), NAME("DSIGN"), 0}, T_SIGN, 2, NO_TYPE},
    {NAME("EXP"), {0, NAME("EXP"), NAME("DEXP"), NAME("CEXP")}, F_LIBRARY, 1, NO_TYPE},
    {NAME("LOG"), {0, NAME("ALOG"), NAME("DLOG"), NAME("CLOG")}, F_LIBRARY, 1, NO_TYPE},
    {NAME("SIN"), {0, NAME("SIN"), NAME("DSIN"), NAME("CSIN")}, F_LIBRARY, 1, NO_TYPE},
    {NAME("COS"), {0, NAME("COS"), NAME("DCOS"), NAME("CCOS")}, F_LIBRARY, 1, NO_TYPE},
    {NAME("LOG10"), {0, NAME("ALOG10"), NAME("DLOG10"), 0}, F_LIBRARY, 1, NO_TYPE},
    {NAME("TAN"), {0, NAME("TAN"), NAME("DTAN"), 0}, F_LIBRARY, 1, NO_TYPE},
    {NAME("ASIN"), {0, NAME("ASIN"), NAME("DASIN"), 0}, F_LIBRARY, 1, NO_TYPE},
    {NAME("ACOS"), {0, NAME("ACOS"), NAME("DACOS"), 0}, F_LIBRARY, 1, NO_TYPE},
    {NAME("ATAN"), {0, NAME("ATAN"), NAME("DATAN"), 0}, F_LIBRARY, 1, NO_TYPE},
    {NAME("ATAN2"), {0, NAME("ATAN2"), NAME("DATAN2"), 0}, F_LIBRARY, 2, NO_TYPE},
    {NAME("SINH"), {0, NAME("SINH"), NAME("DSINH"), 0}, F_LIBRARY, 1, NO_TYPE},
    {NAME("COSH"), {0, NAME("COSH"), NAME("DCOSH"), 0}, F_LIBRARY, 1, NO_TYPE},
    {NAME("TANH"), {0, NAME("TANH"), NAME("DTANH"), 0}, F_LIBRARY, 1, NO_TYPE},
    {NAME("AINT"), {0, NAME("AINT"), NAME("DINT"), 0}, T_TRUNCATE, 1, NO_TYPE},
    {NAME("ANINT"), {0, NAME("ANINT"), NAME("DNINT"), 0}, F_LIBRARY, 1, NO_TYPE},
    {NAME("NINT"), {0, NAME("NINT"), NAME("IDNINT"), 0}, F_LIBRARY, 1, INTEGER},
    {NAME("DIM"), {NAME("IDIM"), NAME("DIM"), NAME("DDIM"), 0}, T_DIM, 2, NO_TYPE},
    {NAME("DBLE"), {UNNAMED, UNNAMED, UNNAMED, UNNAMED}, T_CONVERT, 1, DOUBLE},
    {NAME("CMPLX"), {UNNAMED, UNNAMED, UNNAMED, UNNAMED}, F_CMPLX, ONE_OR_TWO, COMPLEX},
    {0, {0, 0, 0, NAME("AIMAG")}, T_IMAGINARY, 1, REAL},
    {0, {0, 0, 0, NAME("CONJG")}, T_CONJUGATE, 1, NO_TYPE},
    {0, {0, NAME("DPROD"), 0, 0}, F_DPROD, 2, DOUBLE},
    {0, {NAME("DFLOAT"), 0, 0, 0}, T_CONVERT, 1, DOUBLE},
    {0, {NAME("AMAX0"), 0, 0, 0}, T_MAX, ANY_NUMBER, REAL},
    {0, {NAME("AMIN0"), 0, 0, 0}, T_MIN, ANY_NUMBER, REAL},
    {0, {0, NAME("MAX1"), 0, 0}, T_MAX, ANY_NUMBER, INTEGER},
    {0, {0, NAME("MIN1"), 0, 0}, T_MIN, ANY_NUMBER, INTEGER},
    {NAME("SHIFT"), {0}, T_SHIFT, 2, BOOLEAN},
    {NAME("MASK"), {0}, T_MASK, 1, BOOLEAN},
    {NAME("AND"), {0}, T_AND, ANY_NUMBER, BOOLEAN},
    {NAME("OR"), {0}, T_OR, ANY_NUMBER, BOOLEAN},
    {NAME("XOR"), {0}, T_XOR, ANY_NUMBER, BOOLEAN},
    {NAME("NEQV"), {0}, T_XOR, ANY_NUMBER, BOOLEAN},
    {NAME("EQV"), {0}, F_EQV, ANY_NUMBER, BOOLEAN},
    {NAME("COMPL"), {0}, T_NOT, 1, BOOLEAN},
    {NAME("BOOL"), {0}, T_SAME, 1, BOOLEAN},
    {NAME("LOCF"), {0}, F_LOCF, 1, INTEGER},
    {NAME("LEN"), {0}, F_LEN, 1, INTEGER},
    {NAME("CHAR"), {0}, F_CHAR, 1, CHARACTER},
    {NAME("ICHAR"), {0}, F_TEXT, 1, INTEGER},
    {NAME("INDEX"), {0}, F_TEXT, 2, INTEGER},
    {NAME("LGE"), {0}, F_LEXICAL, 2, LOGICAL},
    {NAME("LGT"), {0}, F_LEXICAL, 2, LOGICAL},
    {NAME("LLE"), {0}, F_LEXICAL, 2, LOGICAL},
    {NAME("LLT"), {0}, F_LEXICAL, 2, LOGICAL},
    {NAME("DATE"), {NAME("TIME"), NAME("JDATE"), NAME("CLOCK"), 0}, F_CLOCK, 0, CHARACTER},
    {NAME("EOF"), {NAME("UNIT"), NAME("SECOND"), NAME("RANF"), NAME("ERF")}, F_ORDINARY, 0, REAL},
    {NAME("ERFC"), {NAME("ATANH"), NAME("SIND"), NAME("COSD"), NAME("TAND")}, F_ORDINARY, 0, REAL},
    {NAME("IOCHEC"), {NAME("LENGTH"), NAME("LEGVAR"), 0, 0}, F_ORDINARY, 0, INTEGER}};

/* A program for FTN is free to have its own functions of these names. */
static const word new_in_77[] = {
    NAME("MAX"), NAME("MIN"), NAME("LOG"), NAME("LOG10"), NAME("DINT"), NAME("ANINT"),
    NAME("DNINT"), NAME("NINT"), NAME("IDNINT"), NAME("DDIM"), NAME("DPROD"), NAME("NEQV"),
    NAME("EQV"), NAME("BOOL"), NAME("DFLOAT")};
/* clang-format on */

/* The type for which this is the specific name, or NO_TYPE. */
static int type_of_name(const Intrinsic *row, word name) {
    for (small i = 0; i < 4; i++) {
        if ((long)row->specific[i] == (long)name) {
            return INTEGER + i;
        }
    }
    return NO_TYPE;
}

static int result_type(const Intrinsic *row, int type) {
    if (row->gives != NO_TYPE) {
        return row->gives;
    }
    return row->op == T_ABS && type == COMPLEX ? REAL : type;
}

/* FORTRAN 66 takes a name that has been given another type for the user's own function. */
static bool is_users_in_66(const Intrinsic *row, const Symbol *symbol) {
    for (int i = 0; i < COUNT_OF(new_in_77); i++) {
        if (new_in_77[i] == symbol->name) {
            return true;
        }
    }
    int type = result_type(row, type_of_name(row, symbol->name));
    return row->op >= F_LEN || ((symbol->flags & IS_TYPED) != 0 && symbol->type != type &&
                                (type != BOOLEAN || symbol->type > REAL));
}

bool find_intrinsic(Symbol *symbol) {
    const Intrinsic *row = intrinsics;
    while ((long)row->generic != (long)symbol->name && type_of_name(row, symbol->name) == NO_TYPE) {
        if (++row == intrinsics + COUNT_OF(intrinsics)) {
            return false;
        }
    }
    bool is_typed = (symbol->flags & IS_TYPED) != 0;
    if ((symbol->flags & IS_DUMMY) != 0) {
        return false;
    }
    if (row->op == F_ORDINARY) {
        symbol->type = is_typed ? symbol->type : row->gives;
        return true;
    }
    if (options.ftn5 ? row->op == F_CLOCK && *cursor != ')' && (symbol->flags & IS_PASSABLE) == 0
                     : is_users_in_66(row, symbol)) {
        return false;
    }
    symbol->kind = INTRINSIC;
    symbol->intrinsic = row;
    return true;
}

static word with_suffix(word name, word suffix) {
    return name | suffix >> 6 * name_length(name);
}

Tree *intrinsic_as_argument(const Symbol *symbol) {
    const Intrinsic *row = symbol->intrinsic;
    bool has_entry =
        type_of_name(row, symbol->name) != NO_TYPE && row->count > 0 && row->op != T_CONVERT;
    if (!has_entry && row->op != F_LEN && row->op != F_TEXT) {
        fail("%N CANNOT BE PASSED AS AN ARGUMENT", symbol->name);
    }
    return place_tree(external_place(with_suffix(symbol->name, NAME("=")) & NAME_BITS));
}

/* The type in which the function is worked out. */
static int working_type(const Symbol *symbol, const Tree *arguments) {
    const Intrinsic *row = symbol->intrinsic;
    int named = type_of_name(row, symbol->name);
    int type = NO_TYPE;
    for (const Tree *link = arguments; link != NULL; link = link->right) {
        if (link->left->type != BOOLEAN) {
            int own = common_type(link->left, link->left);
            type = own > type ? own : type;
        }
    }
    if (type != NO_TYPE &&
        (type == named || (row->generic == symbol->name && row->specific[type - INTEGER] != 0))) {
        return type;
    }
    int wanted = named != NO_TYPE ? named : REAL;
    if (type != NO_TYPE) {
        warn("%N TAKES NO %s ARGUMENT, SO IT IS MADE %s", symbol->name, type_name(type),
             type_name(wanted));
    }
    return wanted;
}

static bool is_in_library(int op, int type) {
    return op == F_LIBRARY || (op == T_ABS && type == COMPLEX) ||
           (op == T_MOD && type != INTEGER) ||
           ((op == T_TRUNCATE || op == T_CONVERT) && type == DOUBLE);
}

static Tree *numeric_call(const Symbol *symbol, const Tree *arguments) {
    const Intrinsic *row = symbol->intrinsic;
    int op = row->op;
    int type = working_type(symbol, arguments);
    int gives = result_type(row, type);
    int operands = type;
    if (op == F_DPROD || (op == F_CMPLX && arguments->right != NULL)) {
        operands = op == F_DPROD ? DOUBLE : REAL;
    }
    Tree *value = converted(arguments->left, operands);
    Tree *second = arguments->right != NULL ? converted(arguments->right->left, operands) : NULL;
    if (is_in_library(op, type) &&
        (op != T_CONVERT || (gives == INTEGER && value->op != T_CONSTANT))) {
        return value_call(with_suffix(row->specific[type - INTEGER], NAME(".")), gives, value,
                          second);
    }
    if (op == T_CONVERT || (op == F_CMPLX && second == NULL)) {
        return make(T_SAME, gives, converted(value, gives), NULL);
    }
    if (op == F_DPROD || op == F_CMPLX) {
        return make(op == F_DPROD ? T_MULTIPLY : T_PAIR, gives, value, second);
    }
    value = make(op, op == T_IMAGINARY ? REAL : type, value, second);
    for (const Tree *link = second != NULL ? arguments->right->right : NULL; link != NULL;
         link = link->right) {
        value = make(op, type, value, converted(link->left, type));
    }
    return converted(value, gives);
}

static Tree *boolean_call(int op, const Tree *arguments) {
    Tree *value = converted(arguments->left, op == T_MASK ? INTEGER : BOOLEAN);
    if (arguments->right == NULL) {
        return make(op, BOOLEAN, value, NULL);
    }
    for (const Tree *link = arguments->right; link != NULL; link = link->right) {
        Tree *next = converted(link->left, op == T_SHIFT ? INTEGER : BOOLEAN);
        value = make(op == F_EQV ? T_XOR : op, BOOLEAN, value, next);
        value = op == F_EQV ? complement(value) : value;
    }
    return value;
}

static Tree *lexical_call(word name, const Tree *arguments) {
    Tree *order = compare_texts(NAME("CHLEX."), arguments->left, arguments->right->left);
    Tree *zero = integer_tree(0);
    bool less = name == NAME("LLT") || name == NAME("LGE");
    Tree *tree = less ? comparison(T_LESS, order, zero) : comparison(T_LESS, zero, order);
    return name == NAME("LGE") || name == NAME("LLE") ? complement(tree) : tree;
}

static Tree *character_call(const Symbol *symbol, const Tree *arguments) {
    int op = symbol->intrinsic->op;
    word entry = with_suffix(symbol->name, NAME("="));
    if (options.fixed_collation && (op == F_CHAR || symbol->name == NAME("ICHAR"))) {
        entry = op == F_CHAR ? NAME("FIXCHR=") : NAME("FIXICH=");
    }
    TreeList list = {NULL, NULL, 0};
    for (const Tree *link = arguments; link != NULL; link = link->right) {
        if (op != F_CHAR && link->left->type != CHARACTER) {
            fail("%N TAKES CHARACTER ARGUMENTS", symbol->name);
            return integer_tree(1);
        }
        Tree *value =
            op == F_CHAR ? make(T_SAME, INTEGER, converted(link->left, INTEGER), NULL) : link->left;
        append(&list, argument_for(value, 0));
    }
    switch (op) {
    case F_LEN:
        return make(T_SAME, INTEGER, length_of_text(arguments->left), NULL);
    case F_TEXT:
        return library_call(entry, INTEGER, &list);
    case F_LEXICAL:
        return lexical_call(symbol->name, arguments);
    case F_CHAR:
        return text_of_call(place_tree(external_place(entry)), &list, 1);
    default:
        return text_of_call(place_tree(external_place(entry)), &list,
                            symbol->name == NAME("JDATE") ? 5 : 10);
    }
}

static bool takes(const Intrinsic *row, int count) {
    if (row->count == ONE_OR_TWO) {
        return count == 1 || count == 2;
    }
    return row->count == ANY_NUMBER ? count >= 2 : count == row->count;
}

bool takes_whole_arrays(const Symbol *symbol) {
    return symbol->intrinsic->op == F_LOCF || symbol->intrinsic->op == F_LEN;
}

Tree *intrinsic_call(const Symbol *symbol, const TreeList *arguments) {
    const Intrinsic *row = symbol->intrinsic;
    if (!takes(row, arguments->count)) {
        fail("%N HAS THE WRONG NUMBER OF ARGUMENTS", symbol->name);
    }
    if (failed) {
        return integer_tree(1);
    }
    if (row->op == F_LOCF) {
        Tree *address = argument_for(arguments->first->left, 0)->left;
        return make(T_AND, INTEGER, address, integer_tree(0777777));
    }
    if (row->op >= F_LEN) {
        return character_call(symbol, arguments->first);
    }
    return row->gives == BOOLEAN ? boolean_call(row->op, arguments->first)
                                 : numeric_call(symbol, arguments->first);
}
