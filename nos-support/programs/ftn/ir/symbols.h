/* The names of the program unit being compiled, and the unit itself. */
#ifndef NOS_FTN_IR_SYMBOLS_H
#define NOS_FTN_IR_SYMBOLS_H

#include "nos-support/programs/ftn/ir/tree.h"

/* What a name is. It is UNDECIDED until a declaration or its first use tells. */
enum {
    UNDECIDED,
    VARIABLE,
    ARRAY,
    PARAMETER,
    EXTERNAL,
    INTRINSIC,
    STATEMENT_FUNCTION,
    NAMELIST_GROUP,
    RETURN_NAME, /* of a RETURNS list */
    UNIT_NAME    /* of the program or subroutine, or one of its entries */
};

enum {
    IS_TYPED = 01, /* by a statement, and not by its initial */
    IS_DUMMY = 02,
    IS_RESULT = 04,
    IS_EQUIVALENCED = 010,
    IS_IN_COMMON = 020,
    IS_PASSABLE = 040,      /* named in EXTERNAL or INTRINSIC */
    IS_IN_REGISTER = 0100,  /* in the loop being compiled */
    IS_LOOP_VARIABLE = 0200 /* of a loop that is open */
};

/* To keep a symbol small, two facts about a CHARACTER lie above its flags. */
enum { FIRST_CHARACTER_SHIFT = 8, LENGTH_SHIFT = 12 };

enum { MOST_DIMENSIONS = 7, ASSUMED_LENGTH = 0 };

/* A number that is known now, or else is worked out on entry and kept in AREA_DATA. */
typedef struct Bound {
    long value;    /* the constant, or the cell's offset */
    Tree *formula; /* NULL for a constant */
} Bound;

typedef struct Dimension {
    Bound lower;
    Bound upper;
    Bound stride; /* in elements */
} Dimension;

typedef struct Shape {
    int rank;
    Dimension *dimensions;
    long elements;    /* 0 if it is adjustable or has an assumed size */
    bool assumed;     /* the last upper bound is * */
    long reach;       /* the middle's (back/reach.h), or 0 until it needs it */
    bool size_needed; /* something uses the last upper bound */
} Shape;

typedef struct Symbol {
    word name;
    struct Symbol *next; /* with the same hash */
    small kind;
    small type;
    int flags;

    /* Its storage, once it has any. For a dummy argument the offset is instead the word of the
     * argument list, and for a RETURN_NAME its number. */
    small place;
    small offset;

    union {
        Shape *shape;
        Tree *constant;
        const struct Intrinsic *intrinsic;
        struct StatementFunction *function;
        struct Group *group;
    };
} Symbol;

enum { NO_UNIT, MAIN_PROGRAM, SUBROUTINE, FUNCTION, BLOCK_DATA };

typedef struct Unit {
    small kind;
    word name;
    bool is_called; /* by RJ: a subprogram, or the main program of a higher overlay */
    int entry;      /* the labels of its entry word and of the code that returns */
    int exit;
    int argument_words;
    bool has_entries;
    bool has_alternate_returns;
    int result;       /* the offset of a function's two words in AREA_DATA */
    int result_words; /* how many are returned */
} Unit;

extern Unit unit;

/* Holds what lasts until the END statement. */
extern Arena unit_arena;

/* Forgets all names. */
void start_symbols(void);

/* find_symbol gives NULL for a new name. symbol_named adds it, typed by its initial. */
Symbol *find_symbol(word name);
Symbol *symbol_named(word name);
void each_symbol(void (*visit)(Symbol *symbol));

/* The type of new names that start with a letter, which is given in display code. A name that was
 * met before the IMPLICIT statement needs retype_by_initial. */
void set_implicit_type(int letter, int type, int length);
void retype_by_initial(Symbol *symbol);

/* Where it starts within its first word. */
static inline int first_character(const Symbol *symbol) {
    return symbol->flags >> FIRST_CHARACTER_SHIFT & 017;
}

static inline int text_length(const Symbol *symbol) {
    return symbol->flags >> LENGTH_SHIFT;
}

static inline void set_text_length(Symbol *symbol, int length) {
    symbol->flags ^= (text_length(symbol) ^ length) << LENGTH_SHIFT;
}

/* In characters, ten to a word. */
long element_size(const Symbol *symbol);
long storage_size(const Symbol *symbol);

/* Gives a variable or array words of its own, unless it has storage or is a dummy argument. */
void locate(Symbol *symbol);

Tree *variable_tree(Symbol *symbol);
Tree *bound_tree(const Bound *bound);

#endif
