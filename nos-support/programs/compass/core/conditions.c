/* Conditional assembly and the ERR family.
 *
 * As in COMPASS there is no stack of conditions. A false one skips a count of statements, or up to
 * an ELSE or ENDIF whose name matches; a missing name on either side matches anything. */
#include "nos-support/programs/compass/core/assembler.h"

enum { SKIP_LIMIT = 0777777 };

/* The outcomes of a comparison that a relation accepts. */
enum { LESS = 1, EQUAL = 2, GREATER = 4 };

/* Reads the optional count that ends the operand, and skips unless `assemble`. */
static void decide(Assembler *a, bool assemble, bool comma_first) {
    Pass *p = a->now;
    int count = 0;
    if (!comma_first || asm_accept(a, ',')) {
        count = asm_count(a, SKIP_LIMIT);
    }
    asm_expect_end(a);
    p->skip_name = asm_label_name(a);
    p->skip_count = count;
    p->skip_line = p->line_number;
    p->skipping = !assemble;
}

/* True if the current statement is not to be assembled. END is never skipped. */
bool asm_skips_statement(Assembler *a) {
    Pass *p = a->now;
    word operation = p->operation_name;
    if (operation == NAME("END")) {
        int line_number = p->line_number;
        p->line_number = p->skip_line;
        asm_error(a, 'E', "this condition skips as far as END");
        p->line_number = line_number;
        p->skipping = false;
        return false;
    }
    if (p->skip_count > 0) {
        p->skip_count--;
        p->skipping = p->skip_count > 0;
    } else if (operation == NAME("ENDIF") || operation == NAME("ELSE")) {
        word name = asm_pack(a, p->label, p->label_length);
        if (name == 0 || p->skip_name == 0 || name == p->skip_name) {
            p->skipping = false;
            return true;
        }
    }
    p->listed.needs |= LIST_OPTION('F');
    return true;
}

static int relation(word name) {
    if (name == NAME("EQ") || name == NAME("NE")) {
        return name == NAME("EQ") ? EQUAL : LESS | GREATER;
    }
    if (name == NAME("LT") || name == NAME("GE")) {
        return name == NAME("LT") ? LESS : EQUAL | GREATER;
    }
    if (name == NAME("GT") || name == NAME("LE")) {
        return name == NAME("GT") ? GREATER : LESS | EQUAL;
    }
    return 0;
}

/* Addresses in different blocks are unequal; otherwise only the numbers count. */
static void compare(Assembler *a, int accepted) {
    Value left;
    Value right;
    int outcome = EQUAL;
    asm_expression(a, EVALUATE_EARLY, 60, &left);
    asm_clear_value(&right);
    if (asm_accept(a, ',')) {
        asm_expression(a, EVALUATE_EARLY, 60, &right);
    }
    word difference = asm_add(left.number, word_not(right.number));
    if (!asm_is_zero(difference)) {
        bool unlike = asm_is_negative(left.number ^ right.number);
        outcome = asm_is_negative(unlike ? left.number : difference) ? LESS : GREATER;
    } else if (left.block != right.block || left.external != right.external) {
        outcome = left.block < right.block ? LESS : GREATER;
    }
    decide(a, (outcome & accepted) != 0, true);
}

static void ifeq_pseudo(Assembler *a) {
    compare(a, EQUAL);
}

static void ifne_pseudo(Assembler *a) {
    compare(a, LESS | GREATER);
}

static void iflt_pseudo(Assembler *a) {
    compare(a, LESS);
}

static void ifle_pseudo(Assembler *a) {
    compare(a, LESS | EQUAL);
}

static void ifgt_pseudo(Assembler *a) {
    compare(a, GREATER);
}

static void ifge_pseudo(Assembler *a) {
    compare(a, GREATER | EQUAL);
}

static void test_sign(Assembler *a, bool negative) {
    Value value;
    asm_expression(a, EVALUATE_EARLY, 60, &value);
    decide(a, asm_is_negative(value.number) == negative, true);
}

static void ifpl_pseudo(Assembler *a) {
    test_sign(a, false);
}

static void ifmi_pseudo(Assembler *a) {
    test_sign(a, true);
}

/* The shorter string is taken as filled out with zeros. */
static int compare_strings(Assembler *a, const char *left, int left_length, const char *right,
                           int right_length) {
    for (int i = 0; i < left_length || i < right_length; i++) {
        int first = i < left_length ? a->display_code[(int)left[i]] : 0;
        int second = i < right_length ? a->display_code[(int)right[i]] : 0;
        if (first != second) {
            return first < second ? LESS : GREATER;
        }
    }
    return EQUAL;
}

/* IFC relation,/first/second/,count */
static void ifc_pseudo(Assembler *a) {
    Pass *p = a->now;
    const char *left;
    const char *right;
    bool negated = asm_accept(a, '-');
    int accepted = relation(asm_scan_name(a));
    if (accepted == 0 || !asm_accept(a, ',') || *p->at == 0) {
        asm_error(a, 'A', "IFC needs EQ, NE, LT, LE, GT or GE, a comma and two strings");
        return;
    }
    int delimiter = (int)*p->at++;
    int left_length = asm_scan_delimited(a, delimiter, &left);
    int right_length = asm_scan_delimited(a, delimiter, &right);
    int outcome = compare_strings(a, left, left_length, right, right_length);
    decide(a, ((outcome & accepted) != 0) != negated, true);
}

/* Passes an expression, and says whether it starts with a register or has one as a term. */
static bool has_register(Assembler *a) {
    Pass *p = a->now;
    bool found = false;
    bool at_term = true;
    while (!asm_ends_subfield(*p->at)) {
        found = found || (at_term && asm_is_register(p->at));
        at_term = asm_ends_name(*p->at++);
    }
    return found;
}

/* Evaluates an expression without complaining of it. False if it has no value yet. */
static bool try_expression(Assembler *a, Value *value) {
    Pass *p = a->now;
    p->quiet = true;
    bool defined = asm_expression(a, EVALUATE_EARLY, 60, value);
    p->quiet = false;
    while (!asm_ends_subfield(*p->at)) {
        p->at++;
    }
    return defined;
}

static bool has_attribute(Assembler *a, word attribute) {
    Value value;
    word name;
    if (attribute == NAME("REG")) {
        return has_register(a);
    }
    if (attribute == NAME("MIC")) {
        return asm_find(a->now->micros, asm_scan_name(a)) != NULL;
    }
    if (attribute == NAME("MAC")) {
        return asm_find_operation(a, asm_scan_name(a)) != NULL;
    }
    if (attribute == NAME("SET")) {
        const Symbol *symbol = asm_scan_symbol(a, SYMBOL_DEFINED, &name);
        return symbol != NULL && (symbol->flags & SYMBOL_VARIABLE) != 0;
    }
    bool defined = try_expression(a, &value);
    if (attribute == NAME("ABS")) {
        return defined && value.weight == 0 && value.external == NULL;
    }
    if (attribute == NAME("REL")) {
        return defined && value.weight != 0;
    }
    if (attribute == NAME("EXT")) {
        return defined && value.external != NULL;
    }
    if (attribute != NAME("DEF")) {
        asm_error(a, 'A', "IF tests DEF, ABS, REL, EXT, REG, SET, MIC or MAC");
    }
    return defined;
}

static void if_pseudo(Assembler *a) {
    bool negated = asm_accept(a, '-');
    word attribute = asm_scan_name(a);
    if (asm_expect_comma(a)) {
        decide(a, has_attribute(a, attribute) != negated, true);
    }
}

static void ifcp_pseudo(Assembler *a) {
    decide(a, a->now->kind != PROGRAM_PP, false);
}

static void ifpp_pseudo(Assembler *a) {
    decide(a, a->now->kind == PROGRAM_PP, false);
}

/* Also ELSE, when it is reached by assembling. */
static void skip_pseudo(Assembler *a) {
    decide(a, false, false);
}

static void endif_pseudo(Assembler *a) {
    asm_label_name(a);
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

const Pseudo asm_condition_pseudos[] = {
    {"IFEQ", ifeq_pseudo},   {"IFNE", ifne_pseudo},
    {"IFLT", iflt_pseudo},   {"IFLE", ifle_pseudo},
    {"IFGT", ifgt_pseudo},   {"IFGE", ifge_pseudo},
    {"IFPL", ifpl_pseudo},   {"IFMI", ifmi_pseudo},
    {"IFC", ifc_pseudo},     {"IF", if_pseudo},
    {"IFCP", ifcp_pseudo},   {"IFPP", ifpp_pseudo},
    {"SKIP", skip_pseudo},   {"ELSE", skip_pseudo},
    {"ENDIF", endif_pseudo}, {"ERR", err_pseudo},
    {"ERRNG", errng_pseudo}, {"ERRMI", errng_pseudo},
    {"ERRPL", errpl_pseudo}, {"ERRZR", errzr_pseudo},
    {"ERRNZ", errnz_pseudo}, {NULL, NULL},
};
