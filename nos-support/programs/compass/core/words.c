/* See words.h. Sums are made of 30-bit halves, because the host has no end-around carry. */
#include "nos-support/programs/compass/core/words.h"

enum { HALF = 07777777777, INT_LIMIT = 077777777 };

const char asm_characters[65] =
    ":ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.#[]%\"_!&'?<>@\\^;";

word asm_low_bits(word value, int count) {
    return value & word_not(mask_left(60 - count));
}

bool asm_is_negative(word value) {
    return (value >> 59) != 0;
}

word asm_magnitude(word value) {
    return asm_is_negative(value) ? word_not(value) : value;
}

bool asm_is_zero(word value) {
    return asm_magnitude(value) == 0;
}

bool asm_fits(word value, int width) {
    return (asm_magnitude(value) & mask_left(60 - width)) == 0;
}

word asm_from_int(int value) {
    if (value == 0) {
        return 0;
    }
    return value < 0 ? word_not((word)-value) : (word)value;
}

int asm_to_int(word value) {
    word magnitude = asm_magnitude(value);
    int size = magnitude > INT_LIMIT ? INT_LIMIT : (int)magnitude;
    return asm_is_negative(value) ? 0 - size : size;
}

word asm_add(word left, word right) {
    word low = (left & HALF) + (right & HALF);
    word high = (left >> 30) + (right >> 30) + (low >> 30);
    low = (low & HALF) + (high >> 30);
    high = (high & HALF) + (low >> 30);
    word sum = (high & HALF) << 30 | (low & HALF);
    return asm_is_zero(sum) && !asm_is_negative(left & right) ? 0 : sum;
}

static word with_sign_of(word magnitude, word signs) {
    return asm_is_negative(signs) && magnitude != 0 ? word_not(magnitude) : magnitude;
}

word asm_multiply(word left, word right) {
    word product = 0;
    word addend = asm_magnitude(left);
    for (word rest = asm_magnitude(right); rest != 0; rest >>= 1) {
        if (rest & 1) {
            product = asm_add(product, addend);
        }
        addend = rotate_left(addend, 1);
    }
    return with_sign_of(product, left ^ right);
}

word asm_divide(word left, word right) {
    word remainder = asm_magnitude(left);
    word divisor = asm_magnitude(right);
    word quotient = 0;
    for (int bit = 58; bit >= 0 && divisor != 0; bit--) {
        if (remainder >> bit >= divisor) {
            remainder -= divisor << bit;
            quotient |= (word)1 << bit;
        }
    }
    return with_sign_of(quotient, left ^ right);
}

void asm_spell(char *to, word name) {
    while (name != 0) {
        *to++ = asm_characters[(int)(name >> 54)];
        name = rotate_left(asm_low_bits(name, 54), 6);
    }
    *to = 0;
}

int asm_spell_number(char *to, word value, int base, int digits) {
    char reversed[20];
    int count = 0;
    while (count < 20 && (value != 0 || count < digits)) {
        word rest = base == 8 ? value >> 3 : asm_divide(value, 10);
        word digit = base == 8 ? value & 7 : value - (rest << 3) - (rest << 1);
        reversed[count++] = (char)('0' + (int)digit);
        value = rest;
    }
    for (int i = 0; i < count; i++) {
        to[i] = reversed[count - 1 - i];
    }
    to[count] = 0;
    return count;
}
