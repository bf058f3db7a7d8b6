/* An installation: the machine, its devices and packs, and the operator who loads cards, mounts
 * tapes and reads the printers, as docs/internals/operator-link.md lays down. Nothing here blocks,
 * exits or reads the host clock. With another system's configuration in the options, there is no
 * such operator: the site is SITE_UP and idle from the start, and its media change only when told.
 */
#ifndef EMU_SITE_SITE_H
#define EMU_SITE_SITE_H

#include "emu/site/options.h"

typedef struct Site Site;
typedef struct Equipment Equipment;
typedef struct Media Media;

typedef enum SiteState {
    SITE_STARTING, /* no READY yet; decks may be queued already */
    SITE_UP,
    SITE_DOWN,    /* the operator's shutdown is complete */
    SITE_REFUSED, /* the user pack cannot be used: exit status 2 */
    SITE_FAULTED  /* a FAULT or a hang: exit status 3 */
} SiteState;

typedef enum Origin { ORIGIN_BATCH, ORIGIN_SYSTEM } Origin;

/* Told what becomes of a job. Each function is optional, and may queue more work but not run the
 * machine. `job` is the log's name for it, such as "B3". */
typedef struct JobWatcher {
    void (*printed)(void *context, const char *text, size_t length); /* ASCII, LF, FF and CR */
    void (*cause)(void *context, const char *job, const char *text); /* a line of why it aborted */
    void (*ended)(void *context, const char *job, bool ok);
    void *context;
} JobWatcher;

typedef struct SiteHooks {
    void (*log)(void *context, const char *line);    /* every log line, after the site has acted */
    void (*notice)(void *context, const char *text); /* for the user: a missing tape, a full disk */
    void *context;
    JobWatcher other_jobs; /* those that came through no reader: submitted files and terminals */
} SiteHooks;

/* Opens the packs, locks --system, reads the --tape files and presses deadstart. More devices may
 * be attached before the first site_run. The options must outlast the site. NULL on failure. */
Site *site_open(const SiteOptions *options, const SiteHooks *hooks, Problem *problem);

/* Watchers of unfinished jobs are not called. */
void site_close(Site *site);

Machine *site_machine(Site *site);
const Equipment *site_equipment(const Site *site);

/* Those of another system, or NULL for our own. Save them when the machine will run no more. */
Media *site_media(Site *site);
void site_save_media(Site *site);

/* Runs for up to `cycles`. It returns early, with STOP_REQUESTED, after the system has logged
 * something that the caller may want to act on. */
StopReason site_run(Site *site, Cycle cycles);

SiteState site_state(const Site *site);

/* Why the site is SITE_REFUSED or SITE_FAULTED. */
const char *site_failure(const Site *site);

/* Whether every queued job has ended and the system has said IDLE since. */
bool site_is_idle(const Site *site);

/* Queues a spool of `jobs` jobs from devices/media/deck.h, which the site now owns and rewinds.
 * The watcher is copied, and its `ended` is called once for each job. If `in_turn`, each job is
 * fed only when the one before it in this spool has ended; other spools go past meanwhile. The
 * operator's reader always runs one job at a time, in the order queued. */
void site_queue_cards(Site *site, Origin origin, FILE *spool, int jobs, bool in_turn,
                      const JobWatcher *watcher);

/* Queues one job from lines that the caller has made. False if a line is no card. */
bool site_queue_text(Site *site, Origin origin, const char *text, const JobWatcher *watcher,
                     Problem *problem);

/* Offers a tape, in place of any with that VSN, to be mounted when a job asks. An input
 * tape is copied now. A `writable` one starts blank, and is saved whenever a job has written it. */
bool site_add_tape(Site *site, const char *vsn, const char *path, bool writable, Problem *problem);
bool site_remove_tape(Site *site, const char *vsn);

/* Mounts this spool, which stays the caller's, for any system-origin job that asks for HOST_VSN.
 * NULL takes it back. */
#define HOST_VSN "ZZHOST"
void site_lend_tape(Site *site, FILE *spool);

/* Queues a system-origin job as site_queue_text does. The tape, if not NULL, is lent to that job
 * alone, until it has ended. */
bool site_queue_with_tape(Site *site, const char *text, FILE *tape, const JobWatcher *watcher,
                          Problem *problem);

/* Call when no more jobs will run. A --tape whose file does not exist is taken for a blank tape; if
 * no job wrote it, and no abort explains that, the name was a mistake and the host has failed. */
void site_check_tapes(Site *site);

/* Whether the host failed to read, write or save something; a notice has said what. */
bool site_host_failed(const Site *site);

/* Writes the lines of --stats. */
void site_print_stats(Site *site, FILE *out);

#endif
