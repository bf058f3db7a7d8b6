/* What a machine instruction reads, writes and occupies, and how COMPASS spells it. */
#include "tools/cc/back/back.h"

#include <inttypes.h>

int parcels(const Code *code) {
    if (code->op == LABEL) {
        return 0;
    }
    return code->op < TRANSMIT || (code->op >= SET_A && (code->op & 7) <= X_PLUS_K) ? 2 : 1;
}

bool is_jump(const Code *code) {
    return code->op < TRANSMIT;
}

bool always_jumps(const Code *code) {
    return code->op <= JUMP_B || (code->op == JUMP_EQ && code->i == 0 && code->j == 0);
}

bool is_load(const Code *code) {
    return (code->op & ~7) == SET_A && code->i >= X1 && code->i < X6;
}

bool is_store(const Code *code) {
    return (code->op & ~7) == SET_A && code->i >= X6;
}

/* The spelling of each operation. Lower-case i, j and k are its fields, n a count and K an address.
 * The registers that it reads are taken from the same text. */
static const char *operands_of(const Code *code) {
    static const char *const increments[] = {"AjK",   "BjK",   "XjK",   "Xj+Bk",
                                             "Aj+Bk", "Aj-Bk", "Bj+Bk", "Bj-Bk"};
    static const char *const others[SET_A] = {[STOP] = "",
                                              [JUMP_B] = "BiK",
                                              [JUMP_X] = "Xj,K",
                                              [JUMP_EQ] = "Bi,Bj,K",
                                              [JUMP_NE] = "Bi,Bj,K",
                                              [JUMP_GE] = "Bi,Bj,K",
                                              [JUMP_LT] = "Bi,Bj,K",
                                              [TRANSMIT] = "Xj",
                                              [AND] = "Xj*Xk",
                                              [OR] = "Xj+Xk",
                                              [XOR] = "Xj-Xk",
                                              [COMPLEMENT] = "-Xk",
                                              [AND_NOT] = "-Xk*Xj",
                                              [OR_NOT] = "-Xk+Xj",
                                              [XOR_NOT] = "-Xk-Xj",
                                              [LEFT] = "n",
                                              [RIGHT] = "n",
                                              [LEFT_BY_B] = "Bj,Xk",
                                              [RIGHT_BY_B] = "Bj,Xk",
                                              [NORMALISE] = "Bj,Xk",
                                              [UNPACK] = "Bj,Xk",
                                              [PACK] = "Bj,Xk",
                                              [FLOAT_SUM] = "Xj+Xk",
                                              [FLOAT_DIFFERENCE] = "Xj-Xk",
                                              [LOWER_SUM] = "Xj+Xk",
                                              [LOWER_DIFFERENCE] = "Xj-Xk",
                                              [ROUNDED_SUM] = "Xj+Xk",
                                              [ROUNDED_DIFFERENCE] = "Xj-Xk",
                                              [FLOAT_PRODUCT] = "Xj*Xk",
                                              [ROUNDED_PRODUCT] = "Xj*Xk",
                                              [ROUNDED_QUOTIENT] = "Xj/Xk",
                                              [INTEGER_SUM] = "Xj+Xk",
                                              [INTEGER_DIFFERENCE] = "Xj-Xk",
                                              [INTEGER_PRODUCT] = "Xj*Xk",
                                              [MASK] = "n",
                                              [QUOTIENT] = "Xj/Xk",
                                              [COUNT_ONES] = "Xk"};
    if (code->op == LABEL) {
        return "";
    }
    return code->op >= SET_A ? increments[code->op & 7] : others[code->op];
}

static int field(const Code *code, char letter) {
    const int fields[] = {code->i, code->j, code->k};
    return fields[letter - 'i'];
}

unsigned registers_read(const Code *code) {
    unsigned set = code->op == LEFT || code->op == RIGHT || is_store(code) ? 1U << code->i : 0;
    for (const char *text = operands_of(code); *text; text++) {
        static const char kinds[] = "XBA"; /* in the order of their numbers */
        const char *kind = strchr(kinds, *text);
        if (kind) {
            set |= 1U << (8 * (kind - kinds) + field(code, text[1]));
        }
    }
    return set & ~(1U << B0);
}

unsigned registers_written(const Code *code) {
    if (is_jump(code) || code->op == LABEL) {
        return 0;
    }
    if ((code->op & ~7) == SET_A) {
        return 1U << (A0 + code->i) | (unsigned)is_load(code) << code->i;
    }
    if ((code->op & ~7) == SET_B) {
        return 1U << (B0 + code->i);
    }
    return 1U << code->i | (code->op == UNPACK ? 1U << (B0 + code->j) : 0);
}

void rename_register(Code *code, int from, int to) {
    Code old = *code;
    if (registers_written(&old) >> from & 1 && (from < B0 || old.op != UNPACK)) {
        code->i = to & 7;
    }
    if (is_store(&old) && old.i == from) {
        code->i = to;
    }
    for (const char *text = operands_of(&old); *text; text++) {
        if (*text == (from < B0 ? 'X' : 'B') && field(&old, text[1]) == (from & 7)) {
            int *fields[] = {&code->i, &code->j, &code->k};
            *fields[text[1] - 'i'] = to & 7;
        }
    }
}

/* As the assembler packs them. */
int count_words(const Codes *code) {
    int used = 0;
    EACH(Code, next, *code) {
        if (next.op == LABEL || next.op == STOP || used % 4 + parcels(&next) > 4) {
            used = (used + 3) & ~3;
        }
        used += parcels(&next);
        if (always_jumps(&next)) {
            used = (used + 3) & ~3;
        }
    }
    return (used + 3) / 4;
}

const char *symbol_label(const Symbol *symbol, char buffer[16]) {
    if (symbol->label) {
        return symbol->label->text;
    }
    snprintf(buffer, 16, "Z%c%d", symbol->is_function ? 'F' : 'D', symbol->id);
    return buffer;
}

static void print_address(FILE *out, const Code *code, bool follows_register) {
    char buffer[16];
    const char *plus = follows_register ? "+" : "";
    if (code->symbol) {
        fprintf(out, "%s%s", plus, symbol_label(code->symbol, buffer));
    }
    if (code->label) {
        fprintf(out, "%sZL%d", plus, code->label);
    }
    bool follows = follows_register || code->symbol || code->label;
    if (code->number || !follows || (code->op >= SET_A && !code->symbol && !code->label)) {
        fprintf(out, follows ? "%+" PRId64 : "%" PRId64, code->number);
    }
}

static void print_operation(FILE *out, const Code *code) {
    static const char *const jumps[] = {"PS", "RJ", "JP", "", "EQ", "NE", "GE", "LT"};
    static const char *const x_tests[] = {"ZR", "NZ", "PL", "NG"};
    /* The letter before X, by operation code. */
    static const char letters[] = "........BBBBBBBBLALANZUPFFDDRRIIFRDMFR.C";
    if (is_jump(code)) {
        fprintf(out, "%-7s", code->op == JUMP_X ? x_tests[code->i] : jumps[code->op]);
    } else if (code->op >= SET_A) {
        fprintf(out, "S%c%d    ", "ABX"[(code->op - SET_A) / 8], code -> i);
    } else {
        fprintf(out, "%cX%d    ", letters[code->op], code->i);
    }
}

void print_code(FILE *out, const Code *code) {
    const char *text = operands_of(code);
    size_t length = strlen(text);
    if (code->op == JUMP_EQ && always_jumps(code)) {
        text = "K";
    }
    if (code->op >= SET_A && (code->op & 7) == B_PLUS_K && code->j == 0) {
        text = "K";
    }
    if (code->op >= SET_A && parcels(code) == 1 && code->k == 0 && text[2] == '+') {
        length = 2;
    }
    print_operation(out, code);
    for (size_t at = 0; at < length && text[at]; at++) {
        if (text[at] == 'K') {
            print_address(out, code, at > 0 && text[at - 1] != ',');
        } else if (text[at] == 'n') {
            fprintf(out, "%d", (int)code->number);
        } else {
            fputc(text[at] >= 'i' && text[at] <= 'k' ? '0' + field(code, text[at]) : text[at], out);
        }
    }
}
