#include "nos-support/programs/fedit/scan.h"
#include "nos-support/programs/fedit/store.h"

enum { LONGEST_STRING = 255, LONGEST_LABEL = 9 };

static const char *start;
static const char *at;

void scan_start(const char *text) {
    start = text;
    at = text;
}

const char *scan_rest(void) {
    return at;
}

void scan_back_to(const char *rest) {
    at = rest;
}

int peek(int ahead) {
    for (int i = 0; i < ahead; i++) {
        if (at[i] == 0) {
            return 0;
        }
    }
    return stopped() ? 0 : upper_case(at[ahead]);
}

bool scan_character(int character) {
    bool found = peek(0) == character;
    at += found;
    return found;
}

void skip_blanks(void) {
    while (scan_character(' ')) {
    }
}

bool is_separator(int character) {
    return character == ' ' || character == ',' || character == '=';
}

static bool is_alphanumeric(int character) {
    return is_letter(upper_case(character)) || is_digit(character);
}

bool is_sensor(int character) {
    return character == '\'' || character == '"';
}

void skip_delimiters(void) {
    while (is_separator(peek(0))) {
        at++;
    }
}

bool syntax_error(const char *text) {
    if (!stopped()) {
        fail("%s", text);
        say("AT COLUMN %d OF: %s", (int)(at - start) + 1, start);
    }
    return false;
}

static bool ends_here(const char *diagnostic) {
    return peek(0) == 0 || is_separator(peek(0)) ? !stopped() : syntax_error(diagnostic);
}

bool end_operand(void) {
    return ends_here("ILLEGAL CHARACTER IN OPERAND.");
}

bool end_command(void) {
    skip_delimiters();
    return peek(0) == 0 ? !stopped() : syntax_error("UNRECOGNIZABLE OPERAND.");
}

/* Adds the letters and digits at *text to a name of `length` characters. */
static word extend_name(word name, int length, const char **text) {
    for (; is_alphanumeric(**text); ++*text) {
        if (length < 10) {
            set_code_at(&name, length++, display_of_ascii(**text));
        }
    }
    return name;
}

word scan_word(void) {
    return stopped() ? 0 : extend_name(0, 0, &at);
}

word scan_label(void) {
    if (peek(0) != '.') {
        return 0;
    }
    const char *end = at + 1;
    word label = extend_name(NAME("."), 1, &end);
    if (!is_letter(peek(1)) || name_length(label) > LONGEST_LABEL) {
        syntax_error("A NAME IS A PERIOD, A LETTER AND UP TO 7 LETTERS OR DIGITS.");
        return 0;
    }
    at = end;
    return label;
}

word label_of(const char *text) {
    while (*text == ' ') {
        text++;
    }
    return *text++ == '.' ? extend_name(NAME("."), 1, &text) : 0;
}

bool take_keyword(word keyword) {
    skip_delimiters();
    const char *before = at;
    word found = scan_word();
    if (found != keyword && found != (keyword & mask_left(6))) {
        at = before;
        return false;
    }
    return true;
}

word take_file_name(void) {
    static Line password;
    skip_delimiters();
    if ((peek(0) == 'C' || peek(0) == 'X') && peek(1) == '\'') {
        password.length = 0;
        const char *end = add_quoted(&password, at + 1, peek(0) == 'X');
        at = end ? end : at;
        skip_delimiters();
    }
    const char *before = at;
    word name = scan_word();
    if (!is_file_name(name) || (*at != 0 && !is_separator(*at))) {
        at = before;
        syntax_error("A FILE NAME OF 1 TO 7 LETTERS AND DIGITS IS NEEDED.");
    }
    return name;
}

int scan_integer(void) {
    int value = 0;
    if (!is_digit(peek(0))) {
        syntax_error("A NUMBER IS NEEDED.");
    }
    while (is_digit(peek(0))) {
        value = value * 10 + (*at++ - '0');
        if (value > HIGHEST_KEY) {
            at--;
            syntax_error("NUMBER HAS MORE THAN 8 DIGITS.");
        }
    }
    return value;
}

int scan_line_number(void) {
    int unit = key_unit();
    int whole = peek(0) == '.' ? 0 : scan_integer();
    if (whole > HIGHEST_KEY / unit) {
        syntax_error("NUMBER HAS MORE THAN 8 DIGITS.");
        return 0;
    }
    int key = whole * unit;
    if (scan_character('.')) {
        while (is_digit(peek(0))) {
            unit /= 10;
            if (unit == 0) {
                syntax_error("TOO MANY DIGITS AFTER THE DECIMAL POINT.");
            }
            key += unit * (*at++ - '0');
        }
    }
    return key;
}

bool starts_pointer(int ahead) {
    int first = peek(ahead);
    return is_digit(first) || first == '*' || first == '$' ||
           (first == '.' && is_digit(peek(ahead + 1)));
}

int scan_pointer(void) {
    if (scan_character('*')) {
        return current;
    }
    if (scan_character('$')) {
        return is_digit(peek(0)) ? pointers[*at++ - '0'] : store_last_key();
    }
    return scan_line_number();
}

int scan_term(void) {
    if (scan_character('#')) {
        return is_digit(peek(0)) ? counters[*at++ - '0'] : current_length();
    }
    return scan_integer();
}

static bool is_sign(int character) {
    return character == '+' || character == '-';
}

static int add_signed_terms(int value) {
    while (is_sign(peek(0))) {
        bool minus = *at++ == '-';
        int term = scan_term();
        value = minus ? value - term : value + term;
    }
    return value;
}

const word *existing_line(int key) {
    const word *record = store_at(key);
    if (!record) {
        fail("LINE %s DOES NOT EXIST.", key_text(key));
    }
    return record;
}

bool starts_address(int ahead) {
    return starts_pointer(ahead) || is_sign(peek(ahead));
}

int scan_address(void) {
    bool from_last = peek(0) == '$' && !is_digit(peek(1));
    int key = is_sign(peek(0)) ? current : scan_pointer();
    bool relative = is_sign(peek(0));
    int count = add_signed_terms(0);
    if (from_last && count > 0) {
        syntax_error("NO LINE CAN FOLLOW $.");
    }
    if (!ends_here("%D T00C ILLEGAL CHARACTER IN LINE ADDRESS.") || !relative) {
        return key;
    }
    if (!existing_line(key)) {
        return key;
    }
    int reached = store_step(key, count);
    if (reached == NO_KEY && count > 0) {
        fail_at_end_of_file();
    } else if (reached == NO_KEY) {
        fail("BEGINNING OF FILE OCCURRED READING THE PRINCIPAL FILE");
    }
    return reached == NO_KEY ? key : reached;
}

bool take_address(int *key) {
    skip_delimiters();
    if (!starts_address(0)) {
        return false;
    }
    *key = scan_address();
    return true;
}

static int scan_expression(int least, int most) {
    int value = add_signed_terms(scan_term());
    if (end_operand() && (value < least || value > most)) {
        fail("THE VALUE %d IS NOT BETWEEN %d AND %d.", value, least, most);
    }
    return value;
}

int scan_count(void) {
    return scan_expression(0, HIGHEST_COUNT);
}

bool take_lettered(int letter, int most, int *value) {
    skip_delimiters();
    if (peek(0) != letter || !(is_digit(peek(1)) || peek(1) == '#')) {
        return false;
    }
    at++;
    *value = scan_expression(1, most);
    return true;
}

int take_increment(void) {
    skip_delimiters();
    if (!scan_character('I')) {
        return attributes.increment;
    }
    skip_blanks();
    int increment = scan_pointer();
    end_operand();
    return increment;
}

void take_lines(Domain *domain) {
    *domain = (Domain){.first = current};
    take_address(&domain->first);
    skip_delimiters();
    /* 1,$ is how one says everything, even of an empty file. */
    bool to_end = peek(0) == '$' && (peek(1) == 0 || is_separator(peek(1)));
    domain->last = domain->first;
    domain->single = !take_address(&domain->last);
    domain->next = domain->first;
    if (domain->first > domain->last && !to_end) {
        fail("THE FIRST LINE ADDRESS EXCEEDS THE SECOND.");
    }
}

void take_columns(Domain *domain) {
    if (take_lettered('C', HIGHEST_COUNT, &domain->from) &&
        take_lettered('C', HIGHEST_COUNT, &domain->to) && domain->from > domain->to) {
        fail("THE FIRST COLUMN EXCEEDS THE SECOND.");
    }
}

void take_domain(Domain *domain) {
    take_lines(domain);
    take_columns(domain);
}

const char *after_quoted(const char *text) {
    for (text++; *text != 0; text++) {
        if (is_sensor(*text)) {
            if (text[1] != *text) {
                return text + 1;
            }
            text++;
        }
    }
    return NULL;
}

const char *add_quoted(Line *to, const char *text, bool hex) {
    const char *end = after_quoted(text);
    if (!end) {
        syntax_error("THE STRING IS NOT CLOSED.");
        return NULL;
    }
    int count = 0;
    for (const char *next = text + 1; next < end - 1; next += hex || is_sensor(*next) ? 2 : 1) {
        int character = hex ? character_of_hex(next) : *next & 0377;
        if (character < 0) {
            syntax_error("PAIRS OF HEXADECIMAL DIGITS ARE NEEDED.");
            return NULL;
        }
        if (++count > LONGEST_STRING) {
            syntax_error("THE STRING HAS MORE THAN 255 CHARACTERS.");
            return NULL;
        }
        add_character(to, character);
    }
    return end;
}

bool scan_string(String *string) {
    string->line.length = 0;
    string->delimiter_before = false;
    string->delimiter_after = false;
    if (peek(0) == 'L' && starts_address(1)) {
        at++;
        const word *record = existing_line(scan_address());
        if (record) {
            unpack_record(&string->line, record);
        }
        return true;
    }
    bool hex = peek(0) == 'X';
    if (!is_sensor(peek(hex))) {
        return false;
    }
    const char *end = add_quoted(&string->line, at + hex, hex);
    if (end) {
        string->delimiter_before = at[hex] == '\'';
        string->delimiter_after = end[-1] == '\'';
        at = end;
        end_operand();
    }
    return true;
}

bool take_string(String *string) {
    skip_delimiters();
    return scan_string(string);
}
