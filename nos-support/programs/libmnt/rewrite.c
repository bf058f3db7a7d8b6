/* What the commands that rewrite members share, and the simplest of them: RENUMBER, LOWER, UPPER,
 * CODE and DECODE. */
#include "nos-support/programs/libmnt/verbs.h"

enum { LONGEST_KEY = 16, DEFAULT_NUMBER = 10 };

static int target_place;
static void (*rewriter)(Unit *);

void take_numbering(void) {
    if (given(KEY_NUMBER)) {
        int first = number_value(KEY_NUMBER, 0, DEFAULT_NUMBER, 0, LARGEST_NUMBER);
        stage_numbering(first, number_value(KEY_NUMBER, 1, DEFAULT_NUMBER, 1, LARGEST_NUMBER));
    }
}

static void rewrite_unit(Unit *unit) {
    char name[MEMBER_NAME_SIZE];
    bool in_place = unit->place == LIB && !given(KEY_NEW);
    if (check_ssf(unit) && new_name(unit->name, name) &&
        check_target(target_place, name, in_place || given(KEY_REPLACE))) {
        identify_unit(unit);
        open_unit(unit);
        rewriter(unit);
        mark_modified(&unit->info);
        stage_unit(target_place, name, &unit->info);
    }
}

void rewrite_units(int place, void (*change)(Unit *)) {
    target_place = place;
    rewriter = change;
    take_numbering();
    check_new();
    for_each_unit(&command.names[0], false, rewrite_unit);
}

static void renumber(Unit *unit) {
    Line line;
    (void)unit;
    while (read_unit(&line)) {
        stage_numbered(&line);
    }
}

void obey_renumber(void) {
    command.names[0].place = LIB;
    command.values[KEY_NUMBER].given = true;
    rewrite_units(LIB, renumber);
}

static bool to_lower;

static void change_case(Unit *unit) {
    Line line;
    char text[TEXT_SIZE];
    (void)unit;
    while (read_unit(&line)) {
        int length = get_text(&line, text);
        for (int i = 0; i < length; i++) {
            int upper = upper_case(text[i]);
            text[i] = (char)(to_lower && is_letter(upper) ? upper + ('a' - 'A') : upper);
        }
        set_text(&line, text, length);
        stage_line(&line);
    }
}

void obey_lower(void) {
    to_lower = true;
    rewrite_units(LIB, change_case);
}

void obey_upper(void) {
    to_lower = false;
    rewrite_units(LIB, change_case);
}

/* The cipher moves each character round an alphabet by an amount from a congruential generator that
 * the key starts. It is no protection against anyone who tries. The result can be punched and read
 * back: it has no new colons, final blanks or lower case. */
enum { MODULUS = 2147483647, MULTIPLIER = 48271, DISPLAY_LETTERS = 63, OTHER_LETTERS = 31 };

static long key_seed;
static long state;

static int next_shift(void) {
    state = state * MULTIPLIER % MODULUS;
    return (int)(state >> 8);
}

static void take_key(void) {
    int length = 0;
    key_seed = 1;
    for (const char *key = given(KEY_KEY) ? text_value(KEY_KEY) : ""; *key; key++) {
        if (*key != ' ') {
            key_seed = (key_seed * MULTIPLIER + *key) % (MODULUS - 1) + 1;
            length++;
        }
    }
    if (length == 0 || length > LONGEST_KEY) {
        fail("KEY NEEDS 1 TO %d CHARACTERS THAT ARE NOT BLANK", LONGEST_KEY);
    }
}

static int turn(int place, int size, int shift, bool back) {
    shift %= size;
    return (place + (back ? size - shift : shift)) % size;
}

static int cipher_character(int character, bool last, bool back) {
    int shift = next_shift();
    if (character >= '`' && character <= '~') {
        return '`' + turn(character - '`', OTHER_LETTERS, shift, back);
    }
    int lowest = last ? ' ' + 1 : ' ';
    if (character < lowest || character > '_' || character == ':') {
        return character;
    }
    int place = character - lowest - (character > ':');
    character = lowest + turn(place, last ? DISPLAY_LETTERS - 1 : DISPLAY_LETTERS, shift, back);
    return character + (character >= ':');
}

static void cipher_lines(bool back) {
    Line line;
    char text[TEXT_SIZE];
    while (read_unit(&line)) {
        int length = get_text(&line, text);
        for (int i = 0; i < length; i++) {
            text[i] = (char)cipher_character(text[i], i == length - 1, back);
        }
        set_text(&line, text, length);
        stage_line(&line);
    }
}

/* A coded member starts with a line that lets DECODE refuse a wrong key. */
#define CODED_MARK "*CODED "

static int check_line(char *to) {
    state = key_seed;
    next_shift();
    return format_text(to, TEXT_SIZE, CODED_MARK "%07d", next_shift());
}

static void code(Unit *unit) {
    Line line = {0};
    char text[TEXT_SIZE];
    (void)unit;
    set_text(&line, text, check_line(text));
    stage_line(&line);
    cipher_lines(false);
}

static void decode(Unit *unit) {
    Line line;
    char expected[TEXT_SIZE];
    char found[TEXT_SIZE];
    check_line(expected);
    if (!read_unit(&line) || get_text(&line, found) == 0 || !starts_with(found, CODED_MARK)) {
        fail("%s IS NOT CODED", unit->name);
    } else if (!same_string(found, expected)) {
        fail("%s WAS CODED WITH ANOTHER KEY", unit->name);
    }
    cipher_lines(true);
}

void obey_code(void) {
    take_key();
    rewrite_units(LIB, code);
}

void obey_decode(void) {
    take_key();
    rewrite_units(LIB, decode);
}
