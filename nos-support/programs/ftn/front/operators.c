/* A Boolean operand, such as an octal or Hollerith constant, is never converted. */
#include "nos-support/programs/ftn/front/operators.h"
#include "nos-support/programs/ftn/back/image.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/character.h"
#include "nos-support/programs/ftn/front/scan.h"
#include "nos-support/programs/ftn/middle/lower.h"

/* These keep the recursive passes within the stack, and one statement within memory. */
enum { TALLEST_TREE = 700, MOST_TREE_WORDS = 28000 };

/* Higher constant powers are left to the library, unless the base is constant too. */
enum { HIGHEST_POWER = 8, HIGHEST_FOLDED_POWER = 1000 };

bool in_parameter;

const char *type_name(int type) {
    static const char *const names[] = {"TYPELESS", "INTEGER", "REAL",      "DOUBLE PRECISION",
                                        "COMPLEX",  "LOGICAL", "CHARACTER", "BOOLEAN"};
    return names[type];
}

static inline Tree *within_limits(Tree *tree) {
    if (rarely(((TALLEST_TREE - tree->height) | (MOST_TREE_WORDS - tree_arena.words)) < 0)) {
        fail("THE STATEMENT IS TOO COMPLEX");
        return constant_tree(tree->type, 0);
    }
    return tree;
}

Tree *make(int op, int type, Tree *left, Tree *right) {
    Tree *tree = new_tree(op, type, left, right);
    if (left->op == T_CONSTANT && (right == NULL || right->op == T_CONSTANT)) {
        fold_constants(tree);
    }
    return within_limits(tree);
}

Tree *operand(Tree *tree) {
    if (tree->op != T_VARIABLE || tree->symbol->kind == VARIABLE) {
        if (rarely(tree->op == T_PLACE)) {
            fail("AN INTRINSIC FUNCTION NEEDS ITS ARGUMENTS");
            return integer_tree(1);
        }
        return tree;
    }
    if (tree->symbol->kind == ARRAY && !options.ftn5 && tree->type != CHARACTER) {
        return new_tree(T_ELEMENT, tree->type, tree, integer_tree(0));
    }
    fail(tree->symbol->kind == ARRAY ? "THE ARRAY %N NEEDS SUBSCRIPTS"
                                     : "THE PROCEDURE %N NEEDS ITS ARGUMENTS",
         tree->symbol->name);
    return integer_tree(1);
}

/* Where a word is wanted, a string of either kind is Hollerith data. */
static Tree *as_word(Tree *tree) {
    if (tree->op == T_STRING) {
        if (tree->length > 10) {
            warn("ONLY THE FIRST 10 CHARACTERS OF THE CONSTANT ARE USED");
        }
        return constant_tree(BOOLEAN, tree->text[0]);
    }
    return tree;
}

static bool is_numeric(int type) {
    return type >= INTEGER && type <= COMPLEX;
}

Tree *change_type(Tree *tree, int type) {
    tree = as_word(tree);
    int from = tree->type;
    if (from == type) {
        return tree;
    }
    if (is_numeric(from) && is_numeric(type)) {
        return make(T_CONVERT, type, tree, NULL);
    }
    if (from == BOOLEAN || (type == BOOLEAN && from != CHARACTER)) {
        return make(T_SAME, type, tree, NULL);
    }
    fail("A VALUE IS %s WHERE %s IS NEEDED", type_name(from), type_name(type));
    return constant_tree(type, 0);
}

static int arithmetic_type(const Tree *tree) {
    return tree->type == BOOLEAN || tree->op == T_STRING ? INTEGER : tree->type;
}

int common_type(const Tree *a, const Tree *b) {
    int first = arithmetic_type(a);
    int second = arithmetic_type(b);
    int type = first > second ? first : second;
    if (!is_numeric(type)) {
        fail("A VALUE IS %s WHERE A NUMBER IS NEEDED", type_name(type));
        return INTEGER;
    }
    return type;
}

Tree *value_call(word entry, int type, Tree *a, Tree *b) {
    TreeList list = {NULL, NULL, 0};
    append(&list, a);
    if (b != NULL) {
        append(&list, b);
    }
    return make(T_VALUE_CALL, type, place_tree(external_place(entry)), list.first);
}

static Tree *power(Tree *a, Tree *b) {
    static const word by_integer[] = {NAME("ITOJ."), NAME("XTOI."), NAME("DTOI."), NAME("ZTOI.")};
    static const word by_same[] = {0, NAME("XTOY."), NAME("DTOD."), NAME("ZTOZ.")};
    long exponent = 0;
    int type = common_type(a, b);
    a = converted(a, type);
    if (arithmetic_type(b) != INTEGER) {
        return value_call(by_same[type - INTEGER], type, a, converted(b, type));
    }
    b = converted(b, INTEGER);
    if (is_integer_constant(b, &exponent)) {
        bool folds = a->op == T_CONSTANT && exponent <= HIGHEST_FOLDED_POWER &&
                     exponent >= -HIGHEST_FOLDED_POWER &&
                     !(type == INTEGER && exponent < 0 && a->value == 0);
        if (folds || (exponent >= 1 && exponent <= HIGHEST_POWER)) {
            return make(T_POWER, type, a, b);
        }
    }
    return value_call(by_integer[type - INTEGER], type, a, b);
}

/* Subscripts are mostly this, and it is much quicker than folding in general. */
static Tree *fold_small(int op, const Tree *a, const Tree *b) {
    long x = integer_of(a->value);
    long y = integer_of(b->value);
    if (op == T_DIVIDE || !fits_address(x) || !fits_address(y)) {
        return NULL;
    }
    if (op == T_MULTIPLY) {
        return integer_tree(x * y);
    }
    return integer_tree(op == T_ADD ? x + y : x - y);
}

Tree *arithmetic(int op, Tree *a, Tree *b) {
    if (op == T_POWER) {
        return power(a, b);
    }
    int type = a->type;
    if (rarely(type != b->type || type > COMPLEX)) {
        type = common_type(a, b);
        a = converted(a, type);
        b = converted(b, type);
    }
    if (a->op != T_CONSTANT) {
        return within_limits(new_tree(op, type, a, b));
    }
    Tree *folded = b->op == T_CONSTANT && type == INTEGER ? fold_small(op, a, b) : NULL;
    return folded != NULL ? folded : make(op, type, a, b);
}

/* Programs for FTN write -0 to match a blank field, so there the constant keeps its sign. */
Tree *negation(Tree *a) {
    a = as_word(a);
    if (a->type == BOOLEAN) {
        return make(T_NOT, BOOLEAN, a, NULL);
    }
    if (a->op == T_CONSTANT && a->value == 0 && !options.ftn5 && a->type <= REAL) {
        return constant_tree(a->type, MINUS_ZERO);
    }
    int type = common_type(a, a);
    return make(T_NEGATE, type, converted(a, type), NULL);
}

Tree *plus(Tree *a, long addend) {
    if (addend == 0) {
        return a;
    }
    return addend > 0 ? arithmetic(T_ADD, a, integer_tree(addend))
                      : arithmetic(T_SUBTRACT, a, integer_tree(-addend));
}

Tree *times(Tree *a, Tree *b) {
    if (a->op == T_CONSTANT && a->value == 1) {
        return b;
    }
    return b->op == T_CONSTANT && b->value == 1 ? a : arithmetic(T_MULTIPLY, a, b);
}

Tree *logical(int op, Tree *a, Tree *b) {
    int type = a->type == LOGICAL || b->type == LOGICAL ? LOGICAL : BOOLEAN;
    a = converted(a, type);
    return make(op, type, a, converted(b, type));
}

Tree *complement(Tree *a) {
    int type = a->type == LOGICAL ? LOGICAL : BOOLEAN;
    return make(T_NOT, type, converted(a, type), NULL);
}

/* FTN orders complex numbers by their real parts. */
Tree *comparison(int op, Tree *a, Tree *b) {
    if (a->type == CHARACTER && b->type == CHARACTER) {
        if (in_parameter && a->op == T_STRING && b->op == T_STRING) {
            return make(op, LOGICAL, integer_tree(order_of_strings(a, b)), integer_tree(0));
        }
        word entry = options.fixed_collation ? NAME("FIXCMP.") : NAME("CHCMP.");
        return make(op, LOGICAL, compare_texts(entry, a, b), integer_tree(0));
    }
    int type = common_type(a, b);
    if (type == COMPLEX && op == T_LESS) {
        type = REAL;
        if (options.ftn5) {
            fail("COMPLEX VALUES CAN ONLY BE EQUAL OR UNEQUAL");
        }
    }
    a = converted(a, type);
    return make(op, LOGICAL, a, converted(b, type));
}

Tree *sign_test(Tree *a) {
    return make(T_SAME, LOGICAL, a, NULL);
}

Tree *checked(Tree *value, Tree *lower, Tree *upper, word name) {
    if (!options.check_subscripts) {
        return value;
    }
    Tree *kept = value->op == T_CONSTANT ? value : new_cell(INTEGER, AREA_TEMPORARY);
    Tree *margin = arithmetic(T_SUBTRACT, arithmetic(T_ADD, kept, integer_tree(0)), lower);
    if (upper != NULL) {
        margin = make(T_OR, INTEGER, margin, arithmetic(T_SUBTRACT, upper, kept));
    }
    if (margin->op == T_CONSTANT && !is_negative(margin->value)) {
        return value;
    }
    Tree *fault = value_call(NAME("BOUNDS."), NO_TYPE, kept, constant_tree(BOOLEAN, name));
    Tree *tree =
        new_tree(T_LET, INTEGER, new_tree(T_GUARD, NO_TYPE, sign_test(margin), fault), kept);
    return kept == value ? tree
                         : make(T_LET, INTEGER, new_tree(T_ASSIGN, INTEGER, kept, value), tree);
}
