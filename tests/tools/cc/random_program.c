/* random-program SEED prints a program in the dialect whose result() is defined both by standard C
 * and by docs/reference/compiler.md. Every int expression is built to stay within a given number of
 * bits, and only whole statements have side effects. */
#include "tests/support/random.h"

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { FUNCTIONS = 7, LONG_BITS = 46, SMALL_BITS = 16, MOST_LOOPS = 2 };

typedef struct Writer {
    Random random;
    int function;               /* the one being written; it may call those before it */
    int extra_words[FUNCTIONS]; /* parameters beyond the first four */
    int variables;              /* of each type */
    int loops;                  /* open, with counters i0, i1 */
    int calls_left;
    int labels;
} Writer;

static void word_expression(Writer *w, int depth);
static void int_expression(Writer *w, int bits, int depth);
static void condition(Writer *w, int depth);
static void statements(Writer *w, int depth);

static int pick(Writer *w, int limit) {
    return random_below(&w->random, limit);
}

static uint64_t low_bits(int count) {
    return ((uint64_t)1 << count) - 1;
}

static uint64_t interesting_word(Writer *w) {
    uint64_t all = low_bits(60);
    switch (pick(w, 8)) {
    case 0:
        return pick(w, 4);
    case 1:
        return all - pick(w, 2);
    case 2:
        return low_bits(pick(w, 61));
    case 3:
        return low_bits(pick(w, 20)) << pick(w, 60) & all;
    case 4:
        return (uint64_t)1 << pick(w, 60);
    case 5:
        return all ^ low_bits(pick(w, 60));
    default:
        return random_bits(&w->random) & low_bits(pick(w, 2) ? 60 : pick(w, 60));
    }
}

/* Prints the text, with something random for each $ and letter:
 * W word, C condition, S statements, K word constant, V variable number, X index below 8,
 * N shift count, A word lvalue, and I, H and F ints of bits, bits - 1 and half as many bits. */
static void expand(Writer *w, const char *text, int bits, int depth) {
    static const char *const counts[] = {
        "$n", "$n", "$n", "(int)($W & 31)", "(int)($W % 61)", "(s0 < 0 ? 60 : s0 % 61)"};
    static const char *const lvalues[] = {
        "w$V",       "w$V",  "w$V",           "w$V",         "g",      "table[$X]", "p[$X]",
        "local[$X]", "r->w", "records[$X].w", "r->list[$X]", "pair.w", "*p",        "shared"};
    for (; *text; text++) {
        switch (*text == '$' ? *++text : 0) {
        case 'W':
            word_expression(w, depth - 1);
            break;
        case 'C':
            condition(w, depth - 1);
            break;
        case 'S':
            statements(w, depth - 1);
            break;
        case 'I':
            int_expression(w, bits, depth - 1);
            break;
        case 'H':
            int_expression(w, bits - 1, depth - 1);
            break;
        case 'F':
            int_expression(w, bits / 2, depth - 1);
            break;
        case 'K':
            printf("0%" PRIo64 "UL", interesting_word(w));
            break;
        case 'V':
            printf("%d", pick(w, w->variables));
            break;
        case 'n':
            printf("%d", pick(w, 61));
            break;
        case 'd':
            printf("%d", 1 + pick(w, pick(w, 4) ? 12 : 5000));
            break;
        case 'm':
            printf("%" PRIu64 "L", low_bits(bits));
            break;
        case 'k':
            printf("%" PRIu64 "L", random_bits(&w->random) & low_bits(pick(w, bits + 1)));
            break;
        case 'N':
            expand(w, counts[pick(w, depth > 0 ? 6 : 3)], bits, depth - 1);
            break;
        case 'A':
            expand(w, lvalues[pick(w, sizeof lvalues / sizeof *lvalues)], bits, depth - 1);
            break;
        case 'X':
            if (w->loops && pick(w, 3)) {
                printf("i%d", pick(w, w->loops));
            } else if (depth > 0 && pick(w, 2)) {
                expand(w, "$W & 7", bits, depth);
            } else {
                printf("%d", pick(w, 8));
            }
            break;
        default:
            putchar(*text);
        }
    }
}

#define EXPAND_ONE(w, forms, bits, depth)                                                          \
    expand(w, (forms)[pick(w, sizeof(forms) / sizeof *(forms))], bits, depth)

static void word_expression(Writer *w, int depth) {
    static const char *const leaves[] = {"$A", "$A", "w$V", "$K"};
    static const char *const forms[] = {"$A",
                                        "($W & $W)",
                                        "($W | $W)",
                                        "($W ^ $W)",
                                        "($W ^ $W)",
                                        "($W & $K)",
                                        "($W & ~$W)",
                                        "word_not($W)",
                                        "($W << $N & ALL)",
                                        "($W >> $N)",
                                        "($W >> $N & $m)",
                                        "(($W & $m) << $N & ALL)",
                                        "rotate_left($W, $N)",
                                        "mask_left($N)",
                                        "(($W >> 2) + ($W >> 1))",
                                        "(($W | 0777777) - ($W & 077777))",
                                        "(($W & $m) + $k)",
                                        "(($W >> 31) * ($W >> 30))",
                                        "(($W & 077777) * ($W & 0777777))",
                                        "(($W >> 13) * $d)",
                                        "($W / ($W | 1))",
                                        "($W % ($W | 1))",
                                        "($W / $d)",
                                        "($W % $d)",
                                        "(($W & $m) / $d)",
                                        "(($W & $m) % $d)",
                                        "($C ? $W : $W)",
                                        "(word)$C",
                                        "(word)($I + $m)",
                                        "(word)population($W)"};
    if (depth <= 0) {
        EXPAND_ONE(w, leaves, 1, 0);
    } else {
        EXPAND_ONE(w, forms, 1 + pick(w, LONG_BITS), depth);
    }
}

/* Its magnitude is below 2 to the power of bits. */
static void int_expression(Writer *w, int bits, int depth) {
    static const char *const tiny[] = {"$k", "(-$k)", "(long)(w$V & $m)", "(s$V % ($m + 1))",
                                       "(n$V % ($m + 1))"};
    static const char *const smalls[] = {
        "(long)s$V", "(long)s$V", "(long)r->s", "(long)pair.s", "$k", "(-$k)", "(long)smalls[$X]"};
    static const char *const longs[] = {"n$V", "n$V", "r->n", "counter", "(long)s$V", "$k"};
    static const char *const forms[] = {"($H + $H)",          "($H - $H)",
                                        "($H + $H)",          "(-$I)",
                                        "($F * $F)",          "($I / $d)",
                                        "($I % $d)",          "($I / -$d)",
                                        "($I / nonzero($I))", "($I % nonzero($I))",
                                        "($C ? $I : $I)",     "(long)$C",
                                        "(long)($W & $m)",    "((long)($W & $m) >> $N)",
                                        "($H * 2)",           "(magnitude($I) & $k)"};
    if (w->loops && bits >= 4 && pick(w, 8) == 0) {
        printf("(long)i%d", pick(w, w->loops));
    } else if (depth > 0 && bits > 1 && pick(w, 4)) {
        EXPAND_ONE(w, forms, bits, depth);
    } else if (bits >= LONG_BITS) {
        EXPAND_ONE(w, longs, bits, 0);
    } else if (bits >= SMALL_BITS) {
        EXPAND_ONE(w, smalls, bits, 0);
    } else {
        EXPAND_ONE(w, tiny, bits, 0);
    }
}

static void condition(Writer *w, int depth) {
    static const char *const forms[] = {
        "($I < $I)",        "($I <= $I)",  "($I == $I)", "($I != $I)",
        "($I > $k)",        "($I >= 0)",   "($I == 0)",  "(s$V < s$V)",
        "(s$V >= $d)",      "(s$V != -1)", "($W == $W)", "($W != $K)",
        "($W < $W)",        "($W >= $K)",  "(!$W)",      "(($W >> $n & 1) != 0)",
        "(($W & $K) == 0)", "flag",        "is_odd($W)"};
    static const char *const joins[] = {"($C && $C)", "($C || $C)", "(!$C)", "rarely($C)",
                                        "either($C, $W)"};
    static const int sizes[] = {2, SMALL_BITS, SMALL_BITS, LONG_BITS};
    if (depth > 0 && pick(w, 4) == 0) {
        EXPAND_ONE(w, joins, 1, depth + pick(w, 2));
    } else {
        EXPAND_ONE(w, forms, sizes[pick(w, 4)], depth);
    }
}

static void call(Writer *w) {
    int callee = pick(w, w->function);
    bool indirect = w->extra_words[callee] == 0 && pick(w, 3) == 0;
    expand(w, pick(w, 6) ? "w$V = " : "if ($C) return ", 1, 2);
    printf(indirect ? "(hook = f%d, hook)(" : "f%d(", callee);
    expand(w, "$W, $I, ", LONG_BITS, 2);
    expand(w, pick(w, 2) ? "$I, p" : pick(w, 2) ? "$I, table" : "$I, r->list", SMALL_BITS, 2);
    for (int i = 0; i < w->extra_words[callee]; i++) {
        expand(w, ", $W", 1, 1);
    }
    puts(");");
}

/* Counters stay from 0 to 7. */
static void loop(Writer *w, int depth) {
    static const char *const heads[] = {
        "for (int i%d = 0; i%d < 8; i%d++)",     "for (small i%d = 7; i%d >= 0; i%d--)",
        "for (int i%d = 0; i%d < limit; i%d++)", "for (small i%d = 1; i%d <= limit; i%d += 2)",
        "for (int i%d = limit; i%d > 0; --i%d)", "for (word i%d = 0; i%d != 3; i%d++)"};
    int i = w->loops++;
    printf(heads[pick(w, 6)], i, i, i);
    expand(w,
           pick(w, 2)   ? " {\n$S}\n"
           : pick(w, 2) ? " {\n$Sif ($C) break;\n$S}\n"
                        : " {\n$Sif ($C) continue;\n$S}\n",
           1, depth);
    w->loops--;
}

static void switch_statement(Writer *w, int depth) {
    int step = pick(w, 3) ? 1 : 7, count = 2 + pick(w, 8);
    expand(w, pick(w, 2) ? "switch ($I) {\n" : "switch ((long)($W & 15)) {\n", 4, 2);
    for (int i = 0, value = pick(w, 5) - 3; i < count; i++, value += step + (pick(w, 4) == 0)) {
        printf("case %d:\n", value);
        expand(w, pick(w, 4) ? "$Sbreak;\n" : pick(w, 2) ? "$S" : ";", 1, depth - 1);
    }
    expand(w, pick(w, 2) ? "default:\n$S}\n" : "}\n", 1, depth);
}

static void statement(Writer *w, int depth) {
    static const char *const words[] = {
        "$A = $W;\n",
        "w$V = $W;\n",
        "w$V ^= $W;\n",
        "$A ^= $W;\n",
        "n$V = $I;\n",
        "n$V = $I;\n",
        "r->n = $I;\n",
        "counter = $I;\n",
        "mix($W);\n",
        "flag = $C;\n",
        "{ word t = w0; w0 = w1; w1 = t; }\n",
        "r = &records[$X];\n",
        "p = $C ? table : r->list;\n",
        "swap(&w$V, &$A);\n",
        "records[$X] = *r;\n",
        "pair = (Pair){.w = $W};\n",
        "limit = (int)($W & 7);\n",
        "w$V = sum(3, $W, $W, $W);\n",
        "for (word *q = p; q < p + limit;) { word t = *q ^ w$V; *q++ = rotate_left(t, $n); }\n"};
    static const char *const smalls[] = {"s$V = $I;\n",    "s$V = $I;\n",
                                         "r->s = $I;\n",   "smalls[$X] = $I;\n",
                                         "pair.s = $I;\n", "if (s0 < 1000) s0++;\n"};
    static const char *const nested[] = {"if ($C) {\n$S}\n", "if ($C) {\n$S} else {\n$S}\n",
                                         "if ($C) {\n$S} else if ($C) return $W;\n"};
    int kind = pick(w, depth > 0 ? 20 : 12), label = w->labels++;
    if (kind < 2 && w->function > 0 && w->loops < MOST_LOOPS && w->calls_left-- > 0) {
        call(w);
    } else if (kind < 9) {
        EXPAND_ONE(w, words, LONG_BITS, 1 + pick(w, 3));
    } else if (kind < 12) {
        EXPAND_ONE(w, smalls, SMALL_BITS, 1 + pick(w, 3));
    } else if (kind < 15) {
        EXPAND_ONE(w, nested, 1, depth);
    } else if (kind < 18 && w->loops < MOST_LOOPS) {
        loop(w, depth);
    } else if (kind == 18) {
        switch_statement(w, depth);
    } else { /* a loop with two ways in */
        printf("{ int turns = 2; if (");
        condition(w, 1);
        printf(") goto middle%d;\ntop%d: ", label, label);
        statements(w, depth - 1);
        printf("middle%d: ", label);
        statements(w, depth - 1);
        printf("if (--turns) goto top%d; }\n", label);
    }
}

static void statements(Writer *w, int depth) {
    for (int count = 1 + pick(w, 2 + (depth > 0)); count > 0; count--) {
        statement(w, depth);
    }
}

static void function(Writer *w) {
    int extra = w->extra_words[w->function] = pick(w, 2) ? 0 : pick(w, 5);
    w->variables = 2 + pick(w, 4);
    w->calls_left = 2;
    printf("static word f%d(word w0, long n0, small s0, word *p", w->function);
    for (int i = 0; i < extra; i++) {
        printf(", word e%d", i);
    }
    puts(
        ") {\nRecord *r = &records[w0 & 7];\nPair pair = {w0, s0};\nbool flag = s0 > 0;\nint limit = (int)(w0 >> 3 & 7);");
    puts(pick(w, 2) ? "word *local = table;" : "word local[8] = {w0, 1, [6] = g};");
    for (int i = 1; i < w->variables; i++) {
        printf("word w%d = table[%d]; long n%d = n0 / %d; small s%d = smalls[%d];\n", i, i, i,
               i + 1, i, i);
    }
    for (int i = 0; i < extra; i++) {
        printf("w%d ^= rotate_left(e%d, %d);\n", i % w->variables, i, i);
    }
    statements(w, pick(w, 4));
    statements(w, pick(w, 3));
    printf("return pair.w ^ local[w1 & 7]");
    for (int i = 0; i < w->variables; i++) {
        printf(" ^ rotate_left(w%d, %d) ^ (word)(n%d + s%d + BIAS)", i, i, i, i);
    }
    puts(";\n}");
}

static const char prologue[] =
    "#include \"nos-support/lib/dialect.h\"\n#define ALL word_not(0)\n#define BIAS (1L << 50)\n"
    "typedef struct { word w; small s; } Pair;\n"
    "typedef struct { long n; word w, list[8]; small s; } Record;\n"
    "static Record records[8] = {{-5, $K}, {$k, $K, {$K, $K}, -3}, [5] = {.s = 9, .w = $K}};\n"
    "static word hash, g = $K, table[8] = {$K, $K, $K, $K, $K, $K, 0, ~0UL & 077777777777777777777};\n"
    "static volatile word shared;\nstatic long counter;\nstatic small smalls[8] = {0, 1, -1, $d, -$d, 65535, -65535};\n"
    "static word (*hook)(word, long, small, word *);\n"
    "static void mix(word x) { hash = rotate_left(hash, 7) ^ x ^ (word)population(hash); }\n"
    "static long nonzero(long n) { return n ? n : 3; }\n"
    "static long magnitude(long n) { return n < 0 ? -n : n; }\n"
    "static bool is_odd(word x) { if (x == 0) return false; return population(x) % 2; }\n"
    "static bool either(bool a, word b) { return a || b > 5; }\n"
    "static void swap(word *a, volatile word *b) { word t = *a; *a = *b; *b = t; }\n"
    "static word sum(int count, ...) { va_list list; word total = 0; va_start(list, count);\n"
    "while (count--) total = rotate_left(total, 1) ^ va_arg(list, word);\nva_end(list); return total; }\n";

static const char epilogue[] =
    "for (int i = 0; i < 8; i++) { mix(table[i]); mix(records[i].w); mix((word)(records[i].n + records[i].s + smalls[i] + BIAS));\n"
    "for (int j = 0; j < 8; j++) mix(records[i].list[j]); }\n"
    "return hash ^ g ^ shared ^ (word)(counter + BIAS);\n}\n";

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("usage: random-program SEED\n", stderr);
        return 2;
    }
    Writer w = {.random = {strtoull(argv[1], NULL, 10)}};
    expand(&w, prologue, LONG_BITS, 0);
    for (; w.function < FUNCTIONS; w.function++) {
        function(&w);
    }
    puts("word result(void) {\nfor (int i = 0; i < 3; i++) {");
    for (int callee = 0; callee < FUNCTIONS; callee++) {
        printf("mix(f%d(i ? hash : table[%d], i * counter / 3 - i, smalls[i + %d], table", callee,
               callee, callee % 5);
        for (int i = 0; i < w.extra_words[callee]; i++) {
            expand(&w, pick(&w, 2) ? ", $K" : ", hash", 1, 0);
        }
        puts("));");
    }
    printf("}\n%s", epilogue);
    return 0;
}
