/* Job steps: carries out statements one after another, with NOS's rules for errors and EXIT. */
#ifndef NOS_KERNEL_STEPS_STEP_H
#define NOS_KERNEL_STEPS_STEP_H

#include "nos-support/kernel/jobs/job.h"

/* Runs statements until there are no more, or the job is over. For a terminal, whose statement is
 * in control.next, that is when the statement and the procedures it began are done. */
void run_steps(Job *job);

/* Makes job->statement the current step, and puts it in the dayfile. */
void step_begin(Job *job);

/* Marks the job as failed, and gives the operator's log the reason. */
void step_report_failure(Job *job);

#endif
