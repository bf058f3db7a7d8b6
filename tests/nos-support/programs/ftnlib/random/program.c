/* random-fortran 66|77 SEED writes a random program on standard output. Every unit has the same
 * names: arrays whose second letter is L are its own, C in common, and A and M its arguments. */
#include "tests/nos-support/programs/ftnlib/random/generator.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CARD_TEXT = 66 };

static void block(Generator *g, int statements, int depth);

__attribute__((format(printf, 2, 3))) static void card(int label, const char *format, ...) {
    char text[2 * LONGEST];
    va_list values;
    va_start(values, format);
    int length = vsnprintf(text, sizeof text, format, values);
    va_end(values);
    printf("%5.0d %.*s\n", label, CARD_TEXT, text);
    for (int at = CARD_TEXT; at < length; at += CARD_TEXT) {
        printf("     +%.*s\n", CARD_TEXT, text + at);
    }
}

static Type usual_type(Generator *g) {
    return (Type)(pick(g, 5) == 0 ? 2 + pick(g, 2) : pick(g, 2));
}

static Expression assignment(Generator *g, int depth) {
    Type type = usual_type(g),
         from = type < COMPLEX && pick(g, 8) == 0 ? (Type)pick(g, COMPLEX) : type;
    Expression target = variable(g, type, true);
    return spell(0, 0, "%s = %s", target.text, cut_back(number(g, from, depth), from).text);
}

static void string_assignment(Generator *g) {
    Expression part = substring(g, "S3", 31), value = string(g, 2);
    card(0, "%s = %s", part.text, value.text);
    const char *element = "SA(2)";
    part = pick(g, 2) ? substring(g, "S1", 23) : substring(g, pick(g, 2) ? "S2" : element, 7);
    card(0, "%s = %s", part.text, substring(g, "S3", 31).text);
}

/* In FORTRAN 66 the parameters are simple and the loop runs at least once. */
static int open_loop(Generator *g) {
    int label = ++g->label, n = g->loops + 1, step = pick(g, 3) == 0 ? 2 + pick(g, 2) : 1;
    Expression last = pick(g, 3) == 0 ? spell(0, 0, "N") : from_one_to(g, MOST_TRIPS);
    if (!g->is_77) {
        card(0, "N%d = %s", n, last.text);
        card(0, "DO %d L%d = 1, N%d, %d", label, n, n, step);
    } else if (pick(g, 5) == 0) {
        card(0, "DO %d L%d = %s, 1, %s", label, n, last.text,
             pick(g, 2) ? "-1" : "-1-MOD(IABS(I1),2)");
    } else {
        card(0, "DO %d L%d = %s, %s, %d", label, n,
             pick(g, 2) ? "1" : from_one_to(g, MOST_TRIPS).text, last.text, step);
    }
    g->loops++;
    return label;
}

static void close_loop(Generator *g, int label) {
    card(label, "CONTINUE");
    g->loops--;
}

/* The loops that optimisers look for, which have no call to cut values back until they end. */
static void plain_loop(Generator *g) {
    Type type = (Type)pick(g, 2);
    char letter = type == INTEGER ? 'I' : 'R';
    card(0, "%cS = 0", letter);
    int label = open_loop(g);
    Expression place = from_one_to(g, ELEMENTS);
    for (int count = 1 + pick(g, 2); count > 0; count--) {
        Expression a = variable(g, type, false), b = array_element(g, type, false);
        if (pick(g, 2) == 0) {
            card(0, "%cS = %cS + %s*%s", letter, letter, a.text, b.text);
        } else {
            card(0, "%cW(%s) = %cW(%s) - %s*%s", letter, place.text, letter,
                 pick(g, 3) ? place.text : from_one_to(g, ELEMENTS).text, a.text, b.text);
        }
    }
    close_loop(g, label);
    card(0, "%c1 = %s", letter, cut_back(spell(1e8, 4 * type, "%cS", letter), type).text);
    card(0, "CALL FOLD(IW, RW, I4)");
}

/* Prints a sum of the scalars, before later statements hide a wrong one. A function may not, as
 * nothing says that it is called. */
static void note_scalars(const Generator *g) {
    if (g->unit < FIRST_FUNCTION) {
        card(0,
             "CALL NOTE(%d, I1 + 3*I2 - 5*I3 + 7*I4, R1 - 3*R2 + 5*R3 + SNGL(D1 - 3*D2) + "
             "REAL(C1 + 3*C2) - AIMAG(5*C1 + C2))",
             1000 * g->unit + g->label);
    }
}

/* Scalars that feed each other from one pass to the next, with no call to drive them out of their
 * registers. Each statement about doubles the largest at most, and at most 24 are run. */
static void recurrence(Generator *g) {
    Type type = usual_type(g);
    char letter = "IRDC"[type];
    int names = type <= REAL ? 3 : 2, label = open_loop(g), end = ++g->label;
    bool is_chain = pick(g, 2) == 0; /* as in Clenshaw's sum and Fibonacci's numbers */
    if (is_chain) {
        card(0, "%c1 = %cL(L%d) + 2*%c2 - %c%d", letter, letter, g->loops, letter, letter, names);
        for (int i = names; i > 1; i--) {
            card(0, "%c%d = %c%d", letter, i, letter, i - 1);
        }
    }
    for (int count = is_chain ? pick(g, 2) : 2 + pick(g, 3); count > 0; count--) {
        int to = 1 + pick(g, names), a = 1 + pick(g, names), b = 1 + pick(g, names);
        int kind = pick(g, type == COMPLEX ? 5 : 7);
        if (kind < 2) {
            card(0, "%c%d = %c%d", letter, to, letter, a);
        } else if (kind == 2) {
            card(0, "%c%d = %c%d - %c%d", letter, to, letter, a, letter, b);
        } else if (kind == 3) {
            card(0, "%c%d = %cL(L%d) + %c%d - %c%d", letter, to, letter, g->loops, letter, a,
                 letter, b);
        } else if (kind == 4) {
            card(0, "%c%d = %cL(L%d+%d)", letter, to, letter, g->loops, b);
        } else if (kind == 5) {
            card(0, "IF (%c%d .LT. %c%d) %c%d = %c%d", letter, a, letter, b, letter, to, letter, b);
        } else {
            card(0, "IF (%c%d .GT. %cL(L%d)) GO TO %d", letter, a, letter, g->loops,
                 pick(g, 2) ? label : end);
        }
    }
    close_loop(g, label);
    card(end, "CONTINUE");
    for (int i = 1; i <= names; i++) {
        card(0, "%c%d = %s", letter, i,
             cut_back(spell(1e11, 2 * (type > INTEGER), "%c%d", letter, i), type).text);
    }
    note_scalars(g);
}

/* An index that the loop steps itself, either way, as the BLAS do. */
static void strided_loop(Generator *g) {
    Type type = (Type)pick(g, TYPES);
    char letter = "IRDC"[type];
    const char *array = type <= REAL && pick(g, 2) ? "A" : "L";
    card(0, "NS = MOD(%s, 4)", pick(g, 2) ? "I1" : "J1");
    card(0, "NX = %d", 1 + pick(g, 4));
    card(0, "IF (NS .LT. 0) NX = 21 - NX");
    int label = open_loop(g);
    card(0, "%c1 = %c1 + %c%s(NX)*%cL(L%d)", letter, letter, letter, array, letter, g->loops);
    card(0, "NX = NX + NS");
    close_loop(g, label);
    card(0, "%c1 = %s", letter,
         cut_back(spell(1e8, 4 * (type > INTEGER), "%c1", letter), type).text);
    card(0, "I2 = NX");
    note_scalars(g);
}

static void choice(Generator *g, int depth) {
    int first = g->label + 1, end = g->label += 4, kind = pick(g, g->is_77 ? 5 : 3);
    if (kind >= 3) {
        card(0, "IF (%s) THEN", condition(g, 1).text);
        block(g, 2, depth);
        if (kind == 4) {
            card(0, "ELSE IF (%s) THEN", condition(g, 0).text);
            block(g, 1, depth);
            card(0, "ELSE");
            block(g, 1, depth);
        }
        card(0, "END IF");
        return;
    }
    if (kind == 0) {
        card(0, "IF (%s) %d, %d, %d", number(g, (Type)pick(g, COMPLEX), 2).text, first, first + 1,
             first + 2);
    } else if (kind == 1) {
        card(0, "N0 = %s", from_one_to(g, 3).text);
        card(0, "GO TO (%d, %d, %d), N0", first + 2, first, first + 1);
    } else {
        card(0, "IF (%s) GO TO %d", condition(g, 1).text, first + 1 + pick(g, 2));
    }
    for (int label = first; label < end; label++) {
        card(label, "CONTINUE");
        block(g, 1, depth);
        if (pick(g, 2) == 0 && label + 1 < end) {
            card(0, "GO TO %d", end);
        }
    }
    card(end, "CONTINUE");
}

static void loop(Generator *g, int depth) {
    int after = ++g->label, label = open_loop(g);
    block(g, 1 + pick(g, 3), depth);
    bool leaves = pick(g, 5) == 0;
    if (leaves) {
        card(0, "IF (%s) GO TO %d", condition(g, 0).text, after);
    }
    close_loop(g, label);
    card(after, "CONTINUE");
    if (g->is_77 && pick(g, 3) == 0) {
        card(0, "I3 = L%d", g->loops + 1);
    }
}

static void statement(Generator *g, int depth) {
    int kind = pick(g, depth > 0 ? 21 : 10);
    if (kind == 0) {
        Expression test = condition(g, 0);
        card(0, "IF (%s) %s", test.text, assignment(g, 1).text);
    } else if (kind == 1) {
        int which = 1 + pick(g, 2);
        card(0, "P%d = %s", which, condition(g, 1).text);
    } else if (kind == 2 && g->is_77) {
        string_assignment(g);
    } else if (kind == 3 && g->unit + 1 < FIRST_FUNCTION && g->loops < 2 - (g->unit > 0)) {
        int callee = random_between(&g->random, g->unit + 1, FIRST_FUNCTION - 1);
        card(0, "CALL SUB%d(%s, IM, RM, N)", callee,
             pick(g, 2) ? "I2, R2, IL, RL" : "J1, R3, IA, RA");
    } else if (kind < 10) {
        card(0, "%s", assignment(g, 1 + pick(g, 3)).text);
    } else if (kind < 12 || g->loops == DEEPEST_LOOP) {
        choice(g, depth - 1);
    } else if (kind < 14) {
        loop(g, depth - 1);
    } else if (kind < 16) {
        plain_loop(g);
    } else if (kind < 18) {
        strided_loop(g);
    } else {
        recurrence(g);
    }
}

static void block(Generator *g, int statements, int depth) {
    for (; statements > 0; statements--) {
        statement(g, depth);
        if (g->loops == 0 && pick(g, 3) == 0) {
            note_scalars(g);
        }
    }
}

static void declare(Generator *g) {
    const char *rows = g->unit > 0 ? "N" : "6", *columns = g->is_77 ? "-2:4" : "7";
    card(0, "IMPLICIT DOUBLE PRECISION (D), COMPLEX (C), LOGICAL (P)");
    card(0, "COMMON /ALL/ K1, IC(20), Y1, RC(20), K2");
    card(0, "DIMENSION IL(20), RL(20), DL(20), CL(20), IW(20), RW(20), IA(20), RA(20)");
    card(0, "DIMENSION IM(%s,%s), RM(%s,%s)", rows, columns, rows, columns);
    card(0, "EQUIVALENCE (IE, IL(4)), (RE, RL(5))");
    if (g->is_77) {
        card(0, "CHARACTER S1*23, S2*7, S3*31, SA(6)*13");
    }
    g->in_statement_function = true;
    card(0, "ISF(I1, R2) = %s", cut_back(number(g, INTEGER, 2), INTEGER).text);
    card(0, "RSF(I3, R1) = %s", cut_back(number(g, REAL, 2), REAL).text);
    g->in_statement_function = false;
}

static void set_variables(Generator *g) {
    if (g->unit == 0) {
        card(0, "DATA J1, X1, N /%d, -3.25, 6/", pick(g, LIMIT));
        card(0, "CALL FILL(IA, RA, 20, 1)");
        card(0, "CALL FILL(IC, RC, 20, 2)");
        card(0, "CALL FILL(IM, RM, 42, J1)");
        card(0, "K1 = 7");
        card(0, "K2 = -70");
        card(0, "Y1 = 0.5");
    }
    card(0, "CALL FILL(IL, RL, 20, J1)");
    card(0, "DO 1 L1 = 1, 20");
    card(0, "IW(L1) = 0");
    card(0, "RW(L1) = 0");
    card(0, "DL(L1) = RL(21-L1)");
    card(1, "CL(L1) = CMPLX(RL(L1), RA(L1))");
    static const char *const names[] = {"I1", "I2", "I3", "I4", "R1", "R2",
                                        "R3", "D1", "D2", "C1", "C2"};
    for (int i = 0; i < 11; i++) {
        card(0, "%s = %cL(%d)", names[i], names[i][0], 1 + pick(g, ELEMENTS));
    }
    card(0, "P1 = I1 .GT. 0");
    card(0, "P2 = .FALSE.");
    if (g->is_77) {
        card(0, "S1 = 'THE QUICK BROWN FOX (1)'");
        card(0, "S2 = 'O'");
        card(0, "S3 = S1");
        card(0, "DO 2 L1 = 1, 6");
        card(2, "SA(L1) = S1(2*L1:)");
    }
}

/* The numbers are printed as quarters. */
static void show_variables(const Generator *g) {
    card(0, "IW(1) = 4*(R1 + 2*R2 - R3 + X1 - Y1)");
    card(0, "IW(2) = 4*(D1 - D2) + 4*REAL(C1 - C2) + 8*AIMAG(C1 + C2)");
    card(0, "IW(3) = 0");
    card(0, "DO 3 L1 = 1, 20");
    card(0, "IW(3) = IW(3) + L1*(IL(L1) + IA(L1) - IC(L1) + INT(4*(RL(L1) - RA(L1) + RC(L1))))");
    card(3, "IW(2) = IW(2) + L1*4*(DL(L1) + REAL(CL(L1)) - AIMAG(CL(L1)))");
    card(0, "WRITE (6, 4) %d, I1, I2, I3, I4, J1, K1, K2, IW(1), IW(2), IW(3), P1, P2", g->unit);
    card(4, "FORMAT (2H =, I1, 7I5, 3I9, 2L2)");
    card(0, "IW(1) = 0");
    card(0, "IW(2) = 0");
    card(0, "IW(3) = 0");
    if (g->is_77) {
        card(0, "WRITE (6, '(2H =, 5A)') S1, S2, S3, SA(2), '.'");
    }
}

static void write_unit(Generator *g) {
    static const char *const headings[UNITS] = {"PROGRAM RANDOM",  "SUBROUTINE SUB1",
                                                "SUBROUTINE SUB2", "SUBROUTINE SUB3",
                                                "FUNCTION IFUN",   "FUNCTION RFUN"};
    bool is_function = g->unit >= FIRST_FUNCTION;
    g->label = 10;
    card(0, "%s%s", headings[g->unit], g->unit > 0 ? "(J1, X1, IA, RA, IM, RM, N)" : "");
    declare(g);
    set_variables(g);
    block(g, is_function ? 4 : 10, is_function ? 1 : 3);
    if (is_function) {
        card(0, g->unit == FIRST_FUNCTION ? "IFUN = MOD(I1 + I2 + IL(3), 997)"
                                          : "RFUN = AMOD(R1 - RL(3), 997.)");
    } else {
        show_variables(g);
    }
    if (g->unit == 0) {
        card(0, "CALL SUB1(I1, R1, IA, RA, IM, RM, N)");
        card(0, "WRITE (6, 5) IM");
        card(0, "CALL QUART(RM, IM)");
        card(0, "WRITE (6, 5) IM");
        card(5, "FORMAT (2H =, 14I6)");
    } else {
        card(0, "RETURN");
    }
    card(0, "END");
}

static const char helpers[] =
    "      SUBROUTINE FILL(IA, RA, N, J)\n"
    "      DIMENSION IA(N), RA(N)\n"
    "      DO 1 L = 1, N\n"
    "      IA(L) = MOD((J + 7*L)*(L + 13)*37, 1999)/2 - 9*MOD(L, 3)*L/N\n"
    "      IF (MOD(L, 3) .EQ. 1) IA(L) = -IA(L)/L\n"
    "      IA(L) = MOD(IA(L), 997)\n"
    "    1 RA(L) = MOD(IA(L)*(L + 3), 3001)/4.\n"
    "      RETURN\n"
    "      END\n"
    "      SUBROUTINE FOLD(IW, RW, K)\n"
    "      DIMENSION IW(20), RW(20)\n"
    "      DO 1 L = 1, 20\n"
    "      K = MOD(3*K + IW(L) + INT(16*RW(L)), 997)\n"
    "      IW(L) = 0\n"
    "    1 RW(L) = 0\n"
    "      RETURN\n"
    "      END\n"
    "      SUBROUTINE NOTE(LABEL, I, R)\n"
    "      J = 4*R\n"
    "      WRITE (6, 1) LABEL, I, J\n"
    "    1 FORMAT (2H =, I5, 2I9)\n"
    "      RETURN\n"
    "      END\n"
    "      SUBROUTINE QUART(R, I)\n"
    "      DIMENSION R(42), I(42)\n"
    "      DO 1 L = 1, 42\n"
    "    1 I(L) = 4*R(L)\n"
    "      RETURN\n"
    "      END\n"
    "      COMPLEX FUNCTION CUT(C)\n"
    "      COMPLEX C\n"
    "      CUT = CMPLX(AMOD(AINT(REAL(C)), 997.), AMOD(AINT(AIMAG(C)), 997.))\n"
    "      RETURN\n"
    "      END\n";

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: random-fortran 66|77 SEED\n", stderr);
        return 2;
    }
    Generator g = {.random = {strtoull(argv[2], NULL, 10)}, .is_77 = strcmp(argv[1], "77") == 0};
    for (; g.unit < UNITS; g.unit++) {
        write_unit(&g);
    }
    fputs(helpers, stdout);
    return 0;
}
