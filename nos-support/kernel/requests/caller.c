#include "nos-support/kernel/requests/caller.h"

#include "nos-support/kernel/files/dayfile.h"

void refuse_request(Job *job, const char *name) {
    fail_step(job, PACKED(" PP CALL ERROR - ILLEGAL %S REQUEST."), name);
}

word *caller_words(Job *job, int address, int count) {
    if (address + count > job->field.length) {
        fail_step(job, PACKED(" PP CALL ERROR - ADDRESS %06O OUT OF RANGE."), address);
        return NULL;
    }
    return job->field.base + address;
}
