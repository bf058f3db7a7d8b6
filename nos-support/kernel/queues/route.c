#include "nos-support/kernel/queues/route.h"

#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/queues/spool.h"
#include "nos-support/lib/file_errors.h"

int route_file(Job *job, LocalFile *local, int route, word *id) {
    int destination = route & (ROUTE_DEFERRED - 1);
    bool deferred = (route & ROUTE_DEFERRED) != 0;
    *id = 0;
    if (destination == ROUTE_AS_BEFORE) {
        destination = local->route != 0 ? local->route : ROUTE_PRINT;
    }
    if (destination > ROUTE_NOWHERE || local->flags & FILE_TERMINAL ||
        (deferred && job->terminal)) {
        return FILE_NOT_ALLOWED;
    }
    if (deferred) {
        local->route = destination;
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
        bool prints_anyway = local->name == NAME("OUTPUT") && local->route == ROUTE_PRINT;
        if (local->route == 0 || local->file.length == 0 || prints_anyway) {
            continue;
        }
        int code = route_file(job, local, ROUTE_AS_BEFORE, &id);
        if (code != FILE_OK) {
            fail_step(job, file_error_format(code), local->name);
        }
    }
}
