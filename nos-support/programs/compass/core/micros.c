/* Micros, which are named strings, and the editing that puts them into a statement. */
#include "nos-support/programs/compass/core/assembler.h"

enum { MICRO_MARK = '"', CONCATENATION_MARK = '_', PCOMMENT_LENGTH = 30 };

void asm_define_micro(Assembler *a, word name, const char *text, int length) {
    if (name != 0) {
        Definition *micro = asm_enter(a, a->now->micros, name);
        asm_free_lines(a, micro->body);
        micro->body = asm_store_line(a, text, length);
    }
}

/* yyddd, from the date " yy/mm/dd.". */
static void spell_julian_date(Assembler *a, char *to) {
    static const int days_before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
    char date[11];
    int part[3];
    asm_spell(date, a->options->date);
    for (int i = 0; i < 3; i++) {
        part[i] = 10 * (date[1 + 3 * i] - '0') + date[2 + 3 * i] - '0';
    }
    int day =
        days_before[(part[1] + 11) % 12] + part[2] + (part[0] % 4 == 0 && part[1] > 2 ? 1 : 0);
    asm_spell_number(to, 1000 * (word)part[0] + (word)day, 10, 5);
}

static void pad(char *text, int width) {
    for (int length = asm_length(text); length < width; length++) {
        asm_copy(text + length, " ", 1);
    }
}

/* Stores the text of one of the micros that every program starts with. False if it is none. */
static bool spell_predefined(Assembler *a, word name, char *to) {
    Pass *p = a->now;
    to[0] = to[1] = 0;
    if (name == NAME("DATE") || name == NAME("TIME")) {
        asm_spell(to, name == NAME("DATE") ? a->options->date : a->options->time);
    } else if (name == NAME("BASE") || name == NAME("CODE")) {
        to[0] = (char)(name == NAME("BASE") ? p->base.current : p->code.current);
    } else if (name == NAME("QUAL")) {
        asm_spell(to, asm_qualifier_name(a, p->qualifier.current));
    } else if (name == NAME("MODLEVEL") && a->options->modification_level != 0) {
        asm_spell(to, a->options->modification_level);
    } else if (name == NAME("JDATE") || name == NAME("MODLEVEL")) {
        spell_julian_date(a, to);
    } else if (name == NAME("SEQUENCE")) {
        asm_copy(to, p->source_sequence, asm_length(p->source_sequence));
        pad(to, ASM_CARD_COLUMNS - ASM_STATEMENT_COLUMNS);
    } else if (name == NAME("PCOMMENT")) {
        int length = asm_length(a->options->comment);
        asm_copy(to, a->options->comment, length < PCOMMENT_LENGTH ? length : PCOMMENT_LENGTH);
        pad(to, PCOMMENT_LENGTH);
    } else {
        return false;
    }
    return true;
}

/* NULL if there is no such micro. A predefined one lasts until the next call. */
static const Line *find_micro(Assembler *a, word name) {
    Pass *p = a->now;
    char text[PCOMMENT_LENGTH + 1];
    const Definition *micro = asm_find(p->micros, name);
    if (micro != NULL) {
        return micro->body;
    }
    asm_free_lines(a, p->predefined_micro);
    p->predefined_micro =
        spell_predefined(a, name, text) ? asm_store_line(a, text, asm_length(text)) : NULL;
    return p->predefined_micro;
}

bool asm_is_micro(Assembler *a, word name) {
    return find_micro(a, name) != NULL;
}

/* The length of the reference at `text`, marks included, or 0 if it names no micro. */
static int micro_reference(Assembler *a, const char *text, const Line **body) {
    char name[SYMBOL_LIMIT];
    int name_length = 0;
    int length = 1;
    for (; text[length] != MICRO_MARK; length++) {
        if (text[length] <= ' ' ||
            (name_length == SYMBOL_LIMIT && text[length] != CONCATENATION_MARK)) {
            return 0;
        }
        if (text[length] != CONCATENATION_MARK) {
            name[name_length++] = text[length];
        }
    }
    word key = asm_pack(a, name, name_length);
    *body = key != 0 ? find_micro(a, key) : NULL;
    if (*body == NULL && key != 0 && !a->now->skipping &&
        text - a->now->original < a->now->comment_column) {
        asm_error_about(a, '9', "there is no micro %, so the marks are left as they are", key);
    }
    return *body != NULL || name_length == 0 ? length + 1 : 0;
}

static bool has_marks(const char *text) {
    while (*text != 0 && *text != MICRO_MARK && *text != CONCATENATION_MARK) {
        text++;
    }
    return *text != 0;
}

/* Replaces micros and removes concatenation marks, moving the comment column with the text. */
void asm_edit(Assembler *a) {
    Pass *p = a->now;
    const char *text = p->original;
    if (text[0] == '*' || !has_marks(text)) {
        return;
    }
    int comment_column = p->comment_column;
    int length = 0;
    int column = 0;
    while (text[column] != 0) {
        const Line *body = NULL;
        int taken = text[column] == CONCATENATION_MARK ? 1 : 0;
        if (text[column] == MICRO_MARK) {
            taken = micro_reference(a, text + column, &body);
        }
        int count = body != NULL ? body->length : 0;
        if (length + count >= STATEMENT_LIMIT) {
            asm_error(a, 'F', "micros make the statement too long");
            break;
        }
        if (taken == 0) {
            p->edited[length++] = text[column++];
            continue;
        }
        if (body != NULL) {
            asm_load_line(body, p->edited + length);
        }
        if (column < comment_column) {
            p->comment_column += count - taken;
        }
        length += count;
        column += taken;
    }
    p->edited[length] = 0;
    p->line = p->edited;
}

static word micro_name(Assembler *a) {
    return a->now->label_length > 0 ? asm_label_text(a) : asm_required_label(a);
}

/* A negative number is taken as 0. */
static int character_number(Assembler *a) {
    word number;
    asm_absolute(a, EVALUATE_EARLY, 60 + FIELD_IS_COUNT, &number);
    if (asm_to_int(number) < 0) {
        asm_error(a, '7', "a negative number of characters is taken as 0");
        return 0;
    }
    return asm_to_int(number);
}

/* name MICRO first,count,/string/. A first of 0 gives nothing, and a count of 0 all the rest. With
 * a count, the string may run on into the blanks at the end of the line. */
static void micro_pseudo(Assembler *a) {
    Pass *p = a->now;
    word name = micro_name(a);
    int first = character_number(a);
    int count = first > 0 && asm_expect_comma(a) ? character_number(a) : 0;
    int length = 0;
    if (first > 0 && asm_expect_comma(a) && *p->at != 0) {
        int delimiter = (int)*p->at++;
        for (int column = 1; column < STATEMENT_LIMIT && (count == 0 || length < count); column++) {
            int character = *p->at != 0 ? (int)*p->at++ : 0;
            if (character == 0 && count == 0 && delimiter != ' ') {
                asm_error(a, 'A', "a string has no closing delimiter");
                break;
            }
            character = character != 0 ? character : ' ';
            if (character == delimiter) {
                break;
            }
            if (column >= first) {
                p->scratch[length++] = (char)character;
            }
        }
    }
    asm_define_micro(a, name, p->scratch, length);
}

static void number_micro(Assembler *a, int base) {
    char digits[21];
    word name = micro_name(a);
    word number = 0;
    asm_absolute(a, EVALUATE_EARLY, 60, &number);
    int wanted = asm_accept(a, ',') ? asm_count(a, 10) : 0;
    asm_expect_end(a);
    int length = asm_spell_number(digits, asm_magnitude(number), base, wanted > 0 ? wanted : 1);
    wanted = wanted > 0 ? wanted : length;
    asm_define_micro(a, name, digits + length - wanted, wanted);
}

static void decmic_pseudo(Assembler *a) {
    number_micro(a, 10);
}

static void octmic_pseudo(Assembler *a) {
    number_micro(a, 8);
}

static void miccnt_pseudo(Assembler *a) {
    Value value;
    word name = asm_scan_text(a);
    const Line *micro = find_micro(a, name);
    if (micro == NULL) {
        asm_error_about(a, 'U', "there is no micro %", name);
        return;
    }
    asm_clear_value(&value);
    value.number = (word)micro->length;
    a->now->reference_flag = 'D';
    asm_define(a, asm_required_label(a), &value, SYMBOL_VARIABLE);
    asm_list_value(a, &value);
}

const Pseudo asm_micro_pseudos[] = {
    {"MICRO", micro_pseudo},
    {"DECMIC", decmic_pseudo},
    {"OCTMIC", octmic_pseudo},
    {"MICCNT", miccnt_pseudo},
    {NULL, NULL},
};
