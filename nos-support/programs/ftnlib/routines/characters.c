/* Assignment and comparison of CHARACTER values, and the collating sequence. */
#include "nos-support/programs/ftnlib/base/strings.h"
#include "nos-support/programs/ftnlib/files/report.h"

enum { CODES = 64 };

/* Each code's weight, once COLSEQ, WTSET or CSOWN has replaced ASCII's order. */
static char *weights;

static small ascii_weight(small code) {
    return ascii_of_display[code] - ' ';
}

static small weight_of(small code) {
    return weights ? weights[code] : ascii_weight(code);
}

static small first_code(word argument) {
    small offset = (small)(argument >> ARG_OFFSET_SHIFT & 017);
    return (small)(rotate_left(*address_in(argument), 6 * offset + 6) & 077);
}

ENTRY(void, move_characters, "CHMOVE.", (const word *list)) {
    word to = *list++;
    int left = string_in(to).length;
    if (left == 1 && list[1] == 0) {
        small shift = 54 - 6 * string_in(to).offset;
        word *at = address_in(to);
        *at = (*at & ~rotate_left(077, shift)) | rotate_left((word)first_code(*list), shift);
        return;
    }
    for (String place = string_in(to); *list != 0; list++) {
        String from = string_in(*list);
        place.length = list[1] != 0 && from.length < left ? from.length : left;
        left -= place.length;
        move_string(&place, &from);
    }
}

typedef enum Sequence { CHOSEN, ASCII, DISPLAY_CODE } Sequence;

static inline int order_of(small x, small y, Sequence sequence) {
    if (sequence == DISPLAY_CODE) {
        return x - y;
    }
    return sequence == ASCII || !weights ? ascii_weight(x) - ascii_weight(y)
                                         : weights[x] - weights[y];
}

static int compare(const word *list, Sequence sequence) {
    if (string_in(list[0]).length == 1 && string_in(list[1]).length == 1) {
        return order_of(first_code(list[0]), first_code(list[1]), sequence);
    }
    String a = string_in(list[0]), b = string_in(list[1]);
    while (a.length > 0 || b.length > 0) {
        word left = take_word(&a), right = take_word(&b);
        for (small i = left == right ? 10 : 0; i < 10; i++) {
            left = rotate_left(left, 6);
            right = rotate_left(right, 6);
            int order = order_of((small)(left & 077), (small)(right & 077), sequence);
            if (order != 0) {
                return order;
            }
        }
    }
    return 0;
}

ENTRY(int, compare_characters, "CHCMP.", (const word *list)) {
    return compare(list, CHOSEN);
}

ENTRY(int, compare_lexically, "CHLEX.", (const word *list)) {
    return compare(list, ASCII);
}

ENTRY(int, compare_codes, "FIXCMP.", (const word *list)) {
    return compare(list, DISPLAY_CODE);
}

static bool same_characters(String a, String b) {
    while (b.length > 0) {
        if (take_word(&a) != take_word(&b)) {
            return false;
        }
    }
    return true;
}

ENTRY(int, index_function, "INDEX=", (const word *list)) {
    String text = string_in(list[0]), wanted = string_in(list[1]);
    int starts = text.length - wanted.length + 1;
    small first = first_code(list[1]);
    text.length = wanted.length;
    for (int start = 1; start <= starts; start++) {
        if ((small)(rotate_left(*text.at, 6 * text.offset + 6) & 077) == first &&
            same_characters(text, wanted)) {
            return start;
        }
        if (++text.offset == 10) {
            text.offset = 0;
            text.at++;
        }
    }
    return 0;
}

ENTRY(int, len_function, "LEN=", (const word *list)) {
    return string_in(list[0]).length;
}

ENTRY(int, ichar_function, "ICHAR=", (const word *list)) {
    return weight_of(first_code(list[0]));
}

static void give_character(const word *list, int code) {
    if (code < 0 || code >= CODES) {
        fatal(TEXT("CHAR(#) IS NOT ONE OF THE 64 CHARACTERS."), integer_at(list[1]));
    }
    String result = string_in(list[0]);
    put_word(&result, (word)code << 54 | BLANKS >> 6);
    fill_with_blanks(&result);
}

ENTRY(void, char_function, "CHAR=", (const word *list)) {
    int weight = integer_at(list[1]);
    small code = !weights && weight >= 0 && weight < CODES ? display_of_ascii(weight + ' ') : 0;
    while (code < CODES && weight_of(code) != weight) {
        code++;
    }
    give_character(list, code);
}

ENTRY(int, fixed_ichar, "FIXICH=", (const word *list)) {
    return first_code(list[0]);
}

ENTRY(void, fixed_char, "FIXCHR=", (const word *list)) {
    give_character(list, integer_at(list[1]));
}

static void own_weights(void) {
    static char own[CODES];
    for (small code = 0; code < CODES; code++) {
        own[code] = (char)weight_of(code);
    }
    weights = own;
}

ENTRY(void, colseq_routine, "COLSEQ", (const word *list)) {
    static const char cobol[] =
        " @%[_#&'?>\\^.);+$*-/,(=\"<ABCDEFGHI!JKLMNOPQR]STUVWXYZ:0123456789";
    word name = name_in_string(list[0]);
    if (name == NAME("ASCII6")) {
        weights = NULL;
        return;
    }
    bool is_display = name == NAME("DISPLAY");
    if (!is_display && name != NAME("COBOL6") && name != NAME("STANDARD")) {
        fatal(TEXT("COLSEQ HAS NO SEQUENCE %."), name);
    }
    own_weights();
    for (small i = 0; i < CODES; i++) {
        weights[is_display ? i : display_of_ascii(cobol[i])] = (char)i;
    }
}

ENTRY(void, wtset_routine, "WTSET", (const word *list)) {
    own_weights();
    bool is_character = string_in(list[0]).length > 0;
    weights[is_character ? first_code(list[0]) : integer_at(list[0]) & 077] =
        (char)(integer_at(list[1]) & 077);
}

/* Characters that the string leaves out all come first. */
ENTRY(void, csown_routine, "CSOWN", (const word *list)) {
    char codes[CODES];
    String order = string_in(list[0]);
    order.length = order.length < CODES ? order.length : CODES;
    string_to_codes(order, codes);
    own_weights();
    for (small i = 0; i < CODES; i++) {
        weights[i] = 0;
    }
    for (small i = 0; i < order.length; i++) {
        weights[codes[i]] = (char)i;
    }
}

/* MOVLCH(from, to, count) */
ENTRY(void, movlch_routine, "MOVLCH", (const word *list)) {
    String from = string_in(list[0]), to = string_in(list[1]);
    from.length = to.length = integer_at(list[2]);
    move_string(&to, &from);
}
