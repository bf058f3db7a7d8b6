/* The user pack: an old one opens, an unknown one is left alone, and a full one is not harmed. */
#include "tests/emu/live/pack_v1.h"
#include "tests/emu/live/rig.h"

#define OWNER "JOB.\nUSER(OWNER,OLDWORD)\n"
#define NOTES "FIRST\n~eof\nSECOND\n"

static void make_pack(Sandbox *box, int version, int free_tracks) {
    sandbox_write(box, "sys/user.pack", "");
    pack_v1_write(sandbox_path(box, "sys/user.pack"), version, free_tracks);
}

static int check(Sandbox *box) {
    return sandbox_command(box, "disk", "check", "sys", NULL);
}

static void expect_the_old_files(Sandbox *box) {
    assert_int_equal(sandbox_command(box, "run", "--system", "sys", "--user", "OWNER:OLDWORD",
                                     "--get", "NOTES=notes", "--get", "LONG=long", NULL),
                     0);
    assert_string_equal(sandbox_read(box, "notes"), NOTES);
    Text lines = {0};
    for (int i = 0; i < PACK_V1_LONG_LINES; i++) {
        text_printf(&lines, "L%d\n", i);
    }
    assert_true(text_expect_equal(lines.data, sandbox_read(box, "long")));
    text_free(&lines);
}

static void version_1_opens(void **state) {
    Sandbox *box = *state;
    make_pack(box, 1, PACK_V1_NO_BALLAST);
    assert_int_equal(check(box), 0);
    assert_int_equal(sandbox_run_deck(box,
                                      "JOB.\nUSER(FRIEND,OLDWORD)\nGET(NOTES/UN=OWNER)\n"
                                      "SAVE(NOTES)\nCOPYSBF(NOTES)\nATTACH(LONG/UN=OWNER)\n",
                                      "--system", "sys", NULL),
                     1);
    assert_shows(box->output.data, "FIRST");
    assert_shows(box->errors.data, "LONG NOT FOUND");
    expect_the_old_files(box);
}

static void an_unknown_or_damaged_pack_is_refused_untouched(void **state) {
    Sandbox *box = *state;
    for (int version = 1; version <= 3; version += 2) {
        make_pack(box, version, PACK_V1_NO_BALLAST);
        Text pack = {0};
        text_add_file(&pack, sandbox_path(box, "sys/user.pack"));
        if (version == 1) {
            pack.data[(5 * 114 + 13) * 512 + 5] ^= 1; /* in the first entry's name */
            sandbox_write_bytes(box, "sys/user.pack", pack.data, pack.length);
        }
        assert_int_equal(check(box), 2);
        static const char *const commands[] = {"run", "tty", "deadstart"};
        for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
            assert_int_equal(sandbox_command(box, commands[i], "--system", "sys", "--user", "A:B",
                                             i == 2 ? "--no-window" : NULL, NULL),
                             2);
            assert_shows(box->errors.data, version == 1 ? "DAMAGED" : "FORMAT VERSION 3");
        }
        sandbox_read(box, "sys/user.pack");
        assert_int_equal(box->contents.length, pack.length);
        assert_memory_equal(box->contents.data, pack.data, pack.length);
        text_free(&pack);
    }
}

static void check_names_a_file_that_has_lost_sectors(void **state) {
    Sandbox *box = *state;
    make_pack(box, 1, 3270);
    assert_int_equal(check(box), 1);
    assert_shows(box->output.data, "BALLAST");
    assert_lacks(box->output.data, "NOTES");
}

/* A sector starts with 12 bits of kind and 12 of word count. */
static void a_sector_with_an_impossible_header_is_reported(void **state) {
    enum { SECOND_OF_NOTES = (10 * 114 + 1) * 512 };
    static const uint8_t headers[][3] = {{0, 0x10, 65}, {0, 0x1F, 0xFF}, {0, 0x30, 1}};
    Sandbox *box = *state;
    for (size_t i = 0; i < sizeof headers / sizeof *headers; i++) {
        make_pack(box, 1, PACK_V1_NO_BALLAST);
        FILE *pack = fopen(sandbox_path(box, "sys/user.pack"), "r+");
        assert_non_null(pack);
        fseek(pack, SECOND_OF_NOTES, SEEK_SET);
        fwrite(headers[i], 1, sizeof headers[i], pack);
        assert_int_equal(fclose(pack), 0);
        assert_int_equal(check(box), 1);
        assert_shows(box->output.data, "NOTES");
        assert_int_equal(sandbox_command(box, "run", "--system", "sys", "--user", "OWNER:OLDWORD",
                                         "--get", "NOTES=notes", NULL),
                         1);
        assert_null(sandbox_read(box, "notes"));
    }
}

static void a_full_pack_fails_the_statement(void **state) {
    Sandbox *box = *state;
    make_pack(box, 1, 1); /* LONG needs two tracks */
    assert_int_equal(
        sandbox_run_deck(box, OWNER "ATTACH(LONG)\nREPLACE(LONG=NOTES)\n", "--system", "sys", NULL),
        1);
    assert_shows(box->errors.data, "TRACK LIMIT");
    assert_int_equal(
        sandbox_run_deck(box, OWNER "NOTE(A)/FITS\nSAVE(A)\nSAVE(A=B)\n", "--system", "sys", NULL),
        1);
    assert_shows(box->errors.data, "SAVE(A=B)");
    assert_shows(box->errors.data, "TRACK LIMIT");
    assert_int_equal(
        sandbox_run_deck(box, OWNER "PURGE(BALLAST)\nGET(A)\nSAVE(A=B)\n", "--system", "sys", NULL),
        0);
    assert_int_equal(check(box), 0);
    expect_the_old_files(box);
}

static void a_full_host_disk_fails_the_statement(void **state) {
    Rig *rig = *state;
    Sandbox *box = &rig->box;
    make_pack(box, 1, PACK_V1_NO_BALLAST);
    box->environment = (char *[]){"LD_PRELOAD=" WRITE_RECORDER, NULL};
    rig_deadstart(rig, NULL);
    box->environment = NULL;
    Port *line = rig_log_in(rig, 0, "owner", "oldword");
    rig_type(line, "note,a./new text");
    sandbox_write(box, "disk-full", "");
    assert_shows(rig_type(line, "replace,a=notes"), "DEVICE ERROR");
    assert_shows(rig_type(line, "purge,long"), "DEVICE ERROR");
    port_expect(&rig->console, "No space left on device");
    remove(sandbox_path(box, "disk-full"));
    assert_string_equal(rig_type(line, "save,a"), "/"); /* with no need to deadstart again */
    port_send(&rig->console, "quit\n");
    assert_int_equal(port_wait(&rig->console), 2);
    assert_int_equal(check(box), 0);
    expect_the_old_files(box);

    sandbox_write(box, "disk-full", "");
    box->environment = (char *[]){"LD_PRELOAD=" WRITE_RECORDER, NULL};
    assert_int_equal(
        sandbox_run_deck(box, OWNER "NOEXIT.\nGET(A)\nSAVE(A=B)\n", "--system", "sys", NULL), 2);
    box->environment = NULL;
}

static void passwords_are_stored_salted_and_hashed(void **state) {
    Rig *rig = *state;
    rig_deadstart(rig, "--user", "ONE:MMMMMMM", NULL);
    rig_operate(rig, "account add two mmmmmmm");
    rig_quit(rig);
    const uint8_t *pack = (const uint8_t *)sandbox_read(&rig->box, "sys/user.pack");
    uint64_t bits = 0;
    for (size_t i = 0; i < 2 * rig->box.contents.length; i++) { /* words start at any half byte */
        bits = bits << 4 | (i % 2 ? pack[i / 2] & 017 : pack[i / 2] >> 4);
        assert_false((bits & 0777777777777) == 0151515151515);
    }
    /* Three commits leave the odd catalogue in force, with USERNUM, ONE and TWO. An entry is 60
     * bytes, of which the last 15 are the salt and the hash. */
    const uint8_t *entries = pack + (5 * 114 + 13) * 512 + 3;
    assert_memory_not_equal(entries + 120, (uint8_t[7]){0}, 7);
    assert_memory_not_equal(entries + 60 + 53, entries + 120 + 53, 7);
}

RIG_MAIN(sandbox_test(version_1_opens),
         sandbox_test(an_unknown_or_damaged_pack_is_refused_untouched),
         sandbox_test(check_names_a_file_that_has_lost_sectors),
         sandbox_test(a_sector_with_an_impossible_header_is_reported),
         sandbox_test(a_full_pack_fails_the_statement),
         RIG_TEST(a_full_host_disk_fails_the_statement),
         RIG_TEST(passwords_are_stored_salted_and_hashed))
