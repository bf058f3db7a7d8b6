/* Ctrl-C, and a line that drops, at a live terminal. */
#include "tests/emu/live/rig.h"

static const char *type(Port *line, const char *command) {
    port_send(line, "%s\r", command);
    port_expect(line, "\n");
    return port_expect(line, "*");
}

static void interrupt(Port *line) {
    port_send(line, "\003");
    port_expect(line, "INTERRUPTED.\n*");
}

/* Logs in and makes W, with 1,024 lines numbered from 100 to 102400. */
static Port *start_editing(Rig *rig) {
    rig_deadstart(rig, NULL);
    Port *line = rig_log_in(rig, 0, "USERNUM", "PASSWRD");
    rig_type(line, "DEFINE,W");
    port_send(line, "FEDIT,W\rINPUT\rSOME TEXT\r#END\rLOOP .END X10\r.END MOVE 0 $\rNOTE MADE\r");
    port_expect(line, " NOTE MADE\n*");
    return line;
}

static void an_interrupt_returns_to_the_prompt(void **state) {
    Rig *rig = *state;
    Port *line = start_editing(rig);
    interrupt(line);

    /* Its review is more than the terminal holds, so it cannot finish before the interrupt. */
    port_send(line, "UPDATE 0 $ '%0120d'\rRESET RF\rRESEQUENCE 1 I1\r", 0);
    port_expect(line, "5.   <129>");
    interrupt(line);
    assert_shows(type(line, "PRINT 0 100 C1 C9"), " 100.   <9>\n SOME TEXT\n*");
    assert_shows(type(line, "PRINT 100+1023"), "102400.");

    port_send(
        line,
        "RESET R\rDELETE 0 $ C10\rLOOP .END 0 $\rNOTE GOING ROUND\r.END ALTER 0 $ 'SOME' 'SOME' A\r");
    port_expect(line, " NOTE GOING ROUND\n NOTE GOING");
    interrupt(line);

    port_send(line, "INPUT 150 I1\rTYPED\r");
    port_expect(line, "TYPED\n ");
    interrupt(line);
    port_send(line, "JUMP .NOWHERE\r");
    port_expect(line, "NOWHERE\n*");
    interrupt(line);
    assert_shows(type(line, "PRINT 100 200"), " SOME TEXT\n TYPED\n SOME TEXT\n*");
    assert_shows(type(line, "PRINT 100+1024 N"), "102400.");
    rig_quit(rig);
}

static void what_was_typed_outlasts_a_hang_up(void **state) {
    Rig *rig = *state;
    Port *line = start_editing(rig);
    port_send(line, "INPUT 150\rNEVER ENDED\r");
    port_expect(line, "NEVER ENDED\n ");
    port_close(line);
    assert_int_equal(rig_submit(rig, "JOB.\nATTACH(W/M=W,NA)\nFEDIT(W,A)\n~eor\nPRINT 150\n"), 0);
    assert_contains(text_string(&rig->box.output), "NEVER ENDED");
    rig_quit(rig);
}

RIG_MAIN(RIG_TEST(an_interrupt_returns_to_the_prompt), RIG_TEST(what_was_typed_outlasts_a_hang_up))
