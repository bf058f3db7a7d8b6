/* List-directed output. Each value takes as few characters as it can, after one blank. */
#include "nos-support/programs/ftnlib/io/free_form.h"
#include "nos-support/programs/ftnlib/io/numbers.h"
#include "nos-support/programs/ftnlib/io/record.h"

enum { FILE_COLUMNS = 120, TERMINAL_COLUMNS = 80 };
enum { REAL_DIGITS = 13, DOUBLE_DIGITS = 27 };

/* Outside these powers of ten, a number has an exponent. */
enum { LEAST_FIXED = -5, GREATEST_FIXED = 9 };

static int line_width(void) {
    if (!io.dataset) {
        return io.internal.length;
    }
    if (io.dataset->record_length > 1) {
        return io.dataset->record_length;
    }
    return io.dataset->stream.terminal ? TERMINAL_COLUMNS : FILE_COLUMNS;
}

static char *spell_integer(char *to, int value) {
    char digits[20], *end = digits + COUNT_OF(digits);
    if (value <= 0) {
        *to++ = value < 0 ? MINUS : ZERO;
    }
    for (const char *digit = spell_number(end, value < 0 ? -value : value); digit < end;) {
        *to++ = *digit++;
    }
    return to;
}

static char *spell_real(char *to, const word *value, bool is_double) {
    Magnitude magnitude = magnitude_of(value, is_double);
    if (magnitude.negative) {
        *to++ = MINUS;
    }
    if (magnitude.special != 0) {
        *to++ = (char)magnitude.special;
        return to;
    }
    Decimal decimal;
    float_to_decimal(magnitude.upper, magnitude.lower, is_double ? DOUBLE_DIGITS : REAL_DIGITS,
                     ANY_PLACES, &decimal);
    while (decimal.count > 0 && decimal.digits[decimal.count - 1] == 0) {
        decimal.count--;
    }
    bool is_fixed = decimal.point >= LEAST_FIXED && decimal.point <= GREATEST_FIXED;
    int point = is_fixed && decimal.count > 0 ? decimal.point : 1;
    to = spell_digits(to, &decimal, 0, point);
    *to++ = POINT;
    to = spell_digits(to, &decimal, point, decimal.count - point);
    if (is_fixed) {
        return to;
    }
    *to++ = LETTER('E');
    if (decimal.point > 0) {
        *to++ = PLUS;
    }
    return spell_integer(to, decimal.point - 1);
}

char *spell_free_value(char *to, const Item *item) {
    const word *value = item->place.at;
    switch (item->type) {
    case IO_INTEGER:
        return spell_integer(to, as_integer(*value));
    case IO_LOGICAL:
        *to++ = *value >> 59 != 0 ? LETTER('T') : LETTER('F');
        return to;
    case IO_COMPLEX:
        *to++ = LEFT_PARENTHESIS;
        to = spell_real(to, value, false);
        *to++ = COMMA;
        to = spell_real(to, value + 1, false);
        *to++ = RIGHT_PARENTHESIS;
        return to;
    case IO_BOOLEAN:
        for (small shift = 57; shift >= 0; shift -= 3) {
            *to++ = (char)(ZERO + (*value >> shift & 7));
        }
        *to++ = LETTER('B');
        return to;
    default:
        return spell_real(to, value, item->type == IO_DOUBLE);
    }
}

/* A string may be split between lines. In quotes it goes on in column 1, to be read back. */
static void put_string_code(small code, bool quoted) {
    if (io.position >= line_width()) {
        write_record();
        if (!quoted) {
            *output_field(1) = BLANK;
        }
    }
    *output_field(1) = (char)code;
}

static void write_string(String text, bool quoted) {
    if (!quoted && io.position + text.length <= line_width()) {
        string_to_codes(text, output_field(text.length));
        return;
    }
    for (int i = 0; i < text.length; i++) {
        small code = code_at(text.at + (text.offset + i) / 10, (text.offset + i) % 10);
        put_string_code(code, quoted);
        if (quoted && code == APOSTROPHE) {
            put_string_code(code, quoted);
        }
    }
}

/* The blank is left out after a string that ends in one. */
static void make_room(int length) {
    if (io.position > 0 && io.position + 1 + length > line_width()) {
        write_record();
    }
    if (io.position == 0 || !io.free_form.after_string || io.record.at[io.position - 1] != BLANK) {
        *output_field(1) = BLANK;
    }
    io.free_form.after_string = false;
}

void write_free_value(const Item *item, small ending) {
    char text[LONGEST_FREE_VALUE], *end = text;
    if (item->type == IO_CHARACTER) {
        make_room(item->place.length + 3);
        put_string_code(APOSTROPHE, true);
        write_string(item->place, true);
        *end++ = APOSTROPHE;
    } else {
        end = spell_free_value(text, item);
    }
    if (ending != 0) {
        *end++ = (char)ending;
    }
    if (item->type != IO_CHARACTER) {
        make_room((int)(end - text));
    }
    put_codes(text, (int)(end - text));
}

static void write_bare_string(String text) {
    bool is_parted = io.free_form.after_string || code_at(text.at, text.offset) == BLANK;
    if (io.position == 0 || !is_parted) {
        make_room(1);
    }
    write_string(text, false);
    io.free_form.after_string = true;
}

/* A Boolean is taken for Hollerith if no character of it is zero. */
static bool is_hollerith(const Item *item) {
    return item->type == IO_BOOLEAN && *item->place.at >> 54 != 0 && (*item->place.at & 077) != 0;
}

static void write_values(Item *item, int count) {
    for (; count > 0; count--) {
        if (item->type == IO_CHARACTER) {
            write_bare_string(item->place);
        } else if (is_hollerith(item)) {
            write_bare_string((String){item->place.at, 0, 10});
        } else {
            write_free_value(item, 0);
        }
        next_element(item);
    }
}

ENTRY(int, list_output, "OUTF.", (const word *list)) {
    list = begin_transfer(list, true, CODED_RECORDS);
    io.free_form.after_string = false;
    io.move = write_values;
    io.finish = write_record;
    return move_items(list);
}
