/* No source may crash or hang the compiler. This damages the programs of the .cases files at random
 * and compiles them with the host build, where the sanitizers can watch.
 *
 *   ftn_mutation HOSTED-COMPILER FIRST-SEED LAST-SEED FILE...
 *
 * A source that fails is printed. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/random.h"
#include "tests/support/sandbox.h"

enum { MOST_LINES = 200000, LINE_SIZE = 200, LINES_IN_SOURCE = 1500, LINES_IN_RUN = 25 };

typedef struct Corpus {
    char **lines;
    int count;
} Corpus;

/* Takes the lines that look like FORTRAN statements. */
static void add_file(Corpus *corpus, const char *path) {
    char line[LINE_SIZE];
    FILE *file = fopen(path, "r");
    while (file != NULL && corpus->count < MOST_LINES && fgets(line, sizeof line, file) != NULL) {
        line[strcspn(line, "\n")] = 0;
        if (strspn(line, " 0123456789") >= 5 && strstr(line, "IDENT") == NULL) {
            corpus->lines[corpus->count++] = strdup(line);
        }
    }
    if (file != NULL) {
        fclose(file);
    }
}

/* Replaces a few characters, or none, by a fragment or by part of another line. */
static void add_damaged(Text *source, const char *line, const Corpus *corpus, Random *random) {
    static const char *const fragments[] = {
        "",     "(",    ")",      ",",    "=",     "*",
        "/",    "'",    "\"",     "$",    ":",     "0",
        "9H",   "1",    "-",      "**",   "//",    "I",
        "X",    "(I)",  "1.",     "D0",   ".NOT.", "(1.,2.)",
        "'AB'", ".EQ.", "131071", "777B", "(2:1)", "99999999999999",
        "*5",   "()",   ".AND.",  "(*)",  "1E300", "\n     +"};
    int length = (int)strlen(line);
    int at = random_between(random, random_below(random, 20) == 0 ? 0 : 5, length);
    int end = at + random_below(random, 3);
    const char *other = corpus->lines[random_below(random, corpus->count)];
    text_printf(source, "%.*s", at, line);
    if (random_below(random, 4) == 0) {
        other += random_below(random, (int)strlen(other));
        text_printf(source, "%.*s", random_below(random, 12), other);
    } else {
        text_printf(source, "%s",
                    fragments[random_below(random, sizeof fragments / sizeof *fragments)]);
    }
    text_printf(source, "%s\n", end < length ? line + end : "");
}

/* A unit with an error never reaches the later passes, so some sources are damaged only lightly. */
static void make_source(Text *source, const Corpus *corpus, Random *random) {
    int rarity = 1 << random_below(random, 8);
    int next = 0;
    for (int i = 0; i < LINES_IN_SOURCE; i++) {
        if (random_below(random, rarity * LINES_IN_RUN / 4) == 0) {
            next = random_below(random, corpus->count);
        }
        const char *line = corpus->lines[next++ % corpus->count];
        if (random_below(random, rarity) == 0) {
            add_damaged(source, line, corpus, random);
        } else {
            text_printf(source, "%s\n", line);
        }
    }
}

static bool survives(const char *compiler, const Corpus *corpus, int seed) {
    static const char *const statements[] = {"FTN(I=S,A=0,R=1,OL)", "FTN5(I=S,ET=0,L=0)",
                                             "FTN(I=S,A=0,L=0,D)", "FTN5(I=S,ET=0,L=0,DB,OPT=2)"};
    Random random = {(uint64_t)seed};
    Sandbox box;
    Text source = {0};
    make_source(&source, corpus, &random);
    sandbox_open(&box);
    sandbox_write(&box, "S", source.data);
    const char *argv[] = {compiler, statements[seed % 4], NULL};
    bool survived = sandbox_execute(&box, argv) == 0 &&
                    strstr(text_string(&box.errors), "COMPILATION TIME") != NULL;
    if (!survived) {
        fputs(source.data, stdout);
        fprintf(stderr, "seed %d fails under %s\n", seed, argv[1]);
        sandbox_show(&box);
    }
    sandbox_close(&box);
    text_free(&source);
    return survived;
}

int main(int argc, char **argv) {
    Corpus corpus = {calloc(MOST_LINES, sizeof(char *)), 0};
    for (int i = 4; i < argc; i++) {
        add_file(&corpus, argv[i]);
    }
    bool passed = corpus.count > 0;
    if (!passed) {
        fprintf(stderr, "usage: %s HOSTED-COMPILER FIRST-SEED LAST-SEED FILE...\n", argv[0]);
    }
    for (long seed = passed ? strtol(argv[2], NULL, 10) : 0;
         passed && seed <= strtol(argv[3], NULL, 10); seed++) {
        passed = survives(argv[1], &corpus, (int)seed);
    }
    for (int i = 0; i < corpus.count; i++) {
        free(corpus.lines[i]);
    }
    free((void *)corpus.lines);
    return passed ? 0 : 1;
}
