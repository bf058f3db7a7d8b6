/* Shared by the assembler's tests. In their sources a | ends a line, and an operation with no
 * location has two blanks before it. */
#ifndef TESTS_COMPASS_TEST_H
#define TESTS_COMPASS_TEST_H

#include "tests/support/unit.h"
#include "tools/compass/compass.h"

/* Both put the first word at 200B. */
#define CPU_START "  IDENT T|  ABS|  ORG 200B|"
#define PP_START "  IDENT T,200B|  PERIPH|  ORG 200B|"

typedef struct Example {
    const char *source;
    const char *expected;
} Example;

typedef struct Assembly {
    int errors;
    CompassRecord record;
    char *messages;
    char *listing;
} Assembly;

/* Assembles the three parts joined. */
void assemble(Assembly *assembly, const char *start, const char *body, const char *end);
void free_assembly(Assembly *assembly);

/* Each example must assemble without a message, to words whose octal digits are the expected ones.
 * Blanks among those are ignored, and so are the passes that fill a CPU program's last word. */
void check_words(const char *start, const Example *examples, size_t count);
#define CHECK_WORDS(start, examples)                                                               \
    check_words(start, examples, sizeof(examples) / sizeof(Example))

int run_encoding_tests(void);
int run_language_tests(void);
int run_form_tests(void);
int run_error_tests(void);
int run_record_tests(void);

#endif
