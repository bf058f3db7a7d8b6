#include "nos-support/formats/modify/directive.h"

#include "nos-support/lib/lines/mixed_case.h"
#include "nos-support/lib/report/diagnostics.h"

enum { NAME_CHARACTERS = 7, DISPLAY_NINE = 044, END_OF_LINE = 0100 };

static const word *line;
static int line_length;
static bool either_case;

/* The line, one code an element, and then END_OF_LINE. */
static small codes[LINE_WORDS * 10];
static const small *cursor = codes;

static int column(void) {
    return (int)(cursor - codes);
}

static inline const small *past_blanks(const small *at) {
    while (*at == DISPLAY_BLANK) {
        at++;
    }
    return at;
}

static inline const small *past_parameter(const small *at) {
    while (*at < DISPLAY_BLANK) {
        at++;
    }
    return at;
}

static void skip_blanks(void) {
    cursor = past_blanks(cursor);
}

static inline bool is_digit_code(small code) {
    return code >= DISPLAY_ZERO && code <= DISPLAY_NINE;
}

/* Passes a parameter and returns it, or 0 if it is empty, too long or holds a colon. */
static inline word scan_name(void) {
    const small *at = cursor;
    word name = 0;
    small shift = 60;
    for (int code; (code = *at) < DISPLAY_BLANK; at++) {
        if (rarely(code == COLON_64 || shift == 60 - 6 * NAME_CHARACTERS)) {
            cursor = past_parameter(at);
            return 0;
        }
        shift -= 6;
        name |= rotate_left((word)code, shift);
    }
    cursor = at;
    return name;
}

void scan_either_case(bool either) {
    either_case = either;
}

static void choose_line(const word *text, int length) {
    static word folded[LINE_WORDS];
    line = text;
    line_length = length;
    if (rarely(either_case)) {
        line = folded;
        line_length = fold_case(folded, text, length);
    }
}

/* Moves a word's first five codes to its end, and stores them. */
static inline word unpack_five(small *to, word chars) {
    to[0] = (small)((chars = rotate_left(chars, 6)) & 077);
    to[1] = (small)((chars = rotate_left(chars, 6)) & 077);
    to[2] = (small)((chars = rotate_left(chars, 6)) & 077);
    to[3] = (small)((chars = rotate_left(chars, 6)) & 077);
    to[4] = (small)((chars = rotate_left(chars, 6)) & 077);
    return chars;
}

/* Unpacks the line and passes the name at column `start`. Whole words go faster than through
 * unpack_codes. */
static word scan_first_name(int start) {
    const word *from = line;
    small *end = codes + line_length;
    for (small *to = codes; to < end; to += 10) {
        unpack_five(to + 5, unpack_five(to, *from++));
    }
    *end = END_OF_LINE;
    cursor = codes + start;
    return scan_name();
}

word scan_record_name(const word *text, int length) {
    choose_line(text, length);
    return scan_first_name(0);
}

word scan_directive(const word *text, int length, int prefix) {
    if (length < 2 || (int)(text[0] >> 54) != prefix) {
        return 0;
    }
    choose_line(text, length);
    /* Comments, of either kind, are not worth unpacking. */
    int second = (int)(line[0] >> 48 & 077);
    if (line_length < 2 || second >= DISPLAY_BLANK) {
        return 0;
    }
    return second == DISPLAY_SLASH ? NAME("/") : scan_first_name(1);
}

/* The value of a parameter, or -1 if it is not a number. */
static int number_in(word name) {
    char digits[NAME_CHARACTERS + 1];
    format_text(digits, NAME_CHARACTERS + 1, "%N", name);
    return number_of(digits, 10);
}

/* Passes one parameter, and returns whether it is of that kind. */
static bool scan_parameter(int kind) {
    word name = scan_name();
    if (name == 0) {
        return false;
    }
    switch (kind) {
    case NEXT_LINE:
    case NEXT_LINES:
        if (*cursor == DISPLAY_PERIOD) {
            cursor++;
            name = is_digit_code(*cursor) ? scan_name() : name;
        }
        return number_in(name) >= 0;
    case NEXT_NUMBER:
        return number_in(name) >= 0;
    case NEXT_STAR:
        return name == NAME("*");
    case NEXT_DECKS:
        return find_deck(name) >= 0;
    case NEXT_FILES:
        return is_file_name(name) && file_flags(name) != 0;
    default:
        return true;
    }
}

/* How the rest of a directive reads as parameters of one kind. */
typedef struct Reading {
    int fits;
    int misfits;
    bool first_fits;
    word misfit; /* the start of the first word that does not fit */
} Reading;

static Reading read_rest_as(int kind) {
    Reading reading = {0, 0, false, 0};
    const small *start = cursor;
    for (int count = 0; !at_end_of_directive(); count++) {
        int word_start = column();
        bool fits = (count == 0 || kind >= NEXT_LINES) && scan_parameter(kind);
        if (!fits) {
            cursor = past_parameter(codes + word_start + 1);
        }
        if (!fits && reading.misfits++ == 0) {
            int length = column() - word_start;
            reading.misfit = chars_at(line, word_start, length < 10 ? length : 10);
        }
        reading.first_fits = count == 0 ? fits : reading.first_fits;
        reading.fits += fits;
        if (*cursor == DISPLAY_COMMA || *cursor == DISPLAY_PERIOD) {
            cursor++;
        }
    }
    cursor = start;
    return reading;
}

/* Speaks up if what is being taken as a comment may be parameters with a mistake among them. */
static void check_comment(const Reading *reading, int blanks, int next) {
    const char *kind = "PARAMETER";
    bool possible = reading->first_fits && (blanks == 1 || next != NEXT_NAME);
    bool likely = reading->fits >= reading->misfits;
    if (next == NEXT_DECKS || next == NEXT_FILES) {
        kind = next == NEXT_DECKS ? "DECK" : "LOCAL FILE";
        possible = reading->fits > 0 || blanks == 1;
        likely = likely || blanks == 1;
    }
    if (possible) {
        (likely ? report_warning : report_note)("%N IS NO %s, SO ALL AFTER THE BLANK IS A COMMENT.",
                                                reading->misfit, kind);
    }
}

/* Whether a parameter, rather than a comment, follows the blanks just passed. */
static bool blanks_separate(int blanks, int next) {
    if (at_end_of_directive()) {
        return false;
    }
    Reading reading = read_rest_as(next);
    if (reading.misfits > 0) {
        check_comment(&reading, blanks, next);
        return false;
    }
    /* Real sets note a nearby line off to the right, which must not become the end of a range. */
    if (next == NEXT_LINE && blanks > 1) {
        report_warning("SECOND LINE TAKEN AS A COMMENT. A RANGE NEEDS A COMMA.");
        return false;
    }
    return true;
}

int next_separator(int next) {
    const small *start = cursor;
    skip_blanks();
    int separator = *cursor;
    if (cursor > start && *cursor != DISPLAY_COMMA) {
        return blanks_separate((int)(cursor - start), next) ? DISPLAY_BLANK : 0;
    }
    if (*cursor < DISPLAY_BLANK || *cursor == END_OF_LINE) {
        return 0;
    }
    cursor++;
    /* A period that nothing follows is a terminator. */
    if (separator == DISPLAY_PERIOD && (*cursor == DISPLAY_BLANK || *cursor == END_OF_LINE)) {
        return 0;
    }
    return separator;
}

bool at_end_of_directive(void) {
    skip_blanks();
    return *cursor == END_OF_LINE || column() >= DEFAULT_WIDTH;
}

bool finish_directive(bool strict) {
    static Loss comments = LOSS_NOTE("%d DIRECTIVE(S) HAD TEXT THAT WAS TAKEN AS A COMMENT.");
    if (*cursor == END_OF_LINE) {
        return false;
    }
    bool joined = *cursor != DISPLAY_BLANK && cursor[-1] != DISPLAY_BLANK;
    if (*cursor == DISPLAY_COMMA || *cursor == DISPLAY_PERIOD) {
        cursor++;
        joined = joined && *cursor != DISPLAY_BLANK;
    }
    if (at_end_of_directive()) {
        return false;
    }
    if (strict && joined) {
        report_warning("THE DIRECTIVE TAKES NO MORE PARAMETERS, SO THE REST IS A COMMENT.");
    }
    count_loss(&comments, 1);
    return true;
}

/* Moves to a parameter that must be there. */
static inline void find_parameter_start(void) {
    const small *at = past_blanks(cursor);
    cursor = *at > DISPLAY_BLANK && *at != END_OF_LINE ? past_blanks(at + 1) : at;
}

void format_error(void) {
    report_error("FORMAT ERROR IN DIRECTIVE.");
}

word take_name(void) {
    find_parameter_start();
    word name = scan_name();
    if (name == 0) {
        format_error();
    }
    return name;
}

/* Passes decimal digits. A value above `most` comes back as most + 1. */
static int scan_digits(int most) {
    const small *at = cursor;
    int value = 0;
    for (small code = *at; is_digit_code(code); code = *++at) {
        value = 10 * value + code - DISPLAY_ZERO;
        if (rarely(value > most)) {
            value = most + 1;
        }
    }
    cursor = at;
    return value;
}

static int numeric_error(void) {
    report_error("ILLEGAL NUMERIC FIELD.");
    return -1;
}

int take_number(int most) {
    word name = take_name();
    if (name == 0) {
        return -1;
    }
    int value = number_in(name);
    return value < 0 || value > most ? numeric_error() : value;
}

int take_width(void) {
    int width = take_number(9999999);
    if (width == 0 || width > MAX_WIDTH) {
        report_error("COLUMN OUT OF RANGE.");
        return -1;
    }
    return width;
}

int take_character(void) {
    if (*cursor != END_OF_LINE) {
        cursor++;
    }
    skip_blanks();
    if (*cursor == END_OF_LINE) {
        format_error();
        return -1;
    }
    return *cursor++;
}

int take_star(void) {
    if (next_separator(NEXT_STAR) == 0) {
        return 0;
    }
    skip_blanks();
    if (scan_name() != NAME("*")) {
        format_error();
        return -1;
    }
    return 1;
}

word take_line_id(word modname) {
    find_parameter_start();
    const small *start = cursor;
    word name = scan_name();
    bool named = false;
    if (*cursor == DISPLAY_PERIOD && is_digit_code(cursor[1])) {
        named = true;
        start = cursor + 1;
    } else {
        name = modname;
    }
    cursor = start;
    int number = scan_digits(MAX_LINE_NUMBER);
    /* Any character ends the number of a full identifier, but `1DS` alone is a name. */
    if (name == 0 || cursor == start || (!named && *cursor < DISPLAY_BLANK)) {
        format_error();
        return 0;
    }
    if (number > MAX_LINE_NUMBER) {
        numeric_error();
        return 0;
    }
    return name | (word)number;
}

int known_deck(word name) {
    int deck = find_deck(name);
    if (deck < 0) {
        report_error("UNKNOWN DECK - %N.", name);
    }
    return deck;
}

static void take_range(void (*action)(int first, int last), word first_name, word last_name) {
    int first = known_deck(first_name);
    int last = last_name == first_name ? first : known_deck(last_name);
    if (first < 0 || last < 0) {
        return;
    }
    if (first > last) {
        report_error("NAMES SEPARATED BY *.* IN WRONG ORDER.");
    } else {
        action(first, last);
    }
}

void take_decks(void (*action)(int first, int last), const NameTable *ignored) {
    int separator;
    do {
        word first = take_name();
        if (first == 0) {
            return;
        }
        separator = next_separator(NEXT_DECKS);
        if (separator == DISPLAY_PERIOD) {
            word last = take_name();
            if (last == 0) {
                return;
            }
            take_range(action, first, last);
            separator = next_separator(NEXT_DECKS);
        } else if (ignored == NULL || table_find(ignored, first) < 0) {
            take_range(action, first, first);
        }
    } while (separator != 0);
}

int append_rest(word *text, int length) {
    if (*cursor != END_OF_LINE) {
        cursor++;
    }
    skip_blanks();
    return append_text(text, length, line, column(), line_length - column());
}
