/* The cards are unpacked into one array and then squeezed in place. */
#include "nos-support/programs/ftn/front/squeeze.h"
#include "nos-support/lib/containers/table.h"
#include "nos-support/programs/ftn/base/options.h"

enum { TEXT_COLUMNS = STATEMENT_COLUMNS - TEXT_COLUMN };

/* The raw text starts a little way in, because a string's mark and length precede its text. */
enum { RAW_START = 4, LARGEST_COUNT = 10000 };

/* The raw text has the characters that squeezing must look at negated, so that one test finds them.
 * CARD_BREAK stands between two cards. */
enum { CARD_BREAK = -010 };
static small raw_of_display[0100];

Squeezed squeezed;

/* Its first element stays zero, so that the one before any character can be looked at. */
static small *text;
static int text_capacity;
static const small *statement_start;

static const small *raw;
static small *out;
static int last_card_blanks; /* how many blanks the last card has after its text */

static void fill_raw_table(void) {
    for (small code = 0; code < 0100; code++) {
        raw_of_display[code] = (small)ascii_of_display[code];
    }
    for (const char *c = "\"'$!HLR"; *c != 0; c++) {
        raw_of_display[display_of_ascii(*c)] = (small)(0 - *c);
    }
}

static inline small character_of(small c) {
    return c < 0 ? 0 - c : c;
}

static small *unpack_card(small *to, const Card *card) {
    small left = (small)card->length - TEXT_COLUMN;
    small in_word = 10 - TEXT_COLUMN;
    const word *from = card->text;
    word chars = rotate_left(*from, 6 * TEXT_COLUMN);
    while (left > 0) {
        small *end = to + (in_word < left ? in_word : left);
        left -= in_word;
        do {
            chars = rotate_left(chars, 6);
            *to++ = raw_of_display[chars & 077];
        } while (to < end);
        chars = left > 0 ? *++from : 0;
        in_word = 10;
    }
    return to;
}

static int blanks_after(const Card *card) {
    int length = card->length > TEXT_COLUMN ? (int)card->length : TEXT_COLUMN;
    return options.numbered || length > STATEMENT_COLUMNS ? 0 : STATEMENT_COLUMNS - length;
}

static void unpack_cards(void) {
    small *to = text + RAW_START;
    for (int i = 0; i < card_count; i++) {
        to = unpack_card(to, &cards[i]);
        last_card_blanks = blanks_after(&cards[i]);
        if (i < card_count - 1) {
            for (small *end = to + last_card_blanks; to < end;) {
                *to++ = ' ';
            }
            *to++ = CARD_BREAK;
        }
    }
    *to = 0;
}

/* The next character of a string, or 0 at the end of the statement. */
static small next_raw(void) {
    while (*raw == CARD_BREAK) {
        squeezed.card_ends[squeezed.card_breaks++] = out;
        raw++;
    }
    return *raw != 0 ? character_of(*raw++) : 0;
}

static small peek_raw(void) {
    const small *at = raw;
    while (*at == CARD_BREAK) {
        at++;
    }
    return character_of(*at);
}

/* A Hollerith constant takes in the blanks up to column 72. */
static bool copy_counted(long count, bool encoded) {
    for (; count > 0; count--) {
        small c = next_raw();
        if (c == 0 && last_card_blanks-- <= 0) {
            return false;
        }
        c = c != 0 ? c : ' ';
        *out++ = encoded ? IN_STRING + display_of_ascii(c) : c;
        if (out >= raw) {
            *out = 0;
            raw = out;
        }
    }
    return true;
}

static const char *squeeze_string(small quote) {
    small *start = out;
    out += 2;
    for (small c = next_raw(); c != quote || peek_raw() == quote; c = next_raw()) {
        if (c == 0) {
            return "A STRING HAS NO CLOSING QUOTE";
        }
        if (c == quote) {
            next_raw();
        }
        *out++ = IN_STRING + display_of_ascii(c);
    }
    start[0] = quote == '"' ? MARK_QUOTES : MARK_APOSTROPHES;
    start[1] = IN_STRING + (small)(out - start - 2);
    return NULL;
}

static bool text_is(const small *from, const small *end, const char *word_text) {
    while (from < end && *from == *word_text) {
        from++;
        word_text++;
    }
    return from == end && *word_text == 0;
}

/* In REAL*8 H the digits are no count. */
static bool is_length_of_type(const small *star) {
    static const char *const types[] = {"REAL", "INTEGER", "LOGICAL", "COMPLEX", "CHARACTER"};
    for (int i = 0; i < COUNT_OF(types); i++) {
        if (text_is(statement_start, star, types[i])) {
            return true;
        }
    }
    return false;
}

/* The start of the digits just written. */
static small *digits_before(void) {
    small *start = out;
    while (start > statement_start && is_digit_character(start[-1])) {
        start--;
    }
    return start;
}

static long count_at(const small *digits) {
    long count = 0;
    for (; digits < out && count < LARGEST_COUNT; digits++) {
        count = count * 10 + *digits - '0';
    }
    return count;
}

/* Digits and then H, L or R start a constant, unless the digits end a name or a keyword. */
static const char *squeeze_hollerith(small letter) {
    small *start = digits_before();
    if (start == statement_start || is_letter_code(start[-1]) ||
        (start[-1] == '*' && is_length_of_type(start - 1))) {
        *out++ = letter;
        return NULL;
    }
    long count = count_at(start);
    start[0] = MARK_H;
    if (letter != 'H') {
        start[0] = letter == 'L' ? MARK_L : MARK_R;
    }
    start[1] = IN_STRING + (small)count;
    out = start + 2;
    return count > 0 && copy_counted(count, true) ? NULL
                                                  : "A HOLLERITH CONSTANT HAS THE WRONG COUNT";
}

static bool copy_delimited(small delimiter) {
    small c;
    do {
        c = next_raw();
        *out++ = c;
    } while (c != delimiter && c != 0);
    return c != 0;
}

/* From after the first parenthesis to its match. */
static const char *squeeze_format(void) {
    const small *field = out; /* digits before this belong to a string */
    squeezed.is_format = true;
    for (int depth = 1; depth > 0;) {
        small c = next_raw();
        const small *digits = digits_before();
        long count = c == 'H' ? count_at(digits > field ? digits : field) : 0;
        if (c == 0) {
            return "A FORMAT LACKS ITS CLOSING PARENTHESIS";
        }
        if (c != ' ') {
            *out++ = c;
        }
        depth += (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0);
        bool quoted = c == '*' || c == '"' || c == '\'';
        if (!(quoted ? copy_delimited(c) : copy_counted(count, false))) {
            return "A STRING IN A FORMAT RUNS PAST ITS END";
        }
        field = is_digit_character(c) || c == ' ' ? field : out;
    }
    return NULL;
}

static const char *squeeze_special(small c) {
    if (c == '"' || c == '\'') {
        return squeeze_string(c);
    }
    if (c == character_of(CARD_BREAK)) {
        squeezed.card_ends[squeezed.card_breaks++] = out;
    } else if (c == '!') {
        while (*raw != CARD_BREAK && *raw != 0) {
            raw++;
        }
    } else if (c == '$' && out[-1] != '(' && out[-1] != ',') {
        *out++ = 0;
        statement_start = out;
    } else if (c != '$') {
        return squeeze_hollerith(c);
    } else {
        *out++ = c;
    }
    return NULL;
}

/* Returns what is wrong, or NULL. The inner loop has one branch, for speed. */
static const char *squeeze(void) {
    for (;;) {
        const small *from = raw;
        small *to = out;
        small c = *from++;
        for (; c > 0; c = *from++) {
            *to = c;
            to += (small)(((long)' ' - c) >> 59 & 1); /* by 1 unless it is a blank */
        }
        c = 0 - c;
        *to = c;
        raw = from;
        out = to;
        if (c == 0) {
            return NULL;
        }
        if (c >= 'A' && !is_digit_character(to[-1])) {
            out++;
            continue;
        }
        const char *fault = squeeze_special(c);
        if (fault != NULL) {
            return fault;
        }
    }
}

/* Squeezes the start of the statement if that is FORMAT(. */
static bool squeeze_format_keyword(void) {
    for (const char *keyword = "FORMAT("; *keyword != 0; keyword++) {
        const small *at = raw;
        while (*at == ' ' || *at == CARD_BREAK) {
            at++;
        }
        if (character_of(*at) != *keyword) {
            return false;
        }
        while (next_raw() == ' ') {
        }
        *out++ = (small)*keyword;
    }
    return true;
}

const char *squeeze_cards(bool may_be_format) {
    int columns = options.numbered ? 10 * CARD_WORDS : TEXT_COLUMNS + 1;
    text = with_room(text, &text_capacity, RAW_START + 2 + card_count * columns, sizeof(small));
    if (rarely(raw_of_display[0] == 0)) {
        fill_raw_table();
    }
    unpack_cards();
    raw = text + RAW_START;
    out = text + 1;
    statement_start = out;
    squeezed.start = out;
    squeezed.is_format = false;
    squeezed.card_breaks = 0;
    const char *fault = may_be_format && squeeze_format_keyword() ? squeeze_format() : NULL;
    fault = fault != NULL ? fault : squeeze();
    *out = 0;
    squeezed.end = out;
    return fault;
}
