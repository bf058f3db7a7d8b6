/* Reads numbers from fields. In FTN4 a field of blanks is minus zero, which programs test for with
 * SIGN to find missing data. */
#include "nos-support/programs/ftnlib/io/numbers.h"
#include "nos-support/programs/ftnlib/math/real.h"

enum { END = -1, MOST_DIGITS = 100, LARGEST_EXPONENT = 9999 };

void bad_field(const Field *field, const word *kind) {
    io_error(BAD_DATA, kind, field->at, (int)(field->end - field->at));
}

/* The next character that counts, or END. */
static inline small next_in(const Field *field, const char **at) {
    while (*at < field->end) {
        char code = *(*at)++;
        if (code != BLANK) {
            return code;
        }
        if (field->blanks_are_zero) {
            return ZERO;
        }
    }
    return END;
}

/* Returns what follows the blanks and sign, and gives the word that the value is to be joined to by
 * exclusive or. */
static const char *after_sign(const Field *field, word *sign) {
    const char *at = field->at;
    while (at < field->end && *at == BLANK) {
        at++;
    }
    bool negative = at == field->end ? run.is_ftn4 : *at == MINUS;
    *sign = negative ? word_not(0) : 0;
    return at < field->end && (*at == MINUS || *at == PLUS) ? at + 1 : at;
}

static word with_sign(word value, word sign) {
    return value == 0 && !run.is_ftn4 ? 0 : value ^ sign;
}

word read_integer(const Field *field) {
    word sign, value = 0;
    const char *at = after_sign(field, &sign);
    for (small code; (code = next_in(field, &at)) != END;) {
        if (rarely(!is_digit_code(code))) {
            bad_field(field, TEXT("*&* IS NOT AN INTEGER."));
        }
        bool overflows = value >> 56 != 0;
        value = (value << 3) + (value << 1) + (word)(code - ZERO);
        if (rarely(overflows || value >> 59 != 0)) {
            bad_field(field, TEXT("*&* IS TOO LARGE FOR AN INTEGER."));
        }
    }
    return with_sign(value, sign);
}

word read_bits(const Field *field, small bits_in_digit) {
    word sign, value = 0;
    const char *at = after_sign(field, &sign);
    for (small code; (code = next_in(field, &at)) != END;) {
        small digit = is_digit_code(code) ? code - ZERO : code + 9;
        if (code == COLON || digit >> bits_in_digit != 0) {
            bad_field(field, bits_in_digit == 3 ? TEXT("*&* IS NOT AN OCTAL NUMBER.")
                                                : TEXT("*&* IS NOT A HEXADECIMAL NUMBER."));
        }
        value = (value << bits_in_digit & word_not(0)) | (word)digit;
    }
    return value ^ (at == field->end && !run.is_ftn4 ? 0 : sign);
}

word read_logical(const Field *field) {
    const char *at = field->at;
    while (at < field->end && (*at == BLANK || *at == POINT)) {
        at++;
    }
    if (at < field->end && *at != LETTER('T') && *at != LETTER('F')) {
        bad_field(field, TEXT("*&* IS NOT A LOGICAL VALUE."));
    }
    return at < field->end && *at == LETTER('T') ? (word)LOGICAL_TRUE : 0;
}

/* `code` is the character after the digits, and `at` what follows it. */
static int read_exponent(const Field *field, const char *at, small code) {
    if (code == LETTER('E') || code == LETTER('D')) {
        while (at < field->end && *at == BLANK) {
            at++;
        }
        code = next_in(field, &at);
    } else if (code != PLUS && code != MINUS) {
        bad_field(field, TEXT("*&* IS NOT A NUMBER."));
    }
    bool negative = code == MINUS;
    if (code == PLUS || code == MINUS) {
        code = next_in(field, &at);
    }
    int exponent = 0;
    for (; code != END; code = next_in(field, &at)) {
        if (!is_digit_code(code)) {
            bad_field(field, TEXT("*&* IS NOT A NUMBER."));
        }
        exponent = exponent < LARGEST_EXPONENT ? exponent * 10 + code - ZERO : exponent;
    }
    return negative ? -exponent : exponent;
}

/* Where both the digits and the power of ten are exact in a word, so is the remainder of their
 * quotient, and that decides the rounding. */
enum { EXACT_DIGITS = 14, EXACT_TENS = 14 };

static word short_real(const char *digits, small count, small places) {
    static const double tens[EXACT_TENS + 1] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                                1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
    long whole = 0;
    for (small i = 0; i < count; i++) {
        whole = whole * 10 + digits[i];
    }
    double quotient = upper_quotient(whole, tens[places]);
    Pair product = exact_product(quotient, tens[places]);
    double rest = rounded((Pair){rounded((Pair){whole, -product.head}), -product.tail});
    return bits_of(rounded((Pair){quotient, upper_quotient(rest, tens[places])}));
}

void read_real(const Field *field, int digits, int scale, int words, word *result) {
    char held[MOST_DIGITS];
    word sign;
    const char *at = after_sign(field, &sign);
    small count = 0, code;
    int exponent = 0;
    bool has_point = false;
    while ((code = next_in(field, &at)) != END) {
        if (code == POINT && !has_point) {
            has_point = true;
            continue;
        }
        if (!is_digit_code(code)) {
            break;
        }
        exponent -= has_point;
        if (rarely(count == MOST_DIGITS)) {
            exponent++;
        } else if (count > 0 || code != ZERO) {
            held[count++] = (char)(code - ZERO);
        }
    }
    exponent -= has_point || digits < 0 ? 0 : digits;
    exponent += code == END ? -scale : read_exponent(field, at, code);
    word value[2] = {0, 0};
    if (words == 1 && count <= EXACT_DIGITS && exponent <= 0 && exponent >= -EXACT_TENS) {
        value[0] = short_real(held, count, -exponent);
    } else if (decimal_to_float(held, count, exponent, words, value) == DECIMAL_OVERFLOW) {
        bad_field(field, TEXT("*&* IS TOO LARGE FOR THE MACHINE."));
    }
    result[words - 1] = value[0] == 0 ? with_sign(0, sign) : value[words - 1] ^ sign;
    result[0] = with_sign(value[0], sign);
}
