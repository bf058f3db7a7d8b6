/* CHARACTER data is moved ten characters at a time, whatever its alignment. */
#include "nos-support/programs/ftnlib/base/strings.h"

void advance_string(String *string, int characters) {
    int total = string->offset + characters;
    int words = total <= 0377777 ? (small)total / 10 : total / 10;
    string->at += words;
    string->offset = (small)(total - 10 * words);
}

word take_word(String *string) {
    int length = string->length;
    if (length <= 0) {
        return BLANKS;
    }
    small skipped = 6 * string->offset;
    small bits = length < 10 ? 6 * (small)length : 60;
    word characters = *string->at++;
    if (skipped + bits > 60) {
        characters ^= (characters ^ *string->at) & mask_left(skipped);
    }
    string->length = length - 10;
    return BLANKS ^ ((rotate_left(characters, skipped) ^ BLANKS) & mask_left(bits));
}

void put_word(String *string, word characters) {
    small count = string->length < 10 ? (small)string->length : 10;
    small skipped = 6 * string->offset;
    word *at = string->at;
    word changed = rotate_left(mask_left(6 * count), 60 - skipped);
    word second = changed & mask_left(skipped);
    characters = rotate_left(characters, 60 - skipped);
    at[0] ^= (at[0] ^ characters) & (changed ^ second);
    if (second != 0) {
        at[1] ^= (at[1] ^ characters) & second;
    }
    string->length -= count;
    string->offset += count;
    if (string->offset >= 10) {
        string->offset -= 10;
        string->at++;
    }
}

void fill_with_blanks(String *string) {
    if (string->offset == 0) {
        word *at = string->at;
        int length = string->length;
        for (; length >= 10; length -= 10) {
            *at++ = BLANKS;
        }
        *string = (String){at, 0, length};
    }
    while (string->length > 0) {
        put_word(string, BLANKS);
    }
}

void move_string(String *to, String *from) {
    if ((to->offset | from->offset) == 0) {
        int words = (to->length < from->length ? to->length : from->length) / 10;
        copy_words(to->at, from->at, words);
        *to = (String){to->at + words, 0, to->length - 10 * words};
        *from = (String){from->at + words, 0, from->length - 10 * words};
    }
    while (to->length > 0 && from->length > 0) {
        put_word(to, take_word(from));
    }
    fill_with_blanks(to);
}

void string_to_codes(String string, char *codes) {
    if (string.offset == 0) {
        unpack_codes(codes, string.at, string.length);
        return;
    }
    for (; string.length > 0; codes += 10) {
        int count = string.length < 10 ? string.length : 10;
        word characters = take_word(&string);
        unpack_codes(codes, &characters, count);
    }
}

void codes_to_string(String string, const char *codes) {
    if (string.offset == 0) {
        small words = (small)string.length / 10;
        pack_codes(string.at, codes, 10 * words);
        string = (String){string.at + words, 0, string.length - 10 * words};
        codes += 10 * words;
    }
    for (; string.length > 0; codes += 10) {
        word characters;
        pack_codes(&characters, codes, string.length < 10 ? string.length : 10);
        put_word(&string, characters);
    }
}

void set_string(word argument, word first_ten, word more) {
    String string = string_in(argument);
    put_word(&string, blank_filled(first_ten));
    put_word(&string, blank_filled(more));
    fill_with_blanks(&string);
}

word name_in_string(word argument) {
    String string = string_in(argument);
    word name = 0;
    for (small shift = 54; string.length > 0;) {
        word characters = take_word(&string);
        for (small i = 0; i < 10 && shift >= 0; i++) {
            characters = rotate_left(characters, 6);
            if ((characters & 077) != BLANK) {
                name |= (characters & 077) << shift;
                shift -= 6;
            }
        }
    }
    return name;
}
