#include "nos-support/kernel/console/display.h"

#include "nos-support/kernel/base/clock.h"
#include "nos-support/kernel/base/screen.h"
#include "nos-support/kernel/base/statement.h"
#include "nos-support/kernel/jobs/memory.h"
#include "nos-support/kernel/queues/spool.h"
#include "nos-support/lib/text.h"

enum {
    REPLY_ROW = 31,
    STATUS_ROW = SCREEN_ROWS,
    FIRST_JOB_ROW = STATUS_ROW + 3,
    TOTALS_ROW = FIRST_JOB_ROW + 2 * CONTROL_POINTS + 1
};

void display_reply(const char *text) {
    screen_show(REPLY_ROW, "%s", text);
}

void display_headings(void) {
    screen_show(0, "A. DAYFILE.   %N%N   CDC 6600, NOS 1 SUBSET.", clock_date(), clock_time());
}

static const char *state_of(const Job *job) {
    if (job->field.rolled) {
        return "ROLLED";
    }
    return job->field.dormant ? "TTY" : "RUN";
}

static void show_job(int row, const Job *job, int control_point) {
    Message statement;
    int used = job->task.cpu_ms - job->job_start_ms;
    screen_show(row, "%2d  %-7N  %-7N  %-7N  %06o  %06o  %5d.%d  %s", control_point, job->id,
                job->attributes[JOB_NAME], job->attributes[JOB_USER], (int)(word)job->field.base,
                job->field.length, used / 1000, used % 1000 / 100, state_of(job));
    statement_censor(&job->statement, &statement);
    screen_show(row + 1, "      %L", statement.text, statement.length);
}

void display_status(void) {
    screen_show(STATUS_ROW, "B. JOB STATUS.");
    screen_show(STATUS_ROW + 2, "CP  ID       JOB      USER     RA      FL          CPU  STATE");
    for (int i = 0; i < CONTROL_POINTS; i++) {
        int row = FIRST_JOB_ROW + 2 * i;
        if (jobs[i].active) {
            show_job(row, &jobs[i], i + 1);
        } else {
            screen_show(row, "%2d", i + 1);
            screen_clear(row + 1);
        }
    }
    screen_show(TOTALS_ROW, "QUEUES       INPUT %d  OUTPUT %d", input_queue.count,
                output_queue.count);
    screen_show(TOTALS_ROW + 1, "FREE TRACKS  USER %d  SCRATCH %d", free_tracks(USER_PACK),
                free_tracks(SCRATCH_PACK));
    screen_show(TOTALS_ROW + 2, "FREE MEMORY  %06o  FREE PPS %d", free_memory(), idle_pool_pps());
}
