/* Bad sources: each gives a message that names the line and the cause, and no binary. */
#include "tests/support/random.h"
#include "tests/tools/compass/compass_test.h"

#define TEN "1+1+1+1+1+"

static void check_errors(const char *start, const char *end, const Example *examples,
                         size_t count) {
    for (size_t i = 0; i < count; i++) {
        Assembly assembly;
        assemble(&assembly, start, examples[i].source, end);
        assert_contains(assembly.messages, examples[i].expected);
        bool is_warning = strstr(examples[i].expected, "warning") != NULL;
        assert_int_equal(assembly.errors == 0, is_warning);
        assert_int_equal(assembly.record.count > 0, is_warning);
        free_assembly(&assembly);
    }
}

static void cpu_errors(void **state) {
    static const Example examples[] = {
        {"  SA1 NONE", "t.cmp:4: error U: NONE is not defined\n      SA1 NONE\n"},
        {"A EQU B|B EQU 1", ":4: error U: B must be defined before this use"},
        {"A NO|A NO", ":5: error D: A is already defined"},
        {"A EQU 1|A SET 1", ":5: error D: A is already defined"},
        {"  FROB 1", "error O: FROB is not an operation"},
        {"SA1 B2", "error O: B2 is not an operation"},
        {"ENDRUN", "warning 6: ENDRUN is taken as a symbol"},
        {"  LDN 1", "LDN is a PP instruction"},
        {"  SA1 X1+X2", "SA1 cannot take these operands"},
        {"  SX B1", "SX cannot take these operands"},
        {"  SA1 1000000B", "does not fit in 18 bits"},
        {"  LX1 64", "count must be from -60 to 63"},
        {"  SX.N 1", "register's number"},
        {"X1 NO", "X1 is a register"},
        {"1A NO", "1A cannot be a symbol"},
        {"NINECHARS NO", "longer than 8 characters"},
        {"  CON NINECHARS", "NINECHAR... is longer than 8"},
        {"  CON X1", "a register is not allowed here"},
        {"  CON (1+2)*3", "no parentheses"},
        {"  CON 18B", "an 8 or a 9"},
        {"  CON 1152921504606846976", "does not fit in 60 bits"},
        {"  CON 12K", "unexpected K"},
        {"  DATA 1.0E400", "out of range"},
        {"  DATA TAG", "use CON"},
        {"  DATA C*OPEN", "no closing delimiter"},
        {"  DATA 1H{", "not in display code"},
        {"  VFD 61/0", "error V"},
        {"  VFD 3/8", "warning 7"},
        {"  SX1 4RABCD", "warning 7"},
        {"  BSS -1", "warning 7"},
        {"  BSSZ -1", "error A: the number of words is negative"},
        {"  BSS 377777B", "outside the processor's memory"},
        {"  BSS 300000B|  USE B|  BSS 300000B", ":1: error F: the program does not fit"},
        {"  CON =XOTHER", "OTHER is external"},
        {"  ENTRY NONE", "NONE is not defined"},
        {"  NO|  PERIPH", "must come before any code"},
        {"  CON " TEN TEN TEN TEN TEN TEN TEN "1", "runs past column 72"},
        {"M MACRO|  NO", ":4: error E: this definition has no ENDM"},
        {"  DUP 2|  NO", ":4: error E: this definition has no ENDD"},
        {"  IFEQ 1,2|  NO", ":4: error E: this condition skips as far as END"},
        {"M MACRO A|  SA1 A|  ENDM|  NO|  M NONE",
         ":8: error U: NONE is not defined\n      M NONE\n        ^~~~\n  which generates:\n"
         "      SA1 NONE\n          ^~~~\n"},
        {"M MACRO A|  ENDM|  M 1,2", "warning 8"},
        {"M MACRO A|  ENDM|  M (1", "warning 8: an argument has no closing parenthesis"},
        {"M MACROE A|  ENDM|  M B=1", "B is not a keyword"},
        {"M MACRO|  M|  ENDM|  M", "nested more than 100 deep"},
        {"A DUP 9999|B DUP 9999|B ENDD|A ENDD", "over a million statements"},
        {"  DUP 9HEQ N,2,1|  S[OPDUP*|  ENDD", "at most 777777B times"}, /* from a fuzzer */
        {"  PURGMAC NO|  PURGMAC READ|  READ", "READ is not an operation"},
        {"  XTEXT NOSUCH", "XTEXT cannot find NOSUCH"},
        {"  ERR TOO MANY TABLES", "error P: TOO MANY TABLES"},
        {"7 ERRNZ 1", "warning 7"},
        {"  ERRNG L-*-2|L NO", "error P"},
        {"F FILEC 1000B,100B", "SMALLER THAN 101B"},
    };
    (void)state;
    check_errors(CPU_START, "|  END", examples, sizeof examples / sizeof examples[0]);
}

static void pp_errors(void **state) {
    static const Example examples[] = {
        {"  UJN *+32", "more than 31 words away"},
        {"  LOC 5|L PSN|  LOC *O|  UJN L", "more than 31 words away"},
        {"  LDN 100B", "from 0 to 77B"},
        {"  ADN -1", "warning 7"},
        {"  LDN", "warning 8: an operand is missing"},
        {"  LDM 10000B", "does not fit in 12 bits"},
        {"  IAM 100B", "another operand"},
        {"  SA1 B2", "SA1 is not an operation"},
        {"  ORG 100B|  PSN", "below the origin"},
        {"  ORG 7777B|  LDC 0", "outside the processor's memory"},
    };
    (void)state;
    check_errors(PP_START, "|  END", examples, sizeof examples / sizeof examples[0]);
}

static void program_errors(void **state) {
    static const Example examples[] = {
        {"", "t.cmp:1: error O: the source has no program in it"},
        {"  NO|  END", ":2: error O: a program must begin with IDENT"},
        {"  IDENT T|  NO|", ":2: error O: END is missing"},
        {"  IDENT T|  ABS|  NO|  END", "start with ORG"},
        {"  IDENT T|  ORG 100B|  NO|  END", "an absolute address needs ABS"},
        {"  IDENT T|A CON A+A|  END", "do not cancel"},
        {"  IDENT T|A CON A*2|  END", "do not cancel"},
        {"  IDENT T|A CON A*A|  END", "cannot form this product"},
        {"  IDENT T|A CON A/2|  END", "division"},
        {"  IDENT T|A VFD 50/0,18/A|  END", "within one word"},
        {"  IDENT T|A BSS A|  END", "not a relocatable address"},
        {"  IDENT T|  CON -=XA|  END", "cannot form this combination"},
        {"  IDENT T|  ENTRY EIGHTCHR|EIGHTCHR NO|  END", "longer than 7"},
    };
    (void)state;
    check_errors("", "", examples, sizeof examples / sizeof examples[0]);
}

/* Real statements with random damage must give a binary or a message, and never both or neither.
 * The sanitizer build is what makes this a test of memory safety too. */
static void damaged_sources_are_reported(void **state) {
    static const char source[] =
        "  ENTRY GO|M MACRO A,B|  LOCAL L|L SX_A B|  IRP B|  CON B|  IRP|  ENDM|GO M 1,(2)|"
        "N MICRO 1,,/12/|  VFD 30/\"N\",30/GO|  ECHO 1,P=(1,2)|  DATA P.5E3,C*AB*|  USE B|"
        "F FILEC BUF,101B,FET=7|  READC F,BUF,8|  DUP 2,1|  SA1 =10HABC|  IFC EQ,*A*B*,1|  ERR|"
        "  QUAL Q|  LOC 5|  DIS 1,X|  QUAL|  USE //|BUF BSS 101B|  END GO|";
    static const char alphabet[] = "|| ,,*/+-=()$\"_.019ABLMX";
    Random random = {72};
    int accepted = 0;
    (void)state;
    for (int round = 0; round < 400; round++) {
        char damaged[sizeof source];
        Assembly assembly;
        memcpy(damaged, source, sizeof source);
        for (int changes = round % 4; changes > 0; changes--) {
            damaged[random_below(&random, sizeof source - 1)] =
                alphabet[random_below(&random, sizeof alphabet - 1)];
        }
        assemble(&assembly, "  IDENT T|", damaged, "");
        assert_int_equal(assembly.errors == 0, assembly.record.count > 0);
        assert_int_equal(assembly.errors > 0, strstr(assembly.messages, ": error ") != NULL);
        assert_true(round % 4 > 0 || assembly.errors == 0);
        accepted += assembly.errors == 0;
        free_assembly(&assembly);
    }
    assert_in_range(accepted, 100, 300);
}

int run_error_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cpu_errors),
        cmocka_unit_test(pp_errors),
        cmocka_unit_test(program_errors),
        cmocka_unit_test(damaged_sources_are_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
