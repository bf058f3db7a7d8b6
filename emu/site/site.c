#include "emu/site/site.h"

#include "devices/media/host_file.h"
#include "emu/config/media.h"
#include "emu/site/card_queue.h"
#include "emu/site/named_tapes.h"
#include "emu/site/own_site.h"
#include "emu/site/packs.h"
#include "nos-support/kernel/layout/channels.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { HANG_SECONDS = 60, JOB_NAME_SIZE = 24 };

struct Site {
    const SiteOptions *options;
    SiteHooks hooks;
    Equipment equipment;
    Machine *machine;
    Media *media; /* NULL unless the system is another's */

    Configuration own;
    Packs packs;
    CardQueue card_queues[2]; /* by Origin */
    Tape669 *drive;
    NamedTapes tapes;
    FILE *lent_tape;

    SiteState state;
    Problem failure;
    bool echo_log;
    bool owes_idle;
    bool host_failed, any_job_aborted;
    bool pack_failure_told[SITE_PACKS];
    Cycle last_heard;
    char printing[JOB_NAME_SIZE]; /* the job that the printer works for, or "" */
};

static void notify(Site *site, const Problem *problem) {
    if (site->hooks.notice) {
        site->hooks.notice(site->hooks.context, problem->text);
    }
}

static void notify_host_failure(Site *site, const Problem *problem) {
    site->host_failed = true;
    notify(site, problem);
}

/* Jobs */

static CardQueue *queue_of(Site *site, const char *job) {
    if (job[0] != 'B' && job[0] != 'S') {
        return NULL;
    }
    return &site->card_queues[job[0] == 'B' ? ORIGIN_BATCH : ORIGIN_SYSTEM];
}

static long number_of(const char *job) {
    return strtol(job + 1, NULL, 10);
}

static const JobWatcher *watcher_of(Site *site, const char *job) {
    const CardQueue *queue = queue_of(site, job);
    const JobWatcher *watcher = queue ? card_queue_watcher(queue, number_of(job)) : NULL;
    return watcher ? watcher : &site->hooks.other_jobs;
}

static void end_job(Site *site, const char *job, bool ok) {
    JobWatcher watcher = *watcher_of(site, job);
    if (queue_of(site, job)) {
        FILE *tape = card_queue_tape(queue_of(site, job), number_of(job));
        if (tape && tape669_reel(site->drive) == tape) {
            tape669_mount(site->drive, NULL, false);
        }
        card_queue_end_job(queue_of(site, job), number_of(job));
    }
    if (strcmp(site->printing, job) == 0) {
        site->printing[0] = '\0';
    }
    site->any_job_aborted |= !ok;
    site->owes_idle |= job[0] == 'B' || job[0] == 'Q';
    if (watcher.ended) {
        watcher.ended(watcher.context, job, ok);
    }
}

static void on_printed(void *context, const char *text, size_t length, Cycle now) {
    Site *site = context;
    site->last_heard = now;
    const JobWatcher *watcher = watcher_of(site, site->printing);
    if (watcher->printed) {
        watcher->printed(watcher->context, text, length);
    }
}

/* Tapes */

/* NULL unless an operator's job asks for the tape that it has been lent. */
static FILE *lent_tape(Site *site, const char *job, const char *vsn) {
    if (job[0] != 'S' || strcmp(vsn, HOST_VSN) != 0) {
        return NULL;
    }
    FILE *own = card_queue_tape(queue_of(site, job), number_of(job));
    return own ? own : site->lent_tape;
}

static void mount_tape(Site *site, const char *job, const char *vsn, bool for_writing) {
    Problem problem;
    if (lent_tape(site, job, vsn)) {
        tape669_mount(site->drive, lent_tape(site, job, vsn), for_writing);
    } else if (!named_tapes_mount(&site->tapes, vsn, for_writing, &problem)) {
        notify(site, &problem);
    }
}

static void unload_tape(Site *site, const char *job, const char *vsn, bool ok) {
    Problem problem;
    if (lent_tape(site, job, vsn)) {
        tape669_mount(site->drive, NULL, false);
    } else if (!named_tapes_unload(&site->tapes, vsn, ok, &problem)) {
        notify_host_failure(site, &problem);
    }
}

/* The log */

/* Cuts off the first word and returns it, leaving *rest at the next. */
static const char *take_word(char **rest) {
    char *word = *rest + strspn(*rest, " ");
    char *end = word + strcspn(word, " ");
    *rest = end + strspn(end, " ");
    *end = '\0';
    return word;
}

/* The machine has only capitals, but an option that it names must be typed in small letters. */
static void lower_option_names(char *text) {
    static const char *const names[] = {" --USER ", " --PUT ", " --GET ", " --TAPE ", " --ASCII "};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        char *name = strstr(text, names[i]);
        for (size_t k = 0; name && names[i][k]; k++) {
            name[k] = (char)tolower(name[k]);
        }
    }
}

static void obey_job_line(Site *site, const char *verb, char *rest) {
    const char *job = take_word(&rest);
    if (strcmp(verb, "PRINT") == 0) {
        snprintf(site->printing, sizeof site->printing, "%s", job);
    } else if (strcmp(verb, "END") == 0) {
        end_job(site, job, strcmp(rest, "OK") == 0);
    } else if (strcmp(verb, "CAUSE") == 0) {
        const JobWatcher *watcher = watcher_of(site, job);
        if (watcher->cause) {
            lower_option_names(rest);
            watcher->cause(watcher->context, job, rest);
        }
    } else if (strcmp(verb, "MOUNT") == 0) {
        const char *vsn = take_word(&rest);
        mount_tape(site, job, vsn, strcmp(rest, "W") == 0);
    } else if (strcmp(verb, "UNLOAD") == 0) {
        const char *vsn = take_word(&rest);
        unload_tape(site, job, vsn, strcmp(rest, "OK") == 0);
    }
}

static void obey_log_line(Site *site, char *rest) {
    const char *verb = take_word(&rest);
    if (strcmp(verb, "READY") == 0) {
        site->state = SITE_UP;
    } else if (strcmp(verb, "IDLE") == 0) {
        site->owes_idle = false;
    } else if (strcmp(verb, "DOWN") == 0) {
        site->state = SITE_DOWN;
    } else if (strcmp(verb, "REFUSED") == 0) {
        const char *folder = site->options->system_folder;
        site->state = SITE_REFUSED;
        problem_set(&site->failure, "the system refused %s%s: %s",
                    folder ? folder : "the user pack", folder ? "/" USER_PACK_FILE : "", rest);
    } else if (strcmp(verb, "FAULT") == 0) {
        site->state = SITE_FAULTED;
        problem_set(&site->failure, "the system faulted: %s", rest);
    } else {
        obey_job_line(site, verb, rest);
    }
}

static void on_logged(void *context, const char *text, size_t length, Cycle now) {
    Site *site = context;
    site->last_heard = now;
    char line[PRINTER_COLUMNS + 1];
    char words[sizeof line];
    snprintf(line, sizeof line, "%.*s", (int)length - 1, text);
    if (line[0] < ' ') {
        return;
    }
    if (site->echo_log) {
        fprintf(stderr, "log %10" PRIu64 " %s\n", now, line);
    }
    obey_log_line(site, memcpy(words, line, sizeof line));
    if (site->hooks.log) {
        site->hooks.log(site->hooks.context, line);
    }
    machine_request_stop(site->machine);
}

/* Setting up */

static void *controller(const Site *site, unsigned channel, UnitType type) {
    return site->equipment.controllers[channel][type];
}

static void feed_reader(Site *site, unsigned channel, Origin origin) {
    Reader405 *reader = controller(site, channel, UNIT_405);
    reader->tray = card_queue_next_card;
    reader->context = &site->card_queues[origin];
}

/* Only our own system has a printer for its log. */
static void give_printers_paper(Site *site) {
    for (unsigned channel = 0; channel < MACHINE_CHANNELS; channel++) {
        Printer1612 *printer = controller(site, channel, UNIT_1612);
        if (printer) {
            printer->paper = channel == LOG_CHANNEL && !site->media ? on_logged : on_printed;
            printer->context = site;
        }
    }
}

static bool add_option_tapes(Site *site, Problem *problem) {
    const NamedFiles *tapes = &site->options->tapes;
    site->tapes.code = site->options->ascii ? CODE_6_12 : CODE_DISPLAY;
    site->tapes.context = (TextContext){.note = site->hooks.notice, .owner = site->hooks.context};
    for (const NamedFile *tape = tapes->items; tape < tapes->items + tapes->count; tape++) {
        char **reels = input_list(tape->path);
        bool is_new = strcmp(*reels, "-") != 0 && access(*reels, F_OK) != 0 && errno == ENOENT;
        free(reels);
        if (!named_tapes_add(&site->tapes, tape->name, tape->path, tape->writable || is_new,
                             problem)) {
            return false;
        }
    }
    return true;
}

/* Call once the packs are open: a new user pack cannot be recognised before it exists. */
static bool spares_packs(const SiteOptions *options, Problem *problem) {
    char path[PATH_MAX];
    if (options->system_pack && !site_spares_input(options, options->system_pack, problem)) {
        return false;
    }
    if (!options->system_folder) {
        return true;
    }
    snprintf(path, sizeof path, "%s/" USER_PACK_FILE, options->system_folder);
    return site_spares_input(options, path, problem);
}

static bool prepare_own_system(Site *site, Problem *problem) {
    site->drive = site->tapes.drive = controller(site, TAPE_CHANNEL, UNIT_669);
    site->card_queues[ORIGIN_SYSTEM].one_at_a_time = true;
    feed_reader(site, BATCH_READER_CHANNEL, ORIGIN_BATCH);
    feed_reader(site, SYSTEM_READER_CHANNEL, ORIGIN_SYSTEM);
    if (!add_option_tapes(site, problem) || !packs_open(&site->packs, site->options, problem) ||
        !spares_packs(site->options, problem)) {
        return false;
    }
    for (int unit = 0; unit < SITE_PACKS; unit++) {
        disk844_mount(controller(site, DISK_CHANNEL, UNIT_844), unit, site->packs.units[unit]);
    }
    return true;
}

/* It never says that it is ready, and owes no news, so it can never be called hung. */
static bool prepare_other_system(Site *site, Problem *problem) {
    site->media = allocate_zeroed(sizeof *site->media);
    site->state = SITE_UP;
    return media_open(site->media, &site->equipment, problem);
}

Site *site_open(const SiteOptions *options, const SiteHooks *hooks, Problem *problem) {
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is one more way for a disk to be full */
    Site *site = allocate_zeroed(sizeof *site);
    site->options = options;
    site->hooks = hooks ? *hooks : (SiteHooks){0};
    site->echo_log = getenv("CDC6600_LOG") != NULL;
    own_site_configure(&site->own, &options->clock);
    const Configuration *other = options->configuration;
    bool good = equipment_install(&site->equipment, other ? other : &site->own, options->engine,
                                  options->real_devices) ||
                problem_set(problem, "out of memory");
    site->machine = site->equipment.machine;
    if (!good ||
        !(other ? prepare_other_system(site, problem) : prepare_own_system(site, problem))) {
        site_close(site);
        return NULL;
    }
    give_printers_paper(site);
    equipment_deadstart(&site->equipment);
    return site;
}

void site_close(Site *site) {
    if (!site) {
        return;
    }
    card_queue_clear(&site->card_queues[ORIGIN_BATCH]);
    card_queue_clear(&site->card_queues[ORIGIN_SYSTEM]);
    named_tapes_clear(&site->tapes);
    equipment_remove(&site->equipment);
    packs_close(&site->packs);
    if (site->media) {
        media_close(site->media);
    }
    free(site->media);
    free(site);
}

/* Running */

static void tell_pack_failures(Site *site) {
    for (int unit = 0; unit < SITE_PACKS; unit++) {
        int error = pack_host_error(site->packs.units[unit]);
        if (error != 0 && !site->pack_failure_told[unit]) {
            site->pack_failure_told[unit] = true;
            const char *folder = unit == UNIT_USER ? site->options->system_folder : NULL;
            const char *other =
                unit == UNIT_SYSTEM ? "the system pack" : "a temporary pack in $TMPDIR";
            Problem problem;
            problem_set(&problem, "%s%s: %s", folder ? folder : other,
                        folder ? "/" USER_PACK_FILE : "",
                        error == EBADMSG ? "the file is damaged" : strerror(error));
            notify_host_failure(site, &problem);
        }
    }
}

/* A disk's failure stays, so only the first is told while the machine runs. */
static void save_media(Site *site, bool all) {
    Problem problem;
    if ((all || !site->host_failed) && !media_save(site->media, all, &problem)) {
        notify_host_failure(site, &problem);
    }
}

void site_save_media(Site *site) {
    if (site->media) {
        save_media(site, true);
    }
}

StopReason site_run(Site *site, Cycle cycles) {
    bool owes_news =
        site->state == SITE_STARTING || (site->state == SITE_UP && !site_is_idle(site));
    if (!owes_news) {
        site->last_heard = machine_now(site->machine);
    }
    StopReason reason = machine_run(site->machine, machine_now(site->machine) + cycles);
    if (site->media) {
        save_media(site, false);
    } else {
        tell_pack_failures(site);
    }
    if (owes_news && site->state <= SITE_UP &&
        machine_now(site->machine) >= site->last_heard + HANG_SECONDS * CYCLES_PER_SECOND) {
        problem_set(&site->failure,
                    "the machine hung%s: it printed nothing for %d emulated seconds",
                    site->state == SITE_STARTING ? " in deadstart" : "", HANG_SECONDS);
        site->state = SITE_FAULTED;
    }
    return reason;
}

Machine *site_machine(Site *site) {
    return site->machine;
}

const Equipment *site_equipment(const Site *site) {
    return &site->equipment;
}

Media *site_media(Site *site) {
    return site->media;
}

SiteState site_state(const Site *site) {
    return site->state;
}

const char *site_failure(const Site *site) {
    return site->failure.text;
}

bool site_is_idle(const Site *site) {
    return site->state != SITE_STARTING && !site->owes_idle &&
           !site->card_queues[ORIGIN_BATCH].batches && !site->card_queues[ORIGIN_SYSTEM].batches;
}

void site_queue_cards(Site *site, Origin origin, FILE *spool, int jobs, bool in_turn,
                      const JobWatcher *watcher) {
    card_queue_add(&site->card_queues[origin], spool, jobs, in_turn, NULL, watcher);
}

bool site_queue_text(Site *site, Origin origin, const char *text, const JobWatcher *watcher,
                     Problem *problem) {
    FILE *spool = deck_punch_job(text, problem);
    if (spool) {
        site_queue_cards(site, origin, spool, 1, true, watcher);
    }
    return spool != NULL;
}

bool site_add_tape(Site *site, const char *vsn, const char *path, bool writable, Problem *problem) {
    SiteOptions with_tape = *site->options;
    NamedFile output = {.path = path};
    with_tape.gets = (NamedFiles){&output, 1}; /* a tape to write is checked as a --get would be */
    bool is_safe = writable ? site_spares_named_inputs(&with_tape, problem) &&
                                  spares_packs(&with_tape, problem)
                            : site_spares_input(site->options, path, problem);
    return is_safe && named_tapes_add(&site->tapes, vsn, path, writable, problem);
}

bool site_remove_tape(Site *site, const char *vsn) {
    return named_tapes_remove(&site->tapes, vsn);
}

void site_lend_tape(Site *site, FILE *spool) {
    if (site->lent_tape && tape669_reel(site->drive) == site->lent_tape) {
        tape669_mount(site->drive, NULL, false);
    }
    site->lent_tape = spool;
}

bool site_queue_with_tape(Site *site, const char *text, FILE *tape, const JobWatcher *watcher,
                          Problem *problem) {
    FILE *spool = deck_punch_job(text, problem);
    if (spool) {
        card_queue_add(&site->card_queues[ORIGIN_SYSTEM], spool, 1, true, tape, watcher);
    }
    return spool != NULL;
}

void site_check_tapes(Site *site) {
    const NamedFiles *tapes = &site->options->tapes;
    for (const NamedFile *tape = tapes->items; tape < tapes->items + tapes->count; tape++) {
        const Reel *reel = named_tapes_find(&site->tapes, tape->name);
        if (reel && reel->blank && !tape->writable && (reel->missed || !site->any_job_aborted)) {
            Problem problem;
            problem_set(&problem, "%s: %s, and no job wrote tape %s", tape->path, strerror(ENOENT),
                        tape->name);
            notify_host_failure(site, &problem);
        }
    }
}

bool site_host_failed(const Site *site) {
    return site->host_failed;
}

void site_print_stats(Site *site, FILE *out) {
    MachineStats stats = machine_stats(site->machine);
    fprintf(out, "cycles=%" PRIu64 "\n", stats.cycles);
    fprintf(out, "cpu_instructions=%" PRIu64 "\n", stats.cpu_instructions);
    fprintf(out, "pp_instructions=%" PRIu64 "\n", stats.pp_instructions);
    fprintf(out, "cpu_busy_cycles=%" PRIu64 "\n", stats.cpu_busy_cycles);
}
