/* cdc6600 cc as a user meets it: linking, COMPASS fragments, the files it writes, and bad usage. */
#include "tests/support/unit.h"

#include <sys/stat.h>

/* Compiles a.c and up to two more files, runs the program, and returns X6. */
static unsigned long run(Sandbox *box, const char *second, const char *third) {
    if (sandbox_command(box, "cc", "-o", "out.cmp", "a.c", second, third, NULL) != 0 ||
        sandbox_command(box, "bare", "out.cmp", NULL) != 0) {
        sandbox_show(box);
        fail();
    }
    const char *x6 = strstr(box->output.data, "X6=");
    assert_non_null(x6);
    return strtoul(x6 + 3, NULL, 8);
}

static void units_share_only_external_names(void **state) {
    sandbox_write(*state, "a.c",
                  "static int n = 1; extern int shared[]; int other(void);\n"
                  "static int own(void) { return n++; }\n"
                  "int main(void) { own(); return own() * 100 + other() + shared[1]; }\n");
    sandbox_write(*state, "b.c",
                  "static int n = 30; int shared[2] = {0, 4};\n"
                  "static int own(void) { return n++; } int other(void) { return own(); }\n"
                  "int missing(void); int never_called(void) { return missing(); }\n");
    assert_int_equal(run(*state, "b.c", NULL), 234);
    assert_null(strstr(sandbox_read(*state, "out.cmp"), "never_called"));
    sandbox_write(*state, "c.c", "int shared[1];\n");
    assert_int_equal(sandbox_command(*state, "cc", "-o", "out.cmp", "a.c", "b.c", "c.c", NULL), 1);
    assert_contains(((Sandbox *)*state)->errors.data,
                    "c.c:1: error: 'shared' is already defined at b.c:1");
}

/* MIX spoils every register that it may, and calls back into C. */
static void fragments_call_and_are_called(void **state) {
    sandbox_write(*state, "a.c",
                  "int mix(int a, int b, int c, int d, int e, int f) __asm__(\"MIX\");\n"
                  "int base __asm__(\"BASE1\") = 7;\n"
                  "int back(int a, int b) __asm__(\"BACK\");\n"
                  "int back(int a, int b) { return a * 10 + b; }\n"
                  "int main(void) { int sum = 0;\n"
                  "  for (short i = 0; i < 3; i++) sum += mix(0, 0, 0, 0, i, 100);\n"
                  "  return sum; }\n");
    sandbox_write(
        *state, "b.cmp",
        " MIX      SA1    B7\n          IX1    X1+X5\n          SA2    BASE1\n"
        "          MX0    60\n          MX3    60\n          MX4    60\n          MX5    60\n          MX7    60\n"
        "          SB2    -9\n          SB3    -9\n          SB4    -9\n          SB5    -9\n"
        "          EQ     BACK\n");
    assert_int_equal(run(*state, "b.cmp", NULL), 1007 + 1017 + 1027);
}

/* Both coroutines are inside the same function at once, each with its own locals. */
static void swapping_b7_switches_coroutines(void **state) {
    sandbox_write(
        *state, "a.c",
        "void swap(void) __asm__(\"SWAP\");\n"
        "long *other __asm__(\"OTHER\"); static long stack[100], log;\n"
        "static void count(int from) { for (int i = from; i < from + 3; i++) { log = log * 10 + i; swap(); } }\n"
        "static void second(void) { for (;;) count(6); }\n"
        "long main(void) { stack[99] = (long)second; other = &stack[99]; count(1); return log; }\n");
    sandbox_write(
        *state, "b.cmp",
        " SWAP     SX6    B6\n          SA6    B7-B1\n          SA1    OTHER\n"
        "          SX7    A6\n          SA7    A1\n          SA2    X1\n          SB7    X1+B1\n"
        "          SB6    X2\n          JP     B6\n");
    assert_int_equal(run(*state, "b.cmp", NULL), 162738);
}

/* Frames are kept below B7 where that is safe. Here it is not, because of the call from check(). */
static void a_call_that_never_returns_sees_its_callers_arrays(void **state) {
    sandbox_write(
        *state, "a.c",
        "_Noreturn void halt(int value) __asm__(\"HALT\"); volatile int zero;\n"
        "_Noreturn void report(int *p) { volatile int big[50];\n"
        "  for (int i = 0; i < 50; i++) big[i] = -1;\n"
        "  halt(p[0] * 10 + p[1]); }\n"
        "void check(int *p) { volatile int room[30]; room[0] = zero; if (!room[0]) report(p); }\n"
        "int main(void) { int pair[2] = {4, 2}; check(pair); return 1; }\n");
    sandbox_write(*state, "b.cmp", " HALT     BX6    X1\n          PS\n");
    assert_int_equal(run(*state, "b.cmp", NULL), 42);
}

static void a_fragment_may_come_from_windows(void **state) {
    sandbox_write(*state, "a.c",
                  "int two(void) __asm__(\"TWO\"); int main(void) { return two(); }");
    sandbox_write(*state, "B.CMP", "\xEF\xBB\xBF TWO      SX6    2\r\n          JP     B6");
    assert_int_equal(run(*state, "B.CMP", NULL), 2);
}

static void zeroed_data_and_the_stack_come_last(void **state) {
    sandbox_write(*state, "a.c",
                  "extern long end[] __asm__(\"DATAEND\"); long zeroed[5000];\n"
                  "long main(void) { return (long)end - (long)zeroed; }\n");
    assert_int_equal(run(*state, "--stack", "123"), 5123);
    struct stat binary;
    assert_int_equal(sandbox_command(*state, "asm", "-o", "out.bin", "out.cmp", NULL), 0);
    assert_int_equal(stat(sandbox_path(*state, "out.bin"), &binary), 0);
    assert_true(binary.st_size < 1000);
}

static void volatile_accesses_all_happen(void **state) {
    Sandbox *box = *state;
    sandbox_write(box, "a.c",
                  "int main(void) { volatile int *p = (volatile int *)01000;\n"
                  "  *p; *p; *p = 1; *p = 2; return *p; }\n");
    assert_int_equal(run(box, NULL, NULL), 2);
    char order[10] = "";
    const char *at = sandbox_read(box, "out.cmp");
    for (int count = 0; count < 9 && (at = strstr(at + 1, " SA")); count++) {
        order[count] = at[3] >= '6' ? 'S' : 'L';
    }
    assert_string_equal(order, "LLSSL");
}

/* The pointer is beyond the field length, so a load made early would stop the program. */
static void a_guarded_load_waits_for_its_guard(void **state) {
    sandbox_write(*state, "a.c",
                  "struct s { int a[99], b; };\n"
                  "int f(struct s *p, int n, int valid) {\n"
                  "  for (int i = 0; i < n; i++) if (i == valid) n -= p->b;\n"
                  "  return n; }\n"
                  "int (*volatile call)(struct s *, int, int) = f;\n"
                  "int main(void) { return call((struct s *)131000, 7, -1); }\n");
    assert_int_equal(run(*state, NULL, NULL), 7);
}

static void the_map_gives_true_addresses(void **state) {
    Sandbox *box = *state;
    sandbox_write(
        box, "a.c",
        "int fib(int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }\n"
        "int pick(int n) { switch (n) { case 0: return 5; case 1: return 3; case 2: return fib(n);\n"
        "  case 3: return 9; case 4: return 8; case 5: return 1; } return 0; }\n"
        "int last(void) { return 0; } int (*volatile kept)(int) = pick;\n"
        "long main(void) { kept(1); return (long)last; }\n");
    char line[32];
    unsigned long address = run(box, "--origin", "2000");
    snprintf(line, sizeof line, "%06lo %06lo last\n", address, address + 1);
    assert_contains(sandbox_read(box, "out.map"), line);
    assert_contains(sandbox_read(box, "out.map"), "002000 ");
}

static void the_depfile_names_headers(void **state) {
    Sandbox *box = *state;
    sandbox_write(box, "my headers/n.h", "enum { N = VALUE };\n");
    sandbox_write(box, "a $b.c", "#include \"n.h\"\nint main(void) { return N; }\n");
    assert_int_equal(sandbox_command(box, "cc", "-I", "my headers", "-DVALUE=3", "--depfile", "d",
                                     "-o", "out.cmp", "a $b.c", NULL),
                     0);
    assert_string_equal(sandbox_read(box, "d"), "out.cmp: \\\n a\\ $$b.c \\\n my\\ headers/n.h\n");
}

static void an_error_names_the_line_and_keeps_the_old_output(void **state) {
    Sandbox *box = *state;
    sandbox_write(box, "out.cmp", "old");
    sandbox_write(box, "h.h", "\n\nfloat x;\n");
    sandbox_write(box, "a.c", "#include \"h.h\"\n");
    assert_int_equal(sandbox_command(box, "cc", "-o", "out.cmp", "a.c", NULL), 1);
    assert_string_equal(box->errors.data,
                        "h.h:3: error: the dialect has no 'float'\n    float x;\n    ^\n");
    sandbox_write(box, "a.c", "#include <stdio.h>\n");
    assert_int_equal(sandbox_command(box, "cc", "-o", "out.cmp", "a.c", NULL), 1);
    assert_contains(box->errors.data, "a.c:1");
    assert_string_equal(sandbox_read(box, "out.cmp"), "old");
}

static void a_failed_preprocessor_is_noticed_with_sigchld_ignored(void **state) {
    Sandbox *box = *state;
    sandbox_write(box, "a.c", "int main(void) { return 0; }\n#error stop\n");
    const char *const argv[] = {
        "env", "--ignore-signal=CHLD", getenv("CDC6600"), "cc", "-o", "out.cmp", "a.c", NULL};
    assert_int_equal(sandbox_execute(box, argv), 1);
    assert_contains(box->errors.data, "#error stop");
    assert_null(sandbox_read(box, "out.cmp"));
}

static void bad_usage_is_status_2(void **state) {
    Sandbox *box = *state;
    static const char *const cases[][4] = {{"-o", "x.cmp", "absent.c", "absent.c: No such file"},
                                           {"a.c", "a.c", "a.c", "-o is needed"},
                                           {"-ox.cmp", "--origin=9", "a.c", "not an octal address"},
                                           {"-ox.cmp", "--name=TOOLONG1", "a.c", "1 to 7"},
                                           {"-o", "./a.c", "a.c", "a.c"},
                                           {"-o", "no/x.cmp", "a.c", "no/x.cmp: No such file"}};
    sandbox_write(box, "a.c", "int main(void) { return 0; }\n");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        assert_int_equal(sandbox_command(box, "cc", cases[i][0], cases[i][1], cases[i][2], NULL),
                         2);
        assert_contains(box->errors.data, cases[i][3]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        sandbox_test(units_share_only_external_names),
        sandbox_test(fragments_call_and_are_called),
        sandbox_test(swapping_b7_switches_coroutines),
        sandbox_test(a_call_that_never_returns_sees_its_callers_arrays),
        sandbox_test(zeroed_data_and_the_stack_come_last),
        sandbox_test(a_fragment_may_come_from_windows),
        sandbox_test(volatile_accesses_all_happen),
        sandbox_test(a_guarded_load_waits_for_its_guard),
        sandbox_test(the_map_gives_true_addresses),
        sandbox_test(the_depfile_names_headers),
        sandbox_test(an_error_names_the_line_and_keeps_the_old_output),
        sandbox_test(a_failed_preprocessor_is_noticed_with_sigchld_ignored),
        sandbox_test(bad_usage_is_status_2)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
