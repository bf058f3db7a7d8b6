/* Numbers in fields: R for infinite, I for indefinite, and asterisks if the field is too narrow. */
#include "nos-support/programs/ftnlib/io/numbers.h"
#include "nos-support/programs/ftnlib/io/record.h"
#include "nos-support/programs/ftnlib/math/real.h"

/* Returns where the `length` characters after the sign go, or NULL if they do not fit. */
static char *place_number(int width, int length, bool negative, bool plus_sign) {
    char *field = output_field(width);
    int blanks = width - length - (negative || plus_sign);
    if (blanks < 0) {
        fill_codes(field, STAR, width);
        return NULL;
    }
    fill_codes(field, BLANK, blanks);
    field += blanks;
    if (negative || plus_sign) {
        *field++ = negative ? MINUS : PLUS;
    }
    return field;
}

void write_integer(int value, int width, int digits, bool plus_sign) {
    char text[20], *end = text + COUNT_OF(text);
    const char *first = spell_number(end, value < 0 ? -value : value);
    int zeros = digits - (int)(end - first);
    zeros = zeros > 0 ? zeros : 0;
    int length = zeros + (int)(end - first);
    char *to = place_number(width, length, value < 0, plus_sign && length > 0);
    if (to) {
        fill_codes(to, ZERO, zeros);
        for (to += zeros; first < end;) {
            *to++ = *first++;
        }
    }
}

Magnitude magnitude_of(const word *value, bool is_double) {
    double upper = real_of(value[0]);
    Magnitude magnitude = {0, 0, (int)value[0] < 0, 0};
    if (is_special(upper)) {
        magnitude.special = is_infinite(upper) ? LETTER('R') : LETTER('I');
        return magnitude;
    }
    magnitude.upper = bits_of(absolute(upper));
    if (is_double && !is_special(real_of(value[1]))) {
        double lower = real_of(value[1]);
        magnitude.upper = bits_of(absolute(upper_sum(upper, lower)));
        magnitude.lower = bits_of(absolute(lower_sum(upper, lower)));
    }
    magnitude.negative &= ((magnitude.upper | magnitude.lower) & COEFFICIENT) != 0;
    return magnitude;
}

char *spell_digits(char *to, const Decimal *decimal, int first, int count) {
    small held = decimal->count;
    for (small i = first, end = first + count; i < end; i++) {
        *to++ = (char)(i >= 0 && i < held ? ZERO + decimal->digits[i] : ZERO);
    }
    return to;
}

/* Whether a 0 goes before the point, given room for it. FTN4 has it only in zero itself. */
static bool has_leading_zero(const Magnitude *value, int spare_columns) {
    return spare_columns > 0 && (!run.is_ftn4 || (value->upper & COEFFICIENT) == 0);
}

/* FTN4 keeps the sign of what rounds to zero. */
static void write_fixed(const Magnitude *value, const Decimal *decimal, int width, int places,
                        bool plus_sign) {
    bool negative = value->negative && (decimal->count > 0 || run.is_ftn4);
    int whole = decimal->point > 0 ? decimal->point : 0;
    int spare = width - places - 1 - (negative || plus_sign);
    if (whole == 0 && (places == 0 || has_leading_zero(value, spare))) {
        whole = 1;
    }
    char *to = place_number(width, whole + 1 + places, negative, plus_sign);
    if (to) {
        to = spell_digits(to, decimal, decimal->point - whole, whole);
        *to++ = POINT;
        spell_digits(to, decimal, decimal->point, places);
    }
}

static void write_stars(int width) {
    fill_codes(output_field(width), STAR, width);
}

/* An exponent of three digits takes the place of its letter, unless their number is given. */
static void write_exponent(char *to, const Edit *edit, int exponent, int length) {
    char *end = to + length;
    char *first = spell_number(end, exponent < 0 ? -exponent : exponent);
    if (first - to >= 2) {
        *to++ = (char)edit->exponent_letter;
    }
    *to++ = exponent < 0 ? MINUS : PLUS;
    fill_codes(to, ZERO, (int)(first - to));
}

static int digits_in(int exponent) {
    exponent = exponent < 0 ? -exponent : exponent;
    return 1 + (exponent > 9) + (exponent > 99) + (exponent > 999);
}

static void write_scientific(const Magnitude *value, const Edit *edit, int scale, bool plus_sign) {
    int digits = edit->digits > 0 ? edit->digits : 0;
    int whole = scale > 0 ? scale : 0, places = scale > 0 ? digits - scale + 1 : digits;
    int significant = scale > 0 ? digits + 1 : digits + scale;
    int tail = edit->exponent_digits > 0 ? edit->exponent_digits + 2 : 4;
    if (places < 0 || significant < 0) {
        write_stars(edit->width);
        return;
    }
    Decimal decimal;
    float_to_decimal(value->upper, value->lower, significant, ANY_PLACES, &decimal);
    int exponent = decimal.count > 0 ? decimal.point - scale : 0;
    if (digits_in(exponent) > (edit->exponent_digits > 0 ? edit->exponent_digits : 3)) {
        write_stars(edit->width);
        return;
    }
    bool is_bare_zero = run.is_ftn4 && decimal.count == 0; /* printed as 0. and blanks */
    int spare = edit->width - 1 - places - tail - (value->negative || plus_sign);
    if (whole > 0 ? decimal.count == 0 : has_leading_zero(value, spare)) {
        whole = 1;
    }
    char *to = place_number(edit->width, whole + 1 + places + tail, value->negative, plus_sign);
    if (!to) {
        return;
    }
    to = spell_digits(to, &decimal, scale > 0 ? 0 : -1, whole);
    *to++ = POINT;
    if (is_bare_zero && whole > 0) {
        fill_codes(to, BLANK, places + tail);
    } else {
        write_exponent(spell_digits(to, &decimal, scale, places), edit, exponent, tail);
    }
}

static void write_general(const Magnitude *value, const Edit *edit, int scale, bool plus_sign) {
    int blanks = edit->exponent_digits > 0 ? edit->exponent_digits + 2 : 4;
    Decimal decimal;
    float_to_decimal(value->upper, value->lower, edit->digits, ANY_PLACES, &decimal);
    if (decimal.count == 0 || decimal.point < 0 || decimal.point > edit->digits) {
        write_scientific(value, edit, scale, plus_sign);
        return;
    }
    int needed = edit->digits + 1 + (value->negative || plus_sign) + blanks;
    if (needed > edit->width) {
        write_stars(edit->width);
        return;
    }
    write_fixed(value, &decimal, edit->width - blanks, edit->digits - decimal.point, plus_sign);
    fill_codes(output_field(blanks), BLANK, blanks);
}

void write_real(const Magnitude *value, const Edit *edit, int scale, bool plus_sign) {
    if (value->special != 0) {
        char *to = place_number(edit->width, 1, value->negative, false);
        if (to) {
            *to = (char)value->special;
        }
    } else if (edit->letter == LETTER('F')) {
        int places = edit->digits > 0 ? edit->digits : 0;
        Decimal decimal;
        float_to_decimal(value->upper, value->lower, DECIMAL_DIGITS, places + scale, &decimal);
        decimal.point += decimal.count > 0 ? scale : 0;
        write_fixed(value, &decimal, edit->width, places, plus_sign);
    } else if (edit->letter == LETTER('G')) {
        write_general(value, edit, scale, plus_sign);
    } else {
        write_scientific(value, edit, scale, plus_sign);
    }
}
