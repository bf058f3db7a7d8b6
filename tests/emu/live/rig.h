/* Drives a live machine as its users do: programs on pipes or terminals, and lines to dial.
 * Tests wait for what they expect, never for a time; PATIENCE only turns a hang into a failure. */
#ifndef TESTS_EMU_LIVE_RIG_H
#define TESTS_EMU_LIVE_RIG_H

#include "tests/support/unit.h"

#include <sys/types.h>

enum { PATIENCE = 120 }; /* seconds */

/* Our end of a terminal, or of a program's standard streams. */
typedef struct Port {
    int file;
    pid_t process;
    bool ended;
    Text seen;
    size_t mark; /* how much of `seen` has been matched */
    Text unsent;
    size_t sent;
    Text reply;
} Port;

/* Starts a program in the sandbox, with no display, on a socket pair or a terminal of its own.
 * "cdc6600" is the command under test. It dies with the test program. */
void port_start(Port *port, Sandbox *box, bool on_terminal, const char *const *argv);

/* Queues text, and sends as much as will go. The rest goes while any other call waits. */
void port_send(Port *port, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Sends and receives what it can, waiting for at most this long. */
void port_pump(Port *port, int milliseconds);

/* If the text has come, returns all since the last match, up to and including it. Carriage returns
 * are left out. Valid until the next match. */
const char *port_match(Port *port, const char *text);

/* The same, waiting for it. */
const char *port_expect(Port *port, const char *text);

/* Waits for the other side to close, and returns what came since the last match. */
const char *port_expect_end(Port *port);

/* Waits for the program to end, and returns its status, or 128 plus the signal. */
int port_wait(Port *port);

/* Kills the program if it is still there. */
void port_close(Port *port);

/* A sandbox, and `cdc6600 deadstart --system sys` in it once it has been started. */
typedef struct Rig {
    Sandbox box;
    Port console; /* the operator's prompt */
    Port lines[8];
} Rig;

int rig_set_up(void **state);
int rig_tear_down(void **state);
#define RIG_TEST(test) cmocka_unit_test_setup_teardown(test, rig_set_up, rig_tear_down)

/* Runs the tests, or with an argument those whose names match that pattern. */
#define RIG_MAIN(...)                                                                              \
    int main(int argc, char **argv) {                                                              \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        cmocka_set_test_filter(argc > 1 ? argv[1] : "*");                                          \
        return cmocka_run_group_tests(tests, NULL, NULL);                                          \
    }

/* More options end in NULL. Returns when the machine is up. */
void rig_deadstart(Rig *rig, ...) __attribute__((sentinel));

/* Gives the operator's prompt a line, and returns what it printed. */
const char *rig_operate(Rig *rig, const char *command);

/* Quits, and expects status 0. */
void rig_quit(Rig *rig);

/* Opens a line; or also logs in and enters BATCH. */
Port *rig_dial(Rig *rig, int line);
Port *rig_log_in(Rig *rig, int line, const char *user, const char *password);

/* Types a statement at the / prompt, and returns all up to the next prompt but its echo. */
const char *rig_type(Port *line, const char *statement);

/* Runs `cdc6600 submit` on the deck. The sandbox has what it printed. */
int rig_submit(Rig *rig, const char *deck);

/* Writes probe.cmp, assembled, as probe.tap. */
void rig_write_probe(Rig *rig);

/* Waits, in emulated time, for the console to show the text. */
void rig_await_screen(Rig *rig, const char *text);

/* The build names the library made from write_recorder.c. */
#ifndef WRITE_RECORDER
#define WRITE_RECORDER "libwrite_recorder.so"
#endif

/* The host's monotonic clock. */
int64_t rig_microseconds(void);

/* A size for a test: the variable's value if it is set, for longer runs. */
int rig_size(const char *variable, int usual);

/* As assert_contains, but `text` is evaluated once, so it may be a call that types something. */
#define assert_shows(text, part) rig_check_text(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) rig_check_text(text, part, false, __FILE__, __LINE__)
void rig_check_text(const char *text, const char *part, bool wanted, const char *file, int line);

#endif
