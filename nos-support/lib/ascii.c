/* Between packed text and one character a word. */
#include "nos-support/lib/text.h"

enum { SPECIAL_PREFIX = 074, LOWER_PREFIX = 076, DELETE = 0177 };

const char ascii_of_display[65] =
    ":ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()$= ,.#[]%\"_!&'?<>@\\^;";

/* For ASCII 040 to 0137. */
static const char display_codes[] = "\55\66\64\60\53\63\67\70\51\52\47\45\56\46\57\50"
                                    "\33\34\35\36\37\40\41\42\43\44\0\77\72\54\73\71"
                                    "\74\1\2\3\4\5\6\7\10\11\12\13\14\15\16\17"
                                    "\20\21\22\23\24\25\26\27\30\31\32\61\75\62\76\65";

/* What follows SPECIAL_PREFIX, by code. */
static const char special_characters[] = " @^ :  `";

int display_of_ascii(int character) {
    if (character >= 'a' && character <= 'z') {
        character -= 'a' - 'A';
    }
    return character >= ' ' && character <= '_' ? display_codes[character - ' '] : DISPLAY_BLANK;
}

/* Six bits, or twelve with a prefix. */
static int code_6_12(int character) {
    if (character >= 'a' && character <= DELETE) {
        return LOWER_PREFIX << 6 | (character - 'a' + 1);
    }
    if (character >= 0 && character < ' ') {
        return LOWER_PREFIX << 6 | (character + 040);
    }
    if (character == '@' || character == '^' || character == ':' || character == '`') {
        int code = 1;
        while (special_characters[code] != character) {
            code++;
        }
        return SPECIAL_PREFIX << 6 | code;
    }
    return display_of_ascii(character);
}

static int pack_6_12(word *to, const char *from, int count) {
    int length = 0;
    for (int i = 0; i < count; i++) {
        int code = code_6_12(from[i]);
        int width = code > 077 ? 2 : 1;
        length = append_chars(to, length, rotate_left((word)code, 60 - 6 * width), width);
    }
    return length;
}

int pack_text(word *to, const char *from, int count, int code) {
    if (code == CODE_6_12) {
        return pack_6_12(to, from, count);
    }
    const char *end = from + count;
    while (from < end) {
        small taken = end - from < 10 ? (int)(end - from) : 10;
        const char *stop = from + taken;
        word packed = 0;
        do {
            int index = *from++ - ' ';
            int display =
                rarely(index & ~077) ? display_of_ascii(index + ' ') : display_codes[index];
            packed = rotate_left(packed, 6) | (word)display;
        } while (from < stop);
        *to++ = rotate_left(packed, 60 - 6 * taken);
    }
    return count;
}

static int unpack_6_12(char *to, int size, const word *text, int length) {
    int count = 0;
    for (int i = 0; i < length && count < size - 1; i++) {
        int code = code_at(text, i);
        int character = (int)ascii_of_display[code];
        if (code >= SPECIAL_PREFIX && i + 1 < length) {
            int next = code_at(text, i + 1);
            if (code == LOWER_PREFIX && next != 0) {
                character = next < 040 ? next - 1 + 'a' : next - 040;
                i++;
            } else if (code == SPECIAL_PREFIX && next < 010 && special_characters[next] != ' ') {
                character = (int)special_characters[next];
                i++;
            }
        }
        to[count++] = (char)character;
    }
    to[count] = 0;
    return count;
}

int unpack_text(char *to, int size, const word *text, int length, int code) {
    if (code == CODE_6_12) {
        return unpack_6_12(to, size, text, length);
    }
    if (length > size - 1) {
        length = size - 1;
    }
    char *end = to + length;
    while (to < end) {
        const char *stop = end - to < 10 ? end : to + 10;
        word packed = *text++;
        do {
            packed = rotate_left(packed, 6);
            *to++ = ascii_of_display[packed & 077];
        } while (to < stop);
    }
    *end = 0;
    return length;
}

void unpack_codes(char *to, const word *text, int length) {
    const char *end = to + length;
    while (to < end) {
        const char *stop = end - to < 10 ? end : to + 10;
        word packed = *text++;
        do {
            packed = rotate_left(packed, 6);
            *to++ = (char)(packed & 077);
        } while (to < stop);
    }
}

void pack_codes(word *to, const char *codes, int length) {
    const char *end = codes + length;
    while (codes < end) {
        small taken = end - codes < 10 ? (int)(end - codes) : 10;
        const char *stop = codes + taken;
        word packed = 0;
        do {
            packed = rotate_left(packed, 6) | (word)*codes++;
        } while (codes < stop);
        *to++ = rotate_left(packed, 60 - 6 * taken);
    }
}
