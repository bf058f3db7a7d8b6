/* What the dialect lacks, or C forbids, is one message with file and line. Nothing crashes. */
#include "tests/support/unit.h"
#include "tests/tools/cc/fuzz_target.h"

static void assert_rejected(const char *text, const char *message) {
    char *errors = compile_text(text);
    assert_contains(errors, message);
    free(errors);
}

static void each_mistake_is_named(void **state) {
    static const char *const cases[][2] = {
        {"\n\nfloat d;", "t.c:3: error: the dialect has no 'float'"},
        {"# 40 \"x.h\" 1\n\nint n = 1.5 % 2;",
         "x.h:41: error: the operator does not suit a double"},
        {"struct s { int a : 3; };", "no bit-fields"},
        {"unsigned char c;", "no unsigned char"},
        {"void f(int n) { int a[n]; }", "a constant is needed"},
        {"int main(void) {\n return g(); }", "t.c:2: error: 'g' is not declared"},
        {"int g(void);\nint main(void) { return g(); }",
         "t.c:2: error: 'g' is used but never defined"},
        {"int g(void) __asm__(\"G\"); int main(void) { return g(); }", "never defined"},
        {"int n __asm__(\"STACK\"); int main(void) { return n; }",
         "STACK is also defined in COMPASS"},
        {"int f(void) { return 0; }", "there is no main"},
        {"long n = 0200000000000000000000;", "does not fit 60 bits"},
        {"short n = 131072;", "too large for a small"},
        {"int a[131073];", "larger than central memory"},
        {"int a[70000], b[70000]; int main(int i) { return a[i] + b[i]; }",
         "more than central memory"},
        {"int main(int i) { int a[70000], b[70000]; a[i] = 1; return b[i]; }",
         "local variables are larger"},
        {"int a[2] = {1, 2, 3};", "too many initialisers"},
        {"int a[2] = {[2] = 1};", "outside the array"},
        {"int n; int m = n;", "not constant"},
        {"int n = 1 / 0;", "not constant"},
        {"int *p = 5;", "a cast is needed"},
        {"const int n = 1; void f(void) { n++; }", "that is const"},
        {"void f(int a) { f(); }", "too few arguments"},
        {"void f(int a) { f(1, 2); }", "too many arguments"},
        {"void f(void) {} void f(void) {}", "already defined at t.c:1"},
        {"int f(int); int f(int *);", "another type"},
        {"void f(int a) { switch (a) { case 1: case 1:; } }", "appears twice"},
        {"void f(void) { break; }", "break outside a loop"},
        {"void f(void) {\n goto x;\n}", "t.c:2: error: label 'x' is not defined"},
        {"struct s { struct s inner; };", "no known size"},
        {"struct s { int a; } x; int f(void) { return x.b; }", "no member 'b'"},
        {"_Static_assert(sizeof(long) == 8, \"bytes\");", "static assertion failed: bytes"},
        {"void f(void) __asm__(\"lower\");", "not a COMPASS symbol"},
        {"unsigned n = __builtin_name(\"abc\");", "'a' has no display code"},
        {"int n\nint m;", "t.c:2: error: expected ';' before 'int'"},
        {"void f(void) {", "before the end of the file"},
    };
    (void)state;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_rejected(cases[i][0], cases[i][1]);
    }
}

static void deep_nesting_is_refused(void **state) {
    static const char *const cases[][3] = {{"int n = ", "(", "nested too deeply"},
                                           {"int n = ", "- ", "nested too deeply"},
                                           {"int ", "*", "nested too deeply"},
                                           {"void f(void) ", "{", "nested too deeply"},
                                           {"int n", "[1]", "nested too deeply"},
                                           {"", "struct {", "nested too deeply"},
                                           {"int f(int n) { return n", "+n", "too long"},
                                           {"void f(int n) { ", "n=", "nested too deeply"}};
    (void)state;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        size_t length = strlen(cases[i][1]), repeats = 20000;
        char *text = malloc(strlen(cases[i][0]) + repeats * length + 1),
             *end = stpcpy(text, cases[i][0]);
        while (repeats--) {
            end = stpcpy(end, cases[i][1]);
        }
        assert_rejected(text, cases[i][2]);
        free(text);
    }
}

/* Each line is a unit that is undefined, wrong or strange. It must compile or be refused with a
 * message, which compile_text() checks. */
static void odd_inputs_end_cleanly(void **state) {
    FILE *in = fopen("tests/tools/cc/odd-inputs.txt", "r");
    char *line = NULL;
    size_t room = 0;
    int count = 0;
    (void)state;
    assert_non_null(in);
    for (; getline(&line, &room, in) > 0; count++) {
        free(compile_text(line));
    }
    assert_true(count > 0);
    free(line);
    fclose(in);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_mistake_is_named),
                                       cmocka_unit_test(deep_nesting_is_refused),
                                       cmocka_unit_test(odd_inputs_end_cleanly)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
