/* The compile files of Modify and UPDATE.
 *
 * A compressed record starts with 12/7700, 36/0, 12/character set. Modify then gives each line
 * 42/name, 18/number and text that ends in a zero byte. UPDATE gives it 17 characters of sequence
 * field, 18/number of words, and that many words of text. */
#include "nos-support/lib/compress.h"
#include "nos-support/lib/expand.h"
#include "nos-support/lib/fields.h"
#include "nos-support/lib/line.h"
#include "nos-support/lib/name.h"
#include "nos-support/lib/record.h"
#include "nos-support/lib/system.h"

enum { MODIFY_SEQUENCE_COLUMNS = 14, UPDATE_SEQUENCE_COLUMNS = 17, CARD_COLUMNS = 72 };
enum { MOST_COMPRESSED_WORDS = 2 * LINE_WORDS };

#define COMPRESSED_HEADER ((word)TABLE_PREFIX << 48)

/* Modify's sequence field, shifted into place, with 0 for its last digit. Ten lines in a row
 * usually share it. */
typedef struct SequenceField {
    word name;
    int width;
    int decade;
    int index; /* of the word in which the field starts */
    word mask; /* of the text in that word */
    word words[3];
    int digit_index;
    small digit_shift;
    int line_words;
} SequenceField;

static SequenceField field = {.width = -1};

static void set_field_width(int width) {
    int index = TENTH(width);
    small used = (width - index * 10) * 6;
    field.width = width;
    field.index = index;
    field.mask = mask_left(used);
    field.digit_index = used <= 36 ? 1 : 2;
    field.digit_shift = used <= 36 ? 36 - used : 96 - used;
    field.line_words = TENTH(width + MODIFY_SEQUENCE_COLUMNS + 11);
}

static void lay_out_field(int width, word name, int number) {
    if (rarely(width != field.width)) {
        set_field_width(width);
    }
    word digits = decimal_field(number);
    int last_digit = (int)(digits & 077) - DISPLAY_ZERO;
    digits = rotate_left(digits - (word)last_digit, 36);
    word mask = field.mask;
    small room = 60 - population(mask);
    word head = rotate_left((blank_filled(name) & NAME_BITS) | (digits & 0777777), room);
    word tail = rotate_left(digits & mask_left(24), room);
    field.name = name;
    field.decade = number - last_digit;
    field.words[0] = head & ~mask;
    field.words[1] = (head & mask) | (tail & ~mask);
    field.words[2] = tail & mask;
}

/* Pads or cuts text from expand_with_blanks, and adds the field and a terminator. */
static inline void add_field(word *text, int length, int digit) {
    word *last = text + field.index;
    for (word *at = text + TENTH(length); at < last;) {
        *++at = BLANKS;
    }
    last[0] = (last[0] & field.mask) | field.words[0];
    last[1] = field.words[1];
    last[2] = field.words[2];
    last[field.digit_index] += rotate_left((word)digit, field.digit_shift);
}

static int write_any_line(File *file, const word *from, int words, int width, word name,
                          int number) {
    word *to = file_room(file, LINE_WORDS);
    int length = expand_with_blanks(to, from, words);
    if (name == 0) {
        file->put = to + end_line(to, length > width ? trimmed_length(to, width) : length);
    } else {
        lay_out_field(width, name, number);
        add_field(to, length, number - field.decade);
        file->put = to + field.line_words;
    }
    return length;
}

int write_modify_line(File *file, const word *from, int words, int width, word name, int number) {
    /* A branch costs as much as four other instructions, so one tests six things. */
    word *to = file->put;
    int digit = number - field.decade;
    int changes = population((name ^ field.name) | (word)(width ^ field.width));
    int room = (int)(file->put_end - to) - LINE_WORDS;
    if (rarely(((0 - changes) | digit | (9 - digit) | room | (words - 1) |
                (ORDINARY_WORDS - words)) < 0)) {
        return write_any_line(file, from, words, width, name, number);
    }
    int length = expand_ordinary(to, from, words);
    if (rarely(length < 0)) {
        length = expand_any(to, from, words);
    }
    add_field(to, length, digit);
    file->put = to + field.line_words;
    return length;
}

void start_compressed(File *file, int character_set) {
    write_word(file, COMPRESSED_HEADER | (word)character_set);
}

void write_modify_compressed(File *file, const word *from, int words, word name, int number) {
    write_word(file, (name & NAME_BITS) | (word)number);
    write_words(file, from, words);
}

void write_update_compressed(File *file, const word *from, int words, const word *sequence) {
    write_word(file, blank_filled(sequence[0]));
    write_word(file, (blank_filled(sequence[1]) & NAME_BITS) | (word)words);
    write_words(file, from, words);
}

int source_format(File *file) {
    if (file->terminal || file_need(file, 3) == 0 ||
        (*file->out & mask_left(48)) != COMPRESSED_HEADER) {
        return SOURCE_PLAIN;
    }
    if (*file->out++ != COMPRESSED_HEADER) {
        return SOURCE_MODIFY;
    }
    /* The headers for UPDATE and for Modify's 63 characters are alike. UPDATE's next word but one
     * ends in a count of 1 to 77, where Modify has text, in which only zeros can follow 0000. */
    int count = file->in - file->out < 2 ? 0 : (int)(file->out[1] & 0777777);
    return count >= 1 && count <= 077 ? SOURCE_UPDATE : SOURCE_MODIFY_63;
}

static _Noreturn void damaged(const File *file) {
    abort_step(" ERROR IN COMPRESSED COMPILE FILE %N.", file->name);
}

static int read_modify_source(File *file, bool has_63, word *to) {
    word identifier;
    if (!read_word(file, &identifier)) {
        return -1;
    }
    int ready = file_need(file, MOST_COMPRESSED_WORDS);
    int words = 0;
    do {
        if (words == ready) {
            damaged(file);
        }
    } while (file->out[words++] & 07777);
    int length = expand_with_blanks(to, file->out, words);
    if (has_63) {
        replace_code(to, TENTH(length) * 10 + 10, COLON_63, COLON_64); /* keeps the blank fill */
    }
    int number = (int)(identifier & 0777777);
    int width = length > CARD_COLUMNS ? length : CARD_COLUMNS;
    file->out += words;
    if (width > LINE_COLUMNS - MODIFY_SEQUENCE_COLUMNS) {
        return length;
    }
    lay_out_field(width, identifier & NAME_BITS, number);
    add_field(to, length, number - field.decade);
    return width + MODIFY_SEQUENCE_COLUMNS;
}

static int read_update_source(File *file, word *to) {
    int ready = file_need(file, MOST_COMPRESSED_WORDS + 2);
    if (ready == 0) {
        return -1;
    }
    const word *card = file->out;
    if (ready < 2 || (int)(card[1] & 0777777) > ready - 2) {
        damaged(file);
    }
    int words = (int)(card[1] & 0777777);
    int length = expand_text(to, card + 2, words);
    file->out += words + 2;
    if (length >= LINE_COLUMNS - UPDATE_SEQUENCE_COLUMNS) {
        return length;
    }
    length = pad_text(to, length, (length > CARD_COLUMNS ? length : CARD_COLUMNS) + 1);
    return trimmed_length(to, append_text(to, length, card, 0, UPDATE_SEQUENCE_COLUMNS));
}

int read_source(File *file, int format, word *to) {
    if (format == SOURCE_MODIFY || format == SOURCE_MODIFY_63) {
        return read_modify_source(file, format == SOURCE_MODIFY_63, to);
    }
    if (format == SOURCE_UPDATE) {
        return read_update_source(file, to);
    }
    word *text;
    int length = read_line(file, &text);
    return length < 0 ? -1 : append_text(to, 0, text, 0, length);
}
