/* Calls each function by value from COMPASS, with seeded arguments, and measures its error in units
 * of the last place of the true result; for COMPLEX, of its larger part. A third of the arguments
 * are moderate, a third span the function's range, and a third lie next to a zero or a boundary.
 *
 *     ftnlib_accuracy [CASES [FUNCTION]]     prints the largest error of each */
#include "tests/nos-support/programs/ftnlib/quad.h"
#include "tests/support/random.h"
#include "tests/support/sandbox.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef enum Type { REAL, DOUBLE, COMPLEX } Type;
typedef enum Domain { ANY, POSITIVE, UNIT, ANGLE, DEGREES, POWER, WHOLE_POWER } Domain;

typedef struct Function {
    const char *name;
    Type type;
    Domain domain;
    int largest_exponent;
    Quad (*of_one)(Quad);
    Quad (*of_two)(Quad, Quad);
    Complex (*of_complex)(Complex, Complex);
    const char *in_line; /* an expression that FTN compiles, in place of a library function */
} Function;

#define PI (4 * QUAD(atan)(1))

/* The angle is reduced first, which is exact in degrees. */
static Quad sind(Quad x) {
    int quadrants;
    Quad rest = QUAD(remquo)(x, 90, &quadrants) * PI / 180;
    return (quadrants & 2 ? -1 : 1) * (quadrants & 1 ? QUAD(cos)(rest) : QUAD(sin)(rest));
}

static Quad cosd(Quad x) {
    return sind(x + 90);
}

static Quad tand(Quad x) {
    return sind(x) / cosd(x);
}

static Quad product(Quad x, Quad y) {
    return x * y;
}

static Quad quotient(Quad x, Quad y) {
    return x / y;
}

#define OF_COMPLEX(name, result)                                                                   \
    static Complex name(Complex z, Complex w) {                                                    \
        (void)w;                                                                                   \
        return result;                                                                             \
    }
OF_COMPLEX(model_cabs, QUAD(cabs)(z))
OF_COMPLEX(model_csqrt, QUAD(csqrt)(z))
OF_COMPLEX(model_cexp, QUAD(cexp)(z))
OF_COMPLEX(model_clog, QUAD(clog)(z))
OF_COMPLEX(model_csin, QUAD(csin)(z))
OF_COMPLEX(model_ccos, QUAD(ccos)(z))
OF_COMPLEX(model_cpow, QUAD(cpow)(z, w))

#define BOTH(real, twice, domain, largest, ...)                                                    \
    {real, REAL, domain, largest, __VA_ARGS__}, {                                                  \
        twice, DOUBLE, domain, largest, __VA_ARGS__                                                \
    }

static const Function functions[] = {
    BOTH("SQRT", "DSQRT", POSITIVE, 900, .of_one = QUAD(sqrt)),
    BOTH("EXP", "DEXP", ANY, 9, .of_one = QUAD(exp)),
    BOTH("ALOG", "DLOG", POSITIVE, 900, .of_one = QUAD(log)),
    BOTH("ALOG10", "DLOG10", POSITIVE, 900, .of_one = QUAD(log10)),
    BOTH("SIN", "DSIN", ANGLE, 47, .of_one = QUAD(sin)),
    BOTH("COS", "DCOS", ANGLE, 47, .of_one = QUAD(cos)),
    BOTH("TAN", "DTAN", ANGLE, 47, .of_one = QUAD(tan)),
    BOTH("ASIN", "DASIN", UNIT, 0, .of_one = QUAD(asin)),
    BOTH("ACOS", "DACOS", UNIT, 0, .of_one = QUAD(acos)),
    BOTH("ATAN", "DATAN", ANY, 900, .of_one = QUAD(atan)),
    BOTH("ATAN2", "DATAN2", ANY, 400, .of_two = QUAD(atan2)),
    BOTH("SINH", "DSINH", ANY, 9, .of_one = QUAD(sinh)),
    BOTH("COSH", "DCOSH", ANY, 9, .of_one = QUAD(cosh)),
    BOTH("TANH", "DTANH", ANY, 20, .of_one = QUAD(tanh)),
    BOTH("XTOY", "DTOD", POWER, 900, .of_two = QUAD(pow)),
    BOTH("AMOD", "DMOD", ANY, 100, .of_two = QUAD(fmod)),
    BOTH("ANINT", "DNINT", ANY, 100, .of_one = QUAD(round)),
    {"DINT", DOUBLE, ANY, 100, .of_one = QUAD(trunc)},
    BOTH("XTOI", "DTOI", WHOLE_POWER, 8, .of_two = QUAD(pow)),
    {"ATANH", REAL, UNIT, 0, .of_one = QUAD(atanh)},
    {"ERF", REAL, ANY, 6, .of_one = QUAD(erf)},
    {"ERFC", REAL, ANY, 4, .of_one = QUAD(erfc)},
    {"SIND", REAL, DEGREES, 40, .of_one = sind},
    {"COSD", REAL, DEGREES, 40, .of_one = cosd},
    {"TAND", REAL, DEGREES, 40, .of_one = tand},
    {"CABS", COMPLEX, ANY, 900, .of_complex = model_cabs},
    {"CSQRT", COMPLEX, ANY, 900, .of_complex = model_csqrt},
    {"CEXP", COMPLEX, ANY, 9, .of_complex = model_cexp},
    {"CLOG", COMPLEX, ANY, 900, .of_complex = model_clog},
    {"CSIN", COMPLEX, ANY, 9, .of_complex = model_csin},
    {"CCOS", COMPLEX, ANY, 9, .of_complex = model_ccos},
    {"ZTOI", COMPLEX, WHOLE_POWER, 8, .of_complex = model_cpow},
    {"DMUL", DOUBLE, ANY, 400, .of_two = product, .in_line = "A*B"},
    {"DDIV", DOUBLE, ANY, 400, .of_two = quotient, .in_line = "A/B"},
};
enum { FUNCTIONS = sizeof functions / sizeof *functions, USUAL_CASES = 240 };
#define MOST_ERROR 2.0

/* The driver reads a function's number and X1 to X4, and writes X6 and X7. */
static const char job[] =
    "JOB.\nSETTL(32767)\nGET(CASES)\nCOMPASS(L=0)\nFTN(L=0)\nLGO.\nSAVE(RESULTS)\n~eor\n"
    "          IDENT  DRIVER\n"
    "          ENTRY  DRIVER\n"
    " ARG      MACRO  TAG,FLAG,WHERE\n"
    "          VFD    6/TAG,6/FLAG,48/WHERE\n"
    "          ENDM\n"
    " DRIVER   SA1    READING\n"
    "          RJ     =XINPC.\n"
    "          NZ     X6,DONE\n"
    "          SA5    CASE\n"
    "          SB2    X5\n"
    "          SB2    B2+B2\n"
    "          SA1    CASE+1\n"
    "          SA2    CASE+2\n"
    "          SA3    CASE+3\n"
    "          SA4    CASE+4\n"
    "          JP     B2+CALLS\n"
    " BACK     SA6    CASE\n"
    "          SA7    CASE+1\n"
    "          SA1    WRITING\n"
    "          RJ     =XOUTC.\n"
    "          EQ     DRIVER\n"
    " DONE     RJ     =XEND.\n"
    " CASE     BSS    5\n"
    " LIST     VFD    60/CASE+1,60/CASE+3,60/0\n"
    " FILES    DATA   5LCASES,7LRESULTS\n"
    " FORMAT   DATA   10H(5O20)\n"
    " READING  ARG    10,1,1\n"
    "          ARG    11,0,FILES\n"
    "          ARG    14,0,FORMAT\n"
    "          ARG    8,1,5\n"
    "          ARG    7,0,CASE\n"
    "          DATA   0\n"
    " WRITING  ARG    11,0,FILES+1\n"
    "          ARG    14,0,FORMAT\n"
    "          ARG    8,1,2\n"
    "          ARG    7,0,CASE\n"
    "          DATA   0\n"
    " CALLS    BSS    0\n";

static Quad random_fraction(Random *random) { /* from 1/2 to 1 */
    Quad high = (Quad)(random_bits(random) | 1ULL << 63), low = (Quad)random_bits(random);
    return QUAD(ldexp)(high + QUAD(ldexp)(low, -64), -64);
}

static Quad random_sized(Random *random, int low, int high) {
    Quad size = QUAD(ldexp)(random_fraction(random), random_between(random, low, high));
    return random_below(random, 2) ? size : -size;
}

static Quad random_argument(Random *random, const Function *f, int kind) {
    int largest = f->largest_exponent, bits = f->type == DOUBLE ? 96 : 48;
    Quad x = random_sized(random, -4, largest < 4 ? largest : 4);
    if (kind == 1) {
        x = random_sized(random, largest > 100 ? -largest : -60, largest);
    } else if (kind == 2) {
        Quad centre = random_below(random, 2) ? 1 : -1;
        if (f->domain == ANGLE || f->domain == DEGREES) {
            centre = (f->domain == ANGLE ? PI / 2 : 90) * QUAD(ceil)(random_sized(random, 1, 30));
        }
        Quad offset = random_sized(random, 2 - bits, -2);
        x = centre * (1 + (f->domain == UNIT ? -QUAD(fabs)(offset) : offset));
    }
    return f->domain == POSITIVE || f->domain == POWER ? QUAD(fabs)(x) : x;
}

static Quad value_of(const uint64_t words[2], Type type) {
    return from_word(words[0]) + (type == DOUBLE ? from_word(words[1]) : 0);
}

static Complex complex_of(const uint64_t words[2]) {
    return from_word(words[0]) + from_word(words[1]) * (Complex)I;
}

static void choose_arguments(Random *random, const Function *f, int kind, uint64_t words[5]) {
    for (int i = 0; i < 4; i += f->type == COMPLEX ? 1 : 2) {
        to_words(random_argument(random, f, i % 2 ? random_below(random, 3) : kind), words + i);
    }
    if (f->domain == POWER) { /* so that the result is anywhere in range */
        to_words(random_sized(random, -2, 9) / QUAD(log)(value_of(words, f->type)), words + 2);
    } else if (f->domain == WHOLE_POWER) {
        int most = kind == 1 ? 14 : 100; /* so that the result is in range */
        int power = random_between(random, -most, most);
        words[2] = power < 0 ? (uint64_t)-power ^ WORD_MASK : (uint64_t)power;
    }
}

static Complex true_result(const Function *f, const uint64_t words[4]) {
    Quad x = value_of(words, f->type), y = value_of(words + 2, f->type);
    if (f->domain == WHOLE_POWER) {
        y = words[2] >> 59 ? -(Quad)(words[2] ^ WORD_MASK) : (Quad)words[2];
    }
    if (f->of_complex) {
        return f->of_complex(complex_of(words),
                             f->domain == WHOLE_POWER ? y : complex_of(words + 2));
    }
    return f->of_two ? f->of_two(x, y) : f->of_one(x);
}

static Quad larger_part(Complex z) {
    return QUAD(fmax)(QUAD(fabs)(QUAD(creal)(z)), QUAD(fabs)(QUAD(cimag)(z)));
}

static double error_of(const Function *f, Complex truth, const uint64_t result[2]) {
    bool has_parts = f->type == COMPLEX && f->of_complex != model_cabs;
    Complex got = has_parts ? complex_of(result) : value_of(result, f->type);
    if (truth == 0) {
        return got == 0 ? 0 : INFINITY;
    }
    int last_place = QUAD(ilogb)(larger_part(truth)) - (f->type == DOUBLE ? 95 : 47);
    return (double)QUAD(ldexp)(larger_part(got - truth), -last_place);
}

typedef struct Case {
    uint64_t words[5];
    Complex truth;
} Case;

/* Below about 1e-264 the lower word of a pair underflows. */
static bool is_in_range(const Function *f, Complex truth) {
    return larger_part(truth) < 1e300 && (f->domain != WHOLE_POWER || larger_part(truth) > 1e-260);
}

static void choose_cases(int index, Case *cases, int count, Text *lines) {
    Random random = {(uint64_t)index};
    for (Case *c = cases; c < cases + count; c++) {
        do {
            choose_arguments(&random, &functions[index], (int)(c - cases) % 3, c->words);
            c->truth = true_result(&functions[index], c->words);
        } while (!is_in_range(&functions[index], c->truth) || (c->words[2] >> 48 & 03777) == 03777);
        text_printf(lines, "%020o", index);
        for (int i = 0; i < 4; i++) {
            text_printf(lines, "%020" PRIo64, c->words[i]);
        }
        text_printf(lines, "\n");
    }
}

static uint64_t read_octal(const char **text) {
    uint64_t value = 0;
    for (int i = 0; i < 20 && **text; i++) {
        value = value << 3 | (uint64_t)(*(*text)++ - '0');
    }
    return value;
}

static bool check_results(const Function *f, const Case *cases, int count, const char **results) {
    const Case *worst = cases;
    double largest = 0;
    for (const Case *c = cases; c < cases + count; c++) {
        uint64_t result[2];
        result[0] = read_octal(results);
        result[1] = read_octal(results);
        *results += **results == '\n';
        double error = error_of(f, c->truth, result);
        if (!(error <= largest)) {
            largest = error;
            worst = c;
        }
    }
    printf("%-7s %5.2f at %.17g, %.17g\n", f->name, largest, (double)from_word(worst->words[0]),
           (double)from_word(worst->words[f->type == COMPLEX ? 1 : 2]));
    bool must_be_exact =
        f->of_two == QUAD(fmod) || f->of_one == QUAD(round) || f->of_one == QUAD(trunc);
    return largest <= (must_be_exact ? 0 : MOST_ERROR);
}

/* Each call takes two words of the driver's table. */
static void add_call(const Function *f, Text *deck, Text *fortran) {
    if (f->in_line) {
        text_printf(deck, "+         SA1    LIST\n          RJ     =X%s\n", f->name);
        text_printf(fortran, "      DOUBLE FUNCTION %s(A,B)\n      DOUBLE A,B\n", f->name);
        text_printf(fortran, "      %s = %s\n      END\n", f->name, f->in_line);
    } else {
        text_printf(deck, "+         RJ     =X%s.\n", f->name);
    }
    text_printf(deck, "          EQ     BACK\n");
}

int main(int argc, char **argv) {
    int count = argc > 1 ? (int)strtol(argv[1], NULL, 10) : USUAL_CASES;
    Case *cases = calloc((size_t)count * FUNCTIONS, sizeof *cases);
    bool chosen[FUNCTIONS];
    Text deck = {0}, lines = {0}, fortran = {0};
    text_printf(&deck, "%s", job);
    for (int i = 0; i < FUNCTIONS; i++) {
        add_call(&functions[i], &deck, &fortran);
        chosen[i] = argc < 3 || strcmp(argv[2], functions[i].name) == 0;
        if (chosen[i]) {
            choose_cases(i, cases + i * count, count, &lines);
        }
    }
    text_printf(&deck, "          END    DRIVER\n~eor\n%s", text_string(&fortran));
    text_free(&fortran);

    Sandbox box;
    sandbox_open(&box);
    sandbox_write(&box, "cases", text_string(&lines));
    bool passed = sandbox_run_deck(&box, text_string(&deck), "--put", "CASES=cases", "--get",
                                   "RESULTS=results", NULL) == 0;
    const char *results = passed ? sandbox_read(&box, "results") : NULL;
    if (!passed) {
        sandbox_show(&box);
    }
    for (int i = 0; results && i < FUNCTIONS; i++) {
        passed &= !chosen[i] || check_results(&functions[i], cases + i * count, count, &results);
    }
    sandbox_close(&box);
    text_free(&deck);
    text_free(&lines);
    free(cases);
    return passed ? 0 : 1;
}
