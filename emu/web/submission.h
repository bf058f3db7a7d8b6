/* What `cdc6600 submit` does, on a site in this process: the --put files, then the decks in turn,
 * then the --get files. The jobs print on standard output, and messages go to standard error. */
#ifndef EMU_WEB_SUBMISSION_H
#define EMU_WEB_SUBMISSION_H

#include "emu/command.h"
#include "emu/site/operator_jobs.h"

typedef enum Stage { STAGE_NONE, STAGE_PUTS, STAGE_DECKS, STAGE_GETS } Stage;

/* Set the site, and zero the rest. It serves one command line after another, and no other decks may
 * go through the site's batch reader. */
typedef struct Submission {
    Site *site;
    Stage stage;
    int status;       /* an ExitStatus, once the stage is STAGE_NONE again */
    bool is_unwanted; /* set this to have the jobs killed */

    SiteOptions options;
    OperatorJobs *operator_jobs;
    FILE *cards; /* until they are in the reader */
    int jobs, jobs_ended;
    long earlier_jobs; /* of all submissions before, from which the system goes on counting */
    bool is_killing;   /* the operator's command has not been taken yet */
} Submission;

void submission_start(Submission *submission, int argc, char **argv);

/* Call after each site_run. */
void submission_advance(Submission *submission);

/* A JobWatcher's `printed`, which writes to standard output. */
void submission_print(void *unused, const char *text, size_t length);

#endif
