/* The statements that change how later ones are read: BASE, CODE, CHAR, COL, B1=1 and B7=1. */
#include "nos-support/programs/compass/core/assembler.h"

enum { LEAST_COMMENT_COLUMN = 12 };

/* By display code (COMPASS manual, appendix A). */
static const char external_bcd[64] = {
    000, 061, 062, 063, 064, 065, 066, 067, 070, 071, 041, 042, 043, 044, 045, 046,
    047, 050, 051, 022, 023, 024, 025, 026, 027, 030, 031, 012, 001, 002, 003, 004,
    005, 006, 007, 010, 011, 060, 040, 054, 021, 034, 074, 053, 013, 020, 033, 073,
    036, 017, 032, 016, 014, 035, 052, 037, 055, 056, 072, 057, 015, 075, 076, 077};

/* Internal BCD exchanges two of the four zones, and the codes 00 and 12. */
static int internal_bcd(int external) {
    if (external == 0 || external == 012) {
        return 012 - external;
    }
    return (external & 020) != 0 ? external ^ 040 : external;
}

/* What a character becomes in a constant, under the current CODE. */
int asm_character_code(Assembler *a, int display_code) {
    const Pass *p = a->now;
    switch (p->code.current) {
    case 'A':
        return asm_characters[display_code] - ' ';
    case 'E':
        return (int)external_bcd[display_code];
    case 'I':
        return internal_bcd((int)external_bcd[display_code]);
    case 'O':
        return p->other_code != NULL ? (int)p->other_code[display_code] : display_code;
    default:
        return display_code;
    }
}

/* The operand's first letter is one of `letters`. The location field names a micro that receives
 * the letter being left. */
static void change_mode(Assembler *a, History *mode, const char *letters, const char *complaint) {
    char old = (char)mode->current;
    int letter = (int)*a->now->at;
    asm_define_micro(a, asm_label_text(a), &old, 1);
    while (*letters != 0 && *letters != letter) {
        letters++;
    }
    if (letter == '*') {
        asm_change_back(mode, 'D');
    } else if (*letters != 0) {
        asm_change(mode, letter);
    } else if (!asm_ends_operand(letter)) {
        asm_error(a, 'A', complaint);
    }
}

static void base_pseudo(Assembler *a) {
    change_mode(a, &a->now->base, "ODM", "BASE takes O, D, M or *");
}

static void code_pseudo(Assembler *a) {
    change_mode(a, &a->now->code, "ADEIO", "CODE takes A, D, E, I, O or *");
}

static void char_pseudo(Assembler *a) {
    Pass *p = a->now;
    word from;
    word to = 0;
    asm_absolute(a, EVALUATE_EARLY, 60, &from);
    if (asm_expect_comma(a)) {
        asm_absolute(a, EVALUATE_EARLY, 60, &to);
    }
    asm_expect_end(a);
    if (from > 077 || to > 077) {
        asm_error(a, 'A', "CHAR takes two codes from 0 to 77B");
        return;
    }
    if (p->other_code == NULL) {
        p->other_code = asm_port_allocate(a->port, 0100 * sizeof(char), ASM_FOR_PASS);
        for (int code = 0; code < 0100; code++) {
            p->other_code[code] = (char)code;
        }
    }
    p->other_code[(int)from] = (char)to;
}

static void col_pseudo(Assembler *a) {
    int column = asm_count(a, STATEMENT_LIMIT);
    asm_expect_end(a);
    column = column > 0 && column < LEAST_COMMENT_COLUMN ? LEAST_COMMENT_COLUMN : column;
    a->now->source_comment_column = column > 0 ? column - 1 : COMMENT_COLUMN;
}

/* R= then uses the register, and a program can ask IF DEF,B1=1. */
static void declare_unit(Assembler *a, word symbol, int number) {
    Pass *p = a->now;
    Value zero;
    int qualifier = p->qualifier.current;
    asm_clear_value(&zero);
    p->unit_register = number;
    p->qualifier.current = 0;
    p->reference_flag = 'D';
    asm_define(a, symbol, &zero, 0);
    p->qualifier.current = qualifier;
}

static void b1_pseudo(Assembler *a) {
    declare_unit(a, NAME("B1=1"), 1);
}

static void b7_pseudo(Assembler *a) {
    declare_unit(a, NAME("B7=1"), 7);
}

const Pseudo asm_mode_pseudos[] = {
    {"BASE", base_pseudo}, {"CODE", code_pseudo}, {"CHAR", char_pseudo}, {"COL", col_pseudo},
    {"B1=1", b1_pseudo},   {"B7=1", b7_pseudo},   {NULL, NULL},
};
