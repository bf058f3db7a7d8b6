#include "emu/bridge/session.h"

#include "devices/media/host_file.h"
#include "emu/command.h"

#include <stdlib.h>
#include <string.h>

enum { SLICE = 100 * MACHINE_STOP_GRAIN, PACED_SLICE = 10 * MACHINE_STOP_GRAIN };

static void tell_progress(const Session *session, int done, int total) {
    if (session->progress) {
        session->progress(session->listener, done, total);
    }
}

static void on_log(void *context, const char *line) {
    Session *session = context;
    const char *decks = strstr(line, " DECKS ");
    line += strspn(line, " ");
    if (strncmp(line, "UNLOAD ", 7) == 0 && session->tapes && *session->tapes) {
        site_lend_tape(session->site, *++session->tapes);
    } else if (strncmp(line, "NOTE ", 5) == 0 && decks) {
        char *rest;
        long done = strtol(decks + strlen(" DECKS "), &rest, 10);
        tell_progress(session, (int)done, (int)strtol(rest, NULL, 10));
    }
}

/* The first line of a cause is the statement, which is ours and would tell the user nothing. */
static void on_cause(void *context, const char *job, const char *text) {
    Session *session = context;
    Problem *cause = session->cause;
    (void)job;
    if (session->cause_lines++ > 0) {
        problem_set(cause, "%s%s%s", cause->text, cause->text[0] ? " " : "", text);
        problem_set(&session->last_message, "%s", text);
    }
}

static void on_ended(void *context, const char *job, bool ok) {
    Session *session = context;
    (void)job;
    session->has_ended = true;
    session->is_ok = ok;
}

int session_run(Session *session, const char *job, FILE *const *tapes, Problem *cause) {
    JobWatcher watcher = {.cause = on_cause, .ended = on_ended, .context = session};
    if (!session->site) {
        session->site =
            site_open(session->options, &(SiteHooks){.log = on_log, .context = session}, cause);
    }
    if (!session->site || !site_queue_text(session->site, ORIGIN_SYSTEM, job, &watcher, cause)) {
        return STATUS_USAGE;
    }
    cause->text[0] = '\0';
    session->cause = cause;
    session->cause_lines = 0;
    session->has_ended = false;
    session->tapes = tapes;
    site_lend_tape(session->site, *tapes);
    while (!session->has_ended && site_state(session->site) <= SITE_UP) {
        site_run(session->site, session->pace ? PACED_SLICE : SLICE);
        if (session->pace) {
            session->pace(session->listener, machine_now(site_machine(session->site)));
        }
    }
    site_lend_tape(session->site, NULL);
    session->tapes = NULL;
    tell_progress(session, 0, 0);
    if (!session->has_ended) {
        problem_set(cause, "%s", site_failure(session->site));
        return site_state(session->site) == SITE_REFUSED ? STATUS_USAGE : STATUS_HUNG;
    }
    for (; *tapes; tapes++) {
        if (!spool_rewind(*tapes, cause)) {
            return STATUS_USAGE;
        }
    }
    return session->is_ok ? STATUS_OK : STATUS_ABORTED;
}

void session_close(Session *session, FILE *errors) {
    if (!session->site) {
        return;
    }
    if (site_state(session->site) == SITE_FAULTED) {
        machine_report(site_machine(session->site), errors);
    }
    if (session->options->stats) {
        site_print_stats(session->site, errors);
    }
    site_close(session->site);
    session->site = NULL;
}

bool spools_create(FILE **tapes, int count, Problem *problem) {
    for (int i = 0; i < count; i++) {
        tapes[i] = spool_create(problem);
        if (!tapes[i]) {
            spools_close(tapes);
            return false;
        }
    }
    tapes[count] = NULL;
    return true;
}

void spools_close(FILE **tapes) {
    for (; *tapes; tapes++) {
        fclose(*tapes);
        *tapes = NULL;
    }
}
