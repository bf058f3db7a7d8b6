#include "nos-support/kernel/requests/cpm.h"

#include "nos-support/kernel/requests/caller.h"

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
    } else {
        refuse_request(job, "CPM");
    }
}
