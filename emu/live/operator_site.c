/* The operator's commands for running the site: cards, tapes, accounts, speed and the console. */
#include "emu/live/operator.h"

#include "devices/media/deck.h"
#include "devices/media/host_file.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define CONSOLE_PATIENCE (30 * CYCLES_PER_SECOND)

/* The index of a word among choices that end in NULL, or -1 after a message. */
static int choose(Operator *op, const char *word, const char *const *choices) {
    char list[80] = "";
    for (int i = 0; choices[i]; i++) {
        if (strcasecmp(word, choices[i]) == 0) {
            return i;
        }
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s", i == 0 ? "" : " or ", choices[i]);
    }
    operator_fail(op, "expected %s, not '%s'", list, word);
    return -1;
}

static bool read_name(Operator *op, const char *what, const char *text, size_t limit, char *name) {
    bool valid = site_parse_name(text, strlen(text), limit, name);
    if (!valid) {
        operator_fail(op, "%s is 1 to %zu letters and digits", what, limit);
    }
    return valid;
}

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

static void obey_load(Operator *op, char **words) {
    Problem problem;
    FILE *cards = spool_create(&problem);
    bool punched = cards != NULL;
    int jobs = 0;
    for (char **path = words; punched && *path; path++) {
        punched = strcmp(*path, "-") == 0 ? problem_set(&problem, "'load' takes files, not -")
                                          : deck_punch_file(*path, cards, &jobs, &problem);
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
    int mode = words[2] ? choose(op, words[2], modes) : 0;
    if (mode >= 0 && read_name(op, "a VSN", words[0], VSN_LENGTH, vsn) &&
        !site_add_tape(op->live->site, vsn, words[1], mode == 1, &problem)) {
        operator_fail(op, "%s", problem.text);
    }
}

static void obey_unmount(Operator *op, char **words) {
    char vsn[VSN_LENGTH + 1];
    if (read_name(op, "a VSN", words[0], VSN_LENGTH, vsn) &&
        !site_remove_tape(op->live->site, vsn)) {
        operator_fail(op, "no tape %s is mounted", vsn);
    }
}

static void account_job_printed(void *context, const char *text, size_t length) {
    Operator *op = context;
    op->lists_accounts &= text[0] != '\f';
    if (op->lists_accounts) {
        op->live->printer.printed(op->live, text, length);
    }
}

static void account_job_failed(void *context, const char *job, const char *text) {
    (void)job;
    operator_fail(context, "%s", text);
}

static void account_job_ended(void *context, const char *job, bool ok) {
    (void)job;
    Operator *op = context;
    if (ok && strcmp(op->account_request, "LIST") != 0) {
        live_say(op->live, "done");
    }
    if (op->awaited == AWAIT_ACCOUNTS) {
        op->awaited = AWAIT_NOTHING;
    }
}

static void run_account_job(Operator *op, const char *password) {
    char deck[96];
    snprintf(deck, sizeof deck, "MODVAL.\nMODVAL(%s%s%s)\n", op->account_request,
             *password ? "," : "", password);
    JobWatcher watcher = {account_job_printed, account_job_failed, account_job_ended, op};
    Problem problem;
    if (site_queue_text(op->live->site, ORIGIN_SYSTEM, deck, &watcher, &problem)) {
        op->awaited = AWAIT_ACCOUNTS;
    } else {
        operator_fail(op, "%s", problem.text);
    }
}

void operator_give_password(Operator *op, const char *password) {
    char checked[NAME_LENGTH + 1];
    if (read_name(op, "a password", password, NAME_LENGTH, checked)) {
        run_account_job(op, checked);
    }
}

static const char *const account_actions[] = {"add", "set", "remove", "list", NULL};

static void obey_account(Operator *op, char **words) {
    enum { ADD, SET, REMOVE, LIST };
    static const char *const requests[] = {"ADD,", "SET,", "REMOVE,", "LIST"};
    int action = choose(op, words[0], account_actions);
    if (action < 0) {
        return;
    }
    if ((action == LIST) != (words[1] == NULL) || (action == REMOVE && words[2])) {
        operator_fail(op, "usage: account add|set NAME [PASSWORD], remove NAME, or list");
        return;
    }
    char name[NAME_LENGTH + 1] = "";
    if (action != LIST && !read_name(op, "a user number", words[1], NAME_LENGTH, name)) {
        return;
    }
    snprintf(op->account_request, sizeof op->account_request, "%s%s", requests[action], name);
    op->lists_accounts = action == LIST;
    if (action == LIST || action == REMOVE) {
        run_account_job(op, "");
    } else if (words[2] || op->depth > 0 || !op->live->prompt.interactive) {
        operator_give_password(op, words[2] ? words[2] : "");
    } else {
        prompt_ask_secret(&op->live->prompt, "password: ");
        op->awaited = AWAIT_PASSWORD;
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

static void end_job(Operator *op, const char *verb, const char *job) {
    char name[NAME_LENGTH + 1];
    char command[32];
    if (read_name(op, "a job or control point", job, NAME_LENGTH, name)) {
        snprintf(command, sizeof command, "%s,%s.", verb, name);
        type_command(op, command);
    }
}

static void obey_drop(Operator *op, char **words) {
    end_job(op, "DROP", words[0]);
}

static void obey_kill(Operator *op, char **words) {
    end_job(op, "KILL", words[0]);
}

static const char *const screens[] = {"left", "right", NULL};

static void obey_screen(Operator *op, char **words) {
    int only = words[0] ? choose(op, words[0], screens) : 0;
    for (int screen = 0; screen < CONSOLE_SCREENS; screen++) {
        if (!words[0] || screen == only) {
            live_say(op->live, "---- %s screen", screens[screen]);
            console6612_print(&op->live->console, screen, stdout);
        }
    }
    fflush(stdout);
}

void operator_open_window(Operator *op) {
    const char *why = NULL;
    if (!op->window) {
        op->window = window_open(&why);
    }
    if (!op->window) {
        live_complain(op->live, "no console window: %s; 'screen' prints the screens", why);
    }
}

static const char *const switches[] = {"off", "on", NULL};

static void obey_window(Operator *op, char **words) {
    int on = choose(op, words[0], switches);
    if (on == 1) {
        operator_open_window(op);
    } else if (on == 0) {
        window_close(op->window);
        op->window = NULL;
    }
}

static void obey_log(Operator *op, char **words) {
    int on = choose(op, words[0], switches);
    op->shows_log = on < 0 ? op->shows_log : on;
}

static const char *const speeds[] = {"max", "1", NULL};

const OperatorCommand operator_site_commands[] = {
    {"status", "", 0, 0, obey_status, "show the clock, lines and processors", NULL},
    {"load", "DECK...", 1, INT_MAX, obey_load, "put decks in the card reader", NULL},
    {"wait", "[SECONDS]", 0, 1, obey_wait, "until the jobs end, or for emulated time", NULL},
    {"mount", "VSN FILE [write]", 2, 3, obey_mount, "offer a tape, or a blank one to write", NULL},
    {"unmount", "VSN", 1, 1, obey_unmount, "withdraw a tape", NULL},
    {"account", "ACTION [NAME [PASSWORD]]", 1, 3, obey_account, "add, set, remove or list accounts",
     account_actions},
    {"speed", "max|N", 1, 1, obey_speed, "run at N times a real 6600", speeds},
    {"screen", "[left|right]", 0, 1, obey_screen, "print what the console shows", screens},
    {"type", "TEXT", 1, 1, obey_type, "type a line on the console keyboard", NULL},
    {"drop", "JOB", 1, 1, obey_drop, "abort a job's step (types DROP,JOB.)", NULL},
    {"kill", "JOB", 1, 1, obey_kill, "end a job outright (types KILL,JOB.)", NULL},
    {"window", "on|off", 1, 1, obey_window, "open or close the console window", switches},
    {"log", "on|off", 1, 1, obey_log, "show the system's log as it is printed", switches},
    {0},
};
