/* The tables of a binary record, the file that holds it, and the linker. */
#include "tests/support/random.h"
#include "tests/tools/compass/compass_test.h"

enum { PREFIX = 017 };

static void check_tables(const char *source, const uint64_t *expected, size_t count) {
    Assembly assembly;
    assemble(&assembly, source, "", "");
    assert_string_equal(assembly.messages, "");
    assert_int_equal(assembly.record.count, PREFIX + count);
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(assembly.record.words[PREFIX + i], expected[i]);
    }
    free_assembly(&assembly);
}

#define CHECK_TABLES(source, ...)                                                                  \
    check_tables(source, (uint64_t[]){__VA_ARGS__}, sizeof((uint64_t[]){__VA_ARGS__}) / 8)

static void prefix_table(void **state) {
    Assembly assembly;
    (void)state;
    assemble(&assembly, CPU_START, "  COMMENT AB", "|  END");
    const uint64_t *words = assembly.record.words;
    assert_int_equal(words[0], 077000016000000000000);
    assert_int_equal(words[1], 024000000000000000000);
    assert_int_equal(words[2], 055424250333450333457); /* " 77/01/01." */
    assert_int_equal(words[3], 055333357333357333357);
    assert_int_equal(words[010], 001025555555555555555);
    free_assembly(&assembly);
}

static void absolute_records(void **state) {
    (void)state;
    /* The entry that END names comes first, and the trailing storage is left out. */
    CHECK_TABLES("  IDENT T|  ABS|  ENTRY A,B|  ORG 110B|A BSS 1|B CON E|  BSS 5|E END B",
                 051000000000105000002, 002000000000000000111, 001000000000000000110, 0, 0117);
    CHECK_TABLES("  IDENT T,F,G|  ABS|  ORG 110B|  BSS 1|F CON 1|G CON 2|  END",
                 051000000000107000001, 024000000000000000112, 1, 2);
    CHECK_TABLES("  IDENT ABCD,1000B|  PERIPH|  ORG 1000B|  CON 1,2,3,4,5,6|  BSS 20|  END",
                 001020300077300000003, 000010002000300040005, 000060000000000000000);
}

/* Checks the first word after each record's prefix table, which all or none have. */
static void check_records(const char *source, size_t prefix, const uint64_t *firsts, size_t count) {
    Assembly assembly;
    CompassRecord record;
    size_t at = 0;
    assemble(&assembly, source, "", "");
    assert_string_equal(assembly.messages, "");
    for (size_t i = 0; i < count; i++) {
        assert_true(compass_next_record(&assembly.record, &at, &record));
        assert_int_equal(record.words[prefix], firsts[i]);
    }
    assert_false(compass_next_record(&assembly.record, &at, &record));
    free_assembly(&assembly);
}

static void overlay_records(void **state) {
    (void)state;
    check_records("  IDENT T,200B|  ABS|  ORG 200B|  CON 1|  IDENT U,300B,301B,2,3|  ORG 300B|"
                  "  CON 1,2|V SEGMENT 400B,400B|  ORG 400B|  CON 3|  END",
                  PREFIX,
                  (uint64_t[]){051000000000176000001, 050000203000277000301, 050000100000377000400},
                  3);
    check_records(
        "  IDENT A,105B|  PERIPH|  ORG 105B|  CON 1|  IDENT B,205B|  ORG 205B|  CON 2|  END",
        PREFIX, (uint64_t[]){001000000010000000002, 002000000020000000002}, 2);
    check_records("  IDENT T,200B|  ABS|  NOLABEL|  ORG 200B|  CON 7|  END", 0, (uint64_t[]){7}, 1);

    /* Neither starts a record, but a blank IDENT places the literals so far. */
    CHECK_TABLES("  IDENT T,200B|  ABS|  ORG 200B|  CON =5|  SEG|  CON 2|  IDENT|  CON *|  END",
                 051000000000176000001, 024000000000000000200, 0202, 2, 5, 0203);
}

static const char relocatable[] = "  IDENT T|  ENTRY S|D CON D+1,-D|S SA1 D|  SA2 S|  NO|  SB1 D|"
                                  "  RJ =XOTHER|  BSS 2|  END S";

static void relocatable_record(void **state) {
    (void)state;
    CHECK_TABLES(relocatable, 034000001000000000000, 024000000000000000007, 036000002000000000000,
                 023000000000000000000, 000000000000001000002, 040000003000001000000,
                 0x200000000000000, /* lower */
                 1, 077777777777777777777, 041000001000000000000,
                 000000000010074002001,                    /* all 60 bits, less the origin */
                 040000004000001000002, 0xA40000000000000, /* upper and lower, middle */
                 051100000005120000002, 046000611000000046000, 001000000006100046000,
                 044000002000000000000, 017241005220000000000, 060010000040000000000,
                 046000001000000000000, 023000000000000000000);
}

static void loading_relocates(void **state) {
    Assembly assembly;
    CompassProgram program;
    (void)state;
    assemble(&assembly, "  IDENT T|D CON D+1|  VFD 30/200B-D,30/D-1|S NO|  SB1 D|  END S", "", "");
    assert_true(compass_load(&assembly.record, &program));
    assert_int_equal(program.origin, 0111);
    assert_int_equal(program.start, 0113);
    assert_int_equal(program.words[0], 0112);
    assert_int_equal(program.words[1] >> 30, 067);
    assert_int_equal(program.words[1] & 0777777, 0110);
    assert_int_equal(program.words[2], 046000611000011146000);
    compass_free_program(&program);
    free_assembly(&assembly);

    assemble(&assembly, relocatable, "", "");
    assert_false(compass_load(&assembly.record, &program));
    assert_string_equal(program.error, "unresolved externals: OTHER");
    compass_free_program(&program);
    free_assembly(&assembly);
}

static void damaged_records_load_within_memory_or_are_refused(void **state) {
    Random random = {3400};
    Assembly assembly;
    int refused = 0;
    (void)state;
    assemble(&assembly, "  IDENT T|S ENDRUN|  CON S,S|  END S", "", "");
    for (int round = 0; round < 2000; round++) {
        CompassProgram program;
        CompassRecord cut = assembly.record;
        uint64_t *victim = &cut.words[random_below(&random, (int)cut.count)];
        uint64_t bit = (uint64_t)1 << random_below(&random, 60);
        cut.count -= round % 2 == 0 ? 0 : (size_t)random_below(&random, (int)cut.count);
        *victim ^= bit;
        if (compass_load(&cut, &program)) {
            assert_in_range(program.count, 0, 0400000);
        } else {
            assert_true(program.error[0] != 0);
            refused++;
        }
        *victim ^= bit;
        compass_free_program(&program);
    }
    assert_in_range(refused, 500, 1500);
    free_assembly(&assembly);
}

static void binary_file(void **state) {
    static const unsigned char bytes[] = {0x12, 0x34, 0x56, 0x78, 0x9A, 0xBC, 0xDE, 0xFF,
                                          0xED, 0xCB, 0xA9, 0x87, 0x65, 0x43, 0x21, 0x80,
                                          0,    0,    0,    0,    0,    0,    0x10};
    uint64_t words[] = {0x123456789ABCDEF, 0xFEDCBA987654321, 0x800000000000001};
    Sandbox *box = *state;
    CompassRecord record = {words, 3};
    FILE *file = fopen(sandbox_path(box, "b.bin"), "wb");
    assert_true(compass_write_record(file, &record));
    fclose(file);
    assert_memory_equal(sandbox_read(box, "b.bin"), bytes, sizeof bytes);
    assert_int_equal(box->contents.length, sizeof bytes);

    assert_true(compass_read_record(sandbox_path(box, "b.bin"), &record));
    assert_int_equal(record.count, 3);
    assert_memory_equal(record.words, words, sizeof words);
    compass_free_record(&record);

    sandbox_write_bytes(box, "cut.bin", bytes, sizeof bytes - 1);
    assert_false(compass_read_record(sandbox_path(box, "cut.bin"), &record));
}

int run_record_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(prefix_table),
        cmocka_unit_test(absolute_records),
        cmocka_unit_test(overlay_records),
        cmocka_unit_test(relocatable_record),
        cmocka_unit_test(loading_relocates),
        cmocka_unit_test(damaged_records_load_within_memory_or_are_refused),
        sandbox_test(binary_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
