/* Measures host speed, beside DtCyber and another build if they are given
 * (docs/reference/performance.md). */
#include <errno.h>
#include <ftw.h>
#include <getopt.h>
#include <libgen.h>
#include <limits.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/benchmark/process.h"
#include "tools/benchmark/workloads.h"

static const char USAGE[] =
    "Usage: build/cdc-benchmark [--rounds N] [--only TEXT] [--against CDC6600] [DTCYBER]\n\n"
    "Run it in the project's root. It prints medians of host processor time over N rounds (default\n"
    "3), in each of which a workload is run once on DtCyber and at least five times on cdc6600.\n"
    "DTCYBER is DtCyber's binary and CDC6600 another build's command; each is run in turn with\n"
    "ours, and its figures are skipped if it is not given. TEXT picks the rows whose names contain\n"
    "it.\n";

/* The paths of a Bench. */
typedef struct Paths {
    char root[PATH_MAX], build[PATH_MAX], kernels[PATH_MAX];
    char cdc6600[PATH_MAX + sizeof "/cdc6600"], dtcyber[PATH_MAX], other[PATH_MAX];
} Paths;

static char *resolve(const char *path, char resolved[PATH_MAX]) {
    if (!realpath(path, resolved)) {
        give_up("%s: %s", path, strerror(errno));
    }
    return resolved;
}

static bool parse_arguments(int argc, char **argv, Bench *bench, Paths *paths) {
    static const struct option OPTIONS[] = {{"rounds", required_argument, NULL, 'r'},
                                            {"against", required_argument, NULL, 'a'},
                                            {"only", required_argument, NULL, 'o'},
                                            {0}};
    for (int option; (option = getopt_long(argc, argv, "", OPTIONS, NULL)) != -1;) {
        if (option == 'r') {
            long rounds = strtol(optarg, NULL, 10);
            bench->rounds = rounds > 0 && rounds <= MOST_ROUNDS ? (int)rounds : 0;
        } else if (option == 'a') {
            bench->other = resolve(optarg, paths->other);
        } else if (option == 'o') {
            bench->only = optarg;
        } else {
            return false;
        }
    }
    if (argc - optind > 1 || bench->rounds == 0) {
        return false;
    }
    bench->dtcyber = optind < argc ? resolve(argv[optind], paths->dtcyber) : NULL;
    bench->kernels = resolve("tools/benchmark/kernels", paths->kernels);
    bench->root = resolve(".", paths->root);
    bench->build = dirname(resolve("/proc/self/exe", paths->build));
    snprintf(paths->cdc6600, sizeof paths->cdc6600, "%s/cdc6600", bench->build);
    bench->cdc6600 = paths->cdc6600;
    return true;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

int main(int argc, char **argv) {
    Bench bench = {.only = "", .rounds = 3};
    Paths paths;
    if (!parse_arguments(argc, argv, &bench, &paths)) {
        fputs(USAGE, stderr);
        return 2;
    }
    char work[PATH_MAX];
    snprintf(work, sizeof work, "%s/cdc-benchmark-XXXXXX",
             getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    if (!mkdtemp(work) || chdir(work) != 0 || !getcwd(work, sizeof work)) {
        give_up("%s: %s", work, strerror(errno));
    }
    fprintf(stderr, "Working in %s, which is kept if something fails.\n", work);
    compare_with_dtcyber(&bench);
    compare_with_other_build(&bench);
    measure_full_passes(&bench);
    return nftw(work, remove_entry, 4, FTW_DEPTH | FTW_PHYS) == 0 ? 0 : 1;
}
