#include "emu/site/packs.h"

#include "devices/media/host_file.h"
#include "devices/media/installed.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define SYSTEM_PACK_FILE "system.pack.gz"

Pack *packs_load_system(const SiteOptions *options, Problem *problem) {
    const char *path = options->system_pack ? options->system_pack : getenv("CDC6600_SYSTEM_PACK");
    char *installed = path && *path ? NULL : installed_path(SYSTEM_PACK_FILE);
    if (!installed && !(path && *path)) {
        problem_set(problem,
                    "no share/cdc6600/" SYSTEM_PACK_FILE
                    " beside the command or in the folder above; name one with --system-pack");
        return NULL;
    }
    path = installed ? installed : path;
    Pack *pack =
        site_spares_input(options, path, problem) ? pack_load_compressed(path, problem) : NULL;
    free(installed);
    return pack;
}

/* About 22 MB, which holds most jobs' files. Memory stays bounded for the others. */
enum { CYLINDERS_IN_MEMORY = 96 };

static Pack *open_temporary(Problem *problem) {
    FILE *spool = spool_create(problem);
    if (!spool) {
        return NULL;
    }
    int descriptor = fcntl(fileno(spool), F_DUPFD_CLOEXEC, 0);
    if (descriptor < 0) {
        problem_from_errno(problem, "temporary pack");
    }
    fclose(spool);
    return descriptor < 0 ? NULL : pack_overflowing_to(descriptor, CYLINDERS_IN_MEMORY);
}

static bool make_folder(const char *path) {
    if (mkdir(path, 0700) == 0 || errno == EEXIST) {
        return true;
    }
    char parent[PATH_MAX];
    snprintf(parent, sizeof parent, "%s", path);
    return errno == ENOENT && strcmp(dirname(parent), path) != 0 && strchr(path, '/') &&
           make_folder(parent) && (mkdir(path, 0700) == 0 || errno == EEXIST);
}

/* A new pack's name must reach the disk too, or a power cut would lose all that it holds. */
static void sync_names(int folder) {
    fsync(folder);
    int parent = openat(folder, "..", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (parent >= 0) {
        fsync(parent);
        close(parent);
    }
}

static Pack *open_kept(const char *path, Problem *problem) {
    int folder = make_folder(path) ? open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC) : -1;
    if (folder < 0) {
        problem_set(problem, "--system %s: %s", path, strerror(errno));
        return NULL;
    }
    Pack *pack = NULL;
    int descriptor = openat(folder, USER_PACK_FILE, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (descriptor >= 0 && flock(descriptor, LOCK_EX | LOCK_NB) == 0) {
        if (lseek(descriptor, 0, SEEK_END) == 0) {
            sync_names(folder);
        }
        pack = pack_in_file(descriptor, true);
    } else if (errno == EWOULDBLOCK) {
        problem_set(
            problem,
            "--system %s is in use by another cdc6600; 'cdc6600 submit' hands decks to a machine that is up",
            path);
    } else {
        problem_set(problem, "%s/" USER_PACK_FILE ": %s", path, strerror(errno));
    }
    if (!pack && descriptor >= 0) {
        close(descriptor);
    }
    close(folder);
    return pack;
}

static bool count_down_to_cut(void *context, uint32_t sector, const uint8_t *bytes) {
    (void)sector;
    Packs *packs = context;
    return !bytes || packs->writes_left-- > 0;
}

bool packs_open(Packs *packs, const SiteOptions *options, Problem *problem) {
    *packs = (Packs){0};
    packs->units[UNIT_SYSTEM] = packs_load_system(options, problem);
    if (packs->units[UNIT_SYSTEM]) {
        packs->units[UNIT_SCRATCH] = open_temporary(problem);
    }
    if (packs->units[UNIT_SCRATCH]) {
        packs->units[UNIT_USER] = options->system_folder
                                      ? open_kept(options->system_folder, problem)
                                      : open_temporary(problem);
    }
    const char *cut = getenv("CDC6600_CUT_WRITES");
    if (packs->units[UNIT_USER] && cut) {
        packs->writes_left = strtol(cut, NULL, 10);
        pack_observe(packs->units[UNIT_USER], count_down_to_cut, packs);
    }
    return packs->units[UNIT_USER] != NULL;
}

void packs_close(Packs *packs) {
    for (int unit = 0; unit < SITE_PACKS; unit++) {
        pack_destroy(packs->units[unit]);
    }
}
