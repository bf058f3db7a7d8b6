/* A visitor at a real terminal, who knows only what the screen says. */
#include "tests/emu/live/rig.h"

/* Types a line, and returns all up to the prompt. */
static const char *say(Port *line, const char *typed, const char *prompt) {
    port_send(line, "%s\r", typed);
    return port_expect(line, prompt);
}

static const char *command(Port *line, const char *typed) {
    return say(line, typed, "READY.");
}

static void every_first_guess_leads_somewhere(void **state) {
    Rig *rig = *state;
    Port *tty = &rig->lines[0];
    port_start(tty, &rig->box, true, (const char *[]){"cdc6600", "tty", NULL});
    assert_shows(port_expect(tty, "READY."), "HELP");
    assert_shows(command(tty, "?"), "OLD,LUNAR");
    assert_shows(command(tty, "? modify"), "*IDENT");
    assert_shows(command(tty, "dir"), "MANDEL");
    assert_shows(command(tty, "catlist"), "MODPL");
    assert_shows(command(tty, "run"), "OLD,LUNAR");
    assert_shows(command(tty, "lunar"), "OLD,LUNAR");
    assert_shows(command(tty, "quit"), "BYE");
    static const char *const typos[] = {
        "catlsit",         "what is this", "!!!",          "abracadabra", "get",
        "catlist,colours", "old,lunr",     "list,nothing", "help,me",     "xedit"};
    for (size_t i = 0; i < sizeof typos / sizeof *typos; i++) {
        assert_shows(command(tty, typos[i]), "HELP");
    }
    say(tty, "bye", "LOG OFF");
    assert_int_equal(port_wait(tty), 0);
}

static void a_guest_wins_both_games_beside_the_demo(void **state) {
    Rig *rig = *state;
    rig_deadstart(rig, "--guest", "--demo", "--lock-console", "--speed", "max", NULL);
    Port *line = rig_dial(rig, 0);
    assert_shows(command(line, "guest"), "HELP");

    /* A separate model of the flight lands at 2.4 m/s with these. */
    static const char *const burns[] = {"4", "ten", "10", "3", "4", "4", "10", "5"};
    assert_shows(command(line, "old,lunar"), "TYPE RUN");
    port_send(line, "run\r");
    for (size_t i = 0; i < sizeof burns / sizeof *burns; i++) {
        port_expect(line, "\n? ");
        port_send(line, "%s\r", burns[i]);
    }
    assert_shows(port_expect(line, "READY."), "A PERFECT LANDING");

    /* Each move leaves rows whose exclusive or is zero, and the machine then takes one match. */
    static const char *const moves[] = {"3,1", "1,3", "3,1", "3,1", "3,1", "3,1", "3,1"};
    command(line, "old,nim");
    port_send(line, "run\r");
    for (size_t i = 0; i < sizeof moves / sizeof *moves; i++) {
        port_expect(line, "\n? ");
        port_send(line, "%s\r", moves[i]);
    }
    assert_shows(port_expect(line, "READY."), "YOU WIN");

    command(line, "old,modpl");
    assert_shows(command(line, "catalog,modpl,r"), "CENTURY");
    assert_shows(command(line, "list"), "IS NOT TEXT");
    assert_shows(command(line, "run"), "IS NOT SOURCE TEXT");
    command(line, "get,hello");
    assert_shows(command(line, "run hello"), "HELLO FROM THE CENTRAL PROCESSOR");
    command(line, "save");
    assert_shows(command(line, "catlist"), "CATLIST,UN=LIBRARY");
    rig_quit(rig);
}

RIG_MAIN(RIG_TEST(every_first_guess_leads_somewhere),
         RIG_TEST(a_guest_wins_both_games_beside_the_demo))
