#include "emu/live/live.h"

#include "emu/command.h"
#include "emu/config/equipment.h"

#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#define BUSY_SLICE (CYCLES_PER_SECOND / 100)
#define IDLE_SLICE (CYCLES_PER_SECOND / 20)
#define QUIET_BEFORE_IDLE (CYCLES_PER_SECOND / 50)
#define SHUTDOWN_LIMIT (120 * CYCLES_PER_SECOND)

enum { IDLE_CPU_PERCENT = 2 };
enum { LONGEST_SLEEP = 50000000 }; /* nanoseconds; the window has no descriptor to wake us */

static void say(Live *live, FILE *out, const char *prefix, const char *format, va_list arguments) {
    char text[2048];
    size_t length = (size_t)snprintf(text, sizeof text, "%s", prefix);
    vsnprintf(text + length, sizeof text - length - 1, format, arguments);
    length = strlen(text);
    text[length++] = '\n';
    prompt_print(&live->prompt, out, text, length);
}

void live_say(Live *live, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(live, stdout, "", format, arguments);
    va_end(arguments);
}

void live_complain(Live *live, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    say(live, stderr, "cdc6600: ", format, arguments);
    va_end(arguments);
}

static void on_log(void *context, const char *line) {
    Live *live = context;
    if (live->hooks.log) {
        live->hooks.log(live->hooks.context, line);
    }
}

static void on_notice(void *context, const char *text) {
    live_complain(context, "%s", text);
}

static void on_printed(void *context, const char *text, size_t length) {
    Live *live = context;
    ByteQueue *printed = &live->printed;
    live->has_printed = true;
    byte_queue_add(printed, text, length);
    const char *end = memrchr(printed->front, '\n', printed->length);
    if (end) {
        prompt_print(&live->prompt, stdout, printed->front, end + 1 - printed->front);
        byte_queue_drop(printed, end + 1 - printed->front);
    }
}

static void on_cause(void *context, const char *job, const char *text) {
    live_complain(context, "job %s: %s", job, text);
}

static int take_signals(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGTSTP, SIGWINCH};
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction action;
        sigaction(numbers[i], NULL, &action);
        if (numbers[i] != SIGHUP || action.sa_handler != SIG_IGN) { /* nohup is obeyed */
            sigaddset(&set, numbers[i]);
        }
    }
    sigprocmask(SIG_BLOCK, &set, NULL);
    signal(SIGPIPE, SIG_IGN);
    return signalfd(-1, &set, SFD_NONBLOCK);
}

bool live_parse_options(SiteOptions *options, int argc, char **argv, const ExtraOptions *extra) {
    Problem problem;
    int operand = site_options_parse(options, argc, argv, extra, &problem);
    if (operand >= 0 && operand < argc) {
        problem_set(&problem, "%s takes options only, not '%s'; see 'cdc6600 %s --help'", argv[0],
                    argv[operand], argv[0]);
    }
    if (operand != argc) {
        command_refuse(problem.text);
    }
    return operand == argc;
}

/* A closed standard stream would lend its number to the next file opened, which may be a pack. */
static void fill_standard_streams(void) {
    int file;
    do {
        file = open("/dev/null", O_RDWR);
    } while (file >= 0 && file <= STDERR_FILENO);
    close(file);
}

const ConfiguredUnit *live_unit(const Live *live, UnitType type) {
    return configured_unit(site_equipment(live->site)->configuration, type, ANY_PLACE, ANY_PLACE);
}

static void attach(Live *live, UnitType type, Device *device) {
    if (live_unit(live, type)) {
        machine_attach(live->machine, live_unit(live, type)->channel, device);
    }
}

Live *live_open(const SiteOptions *options, const LiveHooks *hooks, Completer *completer) {
    fill_standard_streams();
    Live *live = allocate_zeroed(sizeof *live);
    live->options = options;
    live->hooks = *hooks;
    live->printer = (JobWatcher){.printed = on_printed, .cause = on_cause, .context = live};
    SiteHooks site_hooks = {.log = on_log,
                            .notice = on_notice,
                            .context = live,
                            .other_jobs = {.printed = on_printed, .context = live}};
    Problem problem;
    if (site_spares_input(options, "-", &problem)) { /* what is typed may come from a file */
        live->operator_jobs = operator_jobs_prepare(options, &site_hooks, &problem);
    }
    live->site = live->operator_jobs ? site_open(options, &site_hooks, &problem) : NULL;
    if (!live->site) {
        live_complain(live, "%s", problem.text);
        operator_jobs_free(live->operator_jobs);
        free(live);
        return NULL;
    }
    live->machine = site_machine(live->site);
    mux6676_init(&live->mux, options->real_devices);
    console6612_init(&live->console, options->real_devices);
    attach(live, UNIT_6676, &live->mux.device);
    attach(live, UNIT_6612, &live->console.device);
    operator_jobs_start_puts(live->operator_jobs, live->site);
    live->signals = take_signals();
    prompt_open(&live->prompt, completer);
    live_set_speed(live, options->speed);
    return live;
}

bool live_is_running(const Live *live) {
    return site_state(live->site) == SITE_STARTING || site_state(live->site) == SITE_UP;
}

bool live_is_ready(const Live *live) {
    return site_state(live->site) == SITE_UP && !operator_jobs_pending(live->operator_jobs) &&
           live->commands_pending == 0;
}

bool live_is_idle(const Live *live) {
    return machine_now(live->machine) - live->active_at >= QUIET_BEFORE_IDLE;
}

/* At full speed, an idle machine keeps real time, which lets the host sleep. */
static double pace(const Live *live) {
    return live->speed == 0 && live_is_idle(live) ? 1 : live->speed;
}

void live_set_speed(Live *live, double speed) {
    live->speed = speed;
    pacer_start(&live->pacer, pace(live), machine_now(live->machine), host_nanoseconds());
}

void live_set_stopped(Live *live, bool stopped) {
    live->stopped = stopped;
    live_set_speed(live, live->speed);
}

static int64_t delay(Live *live) {
    if (live->stopped || !live_is_running(live)) {
        return LONGEST_SLEEP;
    }
    if (pace(live) != live->pacer.speed) {
        live_set_speed(live, live->speed);
    }
    int64_t wait = pacer_delay(&live->pacer, machine_now(live->machine), host_nanoseconds());
    wait = wait > LONGEST_SLEEP ? LONGEST_SLEEP : wait;
    return wait < 0 ? 0 : wait;
}

/* Idleness is judged as an operator would, by the lamps: the CPU's and the devices'. */
static StopReason run_slice(Live *live) {
    Cycle slice = live_is_idle(live) ? IDLE_SLICE : BUSY_SLICE;
    if (live->speed > 0 && live->speed < 1) {
        slice = (Cycle)((double)slice * live->speed) + 1;
    }
    MachineStats before = machine_stats(live->machine);
    uint64_t characters = live->mux.characters;
    live->has_printed = false;
    StopReason reason = site_run(live->site, slice);
    MachineStats after = machine_stats(live->machine);
    bool computing = (after.cpu_busy_cycles - before.cpu_busy_cycles) * 100 >
                     (after.cycles - before.cycles) * IDLE_CPU_PERCENT;
    if (computing || live->has_printed || characters != live->mux.characters ||
        live->console.keys.length > 0 || site_state(live->site) != SITE_UP ||
        !site_is_idle(live->site)) {
        live->active_at = after.cycles;
    }
    return reason;
}

static void read_signals(Live *live) {
    struct signalfd_siginfo info;
    while (read(live->signals, &info, sizeof info) == sizeof info) {
        if (info.ssi_signo == SIGTSTP || info.ssi_signo == SIGWINCH) {
            prompt_signal(&live->prompt, (int)info.ssi_signo);
        } else {
            live->signal = (int)info.ssi_signo;
        }
    }
}

StopReason live_turn(Live *live) {
    StopReason reason = delay(live) == 0 ? run_slice(live) : STOP_LIMIT;
    live->stopped |= reason == STOP_BREAKPOINT;
    Waits waits;
    waits.count = 0;
    waits_add(&waits, live->signals, POLLIN);
    prompt_watch(&live->prompt, &waits);
    if (live->hooks.watch) {
        live->hooks.watch(live->hooks.context, &waits);
    }
    if (waits_sleep(&waits, reason == STOP_LIMIT ? delay(live) : 0)) {
        live->active_at = machine_now(live->machine);
    }
    if (waits_events(&waits, live->signals)) {
        read_signals(live);
    }
    prompt_serve(&live->prompt, &waits);
    if (live->hooks.serve) {
        live->hooks.serve(live->hooks.context, &waits);
    }
    return reason;
}

void live_type(Live *live, const char *command) {
    console6612_press(&live->console, '[');
    for (const char *key = command; *key; key++) {
        console6612_press(&live->console, *key);
    }
    console6612_press(&live->console, '\n');
}

static void on_command_taken(void *context, const char *job, bool ok) {
    (void)job;
    (void)ok;
    ((Live *)context)->commands_pending--;
}

void live_command(Live *live, const char *command) {
    char card[96];
    Problem problem;
    snprintf(card, sizeof card, "/%s\n", command);
    JobWatcher watcher = {.ended = on_command_taken, .context = live};
    if (site_queue_text(live->site, ORIGIN_SYSTEM, card, &watcher, &problem)) {
        live->commands_pending++;
    } else {
        live_complain(live, "%s", problem.text);
    }
}

static void turn_past_breakpoints(Live *live) {
    live->stopped = false;
    live_turn(live);
}

void live_fetch_files(Live *live) {
    site_check_tapes(live->site);
    if (live->options->gets.count == 0) {
        return;
    }
    if (live_is_running(live)) {
        operator_jobs_start_gets(live->operator_jobs, live->site);
    }
    while (live_is_running(live) && operator_jobs_pending(live->operator_jobs) && !live->signal) {
        turn_past_breakpoints(live);
    }
    if (site_state(live->site) == SITE_DOWN) {
        live_complain(live, "the system was shut down before --get could fetch its files");
    }
}

void live_shut_down(Live *live) {
    prompt_cancel(&live->prompt);
    live_set_speed(live, 0);
    live_command(live, "SHUTDOWN.");
    Cycle limit = machine_now(live->machine) + SHUTDOWN_LIMIT;
    while (live_is_running(live) && !live->signal && !live->deaf) {
        live->active_at = machine_now(live->machine);
        turn_past_breakpoints(live);
        live->deaf = machine_now(live->machine) > limit;
    }
}

static int worse(int status, int other) {
    return other > status ? other : status;
}

int live_close(Live *live, int status) {
    prompt_close(&live->prompt);
    site_save_media(live->site);
    if (live->printed.length > 0) {
        fwrite(live->printed.front, 1, live->printed.length, stdout);
        fflush(stdout);
    }
    SiteState state = site_state(live->site);
    if (state == SITE_REFUSED) {
        live_complain(live, "%s", site_failure(live->site));
        status = STATUS_USAGE;
    } else if (state == SITE_FAULTED || live->deaf) {
        live_complain(live, "%s",
                      live->deaf ? "the system did not obey SHUTDOWN" : site_failure(live->site));
        machine_report(live->machine, stderr);
        status = STATUS_HUNG;
    }
    if (ferror(stdout)) {
        live_complain(live, "could not write to standard output");
    }
    if (ferror(stdout) || site_host_failed(live->site)) {
        status = worse(status, STATUS_USAGE);
    }
    status = worse(status, operator_jobs_status(live->operator_jobs));
    if (live->options->stats) {
        site_print_stats(live->site, stderr);
    }
    site_close(live->site);
    operator_jobs_free(live->operator_jobs);
    mux6676_free(&live->mux);
    console6612_free(&live->console);
    byte_queue_clear(&live->printed);
    close(live->signals);
    free(live);
    return status;
}
