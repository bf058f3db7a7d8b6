#include "nos-support/kernel/jobs/job.h"

#include "nos-support/lib/text.h"

Job *jobs_end;
bool shutting_down;

word job_id(char letter, int number) {
    Message id;
    compose(&id, "%c%d", letter, number);
    return chars_at(id.text, 0, id.length < 10 ? id.length : 10);
}

void job_order(Job *job, Order order) {
    if (job->active && order > job->order) {
        job->order = order;
    }
    wake_all(&job->awaiting_terminal);
}
