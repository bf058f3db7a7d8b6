/* Gives a function its three entry points: NAME. by value, and NAME= and NAME by name. */
#ifndef NOS_FTNLIB_MATH_ENTRIES_H
#define NOS_FTNLIB_MATH_ENTRIES_H

#include "nos-support/programs/ftnlib/files/report.h"
#include "nos-support/programs/ftnlib/math/real.h"

/* A DOUBLE PRECISION or COMPLEX value. */
typedef struct Two {
    double first, second;
} Two;

/* Normalised, and never minus zero. */
static inline double checked(double value) {
    if (rarely(is_special(value))) {
        fatal(TEXT("THE ARGUMENT OF A FUNCTION IS INFINITE OR INDEFINITE."));
    }
    return normalised(value);
}

static inline Two checked_two(double first, double second) {
    return (Two){checked(first), checked(second)};
}

static inline double real_at(word argument) {
    return checked(real_of(*address_in(argument)));
}

static inline Two two_at(word argument) {
    return checked_two(real_of(address_in(argument)[0]), real_of(address_in(argument)[1]));
}

#define BY_NAME(type, id, label, result)                                                           \
    ENTRY(type, id##_intrinsic, label "=", (const word *list)) {                                   \
        return result;                                                                             \
    }                                                                                              \
    ENTRY(type, id##_external, label, (const word *list)) {                                        \
        return result;                                                                             \
    }

#define OF_REAL(type, function, label)                                                             \
    ENTRY(type, function##_by_value, label ".", (double x)) {                                      \
        return function(checked(x));                                                               \
    }                                                                                              \
    BY_NAME(type, function, label, function(real_at(list[0])))

/* For the commonest functions. An infinite or indefinite argument is left to the CPU to find. */
#define QUICKLY_OF_REAL(function, label)                                                           \
    ENTRY(double, function##_by_value, label ".", (double x)) {                                    \
        return function(normalised(x));                                                            \
    }                                                                                              \
    BY_NAME(double, function, label, function(real_at(list[0])))

#define OF_REALS(type, function, label)                                                            \
    ENTRY(type, function##_by_value, label ".", (double x, word unused, double y)) {               \
        (void)unused;                                                                              \
        return function(checked(x), checked(y));                                                   \
    }                                                                                              \
    BY_NAME(type, function, label, function(real_at(list[0]), real_at(list[1])))

#define OF_TWO(type, function, label)                                                              \
    ENTRY(type, function##_by_value, label ".", (double x1, double x2)) {                          \
        return function(checked_two(x1, x2));                                                      \
    }                                                                                              \
    BY_NAME(type, function, label, function(two_at(list[0])))

#define TWOS_BY_VALUE(function, label)                                                             \
    ENTRY(Two, function##_by_value, label ".", (double x1, double x2, double y1, double y2)) {     \
        return function(checked_two(x1, x2), checked_two(y1, y2));                                 \
    }

#define OF_TWOS(function, label)                                                                   \
    TWOS_BY_VALUE(function, label)                                                                 \
    BY_NAME(Two, function, label, function(two_at(list[0]), two_at(list[1])))

#endif
