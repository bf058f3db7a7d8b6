/* cdc6600 deadstart: the machine stays up, with its terminal lines, card reader and operator. */
#include "emu/command.h"
#include "emu/live/demo.h"
#include "emu/live/operator.h"
#include "emu/live/spool.h"

#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct Room {
    Operator op;
    Spool spool;
    const char *script, *config, *section;
    bool doors_open;
    bool no_window, stopped;
    bool locks_console, admits_guests, shows_demo;
    Demo demo;
    char temporary[PATH_MAX]; /* holds the lines and the reader when there is no --system */
} Room;

enum {
    OPTION_SCRIPT = 1,
    OPTION_NO_WINDOW,
    OPTION_STOPPED,
    OPTION_CONFIG,
    OPTION_SECTION,
    OPTION_LOCK,
    OPTION_GUEST,
    OPTION_DEMO
};

static bool take_option(void *context, int option, const char *argument, Problem *problem) {
    (void)problem;
    Room *room = context;
    room->script = option == OPTION_SCRIPT ? argument : room->script;
    room->config = option == OPTION_CONFIG ? argument : room->config;
    room->section = option == OPTION_SECTION ? argument : room->section;
    room->no_window |= option == OPTION_NO_WINDOW;
    room->stopped |= option == OPTION_STOPPED;
    room->locks_console |= option == OPTION_LOCK;
    room->admits_guests |= option == OPTION_GUEST;
    room->shows_demo |= option == OPTION_DEMO;
    return true;
}

static void read_log(void *context, const char *line) {
    operator_read_log(&((Room *)context)->op, line);
}

static void watch(void *context, Waits *waits) {
    Room *room = context;
    switchboard_watch(&room->op.switchboard, waits);
    spool_watch(&room->spool, waits);
}

static void serve(void *context, const Waits *waits) {
    Room *room = context;
    Operator *op = &room->op;
    switchboard_serve(&op->switchboard, waits);
    spool_serve(&room->spool, waits);
    if (op->window && !window_serve(op->window, &op->live->console)) {
        window_close(op->window);
        op->window = NULL;
        live_say(op->live, "The machine is still up. 'window on' shows the console again.");
    }
}

static bool make_temporary_folder(Room *room, Problem *problem) {
    const char *parent = getenv("TMPDIR");
    snprintf(room->temporary, sizeof room->temporary, "%s/cdc6600-XXXXXX",
             parent && *parent ? parent : "/tmp");
    room->op.folder = room->temporary;
    return mkdtemp(room->temporary) || problem_from_errno(problem, room->temporary);
}

/* Users are let in only once --user and --put are done, so that tty7 appearing means "ready". */
static bool open_doors(Room *room) {
    Operator *op = &room->op;
    Live *live = op->live;
    Problem problem;
    if ((!op->folder && !make_temporary_folder(room, &problem)) ||
        !spool_open(&room->spool, op->folder, live->site, &live->printer, &problem)) {
        live_complain(live, "%s", problem.text);
        return false;
    }
    if (!switchboard_open(&op->switchboard, &live->mux, op->folder)) {
        return false;
    }
    live_say(live, "The 6600 is up. Terminals: %s/tty0 to tty7.%s", op->folder,
             live->prompt.interactive ? " Type 'help' for commands." : "");
    return true;
}

/* Another system gets no reader for `submit`, and standard output is left to its printer. */
static bool open_other_doors(Room *room) {
    Operator *op = &room->op;
    Problem problem;
    if (!live_unit(op->live, UNIT_6676)) {
        return true;
    }
    if (!make_temporary_folder(room, &problem)) {
        live_complain(op->live, "%s", problem.text);
        return false;
    }
    live_complain(op->live, "the terminals are %s/tty0 to tty7", op->folder);
    return switchboard_open(&op->switchboard, &op->live->mux, op->folder);
}

static void feed_demo(Room *room) {
    Problem problem;
    if (room->shows_demo && room->doors_open &&
        !demo_feed(&room->demo, room->op.live->site, &room->op.live->mux, &problem)) {
        operator_fail(&room->op, "%s", problem.text);
        room->shows_demo = false;
    }
}

/* False if the machine could not be offered to its users. */
static bool operate(Room *room) {
    Operator *op = &room->op;
    Live *live = op->live;
    while (live_is_running(live) && !op->quits && !live->signal) {
        if (live_is_ready(live) && !room->doors_open) {
            room->doors_open = operator_jobs_status(live->operator_jobs) == STATUS_OK &&
                               (room->config ? open_other_doors(room) : open_doors(room));
            if (!room->doors_open) {
                return false;
            }
        }
        feed_demo(room);
        operator_serve(op);
        if (!op->quits && live_turn(live) == STOP_BREAKPOINT) {
            operator_report_breakpoint(op);
        }
        /* Ctrl-C in the middle of a command gives up only that command. */
        bool occupied = op->awaited != AWAIT_NOTHING || op->config.keys;
        if (live->signal == SIGINT && live->prompt.interactive && occupied) {
            live->signal = 0;
            operator_interrupt(op);
        }
    }
    return true;
}

static int run_room(Room *room) {
    Operator *op = &room->op;
    Live *live = op->live;
    bool opened = !room->script || operator_start_script(op, room->script);
    if (opened && !room->no_window && live_unit(live, UNIT_6612) && window_has_display()) {
        operator_open_window(op);
    }
    if (!room->config) {
        live_command(live, room->admits_guests ? "GUEST,ON." : "GUEST,OFF.");
        live_command(live, room->locks_console ? "LOCK,ON." : "LOCK,OFF.");
    }
    live_set_stopped(live, room->stopped);
    opened = opened && operate(room);
    operator_interrupt(op);
    operator_clear_breakpoints(op);
    live->signal = 0;
    /* A machine that was never let run has nothing to lose, and may have no system in it. */
    bool has_run =
        opened ? site_state(live->site) != SITE_STARTING || !live->stopped : live_is_ready(live);
    if (has_run && !room->config) {
        if (opened) {
            live_fetch_files(live);
        }
        live_shut_down(live);
    }
    spool_close(&room->spool);
    switchboard_close(&op->switchboard);
    window_close(op->window);
    if (op->folder == room->temporary) {
        rmdir(room->temporary);
    }
    bool failed = op->script_failed || op->config.failed ||
                  (!opened && operator_jobs_status(live->operator_jobs) == STATUS_OK);
    int status = live_close(live, failed ? STATUS_USAGE : STATUS_OK);
    if (op->pp_tape) {
        fclose(op->pp_tape);
    }
    return status;
}

static int run_machine(Room *room, const SiteOptions *options) {
    Problem problem;
    if (room->script && !site_spares_input(options, room->script, &problem)) {
        command_refuse(problem.text);
        return STATUS_USAGE;
    }
    room->op.folder = options->system_folder;
    room->op.live =
        live_open(options, &(LiveHooks){read_log, watch, serve, room}, operator_complete);
    return room->op.live ? run_room(room) : STATUS_USAGE;
}

static int run_own_system(Room *room, SiteOptions *options) {
    limit_settings_share(&options->limits);
    if (room->shows_demo && !options->speed_given) {
        options->speed = 1; /* at full speed the screens would be a blur */
    }
    return run_machine(room, options);
}

static int run_configuration(Room *room, SiteOptions *options) {
    if (options->system_folder || options->system_pack || options->user_given || options->ascii ||
        options->values[0] ||
        options->puts.count + options->gets.count + options->tapes.count > 0) {
        command_refuse(
            "with --config the file names every disk and tape, so --system, --system-pack, "
            "--put, --get, --ascii, --user, --value, --tape and --write-tape do not apply");
        return STATUS_USAGE;
    }
    if (room->locks_console || room->admits_guests || room->shows_demo ||
        memchr(options->limits.given, true, sizeof options->limits.given)) {
        return command_refuse(
            "--demo, --guest, --limit and --lock-console are for our own system, not for --config");
    }
    ConfigFile file;
    int status = STATUS_USAGE;
    if (config_file_read(&file, room->config, room->section ? room->section : "cyber", stderr)) {
        options->configuration = &file.configuration;
        config_operator_start(&room->op.config, &file);
        status = run_machine(room, options);
    }
    config_file_free(&file);
    return status;
}

static int deadstart(int argc, char **argv) {
    static const struct option table[] = {{"script", required_argument, NULL, OPTION_SCRIPT},
                                          {"no-window", no_argument, NULL, OPTION_NO_WINDOW},
                                          {"stopped", no_argument, NULL, OPTION_STOPPED},
                                          {"config", required_argument, NULL, OPTION_CONFIG},
                                          {"section", required_argument, NULL, OPTION_SECTION},
                                          {"lock-console", no_argument, NULL, OPTION_LOCK},
                                          {"guest", no_argument, NULL, OPTION_GUEST},
                                          {"demo", no_argument, NULL, OPTION_DEMO},
                                          {0}};
    Room room = {0};
    SiteOptions options;
    int status = STATUS_USAGE;
    if (live_parse_options(&options, argc, argv, &(ExtraOptions){table, take_option, &room})) {
        if (room.section && !room.config) {
            command_refuse("--section goes with --config");
        } else {
            status =
                room.config ? run_configuration(&room, &options) : run_own_system(&room, &options);
        }
    }
    site_options_free(&options);
    return status;
}

const Command deadstart_command = {
    .name = "deadstart",
    .summary = "stay up, with operator prompt, terminal lines and console",
    .help = "Usage: cdc6600 deadstart [options]\n\n"
            "Deadstarts the machine and stays up. Terminals attach to DIR/tty0 to tty7, 'cdc6600\n"
            "submit' hands in decks, and a window shows the console if there is a display.\n"
            "Standard input takes the operator's commands; 'help' lists them. 'quit', SIGINT and\n"
            "SIGTERM shut the system down cleanly.\n\n"
            "  --script FILE          obey the operator's commands in FILE first\n"
            "  --config FILE.ini      deadstart the system that a DtCyber configuration describes\n"
            "  --section NAME         start from that section of it; default cyber\n"
            "  --demo                 keep example jobs going, by default at --speed 1\n"
            "  --guest                let visitors log in as GUEST; their files go at logout\n"
            "  --lock-console         let the console only choose displays\n"
            "  --no-window            do not open the console window\n"
            "  --stopped              wait before the first cycle, for 'step' or 'go'\n" //
    SITE_OPTIONS_HELP "\nExample:\n"
            "  cdc6600 deadstart --system museum --speed 1\n"
            "  screen museum/tty0     # log in as USERNUM, password PASSWRD\n",
    .run = deadstart,
};
