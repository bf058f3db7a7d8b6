/* What `run` and `submit` do with the host's files and signals. */
#include "tests/emu/live/rig.h"

#include <signal.h>
#include <unistd.h>

/* The routed line is printed while the job runs, which tells the test that it has got that far. */
static const char endless_job[] = "ENDLESS.\nNOTE./ OUTPUT SO FAR\nNOTE(A)/ UNDER WAY\nSAVE(A)\n"
                                  "ROUTE(A)\nWHILE,TRUE,L.\nENDW,L.\nEXIT.\nNOTE./ AFTER EXIT\n"
                                  "~eoi\nLATER.\n";

static void ctrl_c_prints_the_output_and_dayfile_so_far(void **state) {
    Rig *rig = *state;
    Port *run = &rig->lines[0];
    sandbox_write(&rig->box, "endless.job", endless_job);
    signal(SIGINT, SIG_DFL); /* a shell starts background commands with it ignored */
    port_start(
        run, &rig->box, false,
        (const char *[]){"cdc6600", "run", "--speed", "10", "--get", "A=a", "endless.job", NULL});
    port_expect(run, "UNDER WAY");
    kill(run->process, SIGINT);
    const char *rest = port_expect_end(run);
    assert_shows(rest, "OUTPUT SO FAR\n");
    assert_shows(rest, "SAVE(A)\n");
    assert_shows(rest, "OPERATOR KILL.");
    assert_lacks(rest, "AFTER EXIT");
    assert_lacks(rest, "LATER");
    assert_int_equal(port_wait(run), 128 + SIGINT);
    assert_null(sandbox_read(&rig->box, "a"));
}

static void no_output_replaces_an_input_through_a_link(void **state) {
    Sandbox *box = &((Rig *)*state)->box;
    char text[PATH_MAX];
    sandbox_write(box, "text", "lower case\n");
    snprintf(text, sizeof text, "%s", sandbox_path(box, "text"));
    assert_int_equal(symlink(text, sandbox_path(box, "soft")), 0);
    assert_int_equal(link(text, sandbox_path(box, "hard")), 0);
    assert_int_equal(sandbox_command(box, "run", "--put", "A=text", "--get", "A=soft", NULL), 2);
    assert_int_equal(sandbox_command(box, "tty", "--put", "A=soft", "--get", "A=hard", NULL), 2);
    assert_shows(box->errors.data, "which is an input");
    assert_string_equal(sandbox_read(box, "text"), "lower case\n");
}

static void submit_moves_files_in_and_out(void **state) {
    Rig *rig = *state;
    Sandbox *box = &rig->box;
    sandbox_write(box, "in", "Mixed case\n");
    sandbox_write(box, "copy.job", "JOB.\nUSER(ANN,${1})\nATTACH(IN)\nSAVE(IN=OUT)\nGET(NONE)\n");
    rig_deadstart(rig, NULL);
    assert_int_equal(sandbox_command(box, "submit", "--system", "sys", "--user", "ANN:SECRET",
                                     "--ascii", "--value", "1=SECRET", "--put", "IN=in", "--get",
                                     "OUT=out", "copy.job", NULL),
                     1);
    assert_shows(box->errors.data, "NONE NOT FOUND");
    assert_string_equal(sandbox_read(box, "out"), "Mixed case\n");

    assert_int_equal(sandbox_command(box, "submit", "--system", "sys", "--get", "OUT=other", NULL),
                     1);
    assert_shows(box->errors.data, "--get OUT=other: OUT NOT FOUND");
    assert_null(sandbox_read(box, "other"));
    assert_int_equal(sandbox_command(box, "submit", "--system", "sys", "--user", "ANN:WRONG",
                                     "--value", "1=SECRET", "copy.job", NULL),
                     1);
    assert_lacks(box->output.data, "ATTACH");
    assert_int_equal(sandbox_command(box, "submit", "--system", "sys", "--stats", "copy.job", NULL),
                     2);
    assert_shows(box->errors.data, "--stats is not an option of submit");
    rig_quit(rig);
    assert_int_equal(sandbox_command(box, "submit", "--system", "sys", "--put", "IN=in", NULL), 2);
    assert_shows(box->errors.data, "no machine is up");
}

/* They also catalogue at once, and so contend for the index of NOS/BE files. */
static void clients_at_once_each_get_their_own_file(void **state) {
    enum { CLIENTS = 6 };
    Rig *rig = *state;
    Text texts[CLIENTS] = {{0}};
    char name[16];
    char put[32];
    char get[32];
    rig_deadstart(rig, NULL);
    sandbox_write(&rig->box, "job", "JOB.\nGET(F=${1})\nCATALOG(F,LONGNAME${1},ID=ME)\n");
    for (int i = 0; i < CLIENTS; i++) {
        for (int line = 0; line < 500; line++) {
            text_printf(&texts[i], "LINE %d OF CLIENT %d\n", line, i);
        }
        snprintf(name, sizeof name, "in%d", i);
        sandbox_write(&rig->box, name, texts[i].data);
        snprintf(name, sizeof name, "job,F%d", i);
        snprintf(put, sizeof put, "F%d=in%d", i, i);
        snprintf(get, sizeof get, "LONGNAMEF%d=out%d", i, i);
        port_start(&rig->lines[i], &rig->box, false,
                   (const char *[]){"cdc6600", "submit", "--system", "sys", "--put", put, "--get",
                                    get, name, NULL});
    }
    for (int i = 0; i < CLIENTS; i++) {
        assert_int_equal(port_wait(&rig->lines[i]), 0);
        snprintf(name, sizeof name, "out%d", i);
        assert_string_equal(sandbox_read(&rig->box, name), texts[i].data);
        text_free(&texts[i]);
    }
    rig_quit(rig);
}

RIG_MAIN(RIG_TEST(ctrl_c_prints_the_output_and_dayfile_so_far),
         RIG_TEST(no_output_replaces_an_input_through_a_link),
         RIG_TEST(submit_moves_files_in_and_out), RIG_TEST(clients_at_once_each_get_their_own_file))
