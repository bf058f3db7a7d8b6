/* Micros, which are named strings, and the editing that puts them into a statement. */
#include "nos-support/programs/compass/core/assembler.h"

enum { MICRO_MARK = '"', CONCATENATION_MARK = '_' };

void asm_define_micro(Assembler *a, word name, const char *text, int length) {
    if (name != 0) {
        Definition *micro = asm_enter(a, a->now->micros, name);
        asm_free_lines(a, micro->body);
        micro->body = asm_store_line(a, text, length);
    }
}

/* The length of the reference at `text`, marks included, or 0 if it names no micro. */
static int micro_reference(Assembler *a, const char *text, const Line **body) {
    int length = 1;
    while (length <= SYMBOL_LIMIT && text[length] != 0 && text[length] != MICRO_MARK) {
        length++;
    }
    if (text[length] != MICRO_MARK) {
        return 0;
    }
    const Definition *micro = asm_find(a->now->micros, asm_pack(a, text + 1, length - 1));
    *body = micro != NULL ? micro->body : NULL;
    return micro != NULL || length == 1 ? length + 1 : 0;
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

/* name MICRO first,count,/string/. A first of 0 gives nothing, and a count of 0 all the rest. */
static void micro_pseudo(Assembler *a) {
    Pass *p = a->now;
    const char *text = "";
    int length = 0;
    word name = asm_required_label(a);
    int first = asm_count(a, STATEMENT_LIMIT);
    if (first > 0 && asm_expect_comma(a)) {
        int count = asm_count(a, STATEMENT_LIMIT);
        if (asm_expect_comma(a) && *p->at != 0) {
            int delimiter = (int)*p->at++;
            length = asm_scan_delimited(a, delimiter, &text) - (first - 1);
        }
        if (length <= 0) {
            length = 0;
        } else {
            text += first - 1;
            length = count > 0 && count < length ? count : length;
        }
    }
    asm_define_micro(a, name, text, length);
}

static void number_micro(Assembler *a, int base) {
    char digits[21];
    word name = asm_required_label(a);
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
    word name = asm_scan_name(a);
    const Definition *micro = asm_find(a->now->micros, name);
    if (micro == NULL) {
        asm_error_about(a, 'U', "there is no micro %", name);
        return;
    }
    asm_clear_value(&value);
    value.number = (word)micro->body->length;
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
