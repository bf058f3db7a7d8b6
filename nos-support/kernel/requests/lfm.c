#include "nos-support/kernel/requests/lfm.h"

#include "nos-support/kernel/files/dayfile.h"
#include "nos-support/kernel/files/local.h"
#include "nos-support/kernel/queues/route.h"
#include "nos-support/kernel/queues/spool.h"
#include "nos-support/kernel/requests/caller.h"
#include "nos-support/kernel/requests/fet.h"
#include "nos-support/kernel/requests/tape.h"
#include "nos-support/kernel/storage/system_file.h"
#include "nos-support/lib/text.h"

static word status_of(const LocalFile *local) {
    const File *file = &local->file;
    word flags = FILE_EXISTS | (local->flags & (FILE_WRITTEN - 1));
    flags |= file->position == 0 ? FILE_AT_BOI : 0;
    flags |= file->position == file->length ? FILE_AT_EOI : 0;
    return (word)file->length << 18 | flags;
}

static void list_files(Fet *fet) {
    if (!fet_check_buffer(fet)) {
        return;
    }
    for (const LocalFile *local = fet->job->files; local && fet_room(fet) >= 2;
         local = local->next) {
        word entry[2] = {local->name, status_of(local)};
        fet_put(fet, entry, 2);
    }
}

static int rename_file(Job *job, LocalFile *local, word name) {
    if (!is_file_name(name)) {
        return FILE_BAD_NAME;
    }
    LocalFile *old = local_find(job, name);
    if (old && old != local) {
        local_return(job, old);
    }
    local->name = name;
    return FILE_OK;
}

static void make_primary(Job *job, LocalFile *primary) {
    for (LocalFile *local = job->files; local; local = local->next) {
        if (local != primary && local->flags & FILE_PRIMARY) {
            local_return(job, local);
            break;
        }
    }
    primary->flags |= FILE_PRIMARY;
}

static int write_dayfile(Job *job, LocalFile *local) {
    if (local->flags & (FILE_LOCKED | FILE_APPEND_ONLY | FILE_TERMINAL)) {
        return FILE_NOT_ALLOWED;
    }
    local->flags |= FILE_WRITTEN;
    return file_error_of(dayfile_copy(job, &local->file));
}

/* The functions that need the file to exist. */
static int serve_file(const Fet *fet, LocalFile *local, int function) {
    switch (function) {
    case LFM_RENAME:
        return rename_file(fet->job, local, fet_words(fet)[FET_RANDOM] & NAME_BITS);
    case LFM_LOCK:
        local->flags |= FILE_LOCKED;
        return FILE_OK;
    case LFM_UNLOCK:
        if (local->flags & FILE_READ_ONLY) {
            return FILE_NOT_ALLOWED;
        }
        local->flags &= word_not(FILE_LOCKED);
        return FILE_OK;
    case LFM_PRIMARY:
        make_primary(fet->job, local);
        return FILE_OK;
    case LFM_SUBMIT:
        return spool_submit(fet->job, &local->file, &fet_words(fet)[FET_RANDOM]);
    case LFM_ROUTE:
        return route_file(fet->job, local, (int)(fet_words(fet)[FET_MODE] & 077),
                          &fet_words(fet)[FET_RANDOM]);
    case LFM_DAYFILE:
        return write_dayfile(fet->job, local);
    default:
        refuse_request(fet->job, "LFM");
        return FILE_OK;
    }
}

void serve_lfm(Job *job, int address, int function) {
    Fet fet;
    if (!fet_open(&fet, job, address, FET_WORDS)) {
        return;
    }
    int code = FILE_OK;
    word subject = fet.name;
    if (function == LFM_LIST) {
        list_files(&fet);
    } else if (!is_file_name(fet.name)) {
        code = FILE_BAD_NAME;
    } else if (function == LFM_STATUS || function == LFM_POSITION) {
        const LocalFile *local = local_find(job, fet.name);
        fet_words(&fet)[FET_DETAIL] = local ? status_of(local) : 0;
        fet_words(&fet)[FET_RANDOM] = local ? (word)(local->file.position + 1) << 30 : 0;
    } else if (function == LFM_SYSTEM_RECORD) {
        int random_address = system_record(fet.name) + 1;
        fet_words(&fet)[FET_RANDOM] = (word)random_address;
    } else if (function == LFM_TAPE) {
        bool write = (fet_words(&fet)[FET_MODE] & 077) == MODE_WRITE;
        subject = fet_words(&fet)[FET_PERMANENT_NAME] & NAME_BITS;
        int sequence = (int)(fet_words(&fet)[FET_RANDOM] & 0777777);
        code = tape_request(job, fet.name, subject, sequence, write);
    } else {
        bool creates = function == LFM_DAYFILE || function == LFM_PRIMARY;
        LocalFile *local = creates ? local_open(job, fet.name) : local_find(job, fet.name);
        code = local ? serve_file(&fet, local, function) : FILE_NO_LOCAL;
    }
    fet_complete(&fet, code, subject);
}
