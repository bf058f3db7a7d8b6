#include "nos-support/programs/libmnt/lines.h"
#include "nos-support/lib/fields.h"

enum { NUMBER_SHIFT = 30, FORM_SHIFT = 12, CODE_SHIFT = 11, LENGTH_MASK = 01777 };

void set_text(Line *line, const char *text, int count) {
    line->code = CODE_DISPLAY;
    for (const char *at = text; at < text + count; at++) {
        if ((*at - ' ') & ~077) {
            line->code = CODE_6_12;
            break;
        }
    }
    line->length = pack_text(line->text, text, count, line->code);
}

/* Whether any code is 74 or 76, which differ in one bit. */
static bool has_prefix(const word *text, int words) {
    for (int i = 0; i < words; i++) {
        word differing = (text[i] | 002020202020202020202U) ^ 076767676767676767676U;
        if (ZERO_FLAGS(differing)) {
            return true;
        }
    }
    return false;
}

bool set_packed(Line *line, const word *text, int length, int code) {
    int words = words_for(length);
    if (code == CODE_6_12 && has_prefix(text, words)) {
        char characters[TEXT_SIZE];
        int count = unpack_text(characters, TEXT_SIZE, text, length, code);
        set_text(line, characters, count > LINE_COLUMNS ? LINE_COLUMNS : count);
        return count <= LINE_COLUMNS;
    }
    line->code = CODE_DISPLAY;
    line->length = 0;
    if (length > LINE_COLUMNS) {
        return false;
    }
    line->length = length;
    if (words > 0) {
        copy_words(line->text, text, words);
        line->text[words - 1] &= mask_left(6 * (length + 10 - 10 * words));
    }
    return true;
}

int get_text(const Line *line, char *to) {
    return unpack_text(to, LINE_COLUMNS + 1, line->text, line->length, line->code);
}

void set_words(Line *line, const word *words, int count) {
    line->number = 0;
    line->form = count > 0 ? FORM_SINGLE : FORM_RECORD_END;
    line->code = CODE_DISPLAY;
    line->length = count * 10;
    copy_words(line->text, words, count);
}

bool same_text(const Line *a, const Line *b) {
    if (a->length != b->length || a->code != b->code) {
        return false;
    }
    for (int i = words_for(a->length) - 1; i >= 0; i--) {
        if (a->text[i] != b->text[i]) {
            return false;
        }
    }
    return true;
}

word line_header(const Line *line) {
    return (word)line->number << NUMBER_SHIFT |
           (word)(line->form << FORM_SHIFT | line->code << CODE_SHIFT | line->length);
}

int take_header(Line *line, word header) {
    line->number = (int)(header >> NUMBER_SHIFT);
    line->form = (int)(header >> FORM_SHIFT & 7);
    line->code = (int)(header >> CODE_SHIFT & 1);
    line->length = (int)(header & LENGTH_MASK);
    return words_for(line->length);
}

void add_line(Paged *list, const Line *line) {
    paged_push(list, line_header(line));
    paged_add(list, line->text, words_for(line->length));
}

void add_text(Paged *list, const char *text) {
    Line line;
    line.number = 0;
    line.form = FORM_SINGLE;
    set_text(&line, text, string_length(text));
    add_line(list, &line);
}

bool next_line(Paged *list, int *address, Line *line) {
    if (*address >= list->length) {
        return false;
    }
    int words = take_header(line, paged_word(list, *address));
    paged_get(list, *address + 1, line->text, words);
    *address += words + 1;
    return true;
}

bool next_text(Paged *list, int *address, char *to) {
    Line line;
    if (!next_line(list, address, &line)) {
        return false;
    }
    get_text(&line, to);
    return true;
}

void copy_string(char *to, const char *from) {
    do {
        *to++ = *from;
    } while (*from++);
}

int place_in(const char *string, int character) {
    for (int i = 0; string[i]; i++) {
        if (string[i] == character) {
            return i;
        }
    }
    return -1;
}

int hexadecimal_pair(int first, int second) {
    static const char digits[] = "0123456789ABCDEF";
    int high = place_in(digits, upper_case(first));
    int low = place_in(digits, upper_case(second));
    return high < 0 || low < 0 ? -1 : high * 16 + low;
}
