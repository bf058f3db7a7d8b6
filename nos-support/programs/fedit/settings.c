/* RESET, SET and VERIFY. */
#include "nos-support/programs/fedit/verbs.h"

enum { SCREEN_COLUMNS = 71 };

static String operand;

static void show_delimiters(bool hex) {
    new_line.length = 0;
    for (int code = 0; code < CHARACTERS; code++) {
        if (attributes.is_delimiter[character_of_ebcdic(code)]) {
            add_character(&new_line, character_of_ebcdic(code));
        }
    }
    say(hex ? "FILE EDITOR DELIMITERS IN HEXADECIMAL" : "FILE EDITOR DELIMITERS");
    show_text(new_line.text, new_line.length, hex);
}

static void show_guard(bool hex) {
    char text[3] = {(char)attributes.guard, 0, 0};
    if (hex) {
        hex_of_character(text, attributes.guard);
    }
    say("GUARD CHARACTER = '%s'", text);
}

/* Values are set out in rows, in new_line. */
static void end_row(void) {
    show_text(new_line.text, new_line.length, false);
    new_line.length = 0;
}

static void add_to_row(const char *format, ...) {
    char text[30];
    va_list values;
    va_start(values, format);
    int length = format_list(text, COUNT_OF(text), format, values);
    va_end(values);
    if (new_line.length + 2 + length > SCREEN_COLUMNS) {
        end_row();
    }
    add_text(&new_line, "  ", new_line.length > 0 ? 2 : 0);
    add_text(&new_line, text, length);
}

static void show_tabs(void) {
    if (attributes.tab_count == 0) {
        say("FILE EDITOR TABS ARE NOT DEFINED.");
        return;
    }
    say("FILE EDITOR TABS");
    new_line.length = 0;
    for (int i = 0; i < attributes.tab_count; i++) {
        add_to_row("%-4d", attributes.tabs[i]);
    }
    end_row();
}

static void show_pointers(void) {
    new_line.length = 0;
    for (int i = 0; i < SYMBOLS; i++) {
        add_to_row("$%d = %s", i, key_text(pointers[i]));
        if (i % 5 == 4) {
            end_row();
        }
    }
    add_to_row("$ = %s", key_text(store_last_key()));
    add_to_row("* = %s", key_text(current));
    end_row();
}

static void show_counters(void) {
    new_line.length = 0;
    for (int i = 0; i < SYMBOLS; i++) {
        add_to_row("#%d = %d", i, counters[i]);
        if (i == 5) {
            end_row();
        }
    }
    add_to_row("# = %d", current_length());
    end_row();
}

/* One thing that can be shown: its key character, then a digit, X or 0. */
typedef struct Item {
    int letter, detail;
} Item;

static void show_item(Item item) {
    static const char *const review_names[] = {"OFF", "PARTIAL", "FULL"};
    int number = item.detail - '0';
    if (item.letter == '*') {
        say("* = %s", key_text(current));
    } else if (item.letter == '$' && item.detail != 0) {
        say("$%d = %s", number, key_text(pointers[number]));
    } else if (item.letter == '$') {
        show_pointers();
    } else if (item.letter == '#' && item.detail != 0) {
        say("#%d = %d", number, counters[number]);
    } else if (item.letter == '#') {
        show_counters();
    } else if (item.letter == 'D') {
        show_delimiters(item.detail != 0);
    } else if (item.letter == 'G') {
        show_guard(item.detail != 0);
    } else if (item.letter == 'I') {
        say("LINE INCREMENT = %s", key_text(attributes.increment));
    } else if (item.letter == 'L') {
        say("LISTING IS %s", attributes.listing ? "ON" : "OFF");
    } else if (item.letter == 'P') {
        say("DECIMAL POINTER = %d", attributes.decimals);
    } else if (item.letter == 'R') {
        say("REVIEW MODE IS %s", review_names[attributes.review]);
    } else {
        show_tabs();
    }
}

static void show_items(const char *letters, int detail) {
    for (; *letters != 0; letters++) {
        show_item((Item){*letters, detail});
    }
}

/* Takes the next character if it is one of these, and returns it or 0. */
static int scan_one_of(const char *choices) {
    for (; *choices != 0; choices++) {
        if (scan_character(*choices)) {
            return *choices;
        }
    }
    return 0;
}

static int scan_digit(void) {
    return scan_one_of("0123456789");
}

/* A command is scanned whole before any of it is done, so these lists are gone through twice. */
static void obey_each(void (*obey_operand)(bool in_earnest)) {
    static Attributes before;
    const char *operands = scan_rest();
    before = attributes;
    for (int pass = 0; pass < 2 && !stopped(); pass++) {
        scan_back_to(operands);
        for (skip_delimiters(); peek(0) != 0; skip_delimiters()) {
            obey_operand(pass == 1);
        }
        if (pass == 0) {
            attributes = before;
        }
    }
}

static void verify_operand(bool in_earnest) {
    Item item = {scan_one_of("*$#DGILPRT"), 0};
    if (item.letter == 0) {
        syntax_error(peek(0) == 'X' ? "X MUST STAND ALONE." : "UNRECOGNIZABLE OPERAND.");
    } else if (item.letter == '$' || item.letter == '#') {
        item.detail = scan_digit();
    } else if (item.letter == 'D' || item.letter == 'G') {
        item.detail = scan_one_of("X");
    }
    if (end_operand() && in_earnest) {
        show_item(item);
    }
}

void verify_verb(void) {
    skip_delimiters();
    const char *operands = scan_rest();
    bool hex = scan_character('X');
    skip_delimiters();
    if (peek(0) != 0) {
        scan_back_to(operands);
        obey_each(verify_operand);
        return;
    }
    show_items(hex ? "GD" : "DG", hex ? 'X' : 0);
    show_items("$#IPRT", 0);
}

static void reset_delimiters(void) {
    int sign = scan_one_of("+-");
    if (sign == 0) {
        default_delimiters();
    } else if (!scan_string(&operand)) {
        syntax_error("A STRING IS NEEDED.");
    }
    for (int i = 0; sign != 0 && i < operand.line.length; i++) {
        int character = operand.line.text[i] & 0377;
        if (attributes.is_delimiter[character] == (sign == '+')) {
            fail(sign == '+' ? "'%c' IS ALREADY A DELIMITER." : "'%c' IS NOT A DELIMITER.",
                 character);
        }
        attributes.is_delimiter[character] = sign == '+';
    }
}

static void reset_guard(void) {
    if (!scan_string(&operand)) {
        attributes.guard = '.';
    } else if (operand.line.length == 1) {
        attributes.guard = operand.line.text[0] & 0377;
    } else {
        fail("THE GUARD MUST BE ONE CHARACTER.");
    }
}

static void change_tab(int column, bool add) {
    int *tabs = attributes.tabs;
    int place = 0;
    while (place < attributes.tab_count && tabs[place] < column) {
        place++;
    }
    bool is_set = place < attributes.tab_count && tabs[place] == column;
    if (column < 1 || column > LONGEST_LINE) {
        fail("THE VALUE %d IS NOT BETWEEN 1 AND %d.", column, LONGEST_LINE);
    } else if (!add && !is_set) {
        fail("NO TAB IS SET AT %d.", column);
    } else if (!add) {
        for (attributes.tab_count--; place < attributes.tab_count; place++) {
            tabs[place] = tabs[place + 1];
        }
    } else if (!is_set && attributes.tab_count == MOST_TABS) {
        fail("ONLY %d TABS CAN BE SET.", MOST_TABS);
    } else if (!is_set) {
        for (int i = attributes.tab_count++; i > place; i--) {
            tabs[i] = tabs[i - 1];
        }
        tabs[place] = column;
    }
}

static void reset_tabs(void) {
    static const int assembler[] = {10, 16, 72, 0};
    static const int cobol[] = {8, 12, 73, 0};
    static const int fortran[] = {7, 73, 0};
    int language = scan_one_of("ACF");
    int sign = scan_one_of("+-");
    if (language != 0 || sign == 0) {
        attributes.tab_count = 0;
    }
    const int *column = language == 'A' ? assembler : language == 'C' ? cobol : fortran;
    for (; language != 0 && *column != 0; column++) {
        change_tab(*column, true);
    }
    for (; sign != 0; sign = scan_one_of("+-")) {
        change_tab(scan_integer(), sign == '+');
    }
}

static void reset_operand(bool in_earnest) {
    int letter = scan_one_of("DGILPRT");
    if (letter == 'D') {
        reset_delimiters();
    } else if (letter == 'G') {
        reset_guard();
    } else if (letter == 'I') {
        attributes.increment = starts_pointer(0) ? scan_pointer() : STANDARD_INCREMENT;
    } else if (letter == 'L') {
        attributes.listing = scan_one_of("YN") == 'Y';
    } else if (letter == 'P') {
        int digit = scan_one_of("012345678");
        attributes.decimals = digit != 0 ? digit - '0' : 0;
    } else if (letter == 'R') {
        int mode = scan_one_of("FPN");
        attributes.review = mode == 'F' ? REVIEW_FULL : mode == 'P' ? REVIEW_PARTIAL : REVIEW_OFF;
    } else if (letter == 'T') {
        reset_tabs();
    } else {
        syntax_error("UNRECOGNIZABLE OPERAND.");
    }
    if (end_operand() && in_earnest && attributes.review == REVIEW_FULL) {
        show_item((Item){letter, 0});
    }
}

void reset_verb(void) {
    skip_delimiters();
    if (peek(0) != 0) {
        obey_each(reset_operand);
    } else if (!stopped()) {
        default_attributes();
    }
}

void set_verb(void) {
    skip_delimiters();
    Item item = {scan_one_of("*$#"), 0};
    int value = item.letter == '#' ? 1 : current;
    if (item.letter == '$' || item.letter == '#') {
        item.detail = scan_digit();
        if (item.detail == 0) {
            syntax_error("ONLY *, $0 TO $9 AND #0 TO #9 CAN BE SET.");
        }
    }
    if (item.letter != 0 && end_operand()) {
        skip_delimiters();
        if (item.letter != '#') {
            take_address(&value);
        } else if (peek(0) != 0) {
            value = scan_count();
        }
    }
    if (!end_command()) {
        return;
    }
    if (item.letter == 0) {
        default_pointers();
    } else if (item.letter == '*') {
        current = value;
    } else {
        (item.letter == '$' ? pointers : counters)[item.detail - '0'] = value;
    }
    if (attributes.review == REVIEW_FULL && item.letter == 0) {
        show_items("$#", 0);
    } else if (attributes.review == REVIEW_FULL) {
        show_item(item);
    }
}
