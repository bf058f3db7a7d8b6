/* See directives.h. */
#include "nos-support/formats/binary/directives.h"

typedef struct Named {
    word name;
    word value;
} Named;

/* CDC's segments, capsules and page sizes have no meaning here, so their options have the code 0.
 */
static const Named options[] = {{NAME("LIB"), LDSET_LIB},
                                {NAME("MAP"), LDSET_MAP},
                                {NAME("PRESET"), LDSET_PRESET},
                                {NAME("PRESETA"), LDSET_PRESET},
                                {NAME("ERR"), LDSET_ERR},
                                {NAME("REWIND"), LDSET_REWIND},
                                {NAME("USEP"), LDSET_USEP},
                                {NAME("NOREWIN"), LDSET_REWIND},
                                {NAME("USE"), LDSET_USE},
                                {NAME("SUBST"), LDSET_SUBST},
                                {NAME("OMIT"), LDSET_OMIT},
                                {NAME("PD"), 0},
                                {NAME("PS"), 0},
                                {NAME("EPT"), 0},
                                {NAME("NOEPT"), 0},
                                {NAME("COMMON"), 0},
                                {NAME("FILES"), 0},
                                {NAME("STAT"), 0}};

static const Named presets[] = {{NAME("NONE"), 0},
                                {NAME("ZERO"), 0},
                                {NAME("ONES"), 077777777777777777777U},
                                {NAME("INDEF"), 017770000000000000000U},
                                {NAME("INF"), 037770000000000000000U},
                                {NAME("NGINDEF"), 060000000000000000000U},
                                {NAME("NGINF"), 040000000000000000000U},
                                {NAME("ALTZERO"), 025252525252525252525U},
                                {NAME("ALTONES"), 052525252525252525252U},
                                {NAME("DEBUG"), 060000000000400400000U}};

static const Named error_levels[] = {
    {NAME("ALL"), LDSET_ERR_ALL}, {NAME("FATAL"), LDSET_ERR_FATAL}, {NAME("NONE"), LDSET_ERR_NONE}};

static bool look_up(const Named *table, int count, word name, word *value) {
    for (int i = 0; i < count; i++) {
        if (table[i].name == name) {
            *value = table[i].value;
            return true;
        }
    }
    return false;
}

static void keep(DirectiveScanner *scanner, int character) {
    int code = 077;
    while (code > 0 && scanner->characters[code] != character) {
        code--;
    }
    if (scanner->length < DIRECTIVE_ITEM_LIMIT) {
        scanner->text[scanner->length++] = (char)character;
    }
    if (scanner->length <= 7) {
        scanner->name |= (word)code << (60 - 6 * scanner->length);
    } else {
        scanner->name = 0;
    }
}

static bool is_separator(int character) {
    return character == ',' || character == '/' || character == '=' || character == '-' ||
           character == '(';
}

void directive_next(DirectiveScanner *scanner) {
    bool quoted = false;
    scanner->length = 0;
    scanner->name = 0;
    scanner->separator = 0;
    for (int next; (next = (int)*scanner->at) != 0;) {
        bool ends = scanner->blank_ends ? next == ' ' : next == '.' || next == ')';
        if (ends && !quoted) {
            break;
        }
        scanner->at++;
        if (next == '$' && quoted && *scanner->at == '$') {
            keep(scanner, *scanner->at++);
        } else if (next == '$') {
            quoted = !quoted;
        } else if (is_separator(next) && !quoted) {
            scanner->separator = next;
            break;
        } else if (next != ' ' || quoted) {
            keep(scanner, next);
        }
    }
    scanner->text[scanner->length] = 0;
}

bool directive_octal(const char *text, word *value) {
    int digits = 0;
    for (*value = 0; text[digits] >= '0' && text[digits] <= '7' && digits < 20; digits++) {
        *value = *value << 3 | (word)(text[digits] - '0');
    }
    return digits > 0 && text[digits + (text[digits] == 'B' ? 1 : 0)] == 0;
}

static bool read_preset(DirectiveScanner *scanner, word *value) {
    directive_next(scanner);
    bool negative = scanner->length == 0 && scanner->separator == '-';
    if (negative) {
        directive_next(scanner);
    }
    if (!look_up(presets, COUNT_OF(presets), scanner->name, value) &&
        !directive_octal(scanner->text + (scanner->text[0] == '+' ? 1 : 0), value)) {
        return false;
    }
    *value = negative ? word_not(*value) : *value;
    return true;
}

static bool read_map_letters(DirectiveScanner *scanner, word *flags) {
    directive_next(scanner);
    *flags = scanner->length == 0 ? *flags : 0;
    for (int i = 0; i < scanner->length; i++) {
        int bit = 0;
        while (bit < 4 && "SBEX"[bit] != scanner->text[i]) {
            bit++;
        }
        if (bit < 4) {
            *flags |= (word)(1 << bit);
        } else if (scanner->text[i] != 'N' && scanner->text[i] != 'O' && scanner->text[i] != '0') {
            return false;
        }
    }
    return true;
}

/* Reads the names that follow the current separator. Gives their number, or -1. */
static int read_names(DirectiveScanner *scanner, word *to, int limit, bool pairs) {
    int count = 0;
    while (scanner->separator != ',' && scanner->separator != 0) {
        int expected = pairs && count % 2 == 1 ? '-' : '/';
        if (count == limit || (count > 0 && scanner->separator != expected)) {
            return -1;
        }
        directive_next(scanner);
        if (scanner->name == 0) {
            return -1;
        }
        to[count++] = scanner->name;
    }
    return pairs && count % 2 == 1 ? -1 : count;
}

/* Stores one option, whose keyword has been read. There is room for two words at least. */
static int read_option(DirectiveScanner *scanner, word code, word *to, int limit) {
    word keyword = scanner->name;
    bool has_value = scanner->separator == '=';
    word rest = keyword == NAME("PRESETA") || keyword == NAME("NOREWIN") ? 1 : 0;
    bool good = true;
    int count = 0;
    if (code == LDSET_PRESET) {
        good = has_value && read_preset(scanner, to + 1);
        count = 1;
    } else if (code == LDSET_ERR) {
        directive_next(scanner);
        good = has_value && look_up(error_levels, COUNT_OF(error_levels), scanner->name, &rest);
    } else {
        if (code == LDSET_MAP) {
            rest = MAP_STATISTICS | MAP_BLOCKS;
            good = !has_value || read_map_letters(scanner, &rest);
        }
        count = good ? read_names(scanner, to + 1, limit - 1, code == LDSET_SUBST) : -1;
    }
    if (!good || count < 0 || (scanner->separator != ',' && scanner->separator != 0)) {
        return -1;
    }
    to[0] = table_header((int)code, count, rest);
    return code != 0 ? count + 1 : 0;
}

int directive_options(DirectiveScanner *scanner, word *to, int limit) {
    int count = 0;
    do {
        word code;
        directive_next(scanner);
        if (scanner->length == 0 && scanner->separator == 0) {
            break;
        }
        bool known = look_up(options, COUNT_OF(options), scanner->name, &code);
        int words = known && limit - count >= 2
                        ? read_option(scanner, code, to + count, limit - count)
                        : -1;
        if (words < 0) {
            return -1;
        }
        count += words;
    } while (scanner->separator != 0);
    return count;
}
