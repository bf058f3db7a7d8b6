#include "emu/bridge/new_folder.h"

#include "devices/media/host_file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define WORK_NAME ".cdc6600-partial"

enum { OPEN_FOLDERS = 8, NAME_ROOM = 200 };

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};
enum { ENDING_SIGNALS = sizeof ending_signals / sizeof *ending_signals };

static bool is_dot(const char *name) {
    return strcmp(name, ".") == 0 || strcmp(name, "..") == 0;
}

static bool is_empty(DIR *folder) {
    for (const struct dirent *entry; (entry = readdir(folder));) {
        if (!is_dot(entry->d_name) && strcmp(entry->d_name, WORK_NAME) != 0) {
            return false;
        }
    }
    return true;
}

bool new_folder_check(NewFolder *folder, const char *path, Problem *problem) {
    char copy[PATH_MAX];
    char name[PATH_MAX];
    DIR *existing = opendir(path);
    *folder = (NewFolder){.path = path, .existed = existing != NULL};
    if (!existing && (errno != ENOENT || !*path)) {
        return problem_from_errno(problem, path);
    }
    bool has_files = existing && !is_empty(existing);
    if (existing) {
        closedir(existing);
    }
    if (has_files) {
        return problem_set(problem, "%s is not empty", path);
    }
    snprintf(copy, sizeof copy, "%s", path);
    snprintf(name, sizeof name, "%s", path);
    snprintf(folder->parent, sizeof folder->parent, "%s", folder->existed ? path : dirname(copy));
    snprintf(folder->work, sizeof folder->work, "%s/" WORK_NAME "%s%.*s", folder->parent,
             folder->existed ? "" : "-", NAME_ROOM, folder->existed ? "" : basename(name));
    return access(folder->parent, W_OK | X_OK) == 0 || problem_from_errno(problem, path);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status;
    (void)kind;
    return place->level > 0 ? remove(path) : 0;
}

static bool clear_work(const NewFolder *folder) {
    return nftw(folder->work, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS | FTW_MOUNT) == 0;
}

/* Git inherits the lock, so this also waits for one that a killed command left running. */
static bool claim_work(NewFolder *folder) {
    struct stat status;
    for (;;) {
        folder->lock = mkdir(folder->work, 0777) == 0 || errno == EEXIST
                           ? open(folder->work, O_RDONLY | O_DIRECTORY | O_NOFOLLOW)
                           : -1;
        if (folder->lock < 0) {
            return false;
        }
        flock(folder->lock, LOCK_EX); /* some file systems have no locks */
        struct stat named;
        if (fstat(folder->lock, &status) == 0 && lstat(folder->work, &named) == 0 &&
            named.st_ino == status.st_ino) {
            return clear_work(folder);
        }
        close(folder->lock); /* its last holder moved or removed it */
    }
}

bool new_folder_begin(NewFolder *folder, Problem *problem) {
    sigset_t signals;
    if (!claim_work(folder)) {
        return problem_from_errno(problem, folder->work);
    }
    sigemptyset(&signals);
    for (int i = 0; i < ENDING_SIGNALS; i++) {
        struct sigaction action;
        if (sigaction(ending_signals[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) {
            sigaddset(&signals, ending_signals[i]);
        }
    }
    sigprocmask(SIG_BLOCK, &signals, &folder->signals_before);
    return true;
}

static bool move_entries(const NewFolder *folder) {
    struct dirent **entries = NULL;
    int to = open(folder->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    int count = to < 0 ? -1 : scandir(folder->work, &entries, NULL, NULL);
    bool good = count >= 0;
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        good = good && (is_dot(name) || renameat(folder->lock, name, to, name) == 0);
        free(entries[i]);
    }
    free(entries);
    if (to >= 0) {
        close(to);
    }
    return good;
}

bool new_folder_end(NewFolder *folder, bool keep, Problem *problem) {
    sigset_t pending;
    sigpending(&pending);
    for (int i = 0; i < ENDING_SIGNALS; i++) {
        keep =
            keep && (!sigismember(&pending, ending_signals[i]) || problem_set(problem, "stopped"));
    }
    NewFolder again;
    keep = keep && new_folder_check(&again, folder->path, problem);
    if (keep) {
        keep = (folder->existed ? move_entries(folder) : rename(folder->work, folder->path) == 0) ||
               problem_from_errno(problem, folder->path);
    }
    if (!keep || folder->existed) {
        clear_work(folder);
        rmdir(folder->work);
    }
    keep = keep && (folder_sync(folder->parent) || problem_from_errno(problem, folder->path));
    close(folder->lock);
    sigprocmask(SIG_SETMASK, &folder->signals_before, NULL);
    return keep;
}
