/* The rarer forms that recovered programs use, each with the words that the manual's rule gives. */
#include "tests/tools/compass/compass_test.h"
#include "tools/compass/members.h"

static void line_counts(void **state) {
    static const Example examples[] = {
        {"  DUP 2,2|  CON 1||  CON 2", "0001 0001 0002"},
        {"  DUP 2,1|* NOT COUNTED|  CON 1|  CON 2", "0001 0001 0002"},
        {"  IFEQ 1,2,2|  CON 1||  CON 2", "0002"},
        {"  SKIP 1|                                   ONLY A COMMENT|  CON 1", "0001"},
        {"  ECHO 2,A=(1,2)||  CON A|  CON 7", "0001 0002 0007"},
        {"M MACRO|  SKIP 1||  CON 1|  ENDM|  M", "0001"},
        {"  IFEQ 1,2,5|  CON 1|  ELSE 1|  CON 2", "0002"},
    };
    (void)state;
    CHECK_WORDS(PP_START, examples);
}

static void parameters(void **state) {
    static const Example examples[] = {
        {"M MACRO (P,Q)|  CON P+Q|  ENDM|  M 1,2", "0003"},
        {"M MACRO P.Q/R=S|  CON P,Q,R,S|  ENDM|  M 1,2,3,4", "0001 0002 0003 0004"},
        {"M MACRO #|  LOCAL [1]|[1] CON #,[1]|  ENDM|  M 5|  M 6", "0005 0200 0006 0202"},
        {"M MACRO &,<|  CON &+<|  ENDM|  M 1,2", "0003"},
        {"M MACRO P,Q|  CON P&Q|  ENDM|  M 6,3", "0005"},
        {"M MACRO P,Q|  CON ;B,;A|  ENDM|  M 1,2", "0002 0001"},
        {"M MACRO P|  IFC EQ, P X ,1|  CON 1|  CON 2|  ENDM|  M X|  M Y", "0001 0002 0002"},
        {"  ECHO 2,C=(A, ,B C),N=(1,2,3)|  IFC NE,$C$ $,1|  CON N", "0001 0003"},
        {"M MACRO P|  IRP P|  DATA L/P/|  IRP|  ENDM|  M (A , B)", "0155 5502"},
    };
    (void)state;
    CHECK_WORDS(PP_START, examples);
}

static void relocatable_terms(void **state) {
    static const Example examples[] = {
        {"  USE A|N CON 1,2|L EQU **4-N*4|  CON L", "0001 0002 0010"},
        {"  USE A|N CON 1|M CON 2|  CON M+M-N,3*M-2*N", "0001 0002 0202 0203"},
        {"  CON 7|  USE A|N BSS 2|  ORG N|  CON 1|  USE *|  CON 2", "0007 0001 0002"},
        {"  USE A|N BSSZ 2|  USE 0|  ORG N+1|  CON 5|  USE *|  CON 6", "0006 0000 0005"},
        {"  CON =5,=1LA,=5|  LIT 5,100B", "0203 0204 0203 0005 0100"},
    };
    (void)state;
    CHECK_WORDS(PP_START, examples);
}

static void character_codes(void **state) {
    static const Example examples[] = {
        {"  CODE A|  DATA 2HA1|  CODE E|  DATA 2HA1|  CODE I|  DATA 2HA1", "4121 6101 2101"},
        {"  CODE A|  CODE E|  CODE *|  CON 1RA|  CODE *|  CON 1RA", "0041 0001"},
        {"  CHAR 1RA,77B|  CODE O|  DATA 2HAB", "7702"},
        {"  CODE A|  DATA 1HA,1LA", "4100 4100"},
    };
    (void)state;
    CHECK_WORDS(PP_START, examples);
}

static void positions_and_columns(void **state) {
    static const Example examples[] = {
        {"  VFD 3/1|  POS 3|  VFD 3/2", "1002"},
        {"  VFD 3/1|  VFD 3/2|- VFD 3/3", "1200 3000"},
        {"  COL 12|  EXN       1|  COL|  EXN       1", "2600 2601"},
        {"  CON *F", "0000"},
        {"L|  CON L", "0000 0200"},
    };
    (void)state;
    CHECK_WORDS(PP_START, examples);
}

static void constants(void **state) {
    static const Example examples[] = {
        {"  DATA #1F,0#AS4", "00000000000000000037 00000000000000000240"},
        {"  DATA 1.0P0,5.0P3", "20000000000000000001 17740000000000000050"},
        {"  DATA O17,D17,15E-1", "00000000000000000017 00000000000000000021 00000000000000000002"},
        {"  BASE M|  VFD 12/17,48/1S10", "0017 0000000000002000"},
    };
    (void)state;
    CHECK_WORDS(CPU_START, examples);
}

static void operations(void **state) {
    static const Example cpu[] = {
        {"L ZR,X1 L|  UX6,B2 X5|  EQ,B1,B2 L", "0301000200 26625 46000 0412000200"},
        {"  NO|+ NO|  NO|+ NO|  NO|  NO|+ NO",
         "46000 46000 6100046000 46000 46000 6100046000 46000 46000 46000 46000 46000"},
        {"  R= X1,1|  B1=1|  R= X1,1|  R= X2,2|  R= X3,-1|  R= X4,0",
         "7110000001 76110 76211 77301 76400"},
        {"AXX+X CPSYN IXX+X|  AX1 X2+X3", "36123"},
        {"ZXX CPOP 0,360B,120B|  ZX1 X2", "36120"},
        {"SXB+B OPDEF I,J,K|  NO|  ENDM|  SX1 B2+B3|  PURGDEF SXB+B", "46000"},
    };
    static const Example pp[] = {
        {"NEW PPOP 4,2700B|  NEW 5", "2705"},
        {"NEW PPOP 3,2000B|  NEW 123456B", "2012 3456"},
        {"NEW PPOP 2,0300B|  NEW *-1", "0376"},
        {"NEW PPOP 7,7300B|  NEW 1000B,5", "7305 1000"},
    };
    (void)state;
    CHECK_WORDS(CPU_START, cpu);
    CHECK_WORDS(PP_START, pp);
}

/* The first program goes at 111B, and its common blocks before it. */
static void linkage(void **state) {
    static const Example examples[] = {
        {"  IDENT A|  ENTRY FAR|  CON 0|FAR CON 0|  END|"
         "  IDENT B|  EXT FAR|NEAR EQU FAR+2|  VFD 30/NEAR,30/NEAR+1",
         "00000000000000000000 00000000000000000000 0000000114 0000000115"},
        {"  IDENT A|  ENTRY L|  USE /C/|C BSS 0|  USE 0|L BSS 0|"
         "  IF COM,C,1|  CON 1|  IF LOC,C,1|  CON 2|  IF LOC,L,1|  CON 3",
         "00000000000000000001 00000000000000000003"},
        {"  IDENT A|  ENTRY L|L CON 5|  BSS 2|  REP S/L,C/2",
         "00000000000000000005 00000000000000000005 00000000000000000005"},
    };
    (void)state;
    CHECK_WORDS("", examples);
}

static void system_macros(void **state) {
    static const Example examples[] = {
        {"  LDK 5|  LDK -5|  LDK 100B|  LDK LATE|LATE EQU 1", "1405 1505 2000 0100 2000 0001"},
        {"  ADK -1|  SBK 1|  SBK 100B|  LPK -7|  LMK -1", "1701 1701 2177 7677 1307 2377 7776"},
        {"  IPARAMS|  IFNE IP.CSET,IP.C63,1|  CON IP.MPPU", "0012"},
        {"  ZJP 1000B|  MJP 1000B", "0503 0100 1000 0603 0100 1000"},
        {"  XTEXT COMPCHI|  LDN 0|  ACN 1|  OAM 7,1|  RSTC|  DCN 1|T CHTB",
         "1400 7401 7301 0007 7501 0201 0202 0000"},
    };
    (void)state;
    CHECK_WORDS(PP_START, examples);
}

/* Each routine must bring with it all that it calls, whatever the program's base. */
static void every_deck_and_routine_assembles(void **state) {
    Members members = members_list();
    int tried = 0;
    (void)state;
    for (size_t i = 0; i < members.count; i++) {
        const Member *member = &members.items[i];
        bool is_deck = strncmp(member->name, "COM", 3) == 0;
        bool for_pp = is_deck && member->name[3] != 'C';
        char line[40];
        Assembly assembly;
        if (!is_deck && (member->kind != MEMBER_ROUTINE || strstr(member->name, "SYM=") != NULL)) {
            continue;
        }
        snprintf(line, sizeof line, is_deck ? "  XTEXT %s" : "  RJ =X%s", member->name);
        assemble(&assembly,
                 for_pp ? PP_START "  SST|  BASE M|CH EQU 10|NAME MICRO 1,,/T/|ACH BSS 0|  QUAL Q|"
                        : CPU_START "  BASE O|",
                 line, "|  END");
        if (assembly.errors != 0 || assembly.messages[0] != 0) {
            fail_msg("%s: %s", member->name, assembly.messages);
        }
        free_assembly(&assembly);
        tried++;
    }
    assert_true(tried > 60);
    free(members.items);
}

int run_form_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(line_counts),
        cmocka_unit_test(parameters),
        cmocka_unit_test(relocatable_terms),
        cmocka_unit_test(character_codes),
        cmocka_unit_test(positions_and_columns),
        cmocka_unit_test(constants),
        cmocka_unit_test(operations),
        cmocka_unit_test(linkage),
        cmocka_unit_test(system_macros),
        cmocka_unit_test(every_deck_and_routine_assembles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
