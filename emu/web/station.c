#include "emu/web/station.h"

#include "devices/mux6676.h"
#include "emu/site/inputs.h"
#include "emu/site/pacer.h"
#include "emu/web/screens.h"
#include "emu/web/submission.h"
#include "nos-support/kernel/layout/channels.h"

#include <stdlib.h>
#include <string.h>

#define BUSY_SLICE (CYCLES_PER_SECOND / 100)
#define MOVING_SLICE (CYCLES_PER_SECOND / 25)
#define WATCHED_SLICE (CYCLES_PER_SECOND / 6)
#define UNWATCHED_SLICE (CYCLES_PER_SECOND / 2)
#define QUIET_BEFORE_IDLE (CYCLES_PER_SECOND / 50)

enum { NANOSECONDS_PER_MILLISECOND = 1000000, LONGEST_TURN = 15 * NANOSECONDS_PER_MILLISECOND };
enum { IDLE_CPU_PERCENT = 2, TYPESCRIPT_ROOM = 16384 };

struct Station {
    SiteOptions options;
    Site *site;
    Mux6676 mux;
    MuxLine *line;
    bool has_dialled;
    ByteQueue typescript, taken;
    Console6612 console;
    bool picture_moves; /* it changed in the last slice */
    Submission submission;
    Pacer pacer;
    Cycle active_at; /* when the machine last had something to do */
};

static Cycle now(const Station *station) {
    return machine_now(site_machine(station->site));
}

Station *station_open(int argc, char **argv) {
    Station *station = allocate_zeroed(sizeof *station);
    SiteHooks hooks = {.notice = inputs_print_notice, .other_jobs.printed = submission_print};
    Problem problem;
    if (site_options_parse(&station->options, argc, argv, NULL, &problem) >= 0) {
        station->site = site_open(&station->options, &hooks, &problem);
    }
    if (!station->site) {
        command_refuse(problem.text);
        site_options_free(&station->options);
        free(station);
        return NULL;
    }
    mux6676_init(&station->mux, station->options.real_devices);
    console6612_init(&station->console, station->options.real_devices);
    machine_attach(site_machine(station->site), MULTIPLEXER_CHANNEL, &station->mux.device);
    machine_attach(site_machine(station->site), CONSOLE_CHANNEL, &station->console.device);
    station->line = &station->mux.lines[0];
    station->submission.site = station->site;
    return station;
}

/* Time */

static bool is_idle(const Station *station) {
    return now(station) - station->active_at >= QUIET_BEFORE_IDLE;
}

static void wake(Station *station) {
    station->active_at = now(station);
}

/* At full speed, an idle machine keeps real time, so that its clock stays right at little cost. */
static int64_t delay(Station *station) {
    double speed = station->options.speed == 0 && is_idle(station) ? 1 : station->options.speed;
    if (speed != station->pacer.speed) {
        pacer_start(&station->pacer, speed, now(station), host_nanoseconds());
    }
    return pacer_delay(&station->pacer, now(station), host_nanoseconds());
}

static void dial(Station *station) {
    char login[2 * (NAME_LENGTH + 1) + 1];
    snprintf(login, sizeof login, "%s\r%s\r", station->options.user, station->options.password);
    mux6676_connect(station->line);
    mux6676_type(station->line, login, strlen(login));
    station->has_dialled = true;
}

static Cycle next_slice(const Station *station, bool watched) {
    if (!is_idle(station)) {
        return BUSY_SLICE;
    }
    if (!watched) {
        return UNWATCHED_SLICE;
    }
    return station->picture_moves ? MOVING_SLICE : WATCHED_SLICE;
}

static void run_slice(Station *station, Cycle slice) {
    Machine *machine = site_machine(station->site);
    ByteQueue *printed = &station->line->printed;
    MachineStats before = machine_stats(machine);
    uint64_t characters = station->mux.characters;
    uint64_t picture = station->console.changes;
    site_run(station->site, slice);
    station->picture_moves = picture != station->console.changes;
    MachineStats after = machine_stats(machine);
    if (!station->has_dialled && site_state(station->site) == SITE_UP) {
        dial(station);
    }
    for (; printed->length > 0 && station->typescript.length < TYPESCRIPT_ROOM;
         byte_queue_drop(printed, 1)) {
        byte_queue_add(&station->typescript, printed->front, printed->front[0] != '\0');
    }
    submission_advance(&station->submission);
    bool is_computing = (after.cpu_busy_cycles - before.cpu_busy_cycles) * 100 >
                        (after.cycles - before.cycles) * IDLE_CPU_PERCENT;
    if (is_computing || characters != station->mux.characters || station->console.keys.length > 0 ||
        !site_is_idle(station->site)) {
        wake(station);
    }
}

int station_turn(Station *station, bool watched) {
    int64_t end = host_nanoseconds() + LONGEST_TURN;
    int64_t wait;
    while ((wait = delay(station)) == 0 && host_nanoseconds() < end &&
           site_state(station->site) <= SITE_UP) {
        run_slice(station, next_slice(station, watched));
    }
    if (site_state(station->site) <= SITE_UP) {
        return (int)((wait + NANOSECONDS_PER_MILLISECOND - 1) / NANOSECONDS_PER_MILLISECOND);
    }
    command_refuse(site_state(station->site) == SITE_DOWN ? "the system was shut down"
                                                          : site_failure(station->site));
    return STATION_DOWN;
}

/* The teletype */

void station_type(Station *station, const char *text) {
    if (station->line->connected) {
        mux6676_type(station->line, text, strlen(text));
    } else if (station->has_dialled && strchr(text, '\r')) {
        dial(station);
    }
    wake(station);
}

bool station_is_connected(const Station *station) {
    return station->line->connected;
}

const char *station_take_typescript(Station *station) {
    if (station->typescript.length >= TYPESCRIPT_ROOM) {
        wake(station);
    }
    byte_queue_clear(&station->taken);
    station->taken = station->typescript;
    station->typescript = (ByteQueue){0};
    return station->taken.length > 0 ? station->taken.front : "";
}

/* The console */

void station_press(Station *station, const char *keys) {
    for (; *keys; keys++) {
        console6612_press(&station->console, *keys);
    }
    wake(station);
}

unsigned station_picture_number(const Station *station) {
    return (unsigned)station->console.changes;
}

static char *describe_screen(const Station *station, int screen,
                             void (*write)(const Console6612 *console, int screen, FILE *out)) {
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    if (out) {
        write(&station->console, screen, out);
        fclose(out);
    }
    return text;
}

char *station_screen_path(const Station *station, int screen) {
    return describe_screen(station, screen, screen_write_path);
}

char *station_screen_text(const Station *station, int screen) {
    return describe_screen(station, screen, console6612_print);
}

/* Decks and files */

void station_operate(Station *station, const char *job) {
    Problem problem;
    if (!site_queue_text(station->site, ORIGIN_SYSTEM, job, &(JobWatcher){0}, &problem)) {
        command_refuse(problem.text);
    }
    wake(station);
}

void station_submit(Station *station, int argc, char **argv) {
    submission_start(&station->submission, argc, argv);
    wake(station);
}

int station_outcome(const Station *station) {
    return station->submission.stage == STAGE_NONE ? station->submission.status : STATION_PENDING;
}

void station_kill_jobs(Station *station) {
    station->submission.is_unwanted = true;
}
