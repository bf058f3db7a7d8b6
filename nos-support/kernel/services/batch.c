#include "nos-support/kernel/services/batch.h"

#include "nos-support/kernel/base/clock.h"
#include "nos-support/kernel/base/statement.h"
#include "nos-support/kernel/files/control.h"
#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/files/local.h"
#include "nos-support/kernel/queues/route.h"
#include "nos-support/kernel/queues/spool.h"
#include "nos-support/kernel/steps/lifetime.h"
#include "nos-support/kernel/steps/step.h"
#include "nos-support/lib/text.h"

enum { TEXT_COLUMNS = 72 };

/* The statements get a file of their own, as the job may rewind, change or return INPUT. */
static void open_deck(Job *job, Spooled *spooled) {
    File deck = spooled->file;
    LocalFile *input = local_open(job, NAME("INPUT"));
    if (!input) {
        return;
    }
    file_create(&spooled->file, false);
    file_set_position(&deck, 0);
    input->file = deck;
    file_read(&input->file, NULL, ALL_PRUS);
    if (file_copy(&deck, &job->control.record, input->file.position) != 0) {
        fail_step(job, PACKED(" TRACK LIMIT, FILE INPUT."));
    }
}

/* A parameter is some letters and a number. Only T matters: memory is given as programs need it. */
static bool take_job_parameter(Job *job, word argument) {
    char text[11];
    word name = argument & NAME_BITS;
    unpack_text(text, COUNT_OF(text), &name, name_length(name), CODE_DISPLAY);
    int letters = 0;
    while (is_letter(text[letters])) {
        letters++;
    }
    int number = number_of(text + letters, 8);
    if (letters == 1 && text[0] == 'T' && number >= 0) {
        job->attributes[JOB_TIME_LIMIT] = (word)(number > 0 ? number : NO_TIME_LIMIT);
    }
    return name == 0 || (number >= 0 && name == argument);
}

static bool take_job_statement(Job *job) {
    /* Figure 3-4 of the Modify manual has a job statement without a terminator. Then what stands in
     * the last columns, a sequence number or the keypunch's code, is no parameter. */
    if (statement_parse(&job->statement)->error && job->statement.length > TEXT_COLUMNS) {
        job->statement.length = trimmed_length(job->statement.text, TEXT_COLUMNS);
    }
    statement_terminate(&job->statement);
    const Parsed *parsed = statement_parse(&job->statement);
    if (parsed->error || parsed->bad_name || parsed->name == 0) {
        return false;
    }
    for (int i = 0; i < parsed->count; i++) {
        if (!take_job_parameter(job, parsed->arguments[i])) {
            return false;
        }
    }
    job->attributes[JOB_NAME] = parsed->name;
    return true;
}

static void write_heading(Job *job) {
    Message heading;
    compose(&heading, PACKED("1 %N. %N CDC 6600, NOS 1 SUBSET."), job->attributes[JOB_NAME],
            clock_date());
    writer_put(&job->dayfile_writer, heading.text, terminate_line(heading.text, heading.length));
    heading.text[0] = NAME("  ");
    writer_put(&job->dayfile_writer, heading.text, 1);
}

static void start_job(Job *job, Spooled *spooled) {
    job_begin(job, spooled->id, spooled->origin);
    job->attributes[JOB_USER] = spooled->user;
    job->family = spooled->family;
    job->offspring = spooled->offspring;
    job->step = STEP_RUNNING;
    open_deck(job, spooled);
    bool opened = job->step == STEP_RUNNING;
    control_read(job, &job->statement, true);
    bool valid = take_job_statement(job);
    write_heading(job);
    step_begin(job);
    if (spooled->damage || !opened) {
        fail_step(job, spooled->damage ? spooled->damage : PACKED(" THE DECK COULD NOT BE READ."));
    } else if (!valid) {
        fail_step(job, PACKED(" JOB CARD ERROR."));
    }
}

/* OUTPUT goes to the queue as a scratch file that nothing else refers to. */
static void take_output(Job *job, File *queued) {
    LocalFile *output = local_find(job, NAME("OUTPUT"));
    file_empty(queued);
    if (output && !file_is_shared(&output->file) && !(output->flags & (FILE_DIRECT | FILE_TAPE))) {
        *queued = output->file;
        file_create(&output->file, false);
    } else if (output) {
        file_set_position(&output->file, 0);
        if (file_copy(&output->file, queued, ALL_PRUS) != 0) {
            fail_step(job, PACKED(" TRACK LIMIT, FILE OUTPUT."));
        }
    }
}

static void end_job(Job *job, Spooled *spooled) {
    Message total;
    job->statement.length = 0;
    step_begin(job); /* so that a file that cannot be sent home fails the job */
    route_deferred_files(job);
    take_output(job, &spooled->file);
    job_release(job);
    if (job->step == STEP_ABORTED) {
        step_report_failure(job);
    }
    int used = job->task.cpu_ms - job->job_start_ms;
    compose(&total, PACKED("UECP, %6D.%03DSECS."), used / 1000, used % 1000);
    dayfile_line(job, &total);
    writer_end(&job->dayfile_writer, MARK_EOR);
    spooled->dayfile = job->dayfile;
    spooled->name = job->attributes[JOB_NAME];
    spooled->user = job->attributes[JOB_USER];
    spooled->failed = job->failed;
    job->active = false;
}

void batch_task(int control_point) {
    Job *job = &jobs[control_point];
    for (;;) {
        Spooled *spooled = spool_take(&input_queue);
        start_job(job, spooled);
        if (job->step == STEP_ABORTED) {
            step_report_failure(job);
        } else {
            run_steps(job);
        }
        end_job(job, spooled);
        spool_put(&output_queue, spooled);
    }
}
