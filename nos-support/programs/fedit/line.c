#include "nos-support/programs/fedit/line.h"

/* IBM code page 037, which agrees with every code that the manual prints. */
static const int characters_by_ebcdic[CHARACTERS] = {
    0x00, 0x01, 0x02, 0x03, 0x9C, 0x09, 0x86, 0x7F, 0x97, 0x8D, 0x8E, 0x0B, 0x0C, 0x0D, 0x0E, 0x0F,
    0x10, 0x11, 0x12, 0x13, 0x9D, 0x85, 0x08, 0x87, 0x18, 0x19, 0x92, 0x8F, 0x1C, 0x1D, 0x1E, 0x1F,
    0x80, 0x81, 0x82, 0x83, 0x84, 0x0A, 0x17, 0x1B, 0x88, 0x89, 0x8A, 0x8B, 0x8C, 0x05, 0x06, 0x07,
    0x90, 0x91, 0x16, 0x93, 0x94, 0x95, 0x96, 0x04, 0x98, 0x99, 0x9A, 0x9B, 0x14, 0x15, 0x9E, 0x1A,
    0x20, 0xA0, 0xE2, 0xE4, 0xE0, 0xE1, 0xE3, 0xE5, 0xE7, 0xF1, 0xA2, 0x2E, 0x3C, 0x28, 0x2B, 0x7C,
    0x26, 0xE9, 0xEA, 0xEB, 0xE8, 0xED, 0xEE, 0xEF, 0xEC, 0xDF, 0x21, 0x24, 0x2A, 0x29, 0x3B, 0xAC,
    0x2D, 0x2F, 0xC2, 0xC4, 0xC0, 0xC1, 0xC3, 0xC5, 0xC7, 0xD1, 0xA6, 0x2C, 0x25, 0x5F, 0x3E, 0x3F,
    0xF8, 0xC9, 0xCA, 0xCB, 0xC8, 0xCD, 0xCE, 0xCF, 0xCC, 0x60, 0x3A, 0x23, 0x40, 0x27, 0x3D, 0x22,
    0xD8, 0x61, 0x62, 0x63, 0x64, 0x65, 0x66, 0x67, 0x68, 0x69, 0xAB, 0xBB, 0xF0, 0xFD, 0xFE, 0xB1,
    0xB0, 0x6A, 0x6B, 0x6C, 0x6D, 0x6E, 0x6F, 0x70, 0x71, 0x72, 0xAA, 0xBA, 0xE6, 0xB8, 0xC6, 0xA4,
    0xB5, 0x7E, 0x73, 0x74, 0x75, 0x76, 0x77, 0x78, 0x79, 0x7A, 0xA1, 0xBF, 0xD0, 0xDD, 0xDE, 0xAE,
    0x5E, 0xA3, 0xA5, 0xB7, 0xA9, 0xA7, 0xB6, 0xBC, 0xBD, 0xBE, 0x5B, 0x5D, 0xAF, 0xA8, 0xB4, 0xD7,
    0x7B, 0x41, 0x42, 0x43, 0x44, 0x45, 0x46, 0x47, 0x48, 0x49, 0xAD, 0xF4, 0xF6, 0xF2, 0xF3, 0xF5,
    0x7D, 0x4A, 0x4B, 0x4C, 0x4D, 0x4E, 0x4F, 0x50, 0x51, 0x52, 0xB9, 0xFB, 0xFC, 0xF9, 0xFA, 0xFF,
    0x5C, 0xF7, 0x53, 0x54, 0x55, 0x56, 0x57, 0x58, 0x59, 0x5A, 0xB2, 0xD4, 0xD6, 0xD2, 0xD3, 0xD5,
    0x30, 0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37, 0x38, 0x39, 0xB3, 0xDB, 0xDC, 0xD9, 0xDA, 0x9F,
};

int pack_record(word *to, const Line *line) {
    const char *text = line->text;
    const char *end = text + line->length;
    *to = (word)line->key << 12 | (word)line->length;
    while (text < end) {
        word high = (word)(text[0] & 0377) << 48 | (word)(text[1] & 0377) << 40 |
                    (word)(text[2] & 0377) << 32 | (word)(text[3] & 0377) << 24;
        *++to = high | (word)(text[4] & 0377) << 16 | (word)(text[5] & 0377) << 8 |
                (word)(text[6] & 0377);
        text += 7;
    }
    if (text > end) {
        *to &= mask_left(60 - 8 * (int)(text - end)); /* or deleted text would reach the file */
    }
    return record_words(line->length);
}

void unpack_record(Line *line, const word *record) {
    line->key = record_key(record);
    line->length = record_length(record);
    char *end = line->text + line->length;
    for (char *text = line->text; text < end; text += 7) {
        word packed = *++record;
        text[0] = (char)(packed >> 48 & 0377);
        text[1] = (char)(packed >> 40 & 0377);
        text[2] = (char)(packed >> 32 & 0377);
        text[3] = (char)(packed >> 24 & 0377);
        text[4] = (char)(packed >> 16 & 0377);
        text[5] = (char)(packed >> 8 & 0377);
        text[6] = (char)(packed & 0377);
    }
    *end = 0;
}

#define LOW_BITS ((word)0x7F7F7F7F7F7F7F)
#define HIGH_BITS ((word)0x80808080808080)

static word seven_times(int character) {
    word twice = (word)(character & 0377) << 8 | (word)(character & 0377);
    word four_times = twice << 16 | twice;
    return four_times << 24 | four_times;
}

bool record_may_hold(const word *record, int first, int second) {
    word firsts = seven_times(first);
    word seconds = seven_times(second);
    const word *end = record + record_words(record_length(record));
    word previous = 0;
    while (++record < end) {
        /* A character of `differing` is zero where the pair ends. */
        word shifted = (previous & 0377) << 48 | *record >> 8;
        word differing = (shifted ^ firsts) | (*record ^ seconds);
        if (rarely(~(((differing & LOW_BITS) + LOW_BITS) | differing) & HIGH_BITS)) {
            return true;
        }
        previous = *record;
    }
    return false;
}

void add_text(Line *line, const char *text, int count) {
    int room = LINE_ROOM - line->length;
    char *to = line->text + line->length;
    count = count < room ? count : room;
    line->length += count;
    for (const char *end = text + count; text < end; text++) {
        *to++ = *text;
    }
}

void add_character(Line *line, int character) {
    if (line->length < LINE_ROOM) {
        line->text[line->length++] = (char)character;
    }
}

void add_blanks(Line *line, int width) {
    while (line->length < width && line->length < LINE_ROOM) {
        add_character(line, ' ');
    }
}

void trim_line(Line *line) {
    while (line->length > 0 && line->text[line->length - 1] == ' ') {
        line->length--;
    }
    line->text[line->length] = 0;
}

int character_of_ebcdic(int code) {
    return characters_by_ebcdic[code];
}

static int hex_digit(int character) {
    character = upper_case(character);
    if (is_digit(character)) {
        return character - '0';
    }
    return character >= 'A' && character <= 'F' ? character - 'A' + 10 : -1;
}

int character_of_hex(const char *digits) {
    int high = hex_digit(digits[0]);
    int low = high < 0 ? -1 : hex_digit(digits[1]);
    return low < 0 ? -1 : characters_by_ebcdic[high * 16 + low];
}

void hex_of_character(char *digits, int character) {
    static int ebcdic_codes[CHARACTERS];
    if (ebcdic_codes[' '] == 0) {
        for (int code = 0; code < CHARACTERS; code++) {
            ebcdic_codes[characters_by_ebcdic[code]] = code;
        }
    }
    int code = ebcdic_codes[character & 0377];
    digits[0] = "0123456789ABCDEF"[code >> 4];
    digits[1] = "0123456789ABCDEF"[code & 017];
}
