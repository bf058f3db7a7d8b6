/* The format is read where it lies, a descriptor at a time. Commas are optional, as on CDC's
 * compilers. In FTN4 an = stands for a number from the list and a V for a letter: a descriptor
 * that lacks one takes the item and is read again from its start. */
#include "nos-support/programs/ftnlib/io/format.h"
#include "nos-support/programs/ftnlib/io/format_text.h"
#include "nos-support/programs/ftnlib/io/record.h"

/* What reading one descriptor came to. */
enum { GO_ON, EDITS_DATA, WANTS_PART, FINISHED };

/* On input, the record's characters replace the format's own. */
static void literal_code(small code) {
    if (io.writing) {
        *output_field(1) = (char)code;
        return;
    }
    Cursor *cursor = &io.format.cursor;
    set_code_at(cursor->next - 1, 9 - cursor->left, *input_field(1));
}

static void hollerith_field(int count) {
    if (!io.writing) {
        for (; count > 0; count--) {
            literal_code(next_code());
        }
        return;
    }
    for (char *to = output_field(count), *end = to + count; to < end; to++) {
        *to = (char)next_code();
    }
}

static void quoted_field(small delimiter) {
    for (;;) {
        small code = next_code();
        if (code == delimiter && (code == STAR || next_code() != delimiter)) {
            break;
        }
        if (io.writing && io.position == io.record.length && io.position < io.record.room) {
            io.record.at[io.position++] = (char)code;
            io.record.length++;
        } else if (io.writing) {
            literal_code(code);
        } else {
            input_field(1);
        }
    }
    if (delimiter != STAR) {
        unread_code();
    }
}

static void next_record(void) {
    if (io.writing) {
        write_record();
    } else {
        read_record();
    }
}

static void move_to(int position) {
    if (position > LARGEST_NUMBER) {
        io_error(RECORD_TOO_LONG, TEXT("A RECORD HAS MORE THAN # CHARACTERS."), LARGEST_NUMBER);
    }
    io.position = position > 0 ? position : 0;
}

static void tabulate(void) {
    bool left = accept_in_format(LETTER('L')), right = !left && accept_in_format(LETTER('R'));
    int number = need_number();
    if (lacks_part()) {
        return;
    }
    if (left || right) {
        move_to(io.position + (left ? -number : number));
    } else {
        move_to(number - 1);
    }
}

static void open_group(Cursor start, int repeats) {
    Format *format = &io.format;
    if (format->depth == DEEPEST_GROUP) {
        bad_format(TEXT("PARENTHESES TOO DEEP"));
    }
    if (format->depth == 0) {
        format->reversion = start;
    }
    format->groups[format->depth].start = format->cursor;
    format->groups[format->depth++].repeats = repeats;
}

static int close_group(bool has_item) {
    Format *format = &io.format;
    if (format->depth > 0) {
        if (--format->groups[format->depth - 1].repeats > 0) {
            go_to_cursor(format->groups[format->depth - 1].start);
        } else {
            format->depth--;
        }
        return GO_ON;
    }
    if (!has_item) {
        return FINISHED;
    }
    if (!format->edited_since_reversion) {
        bad_format(TEXT("NO DESCRIPTOR FOR AN ITEM"));
    }
    format->edited_since_reversion = false;
    go_to_cursor(format->reversion);
    next_record();
    return GO_ON;
}

static int data_descriptor(small letter, int repeats) {
    Edit *edit = &io.format.edit;
    edit->letter = letter;
    edit->exponent_letter = letter == LETTER('D') ? letter : LETTER('E');
    edit->width = letter == LETTER('A') ? read_number() : need_number();
    if (rarely(edit->width == 0) && io.format.parts_used == 0) {
        bad_format(TEXT("WIDTH OF ZERO"));
    }
    edit->digits = edit->exponent_digits = ABSENT;
    if (accept_in_format(POINT)) {
        edit->digits = need_number();
        if (letter == LETTER('E') || letter == LETTER('G')) {
            small code = next_nonblank();
            if (code == LETTER('E') || code == LETTER('D')) {
                edit->exponent_letter = code;
                edit->exponent_digits = need_number();
            } else {
                unread_code();
            }
        }
    }
    io.format.repeats = repeats - 1;
    return EDITS_DATA;
}

static void choose_mode(small letter) {
    if (letter == LETTER('S')) {
        io.format.plus_signs = accept_in_format(LETTER('P'));
        if (!io.format.plus_signs) {
            accept_in_format(LETTER('S'));
        }
        return;
    }
    io.format.blanks_are_zero = accept_in_format(LETTER('Z'));
    if (!io.format.blanks_are_zero && !accept_in_format(LETTER('N'))) {
        bad_format(TEXT("N OR Z MISSING"));
    }
}

static int obey(small code, int number, Cursor start, bool has_item) {
    int repeats = number > 0 ? number : 1;
    switch (code) {
    case LETTER('A'):
    case LETTER('D'):
    case LETTER('E'):
    case LETTER('F'):
    case LETTER('G'):
    case LETTER('I'):
    case LETTER('L'):
    case LETTER('O'):
    case LETTER('R'):
    case LETTER('Z'):
        return has_item ? data_descriptor(code, repeats) : FINISHED;
    case LETTER('H'):
        hollerith_field(repeats);
        break;
    case APOSTROPHE:
    case QUOTE:
    case STAR:
        for (Cursor text = io.format.cursor; quoted_field(code), --repeats > 0;) {
            go_to_cursor(text);
        }
        break;
    case LETTER('X'):
        move_to(io.position + (number == ABSENT ? 1 : number));
        break;
    case LETTER('T'):
        tabulate();
        break;
    case LETTER('P'):
        io.format.scale = number > 0 ? number : 0;
        break;
    case LETTER('S'):
    case LETTER('B'):
        choose_mode(code);
        break;
    case SLASH:
        for (; repeats > 0; repeats--) {
            next_record();
        }
        break;
    case COLON: /* in FTN4, the zero fill of a word */
        return has_item || run.is_ftn4 ? GO_ON : FINISHED;
    case LEFT_PARENTHESIS:
        open_group(start, repeats);
        break;
    case RIGHT_PARENTHESIS:
        return close_group(has_item);
    case COMMA:
    case DOLLAR:
        break;
    default:
        bad_format(TEXT("UNKNOWN DESCRIPTOR"));
    }
    return GO_ON;
}

static void obey_signed(small sign) {
    int number = need_number();
    small code = next_nonblank();
    number = sign == MINUS ? -number : number;
    if (code != LETTER('P') && code != LETTER('X')) {
        bad_format(TEXT("SIGN WITHOUT P OR X"));
    }
    if (code == LETTER('P')) {
        io.format.scale = number;
    } else if (!lacks_part()) {
        move_to(io.position + number);
    }
}

static int read_descriptor(bool has_item) {
    small code;
    do {
        code = next_code();
    } while (code == BLANK || code == COMMA);
    Cursor start = {io.format.cursor.next, io.format.cursor.left + 1};
    int number = ABSENT, outcome = GO_ON;
    if (is_digit_code(code) || code == EQUALS) {
        unread_code();
        number = read_number();
        code = next_nonblank();
    }
    if (rarely(code == LETTER('V'))) {
        word part = next_part();
        code = (small)(part >> 54 != 0 ? part >> 54 : part & 077);
    }
    if (rarely(code == PLUS || code == MINUS)) {
        obey_signed(code);
    } else if (!lacks_part()) {
        outcome = obey(code, number, start, has_item);
    }
    if (rarely(io.format.parts_used > 0)) {
        if (lacks_part()) {
            go_to_cursor(start);
            outcome = WANTS_PART;
        } else {
            io.format.parts_held = 0;
        }
        io.format.parts_used = 0;
    }
    return outcome;
}

static int run_format(bool has_item) {
    int outcome;
    do {
        outcome = read_descriptor(has_item);
    } while (outcome == GO_ON);
    return outcome;
}

void start_format(void) {
    Format *format = &io.format;
    const Dataset *dataset = io.dataset;
    String text = string_in(io.specifiers[IO_FORMAT]);
    format->start = text.at;
    format->first_offset = text.offset;
    format->last =
        text.length > 0 ? text.at + words_for(text.offset + text.length) - 1 : memory_at(0377776);
    go_to_cursor((Cursor){text.at + 1, 10 - text.offset});
    format->depth = format->parts_held = format->parts_used = 0;
    format->repeats = format->scale = 0;
    format->plus_signs = format->edited_since_reversion = false;
    format->blanks_are_zero =
        dataset && dataset->blanks_chosen ? dataset->blanks_are_zero : run.is_ftn4;
    if (next_nonblank() != LEFT_PARENTHESIS) {
        bad_format(TEXT("NO OPENING PARENTHESIS"));
    }
    format->reversion = format->cursor;
}

void edit_elements(Item *item, int count, void (*edit)(const Item *)) {
    Format *format = &io.format;
    if (item->type == IO_COMPLEX) {
        item->type = IO_REAL;
        count *= 2;
    }
    for (; count > 0; count--) {
        if (format->repeats-- > 0 || run_format(true) == EDITS_DATA) {
            edit(item);
        } else {
            format->repeats = 0;
            format->parts[format->parts_held++] = *item->place.at;
        }
        format->edited_since_reversion = true;
        next_element(item);
    }
}

void finish_format(void) {
    if (io.format.repeats <= 0) {
        run_format(false);
    }
}
