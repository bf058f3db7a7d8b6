/* READ and DECODE with a format. A short record is filled out with blanks. */
#include "nos-support/programs/ftnlib/io/format.h"
#include "nos-support/programs/ftnlib/io/numbers.h"
#include "nos-support/programs/ftnlib/io/record.h"

/* A fills with blanks on the right, and R with zeros on the left. */
static void read_characters(const Item *item, const Edit *edit) {
    String text = item->place;
    int length = item->type == IO_CHARACTER ? text.length : 10 * words_in_element(item);
    int width = edit->width < 0 ? length : edit->width, spare = length - width;
    const char *field = input_field(width);
    if (item->type != IO_CHARACTER && length == 10 && spare >= 0 && edit->letter == LETTER('A')) {
        word characters = BLANKS;
        for (const char *end = field + width; field < end; field++) {
            characters = (rotate_left(characters, 6) & mask_left(54)) | (word)*field;
        }
        *text.at = rotate_left(characters, 6 * spare);
        return;
    }
    text.length = length;
    if (spare <= 0) {
        codes_to_string(text, field - spare);
        return;
    }
    String filled = text;
    bool on_right = edit->letter == LETTER('R');
    while (filled.length > 0) {
        put_word(&filled, on_right ? 0 : BLANKS);
    }
    advance_string(&text, on_right ? spare : 0);
    text.length = width;
    codes_to_string(text, field);
}

/* A comma ends a number's field early. */
static Field numeric_field(int width) {
    const char *at = input_field(width), *end = at;
    while (end < at + width && *end != COMMA) {
        end++;
    }
    if (end < at + width) {
        io.position = (small)(end + 1 - io.record.at);
    }
    return (Field){at, end, io.format.blanks_are_zero};
}

static void read_element(const Item *item) {
    const Edit *edit = &io.format.edit;
    small letter = edit->letter, type = item->type;
    bool is_general = letter == LETTER('G');
    if (letter == LETTER('A') || letter == LETTER('R') || (is_general && type == IO_CHARACTER)) {
        read_characters(item, edit);
        return;
    }
    if (rarely(type == IO_CHARACTER)) {
        io_error(BAD_FORMAT, TEXT("A CHARACTER ITEM NEEDS THE DESCRIPTOR A."));
    }
    word *to = item->place.at;
    if (letter == LETTER('L') || (is_general && type == IO_LOGICAL)) {
        const char *at = input_field(edit->width);
        *to = read_logical(&(Field){at, at + edit->width, false});
        return;
    }
    Field field = numeric_field(edit->width);
    if (letter == LETTER('I') || (is_general && type == IO_INTEGER)) {
        *to = read_integer(&field);
    } else if (letter == LETTER('O') || letter == LETTER('Z')) {
        *to = read_bits(&field, letter == LETTER('O') ? 3 : 4);
    } else {
        read_real(&field, edit->digits, io.format.scale, words_in_element(item), to);
    }
}

static void read_elements(Item *item, int count) {
    edit_elements(item, count, read_element);
}

ENTRY(int, formatted_input, "INPC.", (const word *list)) {
    list = begin_transfer(list, false, CODED_RECORDS);
    start_format();
    read_record();
    io.move = read_elements;
    io.finish = finish_format;
    return move_items(list);
}
