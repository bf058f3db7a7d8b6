#include "nos-support/kernel/files/dayfile.h"

#include "nos-support/kernel/base/clock.h"
#include "nos-support/kernel/base/screen.h"
#include "nos-support/kernel/storage/catalog.h"
#include "nos-support/kernel/terminals/terminal.h"
#include "nos-support/lib/text.h"

enum { CAUSE_LINES = 3 };

/* What a batch job's step has said. A terminal has shown it already. */
typedef struct Causes {
    Message last[CAUSE_LINES];
    Message explanation; /* of a limit or a damaged file, which later messages must not bury */
    int explained_at;    /* its number among the step's messages, from 1, or 0 */
} Causes;

static Causes causes[BATCH_POINTS];

void dayfile_begin(Job *job) {
    file_create(&job->dayfile, true);
    writer_begin(&job->dayfile_writer, &job->dayfile);
    job->cause_count = 0;
    job->dayfile_full = false;
}

void dayfile_line(Job *job, const Message *message) {
    word line[MESSAGE_WORDS + 1];
    line[0] = clock_time(); /* its leading blank is the carriage control */
    copy_words(line + 1, message->text, MESSAGE_WORDS);
    screen_dayfile_line(job->attributes[JOB_NAME], message);
    writer_put(&job->dayfile_writer, line, terminate_line(line, 10 + message->length));
    if (exceeds(job->dayfile.length, LIMIT_DAYFILE) && job->order == ORDER_NONE &&
        !job->dayfile_full) {
        job->dayfile_full = true;
        end_at_limit(job, LIMIT_DAYFILE);
    }
}

void dayfile_message(Job *job, const Message *message) {
    if (job->terminal) {
        terminal_message(job->terminal, message);
    } else {
        Causes *own = &causes[job - jobs];
        own->explained_at = job->cause_count > 0 ? own->explained_at : 0;
        own->last[job->cause_count % CAUSE_LINES] = *message;
    }
    job->cause_count++;
    dayfile_line(job, message);
}

static void log_cause(const Job *job, const Message *cause) {
    log_line(PACKED("CAUSE %N %L"), job->id, cause->text, cause->length);
}

void dayfile_log_causes(const Job *job) {
    const Causes *own = &causes[job - jobs];
    int first = job->cause_count > CAUSE_LINES ? job->cause_count - CAUSE_LINES : 0;
    if (own->explained_at > 0 && own->explained_at <= first) {
        log_cause(job, &own->explanation);
    }
    for (int i = first; i < job->cause_count; i++) {
        log_cause(job, &own->last[i % CAUSE_LINES]);
    }
}

bool explain_failure(Job *job) {
    Message message;
    Limit limit = job->limit_met;
    int chain = job->damaged_chain;
    job->limit_met = NO_LIMIT;
    job->damaged_chain = 0;
    if (limit != NO_LIMIT) {
        limit_message(limit, &message);
    } else if (chain != 0) {
        compose(&message, PACKED(" PERMANENT FILE %N IS DAMAGED AT PRU %D."),
                catalog_name_of_chain(chain), job->damaged_pru);
    } else {
        return false;
    }
    dayfile_message(job, &message);
    if (!job->terminal) {
        causes[job - jobs].explanation = message;
        causes[job - jobs].explained_at = job->cause_count;
    }
    return true;
}

/* As Ctrl-C does, so that neither NOEXIT nor EXIT keeps the job going. */
void end_at_limit(Job *job, Limit limit) {
    job->step = STEP_ABORTED;
    job->limit_met = limit;
    explain_failure(job);
    job->attributes[JOB_INTERRUPT_WORD] = 0;
    job_order(job, ORDER_INTERRUPT);
}

void fail_step(Job *job, const char *format, ...) {
    Message message;
    va_list list;
    va_start(list, format);
    compose_list(&message, format, list);
    va_end(list);
    job->step = STEP_ABORTED;
    dayfile_message(job, &message);
    explain_failure(job);
}

int dayfile_copy(Job *job, File *to) {
    File written = job->dayfile;
    Writer *rest = &job->dayfile_writer;
    file_set_position(&written, 0);
    int error = file_copy(&written, to, ALL_PRUS);
    return error ? error : file_write_words(to, rest->words, rest->count, MARK_EOR);
}
