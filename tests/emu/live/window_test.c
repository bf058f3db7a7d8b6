/* The console window on a real X server, Xvfb, with xdotool as the operator's hands. */
#include "tests/emu/live/rig.h"

#include <arpa/inet.h>
#include <signal.h>
#include <time.h>

/* Counts bright green pixels in each half of the screen, from the XWD file that Xvfb keeps. */
static void count_lit(Rig *rig, int lit[2]) {
    enum { HEADER_SIZE = 0, WIDTH = 4, HEIGHT = 5, LINE_BYTES = 12, COLOURS = 19, FIELDS };
    const char *dump = sandbox_read(&rig->box, "Xvfb_screen0");
    uint32_t header[FIELDS];
    memcpy(header, dump, sizeof header);
    const uint8_t *pixels =
        (const uint8_t *)dump + ntohl(header[HEADER_SIZE]) + 12 * ntohl(header[COLOURS]);
    uint32_t width = ntohl(header[WIDTH]);
    lit[0] = lit[1] = 0;
    for (uint32_t y = 0; y < ntohl(header[HEIGHT]); y++) {
        for (uint32_t x = 0; x < width; x++) {
            const uint8_t *blue = pixels + y * ntohl(header[LINE_BYTES]) + 4 * x;
            lit[x >= width / 2] += blue[1] > 0xc0 && blue[2] < 0x80;
        }
    }
}

/* Returns the left screen's count once both screens have at least these. */
static int await_lit(Rig *rig, int left, int right) {
    int lit[2];
    time_t deadline = time(NULL) + PATIENCE;
    do {
        assert_true(time(NULL) < deadline);
        rig_operate(rig, "wait 0.1");
        count_lit(rig, lit);
    } while (lit[0] < left || lit[1] < right);
    return lit[0];
}

static void xdotool(Rig *rig, const char *verb, const char *first, const char *second) {
    assert_int_equal(
        sandbox_execute(&rig->box, (const char *[]){"xdotool", verb, first, second, NULL}), 0);
}

/* Leaves the setting of DISPLAY in `display`. */
static Port *start_server(Rig *rig, char display[32]) {
    Port *server = &rig->lines[0];
    port_start(server, &rig->box, false,
               (const char *[]){"sh", "-c",
                                "exec Xvfb -displayfd 1 -nolisten tcp -fbdir . -noreset "
                                "-screen 0 1280x600x24 2>/dev/null",
                                NULL});
    snprintf(display, 32, "DISPLAY=:%ld", strtol(port_expect(server, "\n"), NULL, 10));
    return server;
}

static void the_window_shows_the_screens_and_takes_keys(void **state) {
    Rig *rig = *state;
    char display[32];
    Port *server = start_server(rig, display);
    rig->box.environment = (char *[]){display, NULL};
    rig_deadstart(rig, NULL);
    int quiet = await_lit(rig, 200, 200);
    assert_int_equal(rig_submit(rig, "JOB.\n* MANY WORDS, WHICH THE DAYFILE DISPLAY MUST SHOW\n"),
                     0);
    await_lit(rig, quiet + 400, 200);

    int lit[2];
    rig_operate(rig, "window off");
    assert_int_equal(rig_submit(rig, "UNSEEN.\n"), 0);
    count_lit(rig, lit);
    assert_int_equal(lit[0] + lit[1], 0);
    rig_operate(rig, "window on");
    await_lit(rig, quiet + 400, 200);

    xdotool(rig, "mousemove", "400", "300");
    xdotool(rig, "type", "kill,x9.", NULL);
    xdotool(rig, "key", "Return", NULL);
    rig_await_screen(rig, "NO SUCH JOB.");
    xdotool(rig, "type", "shutdowx", NULL);
    xdotool(rig, "key", "BackSpace", NULL);
    xdotool(rig, "type", "n.", NULL);
    xdotool(rig, "key", "Return", NULL);
    assert_int_equal(port_wait(&rig->console), 0);
    kill(server->process, SIGTERM); /* so that it removes its socket */
    port_wait(server);
}

static void a_locked_window_and_a_lost_display_stop_nothing(void **state) {
    Rig *rig = *state;
    char display[32];
    Port *server = start_server(rig, display);
    rig->box.environment = (char *[]){display, NULL};
    rig_deadstart(rig, "--lock-console", "--get", "LATE=late", NULL);
    await_lit(rig, 200, 200);
    xdotool(rig, "mousemove", "400", "300");
    xdotool(rig, "type", "shutdown.", NULL);
    xdotool(rig, "key", "Return", NULL);
    rig_await_screen(rig, "THE CONSOLE IS LOCKED.");
    xdotool(rig, "key", "p", "Return");
    rig_await_screen(rig, "P. PPS");

    kill(server->process, SIGTERM);
    port_wait(server);
    port_expect(&rig->console, "The machine is still up.");
    assert_shows(rig_operate(rig, "window on"), "no console window");
    assert_int_equal(rig_submit(rig, "JOB.\nNOTE(LATE)/AFTER THE DISPLAY WENT\nSAVE(LATE)\n"), 0);
    rig_quit(rig);
    assert_string_equal(sandbox_read(&rig->box, "late"), "AFTER THE DISPLAY WENT\n");
}

static void a_display_that_cannot_be_opened_stops_nothing(void **state) {
    Rig *rig = *state;
    rig->box.environment = (char *[]){"SDL_VIDEODRIVER=nonesuch", NULL};
    rig_deadstart(rig, NULL);
    assert_shows(text_string(&rig->console.seen), "no console window");
    rig_await_screen(rig, "JOB STATUS");
    rig_quit(rig);
}

RIG_MAIN(RIG_TEST(the_window_shows_the_screens_and_takes_keys),
         RIG_TEST(a_locked_window_and_a_lost_display_stop_nothing),
         RIG_TEST(a_display_that_cannot_be_opened_stops_nothing))
