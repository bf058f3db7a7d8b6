#include "nos-support/programs/libmnt/command.h"
#include "nos-support/programs/libmnt/cards.h"

enum { LONGEST_COMMAND = 4000, LONGEST_END = 8, MOST_ITEMS = MOST_VALUES + KEYS };

typedef struct Key {
    const char *name;
    int least;
    int most;
} Key;

static const Key keys[KEYS] = {
    {"NEW", 1, 1},     {"FROM", 1, 1},     {"TO", 1, 1},     {"KEY", 1, 1},
    {"LIMIT", 1, 1},   {"CM", 1, 1},       {"IN", 1, 1},     {"LM", 1, 1},
    {"TYPE", 1, 1},    {"END", 1, 1},      {"INFORM", 1, 1}, {"OUTFORM", 1, 1},
    {"ENDCHAR", 1, 1}, {"CONTCHAR", 1, 1}, {"COPIES", 1, 1}, {"SM", 1, 1},
    {"LKU", 1, 1},     {"STN", 1, 1},      {"ESSTE", 1, 1},  {"SMLIB", 1, 1},
    {"NUMBER", 0, 2},  {"SORTKEY", 1, 2},  {"FORMAT", 4, 5}, {"VALUES", 1, MOST_VALUES},
    {"REPLACE", 0, 0}, {"CHECK", 0, 0},    {"SIZE", 0, 0},   {"NTAB", 0, 0},
    {"ASC", 0, 0},     {"DESC", 0, 0},     {"EVEN", 0, 0},   {"ONLY", 0, 0},
    {"RESET", 0, 0},   {"INFILE", 0, 0},   {"DIR", 0, 0},    {"DETAILED", 0, 0},
    {"DEBUG", 0, 0}};

Command command;

static const Verb *verbs;

/* The command's cards, with a newline between them, and its semicolon. */
static char text[LONGEST_COMMAND + 2];
static char *at;
static char *end;

static char *strings;
static char *string_end;
static const char *items[MOST_ITEMS];
static int item_count;

/* Parsing goes on after a problem, to learn what data follows. The first is kept for after the
 * echo. */
static char problem[FORMAT_COLUMNS / 2];

static void note_problem(const char *format, const char *detail) {
    if (!problem[0]) {
        format_text(problem, COUNT_OF(problem), format, detail);
    }
}

bool is_name_character(int character) {
    return is_letter(upper_case(character)) || is_digit(character) || character == '_' ||
           character == '-' || character == '.';
}

int place_named(const char *name) {
    for (int place = INLIB1; place <= COMFILE; place++) {
        if (same_string(name, place_names[place])) {
            return place;
        }
    }
    return NO_PLACE;
}

static bool is_blank(int character) {
    return character == ' ' || character == '\n' || character == '\t';
}

/* Passes blanks, and gives the next character, or 0 at the end. */
static int peek(void) {
    while (at < end && is_blank(*at)) {
        at++;
    }
    return at < end ? *at : 0;
}

static bool take(int character) {
    bool found = peek() == character;
    at += found;
    return found;
}

/* A name or pattern, which may be empty. */
static const char *take_word(void) {
    const char *start = string_end;
    while (at < end && (is_name_character(*at) || *at == '*')) {
        *string_end++ = (char)upper_case(*at++);
    }
    *string_end++ = 0;
    return start;
}

/* A protected string, in which two quotes make one, or text up to a separator. */
static const char *take_string(bool folded) {
    const char *start = string_end;
    if (take('\'')) {
        while (at < end && (*at != '\'' || at[1] == '\'')) {
            *string_end++ = (char)(*at == '\n' ? ' ' : *at);
            at += *at == '\'' ? 2 : 1;
        }
        at += at < end;
    } else {
        for (int depth = 0; at < end && !is_blank(*at) && *at != ',' && (*at != ')' || depth > 0);
             at++) {
            depth += (*at == '(') - (*at == ')');
            *string_end++ = (char)(folded ? upper_case(*at) : *at);
        }
    }
    *string_end++ = 0;
    return start;
}

static void unexpected(void) {
    char found[2] = {(char)peek(), 0};
    note_problem(found[0] ? "UNEXPECTED %s" : "THE COMMAND ENDS TOO SOON%s", found);
    at += at < end;
}

static const Verb *find_verb(const char *name, bool *elsewhere) {
    for (const Verb *verb = verbs; verb->name; verb++) {
        if (same_string(verb->name, name)) {
            *elsewhere = true;
            if (verb->sessions & session) {
                return verb;
            }
        }
    }
    return NULL;
}

/* Leaves the verb in `name`, and returns what follows it. */
static const char *verb_of(const char *card, char *name) {
    int length = 0;
    for (card = after_blanks(card); is_name_character(*card); card++) {
        if (length < MEMBER_NAME_LENGTH) {
            name[length++] = (char)upper_case(*card);
        }
    }
    name[length] = 0;
    return card;
}

/* Other text after a semicolon, such as a sequence number, is a comment. */
static bool holds_command(const char *rest) {
    char name[MEMBER_NAME_SIZE];
    bool known = false;
    verb_of(rest, name);
    find_verb(name, &known);
    return known || place_in(rest, ';') >= 0;
}

typedef struct Scan {
    bool free_text;
    bool started; /* something has followed the verb */
    bool plain;   /* the text is not protected, so a quote in it is an apostrophe */
    bool quoted;
} Scan;

/* The semicolon that ends the command, or NULL. */
static const char *find_semicolon(Scan *scan, const char *card) {
    const char *last = NULL;
    for (; *card; card++) {
        if (*card == ';' && !scan->quoted) {
            return card;
        }
        if (!is_blank(*card)) {
            scan->plain = scan->plain || (scan->free_text && !scan->started && *card != '\'');
            scan->started = true;
            scan->quoted = scan->quoted != (*card == '\'' && !scan->plain);
            last = card;
        }
    }
    if (scan->quoted && !scan->free_text) {
        note_problem("A QUOTE IS NOT CLOSED%s", "");
        scan->quoted = false;
        return *last == ';' ? last : NULL;
    }
    return NULL;
}

static void add_card(const char *card) {
    int length = string_length(card);
    if (end - text + length > LONGEST_COMMAND) {
        note_problem("THE COMMAND IS LONGER THAN 4000 CHARACTERS%s", "");
        return;
    }
    if (end > text) {
        *end++ = '\n';
    }
    copy_string(end, card);
    end += length;
}

/* Fills `text`, with `at` after the verb and `end` at the semicolon. */
static bool gather(void) {
    Scan scan = {0};
    Line line;
    char card[TEXT_SIZE];
    at = NULL;
    end = text;
    while (next_card(&line, at ? NAME("- ") : NAME("C? "), at == NULL)) {
        get_text(&line, card);
        if (!put_values(card)) {
            note_problem("THE LINE IS TOO LONG WITH ITS VALUES%s", "");
        }
        const char *rest = card;
        if (!*after_blanks(card)) {
            continue;
        }
        if (!at) {
            char name[MEMBER_NAME_SIZE];
            bool elsewhere = false;
            rest = verb_of(card, name);
            at = text + (rest - card);
            command.verb = find_verb(name, &elsewhere);
            scan.free_text = command.verb && (command.verb->flags & FREE_TEXT);
            if (!command.verb) {
                note_problem(elsewhere ? "%s DOES NOT APPLY TO THIS TYPE OF LIBRARY"
                                       : "UNKNOWN COMMAND %s",
                             name);
            }
        }
        const char *semicolon = find_semicolon(&scan, rest);
        char *before = end;
        add_card(card);
        if (semicolon) {
            if (holds_command(semicolon + 1)) {
                note_problem("A CARD MAY HOLD ONLY ONE COMMAND%s", "");
            }
            end -= end > before ? string_length(semicolon) : 0;
            return true;
        }
    }
    if (at) {
        note_problem("THE COMMAND HAS NO SEMICOLON%s", "");
    }
    return at != NULL;
}

static void check_name(const char *name) {
    if (!name[0]) {
        unexpected();
    } else if (string_length(name) > MEMBER_NAME_LENGTH) {
        note_problem("THE NAME %.40s IS LONGER THAN 31 CHARACTERS", name);
    }
}

/* Takes "PLACE :" if it is there. */
static int take_place(void) {
    peek();
    char *start = at;
    const char *name = take_word();
    if (!name[0] || !take(':')) {
        at = start;
        return NO_PLACE;
    }
    if (place_named(name) == NO_PLACE) {
        note_problem("%.40s IS NOT A LIBRARY KEYWORD", name);
    }
    return place_named(name);
}

static void take_explicit_list(Names *names) {
    names->kind = EXPLICIT_NAMES;
    names->items = string_end;
    while (!take(')')) {
        if (take(',')) {
            continue;
        }
        if (!is_name_character(peek())) {
            unexpected();
            break;
        }
        take_word();
    }
    if (names->items == string_end) {
        note_problem("THE LIST OF NAMES IS EMPTY%s", "");
    }
    *string_end++ = 0;
    names->suffix = take_word();
}

static void take_names(Names *names) {
    names->place = take_place();
    if (names->place != NO_PLACE && !(command.verb->places >> names->place & 1)) {
        note_problem("%s CANNOT BE USED WITH THIS COMMAND", place_names[names->place]);
    }
    names->negated = take('^');
    if (take('<')) {
        names->kind = INDIRECT_NAMES;
        names->list_place = take_place();
        peek();
        names->text = take_word();
        check_name(names->text);
        if (!take('>')) {
            unexpected();
        } else if (session != SL) {
            note_problem("INDIRECT LISTS ARE ONLY FOR SL LIBRARIES%s", "");
        } else if (names->list_place > LIB && names->list_place != NO_PLACE) {
            note_problem("AN INDIRECT LIST CANNOT BE ON %s", place_names[names->list_place]);
        }
        return;
    }
    peek();
    names->text = take_word();
    names->kind = place_in(names->text, '*') >= 0 ? STAR_NAMES : ONE_NAME;
    if (names->kind == ONE_NAME && take('(')) {
        take_explicit_list(names);
    } else if (names->kind == ONE_NAME) {
        check_name(names->text);
    }
}

static void add_item(Value *value, const char *item) {
    if (item_count < MOST_ITEMS) {
        items[item_count++] = item;
    }
    value->count++;
}

static void take_items(Value *value, bool folded) {
    if (!take('(')) {
        if (peek() != 0 && peek() != ',') {
            add_item(value, take_string(folded));
        }
        return;
    }
    bool due = true;
    while (!take(')')) {
        if (peek() == 0) {
            unexpected();
            return;
        }
        if (!take(',')) {
            add_item(value, take_string(folded));
            due = false;
        } else if (due) {
            add_item(value, NULL);
        } else {
            due = true;
        }
    }
}

static bool allows(const char *keywords, const char *name) {
    int length = string_length(name);
    for (const char *from = keywords; *from; from++) {
        if ((from == keywords || from[-1] == ' ') && starts_with(from, name) &&
            (from[length] == ' ' || !from[length])) {
            return true;
        }
    }
    return false;
}

static int find_key(const char *name) {
    for (int key = 0; key < KEYS; key++) {
        if (same_string(keys[key].name, name)) {
            return key;
        }
    }
    return -1;
}

static void take_keyword(const char *name) {
    int key = find_key(name);
    Value value = {true, 0, items + item_count};
    bool has_value = take('=');
    peek();
    char *start = at;
    if (has_value) {
        take_items(&value, key != KEY_VALUES && key != KEY_END && key != KEY_KEY);
    }
    /* The key is not to be kept anywhere, so the report does not show it. */
    for (; key == KEY_KEY && start < at; start++) {
        *start = (char)(*start == '\'' ? '\'' : '*');
    }
    if (key < 0) {
        note_problem("UNKNOWN KEYWORD %.40s", name);
    } else if (!allows(command.verb->keywords, name)) {
        note_problem("%s CANNOT BE USED WITH THIS COMMAND", name);
    } else if (command.values[key].given) {
        note_problem("%s IS GIVEN TWICE", name);
    } else if (has_value && keys[key].most == 0) {
        note_problem("%s TAKES NO VALUE", name);
    } else if (value.count > keys[key].most || item_count == MOST_ITEMS) {
        note_problem("%s HAS TOO MANY VALUES", name);
    } else if (value.count < keys[key].least || (has_value && value.count == 0) ||
               (keys[key].most == 1 && !value.items[0])) {
        note_problem("%s LACKS A VALUE", name);
    } else {
        command.values[key] = value;
    }
}

static void take_parameters(void) {
    const Verb *verb = command.verb;
    while (peek() != 0) {
        if (take(',')) {
            continue;
        }
        char *start = at;
        char *free_space = string_end;
        const char *name = take_word();
        bool enough = command.name_count >= verb->least_names;
        bool full = command.name_count == verb->most_names;
        if (name[0] && peek() != ':' &&
            (peek() == '=' || full || (enough && allows(verb->keywords, name)))) {
            take_keyword(name);
            continue;
        }
        at = start;
        string_end = free_space;
        if (full) {
            unexpected();
        } else {
            take_names(&command.names[command.name_count++]);
        }
    }
    if (command.name_count < verb->least_names) {
        note_problem("A MEMBER NAME IS MISSING%s", "");
    }
}

static void take_free_text(void) {
    if (peek() == '\'') {
        command.text = take_string(false);
        if (peek() != 0) {
            unexpected();
        }
        return;
    }
    command.text = string_end;
    for (; at < end; at++) {
        *string_end++ = (char)(*at == '\n' ? ' ' : *at);
    }
    while (string_end > command.text && string_end[-1] == ' ') {
        string_end--;
    }
    *string_end++ = 0;
}

static void echo(void) {
    const char *prefix = ">>> ";
    report("");
    for (const char *card = text; *card; prefix = "    ") {
        int length = place_in(card, '\n') >= 0 ? place_in(card, '\n') : string_length(card);
        report_text(prefix, card, length);
        card += length + (card[length] != 0);
    }
}

static bool is_marker(const Line *card, const char *marker) {
    char start[TEXT_SIZE];
    int length = string_length(marker);
    unpack_text(start, length + 2, card->text, card->length, card->code);
    return starts_with(start, marker) && (!start[length] || start[length] == ' ');
}

static void read_data(void) {
    const char *marker = given(KEY_END) ? text_value(KEY_END) : "//EOD";
    if (!marker[0] || string_length(marker) > LONGEST_END) {
        fail("END MUST HAVE 1 TO %d CHARACTERS", LONGEST_END);
    }
    if (failed && cards_are_typed()) {
        return;
    }
    Line card;
    while (next_card(&card, NAME("I? "), false)) {
        if (string_length(marker) <= LINE_COLUMNS && is_marker(&card, marker)) {
            return;
        }
        add_line(&command.data, &card);
    }
    fail("THE CARDS DO NOT END WITH %s", marker);
}

bool read_command(const Verb *table) {
    verbs = table;
    static const Command empty;
    paged_clear(&command.data);
    command = empty;
    problem[0] = 0;
    item_count = 0;
    if (!gather()) {
        return false;
    }
    release(strings);
    strings = allocate((3 * (int)(end - text) + 20) * (int)sizeof(char));
    string_end = strings;
    int flags = command.verb ? command.verb->flags : 0;
    if (flags & FREE_TEXT) {
        take_free_text();
    } else if (command.verb) {
        take_parameters();
    }
    if (!(flags & NOT_ECHOED) && !cards_are_typed()) {
        echo();
    }
    begin_statement(text);
    if (problem[0]) {
        fail("%s", problem);
    }
    if ((flags & HAS_DATA) || (command.name_count > 0 && command.names[0].place == COMFILE &&
                               (command.verb->places >> COMFILE & 1))) {
        read_data();
    }
    return true;
}

bool given(int key) {
    return command.values[key].given;
}

const char *text_value(int key) {
    return command.values[key].count > 0 ? command.values[key].items[0] : NULL;
}

int number_value(int key, int item, int fallback, int low, int high) {
    const Value *value = &command.values[key];
    if (item >= value->count || !value->items[item]) {
        return fallback;
    }
    const char *digits = value->items[item];
    int length = string_length(digits);
    int number = length > 0 && is_digit(digits[length - 1]) ? number_of(digits, 10) : -1;
    if (number < low || number > high) {
        fail("%s NEEDS A NUMBER FROM %d TO %d, NOT %s", keys[key].name, low, high, digits);
        return fallback;
    }
    return number;
}

int character_value(int key) {
    const char *value = text_value(key);
    if (value && (string_length(value) != 1 || value[0] == ' ')) {
        fail("%s NEEDS ONE CHARACTER THAT IS NOT A BLANK", keys[key].name);
    }
    return value ? value[0] : 0;
}
