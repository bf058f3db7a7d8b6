/* The C library's 113-bit functions, which are the model for the 48- and 96-bit ones, and the
 * conversions between their numbers and the 6600's. */
#ifndef TESTS_NOS_SUPPORT_PROGRAMS_FTNLIB_QUAD_H
#define TESTS_NOS_SUPPORT_PROGRAMS_FTNLIB_QUAD_H

#include <complex.h>
#include <math.h>
#include <stdint.h>

#ifdef __clang__ /* for which glibc declares none of them */
typedef long double Quad;
typedef long double _Complex Complex;
#define QUAD(function) function##l
#define STRING_TO_QUAD strtold
#else
__extension__ typedef _Float128 Quad;
__extension__ typedef _Complex _Float128 Complex;
#define QUAD(function) function##f128
#define STRING_TO_QUAD strtof128
#endif

#define WORD_MASK 077777777777777777777ULL

static inline Quad from_word(uint64_t word) {
    uint64_t size = word >> 59 ? word ^ WORD_MASK : word;
    int exponent = (int)(size >> 48) - 02000;
    Quad value = QUAD(ldexp)((Quad)(size & 07777777777777777), exponent + (exponent < 0));
    return word >> 59 ? -value : value;
}

/* Truncates to the upper and lower words of a DOUBLE PRECISION number. */
static inline void to_words(Quad value, uint64_t words[2]) {
    int exponent;
    Quad rest = QUAD(frexp)(QUAD(fabs)(value), &exponent);
    for (int i = 0; i < 2; i++) {
        rest = QUAD(ldexp)(rest, 48);
        exponent -= 48;
        uint64_t coefficient = (uint64_t)rest;
        rest -= (Quad)coefficient;
        words[i] = (uint64_t)(02000 + exponent - (exponent < 0)) << 48 | coefficient;
        words[i] = value == 0 ? 0 : words[i] ^ (value < 0 ? WORD_MASK : 0);
    }
}

#endif
