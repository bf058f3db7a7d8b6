/* The operator's commands for running the site: cards, tapes, speed and the console. */
#include "emu/live/operator.h"

#include "devices/media/deck.h"
#include "devices/media/host_file.h"
#include "emu/live/snapshot.h"
#include "emu/site/inputs.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define CONSOLE_PATIENCE (30 * CYCLES_PER_SECOND)

static void obey_status(Operator *op, char **words) {
    (void)words;
    Live *live = op->live;
    MachineStats stats = machine_stats(live->machine);
    char speed[32] = "max";
    if (live->speed > 0) {
        snprintf(speed, sizeof speed, "%g", live->speed);
    }
    live_say(live, "%s at cycle %llu (%.3f s), speed %s, CPU busy %.1f%% of that time",
             live->stopped ? "stopped" : "running", (unsigned long long)stats.cycles,
             (double)stats.cycles / CYCLES_PER_SECOND, speed,
             stats.cycles ? 100.0 * (double)stats.cpu_busy_cycles / (double)stats.cycles : 0);
    if (site_state(live->site) != SITE_UP) {
        live_say(live, "the deadstart is not complete");
    } else if (!op->config.file) {
        live_say(live, site_is_idle(live->site) ? "no batch jobs" : "batch jobs are in progress");
    }
    for (int i = 0; i < op->switchboard.count; i++) {
        const char *state = op->switchboard.extensions[i].pty.connected ? "connected" : "free";
        live_say(live, "%s/tty%d  %s%s%s", op->folder, i, state,
                 op->sessions[i][0] ? ", session " : "", op->sessions[i]);
    }
    machine_report(live->machine, stdout);
    fflush(stdout);
}

static void tell_note(void *live, const char *text) {
    live_complain(live, "%s", text);
}

static void obey_load(Operator *op, char **words) {
    Problem problem;
    FILE *cards = spool_create(&problem);
    bool punched = cards != NULL;
    int jobs = 0;
    Inputs inputs;
    inputs_start(&inputs, op->live->options,
                 &(SiteHooks){.notice = tell_note, .context = op->live});
    for (char **path = words; punched && *path; path++) {
        punched = strcmp(*path, "-") == 0
                      ? problem_set(&problem, "'load' takes files, not -")
                      : deck_punch_with(*path, &inputs.text, cards, &jobs, &problem);
    }
    if (punched && spool_rewind(cards, &problem)) {
        site_queue_cards(op->live->site, ORIGIN_BATCH, cards, jobs, true, &op->live->printer);
        live_say(op->live, "%d job%s loaded", jobs, jobs == 1 ? "" : "s");
        return;
    }
    if (cards) {
        fclose(cards);
    }
    operator_fail(op, "%s", problem.text);
}

static void obey_mount(Operator *op, char **words) {
    static const char *const modes[] = {"read", "write", NULL};
    char vsn[VSN_LENGTH + 1];
    Problem problem;
    int mode = words[2] ? operator_choose(op, words[2], modes) : 0;
    if (mode >= 0 && operator_read_name(op, "a VSN", words[0], VSN_LENGTH, vsn) &&
        !site_add_tape(op->live->site, vsn, words[1], mode == 1, &problem)) {
        operator_fail(op, "%s", problem.text);
    }
}

static void obey_unmount(Operator *op, char **words) {
    char vsn[VSN_LENGTH + 1];
    if (operator_read_name(op, "a VSN", words[0], VSN_LENGTH, vsn) &&
        !site_remove_tape(op->live->site, vsn)) {
        operator_fail(op, "no tape %s is mounted", vsn);
    }
}

static void obey_speed(Operator *op, char **words) {
    double speed;
    if (site_parse_speed(words[0], &speed)) {
        live_set_speed(op->live, speed);
    } else {
        operator_fail(op, "the speed is max or a positive number, not '%s'", words[0]);
    }
}

static void obey_wait(Operator *op, char **words) {
    if (!words[0]) {
        op->awaited = AWAIT_JOBS;
        return;
    }
    char *end;
    double seconds = strtod(words[0], &end);
    if (*end != '\0' || !(seconds > 0 && seconds < 1e9)) {
        operator_fail(op, "'%s' is not a number of seconds", words[0]);
        return;
    }
    op->awaited = AWAIT_TIME;
    op->until = machine_now(op->live->machine) + (Cycle)(seconds * CYCLES_PER_SECOND);
}

static void type_command(Operator *op, const char *command) {
    for (const char *key = command; *key; key++) {
        if (!console6612_has_key(*key)) {
            operator_fail(op, "the console has only letters, digits and + - * / ( ) = , .");
            return;
        }
    }
    if (op->config.file) { /* another system may not take [ as the key that clears a line */
        for (const char *key = command; *key; key++) {
            console6612_press(&op->live->console, *key);
        }
        console6612_press(&op->live->console, '\n');
    } else {
        live_type(op->live, command);
    }
    op->awaited = AWAIT_CONSOLE;
    op->until = machine_now(op->live->machine) + CONSOLE_PATIENCE;
}

static void obey_type(Operator *op, char **words) {
    type_command(op, words[0]);
}

static const char *const screens[] = {"left", "right", NULL};

static void print_screens(Operator *op, int only) {
    for (int screen = 0; screen < CONSOLE_SCREENS; screen++) {
        if (only == BOTH_SCREENS || screen == only) {
            live_say(op->live, "---- %s screen", screens[screen]);
            console6612_print(&op->live->console, screen, stdout);
        }
    }
    fflush(stdout);
}

static void obey_screen(Operator *op, char **words) {
    int only = BOTH_SCREENS;
    Problem problem;
    if (words[0] && !has_suffix(words[0], ".png")) {
        only = operator_choose(op, *words++, screens);
        if (only < 0) {
            return;
        }
    }
    if (!words[0]) {
        print_screens(op, only);
    } else if (!has_suffix(words[0], ".png") || words[1]) {
        operator_fail(op, "usage: screen [left|right] [FILE.png]");
    } else if (!snapshot_save(&op->live->console.picture, only, words[0], &problem)) {
        operator_fail(op, "%s", problem.text);
    }
}

void operator_open_window(Operator *op) {
    Problem problem;
    if (!op->window) {
        op->window = window_open(&problem);
    }
    if (!op->window) {
        live_complain(op->live, "no console window: %s; 'screen' prints the screens", problem.text);
    }
}

const char *const operator_switches[] = {"off", "on", NULL};

static void obey_window(Operator *op, char **words) {
    int on = operator_choose(op, words[0], operator_switches);
    if (on == 1) {
        operator_open_window(op);
    } else if (on == 0) {
        window_close(op->window);
        op->window = NULL;
    }
}

static void obey_log(Operator *op, char **words) {
    int on = operator_choose(op, words[0], operator_switches);
    op->shows_log = on < 0 ? op->shows_log : on;
}

static const char *const speeds[] = {"max", "1", NULL};

const OperatorCommand operator_site_commands[] = {
    {"status", "", 0, 0, obey_status, "show the clock, lines and processors", NULL},
    {"load", "DECK...", 1, INT_MAX, obey_load, "put decks in the card reader", NULL},
    {"wait", "[SECONDS]", 0, 1, obey_wait, "until the jobs end, or for emulated time", NULL},
    {"mount", "VSN FILE [write]", 2, 3, obey_mount, "offer a tape, or a blank one to write", NULL},
    {"unmount", "VSN", 1, 1, obey_unmount, "withdraw a tape", NULL},
    {"speed", "max|N", 1, 1, obey_speed, "run at N times a real 6600", speeds},
    {"screen", "[left|right] [FILE.png]", 0, 2, obey_screen,
     "print what the console shows, or save a picture", screens},
    {"type", "TEXT", 1, 1, obey_type, "type a line on the console keyboard", NULL},
    {"window", "on|off", 1, 1, obey_window, "open or close the console window", operator_switches},
    {"log", "on|off", 1, 1, obey_log, "show the system's log as it is printed", operator_switches},
    {0},
};
