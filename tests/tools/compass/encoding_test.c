/* Instructions and constants against words encoded from the instruction formats, not from the
 * opcode tables, so that a wrong row there shows here. */
#include "tests/support/random.h"
#include "tests/tools/compass/compass_test.h"

#include <math.h>

static void branches(void **state) {
    static const Example examples[] = {
        {"  PS", "00 00 000000"},
        {"  RJ 1234B", "01 00 001234"},
        {"  RE B2+5|  WE 6", "01 12 000005 6100046000  01 20 000006"},
        {"  XJ|  XJ B3+7", "01 30 000000 6100046000  01 33 000007"},
        {"  JP 300B|  JP B6|  JP B2+1", "0200000300 6100046000 0266000000 6100046000 0222000001"},
        {"  ZR X1,2|  NZ X2,3|  PL X3,4|  NG X4,5", "0301000002 0312000003 0323000004 0334000005"},
        {"  MI X4,5|  IR X5,6|  OR X6,7|  DF X7,1", "0334000005 0345000006 0356000007 0367000001"},
        {"  ID X0,2|  EQ B1,B2,3|  NE B3,B4,5", "0370000002 0412000003 0534000005"},
        {"  GE B1,B2,3|  LT B3,B4,5", "0612000003 0734000005"},
        {"  LE B1,B2,3|  GT B3,B4,5", "0621000003 0743000005"},
        {"  LE B1,3|  GT B3,5|  GE B1,3|  LT B3,5", "0601000003 0703000005 0610000003 0730000005"},
        {"  ZR B1,2|  NZ B2,3|  PL B3,4|  NG B4,5", "0410000002 0520000003 0630000004 0740000005"},
        {"  EQ B1,2|  NE B2,3|  MI B4,5|  EQ 6", "0410000002 0520000003 0740000005 0400000006"},
    };
    (void)state;
    CHECK_WORDS(CPU_START, examples);
}

static void operations_on_registers(void **state) {
    static const Example examples[] = {
        {"  BX1 X2|  BX1 X2*X3|  BX1 X2+X3|  BX1 X2-X3", "10122 11123 12123 13123"},
        {"  BX1 -X3|  BX1 -X3*X2|  BX1 -X3+X2|  BX1 -X3-X2", "14133 15123 16123 17123"},
        {"  LX1 12|  AX2 59|  LX3 -6|  MX4 -12", "20114 21273 20366 43460"},
        {"  LX1 B2,X3|  AX1 X3,B2|  LX1 B2|  AX1 X3", "22123 23123 22121 23103"},
        {"  NX1 B2,X3|  ZX1 X3|  UX1 X3,B2|  PX1 B2,X3", "24123 25103 26123 27123"},
        {"  NX1|  UX2 B3|  CX6 X5|  NO 5", "24101 26232 47655 46005"},
        {"  FX1 X2+X3|  FX1 X2-X3|  DX1 X2+X3|  DX1 X2-X3", "30123 31123 32123 33123"},
        {"  RX1 X2+X3|  RX1 X2-X3|  IX1 X2+X3|  IX1 X2-X3", "34123 35123 36123 37123"},
        {"  FX1 X2*X3|  RX1 X2*X3|  DX1 X2*X3|  IX1 X2*X3", "40123 41123 42123 42123"},
        {"  FX1 X2/X3|  RX1 X2/X3", "44123 45123"},
        {"  SA1 A2+3|  SA1 B2+3|  SA1 X2+3|  SA1 3", "5012000003 5112000003 5212000003 5110000003"},
        {"  SA1 X2+B3|  SA1 A2+B3|  SA1 A2-B3|  SA1 B2+B3|  SA1 B2-B3",
         "53123 54123 55123 56123 57123"},
        {"  SB1 A2+3|  SB1 B2-3|  SB1 X2+3|  SB1 -1",
         "6012000003 6112777774 6212000003 6110777776"},
        {"  SB1 X2+B3|  SB1 A2+B3|  SB1 A2-B3|  SB1 B2+B3|  SB1 B2-B3",
         "63123 64123 65123 66123 67123"},
        {"  SX1 A2+3|  SX1 4+B2-1|  SX1 X2+3|  SX1 -0",
         "7012000003 7112000003 7212000003 7110777777"},
        {"  SX1 B3+X2|  SX1 B3+A2|  SX1 -B3+A2|  SX1 B2+B3|  SX1 -B3+B2",
         "73123 74123 75123 76123 77123"},
        {"  SX1 X2|  SX1 A2|  SX1 B2|  SX1 -B2", "73120 74120 76120 77102"},
        {"R EQU 3|  SX.R B.R+B.1|  R= X1,X1|  R= B2,X1|  R= X3,5", "76331 63210 7130000005"},
    };
    (void)state;
    CHECK_WORDS(CPU_START, examples);
}

static void forcing_upper(void **state) {
    static const Example examples[] = {
        {"  NO|  SX1 1|  SX2 2", "46000 7110000001 46000  7120000002"},
        {"  BX1 X1|  BX2 X2|  BX3 X3|  SX4 *", "10111 10222 10333 46000  7140000201"},
        {"  BX1 X1|L BX2 X2|  SX1 L", "10111 46000 6100046000  10222 7110000201"},
        {"  BX1 X1|+ BX2 X2", "10111 46000 6100046000  10222"},
        {"  RJ 1|  BX2 X2", "0100000001 6100046000  10222"},
        {"  RJ 1|- BX2 X2", "0100000001 10222"},
        {"  RJ 1|- VFD 30/5", "0100000001 0000000005"},
        {"  EQ 1|  BX2 X2", "0400000001 6100046000  10222"},
        {"  EQ B1,B2,1|  BX2 X2", "0412000001 10222"},
        {"  BX2 X2|  XJ", "10222 46000 6100046000  0130000000"},
        {"  EQ 1|L EQU *|  SX1 L", "0400000001 6100046000  7110000200"},
        {"  VFD 6/1|  BX2 X2", "01000 10222"},
    };
    (void)state;
    CHECK_WORDS(CPU_START, examples);
}

static void pp_instructions(void **state) {
    static const Example examples[] = {
        {"  PSN|  LJM 1234B|  RJM 1234B,5", "2400 0100 1234 0205 1234"},
        {"L UJN L|  ZJN L|  NJN M|  PJN *+31|M MJN *-31", "0300 0476 0502 0637 0740"},
        {"  UJN 2|  UJN -2", "0302 0375"},
        {"  SHN 6|  SHN -6|  LMN 1|  LPN 77B|  SCN 3", "1006 1071 1101 1277 1303"},
        {"  LDN 1|  LCN 2|  ADN 3|  SBN 4", "1401 1502 1603 1704"},
        {"  LDC 123456B|  ADC -1|  LPC 3RABC|  LMC 0", "2012 3456 2177 7776 2201 0203 2300 0000"},
        {"  EXN|  MXN|  MAN|  RPN", "2600 2610 2620 2700"},
        {"  LDD 1|  ADD 1|  SBD 1|  LMD 1|  STD 1|  RAD 1|  AOD 1|  SOD 1",
         "3001 3101 3201 3301 3401 3501 3601 3701"},
        {"  LDI 1|  ADI 1|  SBI 1|  LMI 1|  STI 1|  RAI 1|  AOI 1|  SOI 1",
         "4001 4101 4201 4301 4401 4501 4601 4701"},
        {"  LDM 1|  ADM 1,2|  SBM -1,2|  LMM 1", "5000 0001 5102 0001 5202 7776 5300 0001"},
        {"  STM 1|  RAM 1|  AOM 1|  SOM 1", "5400 0001 5500 0001 5600 0001 5700 0001"},
        {"  CRD 1|  CRM 2,3|  CWD 4|  CWM 5,6", "6001 6103 0002 6204 6306 0005"},
        {"  AJM 1,2|  IJM 1,2|  FJM 1,2|  EJM 1,2", "6402 0001 6502 0001 6602 0001 6702 0001"},
        {"  IAN 1|  IAM 2,3|  OAN 4|  OAM 5,6", "7001 7103 0002 7204 7306 0005"},
        {"  ACN 1|  DCN 42B|  FAN 3|  FNC 4,5", "7401 7542 7603 7705 0004"},
        {"  CON 1,-1|  DATA 5,3HABC|  DIS ,*AB*", "0001 7776 0005 0102 0355 0102 0000"},
        {"  VFD 6/1|  VFD 6/2,18/3|- VFD 3/7|+ VFD 3/1|  PSN", "0102 0000 0300 7000 1000 2400"},
        {"  LDM =7|B1 LDM B1", "5000 0204 5000 0202 0007"},
        {"  LOC 10B|L UJN L|  LDN *|  LOC *O|  CON *", "0300 1411 0202"},
    };
    (void)state;
    CHECK_WORDS(PP_START, examples);
}

static void constants(void **state) {
    static const Example examples[] = {
        {"  DATA 10,-10", "00000000000000000012 77777777777777777765"},
        {"  DATA 77777777777777777777B,O17", "77777777777777777777 00000000000000000017"},
        {"  DATA 1152921504606846974", "77777777777777777776"},
        {"  DATA 1S59,3E2,40BS-3",
         "40000000000000000000 00000000000000000454 00000000000000000004"},
        {"  DATA 1.0,-1.0,0.0", "17204000000000000000 60573777777777777777 00000000000000000000"},
        {"  DATA .5,1.4B,1.0S48", "17174000000000000000 17206000000000000000 20014000000000000000"},
        {"  DATA 0.1,1.0E2", "17146314631463146315 17266200000000000000"},
        {"  DATA 1.0EE0", "17204000000000000000 16400000000000000000"},
        {"  DATA 2HAB,2LAB", "01025555555555555555 01020000000000000000"},
        {"  DATA 2RAB,2AAB", "00000000000000000102 55555555555555550102"},
        {"  DATA 9CABCDEFGHI", "01020304050607101100 00000000000000000000"},
        {"  DATA 9ZABCDEFGHI", "01020304050607101100"},
        {"  DATA L*A, B*,0LX+Y", "01565502000000000000 30453100000000000000"},
        {"  DATA 4LA", "01555555000000000000"},
        {"  DIS 1,A B|  DIS ,/A/", "01550255555555555555 01000000000000000000"},
        {"  SX1 1LA|  SX1 1RA+1|  SX1 1R,|  SX1 2HAB",
         "7110010000 7110000002 7110000056 7110010255"},
        {"  VFD 42/0LOUTPUT,18/3", "17252420252400 000003"},
        {"  VFD 8/1LA,52/-0", "01177777777777777777"},
        {"  VFD 48/1,24/77777777B,48/$", "0000000000000001 7777 7777 0000000000000057"},
        {"  BASE O|  VFD 36/10,36/10D", "0000000010 0000000012"},
        {"  BASE M|  VFD 30/10|  LX1 10|  BASE *|  LX1 10B", "0000000010 20110 20110"},
        {"  VFD 15/2+3*4,15/-7/2,15/7/0,15/5&3", "00016 77774 00000 00006"},
        {"  CON 123456789*1000000000", "06664664564535111000"},
        {"  VFD 30/1-1,30/*P", "0000000000 0000000036"},
    };
    (void)state;
    CHECK_WORDS(CPU_START, examples);
}

/* The host's long double has 64 bits, so it can tell whether 48 were rounded to the nearest. */
static void floating_point_is_rounded_to_nearest(void **state) {
    enum { COUNT = 300 };
    Random random = {6600};
    long double wanted[COUNT];
    Text source = {0};
    Assembly assembly;
    CompassProgram program;
    (void)state;
    for (int i = 0; i < COUNT; i++) {
        char number[60];
        snprintf(number, sizeof number, "%d.%09d%09dE%d", random_between(&random, 1, 999),
                 random_below(&random, 1000000000), random_below(&random, 1000000000),
                 random_between(&random, -270, 300));
        wanted[i] = strtold(number, NULL);
        text_printf(&source, "  DATA %s|", number);
    }
    assemble(&assembly, CPU_START, source.data, "  END");
    assert_true(compass_load(&assembly.record, &program));
    for (int i = 0; i < COUNT; i++) {
        int field = (int)(program.words[i] >> 48);
        uint64_t coefficient = program.words[i] & 07777777777777777;
        long double exact = ldexpl(wanted[i], field >= 02000 ? 02000 - field : 01777 - field);
        assert_true(coefficient >> 47 == 1);
        assert_true(fabsl(exact - (long double)coefficient) <= 0.5001L);
    }
    compass_free_program(&program);
    free_assembly(&assembly);
    text_free(&source);
}

int run_encoding_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(branches),      cmocka_unit_test(operations_on_registers),
        cmocka_unit_test(forcing_upper), cmocka_unit_test(pp_instructions),
        cmocka_unit_test(constants),     cmocka_unit_test(floating_point_is_rounded_to_nearest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
