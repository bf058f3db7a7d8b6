/* The library's conversion is used for floating constants, so that a number in the program equals
 * the same number read as data. */
#include "nos-support/programs/ftn/front/constants.h"
#include "nos-support/formats/fortran/decimal.h"
#include "nos-support/programs/ftn/base/options.h"
#include "nos-support/programs/ftn/front/character.h"
#include "nos-support/programs/ftn/front/scan.h"

enum { MOST_DIGITS = 40, SIMPLE_DIGITS = 14, LARGEST_EXPONENT = 9999, OCTAL_DIGITS = 20 };

#define COEFFICIENT (((word)1 << 48) - 1)

/* A tenth of the largest integer, 2 to the 59 less 1. */
#define LARGEST_TENTH 57646075230342348

static bool starts_exponent(const small *at) {
    if (*at != 'E' && *at != 'D') {
        return false;
    }
    return is_digit_character(at[at[1] == '+' || at[1] == '-' ? 2 : 1]);
}

static word floated(long value) {
    return compute(OP_NORMALIZE, compute(OP_PACK, (word)value, 0), 0);
}

/* Most constants are an integer of a few digits over a small power of ten. The machine's division
 * by that power of five then gives the answer much sooner, and its remainder says how to round. */
static bool is_simple(const char *digits, int count, int exponent, int type, word *value) {
    long numerator = 0;
    long fives = 1;
    if (count == 0 || count > SIMPLE_DIGITS || exponent > 0 || exponent < -SIMPLE_DIGITS) {
        return count == 0;
    }
    for (int i = 0; i < count; i++) {
        numerator = (numerator << 3) + (numerator << 1) + digits[i];
    }
    for (int i = exponent; i < 0; i++) {
        fives += fives << 2;
    }
    word quotient = compute(OP_FLOAT_DIVIDE, floated(numerator), floated(fives));
    word coefficient = quotient & COEFFICIENT;
    int places = 01777 - (int)(quotient >> 48);
    word scaled = places < 48 ? (word)numerator << places & COEFFICIENT : 0;
    word back = compute(OP_LOWER_MULTIPLY, coefficient, (word)fives);
    long remainder = (long)((scaled + COEFFICIENT + 1 - back) & COEFFICIENT);
    if (remainder != 0 && (type == DOUBLE || coefficient == COEFFICIENT)) {
        return false;
    }
    *value = quotient - ((word)(0 - exponent) << 48) + (remainder + remainder > fives ? 1 : 0);
    return true;
}

static Tree *read_floating(void) {
    char digits[MOST_DIGITS];
    int count = 0;
    int exponent = 0;
    for (bool fraction = false; is_digit_character(*cursor) || (*cursor == '.' && !fraction);
         cursor++) {
        if (*cursor == '.') {
            fraction = true;
        } else if (count == MOST_DIGITS) {
            exponent += fraction ? 0 : 1;
        } else {
            digits[count] = (char)(*cursor - '0');
            count += count > 0 || *cursor != '0' ? 1 : 0;
            exponent -= fraction ? 1 : 0;
        }
    }
    int type = REAL;
    if (starts_exponent(cursor)) {
        type = *cursor++ == 'D' ? DOUBLE : REAL;
        bool negative = !accept('+') && accept('-');
        long written = read_digits();
        written = written < LARGEST_EXPONENT ? written : LARGEST_EXPONENT;
        exponent += (int)(negative ? 0 - written : written);
    } else if (*cursor == 'E' || *cursor == 'D') {
        type = *cursor++ == 'D' ? DOUBLE : REAL;
    }
    word halves[2] = {0, 0};
    int outcome = DECIMAL_OK;
    if (!is_simple(digits, count, exponent, type, halves)) {
        outcome = decimal_to_float(digits, count, exponent, words_of_type(type), halves);
    }
    if (outcome == DECIMAL_OVERFLOW) {
        fail("A CONSTANT IS TOO LARGE");
    } else if (outcome == DECIMAL_UNDERFLOW) {
        warn("A CONSTANT IS SO SMALL THAT IT IS TAKEN AS ZERO");
    }
    Tree *tree = constant_tree(type, halves[0]);
    tree->lower = halves[1];
    return tree;
}

static Tree *read_octal(const small *end) {
    word value = 0;
    for (; cursor < end && *cursor != 0; cursor++) {
        if (*cursor > '7' || value >> 57 != 0) {
            fail("AN OCTAL CONSTANT HAS UP TO %d DIGITS FROM 0 TO 7", OCTAL_DIGITS);
            return integer_tree(0);
        }
        value = value << 3 | (word)(*cursor - '0');
    }
    cursor++;
    return constant_tree(BOOLEAN, value);
}

/* In 1.EQ.I the point belongs to the operator. */
static bool starts_operator(const small *point) {
    const small *at = point + 1;
    while (is_letter_code(*at)) {
        at++;
    }
    return at > point + 1 && *at == '.';
}

static Tree *read_long_integer(const small *end) {
    long value = 0;
    for (; cursor < end; cursor++) {
        if (value >= LARGEST_TENTH && (value > LARGEST_TENTH || *cursor > '7')) {
            fail("A CONSTANT IS TOO LARGE");
            return integer_tree(0);
        }
        value = (value << 3) + (value << 1) + (*cursor - '0');
    }
    return integer_tree(value);
}

/* The value of a short integer is worked out on the way to its end. */
Tree *read_number(void) {
    const small *end = cursor;
    long value = 0;
    for (; is_digit_character(*end); end++) {
        value = ((value << 3) + (value << 1) + (*end - '0')) & (long)COEFFICIENT;
    }
    if (*end == '.' ? !starts_operator(end) : rarely(*end >= 'A') && starts_exponent(end)) {
        return read_floating();
    }
    if (rarely(*end == 'B')) {
        return read_octal(end);
    }
    if (rarely(end - cursor > SIMPLE_DIGITS)) {
        return read_long_integer(end);
    }
    cursor = end;
    return integer_tree(value);
}

/* `form` is the letter that says how the last word is filled: H for blanks on the right, L for
 * zeros on the right, and R for zeros on the left. */
static Tree *read_string(int type, small form) {
    int length = cursor[1] - IN_STRING;
    const small *codes = cursor + 2;
    cursor = codes + length;
    if (length == 0) {
        fail("A STRING MUST HAVE AT LEAST ONE CHARACTER");
        return new_string(type, 1);
    }
    Tree *tree = new_string(type, length);
    word *to = (word *)tree->text;
    for (small left = length; left > 0; left -= 10) {
        small count = left < 10 ? left : 10;
        word chars = form == 'H' ? BLANKS : 0;
        for (small i = 0; i < count; i++) {
            chars = (rotate_left(chars, 6) & mask_left(54)) | (word)(*codes++ - IN_STRING);
        }
        *to++ = form == 'R' ? chars : rotate_left(chars, 6 * (10 - count));
    }
    return tree;
}

/* O"777" and Z"1FF". */
static Tree *read_bits(int bits) {
    const small *codes = cursor + 2;
    word value = 0;
    cursor = codes + (cursor[1] - IN_STRING);
    for (const small *end = cursor; codes < end; codes++) {
        int c = (int)ascii_of_display[*codes - IN_STRING];
        int digit = is_digit(c) ? c - '0' : c - 'A' + 10;
        if (!is_letter_or_digit(c) || digit >= 1 << bits || value >> (60 - bits) != 0) {
            fail("A BOOLEAN CONSTANT HAS A WRONG DIGIT OR TOO MANY");
            break;
        }
        value = value << bits | (word)digit;
    }
    return constant_tree(BOOLEAN, value);
}

static Tree *read_prefixed(void) {
    small letter = *cursor;
    if (letter != 'O' && letter != 'Z' && letter != 'L' && letter != 'R') {
        return NULL;
    }
    cursor++;
    if (letter == 'O' || letter == 'Z') {
        return read_bits(letter == 'O' ? 3 : 4);
    }
    return read_string(BOOLEAN, letter);
}

Tree *read_constant(void) {
    small c = *cursor;
    if (is_letter_code(c)) {
        return cursor[1] == MARK_QUOTES ? read_prefixed() : NULL;
    }
    if (is_digit_character(c) || (c == '.' && is_digit_character(cursor[1]))) {
        return read_number();
    }
    if (is_string_mark(c)) {
        static const small forms[] = {'H', 'L', 'R', 'H', 'H'};
        return read_string(c == MARK_APOSTROPHES && options.ftn5 ? CHARACTER : BOOLEAN,
                           forms[c - MARK_H]);
    }
    if (accept_word(".TRUE.") || accept_word(".T.")) {
        return constant_tree(LOGICAL, word_of(-1));
    }
    return accept_word(".FALSE.") || accept_word(".F.") ? constant_tree(LOGICAL, 0) : NULL;
}
