#include "nos-support/kernel/console/display.h"

#include "nos-support/kernel/base/clock.h"
#include "nos-support/kernel/batch/spool.h"
#include "nos-support/kernel/jobs/memory.h"
#include "nos-support/kernel/jobs/statement.h"
#include "nos-support/lib/text.h"

/* Rows count on from the left screen to the right. */
enum {
    COLUMNS = 64,
    FIRST_DAYFILE_ROW = 2,
    DAYFILE_ROWS = 28,
    REPLY_ROW = 31,
    STATUS_ROW = SCREEN_ROWS,
    FIRST_JOB_ROW = STATUS_ROW + 3,
    TOTALS_ROW = FIRST_JOB_ROW + 2 * CONTROL_POINTS + 1
};

static int dayfile_rows;

static word *row_at(int row) {
    return (word *)&low_core[LOW_DISPLAY + row * ROW_WORDS];
}

/* Codes from 60 up would be taken for coordinates. Those have their top two bits set. */
static word showable(word text) {
    word high = text & rotate_left(text, 1) & 040404040404040404040;
    word others = (high - (high >> 5)) | high;
    return (text & word_not(others)) | (BLANKS & others);
}

static void show(int row, const char *format, ...) {
    Message message;
    va_list list;
    va_start(list, format);
    compose_list(&message, format, list);
    va_end(list);
    int length = message.length < COLUMNS ? message.length : COLUMNS;
    length = pad_text(message.text, length, length + length % 2);
    word *words = row_at(row);
    for (int i = 1; i < ROW_WORDS; i++) {
        words[i] = showable(message.text[i - 1]);
    }
    words[0] = (word)length / 2;
}

void display_dayfile_line(const Job *job, const Message *message) {
    if (!low_core[LOW_SCREEN]) {
        return;
    }
    if (dayfile_rows == DAYFILE_ROWS) {
        dayfile_rows--;
        copy_words(row_at(FIRST_DAYFILE_ROW), row_at(FIRST_DAYFILE_ROW + 1),
                   dayfile_rows * ROW_WORDS);
    }
    show(FIRST_DAYFILE_ROW + dayfile_rows++, "%N %-7N %L", clock_time() << 6 & word_not(0),
         job->attributes[JOB_NAME], message->text, message->length);
}

void display_reply(const char *text) {
    show(REPLY_ROW, "%s", text);
}

void display_headings(void) {
    show(0, "A. DAYFILE.   %N%N   CDC 6600, NOS 1 SUBSET.", clock_date(), clock_time());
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
    show(row, "%2d  %-7N  %-7N  %-7N  %06o  %06o  %5d.%d  %s", control_point, job->id,
         job->attributes[JOB_NAME], job->attributes[JOB_USER], (int)(word)job->field.base,
         job->field.length, used / 1000, used % 1000 / 100, state_of(job));
    statement_censor(&job->statement, &statement);
    show(row + 1, "      %L", statement.text, statement.length);
}

void display_status(void) {
    show(STATUS_ROW, "B. JOB STATUS.");
    show(STATUS_ROW + 2, "CP  ID       JOB      USER     RA      FL          CPU  STATE");
    for (int i = 0; i < CONTROL_POINTS; i++) {
        int row = FIRST_JOB_ROW + 2 * i;
        if (jobs[i].active) {
            show_job(row, &jobs[i], i + 1);
        } else {
            show(row, "%2d", i + 1);
            row_at(row + 1)[0] = 0;
        }
    }
    show(TOTALS_ROW, "QUEUES       INPUT %d  OUTPUT %d", input_queue.count, output_queue.count);
    show(TOTALS_ROW + 1, "FREE TRACKS  USER %d  SCRATCH %d", free_tracks(USER_PACK),
         free_tracks(SCRATCH_PACK));
    show(TOTALS_ROW + 2, "FREE MEMORY  %06o  FREE PPS %d", free_memory(), idle_pool_pps());
}
