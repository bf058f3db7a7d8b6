/* The types and intrinsics of the guest dialect (docs/reference/compiler.md). Guest code includes
 * this and no standard header. Under tools/cc, which defines __CDC6600__, they are built in; for
 * any other compiler this file spells them out in standard C. */
#ifndef NOS_LIB_DIALECT_H
#define NOS_LIB_DIALECT_H

#ifdef __CDC6600__

typedef __word word;
typedef __small small;
#define bool _Bool
#define true 1
#define false 0
#define NULL ((void *)0)
typedef __builtin_va_list va_list;
#define va_start(list, last) __builtin_va_start(list, last)
#define va_arg(list, type) __builtin_va_arg(list, type)
#define va_end(list) ((void)0)

#define NAME(text) __builtin_name(text)
#define rotate_left(value, count) __builtin_rotate_left(value, count)
#define mask_left(count) __builtin_mask_left(count)
#define population(value) __builtin_population(value)
#define word_not(value) (~(word)(value))

#else

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

/* 60 raw bits. Here ~, <<, + and - can set four more, so mask their results or use the intrinsics.
 */
typedef __UINT64_TYPE__ word; /* uint64_t, even where long has 32 bits, as in WebAssembly */

/* An int promised to stay within -131071..131071, which lets it live in a B register. */
typedef int small;

/* Display code, by ASCII code. What has none, the terminating zero included, gives 00. */
#define DISPLAY_CODES                                                                              \
    "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"                             \
    "\55\66\64\60\53\63\67\70\51\52\47\45\56\46\57\50\33\34\35\36\37\40\41\42\43\44\0\77\72\54\73" \
    "\71\74\1\2\3\4\5\6\7\10\11\12\13\14\15\16\17\20\21\22\23\24\25\26\27\30\31\32\61\75\62\76\65"
#define NAME_PART(text, i)                                                                         \
    ((word)DISPLAY_CODES[(int)(text "\0\0\0\0\0\0\0\0\0\0")[i]] << (54 - 6 * (i)))

/* A string literal of up to ten characters in display code, left-justified and zero-filled.
 * It may initialise a static, but is no case label. */
#define NAME(text)                                                                                 \
    (NAME_PART(text, 0) | NAME_PART(text, 1) | NAME_PART(text, 2) | NAME_PART(text, 3) |           \
     NAME_PART(text, 4) | NAME_PART(text, 5) | NAME_PART(text, 6) | NAME_PART(text, 7) |           \
     NAME_PART(text, 8) | NAME_PART(text, 9))

static inline word word_not(word value) {
    return value ^ 077777777777777777777UL;
}

/* Circular, by 0 to 60 places. */
static inline word rotate_left(word value, int count) {
    return (value << count | value >> (60 - count)) & word_not(0);
}

/* The leftmost 0 to 60 bits set. */
static inline word mask_left(int count) {
    return word_not(word_not(0) >> count);
}

static inline int population(word value) {
    return __builtin_popcountll(value);
}

#endif

/* The condition, with a hint that it is seldom true. */
#define rarely(condition) __builtin_expect(!!(condition), 0)

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
