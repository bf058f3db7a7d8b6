/* Conditional assembly.
 *
 * As in COMPASS there is no stack of conditions. A false one skips a count of statements, or up to
 * an ENDIF whose name matches; a missing name on either side matches anything. An ELSE that matches
 * ends either kind of skip. */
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
    p->skip_name = asm_label_text(a);
    p->skipped_name = 0;
    p->skip_count = count;
    p->skip_line = p->line_number;
    p->skipping = !assemble;
}

/* A named ELSE does not end a skip that has no name if it is counted, or belongs to a condition
 * that was skipped. */
static bool ends_skip(const Pass *p, word operation, word name) {
    bool matches = name == 0 || name == p->skip_name;
    if (operation == NAME("ENDIF")) {
        return p->skip_count == 0 && (matches || p->skip_name == 0);
    }
    return operation == NAME("ELSE") &&
           (matches || (p->skip_name == 0 && p->skip_count == 0 && name != p->skipped_name));
}

static void count_skipped_line(Pass *p) {
    if (p->skip_count > 0) {
        p->skipping = --p->skip_count > 0;
    }
    p->listed.needs |= LIST_OPTION('F');
}

/* A line with only a comment field counts, but one that starts with * does not. */
void asm_skip_blank_line(Assembler *a) {
    if (a->now->skipping && a->now->line[0] != '*') {
        count_skipped_line(a->now);
    }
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
    word name = asm_pack(a, p->label, p->label_length);
    if (ends_skip(p, operation, name)) {
        p->skipping = false;
        return true;
    }
    if ((operation & mask_left(12)) == NAME("IF") && name != 0) {
        p->skipped_name = name;
    }
    count_skipped_line(p);
    if (operation == NAME("IRP")) {
        asm_take_irp(a);
    }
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

/* Addresses in different blocks are unequal, but only the numbers decide which is the greater. */
static void compare(Assembler *a, int accepted) {
    Value left;
    Value right;
    int outcome = EQUAL;
    a->now->reference_flag = 'F';
    asm_expression(a, EVALUATE_EARLY, 60, &left);
    asm_clear_value(&right);
    if (asm_accept(a, ',')) {
        asm_expression(a, EVALUATE_EARLY, 60, &right);
    }
    word difference = asm_add(left.number, word_not(right.number));
    if (!asm_is_zero(difference)) {
        bool unlike = asm_is_negative(left.number ^ right.number);
        outcome = asm_is_negative(unlike ? left.number : difference) ? LESS : GREATER;
    } else if ((left.block != right.block || left.external != right.external) &&
               (accepted == EQUAL || accepted == (LESS | GREATER))) {
        outcome = LESS;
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
    a->now->reference_flag = 'F';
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
    asm_skip_subfield(a);
    return defined;
}

static bool has_attribute(Assembler *a, word attribute) {
    Value value;
    word name;
    if (attribute == NAME("REG")) {
        return has_register(a);
    }
    if (attribute == NAME("MIC")) {
        return asm_is_micro(a, asm_scan_text(a));
    }
    if (attribute == NAME("MAC")) {
        return asm_find_any_operation(a, asm_scan_text(a)) != NULL;
    }
    if (attribute == NAME("SET") || attribute == NAME("SST")) {
        const Symbol *symbol = asm_scan_symbol(a, SYMBOL_DEFINED, &name);
        return symbol != NULL &&
               (attribute == NAME("SET") ? (symbol->flags & SYMBOL_VARIABLE) != 0
                                         : (symbol->key & 07777) == QUALIFIER_SYSTEM);
    }
    bool defined = try_expression(a, &value);
    if (attribute == NAME("ABS")) {
        return defined && value.weight == 0 && value.external == NULL;
    }
    if (attribute == NAME("REL")) {
        return defined && value.weight != 0;
    }
    if (attribute == NAME("COM") || attribute == NAME("LOC")) {
        bool is_common = a->blocks[value.block].base >= BASE_COMMON;
        return defined && value.weight != 0 && is_common == (attribute == NAME("COM"));
    }
    if (attribute == NAME("LCM")) {
        return false; /* USELCM is refused */
    }
    if (attribute == NAME("EXT")) {
        return defined && value.external != NULL;
    }
    if (attribute != NAME("DEF")) {
        asm_error(a, 'A', "IF tests DEF, ABS, REL, LOC, COM, LCM, EXT, REG, SET, SST, MIC or MAC");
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

static void ifcp6_pseudo(Assembler *a) {
    decide(a, a->now->kind != PROGRAM_PP && a->now->machine != '7', false);
}

static void ifcp7_pseudo(Assembler *a) {
    decide(a, a->now->kind != PROGRAM_PP && a->now->machine != '6', false);
}

static void ifpp6_pseudo(Assembler *a) {
    decide(a, a->now->kind == PROGRAM_PP && a->now->machine != '7', false);
}

static void ifpp7_pseudo(Assembler *a) {
    decide(a, a->now->kind == PROGRAM_PP && a->now->machine == '7', false);
}

/* Also ELSE, when it is reached by assembling. */
static void skip_pseudo(Assembler *a) {
    decide(a, false, false);
}

const Pseudo asm_condition_pseudos[] = {
    {"IFEQ", ifeq_pseudo},
    {"IFNE", ifne_pseudo},
    {"IFLT", iflt_pseudo},
    {"IFLE", ifle_pseudo},
    {"IFGT", ifgt_pseudo},
    {"IFGE", ifge_pseudo},
    {"IFPL", ifpl_pseudo},
    {"IFMI", ifmi_pseudo},
    {"IFC", ifc_pseudo},
    {"IF", if_pseudo},
    {"IFCP", ifcp_pseudo},
    {"IFPP", ifpp_pseudo},
    {"SKIP", skip_pseudo},
    {"ELSE", skip_pseudo},
    {"IFCP6", ifcp6_pseudo},
    {"IFCP7", ifcp7_pseudo},
    {"IFPP6", ifpp6_pseudo},
    {"IFPP7", ifpp7_pseudo},
    {NULL, NULL},
};
