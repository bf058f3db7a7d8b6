/* Deadstarts a small system of our own on the Chippewa system's panel and equipment, and our real
 * one from its DtCyber configuration. */
#include "devices/media/bytes.h"
#include "devices/media/tap.h"
#include "tests/support/unit.h"
#include "tools/compass/compass.h"

#define CHIPPEWA_PANEL                                                                             \
    "1410\n7305\n0006\n7505\n7113\n0000\n7705\n2000\n7705\n2020\n7405\n7105\n0\n0\n0\n0\n"

static void write_configuration(Sandbox *box, const char *panel, const char *commands) {
    Text text = {0};
    text_printf(&text,
                "[cyber]\nmodel=6400\nCEJ/MEJ=0\nmemory=1000000\npps=12\n"
                "deadstart=panel\nequipment=equipment\noperator=operator\n"
                "[equipment]\nDD6603,0,0,00,first\nDD6603,0,0,01,second\nMT607,0,0,05,ds.tap\n"
                "CO6612,0,0,10,26612\nCR405,0,0,12\nLP1612,0,0,13\n"
                "[panel]\n%s[operator]\n%s",
                panel, commands);
    sandbox_write(box, "site/cyber.ini", text.data);
    text_free(&text);
}

static void add_block(FILE *tape, const char *source) {
    CompassRecord record;
    CompassProgram program;
    assert_int_equal(compass_assemble_file(source, NULL, &record), 0);
    assert_true(compass_load(&record, &program));
    uint16_t words[01000] = {0};
    uint8_t bytes[sizeof words];
    for (size_t i = 0; i < program.count; i++) {
        words[i] = program.words[i];
    }
    pp_words_to_bytes(words, 0600, bytes);
    tap_write(tape, bytes, 0600 * 3 / 2);
    compass_free_program(&program);
    compass_free_record(&record);
}

static void write_tape(Sandbox *box, bool with_system) {
    FILE *tape = fopen(sandbox_path(box, "site/ds.tap"), "w");
    add_block(tape, "tests/emu/config/loader.cmp");
    if (with_system) {
        add_block(tape, "tests/emu/config/system.cmp");
    }
    tap_write(tape, NULL, 0);
    fclose(tape);
}

static int deadstart(Sandbox *box, const char *typed, const char *option) {
    sandbox_write(box, "stdin", typed);
    return sandbox_command(box, "deadstart", "--config", "site/cyber.ini", "--no-window", "--clock",
                           "1965-10-07T09:00:00", option, NULL);
}

static void boots_from_the_607_and_then_from_the_6603(void **state) {
    Sandbox *box = *state;
    /* Keys are display codes, with 60 for return and 62 for a blank. In 026, ( is punched 0-8-4. */
    write_configuration(
        box, CHIPPEWA_PANEL,
        "set_operator_port 6660\nenter_keys #1000#a_%year%\nload_cards 12,0,job,(\n");
    sandbox_write(box, "site/job", "A\n${1}\n");
    write_tape(box, true);
    static const char printed[] = "1965\n0001\n0062\n0041\n0040\n0060\n4400\n1042\n0017\n";
    static const char *const options[] = {"--engine=fast", "--engine=reference", "--devices=real"};
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        assert_int_equal(deadstart(box, "wait\nwait 0.2\nshutdown\n", options[i]), 0);
        assert_string_equal(box->output.data, printed);
    }
    assert_contains(box->errors.data, "memory=1000000 is 262144 words");

    /* With the system gone from the tape, it can only have come from the disk. */
    write_configuration(box, CHIPPEWA_PANEL, "");
    write_tape(box, false);
    assert_int_equal(
        deadstart(box, "wait 0.2\nload_tape 5,0,0,r,site/ds.tap\ndeadstart\nwait 0.2\nquit\n",
                  NULL),
        0);
    assert_string_equal(box->output.data, "1965\n1965\n");
}

static void a_silent_system_is_not_hung(void **state) {
    Sandbox *box = *state;
    write_configuration(box, "0300\n", "enter_keys auto.\n");
    sandbox_write(box, "site/ds.tap", "");
    assert_int_equal(deadstart(box, "wait 100\nquit\n", NULL), 0);
    assert_contains(box->errors.data, "nothing read the keyboard");
}

static void our_own_system_is_one_more_configuration(void **state) {
    Sandbox *box = *state;
    Text text = {0};
    assert_true(text_add_file(&text, "disk-images/dtcyber/cyber.ini"));
    sandbox_write(box, "site/cyber.ini", text.data);
    text_free(&text);
    sandbox_write(
        box, "site/deck.job",
        "JOB.\nLABEL(T,VSN=X,PO=W)\nCOPYBR(INPUT,T)\nRETURN(T)\nDISPLAY(6*1100)\n~eor\nON TAPE\n");
    assert_int_equal(sandbox_command(box, "disk", "write", "site", NULL), 0);
    assert_int_equal(deadstart(box, "load_tape 7,0,0,w,new.tap\nwait 3\nquit\n", NULL), 0);
    assert_contains(box->output.data, "6600");
    assert_contains(box->output.data, "END B1 OK");
    assert_int_equal(
        sandbox_run_deck(box, "JOB.\n", "--put", "T=new.tap", "--get", "T=t.txt", NULL), 0);
    assert_string_equal(sandbox_read(box, "t.txt"), "ON TAPE\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(boots_from_the_607_and_then_from_the_6603),
                                       sandbox_test(a_silent_system_is_not_hung),
                                       sandbox_test(our_own_system_is_one_more_configuration)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
