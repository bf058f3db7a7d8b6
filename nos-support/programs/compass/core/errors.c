/* Error reports, which are made in the second pass, and the ERR family. */
#include "nos-support/programs/compass/core/assembler.h"
#include "nos-support/programs/compass/core/row.h"

static void blame(AsmError *error, const char *start, int width) {
    error->column = (int)(start - error->statement);
    error->width = width;
}

/* Blames the name where it stands alone in the statement, at or after `from`. */
static bool blame_name(Assembler *a, AsmError *error, const char *from, word name) {
    char text[11];
    asm_spell(text, name);
    int length = asm_length(text);
    for (const char *at = from; name != 0 && *at != 0; at++) {
        bool starts = at == from || asm_ends_name(at[-1]) || (at - from >= 2 && at[-2] == '=');
        if (starts && asm_length(at) >= length && asm_pack(a, at, length) == name &&
            (length == SYMBOL_LIMIT || asm_ends_name(at[length]))) {
            blame(error, at, length);
            return true;
        }
    }
    return false;
}

static int column_of(const Pass *p, const char *at) {
    for (int column = 0; column == 0 || p->line[column - 1] != 0; column++) {
        if (p->line + column == at) {
            return column;
        }
    }
    return -1;
}

/* Blames the subfield that was being read, or the whole operand if a copy of it was. */
static void blame_operand(const Pass *p, AsmError *error, const char *operand) {
    int column = column_of(p, p->at);
    bool is_within = column >= operand - p->line;
    const char *start = operand;
    const char *end = is_within ? p->line + column : operand;
    for (const char *at = operand; at + 1 < end; at++) {
        start = *at == ',' ? at + 1 : start;
    }
    while (!(is_within ? asm_ends_subfield(*end) : asm_ends_operand(*end))) {
        end++;
    }
    blame(error, start, (int)(end - start));
}

/* The flag tells which field is at fault, and the name, if it is there, which part. */
static void find_field(Assembler *a, AsmError *error, word name) {
    const Pass *p = a->now;
    int column = p->operation_length > 0 ? column_of(p, p->operation) : -1;
    bool of_label = error->flag == 'L' || error->flag == 'D' || error->flag == '6';
    if (column < 0) {
        blame_name(a, error, p->line, name);
        return;
    }
    const char *operand = p->operation + p->operation_length;
    while (*operand == ' ') {
        operand++;
    }
    if (of_label && p->label_length > 0) {
        blame(error, p->label, p->label_length);
    } else if (error->flag == 'O' || error->flag == 'P' || error->flag == '5' || *operand == 0 ||
               operand - p->line >= p->comment_column) {
        blame(error, p->operation, p->operation_length);
    } else if (!blame_name(a, error, operand, name)) {
        blame_operand(p, error, operand);
    }
}

static void report(Assembler *a, word name) {
    Pass *p = a->now;
    AsmError error = {0};
    error.line = p->line_number;
    error.flag = p->listed.flag;
    error.message = p->listed.message;
    error.statement = "";
    if (p->listed.is_open && error.flag != 'E') {
        error.statement = p->line;
        error.is_generated = p->is_generated;
        find_field(a, &error, name);
    }
    asm_port_error(p->source, &error);
}

/* Only a statement's first error is reported, since the rest usually follow from it. */
void asm_error_about(Assembler *a, int flag, const char *message, word name) {
    Pass *p = a->now;
    ListLine *listed = &p->listed;
    bool fatal = !asm_is_digit(flag);
    Row row;
    p->complaints += fatal ? 1 : 0;
    if (a->pass == 1 || p->quiet || (listed->flag != 0 && !(fatal && asm_is_digit(listed->flag)))) {
        return;
    }
    row.length = 0;
    for (; *message != 0; message++) {
        if (*message == '%' && name != 0) {
            row_add_name(&row, name);
        } else {
            row_add(&row, message, 1);
        }
    }
    asm_copy(listed->message, row.text, row.length < MESSAGE_LIMIT ? row.length : MESSAGE_LIMIT);
    listed->flag = flag;
    a->errors += fatal ? 1 : 0;
    report(a, name);
}

void asm_error(Assembler *a, int flag, const char *message) {
    asm_error_about(a, flag, message, 0);
}

/* The location field may choose the flag, and the comment says what is wrong. */
static void err_pseudo(Assembler *a) {
    Pass *p = a->now;
    int flag = 'P';
    if (p->label_length == 1 && (asm_is_letter(p->label[0]) || asm_is_digit(p->label[0]))) {
        flag = (int)p->label[0];
    }
    const char *reason = asm_free_text(a);
    asm_error(a, flag, *reason != 0 ? reason : "ERR was assembled");
}

/* Forward references are allowed, so this can only be decided in the second pass. */
static void err_if(Assembler *a, bool of_sign, bool wanted) {
    Value value;
    asm_expression(a, EVALUATE_LATE, 60, &value);
    asm_expect_end(a);
    if ((of_sign ? asm_is_negative(value.number) : asm_is_zero(value.number)) == wanted) {
        err_pseudo(a);
    }
}

static void errng_pseudo(Assembler *a) {
    err_if(a, true, true);
}

static void errpl_pseudo(Assembler *a) {
    err_if(a, true, false);
}

static void errzr_pseudo(Assembler *a) {
    err_if(a, false, true);
}

static void errnz_pseudo(Assembler *a) {
    err_if(a, false, false);
}

const Pseudo asm_error_pseudos[] = {
    {"ERR", err_pseudo},
    {"ERRNG", errng_pseudo},
    {"ERRMI", errng_pseudo},
    {"ERRPL", errpl_pseudo},
    {"ERRZR", errzr_pseudo},
    {"ERRNZ", errnz_pseudo},
    {NULL, NULL},
};
