/* Carries out a command's --user, --put and --get, as jobs of the operator's. They print nothing; a
 * failure is a notice. */
#ifndef EMU_SITE_OPERATOR_JOBS_H
#define EMU_SITE_OPERATOR_JOBS_H

#include "emu/site/operator_task.h"

typedef struct OperatorJobs OperatorJobs;

/* For a refused password. It takes the user, the folder and the user again. */
#define OWNERS_WAY_IN                                                                              \
    "the folder's owner can set a new password with 'account set %s' at the operator's prompt, or while the machine is down with 'cdc6600 disk password %s %s:PASSWORD'"

/* Reads every --put file and checks every --get path, so that a mistake shows before anything has
 * run. Notices go to the hook, which is copied. NULL on failure. */
OperatorJobs *operator_jobs_prepare(const SiteOptions *options, const SiteHooks *hooks,
                                    Problem *problem);
void operator_jobs_free(OperatorJobs *jobs);

/* These queue the work: --limit, --user and then each --put, or each --get. Run the site until
 * operator_jobs_pending is false. */
void operator_jobs_start_puts(OperatorJobs *jobs, Site *site);
void operator_jobs_start_gets(OperatorJobs *jobs, Site *site);
bool operator_jobs_pending(const OperatorJobs *jobs);

/* For a machine in another process. The sender runs one task to its end and tells the watcher, or
 * returns false with the problem set. */
typedef bool TaskSender(void *context, const OperatorTask *task, FILE *tape,
                        const JobWatcher *watcher, Problem *problem);
void operator_jobs_send_puts(OperatorJobs *jobs, TaskSender *send, void *context);
void operator_jobs_send_gets(OperatorJobs *jobs, TaskSender *send, void *context);

/* An ExitStatus: 0, 1 if the system refused a job, or 2 if a host file could not be written. */
int operator_jobs_status(const OperatorJobs *jobs);

#endif
