/* Fields, symbols, blocks, macros and conditions. Most are PP programs, whose words are short. */
#include "tests/tools/compass/compass_test.h"

#define TEN "          "

static void fields(void **state) {
    static const Example examples[] = {
        {"* CON 1| L CON L|" TEN TEN "         CON 2", "0200"},
        {"          EXN                1 IS A COMMENT IN COLUMN 30", "2600"},
        {"          CON               1 IS AN OPERAND IN COLUMN 29", "0001"},
        {"l\tcon\tl\tcomment \xC3\xA9\r|\texn\t\t7\r", "0200 2600"},
        {"  CON 0000000000000000000000000000000000000000000000000000000000000001,2DECK        12|"
         ",3,4",
         "0001 0027 0004"},
        {"  DATA 0L|  DATA H/A" TEN TEN TEN TEN TEN TEN "|,B/",
         "0155 5555 5555 5555 5555 5555 5555 5555 5555 5555 5555 5555 5555 5555 5555 5555"
         "5555 5555 5555 5555 5555 5555 5555 5555 5555 5555 5555 5555 5555 5555 5555 5502"},
    };
    (void)state;
    CHECK_WORDS(PP_START, examples);
}

static void symbols_and_blocks(void **state) {
    static const Example examples[] = {
        {"  CON A,B|A EQU 5|B = A*2", "0005 0012"},
        {"N SET 1|  CON N|N SET N+1|  CON N|N MAX 3,-9,7,4|  CON N|N MIN 3,1|  CON N",
         "0001 0002 0007 0001"},
        {"A EQU 1|  QUAL Q|  CON A,//A,/R/A|A EQU 2|  QUAL R|A EQU 3|  QUAL *|  CON A|  QUAL|  CON A",
         "0002 0001 0003 0002 0001"},
        {"  USE B|B CON C|  USE //|Z BSS 9|  USE C|C CON Z|  USE 0|  CON B,=5,=5",
         "0204 0203 0203 0005 0205 0206"},
        {"  CON 1|  USE B|  CON 2|  USE *|  CON 3", "0001 0003 0002"},
        {"  USE B|A BSSZ 2|N EQU *-A|  BSSZ N|  USE *|  CON N", "0002 0000 0000 0000 0000"},
        {"  CON 1,2,3|  ORG 200B|  BSSZ 2|  ORG *+2|  CON 4", "0000 0000 0003 0000 0004"},
        {"  CON L,=SV|L LIT 1,2", "0203 0202 0000 0001 0002"},
        {"  SST|  CON ACTR,CCDR|CCDR EQU 1", "0064 0001"},
    };
    (void)state;
    CHECK_WORDS(PP_START, examples);
}

static void macros(void **state) {
    static const Example examples[] = {
        {"M MACRO A,B|  CON A,B+1|  ENDM|  M 1,2|L M (L,7)", "0001 0003 0202 0007 0001"},
        {"  MACRO M,L,A|L CON A|  ENDM|X M X|  M 3", "0200 0003"},
        {"M MACRO|  LOCAL L|L CON L|  ENDM|  M|  M", "0200 0201"},
        {"M MACRO A|  LD_A 1|  CON 1R_A,AA|  ENDM|  M N|AA EQU 7", "1401 0016 0007"},
        {"M MACRO N|  CON N|  IFGT N,1,1|  M N-1|  ENDM|  M 3", "0003 0002 0001"},
        {"M MACRO N,V|N MACRO|  CON V|N ENDM|M ENDM|  M A,5|  M B,6|  B|  A", "0006 0005"},
        {"M MACRO A\t\tCOMMENT|\tEXN\tA\tCOMMENT|  ENDM|  M", "2600"},
        {"M MACROE A=1,B|  CON A,B|  ENDM|  M B=2|  M B=3,A=4", "0001 0002 0004 0003"},
        {"M MACRO A|  IRP A|  CON A,0|  IRP|  CON 7|  ENDM|  M (1,(2,3))|  M",
         "0001 0000 0002 0003 0000 0007 0007"},
        {"LDN MACRO A|  CON A|  ENDM|  LDN 1|GET OPSYN LDD|  GET 2", "0001 3002"},
        {"  DUP 2|  CON *|  ENDD|  DUP 0,1|  CON 7", "0200 0201"},
        {"A DUP 2|B DUP 2|  CON 1|B ENDD|  CON 2|A ENDD", "0001 0001 0002 0001 0001 0002"},
        {"N SET 0|  DUP 99|N SET N+1|  IFEQ N,2,1|  STOPDUP|  CON N|  ENDD", "0001 0002"},
        {"  ECHO ,A=(1,2,3),B=(4,5)|  CON A,B|  ENDD", "0001 0004 0002 0005"},
        {"  RMT|  CON 1|  RMT|R RMT|  CON 2|  RMT|  CON 3|R HERE|  CON 4", "0003 0002 0004 0001"},
        {"S RMT|S CON 5|  RMT|U RMT|U CON 6|  RMT|  CON =XS", "0201 0005"},
        {"M MICRO 2,2,/1234/|  CON \"M\"B|N MICCNT M|  CON N", "0023 0002"},
        {"D DECMIC 12|O OCTMIC 12,3|  DATA L/\"D\"\"O\"/", "3435 3334 3700"},
        {"  BASE O|M BASE D|  DATA L/\"M\"/,L*\"DATE\"*", "1700 5542 4250 3334 5033 3457"},
        {"F SUBR|  UJN FX|  RJM F", "0100 0200 0375 0200 0201"},
    };
    static const Example opdefs[] = {
        {"IXX/X OPDEF I,J,K|  PX.J|  PX.K|  FX.I X.J/X.K|  ENDM|  IX1 X2/X3", "27202 27303 44123"},
        {"JPXQ OPDEF J,K|  SB1 X.J+K|  JP B1|  ENDM|  JP X4+2*3", "6214000006 0211000000"},
    };
    (void)state;
    CHECK_WORDS(PP_START, examples);
    CHECK_WORDS(CPU_START, opdefs);
}

static void conditions(void **state) {
    static const struct {
        const char *test;
        bool holds;
    } tests[] = {
        {"IFEQ 1,1", true},      {"IFEQ 1,2", false},      {"IFEQ 0,-0", true},
        {"IFNE 1,2", true},      {"IFNE ,", false},        {"IFLT -1,0", true},
        {"IFLT 1,1", false},     {"IFLE 1,1", true},       {"IFLE 2,1", false},
        {"IFGT 2,1", true},      {"IFGT 1,1", false},      {"IFGT 1S58,-1S58", true},
        {"IFGE 1,1", true},      {"IFGE -2,-1", false},    {"IFPL 0", true},
        {"IFMI -0", true},       {"IFMI 3", false},        {"IFC EQ,*A*A*", true},
        {"IFC NE,/A,B//", true}, {"IFC LT,*A*B*", true},   {"IFC -EQ,***", false},
        {"IF DEF,EARLY", true},  {"IF DEF,LATE", false},   {"IF -DEF,NEVER", true},
        {"IF ABS,EARLY", true},  {"IF REL,EARLY", false},  {"IF SET,EARLY", false},
        {"IF REG,2+X1", true},   {"IF REG,EARLY", false},  {"IF MIC,DATE", true},
        {"IF MAC,READ", true},   {"IF MAC,NOSUCH", false}, {"IF EXT,EARLY", false},
    };
    static const Example examples[] = {
        {"A IFEQ 1,2|B IFEQ 1,1|  CON 1|B ELSE|  CON 2|B ENDIF|A ELSE|  CON 3|A ENDIF", "0003"},
        {"  SKIP 2|* NOT COUNTED|  CON 1|  CON 2|  CON 3", "0003"},
        {"  IFPP 1|  CON 1|  IFCP 1|  CON 2", "0001"},
        {"  ERRNG 0|  ERRZR 1|  ERRNZ L-*|  ERRPL -1|L CON 1", "0001"},
    };
    (void)state;
    for (size_t i = 0; i < sizeof tests / sizeof tests[0]; i++) {
        char source[200];
        snprintf(source, sizeof source,
                 "EARLY EQU 1|  %s|  CON 1|  ELSE|  CON 2|  ENDIF|  %s,1|  CON 3|LATE EQU 1",
                 tests[i].test, tests[i].test);
        check_words(PP_START, &(Example){source, tests[i].holds ? "0001 0003" : "0002"}, 1);
    }
    CHECK_WORDS(PP_START, examples);
}

int run_language_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fields),
        cmocka_unit_test(symbols_and_blocks),
        cmocka_unit_test(macros),
        cmocka_unit_test(conditions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
