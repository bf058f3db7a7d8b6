/* The syntax of control statements (section I of the guide, and its closing table). */
#include "nos-support/programs/updtx/operands.h"
#include "nos-support/programs/updtx/options.h"

enum { POSITIONS = 4, SPELLINGS = 4, CONTINUATION_COLUMN = 16, LAST_EDITED_COLUMN = 71 };

enum {
    MEMBER_KEYWORDS = HAS_INCR | HAS_NEW1 | HAS_SEQID | HAS_LIST | HAS_LEVEL | HAS_SOURCE | HAS_NEW,
    BOTH_NAMES = HAS_NAME | HAS_NEWNAME
};

typedef struct Syntax {
    int command;
    word spellings[SPELLINGS];
    int positions[POSITIONS];
    int required;
    int keywords; /* besides those that have a position */
} Syntax;

static const Syntax syntaxes[] = {
    {ADD,
     {NAME("ADD"), NAME("A"), NAME("REPL")},
     {HAS_NAME, HAS_VERSION, HAS_SSI},
     0,
     MEMBER_KEYWORDS},
    {ALIAS, {NAME("ALIAS")}, {HAS_NAME}, HAS_NAME, 0},
    {CHANGE,
     {NAME("CHANGE"), NAME("C"), NAME("CHNGE"), NAME("REPRO")},
     {HAS_NAME, HAS_VERSION, HAS_SSI},
     0,
     MEMBER_KEYWORDS | HAS_NEWNAME},
    {COPY, {NAME("COPY")}, {HAS_NAME, HAS_VERSION, HAS_FROMSEQ, HAS_TOSEQ}, HAS_NAME, HAS_DDNAME},
    {CURRENT, {NAME("CURRENT")}, {HAS_NAME, HAS_VERSION}, HAS_NAME | HAS_VERSION, 0},
    {DELETE, {NAME("DELETE"), NAME("D"), NAME("DELET")}, {HAS_SEQ1, HAS_SEQ2}, HAS_SEQ1, 0},
    {ENDUP, {NAME("ENDUP")}, {0}, 0, 0},
    {FIX, {NAME("FIX"), NAME("F")}, {HAS_SEQ1, HAS_SEQ2, HAS_COL1, HAS_COL2}, HAS_SEQ1, 0},
    {GANG, {NAME("GANG"), NAME("G")}, {HAS_CODE, HAS_COL}, 0, 0},
    {GENALIAS, {NAME("GENALIAS")}, {HAS_NAME, HAS_NEWNAME}, BOTH_NAMES, 0},
    {INSERT, {NAME("INSERT"), NAME("I")}, {HAS_SEQ1, HAS_INCR, HAS_NEW1}, HAS_SEQ1, 0},
    {LIST, {NAME("LIST")}, {HAS_NAME, HAS_VERSION}, HAS_NAME, HAS_DDNAME},
    {LOAD, {NAME("LOAD")}, {0}, 0, 0},
    {LOCATE, {NAME("LOCATE"), NAME("L")}, {HAS_SEQ1}, HAS_SEQ1, 0},
    {MACRO, {NAME("MACRO")}, {HAS_NAME, HAS_VERSION}, HAS_NAME, 0},
    {NOTE, {NAME("NOTE")}, {0}, 0, 0},
    {NUMBER,
     {NAME("NUMBER"), NAME("N"), NAME("NUMBR")},
     {HAS_SEQ1, HAS_SEQ2, HAS_INCR, HAS_NEW1},
     0,
     HAS_INSERT},
    {PARM, {NAME("PARM")}, {0}, 0, 0},
    {RENAME, {NAME("RENAME")}, {HAS_NAME, HAS_NEWNAME}, BOTH_NAMES, 0},
    {REPLACE, {NAME("REPLACE"), NAME("R")}, {HAS_SEQ1, HAS_SEQ2, HAS_INCR, HAS_NEW1}, HAS_SEQ1, 0},
    {SCAN, {NAME("SCAN"), NAME("S")}, {HAS_SEQ1, HAS_SEQ2, HAS_COL1, HAS_COL2}, HAS_SEQ1, 0},
    {SCRATCH, {NAME("SCRATCH"), NAME("DROP")}, {HAS_NAME, HAS_VERSION}, HAS_NAME, 0},
    {SEQUENCE, {NAME("SEQUENCE"), NAME("Q")}, {HAS_INCR, HAS_NEW1}, 0, 0},
    {USER, {NAME("USER")}, {HAS_NAME, HAS_SEQ1, HAS_SEQ2, HAS_CODE}, HAS_NAME | HAS_SEQ1, 0},
};

typedef struct Parser {
    Deck *deck;
    int ahead;
    Control *control;
    const Syntax *syntax;
    char line[DATA_COLUMNS + 1];
    const char *at;
    int position;
    bool had_keyword;
    int given;
} Parser;

static bool refuse(Parser *parser, const char *format, ...) {
    va_list values;
    va_start(values, format);
    format_list(parser->control->problem, COUNT_OF(parser->control->problem), format, values);
    va_end(values);
    return false;
}

static bool is_command(const Card *card) {
    return (card->text[0] & mask_left(12)) == NAME("./");
}

static void start_card(Parser *parser, const Card *card) {
    int length = trimmed_length(card->text, DATA_COLUMNS);
    unpack_text(parser->line, COUNT_OF(parser->line), card->text, length, CODE_DISPLAY);
    if (length == DATA_COLUMNS && parser->line[length - 2] == ',') {
        parser->line[length - 1] = 0; /* IEBUPDTE's continuation mark */
    }
    parser->at = parser->line + 2;
}

static void skip_blanks(Parser *parser) {
    while (*parser->at == ' ') {
        parser->at++;
    }
}

/* Copies up to a blank or either of two other characters. */
static void take_text(Parser *parser, char *to, char stop, char other_stop) {
    const char *at = parser->at;
    while (*at && *at != ' ' && *at != stop && *at != other_stop) {
        *to++ = *at++;
    }
    *to = 0;
    parser->at = at;
}

static bool take_operation(Parser *parser) {
    char text[DATA_COLUMNS + 1];
    if (options.names) {
        take_text(parser, text, 0, 0);
    }
    skip_blanks(parser);
    take_text(parser, text, 0, 0);
    skip_blanks(parser);
    if (!text[0]) {
        return refuse(parser, "THE STATEMENT HAS NO OPERATION");
    }
    word name = is_symbol(text, 8) ? name_of(text) : BLANKS;
    for (const Syntax *syntax = syntaxes; syntax < syntaxes + COUNT_OF(syntaxes); syntax++) {
        for (small i = 0; i < SPELLINGS && syntax->spellings[i] != 0; i++) {
            if (syntax->spellings[i] == name) {
                parser->syntax = syntax;
                parser->control->command = syntax->command;
                return true;
            }
        }
    }
    return refuse(parser, "UNKNOWN OPERATION %s", text);
}

static bool store_operand(Parser *parser, int operand, const char *value) {
    if (parser->given & operand) {
        return refuse(parser, "%N IS GIVEN TWICE", operand_keyword(operand));
    }
    parser->given |= operand;
    const char *needed = set_operand(parser->control, operand, value);
    return !needed ||
           refuse(parser, "%N=%.32s MUST BE %s", operand_keyword(operand), value, needed);
}

static bool take_operand(Parser *parser) {
    const Syntax *syntax = parser->syntax;
    char text[DATA_COLUMNS + 1];
    const char *start = parser->at;
    take_text(parser, text, ',', '=');
    if (*parser->at == '=' && operand_called(text) != 0) {
        int operand = operand_called(text);
        int allowed = syntax->keywords;
        for (int i = 0; i < POSITIONS; i++) {
            allowed |= syntax->positions[i];
        }
        if ((operand & allowed) == 0) {
            return refuse(parser, "%N HAS NO OPERAND %s", syntax->spellings[0], text);
        }
        parser->at++;
        parser->had_keyword = true;
        take_text(parser, text, ',', 0);
        return store_operand(parser, operand, text);
    }
    if (*parser->at == '=') {
        return refuse(parser, "UNKNOWN KEYWORD %s", text);
    }
    parser->at = start;
    take_text(parser, text, ',', '-');
    if (parser->had_keyword) {
        return refuse(parser, "A POSITIONAL OPERAND FOLLOWS A KEYWORD");
    }
    if (parser->position == POSITIONS || syntax->positions[parser->position] == 0) {
        return refuse(parser, "TOO MANY POSITIONAL OPERANDS");
    }
    int operand = syntax->positions[parser->position++];
    if (!text[0] && start[-1] == '-') {
        return refuse(parser, "NO OPERAND FOLLOWS THE DASH");
    }
    return !text[0] || store_operand(parser, operand, text);
}

static bool take_continuation(Parser *parser) {
    Control *control = parser->control;
    const Card *card = peek_card(parser->deck, parser->ahead + control->cards);
    if (!card || !is_command(card)) {
        return refuse(parser, "THE OPERANDS END IN A COMMA, BUT NO CONTINUATION FOLLOWS");
    }
    control->cards++;
    control->card = *card;
    start_card(parser, card);
    skip_blanks(parser);
    return (*parser->at && parser->at < parser->line + CONTINUATION_COLUMN) ||
           refuse(parser, "A CONTINUATION MUST START BY COLUMN 16");
}

static bool is_edit(int command) {
    return command == FIX || command == SCAN;
}

static bool take_operands(Parser *parser) {
    for (bool more = *parser->at != 0; more;) {
        if (!take_operand(parser)) {
            return false;
        }
        char separator = *parser->at;
        more = separator == ',' || separator == '-';
        parser->at += more;
        if (separator == ',' && (!*parser->at || *parser->at == ' ')) {
            /* After FIX 10,, it is the strings that follow. */
            more = parser->had_keyword || !is_edit(parser->control->command);
            if (more && !take_continuation(parser)) {
                return false;
            }
        }
    }
    int missing = parser->syntax->required & ~parser->given;
    return missing == 0 || refuse(parser, "%N NEEDS %N", parser->syntax->spellings[0],
                                  operand_keyword(missing & ~(missing - 1)));
}

static bool take_string(Parser *parser, char delimiter, EditString *string) {
    for (string->length = 0; *parser->at != delimiter; parser->at++) {
        if (!*parser->at) {
            return refuse(parser, "THE STRINGS NEED THREE DELIMITERS, AS IN /BAD/GOOD/");
        }
        if (string->length == LONGEST_STRING) {
            return refuse(parser, "A STRING HAS MORE THAN 32 CHARACTERS");
        }
        string->codes[string->length++] = (char)display_of_ascii(*parser->at);
    }
    parser->at++;
    return true;
}

static bool take_edit(Parser *parser) {
    Control *control = parser->control;
    skip_blanks(parser);
    char delimiter = *parser->at ? *parser->at++ : '/';
    control->column1 = control->column1 > 0 ? control->column1 : 1;
    control->column2 = control->column2 > 0 ? control->column2 : LAST_EDITED_COLUMN;
    return take_string(parser, delimiter, &control->bad) &&
           take_string(parser, delimiter, &control->good) &&
           (control->bad.length > 0 || refuse(parser, "THE BAD STRING IS EMPTY")) &&
           (control->column1 <= control->column2 || refuse(parser, "COL1 IS AFTER COL2"));
}

static void complete_range(Control *control) {
    if (control->all || (control->command == COPY && control->seq1 <= 0 && control->seq2 < 0)) {
        control->seq2 = control->seq2 < 0 ? END_NUMBER : control->seq2;
    } else if (control->seq2 < 0) {
        control->seq2 = control->seq1;
    } else if (options.sequence_fix && control->seq2 < control->seq1) {
        int power = 1;
        while (power <= control->seq2) {
            power *= 10;
        }
        control->seq2 += control->seq1 - control->seq1 % power;
    }
}

/* NUMBER is also IEBUPDTE's way to say INSERT and SEQUENCE. */
static void classify_number(Parser *parser) {
    Control *control = parser->control;
    if (control->inserts && (control->all || control->seq1 < 0)) {
        refuse(parser, "INSERT=YES NEEDS A NUMBER FOR SEQ1");
    } else if (control->inserts) {
        control->command = INSERT;
    } else if (control->seq1 < 0 && control->seq2 >= 0) {
        refuse(parser, "SEQ2 NEEDS SEQ1");
    } else {
        control->all = control->all || control->seq1 < 0;
    }
}

static void clear_operands(Control *control) {
    control->name[0] = control->new_name[0] = 0;
    control->version = control->seq1 = control->seq2 = NO_NUMBER;
    control->increment = control->new1 = control->column1 = control->column2 = NO_NUMBER;
    control->all = control->has_id = control->list_all = control->inserts = false;
    control->ssi = control->ssi_mask = control->code = control->dd = control->ignored = 0;
    control->operand_id = (SequenceId){0, 0};
}

static void parse_command(Deck *deck, int ahead, Control *control) {
    Parser parser;
    parser.deck = deck;
    parser.ahead = ahead;
    parser.control = control;
    parser.position = 0;
    parser.had_keyword = false;
    parser.given = 0;
    clear_operands(control);
    control->command = UNKNOWN_COMMAND;
    start_card(&parser, &control->card);
    if (!take_operation(&parser)) {
        return;
    }
    if (control->command == PARM) {
        take_text(&parser, control->options, 0, 0);
    } else if (parser.syntax->positions[0] != 0 && take_operands(&parser)) {
        if (control->command == NUMBER) {
            classify_number(&parser);
        } else if (is_edit(control->command)) {
            take_edit(&parser);
        }
        complete_range(control);
    }
}

void parse_control(Deck *deck, int ahead, Control *control) {
    const Card *card = peek_card(deck, ahead);
    control->problem[0] = 0;
    control->cards = card ? 1 : 0;
    control->command = card ? DATA_CARD : END_OF_FILE;
    if (card) {
        control->card = *card;
        if (is_command(card)) {
            parse_command(deck, ahead, control);
        }
    }
}
