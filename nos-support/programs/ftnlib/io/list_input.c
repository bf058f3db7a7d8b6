/* List-directed input. A value's text is kept, since a repeated one may go to items of different
 * types. Nothing after it is read until the next item, so a terminal is not asked too soon. */
#include "nos-support/programs/ftnlib/io/free_form.h"
#include "nos-support/programs/ftnlib/io/numbers.h"
#include "nos-support/programs/ftnlib/io/record.h"
#include "nos-support/programs/ftnlib/math/real.h"

enum { NULL_VALUE, PLAIN_VALUE, STRING_VALUE, COMPLEX_VALUE };

void start_free_input(bool in_namelist) {
    FreeForm *form = &io.free_form;
    form->repeats = 0;
    form->after_value = form->stopped = false;
    form->in_namelist = in_namelist;
    read_record();
}

/* The end of the record is a blank. */
static small code_here(void) {
    return io.position < io.record.length ? io.record.at[io.position] : BLANK;
}

small peek_free_code(void) {
    while (code_here() == BLANK) {
        if (io.position++ >= io.record.length) {
            read_record();
        }
    }
    return code_here();
}

static bool ends_value(small code) {
    return code == BLANK || code == COMMA || code == SLASH ||
           (io.free_form.in_namelist && (code == DOLLAR || code == AMPERSAND));
}

static void keep_code(small code) {
    Codes *value = &io.free_form.value;
    reserve_codes(value, value->length + 1);
    value->at[value->length++] = (char)code;
}

static small take_string_code(void) {
    while (io.position >= io.record.length) {
        read_record();
    }
    return io.record.at[io.position++];
}

static void scan_string(small delimiter) {
    for (;;) {
        small code = take_string_code();
        if (code == delimiter && code_here() != delimiter) {
            return;
        }
        io.position += code == delimiter;
        keep_code(code);
    }
}

static void scan_complex(void) {
    for (small code; (code = peek_free_code()) != RIGHT_PARENTHESIS; io.position++) {
        keep_code(code);
    }
    io.position++;
}

/* Digits and then one of * and H, which it passes. Otherwise 0. */
static int scan_count(small after) {
    small start = io.position;
    int count = 0;
    for (; is_digit_code(code_here()) && count < 1 << 24; io.position++) {
        count = count * 10 + code_here() - ZERO;
    }
    if (count > 0 && code_here() == after) {
        io.position++;
        return count;
    }
    io.position = start;
    return 0;
}

static int scan_value(void) {
    small code = code_here();
    io.free_form.value.length = 0;
    if (code == APOSTROPHE || code == QUOTE) {
        io.position++;
        scan_string(code);
        return STRING_VALUE;
    }
    if (code == LEFT_PARENTHESIS) {
        io.position++;
        scan_complex();
        return COMPLEX_VALUE;
    }
    int count = scan_count(LETTER('H'));
    if (count > 0) {
        for (; count > 0; count--) {
            keep_code(*input_field(1));
        }
        return STRING_VALUE;
    }
    for (; !ends_value(code_here()); io.position++) {
        keep_code(code_here());
    }
    return io.free_form.value.length > 0 ? PLAIN_VALUE : NULL_VALUE;
}

void pass_separator(void) {
    if (io.free_form.after_value && peek_free_code() == COMMA) {
        io.position++;
    }
    io.free_form.after_value = false;
}

static void next_value(FreeForm *form) {
    pass_separator();
    form->stopped = peek_free_code() == SLASH;
    form->repeats = scan_count(STAR) - 1;
    form->kind = scan_value();
    form->after_value = true;
}

static void store_string(const Item *item, const Codes *value) {
    String text = item->place;
    if (item->type != IO_CHARACTER) {
        text.length = 10 * words_in_element(item);
    }
    String blanked = text;
    fill_with_blanks(&blanked);
    text.length = text.length < value->length ? text.length : value->length;
    codes_to_string(text, value->at);
}

static const char *find_code(const Field *field, small code) {
    const char *at = field->at;
    while (at < field->end && *at != code) {
        at++;
    }
    return at;
}

static void store_complex(const Item *item, const Field *field) {
    const char *comma = find_code(field, COMMA);
    if (item->type != IO_COMPLEX || comma == field->end) {
        bad_field(field, TEXT("*(&)* DOES NOT SUIT ITS ITEM."));
    }
    read_real(&(Field){field->at, comma, false}, 0, 0, 1, item->place.at);
    read_real(&(Field){comma + 1, field->end, false}, 0, 0, 1, item->place.at + 1);
}

/* FTN4 truncates a real value for an INTEGER. */
static word integer_from(const Field *field) {
    if (!run.is_ftn4 || find_code(field, POINT) == field->end) {
        return read_integer(field);
    }
    word real;
    read_real(field, 0, 0, 1, &real);
    return (word)(long)real_of(real);
}

static void store_plain(const Item *item, Field *field) {
    word *to = item->place.at;
    if (item->type == IO_LOGICAL) {
        *to = read_logical(field);
    } else if (field->end[-1] == LETTER('B') && field->end - field->at > 1) {
        field->end--;
        *to = read_bits(field, 3);
    } else if (item->type == IO_INTEGER || item->type == IO_BOOLEAN) {
        *to = integer_from(field);
    } else {
        read_real(field, 0, 0, item->type == IO_DOUBLE ? 2 : 1, to);
        if (item->type == IO_COMPLEX) {
            to[1] = 0;
        }
    }
}

void read_free_value(const Item *item) {
    FreeForm *form = &io.free_form;
    if (!form->stopped && form->repeats-- <= 0) {
        next_value(form);
    }
    Field field = {form->value.at, form->value.at + form->value.length, false};
    if (form->kind == NULL_VALUE) {
        return;
    }
    if (form->kind == COMPLEX_VALUE) {
        store_complex(item, &field);
    } else if (form->kind == STRING_VALUE || item->type == IO_CHARACTER) {
        if (item->type != IO_CHARACTER && item->type != IO_BOOLEAN && !run.is_ftn4) {
            bad_field(&field, TEXT("THE STRING *&* DOES NOT SUIT ITS ITEM."));
        }
        store_string(item, &form->value);
    } else {
        store_plain(item, &field);
    }
}

static void read_values(Item *item, int count) {
    for (; count > 0; count--) {
        read_free_value(item);
        next_element(item);
    }
}

static void finish_input(void) {
}

ENTRY(int, list_input, "INPF.", (const word *list)) {
    list = begin_transfer(list, false, CODED_RECORDS);
    start_free_input(false);
    io.move = read_values;
    io.finish = finish_input;
    return move_items(list);
}
