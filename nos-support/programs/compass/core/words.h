/* Ones' complement arithmetic and display code, giving the same bits on the host and the 6600. */
#ifndef NOS_COMPASS_CORE_WORDS_H
#define NOS_COMPASS_CORE_WORDS_H

#include "nos-support/lib/dialect.h"

/* The rightmost 0 to 60 bits of a word. */
word asm_low_bits(word value, int count);

bool asm_is_negative(word value);
bool asm_is_zero(word value); /* plus or minus */
word asm_magnitude(word value);

/* True if dropping all but `width` bits loses only copies of the sign. */
bool asm_fits(word value, int width);

word asm_from_int(int value);

/* Saturates at 2**24 - 1 either way, which is beyond any address or count. */
int asm_to_int(word value);

/* As in the machine's adder, a sum is minus zero only if both operands are. */
word asm_add(word left, word right);
word asm_multiply(word left, word right);

/* Truncates, and as in COMPASS gives 0 for a divisor of 0. */
word asm_divide(word left, word right);

/* The ASCII character of each display code. */
extern const char asm_characters[65];

/* Stores a left-justified, zero-filled name as a string, in up to 11 characters. */
void asm_spell(char *to, word name);

/* Stores `value` in `base` as a string of at least `digits` digits, and returns its length. */
int asm_spell_number(char *to, word value, int base, int digits);

#endif
