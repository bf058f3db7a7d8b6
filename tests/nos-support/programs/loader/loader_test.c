/* LOADER on the machine, with binaries that the host has made: very many programs, and damaged
 * ones. */
#include "devices/media/tape_format.h"
#include "tests/support/random.h"
#include "tests/support/unit.h"
#include "tools/compass/compass.h"

static CompassRecord assemble(const char *source) {
    CompassRecord binary;
    assert_int_equal(compass_assemble_text("t.cmp", source, strlen(source), NULL, &binary), 0);
    return binary;
}

static void write_record(TapeWriter *writer, const CompassRecord *record) {
    writer->sink.words(&writer->sink, record->words, record->count);
    writer->sink.end(&writer->sink, LEVEL_RECORD);
}

static void write_tape(Sandbox *box, const char *name, const char *source) {
    CompassRecord binary = assemble(source);
    CompassRecord record;
    TapeWriter writer;
    FILE *tape = fopen(sandbox_path(box, name), "wb");
    tape_writer_start(&writer, tape);
    for (size_t at = 0; compass_next_record(&binary, &at, &record);) {
        write_record(&writer, &record);
    }
    tape_writer_finish(&writer);
    fclose(tape);
    compass_free_record(&binary);
}

/* Each program adds its number to a word of common and jumps to the one before it, so that a
 * library of them is searched against its order. Returns the CPU's cycles for the whole job. */
static long load_chain(Sandbox *box, int programs, const char *statements) {
    const char *argv[] = {"cdc6600",         "run",  "--stats", "--put", "MAIN=main.tap", "--put",
                          "PARTS=parts.tap", "deck", NULL};
    Text text = {0};
    for (int i = 1; i <= programs; i++) {
        text_printf(&text,
                    "  IDENT P%d\n  ENTRY E%d\n  USE /SUM/\nSUM BSS 1\n  USE 0\n"
                    "E%d SA1 SUM\n  SX6 %d\n  IX6 X6+X1\n  SA6 A1\n  EQ =XE%d\n  END\n",
                    i, i, i, i, i - 1);
    }
    write_tape(box, "parts.tap", text.data);
    text_free(&text);
    text_printf(&text,
                "  IDENT MAIN\n  ENTRY E0\nGO EQ =XE%d\nE0 BX1 X6\n  RJ =XCDD=\n  SA6 TEXT+1\n"
                "  MESSAGE TEXT\n  ENDRUN\nTEXT DATA H*SUM*,0,0\n  END GO\n",
                programs);
    write_tape(box, "main.tap", text.data);
    text_free(&text);
    text_printf(&text, "JOB.\nGET(MAIN,PARTS)\n%s\nMAIN.\n", statements);
    sandbox_write(box, "deck", text.data);
    text_free(&text);
    assert_int_equal(sandbox_execute(box, argv), 0);
    text_printf(&text, "SUM%17d", programs * (programs + 1) / 2);
    assert_contains(text_string(&box->output), text.data);
    text_free(&text);
    const char *figure = strstr(text_string(&box->errors), "cpu_busy_cycles=");
    assert_non_null(figure);
    return strtol(strchr(figure, '=') + 1, NULL, 10);
}

/* Four times the programs would cost sixteen times the cycles if anything searched a list. */
static void time_is_linear(void **state) {
    static const char *const ways[] = {"LOAD(PARTS)", "LDSET(LIB=PARTS)"};
    for (size_t i = 0; i < sizeof ways / sizeof *ways; i++) {
        long few = load_chain(*state, 500, ways[i]);
        long many = load_chain(*state, 2000, ways[i]);
        print_message("%s: %ld cycles for 500 programs, %ld for 2000\n", ways[i], few, many);
        assert_in_range(many, 3 * few, 9 * few / 2);
    }
}

/* It has every kind of table. */
static const char varied[] =
    "  IDENT T\n  LDSET PRESET=1,USE=GO,MAP=SBEX/MAP\n  ENTRY GO,IN\n  USE /C/\nIN CON GO,IN\n"
    "  BSS 9\n  REP S/IN,C/3\n  USE //\nB BSS 5\n  USE 0\nGO SA1 B\n  SA2 =YNONE\n"
    "  VFD 24/GO,24/=YNONE,12/IN\n  BSSZ 20\n  CON -GO\n  END GO\n";

static void damage(Random *random, CompassRecord *record) {
    uint64_t *victim = &record->words[random_below(random, (int)record->count)];
    int kind = random_below(random, 4);
    if (kind == 0) {
        record->count = (size_t)random_between(random, 1, (int)record->count);
    } else if (kind == 1) {
        *victim |= (uint64_t)0777777 << random_below(random, 43);
    } else {
        *victim ^= (uint64_t)1 << random_below(random, 60);
    }
}

/* NOGO loads without running, so that any error exit would be the loader's own. */
static void damage_gives_messages(void **state) {
    enum { ROUNDS = 150 };
    const char *argv[] = {"cdc6600", "run", "--put", "ALL=all.tap", "deck", NULL};
    Sandbox *box = *state;
    Random random = {3400};
    Text deck = {0};
    TapeWriter writer;
    FILE *tape = fopen(sandbox_path(box, "all.tap"), "wb");
    tape_writer_start(&writer, tape);
    text_printf(&deck, "JOB,T7777.\nNOEXIT.\nGET(ALL)\n");
    for (int round = 0; round < ROUNDS; round++) {
        CompassRecord record = assemble(varied);
        for (int changes = 0; changes < round % 4; changes++) {
            damage(&random, &record);
        }
        write_record(&writer, &record);
        compass_free_record(&record);
        text_printf(&deck, "RETURN(ONE)\nCOPYBR(ALL,ONE)\nLOAD(ONE)\nNOGO.\n");
    }
    tape_writer_finish(&writer);
    fclose(tape);
    sandbox_write(box, "deck", deck.data);
    assert_int_equal(sandbox_execute(box, argv), 0);
    const char *output = text_string(&box->output);
    int refused = 0;
    for (const char *at = output; (at = strstr(at, "BAD LOADER TABLE")) != NULL; at++) {
        refused++;
    }
    assert_in_range(refused, ROUNDS / 5, 3 * ROUNDS / 4);
    assert_null(strstr(output, "ERROR EXIT"));
    assert_null(strstr(output, "PROGRAM STOP"));
    assert_null(strstr(output, "TIME LIMIT"));
    text_free(&deck);
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(time_is_linear),
                                       sandbox_test(damage_gives_messages)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
