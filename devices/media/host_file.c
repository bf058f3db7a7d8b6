#include "devices/media/host_file.h"

#include "devices/media/compression.h"
#include "devices/media/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

static int open_input(const char *path) {
    return strcmp(path, "-") == 0 ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
}

/* zlib reads plain and gzip files as they come. The other two are expanded first. */
gzFile input_open(const char *path, Problem *problem) {
    uint8_t start[COMPRESSION_MAGIC_BYTES];
    int descriptor = open_input(path);
    ssize_t length = descriptor < 0 ? 0 : pread(descriptor, start, sizeof start, 0);
    if (length > 0 && compression_of(start, length) > COMPRESSION_GZIP) {
        close(descriptor);
        FILE *spool = input_spool(path, NULL, problem);
        if (!spool) {
            return NULL;
        }
        descriptor = dup(fileno(spool));
        fclose(spool);
        lseek(descriptor, 0, SEEK_SET);
    }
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

static void explain(Expansion result, Compression compression, const char *path, Problem *problem) {
    if (result == EXPANSION_UNREADABLE) {
        problem_from_errno(problem, path);
    } else if (result == EXPANSION_OVER_LIMIT) {
        problem_set(problem, "%s: larger than the limit of %d MiB", path, LIMIT_FILE_MEGABYTES);
    } else if (result != EXPANSION_WHOLE) {
        problem_set(problem, "%s: the %s data is %s", path, compression_name(compression),
                    result == EXPANSION_CUT_SHORT ? "cut short" : "damaged");
    }
}

FILE *input_spool(const char *path, bool *complete, Problem *problem) {
    int descriptor = open_input(path);
    FILE *input = descriptor < 0 ? NULL : fdopen(descriptor, "r");
    if (!input) {
        problem_from_errno(problem, path);
        return NULL;
    }
    FILE *spool = spool_create(problem);
    if (spool) {
        Compression compression;
        Expansion result = expand_file(input, spool, LIMIT_FILE_BYTES, &compression);
        explain(result, compression, path, problem);
        bool in_part = complete && result != EXPANSION_OVER_LIMIT && ftell(spool) > 0;
        if (complete) {
            *complete = result == EXPANSION_WHOLE;
        }
        if (!(result == EXPANSION_WHOLE || in_part) || !spool_rewind(spool, problem)) {
            fclose(spool);
            spool = NULL;
        }
    }
    fclose(input);
    return spool;
}

char **input_list(const char *argument) {
    size_t length = strlen(argument);
    bool is_list = strchr(argument, ',') && access(argument, F_OK) != 0;
    size_t most = is_list ? length + 2 : 2;
    char **paths = allocate_zeroed(most * sizeof *paths + length + 1);
    char *rest = memcpy(paths + most, argument, length);
    for (char **path = paths; rest; path++) {
        *path = strsep(&rest, is_list ? "," : "");
    }
    return paths;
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

bool is_regular_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool is_same_file(const char *path, const char *other) {
    struct stat first;
    struct stat second;
    return stat(path, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool is_same_output(const char *path, const char *other) {
    Target first;
    Target second;
    if (is_standard_output(path) || is_standard_output(other) || !find_target(path, &first) ||
        !find_target(other, &second) || first.in_place) {
        return false;
    }
    return is_same_file(first.folder, second.folder) &&
           strcmp(basename(first.path), basename(second.path)) == 0;
}

static bool spares_file(const char *output, const char *input, Problem *problem) {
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

bool output_spares_input(const char *output, const char *input, Problem *problem) {
    char **paths = input_list(input);
    bool good = true;
    for (char **path = paths; good && *path; path++) {
        good = spares_file(output, *path, problem);
    }
    free(paths);
    return good;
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

static Compression compression_named(const char *path) {
    if (has_suffix(path, ".gz")) {
        return COMPRESSION_GZIP;
    }
    if (has_suffix(path, ".bz2")) {
        return COMPRESSION_BZIP2;
    }
    return has_suffix(path, ".xz") ? COMPRESSION_XZ : COMPRESSION_NONE;
}

bool file_publish(FILE *spool, const char *path, Problem *problem) {
    if (!spool_rewind(spool, problem)) {
        return false;
    }
    if (is_standard_output(path)) {
        fflush(stdout);
        return compress_file(spool, STDOUT_FILENO, COMPRESSION_NONE) ||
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
    bool good = compress_file(spool, descriptor, compression_named(path));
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
