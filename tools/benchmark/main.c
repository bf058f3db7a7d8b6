/* Compares our host speed with DtCyber's, by running the two in turn
 * (docs/reference/performance.md). */
#include <errno.h>
#include <ftw.h>
#include <getopt.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/benchmark/kernels.h"
#include "tools/benchmark/process.h"

static const char USAGE[] =
    "Usage: build/cdc-benchmark [--rounds N] [--kernels DIR] [--only TEXT] DTCYBER\n\n"
    "Run it in the project's root. It runs each workload N times (default 5) on cdc6600 and on the\n"
    "DtCyber binary in turn, and prints the medians of host processor time and their ratio.\n"
    "DIR (default ../shared/bench) holds the kernels; TEXT picks the rows whose names contain it.\n";

enum { MOST_ROUNDS = 99, PATH_SIZE = PATH_MAX + 64 };

typedef struct Bench {
    char dtcyber[PATH_MAX], kernels[PATH_MAX], root[PATH_MAX];
    char cdc6600[PATH_SIZE];
    const char *only;
    int rounds;
} Bench;

typedef struct Samples {
    double ours[MOST_ROUNDS], theirs[MOST_ROUNDS];
    long long cycles;
    long peak_kilobytes;
} Samples;

static int by_value(const void *a, const void *b) {
    double difference = *(const double *)a - *(const double *)b;
    return (difference > 0) - (difference < 0);
}

static double median(double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, by_value);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

static void print_row(const Bench *bench, const char *name, Samples *samples) {
    double ours = median(samples->ours, bench->rounds);
    double theirs = median(samples->theirs, bench->rounds);
    printf("%-22s %9.3f %9.3f %6.1f", name, ours, theirs, theirs / ours);
    if (samples->cycles > 0) {
        double emulated = (double)samples->cycles / CYCLES_PER_SECOND;
        printf(" %10.2f %9.0f %7.1f", emulated, emulated / ours,
               (double)samples->peak_kilobytes / 1024);
    }
    putchar('\n');
}

static void run_ours(const char *const *argv, Samples *samples, int round) {
    Usage usage = run_to_end(argv, "ours.out");
    samples->ours[round] = usage.seconds;
    samples->cycles = find_number("ours.out", "cycles=", 10);
    if (usage.peak_kilobytes > samples->peak_kilobytes) {
        samples->peak_kilobytes = usage.peak_kilobytes;
    }
}

static double run_dtcyber(const Bench *bench, const char *printer, const char *marker) {
    char line[PRINTED_LINE_SIZE];
    Usage usage = run_until_printed((const char *[]){bench->dtcyber, NULL}, "theirs.out", printer,
                                    marker, line);
    if (strstr(line, "ABORT")) {
        give_up("deck.job aborted on DtCyber");
    }
    return usage.seconds;
}

/* `state` is NULL for kernel P, which we run from the image too. */
static void compare_bare(const Bench *bench, const char *name, BareImage *image,
                         const char *state) {
    Samples samples = {0};
    for (int round = 0; round < bench->rounds; round++) {
        if (state) {
            run_ours((const char *[]){bench->cdc6600, "bare", state, NULL}, &samples, round);
        } else {
            samples.ours[round] = run_image(image);
        }
        write_for_dtcyber(image);
        samples.theirs[round] = run_dtcyber(bench, "LP1612_C11", DONE_MARKER);
    }
    free(image);
    print_row(bench, name, &samples);
}

static void copy_file(const char *from, const char *to) {
    FILE *in = must_open(from, "r");
    FILE *out = must_open(to, "w");
    for (int c; (c = getc(in)) != EOF;) {
        putc(c, out);
    }
    fclose(in);
    must_close(out);
}

/* Both deadstart from the same system pack with a blank user pack, and run deck.job. */
static void compare_job(const Bench *bench, const char *name) {
    char configuration[PATH_SIZE];
    snprintf(configuration, sizeof configuration, "%s/disk-images/dtcyber/cyber.ini", bench->root);
    copy_file(configuration, "cyber.ini");
    Samples samples = {0};
    for (int round = 0; round < bench->rounds; round++) {
        run_ours((const char *[]){bench->cdc6600, "run", "--stats", "--clock",
                                  "1977-10-07T09:00:00", "deck.job", NULL},
                 &samples, round);
        unlink("cmStore");
        unlink("user.pack");
        run_to_end((const char *[]){bench->cdc6600, "disk", "write", ".", NULL}, "disk.out");
        samples.theirs[round] = run_dtcyber(bench, "LP1612_C04", "END B1");
    }
    print_row(bench, name, &samples);
}

static bool is_wanted(const Bench *bench, const char *name) {
    return strstr(name, bench->only) != NULL;
}

static void compare_cpu_kernel(const Bench *bench, const char *kernel) {
    char state[PATH_SIZE];
    char bare[32];
    char job[32];
    snprintf(state, sizeof state, "%s/%s.state", bench->kernels, kernel);
    snprintf(bare, sizeof bare, "%s, bare", kernel);
    snprintf(job, sizeof job, "%s, as a job", kernel);
    if (is_wanted(bench, bare) || is_wanted(bench, job)) {
        run_to_end((const char *[]){bench->cdc6600, "bare", state, NULL}, "final.state");
    }
    if (is_wanted(bench, bare)) {
        compare_bare(bench, bare, cpu_kernel_image(state, "final.state"), state);
    }
    if (is_wanted(bench, job)) {
        write_kernel_job(state, "final.state", "deck.job");
        compare_job(bench, job);
    }
}

static void compare_all(const Bench *bench) {
    char path[PATH_SIZE];
    printf("%-22s %9s %9s %6s %10s %9s %7s\n", "", "cdc6600 s", "DtCyber s", "ratio", "emulated s",
           "x real", "peak MB");
    compare_cpu_kernel(bench, "integer");
    compare_cpu_kernel(bench, "characters");
    compare_cpu_kernel(bench, "floating");
    if (is_wanted(bench, "kernel P, ten PPs")) {
        snprintf(path, sizeof path, "%s/kernels.md", bench->kernels);
        compare_bare(bench, "kernel P, ten PPs", pp_kernel_image(path), NULL);
    }
    if (is_wanted(bench, "empty job")) {
        FILE *deck = must_open("deck.job", "w");
        fputs("EMPTY.\n~eoi\n", deck);
        must_close(deck);
        compare_job(bench, "empty job");
    }
    if (is_wanted(bench, "Modify, 100,000 lines")) {
        snprintf(path, sizeof path, "%s/tools/scale/run", bench->root);
        run_to_end((const char *[]){path, "--job", "modify", "200", NULL}, "deck.job");
        compare_job(bench, "Modify, 100,000 lines");
    }
}

static void resolve(const char *path, char resolved[PATH_MAX]) {
    if (!realpath(path, resolved)) {
        give_up("%s: %s", path, strerror(errno));
    }
}

static bool parse_arguments(int argc, char **argv, Bench *bench) {
    static const struct option OPTIONS[] = {{"rounds", required_argument, NULL, 'r'},
                                            {"kernels", required_argument, NULL, 'k'},
                                            {"only", required_argument, NULL, 'o'},
                                            {0}};
    const char *kernels = "../shared/bench";
    for (int option; (option = getopt_long(argc, argv, "", OPTIONS, NULL)) != -1;) {
        if (option == 'r') {
            long rounds = strtol(optarg, NULL, 10);
            bench->rounds = rounds > 0 && rounds <= MOST_ROUNDS ? (int)rounds : 0;
        } else if (option == 'k') {
            kernels = optarg;
        } else if (option == 'o') {
            bench->only = optarg;
        } else {
            return false;
        }
    }
    if (argc - optind != 1 || bench->rounds == 0) {
        return false;
    }
    char self[PATH_MAX];
    resolve(argv[optind], bench->dtcyber);
    resolve(kernels, bench->kernels);
    resolve(".", bench->root);
    resolve("/proc/self/exe", self);
    const char *build = dirname(self);
    snprintf(bench->cdc6600, sizeof bench->cdc6600, "%s/cdc6600", build);
    setenv("BUILD", build, 1); /* for tools/scale/run */
    return true;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk) {
    (void)status, (void)type, (void)walk;
    return remove(path);
}

int main(int argc, char **argv) {
    Bench bench = {.only = "", .rounds = 5};
    if (!parse_arguments(argc, argv, &bench)) {
        fputs(USAGE, stderr);
        return 2;
    }
    char work[PATH_SIZE];
    snprintf(work, sizeof work, "%s/cdc-benchmark-XXXXXX",
             getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp");
    if (!mkdtemp(work) || chdir(work) != 0 || !getcwd(work, sizeof work)) {
        give_up("%s: %s", work, strerror(errno));
    }
    fprintf(stderr, "Working in %s, which is kept if something fails.\n", work);
    compare_all(&bench);
    return nftw(work, remove_entry, 4, FTW_DEPTH | FTW_PHYS) == 0 ? 0 : 1;
}
