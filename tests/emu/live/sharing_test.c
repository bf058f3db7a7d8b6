/* Strangers at the terminals and the console can neither lose text nor lock anyone out. */
#include "tests/emu/live/rig.h"

#include <signal.h>

static Port *log_in_as_guest(Rig *rig, int number) {
    Port *line = rig_dial(rig, number);
    assert_shows(text_string(&line->seen), "LOG IN AS GUEST");
    port_send(line, "guest\r");
    assert_lacks(port_expect(line, "READY."), "PASSWORD");
    port_send(line, "batch\r");
    port_expect(line, "\n/");
    return line;
}

static void a_guest_starts_afresh_each_time(void **state) {
    Rig *rig = *state;
    rig_deadstart(rig, "--guest", "--limit", "GUEST=2", "--limit", "STEPS=0", NULL);
    Port *first = log_in_as_guest(rig, 0);
    Port *second = log_in_as_guest(rig, 1);
    rig_type(first, "note,mine./text");
    rig_type(first, "save,mine,mine=two");
    assert_shows(rig_type(first, "save,mine=three"), "GUEST LIMIT");
    assert_shows(rig_type(first, "define,empty"), "GUEST LIMIT");
    assert_shows(rig_type(first, "permit,mine,friend=r"), "GUEST LIMIT");
    assert_shows(rig_type(first, "catlist"), "TWO");
    assert_shows(rig_type(second, "get,mine"), "NOT FOUND");
    assert_shows(rig_type(second, "user,guest0,x"), "ILLEGAL USER");
    rig_type(first, "note,j./loop./while,true,l./endw,l.");
    rig_type(first, "submit,j");
    port_send(first, "bye\r");
    port_expect_end(first);
    port_expect(&rig->console, "UECP"); /* the job that was left running has been ended */
    first = log_in_as_guest(rig, 0);
    assert_shows(rig_type(first, "get,mine"), "NOT FOUND");

    rig_type(first, "note,left./text");
    rig_type(first, "save,left");
    kill(rig->console.process, SIGKILL);
    port_wait(&rig->console);
    rig_deadstart(rig, NULL);
    assert_lacks(rig_operate(rig, "account list"), "GUEST");
    port_send(rig_dial(rig, 0), "guest\r");
    port_expect(&rig->lines[0], "PASSWORD:");
    rig_quit(rig);
}

static void ordinary_accounts_with_the_names_of_guests_are_kept(void **state) {
    Rig *rig = *state;
    sandbox_write(&rig->box, "text", "KEPT\n");
    rig_deadstart(rig, "--guest", "--user", "GUEST0:OWN", "--put", "F=text", NULL);
    port_send(rig_dial(rig, 0), "guest\r");
    port_expect(&rig->lines[0], "PASSWORD:");
    port_send(rig_log_in(rig, 0, "guest0", "own"), "bye\r");
    port_expect_end(&rig->lines[0]);
    assert_shows(rig_type(rig_log_in(rig, 0, "guest0", "own"), "catlist"), "  F\n");
    rig_quit(rig);
}

static void a_locked_console_only_chooses_displays(void **state) {
    Rig *rig = *state;
    rig_deadstart(rig, "--lock-console", "--speed", "20", NULL);
    Port *line = rig_log_in(rig, 0, "usernum", "passwrd");
    static const char *const refused[] = {"shutdown.",      "kill,t1.", "lock,off.",
                                          "limit,steps,1.", "c,10000.", "x.eye."};
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++) {
        char command[64];
        snprintf(command, sizeof command, "type a\ntype %s\nscreen left", refused[i]);
        assert_shows(rig_operate(rig, command), "THE CONSOLE IS LOCKED.");
    }
    const char *screens = rig_operate(rig, "type pq\nscreen");
    assert_shows(screens, " 2  DSK");
    assert_shows(screens, "5  6676 MUX");
    assert_shows(screens, "Q. QUEUES.\nINPUT    0");
    assert_shows(rig_operate(rig, "limit steps 77\ntype l.\nscreen left"), "STEPS         77");
    assert_shows(rig_operate(rig, "type c\nscreen left"), "000000  0000 0000 0000 0000 0000\n");
    assert_shows(rig_operate(rig, "type ab\nscreen left"), "BATCH.");
    assert_shows(
        rig_operate(rig,
                    "lock off\ndeposit 377000 01020304050607101112\ntype c,377000.\nscreen left"),
        "377000  0102 0304 0506 0710 1112  ABCDEFGHIJ");
    rig_operate(rig, "lock on\nkill t1");
    port_expect_end(line);
    rig_quit(rig);
}

static void the_owner_gets_past_a_changed_password(void **state) {
    Rig *rig = *state;
    Sandbox *box = &rig->box;
    sandbox_write(box, "text", "MINE\n");
    rig_deadstart(rig, "--get", "F=at-quit", NULL);
    rig_type(rig_log_in(rig, 0, "usernum", "passwrd"), "passwor,passwrd,prank");
    assert_int_equal(sandbox_command(box, "submit", "--system", "sys", "--put", "F=text", NULL), 0);
    rig_quit(rig);
    assert_string_equal(sandbox_read(box, "at-quit"), "MINE\n");
    assert_int_equal(sandbox_command(box, "run", "--system", "sys", "--user", "USERNUM:PASSWRD",
                                     "--get", "F=-", NULL),
                     1);
    assert_shows(box->errors.data, "'cdc6600 disk password sys USERNUM:PASSWORD'");
    assert_int_equal(sandbox_command(box, "tty", "--system", "sys", NULL), 1);
    assert_shows(box->errors.data, "'cdc6600 disk password sys USERNUM:PASSWORD'");
    assert_int_equal(sandbox_command(box, "disk", "password", "sys", NULL), 0);
    assert_int_equal(sandbox_command(box, "tty", "--system", "sys", "--get", "F=again", NULL), 0);
    assert_string_equal(sandbox_read(box, "again"), "MINE\n");
}

static void typed_text_is_kept_or_the_change_is_told(void **state) {
    Rig *rig = *state;
    sandbox_write(&rig->box, "text", "ESCAPE^>[31M BELL^* TAB^(^A\n"); /* as 6/12 code sees it */
    rig_deadstart(rig, "--put", "CODES=text", NULL);
    Port *line = rig_log_in(rig, 0, "usernum", "passwrd");
    rig_type(line, "new,f");
    port_send(line, "10 abcde::y\r20 a{b|c}d~e\r30 a::b\rlnh\r");
    const char *notes = port_expect(line, "lnh\n");
    assert_shows(notes, ":: BECAME : :");
    assert_shows(notes, "{ | } ~ BECAME BLANKS");
    assert_string_equal(port_expect(line, "\n/"), "10 ABCDE: :Y\n20 A B C D E\n30 A::B\n/");
    rig_type(line, "ascii");
    rig_type(line, "new,g");
    port_send(line, "10 ABCDE::{|}~\rlnh\r");
    assert_lacks(port_expect(line, "lnh\n"), "NOTE");
    assert_string_equal(port_expect(line, "\n/"), "10 ABCDE::{|}~\n/");
    rig_type(line, "old,codes");
    assert_string_equal(rig_type(line, "lnh"), "ESCAPE^>[31M BELL^* TAB\ta\n/");
    rig_quit(rig);
}

static void the_demonstration_keeps_jobs_going(void **state) {
    Rig *rig = *state;
    rig_deadstart(rig, "--demo", "--speed", "max", NULL);
    rig_await_screen(rig, "PAYROLL");
    assert_shows(rig_type(rig_log_in(rig, 0, "usernum", "passwrd"), "catlist"), "EMPTY");
    assert_int_equal(rig_submit(rig, "VISITOR.\n"), 0);
    rig_quit(rig);
    assert_lacks(text_string(&rig->console.seen), "cdc6600:");
}

static void eight_terminals_leave_a_job_the_largest_field_length(void **state) {
    Rig *rig = *state;
    sandbox_write(&rig->box, "big.cmp",
                  "          IDENT  BIG\n          ABS\n          ENTRY  BIG\n"
                  "          ENTRY  MFL=\n MFL=     EQU    273600B\n          ORG    110B\n"
                  " BIG      SA6    273577B\n          SX6    3REND\n          LX6    42\n"
                  "          SA6    1\n          EQ     *\n          END    BIG\n");
    rig_deadstart(rig, "--put", "BIG=big.cmp", NULL);
    for (int line = 0; line < 8; line++) {
        assert_shows(rig_type(rig_log_in(rig, line, "usernum", "passwrd"), "enquire"),
                     "MAXIMUM FL     273600B");
    }
    for (int line = 1; line < 8; line++) {
        port_send(&rig->lines[line], "copybr,input,typed\r"); /* a program that holds memory */
        port_expect(&rig->lines[line], "? ");
    }
    rig_type(&rig->lines[0], "get,big");
    rig_type(&rig->lines[0], "compass,i=big,l=0");
    assert_string_equal(rig_type(&rig->lines[0], "lgo"), "/");
    assert_int_equal(rig_submit(rig, "JOB.\nGET(BIG)\nCOMPASS(I=BIG,L=0)\nLGO.\n"), 0);
    rig_quit(rig);
}

static void make_files(Port *line, int count, const char *last_reply) {
    char statement[32];
    for (int file = 1; file <= count; file++) {
        snprintf(statement, sizeof statement, "note,f%d./x", file);
        const char *reply = rig_type(line, statement);
        assert_string_equal(reply, file < count ? "/" : last_reply);
    }
}

static void a_hoarder_of_local_files_leaves_another_enough_to_work(void **state) {
    Rig *rig = *state;
    rig_deadstart(rig, NULL);
    make_files(rig_log_in(rig, 0, "usernum", "passwrd"), 190, " LOCAL FILE LIMIT, FILE F190.\n/");
    make_files(rig_log_in(rig, 1, "usernum", "passwrd"), 25, "/");
    make_files(rig_log_in(rig, 2, "usernum", "passwrd"), 12, "/");
    rig_quit(rig);
}

RIG_MAIN(RIG_TEST(a_hoarder_of_local_files_leaves_another_enough_to_work),
         RIG_TEST(eight_terminals_leave_a_job_the_largest_field_length),
         RIG_TEST(a_guest_starts_afresh_each_time),
         RIG_TEST(ordinary_accounts_with_the_names_of_guests_are_kept),
         RIG_TEST(a_locked_console_only_chooses_displays),
         RIG_TEST(the_owner_gets_past_a_changed_password),
         RIG_TEST(typed_text_is_kept_or_the_change_is_told),
         RIG_TEST(the_demonstration_keeps_jobs_going))
