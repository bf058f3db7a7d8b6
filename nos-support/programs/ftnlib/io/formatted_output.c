/* WRITE, PRINT, PUNCH and ENCODE with a format. As on CDC's compilers, the descriptor alone says
 * how a word is to be taken, whatever the item's type. */
#include "nos-support/programs/ftnlib/io/format.h"
#include "nos-support/programs/ftnlib/io/numbers.h"
#include "nos-support/programs/ftnlib/io/record.h"

static void write_characters(const Item *item, const Edit *edit) {
    String text = item->place;
    if (item->type != IO_CHARACTER) {
        text.length = 10 * words_in_element(item);
    }
    int width = edit->width < 0 ? text.length : edit->width, blanks = width - text.length;
    char *field = output_field(width);
    if (blanks >= 0) {
        fill_codes(field, BLANK, blanks);
        field += blanks;
    } else {
        advance_string(&text, edit->letter == LETTER('R') ? -blanks : 0);
        text.length = width;
    }
    string_to_codes(text, field);
}

/* The low digits, with leading zeros unless the descriptor says how many digits it needs. */
static void write_bits(word value, const Edit *edit, small bits_in_digit) {
    char *field = output_field(edit->width);
    int least = edit->digits >= 0 ? edit->digits : 60 / bits_in_digit;
    for (small i = edit->width - 1; i >= 0; i--, least--) {
        small digit = (small)(value & (((word)1 << bits_in_digit) - 1));
        small code = digit < 10 ? ZERO + digit : digit - 9;
        field[i] = (char)(value != 0 || least > 0 ? code : BLANK);
        value >>= bits_in_digit;
    }
}

static void write_logical(word value, int width) {
    char *field = output_field(width);
    fill_codes(field, BLANK, width);
    if (width > 0) {
        field[width - 1] = value >> 59 != 0 ? LETTER('T') : LETTER('F');
    }
}

static void write_element(const Item *item) {
    const Format *format = &io.format;
    const Edit *edit = &format->edit;
    small letter = edit->letter, type = item->type;
    word value = *item->place.at;
    bool is_general = letter == LETTER('G');
    if (letter == LETTER('A') || letter == LETTER('R') || (is_general && type == IO_CHARACTER)) {
        write_characters(item, edit);
    } else if (rarely(type == IO_CHARACTER)) {
        io_error(BAD_FORMAT, TEXT("A CHARACTER ITEM NEEDS THE DESCRIPTOR A."));
    } else if (letter == LETTER('I') || (is_general && type == IO_INTEGER)) {
        int digits = edit->digits >= 0 && !is_general ? edit->digits : 1;
        write_integer(as_integer(value), edit->width, digits, format->plus_signs);
    } else if (letter == LETTER('L') || (is_general && type == IO_LOGICAL)) {
        write_logical(value, edit->width);
    } else if (letter == LETTER('O') || letter == LETTER('Z')) {
        write_bits(value, edit, letter == LETTER('O') ? 3 : 4);
    } else {
        Magnitude magnitude = magnitude_of(item->place.at, type == IO_DOUBLE);
        write_real(&magnitude, edit, format->scale, format->plus_signs);
    }
}

static void write_elements(Item *item, int count) {
    edit_elements(item, count, write_element);
}

static void finish_output(void) {
    finish_format();
    write_record();
}

ENTRY(int, formatted_output, "OUTC.", (const word *list)) {
    list = begin_transfer(list, true, CODED_RECORDS);
    start_format();
    io.move = write_elements;
    io.finish = finish_output;
    return move_items(list);
}
