#include "nos-support/kernel/console/operator.h"

#include "nos-support/kernel/base/operator_input.h"
#include "nos-support/kernel/base/statement.h"
#include "nos-support/kernel/console/display.h"
#include "nos-support/kernel/queues/spool.h"
#include "nos-support/lib/text.h"

enum { HEARTBEAT_SECONDS = 5 };

/* By control point number, id or name. */
static Job *named_job(word name) {
    for (int i = 0; i < CONTROL_POINTS; i++) {
        Message number;
        Job *job = &jobs[i];
        compose(&number, "%d", i + 1);
        if (job->active && (name == chars_at(number.text, 0, number.length) || name == job->id ||
                            name == job->attributes[JOB_NAME])) {
            return job;
        }
    }
    return NULL;
}

/* Queued jobs are killed as they start, so each still gets its printout. */
static void shut_down(void) {
    shutting_down = true;
    for (Job *job = jobs; job < jobs + CONTROL_POINTS; job++) {
        job_order(job, ORDER_KILL);
    }
    for (const Job *job = jobs; job < jobs + CONTROL_POINTS; job++) {
        while (job->active || spooled_jobs() > 0) {
            wait_on(&beat);
        }
    }

    wait_on(&beat); /* for the terminals' last words */
    log_line("DOWN");
}

static const char *obey(const Message *command) {
    const Parsed *parsed = statement_parse(command);
    word name = parsed->name;
    if (name == NAME("SHUTDOW")) {
        display_reply("SHUTTING DOWN.");
        shut_down();
        return "SYSTEM DOWN.";
    }
    if ((name != NAME("DROP") && name != NAME("KILL")) || parsed->count != 1) {
        return "ILLEGAL ENTRY. TYPE DROP,JOB. OR KILL,JOB. OR SHUTDOWN.";
    }
    Job *job = named_job(parsed->arguments[0]);
    if (!job) {
        return "NO SUCH JOB.";
    }
    job_order(job, name == NAME("DROP") ? ORDER_DROP : ORDER_KILL);
    return "";
}

void command_task(int unused) {
    (void)unused;
    for (;;) {
        Message command;
        operator_next(&command);
        display_reply(command.length > 0 ? obey(&command) : "");
    }
}

/* What the status display depends on, apart from running jobs. */
static int status_signature(void) {
    int signature = idle_pool_pps() + 010 * spooled_jobs();
    for (const Job *job = jobs; job < jobs + CONTROL_POINTS; job++) {
        signature = signature * 4 + job->active + 2 * job->field.dormant;
    }
    return signature;
}

void keep_watch(void) {
    bool unreported = false;
    int shown = -1;
    for (int second = 0;; second++) {
        bool advanced = jobs_advanced;
        jobs_advanced = false;
        if (low_core[LOW_SCREEN]) {
            display_headings();
            if (advanced || shown != status_signature()) {
                shown = advanced ? -1 : status_signature(); /* once more after the last change */
                display_status();
            }
        }
        unreported = unreported || advanced;
        if (unreported && second % HEARTBEAT_SECONDS == HEARTBEAT_SECONDS - 1) {
            unreported = false;
            log_line("BUSY");
        }
        for (int next = (now_ms() / 1000 + 1) * 1000; now_ms() < next;) {
            wait_on(&beat);
        }
    }
}
