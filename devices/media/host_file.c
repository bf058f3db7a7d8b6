#include "devices/media/host_file.h"

#include "devices/media/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK = 65536 };

bool has_suffix(const char *text, const char *suffix) {
    size_t length = strlen(text);
    return length >= strlen(suffix) && strcasecmp(text + length - strlen(suffix), suffix) == 0;
}

/* Makes a new file in the folder and leaves its name in `path`. */
static int create_in(const char *folder, char path[PATH_MAX]) {
    if (snprintf(path, PATH_MAX, "%s/.cdc6600-XXXXXX", folder) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return -1;
    }
    return mkostemp(path, O_CLOEXEC);
}

FILE *spool_create(Problem *problem) {
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : "/tmp";
    char path[PATH_MAX];
    int descriptor = create_in(folder, path);
    if (descriptor < 0) {
        problem_set(problem, "cannot make a temporary file in %s: %s", folder, strerror(errno));
        return NULL;
    }
    unlink(path);
    FILE *spool = fdopen(descriptor, "w+");
    if (!spool) {
        problem_from_errno(problem, folder);
        close(descriptor);
    }
    return spool;
}

bool spool_rewind(FILE *spool, Problem *problem) {
    if (fflush(spool) != 0 || ferror(spool) || fseek(spool, 0, SEEK_SET) != 0) {
        return problem_from_errno(problem, "cannot write a temporary file");
    }
    return true;
}

gzFile input_open(const char *path, Problem *problem) {
    int descriptor = strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    gzFile input = descriptor < 0 ? NULL : gzdopen(descriptor, "r");
    if (!input) {
        problem_from_errno(problem, path);
    }
    return input;
}

bool input_ended_cleanly(gzFile input, const char *path, Problem *problem) {
    int error;
    gzerror(input, &error);
    if (error == Z_ERRNO) {
        return problem_from_errno(problem, path);
    }
    if (error != Z_OK) {
        return problem_set(problem, "%s: the gzip data is %s", path,
                           error == Z_BUF_ERROR ? "cut short" : "damaged");
    }
    return true;
}

static bool copy_within_limit(gzFile input, FILE *spool, const char *path, Problem *problem) {
    char chunk[4096]; /* small, because zlib drops the whole of a read that meets damage */
    int count;
    for (long total = 0; (count = gzread(input, chunk, sizeof chunk)) > 0;) {
        total += count;
        if (total > LIMIT_FILE_BYTES) {
            return problem_set(problem, "%s: larger than the limit of %d MiB", path,
                               LIMIT_FILE_MEGABYTES);
        }
        fwrite(chunk, 1, count, spool);
    }
    return true;
}

FILE *input_spool(const char *path, bool *complete, Problem *problem) {
    gzFile input = input_open(path, problem);
    if (!input) {
        return NULL;
    }
    FILE *spool = spool_create(problem);
    bool good = spool && copy_within_limit(input, spool, path, problem);
    if (good) {
        bool clean = input_ended_cleanly(input, path, problem);
        if (complete) {
            *complete = clean;
        }
        good = (clean || (complete && ftell(spool) > 0)) && spool_rewind(spool, problem);
    }
    gzclose(input);
    if (!good && spool) {
        fclose(spool);
    }
    return good ? spool : NULL;
}

/* Where a published file goes. */
typedef struct Target {
    char path[PATH_MAX]; /* with links followed, so that a link stays a link */
    char folder[PATH_MAX];
    mode_t mode;
    bool in_place;
} Target;

static bool find_target(const char *path, Target *target) {
    struct stat status;
    bool exists = stat(path, &status) == 0;
    if (!exists && (errno != ENOENT || !*path || has_suffix(path, "/"))) {
        return false;
    }
    if (exists && S_ISDIR(status.st_mode)) {
        errno = EISDIR;
        return false;
    }
    mode_t mask = umask(0);
    umask(mask);
    target->mode = exists ? status.st_mode & 0777 : 0666 & ~mask;
    target->in_place = exists && !S_ISREG(status.st_mode);
    if (!exists || !realpath(path, target->path)) {
        snprintf(target->path, PATH_MAX, "%s", path);
    }
    char copy[PATH_MAX];
    memcpy(copy, target->path, PATH_MAX);
    snprintf(target->folder, PATH_MAX, "%s", dirname(copy));
    return (!exists || access(path, W_OK) == 0) &&
           (target->in_place || access(target->folder, W_OK | X_OK) == 0);
}

static bool is_standard_output(const char *path) {
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

bool is_same_file(const char *path, const char *other) {
    struct stat first;
    struct stat second;
    return stat(path, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool output_spares_input(const char *output, const char *input, Problem *problem) {
    struct stat to;
    struct stat from;
    bool from_standard_input = strcmp(input, "-") == 0;
    if ((is_standard_output(output) ? fstat(STDOUT_FILENO, &to) : stat(output, &to)) != 0 ||
        (from_standard_input ? fstat(STDIN_FILENO, &from) : stat(input, &from)) != 0 ||
        !S_ISREG(to.st_mode) || to.st_dev != from.st_dev || to.st_ino != from.st_ino) {
        return true;
    }
    return problem_set(problem, "writing %s would replace %s, which is an input",
                       is_standard_output(output) ? "standard output" : output,
                       from_standard_input ? "standard input" : input);
}

bool folder_sync(const char *folder) {
    int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0) {
        return errno == EACCES; /* a folder that may be written but not read cannot be synced */
    }
    bool good = fsync(descriptor) == 0 || errno == EINVAL; /* nor can some file systems' */
    close(descriptor);
    return good;
}

bool file_can_publish(const char *path, Problem *problem) {
    Target target;
    return is_standard_output(path) || find_target(path, &target) ||
           problem_from_errno(problem, path);
}

static bool copy_out(FILE *spool, int descriptor, bool compressed) {
    gzFile output = gzdopen(dup(descriptor), compressed ? "w" : "wT");
    if (!output) {
        return false;
    }
    char chunk[CHUNK];
    bool good = true;
    for (size_t count; good && (count = fread(chunk, 1, sizeof chunk, spool)) > 0;) {
        good = gzwrite(output, chunk, count) > 0;
    }
    return gzclose(output) == Z_OK && good && !ferror(spool);
}

bool file_publish(FILE *spool, const char *path, Problem *problem) {
    if (!spool_rewind(spool, problem)) {
        return false;
    }
    if (is_standard_output(path)) {
        fflush(stdout);
        return copy_out(spool, STDOUT_FILENO, false) ||
               problem_from_errno(problem, "standard output");
    }
    Target target;
    if (!find_target(path, &target)) {
        return problem_from_errno(problem, path);
    }
    char temporary[PATH_MAX];
    int descriptor =
        target.in_place ? open(path, O_WRONLY | O_CLOEXEC) : create_in(target.folder, temporary);
    if (descriptor < 0) {
        return problem_from_errno(problem, path);
    }
    bool good = copy_out(spool, descriptor, has_suffix(path, ".gz"));
    if (good && !target.in_place) {
        fchmod(descriptor, target.mode); /* some file systems have no modes */
        good = fsync(descriptor) == 0 && rename(temporary, target.path) == 0 &&
               folder_sync(target.folder);
    }
    if (!good) {
        problem_from_errno(problem, path);
    }
    if (!good && !target.in_place) {
        unlink(temporary);
    }
    close(descriptor);
    return good;
}
