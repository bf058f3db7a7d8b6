#include "nos-support/kernel/requests/cpm.h"

#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/jobs/pp_program.h"
#include "nos-support/kernel/requests/caller.h"
#include "nos-support/kernel/storage/catalog.h"
#include "nos-support/kernel/storage/upgrade.h"
#include "nos-support/lib/privileged.h"

static void serve_attribute(Job *job, int parameter, bool set) {
    int attribute = parameter >> 18;
    if (attribute >= JOB_ATTRIBUTES || (set && attribute <= JOB_MAXIMUM_FL)) {
        refuse_request(job, "CPM");
        return;
    }
    word *value = caller_words(job, parameter & 0777777, 1);
    if (value && set) {
        job->attributes[attribute] = *value;
    } else if (value) {
        *value = job->attributes[attribute];
    }
}

static void serve_privileged(Job *job, int address, int function) {
    word *words = caller_words(job, address, function == CPM_START_PP ? 2 : 1);
    if (job->origin != ORIGIN_SYSTEM) {
        fail_step(job, PACKED(" ILLEGAL USER ACCESS - THAT IS ONLY FOR THE OPERATOR."));
    } else if (words && function == CPM_START_PP) {
        const char *refusal =
            pp_program_start(words[0], words + 1, job->field.length - address - 1);
        if (refusal) {
            fail_step(job, refusal);
        }
    } else if (words) {
        int unsealed = 0;
        lock(&catalog_lock);
        int code = upgrade_files(function == CPM_SEAL, &unsealed);
        unlock(&catalog_lock);
        words[0] = (word)unsealed;
        if (code != FILE_OK) {
            fail_step(job, PACKED(" DEVICE ERROR ON THE USER PACK."));
        }
    }
}

void serve_cpm(Job *job, int parameter, int function) {
    if (function == CPM_EXIT_MODE) {
        job->exit_mode = parameter & 7;
        set_package_field(job->package, PACKAGE_EM, job->exit_mode << 12);
    } else if (function == CPM_TIME_LIMIT) {
        job->attributes[JOB_TIME_LIMIT] = (word)parameter;
    } else if (function == CPM_ERROR_EXIT) {
        job->error_exit = caller_words(job, parameter, 1) ? parameter : 0;
    } else if (function == CPM_SET || function == CPM_GET) {
        serve_attribute(job, parameter, function == CPM_SET);
    } else if (function >= CPM_START_PP && function <= CPM_SEAL) {
        serve_privileged(job, parameter, function);
    } else {
        refuse_request(job, "CPM");
    }
}
