#include "nos-support/kernel/base/statement.h"

#include "nos-support/lib/text.h"

enum { NAME_LENGTH = 7, COLUMNS = 10 * STATEMENT_WORDS };

static const char *const format_error = PACKED(" FORMAT ERROR ON CONTROL CARD.");

/* The statement being parsed, in ASCII, and what was found. */
static char text[MESSAGE_COLUMNS + 1];
static Parsed parsed;
static int field_ends[MOST_ARGUMENTS + 1]; /* the columns of the separators, the name's first */
static bool terminated;

static bool is_terminator(int character) {
    return character == '.' || character == ')';
}

static void add_character(word *field, int *length, int character) {
    if (*length < NAME_LENGTH) {
        *field |= (word)display_of_ascii(character) << (54 - 6 * *length);
    }
    ++*length;
}

/* Returns the separator that ends the field. */
static const char *read_field(const char *at, word *field) {
    int length = 0;
    bool quoted = false;
    for (*field = 0; *at != '\0'; at++) {
        if (*at == '$' && !(quoted && at[1] == '$')) {
            quoted = !quoted;
        } else if (quoted || is_letter_or_digit(*at) || *at == '*') {
            at += *at == '$';
            add_character(field, &length, *at);
        } else if (*at != ' ') {
            break;
        }
    }
    return at;
}

static void read_arguments(const char *at) {
    field_ends[0] = (int)(at - text);
    if (*at == ' ') {
        /* Blanks separate the name from the arguments only if nothing else does. */
        const char *next = after_blanks(at);
        at = is_letter_or_digit(*next) || *next == '$' || *next == '*' ? next - 1 : next;
    }
    while (*at != '\0' && !is_terminator(*at)) {
        if (parsed.count == MOST_ARGUMENTS) {
            parsed.error = PACKED(" TOO MANY ARGUMENTS.");
            return;
        }
        word field;
        at = read_field(at + 1, &field);
        bool plain = *at == ',' || *at == '\0' || is_terminator(*at);
        parsed.arguments[parsed.count++] = field | (plain ? 0 : (word)display_of_ascii(*at));
        field_ends[parsed.count] = (int)(at - text);
    }
    terminated = *at != '\0';
    if (!terminated) {
        parsed.error = format_error;
    }
}

const Parsed *statement_parse(const Message *statement) {
    unpack_text(text, COUNT_OF(text), statement->text, statement->length, CODE_DISPLAY);
    const char *at = after_blanks(text);
    parsed.system_only = *at == '$';
    at = after_blanks(at + parsed.system_only);
    parsed.name = 0;
    parsed.error = NULL;
    parsed.bad_name = false;
    parsed.count = 0;
    terminated = true;
    if (*at == '*') {
        return &parsed;
    }
    int length = 0;
    for (; is_letter_or_digit(*at); at++) {
        add_character(&parsed.name, &length, *at);
    }
    if (parsed.name != NAME("COMMENT")) {
        read_arguments(at);
    }
    if (length == 0 || length > NAME_LENGTH) {
        parsed.bad_name = true;
    }
    return &parsed;
}

void statement_terminate(Message *statement) {
    statement_parse(statement);
    if (!terminated && statement->length < COLUMNS) {
        statement->length = append_chars(statement->text, statement->length, NAME("."), 1);
    }
}

void statement_drop_tag(Message *statement) {
    statement_parse(statement);
    const char *at = after_blanks(text);
    if (!is_digit(*at) || text[field_ends[0]] != ',') {
        return;
    }
    Message tagged = *statement;
    int from = field_ends[0] + 1;
    statement->length = append_text(statement->text, 0, tagged.text, from, tagged.length - from);
}

/* How many of a statement's arguments come before its passwords. */
static int open_arguments(word name) {
    if (name == NAME("USER") || name == NAME("ACCOUNT")) {
        return 1;
    }
    if (name == NAME("MODVAL")) {
        return 2;
    }
    return name == NAME("PASSWOR") ? 0 : MOST_ARGUMENTS;
}

static bool is_keyword(int index, word name) {
    return parsed.arguments[index] == (name | (word)display_of_ascii('='));
}

/* NOS/BE's CATALOG gives each kind of access a password of its own. */
static bool names_password(int index) {
    static const word others[] = {NAME("TK"), NAME("RD"), NAME("EX"),
                                  NAME("MD"), NAME("CN"), NAME("XR")};
    bool found = is_keyword(index, NAME("PW"));
    for (int i = 0; i < COUNT_OF(others) && parsed.name == NAME("CATALOG"); i++) {
        found = found || is_keyword(index, others[i]);
    }
    return found;
}

void statement_censor(const Message *statement, Message *shown) {
    statement_parse(statement);
    int open = open_arguments(parsed.name);
    bool has_lists = false; /* PW=A,B is two passwords on NOS/BE, whose statements have an ID= */
    for (int i = 0; i < parsed.count; i++) {
        has_lists = has_lists || is_keyword(i, NAME("ID"));
    }
    bool secret = false;
    int from = 0;
    int length = 0;
    for (int i = 0; i < parsed.count; i++) {
        bool continues_list = secret && has_lists && (parsed.arguments[i] & 077) == 0;
        secret = continues_list || (i > 0 && names_password(i - 1));
        if (i >= open || secret) {
            length =
                append_text(shown->text, length, statement->text, from, field_ends[i] + 1 - from);
            from = field_ends[i + 1];
        }
    }
    shown->length =
        append_text(shown->text, length, statement->text, from, statement->length - from);
}

bool statement_nears_password(const char *typed, int count) {
    const char *end = typed + count;
    const char *at = typed;
    word name = 0;
    int length = 0;
    while (at < end && (*at == ' ' || *at == '$')) {
        at++;
    }
    if (at < end && is_digit(*at)) {
        return false; /* a numbered line of text */
    }
    for (; at < end && is_letter_or_digit(ascii_of_display[display_of_ascii(*at)]); at++) {
        add_character(&name, &length, *at);
    }
    if (at < end && open_arguments(name) < MOST_ARGUMENTS) {
        return true;
    }
    for (; end - at >= 3; at++) {
        if (at[2] == '=' && (at[0] == 'P' || at[0] == 'p') && (at[1] == 'W' || at[1] == 'w')) {
            return true;
        }
    }
    return false;
}
