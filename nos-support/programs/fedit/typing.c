/* The verbs that read data from the input: INPUT, TEXT and CHANGE. */
#include "nos-support/programs/fedit/verbs.h"

static Line typed;

static bool is_end_mark(void) {
    const char *text = typed.text;
    int length = typed.length;
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    return (length == 2 || length == 4) &&
           (name_of(text) & mask_left(6 * length)) == (NAME("#END") & mask_left(6 * length));
}

/* Data that has no command to take it must not be obeyed. */
static void pass_data(void) {
    if (!interrupted()) {
        say("LINES ARE IGNORED UP TO #END.");
    }
    while (read_input(&typed, NAME(" ")) && !is_end_mark()) {
    }
}

/* For a refused command. A user at a terminal sees the refusal before typing any data. */
static void pass_batch_data(void) {
    if (!at_terminal()) {
        pass_data();
    }
}

/* Scans [a] [In] [X]. */
static bool take_operands(int *key, int *increment) {
    *key = NO_KEY;
    take_address(key);
    *increment = take_increment();
    hex_data = take_keyword(NAME("X"));
    return end_command();
}

static const char *after_guard(void) {
    return typed.text + (typed.length > 0 && (typed.text[0] & 0377) == attributes.guard);
}

static bool is_tab(int character) {
    return character == '\t' || character == options.tab;
}

/* Returns false if no tab stop is left. */
static bool tabulate(void) {
    for (int i = 0; i < attributes.tab_count; i++) {
        if (attributes.tabs[i] > new_line.length + 1) {
            add_blanks(&new_line, attributes.tabs[i] - 1);
            return true;
        }
    }
    return false;
}

static bool fail_hex(void) {
    return fail("PAIRS OF HEXADECIMAL DIGITS ARE NEEDED.");
}

/* Makes new_line of the typed line from `text` on. */
static bool build_line(const char *text) {
    new_line.length = 0;
    for (; text < typed.text + typed.length; text += hex_data ? 2 : 1) {
        bool tab = is_tab(text[0]) && (!hex_data || is_tab(text[1]));
        if (tab && tabulate()) {
            continue;
        }
        int character = !hex_data ? *text & 0377 : tab ? '\t' : character_of_hex(text);
        if (character < 0) {
            return fail_hex();
        }
        add_character(&new_line, character);
    }
    return true;
}

static void review_typed(int key) {
    affected++;
    review_line(key, new_line.text, new_line.length);
}

void input_verb(void) {
    int key;
    int increment;
    Gap gap;
    if (!take_operands(&key, &increment) || !begin_work(NULL) || !open_gap(&gap, key, increment)) {
        pass_batch_data();
        return;
    }
    for (word prompt = NAME("*"); read_input(&typed, prompt) && !is_end_mark();) {
        prompt = NAME(" ");
        if (build_line(after_guard())) {
            fill_gap(&gap);
        }
        if (stopped()) {
            pass_data();
            return;
        }
    }
    review_total("AFFECTED");
}

/* The last line that TEXT created or displayed. */
static int last_seen;

static bool retype(int key, const char *text) {
    if (!build_line(text)) {
        return false;
    }
    put_line(key);
    review_typed(key);
    last_seen = key;
    return true;
}

/* Obeys a line of TEXT that starts with #. Returns whether to go on to the next line. */
static bool obey_subcommand(void) {
    scan_start(typed.text);
    scan_character('#');
    if (is_digit(peek(0)) || peek(0) == '.') {
        int key = scan_line_number();
        if (scan_character(',')) {
            retype(key, scan_rest());
        } else {
            syntax_error("%D T00C ILLEGAL CHARACTER IN LINE ADDRESS.");
        }
        return false;
    }
    word name = scan_word();
    const Verb *verb = find_verb(name);
    if (verb && (verb->obey == print_verb || verb->obey == delete_verb)) {
        int edited = affected;
        verb->obey();
        affected = edited;
        on_null_command = NULL;
        return false;
    }
    skip_blanks();
    return (name == 0 && peek(0) == 0) ||
           syntax_error("TEXT TAKES #, #NUMBER,TEXT, #PRINT, #DELETE AND #END.");
}

static bool read_for_line(int key) {
    const word *record = store_at(key);
    if (!record) {
        return read_input_for(&typed, key);
    }
    unpack_record(&old_line, record);
    show_heading(key, old_line.length);
    show_text(old_line.text, old_line.length, hex_data);
    last_seen = key;
    return read_input(&typed, NAME(" "));
}

void text_verb(void) {
    int key;
    int increment;
    if (!take_operands(&key, &increment)) {
        pass_batch_data();
        return;
    }
    key = key != NO_KEY ? key : store_last_key() + increment;
    affected = 0;
    last_seen = current;
    while (key <= HIGHEST_KEY && read_for_line(key) && !is_end_mark()) {
        current = key;
        bool is_subcommand = typed.text[0] == '#' && attributes.guard != '#';
        if (is_subcommand ? obey_subcommand() : retype(key, after_guard())) {
            const word *next = store_from(key + 1);
            int stepped = increment != 0 ? key + increment : HIGHEST_KEY + 1;
            key = next && record_key(next) < stepped ? record_key(next) : stepped;
        }
        forget_failure();
    }
    current = last_seen;
    if (key > HIGHEST_KEY && read_input(&typed, NAME(" ")) && !is_end_mark()) {
        fail_key_range();
        pass_data();
    }
    review_total("AFFECTED");
}

/* Makes new_line of old_line and the typed editing characters. */
static bool apply_changes(void) {
    int width = hex_data ? 2 : 1;
    int column = 0;
    const char *text = after_guard();
    scan_start(typed.text);
    new_line.length = 0;
    while (text < typed.text + typed.length) {
        if (*text == '\'') {
            text = add_quoted(&new_line, text, hex_data);
            if (!text) {
                return false;
            }
            continue;
        }
        bool keep = text[0] == '#' && text[width - 1] == '#';
        bool drop = text[0] == '?' && text[width - 1] == '?';
        int character = hex_data ? character_of_hex(text) : *text & 0377;
        if (!keep && !drop && character < 0) {
            return fail_hex();
        }
        if (column < old_line.length) {
            if (!drop) {
                add_character(&new_line, keep ? old_line.text[column] : character);
            }
            column++;
        } else if (!keep && !drop && character != ' ') {
            return fail("THE CHANGES GO PAST THE END OF THE LINE. QUOTE WHAT IS TO BE ADDED.");
        }
        text += width;
    }
    add_text(&new_line, old_line.text + column, old_line.length - column);
    return true;
}

static void change_next_line(void);

static void change_line(const word *record) {
    unpack_record(&old_line, record);
    current = old_line.key;
    on_null_command = NULL;
    if (attributes.review == REVIEW_FULL) {
        show_heading(current, old_line.length);
    }
    show_text(old_line.text, old_line.length, hex_data);
    if (read_input(&typed, NAME("*")) && apply_changes()) {
        put_line(current);
        review_typed(current);
        on_null_command = stopped() ? NULL : change_next_line;
    }
}

static void change_next_line(void) {
    const word *record = store_from(current + 1);
    if (record) {
        change_line(record);
    } else {
        on_null_command = NULL;
        fail_at_end_of_file();
    }
}

void change_verb(void) {
    int key = current;
    take_address(&key);
    hex_data = take_keyword(NAME("X"));
    if (end_command() && existing_line(key)) {
        change_line(store_at(key));
    } else if (!at_terminal() && !in_stored_command) {
        read_input(&typed, NO_PROMPT); /* its editing characters must not be obeyed */
    }
}
