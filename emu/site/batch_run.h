/* One whole batch run, as `cdc6600 run` does it: deadstart, --user and --put, the jobs in turn,
 * then --get. Other commands that need a job run can use it too. Messages go to standard error. */
#ifndef EMU_SITE_BATCH_RUN_H
#define EMU_SITE_BATCH_RUN_H

#include "emu/site/options.h"

typedef struct BatchRun {
    const SiteOptions *options;
    FILE *cards; /* a spool from devices/media/deck.h, which the run closes */
    int jobs;
    FILE *printout;      /* or NULL to discard it */
    bool all_or_nothing; /* no --get after a job has aborted */

    /* On SIGINT the operator kills the jobs, which print; then the signal takes its course. */
    bool prints_when_interrupted;

    /* Optional; each is called once, with the machine at rest. */
    void (*before)(void *context, Machine *machine);
    void (*after)(void *context, Machine *machine);
    void *context;
} BatchRun;

/* Returns an ExitStatus. */
int batch_run(const BatchRun *request);

#endif
