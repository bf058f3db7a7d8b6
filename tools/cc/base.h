/* What every pass shares: the compilation's state, its arena, names, errors and 60-bit arithmetic.
 * Nothing is freed before the compilation ends, and the first error ends it by longjmp. */
#ifndef TOOLS_CC_BASE_H
#define TOOLS_CC_BASE_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef uint64_t Bits; /* a 60-bit word */

#define ALL_ONES ((Bits)077777777777777777777)
#define SIGN_BIT ((Bits)1 << 59)
enum { SMALL_MAX = 0377777, MEMORY_WORDS = 0400000, NAME_BUCKETS = 4096 };

static inline int64_t to_number(Bits bits) {
    return bits & SIGN_BIT ? -(int64_t)(bits ^ ALL_ONES) : (int64_t)bits;
}

static inline Bits to_bits(int64_t number) {
    return number < 0 ? ~(Bits)-number & ALL_ONES : (Bits)number & ALL_ONES;
}

/* As the long add unit, which subtracts: only -0 + -0 gives minus zero. */
static inline Bits bits_add(Bits a, Bits b) {
    Bits subtrahend = b ^ ALL_ONES;
    return (a - subtrahend - (a < subtrahend)) & ALL_ONES;
}

static inline Bits bits_rotate(Bits bits, int count) {
    count %= 60;
    return (bits << count | bits >> (60 - count)) & ALL_ONES;
}

static inline Bits bits_left(int count) {
    return count >= 60 ? ALL_ONES : ALL_ONES ^ ALL_ONES >> count;
}

/* How many bits are needed to hold this. */
static inline int bits_width(Bits bits) {
    return bits ? 64 - __builtin_clzll(bits) : 0;
}

static inline bool bits_are_small(Bits bits) {
    return bits != ALL_ONES && to_number(bits) >= -SMALL_MAX && to_number(bits) <= SMALL_MAX;
}

#define VECTOR(type)                                                                               \
    struct {                                                                                       \
        __typeof__(type) *at;                                                                      \
        int count, room;                                                                           \
    }
#define PUSH(cc, vector, ...)                                                                      \
    ((vector).at = make_room(cc, (vector).at, (vector).count, &(vector).room,                      \
                             sizeof(__typeof__((vector).at[0]))),                                  \
     (vector).at[(vector).count++] = __VA_ARGS__)
#define NEW(cc, type, count) ((__typeof__(type) *)allocate(cc, sizeof(type) * (size_t)(count)))

typedef struct Place {
    const char *file;
    int line;
    const char *line_start, *at; /* in the preprocessed text */
} Place;

typedef struct Symbol Symbol;
typedef struct Function Function;

/* An interned spelling. Equal spellings are one Name. */
typedef struct Name {
    struct Name *next;
    const char *text;
    int length;
    int keyword;
    struct Binding *meaning, *tag; /* innermost declarations in the unit being parsed */
    Symbol *external;              /* the object or function with this name and external linkage */
    Symbol *string;                /* the string literal with this text */
    Symbol *label;                 /* what COMPASS knows by this name */
    bool mentioned, defined;       /* by a fragment */
} Name;

/* A word of initialised data: a number, plus an address if there is a symbol. */
typedef struct Datum {
    Bits value;
    Symbol *symbol;
} Datum;

/* A function or an object in static storage. */
struct Symbol {
    Name *name;  /* in C; NULL for a literal */
    Name *label; /* in COMPASS, if the source chose one */
    Place place;
    const void *unit; /* which translation unit defines it */
    int id;
    bool is_function, defined, read_only, never_returns;
    int size;    /* of an object; the number of named parameters of a function */
    Datum *data; /* NULL if all zero */
    Function *function;
    int references; /* from reachable code and data, before optimisation */
    bool escapes;   /* its address is used for more than direct loads, stores and calls */
    bool written;   /* a direct store names it */
    bool kept;      /* it is in the output */
};

typedef struct Compiler {
    jmp_buf failed;
    FILE *errors;
    struct Chunk *chunks;
    char *free;
    size_t free_bytes;
    Name *names[NAME_BUCKETS];
    VECTOR(Symbol *) symbols;
    VECTOR(Symbol *) literals; /* one-word constants that are cheapest to load */
    Symbol *masks;             /* mask_left(n) for every shift count */
    int labels;
} Compiler;

void *allocate(Compiler *cc, size_t bytes); /* zeroed */
void *make_room(Compiler *cc, void *items, int count, int *room, size_t item_bytes);
void release_all(Compiler *cc);
Name *intern(Compiler *cc, const char *text, size_t length);
Symbol *new_symbol(Compiler *cc, Name *name, Place place);
Symbol *new_literal(Compiler *cc, int words); /* read-only zeros, for the caller to fill */
_Noreturn void fail(Compiler *cc, Place place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
