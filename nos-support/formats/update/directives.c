#include "nos-support/formats/update/directives.h"

#include "nos-support/lib/containers/table.h"
#include "nos-support/lib/lib.h"
#include "nos-support/lib/lines/mixed_case.h"

/* Each directive's name, then its abbreviation. */
static const word spellings[DIRECTIVE_COUNT][2] = {
    [D_DECK] = {NAME("DECK"), NAME("DK")},
    [D_COMDECK] = {NAME("COMDECK"), NAME("CD")},
    [D_CALL] = {NAME("CALL"), NAME("CA")},
    [D_CWEOR] = {NAME("CWEOR"), NAME("CW")},
    [D_DO] = {NAME("DO"), 0},
    [D_DONT] = {NAME("DONT"), NAME("DT")},
    [D_ELSE] = {NAME("ELSE"), 0},
    [D_ELSEIF] = {NAME("ELSEIF"), 0},
    [D_ENDIF] = {NAME("ENDIF"), NAME("EI")},
    [D_ENDTEXT] = {NAME("ENDTEXT"), NAME("ET")},
    [D_IF] = {NAME("IF"), 0},
    [D_TEXT] = {NAME("TEXT"), NAME("T")},
    [D_WEOR] = {NAME("WEOR"), NAME("W")},
    [D_ABBREV] = {NAME("ABBREV"), 0},
    [D_DECLARE] = {NAME("DECLARE"), NAME("DC")},
    [D_END] = {NAME("END"), 0},
    [D_LIMIT] = {NAME("LIMIT"), NAME("LT")},
    [D_LIST] = {NAME("LIST"), NAME("L")},
    [D_NOABBREV] = {NAME("NOABBREV"), NAME("NA")},
    [D_NOLIST] = {NAME("NOLIST"), NAME("NL")},
    [D_READ] = {NAME("READ"), NAME("RD")},
    [D_REWIND] = {NAME("REWIND"), NAME("RW")},
    [D_SKIP] = {NAME("SKIP"), NAME("SK")},
    [D_COMPILE] = {NAME("COMPILE"), NAME("C")},
    [D_DEFINE] = {NAME("DEFINE"), NAME("DF")},
    [D_COPY] = {NAME("COPY"), NAME("CY")},
    [D_PULLMOD] = {NAME("PULLMOD"), NAME("PM")},
    [D_ADDFILE] = {NAME("ADDFILE"), NAME("AF")},
    [D_BEFORE] = {NAME("BEFORE"), NAME("B")},
    [D_CHANGE] = {NAME("CHANGE"), NAME("CH")},
    [D_DELETE] = {NAME("DELETE"), NAME("D")},
    [D_IDENT] = {NAME("IDENT"), NAME("ID")},
    [D_INSERT] = {NAME("INSERT"), NAME("I")},
    [D_MOVE] = {NAME("MOVE"), NAME("M")},
    [D_PURDECK] = {NAME("PURDECK"), NAME("PD")},
    [D_PURGE] = {NAME("PURGE"), NAME("P")},
    [D_RESTORE] = {NAME("RESTORE"), NAME("R")},
    [D_SELPURGE] = {NAME("SELPURGE"), NAME("SP")},
    [D_SELYANK] = {NAME("SELYANK"), NAME("SY")},
    [D_SEQUENCE] = {NAME("SEQUENCE"), NAME("S")},
    [D_YANK] = {NAME("YANK"), NAME("Y")},
    [D_YANKDECK] = {NAME("YANKDECK"), NAME("YD")},
};

static NameList spelling_index;

static int find_spelling(word name) {
    if (spelling_index.count == 0) {
        names_reserve(&spelling_index, 2 * DIRECTIVE_COUNT);
        for (int i = 0; i < DIRECTIVE_COUNT; i++) {
            names_add(&spelling_index, spellings[i][0]);
            names_add(&spelling_index, spellings[i][1]);
        }
    }
    return names_find(&spelling_index, name);
}

int directive_named(word first, bool abbreviations) {
    word name = rotate_left(first, 6) & mask_left(54);
    word rest = name;
    small bits = -6;
    int code;
    do {
        rest = rotate_left(rest, 6);
        code = (int)(rest & 077);
        bits += 6;
    } while (code != 0 && code < DISPLAY_ZERO);

    /* 00 starts a run of blanks or the end of the card, but 0001 is a colon. */
    bool ended = code == 0 ? FIRST_CODE(rest) != 1 : code == DISPLAY_BLANK || code == CODE_COMMA;
    if (bits == 0 || !ended) {
        return NO_DIRECTIVE;
    }
    int found = find_spelling(name & mask_left(bits));
    return found < 0 || ((found & 1) && !abbreviations) ? NO_DIRECTIVE : found >> 1;
}

static void start_on_line(Operands *operands, const word *line, int length) {
    char *codes = operands->codes;
    if (length > OPERAND_COLUMNS) {
        length = OPERAND_COLUMNS;
    }
    unpack_codes(codes, line, length);
    codes[length] = DISPLAY_BLANK;
    codes[length + 1] = DISPLAY_BLANK;
    codes[length + 2] = DISPLAY_BLANK;

    small at = length > 0;
    while (codes[at] != DISPLAY_BLANK && codes[at] != CODE_COMMA) {
        at++;
    }
    at += codes[at] == CODE_COMMA;
    while (at < length && codes[at] == DISPLAY_BLANK) {
        at++;
    }
    if (at >= LAST_STARTING_COLUMN) {
        at = length;
    }
    operands->at = at;
    operands->length = length;
    operands->separator = at < length ? CODE_COMMA : DISPLAY_BLANK;
    operands->too_long = false;
}

void operands_start(Operands *operands, const word *text, int words) {
    word line[LINE_WORDS];
    start_on_line(operands, line, expand_text(line, text, words));
}

bool more_operands(const Operands *operands) {
    return operands->separator != DISPLAY_BLANK;
}

word next_name(Operands *operands) {
    const char *code = &operands->codes[operands->at];
    word name = 0;
    small shift = 54;
    for (; *code != 0 && (*code < DISPLAY_BLANK || *code == CODE_UNDERLINE); code++) {
        if (shift == 0) {
            operands->too_long = true;
        } else {
            name |= rotate_left((word)*code, shift);
            shift -= 6;
        }
    }
    int separator = (int)*code;
    code += separator != DISPLAY_BLANK;
    if (rarely(*code == DISPLAY_BLANK && separator == CODE_COMMA && code[1] != DISPLAY_BLANK &&
               code + 1 - operands->codes != LAST_STARTING_COLUMN)) {
        code++;
    }
    operands->separator = *code == DISPLAY_BLANK ? DISPLAY_BLANK : separator;
    operands->at = (int)(code - operands->codes);
    return name;
}

int number_named(word name) {
    int value = name == 0 ? -1 : 0;
    for (; name != 0; name = rotate_left(name, 6) & mask_left(54)) {
        int digit = FIRST_CODE(name) - DISPLAY_ZERO;
        if (digit < 0 || digit > 9) {
            return -1;
        }
        value = value * 10 + digit;
    }
    return value;
}

word before_underline(word name) {
    int length = 0;
    while (length < NAME_LENGTH && code_at(&name, length) != CODE_UNDERLINE) {
        length++;
    }
    return name & mask_left(6 * length);
}

static int expand_folded(word *line, const word *text, int words) {
    return trimmed_length(line, fold_case(line, line, expand_text(line, text, words)));
}

int card_directive(const Syntax *syntax, const word *text, int words) {
    if (words == 0 || !card_may_be_directive(syntax, *text)) {
        return NO_DIRECTIVE;
    }
    if (!syntax->mixed_case) {
        return directive_named(*text, syntax->abbreviations);
    }
    word line[LINE_WORDS];
    word start[4];
    int length = expand_folded(line, text, words);
    compress_text(start, line, length < 10 ? length : 10, STYLE_UPDATE);
    return directive_named(*start, syntax->abbreviations);
}

void card_operands(const Syntax *syntax, Operands *operands, const word *text, int words) {
    word line[LINE_WORDS];
    int length =
        syntax->mixed_case ? expand_folded(line, text, words) : expand_text(line, text, words);
    start_on_line(operands, line, length);
}

Declaration card_declaration(const Syntax *syntax, const word *text, int words) {
    Syntax abbreviated = {syntax->master, true, syntax->mixed_case};
    Declaration declared = {0, false, true};
    int directive = card_directive(&abbreviated, text, words);
    if (directive == D_DECK || directive == D_COMDECK) {
        Operands operands;
        card_operands(syntax, &operands, text, words);
        declared.name = next_name(&operands);
        declared.common = directive == D_COMDECK;
        declared.propagates = !declared.common || next_name(&operands) != NAME("NOPROP");
    }
    return declared;
}
