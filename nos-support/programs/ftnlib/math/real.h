/* The 6600's floating point, for the intrinsic functions. A double here is one word: 48 bits.
 *
 * The add unit keeps no guard bit, and its rounding is only roughly to nearest. But it and the
 * multiply unit also give the lower half of an exact result. So the functions carry what matters
 * as a Pair, and round once at the end. */
#ifndef NOS_FTNLIB_MATH_REAL_H
#define NOS_FTNLIB_MATH_REAL_H

#include "nos-support/programs/ftnlib/base/runtime.h"

#ifndef __CDC6600__
double __builtin_float(int code, ...); /* for the host's checkers only */
#endif

/* One instruction each. Only normalised() and the products of normalised numbers are normalised. */
#define normalised(a) __builtin_float(024, a)
#define upper_sum(a, b) __builtin_float(030, a, b)
#define upper_difference(a, b) __builtin_float(031, a, b)
#define lower_sum(a, b) __builtin_float(032, a, b)
#define lower_difference(a, b) __builtin_float(033, a, b)
#define rounded_sum(a, b) __builtin_float(034, a, b)
#define upper_product(a, b) __builtin_float(040, a, b)
#define lower_product(a, b) __builtin_float(042, a, b)
#define upper_quotient(a, b) __builtin_float(044, a, b)

#define COEFFICIENT 07777777777777777UL
#define INFINITE 037770000000000000000UL

/* The range of binary_exponent(). */
enum { LEAST_EXPONENT = -974, GREATEST_EXPONENT = 1070 };

typedef union RealWord {
    double real;
    word bits;
} RealWord;

static inline word bits_of(double value) {
    RealWord both;
    both.real = value;
    return both.bits;
}

static inline double real_of(word bits) {
    RealWord both;
    both.bits = bits;
    return both.real;
}

/* All ones if it is negative. */
static inline word sign_of(double value) {
    return (word)((long)bits_of(value) >> 59);
}

/* This may give minus zero. */
static inline double signed_by(double value, word sign) {
    return real_of(bits_of(value) ^ sign);
}

static inline double absolute(double value) {
    return signed_by(value, sign_of(value));
}

/* Infinite or indefinite. */
static inline bool is_special(double value) {
    return (~(bits_of(absolute(value)) >> 48) & 01777) == 0;
}

static inline bool is_infinite(double value) {
    return bits_of(absolute(value)) >> 48 == 03777;
}

/* Of two normalised numbers that are not negative, which order as integers do. */
static inline bool is_less(double a, double b) {
    return (long)bits_of(a) < (long)bits_of(b);
}

/* The e for which a positive, normalised number is at least 2**(e-1) and less than 2**e. */
static inline int binary_exponent(double value) {
    long field = (long)bits_of(value) >> 48;
    return (small)(field - (field >> 10) - (01777 - 48));
}

static inline double power_of_two(int exponent) {
    word field = ((word)(exponent - 47) & 03777) ^ 02000;
    return real_of(field << 48 | (word)1 << 47);
}

/* Toward zero. Adding a zero of exponent 0 shifts the fraction out. */
static inline double whole_part(double value) {
    return normalised(upper_sum(value, real_of((word)02000 << 48)));
}

/* A half goes away from zero. */
static inline double nearest_whole(double x) {
    return whole_part(upper_sum(x, signed_by(0.5, sign_of(x))));
}

/* The rounded sum of this and a number of less than 2**45 has that number's nearest integer in its
 * low bits, in two's complement. */
#define ROUNDER 0x1.8p47

static inline double unrounded(double sum) {
    return normalised(upper_difference(sum, ROUNDER));
}

/* The sum of two numbers. It is tidy if the tail is below the last bit of a normalised head. */
typedef struct Pair {
    double head, tail;
} Pair;

static inline Pair exact_sum(double a, double b) {
    return (Pair){normalised(upper_sum(a, b)), normalised(lower_sum(a, b))};
}

static inline Pair exact_product(double a, double b) {
    return (Pair){upper_product(a, b), lower_product(a, b)};
}

static inline Pair tidy(Pair pair) {
    return exact_sum(pair.head, pair.tail);
}

/* To nearest. */
static inline double rounded(Pair pair) {
    return normalised(upper_sum(pair.head, pair.tail)) + lower_sum(pair.head, pair.tail);
}

static inline Pair pair_of(double value) {
    return (Pair){value, 0};
}

static inline Pair pair_signed_by(Pair pair, word sign) {
    return (Pair){signed_by(pair.head, sign), signed_by(pair.tail, sign)};
}

static inline Pair pair_negated(Pair pair) {
    return pair_signed_by(pair, word_not(0));
}

/* By a power of two. */
static inline Pair pair_scaled(Pair pair, double factor) {
    return (Pair){pair.head * factor, pair.tail * factor};
}

/* real.c. These take tidy pairs and give them, good to about 90 bits. */
Pair pair_add(Pair a, Pair b);
Pair pair_multiply(Pair a, Pair b);
Pair pair_divide(Pair a, Pair b);

/* Times two to the `exponent`, with an underflow as zero and an overflow as infinity. */
double scaled(double value, int exponent);

/* coefficients[0] + coefficients[1] * x + ... */
double polynomial(double x, const double *coefficients, small count);

#endif
