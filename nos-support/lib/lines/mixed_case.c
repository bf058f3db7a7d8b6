#include "nos-support/lib/lines/mixed_case.h"

#include "nos-support/lib/compress.h"
#include "nos-support/lib/expand.h"
#include "nos-support/lib/fields.h"
#include "nos-support/lib/line.h"

enum { LAST_LOWER_CASE = 032, NOT_FOLDED = -1 };

/* Bit n is set if 74 and code n are a pair: @, ^, the colon and the grave accent. */
enum { SPECIAL_CODES = 1 << 1 | 1 << 2 | 1 << 4 | 1 << 7 };

#define LOWER_PREFIXES ((word)076767676767676767676)

/* Reads the characters of a text in turn. */
typedef struct Cursor {
    const word *next_word;
    word codes; /* rotated so that the next code is leftmost */
    small in_word;
    small left;
} Cursor;

static inline int take_code(Cursor *at) {
    at->codes = rotate_left(at->codes, 6);
    int code = (int)(at->codes & 077);
    at->left--;
    if (--at->in_word == 0 && at->left > 0) {
        at->codes = *at->next_word++;
        at->in_word = 10;
    }
    return code;
}

static inline Cursor cursor_on(const word *text, int length) {
    return (Cursor){text + 1, length > 0 ? *text : 0, 10, length};
}

/* Returns six bits, or twelve for a pair. */
static inline int take_character(Cursor *at) {
    int code = take_code(at);
    if ((code & 075) != SPECIAL_PREFIX || at->left == 0) {
        return code;
    }
    int next = (int)(rotate_left(at->codes, 6) & 077);
    bool paired = code == LOWER_PREFIX ? next != 0 : next < 010 && (SPECIAL_CODES >> next & 1);
    return paired ? code << 6 | take_code(at) : code;
}

/* Counts the pairs a word at a time, if every prefix is a 76 that surely starts one. Otherwise -1.
 */
static int count_plain_pairs(const word *text, int length) {
    const word twos = 002020202020202020202;
    word carried = 0;
    word doubts = 0;
    int pairs = 0;
    for (; length > 0; length -= 10) {
        word codes = *text++ & mask_left(length < 10 ? 6 * length : 60);
        word differing = (codes | twos) ^ LOWER_PREFIXES;
        word prefixes = ZERO_FLAGS(differing);
        word shifted = rotate_left(prefixes, 54);
        word seconds = (shifted & word_not(mask_left(6))) | carried;
        carried = shifted & mask_left(6);
        doubts |= (prefixes & word_not(rotate_left(codes, 4))) |
                  (seconds & (prefixes | ZERO_FLAGS(codes)));
        pairs += population(prefixes);
    }
    return (doubts | carried) == 0 ? pairs : -1;
}

int columns_in(const word *text, int length) {
    int pairs = count_plain_pairs(text, length);
    if (pairs >= 0) {
        return length - pairs;
    }
    small columns = 0;
    for (Cursor at = cursor_on(text, length); at.left > 0; columns++) {
        take_character(&at);
    }
    return columns;
}

int codes_in_columns(const word *text, int length, int columns) {
    if (length <= columns || length - count_plain_pairs(text, length) <= columns) {
        return length;
    }
    Cursor at = cursor_on(text, length);
    for (; columns > 0 && at.left > 0; columns--) {
        take_character(&at);
    }
    return length - at.left;
}

int whole_characters(const word *text, int length, int codes) {
    if (length <= codes) {
        return length;
    }
    int whole = 0;
    for (Cursor at = cursor_on(text, length); length - at.left <= codes; take_character(&at)) {
        whole = length - at.left;
    }
    return whole;
}

static bool is_lower_case(int character) {
    return character >> 6 == LOWER_PREFIX && (character & 077) <= LAST_LOWER_CASE;
}

/* The single code for a character. */
static int folded(int character) {
    if (character <= 077 || is_lower_case(character)) {
        return character & 077;
    }
    switch (character) {
    case SPECIAL_PREFIX << 6 | 1:
        return display_of_ascii('@');
    case SPECIAL_PREFIX << 6 | 2:
        return display_of_ascii('^');
    case SPECIAL_PREFIX << 6 | 4:
        return display_of_ascii(':');
    default:
        return NOT_FOLDED;
    }
}

int fold_case(word *to, const word *text, int length) {
    int stored = 0;
    for (Cursor at = cursor_on(text, length); at.left > 0;) {
        int character = take_character(&at);
        int code = folded(character);
        int count = code == NOT_FOLDED ? 2 : 1;
        word codes = rotate_left((word)(code == NOT_FOLDED ? character : code), 60 - 6 * count);
        stored = append_chars(to, stored, codes, count);
    }
    return stored;
}

bool has_lower_case(const word *text, int length) {
    word prefixes = 0;
    const word *next = text;
    for (small left = length; left > 0; left -= 10) {
        word differing = *next++ ^ LOWER_PREFIXES;
        prefixes |= ZERO_FLAGS(differing);
    }
    if (prefixes == 0) {
        return false;
    }
    for (Cursor at = cursor_on(text, length); at.left > 0;) {
        if (is_lower_case(take_character(&at))) {
            return true;
        }
    }
    return false;
}

static bool ends_in_blank(const word *text, int length) {
    return length > 0 && code_at(text, length - 1) == DISPLAY_BLANK;
}

int without_padding(const word *text, int length) {
    return length - ends_in_blank(text, length);
}

int read_exact_line(File *file, word **text) {
    int words = read_zline(file, text);
    return words < 0 ? -1 : without_padding(*text, zline_length(*text, words));
}

void write_exact_line(File *file, word *text, int length) {
    write_line(file, text, append_chars(text, length, BLANKS, ends_in_blank(text, length)));
}

int compress_exactly(word *to, const word *text, int length, int style) {
    if (!ends_in_blank(text, length)) {
        return compress_trimmed(to, text, length, style);
    }
    /* The blanks are compressed ahead of a letter, which is then taken off. */
    word line[LINE_WORDS];
    length = append_chars(line, append_text(line, 0, text, 0, length), NAME("X"), 1);
    bool keep_first = style == STYLE_UPDATE && code_at(line, 0) == DISPLAY_BLANK;
    int stored = compress_any(to, line, length, keep_first) - 1;
    set_code_at(to, stored, 0);
    return words_for(style == STYLE_UPDATE ? stored : stored + 2);
}
