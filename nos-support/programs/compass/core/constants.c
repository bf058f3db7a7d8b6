/* Numbers and character strings, both as elements of an expression and as data items. */
#include "nos-support/programs/compass/core/assembler.h"

enum { SCALE_LIMIT = 2000, NO_CODE = 0100, BLANK_CODE = 055 };

/* A character constant of `count` characters. Those past the `available` are blanks, because the
 * line's trailing blanks have been dropped. */
typedef struct String {
    int kind;
    const char *text;
    int available;
    int count;
} String;

typedef struct Number {
    const char *digits;
    int base;
    int fraction_digits; /* -1 without a point */
    int tens;
    int twos;
    bool two_words;
    bool has_point_position; /* P */
    int point_position;
} Number;

static int default_base(Assembler *a, bool is_count) {
    int base = a->now->base.current;
    return base == 'O' || (base == 'M' && !is_count) ? 8 : 10;
}

static bool is_string_kind(int letter) {
    return letter == 'A' || letter == 'C' || letter == 'H' || letter == 'L' || letter == 'R' ||
           letter == 'Z';
}

static bool is_radix(int letter) {
    return letter == 'B' || letter == 'O' || letter == 'D';
}

static bool at_counted_string(const char *text) {
    if (!asm_is_digit(*text)) {
        return false;
    }
    while (asm_is_digit(*text)) {
        text++;
    }
    return is_string_kind(*text);
}

/* A count of characters or a scale, which is decimal whatever the base. */
static int small_number(Assembler *a, int limit) {
    Pass *p = a->now;
    int value = 0;
    while (asm_is_digit(*p->at)) {
        value = value > limit ? value : value * 10 + (*p->at - '0');
        p->at++;
    }
    if (value > limit) {
        asm_error(a, 'A', "a count or scale in a constant is too large");
        return 0;
    }
    return value;
}

/* With a count of 0 the string runs to the end of the element or of the data item. */
static void scan_counted_string(Assembler *a, String *string, bool in_expression) {
    Pass *p = a->now;
    int count = small_number(a, STATEMENT_LIMIT);
    string->kind = (int)*p->at++;
    string->text = p->at;
    int length = 0;
    if (count > 0) {
        while (length < count && p->at[length] != 0) {
            length++;
        }
    } else {
        while (!(in_expression ? asm_ends_name(p->at[length]) : asm_ends_subfield(p->at[length]))) {
            length++;
        }
    }
    p->at += length;
    string->available = length;
    string->count = count > 0 ? count : length;
}

/* Characters `first` onward of the string, as justified and filled in a field of `total`. */
static word string_bits(Assembler *a, const String *string, int total, int first, int count) {
    int kind = string->kind;
    int skipped = kind == 'R' || kind == 'A' ? total - string->count : 0;
    word bits = 0;
    for (int i = first - skipped; i < first - skipped + count; i++) {
        bool is_character = i >= 0 && i < string->count;
        int code = is_character && i < string->available ? a->display_code[(int)string->text[i]]
                                                         : BLANK_CODE;
        if (code == NO_CODE) {
            asm_error(a, 'A', "a string has a character that is not in display code");
            code = BLANK_CODE;
        }
        bits = bits << 6 |
               (is_character || kind == 'H' || kind == 'A' ? (word)asm_character_code(a, code) : 0);
    }
    return bits;
}

/* Makes the item whole words of characters. C leaves at least 12 zero bits at the end, and Z six.
 * An empty H or L string has no words. */
void asm_string_item(Assembler *a, int kind, const char *text, int available, int count) {
    Pass *p = a->now;
    String string;
    string.kind = kind;
    string.text = text;
    string.available = available;
    string.count = count;
    int per_word = asm_word_bits(a) / 6;
    int needed = count + (kind == 'C' ? 2 : 0) + (kind == 'Z' ? 1 : 0);
    needed = needed == 0 && (kind == 'R' || kind == 'A') ? 1 : needed;
    p->item_words = (needed + per_word - 1) / per_word;
    for (int i = 0; i < p->item_words; i++) {
        p->item[i] = string_bits(a, &string, p->item_words * per_word, i * per_word, per_word);
    }
}

static int scan_scale(Assembler *a) {
    const char *at = a->now->at;
    bool negative = false;
    if ((*at == '-' || *at == '+') && asm_is_digit(at[1])) {
        negative = *a->now->at++ == '-';
    }
    int scale = small_number(a, SCALE_LIMIT);
    return negative ? 0 - scale : scale;
}

/* Digits, an optional fraction, and then in any order a radix, E or EE, S and P. */
static void scan_number(Assembler *a, Number *number, int base) {
    Pass *p = a->now;
    int highest = '0';
    number->digits = p->at;
    number->fraction_digits = -1;
    number->tens = 0;
    number->twos = 0;
    number->two_words = false;
    number->has_point_position = false;
    for (; asm_is_digit(*p->at) || (*p->at == '.' && number->fraction_digits < 0); p->at++) {
        if (*p->at == '.' || number->fraction_digits >= 0) {
            number->fraction_digits++;
        }
        highest = *p->at > highest ? (int)*p->at : highest;
    }
    while (asm_is_letter(*p->at)) {
        if (is_radix(*p->at)) {
            base = *p->at++ == 'D' ? 10 : 8;
        } else if (asm_accept(a, 'E')) {
            number->two_words = asm_accept(a, 'E');
            number->tens = scan_scale(a);
        } else if (asm_accept(a, 'S')) {
            number->twos = scan_scale(a);
        } else if (asm_accept(a, 'P')) {
            const char *digits = p->at;
            number->point_position = scan_scale(a);
            number->has_point_position = p->at != digits;
        } else {
            break;
        }
    }
    number->base = base;
    if (base == 8 && highest > '7') {
        asm_error(a, 'A', "an octal number has an 8 or a 9");
    }
}

/* value * base + digit, for a base of up to 16, in halves so that overflow shows. */
static word append_digit(Assembler *a, word value, int base, int digit) {
    word low = asm_low_bits(value, 30) * (word)base + (word)digit;
    word high = (value >> 30) * (word)base + (low >> 30);
    if (high >> 30 != 0) {
        asm_error(a, 'A', "a number does not fit in 60 bits");
    }
    return asm_low_bits(high, 30) << 30 | asm_low_bits(low, 30);
}

static word integer_value(Assembler *a, const Number *number) {
    word value = 0;
    for (const char *digit = number->digits; asm_is_digit(*digit); digit++) {
        value = append_digit(a, value, number->base, *digit - '0');
    }
    for (int i = 0; i < number->tens; i++) {
        value = append_digit(a, value, 10, 0);
    }
    for (int i = 0; i < number->twos; i++) {
        value = append_digit(a, value, 2, 0);
    }
    bool rounds_up = false;
    for (int i = 0; i > number->tens; i--) {
        word tenth = asm_divide(value >> 1, 5);
        rounds_up = value - (tenth << 3) - (tenth << 1) >= 5;
        value = tenth;
    }
    for (int i = 0; i > number->twos; i--) {
        rounds_up = (value & 1) != 0;
        value >>= 1;
    }
    return rounds_up ? value + 1 : value;
}

static int hexadecimal_digit(int character) {
    if (character >= 'A' && character <= 'F') {
        return character - 'A' + 10;
    }
    return asm_is_digit(character) ? character - '0' : -1;
}

/* # or 0#, digits, and a binary scale. False if that is not what comes next. */
static bool scan_hexadecimal(Assembler *a, word *value) {
    Pass *p = a->now;
    const char *mark = *p->at == '0' ? p->at + 1 : p->at;
    if (*mark != '#') {
        return false;
    }
    *value = 0;
    for (p->at = mark + 1; hexadecimal_digit(*p->at) >= 0; p->at++) {
        *value = append_digit(a, *value, 16, hexadecimal_digit(*p->at));
    }
    for (int twos = asm_accept(a, 'S') ? scan_scale(a) : 0; twos != 0; twos += twos > 0 ? -1 : 1) {
        *value = twos > 0 ? append_digit(a, *value, 2, 0) : *value >> 1;
    }
    return true;
}

/* Stores the number in result[0], and for double precision the lower half in result[1]. */
static void number_value(Assembler *a, const Number *number, word *result) {
    int fraction = number->fraction_digits;
    result[0] = 0;
    result[1] = 0;
    if (fraction < 0 && !number->two_words) {
        result[0] = integer_value(a, number);
        return;
    }
    fraction = fraction < 0 ? 0 : fraction;
    int tens = number->tens - (number->base == 10 ? fraction : 0);
    int twos = number->twos - (number->base == 8 ? 3 * fraction : 0);
    if (a->now->kind == PROGRAM_PP) {
        asm_error(a, 'A', "a PP program cannot have floating-point numbers");
    } else if (!asm_floating(number->digits, number->base, tens, twos, number->two_words, result)) {
        asm_error(a, 'A', "a floating-point number is out of range");
    } else if (number->has_point_position &&
               !asm_move_point(result, number->two_words, 0 - number->point_position)) {
        asm_error(a, 'A', "the number does not fit with its binary point there");
    }
}

/* An element of an expression that starts with a digit. */
word asm_constant(Assembler *a, int field) {
    int width = field % FIELD_IS_COUNT;
    if (at_counted_string(a->now->at)) {
        String string;
        scan_counted_string(a, &string, true);
        int total = width / 6;
        if (string.count > total) {
            asm_error(a, '7', "a string is longer than its field, and has been cut");
        }
        word bits = string_bits(a, &string, total, 0, total);
        return string.kind == 'R' || string.kind == 'A' ? bits : bits << (width % 6);
    }
    Number number;
    word result[2];
    if (scan_hexadecimal(a, result)) {
        return result[0];
    }
    scan_number(a, &number, default_base(a, field >= FIELD_IS_COUNT));
    number_value(a, &number, result);
    return result[0];
}

static void number_item(Assembler *a) {
    Pass *p = a->now;
    Number number;
    int base = default_base(a, false);
    p->item_words = 1;
    if (scan_hexadecimal(a, p->item)) {
        return;
    }
    if (is_radix(p->at[0]) && (asm_is_digit(p->at[1]) || p->at[1] == '.')) {
        base = *p->at++ == 'D' ? 10 : 8;
    }
    if (!asm_is_digit(*p->at) && *p->at != '.') {
        asm_error(a, 'A', "a data item is a number or a string; use CON for an expression");
    }
    scan_number(a, &number, base);
    number_value(a, &number, p->item);
    p->item_words = number.two_words ? 2 : 1;
    if (p->kind == PROGRAM_PP && !asm_fits(p->item[0], 12)) {
        asm_error(a, '7', "a value is too large for its field, and has been cut");
    }
}

/* Reads one item of DATA, LIT or a literal into `item`. */
void asm_data_item(Assembler *a) {
    Pass *p = a->now;
    String string;
    bool negative = asm_accept(a, '-');
    if (!negative) {
        asm_accept(a, '+');
    }
    if (at_counted_string(p->at)) {
        scan_counted_string(a, &string, false);
        asm_string_item(a, string.kind, string.text, string.available, string.count);
    } else if (is_string_kind(p->at[0]) && p->at[1] != 0) {
        int kind = (int)p->at[0];
        p->at += 2;
        int length = asm_scan_delimited(a, p->at[-1], &string.text);
        length = length < 0 ? 0 : length;
        asm_string_item(a, kind, string.text, length, length);
    } else {
        number_item(a);
    }
    for (int i = 0; i < p->item_words; i++) {
        p->item[i] = asm_low_bits(negative ? word_not(p->item[i]) : p->item[i], asm_word_bits(a));
    }
}
