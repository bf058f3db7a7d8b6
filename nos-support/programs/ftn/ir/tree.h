/* Expressions and actions as the front end hands them on. Types are explicit: both operands of an
 * operation have its type, or are Boolean, and every conversion is a node. Trees last until the
 * steps that hold them have been compiled. */
#ifndef NOS_FTN_IR_TREE_H
#define NOS_FTN_IR_TREE_H

#include "nos-support/formats/fortran/calls.h"
#include "nos-support/programs/ftn/base/arena.h"
#include "nos-support/programs/ftn/base/machine.h"

/* A type is also its tag in an input or output list. */
enum {
    NO_TYPE,
    INTEGER = IO_INTEGER,
    REAL = IO_REAL,
    DOUBLE = IO_DOUBLE,
    COMPLEX = IO_COMPLEX,
    LOGICAL = IO_LOGICAL,
    CHARACTER = IO_CHARACTER,
    BOOLEAN = IO_BOOLEAN /* 60 bits that take on the type of whatever they meet */
};

enum {
    /* Leaves. */
    T_CONSTANT, /* `value`, and `lower` for a second word */
    T_STRING,   /* `length` characters at `text`, in whole words; Hollerith if BOOLEAN */
    T_VARIABLE, /* `symbol`, which may also be a procedure, or an array from word `offset` on */
    T_CELL,     /* the compiler's own variable, at `place` and `offset` */
    T_PLACE,    /* the label or external `place`, to call it or take its address */
    T_ARGUMENT_WORD, /* the word that was passed for the dummy argument `symbol` */

    /* With `left`. */
    T_SAME,    /* the same bits, as a value and perhaps of another type */
    T_CONVERT, /* between INTEGER, REAL, DOUBLE and COMPLEX */
    T_NEGATE,
    T_NOT,
    T_ABS,
    T_TRUNCATE,
    T_IMAGINARY,
    T_CONJUGATE,
    T_MASK,
    T_ADDRESS,  /* of a variable or element, or else of a copy of the value */
    T_ARGUMENT, /* a word for an argument list: left, with the bits of `lower` added */

    /* With `left` and `right`. */
    T_ELEMENT, /* the storage that lies `right` words into `left` */
    T_ADD,
    T_SUBTRACT,
    T_MULTIPLY,
    T_DIVIDE,
    T_POWER, /* by an INTEGER constant */
    T_AND,
    T_OR,
    T_XOR,
    T_SHIFT,
    T_LESS,
    T_EQUAL,
    T_MAX,
    T_MIN,
    T_MOD,
    T_SIGN,
    T_DIM,
    T_PAIR,       /* a COMPLEX from its parts */
    T_LET,        /* does the action on the left, then is the right */
    T_LIST,       /* an item and the rest, or NULL */
    T_TEXT,       /* for the front end only: see front/character.h */
    T_JOIN,       /* the same */
    T_ASSIGN,     /* an action */
    T_GUARD,      /* an action: if left is true, the action on the right, which does not return */
    T_CALL,       /* a value or an action: the routine on the left, with a list of T_ARGUMENT */
    T_VALUE_CALL, /* the same with a list of up to two values, which go in registers */
    FIRST_UNARY = T_SAME,
    FIRST_BINARY = T_ELEMENT
};

/* A tree's weight is about the most nodes that it can make. One that reaches HEAVY, as any with a
 * call does, has parts that must be worked out beforehand. */
enum { HEAVY = 200 };

typedef struct Tree {
    small op;
    small type;
    small weight;
    small height;
    union {
        struct Tree *left;
        word value;
        const word *text;
        struct Symbol *symbol;
        long place;
    };
    union {
        struct Tree *right;
        word lower;
        long length;
        long offset;
    };
} Tree;

/* Holds trees and steps. */
extern Arena tree_arena;

static inline bool is_wide(int type) {
    return ((1 << DOUBLE | 1 << COMPLEX) >> type & 1) != 0;
}

/* For any type but CHARACTER. */
static inline int words_of_type(int type) {
    return 1 + ((1 << DOUBLE | 1 << COMPLEX) >> type & 1);
}

/* With its last two fields zero. */
Tree *new_leaf(int op, int type);

/* `right` is NULL for an operation that has one operand. Nothing is checked or folded. */
Tree *new_tree(int op, int type, Tree *left, Tree *right);

/* Works the weight out again, after the operands have changed. */
void weigh(Tree *tree);

Tree *constant_tree(int type, word value);
Tree *integer_tree(long value);
Tree *cell_tree(int type, int place, long offset);
Tree *place_tree(int place);

/* A new cell of an area, big enough for the type. */
Tree *new_cell(int type, int area);

/* A copy of all its nodes, in an arena. */
Tree *copy_tree(Arena *arena, const Tree *tree);

/* Builds a T_LIST from left to right. Start with all zero. */
typedef struct TreeList {
    Tree *first;
    Tree *last;
    int count;
} TreeList;
void append(TreeList *list, Tree *item);

/* Whether it is a one-word constant that is not REAL, and if so its value. */
bool is_integer_constant(const Tree *tree, long *value);

#endif
