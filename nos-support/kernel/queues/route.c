#include "nos-support/kernel/queues/route.h"

#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/queues/spool.h"
#include "nos-support/lib/file_errors.h"

static int route_of(const LocalFile *local) {
    return (int)((local->flags & FILE_ROUTE) / FILE_ROUTE_UNIT);
}

int route_file(Job *job, LocalFile *local, int route, word *id) {
    int destination = route & (ROUTE_DEFERRED - 1);
    bool deferred = (route & ROUTE_DEFERRED) != 0;
    *id = 0;
    if (destination == ROUTE_AS_BEFORE) {
        destination = route_of(local) != 0 ? route_of(local) : ROUTE_PRINT;
    }
    if (destination > ROUTE_NOWHERE || local->flags & FILE_TERMINAL ||
        (deferred && job->terminal)) {
        return FILE_NOT_ALLOWED;
    }
    if (deferred) {
        local->flags = (local->flags & word_not(FILE_ROUTE)) | (word)destination * FILE_ROUTE_UNIT;
        return FILE_OK;
    }
    int code = FILE_OK;
    if (destination == ROUTE_PRINT) {
        code = spool_print(job, &local->file, id);
    } else if (destination == ROUTE_INPUT) {
        code = spool_submit(job, &local->file, id);
    }
    if (code == FILE_OK) {
        local_return(job, local);
    }
    return code;
}

void route_deferred_files(Job *job) {
    LocalFile *next = job->files;
    while (next) {
        LocalFile *local = next;
        word id;
        next = local->next;
        bool prints_anyway = local->name == NAME("OUTPUT") && route_of(local) == ROUTE_PRINT;
        if (route_of(local) == 0 || local->file.length == 0 || prints_anyway) {
            continue;
        }
        int code = route_file(job, local, ROUTE_AS_BEFORE, &id);
        if (code != FILE_OK) {
            fail_step(job, file_error_format(code), local->name);
        }
    }
}
