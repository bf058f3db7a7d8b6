/* Random expressions of each type. */
#include "tests/nos-support/programs/ftnlib/random/generator.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define CHOOSE(g, ...)                                                                             \
    ((const char *const[]){                                                                        \
        __VA_ARGS__})[pick(g, sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))]

/* So that a product of two, summed over a loop, is still exact. */
enum { MOST_BITS = 20 };

Expression spell(double size, int places, const char *format, ...) {
    Expression e = {.size = size, .places = places};
    va_list values;
    va_start(values, format);
    if (vsnprintf(e.text, sizeof e.text, format, values) >= (int)sizeof e.text) {
        abort();
    }
    va_end(values);
    return e;
}

Expression from_one_to(Generator *g, int most) {
    if (g->loops > 0 && most >= MOST_TRIPS && pick(g, 5) > 0) {
        int loop = 1 + pick(g, g->loops), spare = most - MOST_TRIPS;
        switch (pick(g, spare > 2 * MOST_TRIPS ? 6 : 3)) {
        case 0:
            return spell(most, 0, "L%d", loop);
        case 1:
            return spell(most, 0, "L%d+%d", loop, pick(g, spare + 1));
        case 2:
            return spell(most, 0, "%d-L%d", most + 1, loop);
        case 3:
            return spell(most, 0, "3*L%d-%d", loop, pick(g, 3));
        case 4:
            return spell(most, 0, "L%d+L%d", loop, 1 + pick(g, g->loops));
        default:
            return spell(most, 0, "2*L%d-L%d+%d", loop, 1 + pick(g, g->loops), MOST_TRIPS);
        }
    }
    if (pick(g, 2) == 0) {
        return spell(most, 0, "%d", 1 + pick(g, most));
    }
    return spell(most, 0, "MOD(IABS(%s),%d)+1", CHOOSE(g, "I1", "I2", "I3", "K1", "J1"), most);
}

/* A function changes only its own variables. */
static bool is_local_only(const Generator *g, bool is_target) {
    return is_target && g->unit >= FIRST_FUNCTION;
}

Expression array_element(Generator *g, Type type, bool is_target) {
    static const char letters[] = "IRDC";
    int places = type == INTEGER ? 0 : 2;
    const char *kind = is_local_only(g, is_target) ? "L" : CHOOSE(g, "L", "C", "A", "A");
    if (type <= REAL && !is_local_only(g, is_target) && pick(g, 3) == 0) {
        Expression row = from_one_to(g, MOST_TRIPS), column = from_one_to(g, MOST_TRIPS + 1);
        return spell(LIMIT, places, "%cM(%s,%s%s)", letters[type], row.text, column.text,
                     g->is_77 ? "-3" : "");
    }
    return spell(LIMIT, places, "%c%s(%s)", letters[type], type > REAL ? "L" : kind,
                 from_one_to(g, ELEMENTS).text);
}

/* IE and RE are equivalenced to elements of IL and RL. */
Expression variable(Generator *g, Type type, bool is_target) {
    if (pick(g, 2) == 0 && !g->in_statement_function) {
        return array_element(g, type, is_target);
    }
    bool is_shared = !is_local_only(g, is_target) && pick(g, 3) == 0;
    const char *names[] = {is_shared ? CHOOSE(g, "K1", "K2", "J1")
                                     : CHOOSE(g, "I1", "I2", "I3", "I4", "IE"),
                           is_shared ? CHOOSE(g, "Y1", "X1") : CHOOSE(g, "R1", "R2", "R3", "RE"),
                           CHOOSE(g, "D1", "D2"), CHOOSE(g, "C1", "C2")};
    return spell(LIMIT, type == INTEGER ? 0 : 2, "%s", names[type]);
}

static Expression constant(Generator *g, Type type) {
    int whole = pick(g, pick(g, 2) ? 9 : LIMIT - 1), hundredths = 25 * pick(g, 4);
    switch (type) {
    case INTEGER:
        return spell(whole, 0, "%d", whole);
    case REAL:
        return spell(whole + 1, 2, "%d.%02d", whole, hundredths);
    case DOUBLE:
        return spell(whole + 1, 2, "%d.%02dD0", whole, hundredths);
    default:
        return spell(whole + 9, 2, "(%d.%02d,-%d.)", whole, hundredths, 1 + pick(g, 8));
    }
}

Expression cut_back(Expression e, Type type) {
    if (type == COMPLEX) {
        bool fits = e.size <= LIMIT && e.places <= 2;
        return fits ? e : spell(LIMIT, 2, "CUT(%s)", e.text);
    }
    if (e.places > 2) {
        e = type == REAL ? spell(e.size, 2, "AINT(4.*(%s))/4.", e.text)
                         : spell(e.size, 0, "DBLE(FLOAT(IDINT(%s)))", e.text);
    }
    static const char *const remainders[][2] = {{"MOD", ""}, {"AMOD", "."}, {"DMOD", ".D0"}};
    if (e.size > LIMIT) {
        e = spell(LIMIT, e.places, "%s(%s,%d%s)", remainders[type][0], e.text, LIMIT - 3,
                  remainders[type][1]);
    }
    return e;
}

static Expression operand(Generator *g, Type type, int depth) {
    Expression e = number(g, type, depth - 1);
    return ldexp(e.size, e.places) > 1 << MOST_BITS ? cut_back(e, type) : e;
}

static Expression argument(Generator *g, Type type, int depth) {
    return cut_back(number(g, type, depth - 1), type);
}

static Expression integer_function(Generator *g, Expression a, Expression b, int depth) {
    double larger = fmax(a.size, b.size);
    switch (pick(g, 11)) {
    case 0:
        return spell(a.size, 0, "(%s)/%d", a.text, 1 + pick(g, 17));
    case 1:
        return spell(a.size, 0, "(%s)/(2*(%s)+1)", a.text, b.text);
    case 2:
        return spell(a.size, 0, "MOD(%s,%d)", a.text, 1 + pick(g, 17));
    case 3:
        return spell(a.size, 0, "ISIGN(%s,2*(%s)-1)", a.text, b.text);
    case 4:
        return spell(larger, 0, "%s(%s,%s)", CHOOSE(g, "MAX0", "MIN0"), a.text, b.text);
    case 5:
        return spell(2 * larger, 0, "IDIM(%s,%s)", a.text, b.text);
    case 6:
        return spell(a.size, 0, "IABS(%s)", a.text);
    case 7:
        return spell(81 * 81, 0, "MOD(%s,10)**%s", a.text,
                     CHOOSE(g, "2", "3", "4", "(MOD(IABS(I1),4)+1)"));
    case 8:
        if (g->is_77 && !g->in_statement_function) {
            Expression text = substring(g, "S1", 23);
            return pick(g, 2) ? spell(23, 0, "LEN(%s)", text.text)
                              : spell(23, 0, "INDEX(%s,%s)", text.text, substring(g, "S2", 7).text);
        }
        return a;
    default:
        a = operand(g, REAL, depth);
        return spell(a.size + 1, 0, "%s(%s)", g->is_77 ? CHOOSE(g, "INT", "NINT") : "IFIX", a.text);
    }
}

static Expression real_function(Generator *g, Expression a, Expression b, int depth) {
    double larger = fmax(a.size, b.size);
    int places = a.places > b.places ? a.places : b.places;
    switch (pick(g, 8)) {
    case 0:
        return spell(a.size, a.places, "SIGN(%s,FLOAT(2*I2+1))", a.text);
    case 1:
        return spell(larger, places, "%s(%s,%s)", CHOOSE(g, "AMAX1", "AMIN1"), a.text, b.text);
    case 2:
        return spell(2 * larger, places, "DIM(%s,%s)", a.text, b.text);
    case 3:
        return spell(a.size, a.places, "%s(%s)", CHOOSE(g, "ABS", "AINT"), a.text);
    case 4:
        return spell(a.size, a.places, "SQRT((%s)**2)", a.text);
    case 5:
        a = operand(g, INTEGER, depth);
        return spell(a.size, 0, "FLOAT(%s)", a.text);
    case 6:
        a = operand(g, DOUBLE, depth);
        return spell(a.size, a.places, "SNGL(%s)", a.text);
    default:
        a = operand(g, COMPLEX, depth);
        return spell(a.size, a.places, "%s(%s)", CHOOSE(g, "REAL", "AIMAG"), a.text);
    }
}

static Expression intrinsic(Generator *g, Type type, Expression a, Expression b, int depth) {
    int places = a.places > b.places ? a.places : b.places;
    if (type == INTEGER) {
        return integer_function(g, a, b, depth);
    }
    if (type == REAL) {
        return real_function(g, a, b, depth);
    }
    if (pick(g, 2) == 0) {
        return spell(a.size, a.places, "%s(%s)", type == DOUBLE ? "DABS" : "CONJG", a.text);
    }
    if (type == DOUBLE) {
        return spell(fmax(a.size, b.size), places, "%s(%s,%s)", CHOOSE(g, "DMAX1", "DMIN1"), a.text,
                     b.text);
    }
    a = operand(g, REAL, depth);
    return spell(fmax(a.size, LIMIT), a.places + 2, "CMPLX(%s,R1)", a.text);
}

static Expression call(Generator *g, Type type, int depth) {
    int callee = type == INTEGER ? FIRST_FUNCTION : FIRST_FUNCTION + 1;
    Expression i = argument(g, INTEGER, depth), r = argument(g, REAL, depth);
    if (g->unit < callee && g->loops < 2 && pick(g, 3) == 0) {
        return spell(LIMIT, 2 * type, "%s(%s,%s,IL,RL,IM,RM,%d)", type == INTEGER ? "IFUN" : "RFUN",
                     i.text, r.text, MOST_TRIPS);
    }
    return spell(LIMIT, 2 * type, "%s(%s,%s)", type == INTEGER ? "ISF" : "RSF", i.text, r.text);
}

Expression number(Generator *g, Type type, int depth) {
    if (depth <= 0 || pick(g, 6) == 0) {
        if (type == INTEGER && g->loops > 0 && pick(g, 4) == 0) {
            return spell(MOST_TRIPS, 0, "L%d", 1 + pick(g, g->loops));
        }
        return pick(g, 4) == 0 ? constant(g, type) : variable(g, type, false);
    }
    int choice = pick(g, 12);
    if (choice == 0 && type <= REAL && !g->in_statement_function) {
        return call(g, type, depth);
    }
    Expression a = operand(g, type, depth);
    Type other = choice > 3 && type > INTEGER && pick(g, 4) == 0 ? (Type)pick(g, 2) : type;
    Expression b = operand(g, other, depth);
    if (choice <= 3) {
        return intrinsic(g, type, a, b, depth);
    }
    if (choice == 4) {
        return spell(a.size, a.places, "(-(%s))", a.text);
    }
    if (choice == 5 && type > INTEGER) {
        return spell(a.size, a.places + 2, "(%s)/%s", a.text, CHOOSE(g, "2.", "4"));
    }
    if (choice <= 7) {
        return spell(a.size * b.size * (type == COMPLEX ? 2 : 1), a.places + b.places, "(%s)*(%s)",
                     a.text, b.text);
    }
    return spell(a.size + b.size, a.places > b.places ? a.places : b.places,
                 choice % 2 ? "%s+(%s)" : "%s-(%s)", a.text, b.text);
}

Expression substring(Generator *g, const char *name, int length) {
    int half = length / 2;
    switch (pick(g, 4)) {
    case 0:
        return spell(0, 0, "%s", name);
    case 1:
        return spell(0, 0, "%s(%s:)", name, from_one_to(g, length).text);
    case 2:
        return spell(0, 0, "%s(:%s)", name, from_one_to(g, length).text);
    default: {
        Expression first = from_one_to(g, half);
        return spell(0, 0, "%s(%s:%d+(%s))", name, first.text, half - 1, from_one_to(g, half).text);
    }
    }
}

/* It leaves out S3, which is the variable that statements assign first. */
Expression string(Generator *g, int depth) {
    switch (pick(g, depth > 0 ? 6 : 4)) {
    case 0:
        return spell(0, 0, "'%s'",
                     CHOOSE(g, "A", "IT''S", "0123456789", " + ", "ELEVEN.LONG", "Z9 "));
    case 1:
        return substring(g, "S1", 23);
    case 2:
        return substring(g, "S2", 7);
    case 3:
        return substring(g, spell(0, 0, "SA(%s)", from_one_to(g, MOST_TRIPS).text).text, 13);
    default: {
        Expression first = string(g, depth - 1);
        return spell(0, 0, "%s//%s", first.text, string(g, depth - 1).text);
    }
    }
}

Expression condition(Generator *g, int depth) {
    const char *relation = CHOOSE(g, "LT", "LE", "EQ", "NE", "GE", "GT");
    int choice = pick(g, depth > 0 ? 9 : 6);
    if (choice == 0) {
        return spell(0, 0, "%s", CHOOSE(g, "P1", "P2", ".NOT.P1"));
    }
    if (choice == 1 && g->is_77) {
        Expression left = string(g, 1);
        return spell(0, 0, "%s.%s.%s", left.text, relation, string(g, 0).text);
    }
    if (choice < 6) {
        Expression left = number(g, (Type)pick(g, COMPLEX), 1);
        return spell(0, 0, "%s .%s. %s", left.text, relation,
                     choice == 2 ? "0" : number(g, (Type)pick(g, DOUBLE), 1).text);
    }
    const char *joint = g->is_77 ? CHOOSE(g, "AND", "OR", "EQV", "NEQV") : CHOOSE(g, "AND", "OR");
    Expression left = condition(g, depth - 1);
    return spell(0, 0, "%s(%s).%s.(%s)", choice == 6 ? ".NOT." : "", left.text, joint,
                 condition(g, depth - 1).text);
}
