/* Names, numbers and packed text, a word at a time. */
#include "nos-support/lib/text.h"
#include "nos-support/lib/fields.h"

void copy_words(word *to, const word *from, int count) {
    const word *end = from + (count & ~3);
    while (from < end) {
        word a = from[0];
        word b = from[1];
        word c = from[2];
        word d = from[3];
        to[0] = a;
        to[1] = b;
        to[2] = c;
        to[3] = d;
        from += 4;
        to += 4;
    }
    end += count & 3;
    while (from < end) {
        *to++ = *from++;
    }
}

void fill_words(word *to, word value, int count) {
    small left = count;
    for (; left >= 4; left -= 4) {
        to[0] = value;
        to[1] = value;
        to[2] = value;
        to[3] = value;
        to += 4;
    }
    for (; left > 0; left--) {
        *to++ = value;
    }
}

int string_length(const char *string) {
    const char *end = string;
    while (*end) {
        end++;
    }
    return (int)(end - string);
}

bool same_string(const char *a, const char *b) {
    while (*a && *a == *b) {
        a++;
        b++;
    }
    return *a == *b;
}

bool is_letter(int character) {
    return character >= 'A' && character <= 'Z';
}

bool is_digit(int character) {
    return character >= '0' && character <= '9';
}

bool is_letter_or_digit(int character) {
    return is_letter(character) || is_digit(character);
}

int upper_case(int character) {
    return character >= 'a' && character <= 'z' ? character - ('a' - 'A') : character;
}

const char *after_blanks(const char *string) {
    while (*string == ' ') {
        string++;
    }
    return string;
}

bool starts_with(const char *string, const char *start) {
    while (*start != '\0' && *start == *string) {
        start++;
        string++;
    }
    return *start == '\0';
}

word name_of(const char *string) {
    word name = 0;
    for (small shift = 54; shift >= 0 && *string; shift -= 6) {
        name |= rotate_left((word)display_of_ascii(*string++), shift);
    }
    return name;
}

int name_length(word name) {
    word flags = NONZERO_FLAGS(name);
    return 10 - AFTER_LAST_FLAG(flags);
}

word blank_filled(word name) {
    /* 55 is 101 101: spread each flag to make one. */
    word flags = ZERO_FLAGS(name);
    flags |= rotate_left(flags, 58);
    return name | flags | rotate_left(flags, 57);
}

bool is_file_name(word name) {
    int length = name_length(name);
    for (int i = 0; i < length; i++) {
        name = rotate_left(name, 6);
        int code = (int)(name & 077);
        if (code == 0 || code > DISPLAY_ZERO + 9) {
            return false;
        }
    }
    return length >= 1 && length <= 7;
}

int number_of(const char *string, int base) {
    int digits = 0;
    bool decimal = false;
    for (; is_digit(string[digits]); digits++) {
        decimal = decimal || string[digits] > '7';
    }
    const char *suffix = string + digits;
    if (same_string(suffix, "B") && !decimal) {
        base = 8;
    } else if (same_string(suffix, "D") || (!*suffix && decimal)) {
        base = 10;
    } else if (*suffix) {
        return -1;
    }
    if (digits == 0 || digits > 9) {
        return -1;
    }
    int value = 0;
    for (; string < suffix; string++) {
        value = value * base + (*string - '0');
    }
    return value;
}

word decimal_field(int value) {
    /* The ten numbers that differ from the last one only in their final digit need no division. */
    static int decade;
    static word decade_field = NAME("         0");
    int last_digit = value - decade;
    if (last_digit < 0 || last_digit > 9) {
        int rest = value / 10;
        word field = NAME("         0");
        decade = rest * 10;
        last_digit = value - decade;
        for (small shift = 6; rest != 0 && shift < 60; shift += 6) {
            int quotient = rest / 10;
            int code = DISPLAY_ZERO + (rest - quotient * 10);
            field ^= rotate_left((word)(code ^ DISPLAY_BLANK), shift);
            rest = quotient;
        }
        decade_field = field;
    }
    return decade_field + (word)last_digit;
}

int words_for(int length) {
    return TENTH(length + 9);
}

int code_at(const word *text, int column) {
    int index = TENTH(column);
    return (int)(rotate_left(text[index], (column - index * 10) * 6 + 6) & 077);
}

void set_code_at(word *text, int column, int code) {
    int index = TENTH(column);
    small shift = 54 - (column - index * 10) * 6;
    text[index] = (text[index] & ~rotate_left(077, shift)) | rotate_left((word)code, shift);
}

word chars_at(const word *text, int column, int count) {
    if (count <= 0) {
        return 0;
    }
    int index = TENTH(column);
    small skipped = (column - index * 10) * 6;
    small bits = count * 6;
    word chars = text[index];
    if (skipped + bits > 60) {
        word mask = mask_left(skipped);
        chars = (chars & ~mask) | (text[index + 1] & mask);
    }
    return rotate_left(chars, skipped) & mask_left(bits);
}

int append_chars(word *text, int length, word chars, int count) {
    int index = TENTH(length);
    small used = (length - index * 10) * 6;
    small bits = count * 6;
    word mask = mask_left(used);
    chars = rotate_left(chars & mask_left(bits), 60 - used);
    text[index] = (text[index] & mask) | (chars & ~mask);
    if (used + bits > 60) {
        text[index + 1] = chars & mask;
    }
    return length + count;
}

int append_text(word *text, int length, const word *from, int column, int count) {
    /* Fill the last word; after that each word of `text` is one chars_at. */
    int first = words_for(length) * 10 - length;
    if (first >= count) {
        return append_chars(text, length, chars_at(from, column, count), count);
    }
    if (first > 0) {
        append_chars(text, length, chars_at(from, column, first), first);
    }
    word *to = text + TENTH(length + first);
    int index = TENTH(column + first);
    small skipped = (column + first - index * 10) * 6;
    word mask = mask_left(skipped);
    small left = count - first;
    for (from += index; left > 10; left -= 10) {
        *to++ = rotate_left((from[0] & ~mask) | (from[1] & mask), skipped);
        from++;
    }
    *to = chars_at(from, column + first - index * 10, left);
    return length + count;
}

int pad_text(word *text, int length, int width) {
    if (length >= width) {
        return length;
    }
    int index = TENTH(length);
    int last_index = TENTH(width - 1);
    word mask = mask_left((length - index * 10) * 6);
    word *to = text + index;
    word *last = text + last_index;
    word value = (*to & mask) | (BLANKS & ~mask);
    while (to < last) {
        *to++ = value;
        value = BLANKS;
    }
    *to = value & mask_left((width - last_index * 10) * 6);
    return width;
}

int trimmed_length(const word *text, int length) {
    if (length <= 0) {
        return 0;
    }
    small index = TENTH(length - 1);
    word differing = (text[index] ^ BLANKS) & mask_left((length - index * 10) * 6);
    word flags = NONZERO_FLAGS(differing);
    while (flags == 0 && index > 0) {
        differing = text[--index] ^ BLANKS;
        flags = NONZERO_FLAGS(differing);
    }
    return index * 10 + 10 - AFTER_LAST_FLAG(flags);
}

void replace_code(word *text, int length, int from, int to) {
    word sought = 0;
    word change = 0;
    for (int i = 0; i < 10; i++) {
        sought = rotate_left(sought, 6) | (word)from;
        change = rotate_left(change, 6) | (word)(from ^ to);
    }
    for (; length > 0; length -= 10) {
        word differing = *text ^ sought;
        word chosen = ZERO_FLAGS(differing);
        chosen |= rotate_left(chosen, 59) | rotate_left(chosen, 58);
        chosen |= rotate_left(chosen, 57);
        *text = (*text ^ (chosen & change)) & mask_left(length < 10 ? length * 6 : 60);
        text++;
    }
}

int end_line(word *text, int length) {
    if (length > 0 && code_at(text, length - 1) == 0) {
        length = append_chars(text, length, BLANKS, 1);
    }
    int index = TENTH(length);
    small used = (length - index * 10) * 6;
    text[index] &= mask_left(used);
    if (used == 54) {
        text[++index] = 0;
    }
    return index + 1;
}
