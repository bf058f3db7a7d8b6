#include "nos-support/kernel/queues/allowance.h"

#include "nos-support/kernel/files/local.h"
#include "nos-support/kernel/queues/spool.h"
#include "nos-support/kernel/storage/guests.h"

/* The last tracks of the scratch pack are for dayfiles and rollout. A job with little scratch
 * space may have half of them, and is not held to its account's limit. */
enum { RESERVED_TRACKS = 200, FEW_TRACKS = 40 };

static int own_tracks(const File *file) {
    return file_is_shared(file) ? 0 : tracks_for(file->length);
}

static int job_tracks(const Job *job, const File *except) {
    int tracks = 0;
    for (const LocalFile *local = job->files; local; local = local->next) {
        tracks += &local->file == except ? 0 : own_tracks(&local->file);
    }
    return tracks;
}

static int queued_tracks(const SpoolQueue *queue, word user) {
    int tracks = 0;
    for (const Spooled *spooled = queue->first; spooled; spooled = spooled->next) {
        tracks += spooled->user == user ? own_tracks(&spooled->file) : 0;
    }
    return tracks;
}

/* Those of the job's account, apart from the job's own. */
static int fellow_tracks(const Job *job) {
    word user = job->attributes[JOB_USER];
    int tracks = queued_tracks(&input_queue, user) + queued_tracks(&output_queue, user);
    for (const Job *other = jobs; other < jobs_end; other++) {
        if (other != job && other->active && other->attributes[JOB_USER] == user) {
            tracks += job_tracks(other, NULL);
        }
    }
    return tracks;
}

static int tracks_to_leave(const File *file) {
    Job *job = this_job();
    if (!job) {
        return file_unit(file) == SCRATCH_PACK ? RESERVED_TRACKS : 0;
    }
    int wanted = own_tracks(file) + 1;
    if (file_unit(file) == USER_PACK) {
        word user = job->attributes[JOB_USER];
        /* Only a request that holds the catalogue's lock writes there. */
        if (is_guest(user) && exceeds(wanted + account_tracks(user), LIMIT_GUEST)) {
            job->limit_met = LIMIT_GUEST;
            return -1;
        }
        return 0;
    }
    wanted += job_tracks(job, file);
    if (exceeds(wanted, LIMIT_SCRATCH)) {
        job->limit_met = LIMIT_SCRATCH;
        return -1;
    }
    if (wanted <= FEW_TRACKS) {
        return RESERVED_TRACKS / 2;
    }
    if (exceeds(wanted + fellow_tracks(job), LIMIT_ACCOUNT)) {
        job->limit_met = LIMIT_ACCOUNT;
        return -1;
    }
    return RESERVED_TRACKS;
}

static void unreadable(const File *file) {
    Job *job = this_job();
    if (job && file_unit(file) == USER_PACK) {
        job->damaged_chain = file->first_track;
        job->damaged_pru = file->position + 1;
    }
}

const FileWatcher job_file_watcher = {tracks_to_leave, unreadable};
