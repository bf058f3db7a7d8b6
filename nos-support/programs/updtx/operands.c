#include "nos-support/programs/updtx/operands.h"
#include "nos-support/programs/updtx/chain.h"
#include "nos-support/programs/updtx/options.h"

typedef struct OperandName {
    word keyword;
    int operand;
} OperandName;

static const OperandName names[] = {
    {NAME("NAME"), HAS_NAME},       {NAME("MEMBER"), HAS_NAME},   {NAME("NEWNAME"), HAS_NEWNAME},
    {NAME("VERSION"), HAS_VERSION}, {NAME("V"), HAS_VERSION},     {NAME("SSI"), HAS_SSI},
    {NAME("INCR"), HAS_INCR},       {NAME("NEW1"), HAS_NEW1},     {NAME("SEQID"), HAS_SEQID},
    {NAME("LIST"), HAS_LIST},       {NAME("SEQ1"), HAS_SEQ1},     {NAME("SEQ2"), HAS_SEQ2},
    {NAME("FROMSEQ"), HAS_FROMSEQ}, {NAME("TOSEQ"), HAS_TOSEQ},   {NAME("COL1"), HAS_COL1},
    {NAME("COL2"), HAS_COL2},       {NAME("COL"), HAS_COL},       {NAME("CODE"), HAS_CODE},
    {NAME("DDNAME"), HAS_DDNAME},   {NAME("INSERT"), HAS_INSERT}, {NAME("LEVEL"), HAS_LEVEL},
    {NAME("SOURCE"), HAS_SOURCE},   {NAME("NEW"), HAS_NEW},
};

int operand_called(const char *keyword) {
    word name = is_symbol(keyword, 8) ? name_of(keyword) : 0;
    for (int i = 0; i < COUNT_OF(names); i++) {
        if (names[i].keyword == name) {
            return names[i].operand;
        }
    }
    return 0;
}

word operand_keyword(int operand) {
    int i = 0;
    while (names[i].operand != operand) {
        i++;
    }
    return names[i].keyword;
}

static const char *set_name(char *to, const char *value) {
    format_text(to, MEMBER_NAME_SIZE, "%s", value);
    return is_member_name(value) ? NULL : "A NAME OF 1 TO 31 CHARACTERS";
}

static const char *set_version(Control *control, const char *value) {
    if (control->command != ADD && control->command != CHANGE && same_string(value, "NEXT")) {
        return "A NUMBER. NEXT IS ONLY FOR ADD AND CHANGE";
    }
    int number = decimal_operand(value);
    control->version = same_string(value, "NEXT") ? NEXT_VERSION : number;
    return control->version >= 0 && number <= LARGEST_VERSION ? NULL : "FROM 0 TO 999";
}

static const char *set_ssi(Control *control, const char *value) {
    int digits = 0;
    for (; digits < 8 && (is_digit(*value) || (*value >= 'A' && *value <= 'F')); digits++) {
        int digit = is_digit(*value) ? *value - '0' : *value - 'A' + 10;
        control->ssi = control->ssi << 4 | (word)digit;
        control->ssi_mask = control->ssi_mask << 4 | 017;
        value++;
    }
    return digits > 0 && !*value ? NULL : "1 TO 8 HEXADECIMAL DIGITS";
}

static const char *set_id(Control *control, const char *value) {
    control->has_id = true;
    if (!is_symbol(value, FIELD_COLUMNS - 1)) {
        return "0, OR 1 TO 7 LETTERS AND DIGITS";
    }
    control->id = make_id(same_string(value, "0") ? "" : value);
    return NULL;
}

/* As for IEBUPDTE, a whole field may be written, with its SEQID. */
static const char *set_sequence(Control *control, int *to, const char *value) {
    *to = decimal_operand(value);
    if (*to < 0 && string_length(value) == FIELD_COLUMNS) {
        word field = name_of(value) >> 12;
        SequenceId id = field_id(field);
        if (control->operand_id.mask == 0 || control->operand_id.characters == id.characters) {
            control->operand_id = id;
            *to = field_number(field, id.mask);
        }
    }
    return *to >= 0 ? NULL : "A SEQUENCE NUMBER OF UP TO 8 DIGITS";
}

static const char *set_first(Control *control, const char *value) {
    int command = control->command;
    if (same_string(value, "ALL") &&
        (command == FIX || command == SCAN || command == NUMBER || command == USER)) {
        control->all = true;
        control->seq1 = 0;
        return NULL;
    }
    return set_sequence(control, &control->seq1, value);
}

static const char *set_last(Control *control, const char *value) {
    if (same_string(value, "END")) {
        control->seq2 = END_NUMBER;
        return NULL;
    }
    return set_sequence(control, &control->seq2, value);
}

static const char *set_column(int *to, const char *value) {
    *to = decimal_operand(value);
    return *to >= 1 && *to <= DATA_COLUMNS ? NULL : "FROM 1 TO 72";
}

const char *set_operand(Control *control, int operand, const char *value) {
    switch (operand) {
    case HAS_NAME:
        return set_name(control->name, value);
    case HAS_NEWNAME:
        return set_name(control->new_name, value);
    case HAS_VERSION:
        return set_version(control, value);
    case HAS_SSI:
        return set_ssi(control, value);
    case HAS_INCR:
        control->increment = decimal_operand(value);
        return control->increment > 0 ? NULL : "A NUMBER ABOVE 0";
    case HAS_NEW1:
        return set_sequence(control, &control->new1, value);
    case HAS_SEQID:
        return set_id(control, value);
    case HAS_LIST:
        control->list_all = true;
        return same_string(value, "ALL") ? NULL : "ALL";
    case HAS_SEQ1:
    case HAS_FROMSEQ:
        return set_first(control, value);
    case HAS_SEQ2:
    case HAS_TOSEQ:
        return set_last(control, value);
    case HAS_COL1:
    case HAS_COL:
        return set_column(&control->column1, value);
    case HAS_COL2:
        return set_column(&control->column2, value);
    case HAS_CODE:
        control->code = name_of(value);
        return is_symbol(value, 8) ? NULL : "1 TO 8 LETTERS AND DIGITS";
    case HAS_DDNAME:
        control->dd = name_of(value);
        return is_symbol(value, 8) && is_system_name(control->dd) ? NULL
                                                                  : "A NAME THAT STARTS WITH SYS";
    case HAS_INSERT:
        control->inserts = true;
        return same_string(value, "YES") ? NULL : "YES";
    default:
        control->ignored = operand_keyword(operand);
        return NULL;
    }
}
