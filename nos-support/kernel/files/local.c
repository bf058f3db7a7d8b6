#include "nos-support/kernel/files/local.h"

#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/storage/system_file.h"

/* The last entries are for jobs that have few files, or fewer than there are entries left. */
enum { FEW_FILES = 8, SPARE_ENTRIES = 60 };

LocalFile local_files[LOCAL_FILES];
static int entries_used;

/* New files go last, so that lists show them in the order they were made. */
static LocalFile *create(Job *job, word name) {
    LocalFile **link = &job->files;
    int count = 0;
    for (; *link; link = &(*link)->next) {
        count++;
    }
    int left = LOCAL_FILES - entries_used;
    if (left <= SPARE_ENTRIES && left <= (count < FEW_FILES ? 0 : count)) {
        fail_step(job, PACKED(" LOCAL FILE LIMIT, FILE %N."), name);
        return NULL;
    }
    LocalFile *local = local_files;
    while (local->name != 0) {
        local++;
    }
    entries_used++;
    *local = (LocalFile){.name = name};
    file_create(&local->file, false);
    *link = local;
    return local;
}

static LocalFile *existing(const Job *job, word name) {
    LocalFile *local = job->files;
    while (local && local->name != name) {
        local = local->next;
    }
    return local;
}

LocalFile *local_find(Job *job, word name) {
    LocalFile *local = existing(job, name);
    if (local) {
        return local;
    }
    bool terminal = job->terminal && (name == NAME("INPUT") || name == NAME("OUTPUT"));
    if (terminal || name == NAME("SYSTEM")) {
        local = create(job, name);
    }
    if (local && terminal) {
        local->flags = FILE_TERMINAL;
    } else if (local) {
        local->flags = FILE_LOCKED | FILE_READ_ONLY;
        open_system_file(&local->file);
    }
    return local;
}

LocalFile *local_open(Job *job, word name) {
    LocalFile *local = local_find(job, name);
    return local ? local : create(job, name);
}

LocalFile *local_replace(Job *job, word name) {
    LocalFile *old = existing(job, name);
    if (old) {
        local_return(job, old);
    }
    return create(job, name);
}

void local_detach(Job *job, LocalFile *local) {
    if (local->flags & FILE_WRITTEN && local->flags & (FILE_DIRECT | FILE_TAPE)) {
        local->write_back(job, local);
    }
    local->flags = 0;
    LocalFile **link = &job->files;
    while (*link != local) {
        link = &(*link)->next;
    }
    *link = local->next;
}

void local_free(LocalFile *local) {
    file_empty(&local->file);
    local->name = 0;
    entries_used--;
}

void local_return(Job *job, LocalFile *local) {
    local_detach(job, local);
    local_free(local);
}

bool local_keep_chains(void) {
    bool kept = false;
    for (const LocalFile *local = local_files; local < local_files + LOCAL_FILES; local++) {
        const File *file = &local->file;
        if (local->name != 0 && file_unit(file) == USER_PACK && file->length > 0 &&
            keep_chain(file->first_track, tracks_for(file->length))) {
            kept = true;
        }
    }
    return kept;
}
