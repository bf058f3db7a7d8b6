/* Reads the characters and numbers of a format. */
#include "nos-support/programs/ftnlib/io/format_text.h"

void bad_format(const word *reason) {
    const Format *format = &io.format;
    Message message = {0};
    char text[MESSAGE_COLUMNS];
    compose(&message, reason);
    unpack_codes(text, message.text, message.length);
    int column = 10 * (int)(format->cursor.next - format->start) - format->cursor.left;
    io_error(BAD_FORMAT, TEXT("& AT CHARACTER # OF THE FORMAT."), text, message.length,
             column - format->first_offset);
}

void go_to_cursor(Cursor cursor) {
    io.format.cursor = cursor;
    io.format.characters = rotate_left(cursor.next[-1], 60 - 6 * cursor.left);
}

void load_format_word(void) {
    if (io.format.cursor.next > io.format.last) {
        bad_format(TEXT("NO CLOSING PARENTHESIS"));
    }
    io.format.characters = *io.format.cursor.next++;
    io.format.cursor.left = 10;
}

small next_nonblank(void) {
    small code;
    do {
        code = next_code();
    } while (code == BLANK);
    return code;
}

bool accept_in_format(small wanted) {
    if (next_nonblank() == wanted) {
        return true;
    }
    unread_code();
    return false;
}

word next_part(void) {
    small index = io.format.parts_used++;
    if (index == MOST_VARIABLE_PARTS) {
        bad_format(TEXT("TOO MANY = OR V"));
    }
    return index < io.format.parts_held ? io.format.parts[index] : 1;
}

int read_number(void) {
    small code = next_nonblank();
    int number = ABSENT;
    if (rarely(code == EQUALS)) {
        number = as_integer(next_part());
        code = next_code();
    } else if (is_digit_code(code)) {
        for (number = 0; is_digit_code(code) && number <= LARGEST_NUMBER; code = next_nonblank()) {
            number = number * 10 + code - ZERO;
        }
    }
    unread_code();
    if (rarely(number > LARGEST_NUMBER || number < ABSENT)) {
        bad_format(TEXT("NUMBER OUT OF RANGE"));
    }
    return number;
}

int need_number(void) {
    int number = read_number();
    if (number == ABSENT) {
        bad_format(TEXT("NUMBER MISSING"));
    }
    return number;
}
