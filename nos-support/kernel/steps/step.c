#include "nos-support/kernel/steps/step.h"

#include "nos-support/kernel/base/statement.h"
#include "nos-support/kernel/files/control.h"
#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/files/local.h"
#include "nos-support/kernel/jobs/memory.h"
#include "nos-support/kernel/steps/execute.h"
#include "nos-support/kernel/steps/program.h"
#include "nos-support/lib/text.h"

void step_begin(Job *job) {
    Message shown;
    job->step = STEP_RUNNING;
    job->step_start_ms = job->task.cpu_ms;
    job->cause_count = 0;
    jobs_advanced = true;
    statement_censor(&job->statement, &shown);
    if (shown.length > 0) {
        dayfile_line(job, &shown);
    }
}

void step_report_failure(Job *job) {
    Message shown;
    job->failed = true;
    if (job->terminal) {
        return;
    }
    statement_censor(&job->statement, &shown);
    if (shown.length > 0) {
        log_line(PACKED("CAUSE %N %L"), job->id, shown.text, shown.length);
    }
    dayfile_log_causes(job);
}

static void save_for_dump(Job *job) {
    LocalFile *dump = local_replace(job, NAME("ZZZZDMP"));
    if (!dump) {
        return;
    }
    Writer writer;
    writer_begin(&writer, &dump->file);
    memory_pin(job);
    writer_put(&writer, job->package, PACKAGE_WORDS);
    writer_put(&writer, job->field.base, job->field.length);
    writer_end(&writer, MARK_EOR);
    memory_unpin(job);
    file_set_position(&dump->file, 0);
}

/* A program tells a typing mistake from a statement that we lack, which keeps the list of those out
 * of the executive. It always aborts the step. */
static void refuse_statement(Job *job) {
    Preparation outcome = program_prepare(job, NAME("UNKNOWN"), true);
    if (outcome == PROGRAM_READY) {
        execute_program(job);
    } else if (outcome == PROGRAM_UNKNOWN) {
        fail_step(job, PACKED(" ILLEGAL CONTROL CARD."));
    }
}

/* Returns the kind of error if the step aborted. */
static int run_statement(Job *job, word name, bool system_only) {
    if (name == NAME("NOEXIT") || name == NAME("ONEXIT")) {
        job->attributes[JOB_NO_EXIT] = name == NAME("NOEXIT");
    } else if (name != 0 && name != NAME("COMMENT")) {
        if (name == NAME("DMP") && job->program != name) {
            save_for_dump(job); /* a second DMP shows the same step, not the first DMP */
        }
        job->program = name;
        Preparation outcome = program_prepare(job, name, system_only);
        if (outcome == PROGRAM_READY) {
            return execute_program(job);
        }
        if (outcome == PROGRAM_UNKNOWN) {
            refuse_statement(job);
        }
    }
    return ERROR_CALL;
}

/* A procedure that runs out goes back to its caller. */
static bool next_statement(Job *job) {
    if (job->control.has_next) {
        job->control.has_next = false;
        job->statement = job->control.next;
        return true;
    }
    while (!control_read(job, &job->statement, true)) {
        if (!control_pop(job)) {
            return false;
        }
    }
    /* A deck that gets further is not looping, however long it is. */
    if (job->control.depth == 0 && control_position(job) > job->control.farthest) {
        job->control.farthest = control_position(job);
        job->steps = 0;
    }
    return true;
}

/* A program on a local file may have a name that starts with a digit, and then it is no tag. */
static const Parsed *parse_without_tag(Job *job, Message *statement) {
    word name = statement_parse(statement)->name;
    if (name >> 54 >= DISPLAY_ZERO && !local_find(job, name)) {
        statement_drop_tag(statement);
    }
    return statement_parse(statement);
}

static bool has_option(const Parsed *parsed, word option) {
    return parsed->count > 0 && parsed->arguments[0] == option;
}

/* Returns false if there is no EXIT left, or the next is NOS/BE's EXIT(C), which only a job with no
 * error passes. */
static bool skip_to_exit(Job *job) {
    while (next_statement(job)) {
        Message statement = job->statement;
        const Parsed *parsed = parse_without_tag(job, &statement);
        if (parsed->name == NAME("EXIT")) {
            bool resumes = !has_option(parsed, NAME("C"));
            step_begin(job);
            return resumes;
        }
    }
    return false;
}

static void obey_order(Job *job, Order order) {
    static const char *const messages[] = {[ORDER_INTERRUPT] = PACKED(" *TERMINATED*"),
                                           [ORDER_DROP] = PACKED(" OPERATOR DROP."),
                                           [ORDER_KILL] = PACKED(" OPERATOR KILL.")};
    job->order = order == ORDER_KILL ? order : ORDER_NONE;
    fail_step(job, messages[order]);
}

/* Returns false if the job, or the terminal's command, is over. */
static bool run_step(Job *job) {
    step_begin(job);
    const Parsed *parsed = parse_without_tag(job, &job->statement);
    int error = ERROR_CALL;
    if (parsed->name == NAME("EXIT")) {
        return has_option(parsed, NAME("C")) || has_option(parsed, NAME("U"));
    }
    if (parsed->name == NAME("COMMON") && parsed->count == 1 &&
        has_option(parsed, NAME("SYSTEM"))) {
        return true; /* every job has that file. No program can say so: a system text has the name
                      */
    }
    if (parsed->bad_name) {
        refuse_statement(job);
    } else if (parsed->error) {
        fail_step(job, parsed->error);
    } else if (job->order == ORDER_NONE) {
        error = run_statement(job, parsed->name, parsed->system_only);
    }
    Order order = job->order;
    if (order != ORDER_NONE) {
        obey_order(job, order);
        error = ERROR_DROP;
    }
    if (job->step != STEP_ABORTED) {
        return true;
    }
    job->control.has_next = false;
    job->attributes[JOB_ERROR_FLAG] = (word)error;
    if (job->attributes[JOB_NO_EXIT] && order == ORDER_NONE) {
        return true;
    }
    step_report_failure(job);
    return (order == ORDER_NONE || order == ORDER_DROP) && skip_to_exit(job);
}

void run_steps(Job *job) {
    while (next_statement(job) && run_step(job)) {
    }
    while (control_pop(job)) {
    }
}
