/* Users at real pseudo-terminals of a machine that is up. */
#include "tests/emu/live/rig.h"

#include <sys/stat.h>

enum { PASTED_LINES = 1000 };

static void only_the_right_password_admits(void **state) {
    Rig *rig = *state;
    rig_deadstart(rig, "--user", "MUSEUM:SESAME7", NULL);
    Port *line = rig_dial(rig, 3);
    static const char *const tries[] = {"museum\rpasswrd\r", "museum\rsesame77\r",
                                        "nobody\rsesame7\r"};
    for (size_t i = 0; i < sizeof tries / sizeof *tries; i++) {
        port_send(line, "%s", tries[i]);
        assert_shows(port_expect(line, "USER NUMBER:"), "IMPROPER LOG IN");
    }
    port_send(line, "museum\r\r");
    port_expect_end(line);
    assert_lacks(text_string(&line->seen), "READY");
    assert_null(strcasestr(text_string(&line->seen), "sesame"));

    line = rig_log_in(rig, 3, "museum", "sesame7");
    assert_shows(rig_operate(rig, "status"), "sys/tty3  connected, session T");
    rig_type(line, "passwor,sesame7,sesame8");
    rig_type(line, "user,museum,sesame8");
    assert_shows(rig_type(line, "dayfile"), "PASSWOR");
    assert_int_equal(rig_submit(rig, "JOB.\nUSER(MUSEUM,SESAME7)\n"), 1);
    assert_lacks(text_string(&rig->box.output), "SESAME");
    assert_lacks(text_string(&rig->box.errors), "SESAME");
    assert_lacks(rig_operate(rig, "wait 0.3\nscreen"), "SESAME");
    port_send(line, "bye\r");
    assert_shows(port_expect_end(line), "LOG OFF");
    assert_null(strcasestr(text_string(&line->seen), "sesame"));
    rig_log_in(rig, 3, "museum", "sesame8");

    static const char *const private[] = {"sys", "sys/user.pack", "sys/reader", "sys/tty3"};
    for (size_t i = 0; i < sizeof private / sizeof *private; i++) {
        struct stat status;
        assert_int_equal(stat(sandbox_path(&rig->box, private[i]), &status), 0);
        assert_int_equal(status.st_mode & 077, 0);
    }
    rig_quit(rig);
}

static void a_file_needs_a_permit(void **state) {
    Rig *rig = *state;
    sandbox_write(&rig->box, "diary.txt", "DEAR DIARY\n");
    rig_deadstart(rig, "--user", "MUSEUM:APPLE", "--put", "DIARY=diary.txt", NULL);
    assert_shows(rig_operate(rig, "account add guest berry"), "done");
    Port *museum = rig_log_in(rig, 0, "museum", "apple");
    Port *guest = rig_log_in(rig, 1, "guest", "berry");
    static const char *const attempts[] = {"get,diary", "get,diary/un=museum",
                                           "attach,diary/un=museum", "purge,diary/un=museum",
                                           "permit,diary,guest=r/un=museum"};
    for (size_t i = 0; i < sizeof attempts / sizeof *attempts; i++) {
        const char *reply = rig_type(guest, attempts[i]);
        assert_true(strstr(reply, "NOT FOUND") || strstr(reply, "ILLEGAL"));
    }
    assert_lacks(rig_type(guest, "catlist,un=museum"), "DIARY");
    assert_shows(rig_type(guest, "modval,set,museum,mine"), "ILLEGAL USER ACCESS");
    rig_type(museum, "permit,diary,guest=r");
    rig_type(guest, "old,diary/un=museum");
    assert_string_equal(rig_type(guest, "lnh"), "DEAR DIARY\n/");
    rig_type(guest, "note,fake./forged");
    rig_type(guest, "replace,fake=diary/un=museum");
    rig_type(guest, "append,diary,fake/un=museum");
    rig_type(museum, "old,diary");
    assert_string_equal(rig_type(museum, "lnh"), "DEAR DIARY\n/");
    rig_type(museum, "permit,diary,guest=n");
    assert_shows(rig_type(guest, "get,again=diary/un=museum"), "NOT FOUND");

    /* The next caller on the owner's line finds neither her session nor her files. */
    guest = rig_log_in(rig, 0, "guest", "berry");
    assert_lacks(rig_type(guest, "enquire"), "DIARY");
    assert_lacks(rig_type(guest, "dayfile"), "DIARY");
    rig_quit(rig);
}

static void control_c_returns_to_the_prompt(void **state) {
    Rig *rig = *state;
    rig_write_probe(rig);
    rig_deadstart(rig, "--put", "SPIN=probe.tap", NULL);
    Port *line = rig_log_in(rig, 0, "usernum", "passwrd");
    rig_type(line, "get,spin,hog=spin");
    port_send(line, "spin\r");
    port_expect(line, "SPINNING.");
    for (int i = 0; i < 500; i++) {
        port_send(line, "purge,spin\r"); /* typed ahead, and given up with the program */
    }
    port_send(line, "\003");
    port_expect(line, "\n/");
    port_send(line, "hog\r");
    port_expect(line, "? ");
    port_send(line, "\003");
    port_expect(line, "\n/");
    assert_shows(rig_type(line, "catlist"), "SPIN");
    rig_quit(rig);
}

/* Pastes numbered lines, and adds them to `expected` as LNH will show them. */
static void paste(Port *line, const char *ending, Text *expected) {
    for (int i = 1; i <= PASTED_LINES; i++) {
        port_send(line, "%d line %d of a long paste%s", 10 * i, i * 7919, ending);
        text_printf(expected, "%d LINE %d OF A LONG PASTE\n", 10 * i, i * 7919);
    }
    text_printf(expected, "/");
}

static void a_long_paste_loses_nothing(void **state) {
    Rig *rig = *state;
    rig_deadstart(rig, NULL);
    Port *line = rig_log_in(rig, 0, "usernum", "passwrd");
    for (int in_text_mode = 0; in_text_mode <= 1; in_text_mode++) {
        Text expected = {0};
        rig_type(line, "new,pasted");
        port_send(line, in_text_mode ? "text\r" : "");
        paste(line, in_text_mode ? "\r\n" : "\r", &expected);
        port_send(line, in_text_mode ? "\rlnh\r" : "lnh\r");
        port_expect(line, "lnh\n");
        assert_true(text_expect_equal(expected.data, port_expect(line, "\n/")));
        text_free(&expected);
    }
    rig_quit(rig);
}

static void a_stalled_or_lost_terminal_holds_up_nobody(void **state) {
    Rig *rig = *state;
    Text big = {0};
    for (int i = 0; i < 1500; i++) { /* more than a pseudo-terminal holds */
        text_printf(&big, "LINE %d OF MORE THAN THE KERNEL WILL BUFFER FOR A TERMINAL\n", i);
    }
    sandbox_write(&rig->box, "big.txt", big.data);
    rig_write_probe(rig);
    rig_deadstart(rig, "--put", "BIG=big.txt", "--put", "SPIN=probe.tap", NULL);
    for (int i = 0; i < 3; i++) {
        Port *line = rig_log_in(rig, i, "usernum", "passwrd");
        rig_type(line, "old,big");
        port_send(line, "lnh\r");
        port_expect(line, "lnh\n");
    }
    Port *spinner = rig_log_in(rig, 3, "usernum", "passwrd");
    port_send(spinner, "get,spin\rspin\r");
    port_expect(spinner, "SPINNING.");
    port_close(spinner);
    port_close(&rig->lines[1]);
    rig_await_screen(rig, "TTY\n      LNH");

    Port *other = rig_log_in(rig, 1, "usernum", "passwrd");
    assert_lacks(text_string(&other->seen), "KERNEL");
    assert_shows(rig_type(other, "catlist"), "BIG");
    assert_int_equal(rig_submit(rig, "JOB.\nGET(BIG)\n"), 0);
    assert_shows(rig_operate(rig, "wait 0.5\nstatus"), "sys/tty3  free\n");
    text_printf(&big, "/");
    assert_true(text_expect_equal(big.data, port_expect(&rig->lines[0], "\n/")));
    text_free(&big);
    rig_quit(rig); /* with line 2 still stalled */
}

/* Each HOG also requires the memory that it is given, which the others have used, to be zero. */
static void eight_terminals_and_batch_jobs_share_memory(void **state) {
    Rig *rig = *state;
    rig_write_probe(rig);
    rig_deadstart(rig, "--put", "HOG=probe.tap", "--speed", "30",
                  NULL); /* waits for memory are idle time */
    for (int i = 0; i < 8; i++) {
        port_send(rig_log_in(rig, i, "usernum", "passwrd"), "get,hog\rhog\r");
    }
    for (int i = 0; i < 8; i++) {
        port_expect(&rig->lines[i], "? ");
    }
    rig_await_screen(rig, "ROLLED");
    sandbox_write(&rig->box, "hog.job", "JOB.\nGET(HOG)\nHOG.\n");
    assert_int_equal(sandbox_command(&rig->box, "submit", "--system", "sys", "--together",
                                     "hog.job", "hog.job", "hog.job", NULL),
                     0);
    assert_shows(text_string(&rig->box.output), "MEMORY KEPT.");
    for (int i = 0; i < 8; i++) {
        port_send(&rig->lines[i], "go on\r");
    }
    for (int i = 0; i < 8; i++) {
        assert_shows(port_expect(&rig->lines[i], "\n/"), "MEMORY KEPT.");
    }
    rig_quit(rig);
}

static void a_released_track_shows_nothing_of_its_last_file(void **state) {
    Rig *rig = *state;
    Text secret = {0};
    for (int i = 0; i < 400; i++) {
        text_printf(&secret, "SECRET SECRET SECRET\n");
    }
    sandbox_write(&rig->box, "secret.txt", secret.data);
    text_free(&secret);
    rig_deadstart(rig, "--user", "MUSEUM:APPLE", "--put", "S=secret.txt", NULL);
    assert_int_equal(
        rig_submit(rig, "MUSEUM.\nUSER(MUSEUM,APPLE)\nGET(S)\nCOPYEI(S,T)\nPURGE(S)\n"), 0);
    assert_int_equal(rig_submit(rig, "SNOOP.\nDMP(0,20000)\nNOTE(A)/MINE\nSAVE(A)\nGET(B=A)\n"
                                     "SKIPR(A,3)\nCOPYEI(A,OUTPUT)\nSKIPR(B,3)\nCOPYEI(B,OUTPUT)\n"
                                     "TDUMP(I=A)\nTDUMP(I=B)\nCOPYEI(T,OUTPUT)\n"),
                     0);
    assert_shows(text_string(&rig->box.output), "MINE");
    assert_lacks(text_string(&rig->box.output), "SECRET");
    rig_quit(rig);
}

RIG_MAIN(RIG_TEST(only_the_right_password_admits), RIG_TEST(a_file_needs_a_permit),
         RIG_TEST(control_c_returns_to_the_prompt), RIG_TEST(a_long_paste_loses_nothing),
         RIG_TEST(a_stalled_or_lost_terminal_holds_up_nobody),
         RIG_TEST(eight_terminals_and_batch_jobs_share_memory),
         RIG_TEST(a_released_track_shows_nothing_of_its_last_file))
