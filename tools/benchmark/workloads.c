#include "tools/benchmark/workloads.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "cpu6600/types.h"
#include "tools/benchmark/dtcyber.h"
#include "tools/benchmark/process.h"

#define CLOCK "1977-10-07T09:00:00"
#define LIBRARY_DECKS "100"

enum {
    LIBRARY_LINES = 50000, /* in those decks */
    PASSES = 3,
    /* Our runs in a round. The host's speed wanders, and DtCyber's one long run averages that out.
     */
    REPEATS = 5,
    SHORT_RUN_REPEATS = 15,
    MOST_SAMPLES = MOST_ROUNDS * SHORT_RUN_REPEATS,
    PATH_SIZE = PATH_MAX + 64,
    NAME_SIZE = 48,
    PPS = 10
};

/* What the kernels leave in X7, and in A, if they have run rightly. */
#define END_REQUEST 005160400000000000000LL
#define PP_KERNEL_RESULT 07136

/* The runs of one program on one workload. */
typedef struct Samples {
    double seconds[MOST_SAMPLES];
    int count;
    long peak_kilobytes;
    long long cycles, busy_cycles;
} Samples;

typedef struct Utility {
    const char *name, *format;
    const char *create, *pass; /* SRC to OPL; OPL to a new library and a compile file */
} Utility;

static const Utility UTILITIES[] = {
    {"Modify", "modify", "MODIFY(P=0,N=OPL,C=0,F,LO=E,Z)/*CREATE SRC", "MODIFY(N,F,I=0)"},
    {"UPDATE", "update", "UPDATE(I=SRC,N=OPL,C=0,L=1)", "UPDATE(P=OPL,N=NPL,F,I=0)"}};

static const char *const RUN_DECK[] = {"run", "--stats", "--clock", CLOCK, "deck.job", NULL};
static const char *const RUN_WITH_SOURCE[] = {"run",   "--stats",        "--clock",  CLOCK,
                                              "--put", "SRC=source.txt", "deck.job", NULL};

static bool is_wanted(const Bench *bench, const char *name) {
    return strstr(name, bench->only) != NULL;
}

static int by_value(const void *a, const void *b) {
    double difference = *(const double *)a - *(const double *)b;
    return (difference > 0) - (difference < 0);
}

static double median(Samples *samples) {
    qsort(samples->seconds, (size_t)samples->count, sizeof *samples->seconds, by_value);
    return (samples->seconds[(samples->count - 1) / 2] + samples->seconds[samples->count / 2]) / 2;
}

static void sample(const char *cdc6600, const char *const *arguments, Samples *samples) {
    const char *argv[PPS + 3] = {cdc6600};
    for (int n = 0; arguments[n]; n++) {
        argv[n + 1] = arguments[n];
    }
    Usage usage = run_to_end(argv, "ours.out");
    samples->seconds[samples->count++] = usage.seconds;
    samples->cycles = find_number("ours.out", "cycles=", 10);
    samples->busy_cycles = find_number("ours.out", "cpu_busy_cycles=", 10);
    if (usage.peak_kilobytes > samples->peak_kilobytes) {
        samples->peak_kilobytes = usage.peak_kilobytes;
    }
}

static void write_empty_job(void) {
    FILE *deck = must_open("deck.job", "w");
    fputs("EMPTY.\n~eoi\n", deck);
    must_close(deck);
}

static void write_card_job(const Bench *bench) {
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/tools/scale/run", bench->root);
    setenv("BUILD", bench->build, 1);
    run_to_end((const char *[]){path, "--job", "modify", "200", NULL}, "deck.job");
}

static void write_library_job(const Bench *bench, const Utility *utility, int passes) {
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/cdc-scale-input", bench->build);
    run_to_end((const char *[]){path, utility->format, "source", LIBRARY_DECKS, NULL},
               "source.txt");
    FILE *deck = must_open("deck.job", "w");
    fprintf(deck, "LIBRARY,T77777.\nGET(SRC)\n%s\n", utility->create);
    for (int n = 0; n < passes; n++) {
        fprintf(deck, "%s\n", utility->pass);
    }
    must_close(deck);
}

/* ---- Against DtCyber ---- */

/* A kernel with no system, or else the job in deck.job. */
typedef struct Row {
    char name[NAME_SIZE];
    const char *source; /* of the kernel, or NULL */
    int copies;
    Samples ours, theirs;
} Row;

static void sample_ours(const Bench *bench, Row *row) {
    const char *bare[PPS + 2] = {"bare"};
    for (int n = 1; n <= row->copies; n++) {
        bare[n] = row->source;
    }
    sample(bench->cdc6600, row->source ? bare : RUN_DECK, &row->ours);
    if (row->source &&
        (row->copies == 1 ? find_number("ours.out", "X7=", 8) != END_REQUEST
                          : find_number("ours.out", "PP9.A=", 8) != PP_KERNEL_RESULT)) {
        give_up("%s gave a wrong result", row->source);
    }
}

static void sample_theirs(const Bench *bench, Row *row) {
    char configuration[PATH_SIZE];
    snprintf(configuration, sizeof configuration, "%s/disk-images/dtcyber/cyber.ini", bench->root);
    row->theirs.seconds[row->theirs.count++] =
        row->source ? dtcyber_run_kernel(bench->dtcyber, row->source)
                    : dtcyber_run_job(bench->dtcyber, bench->cdc6600, configuration);
}

/* A job's row is given that of its kernel alone, if it was run. */
static void print_row(Row *row, Row *bare) {
    double seconds = median(&row->ours);
    double emulated = (double)row->ours.cycles / CYCLES_PER_SECOND;
    printf("%-22s %9.3f ", row->name, seconds);
    if (row->theirs.count > 0) {
        printf("%9.3f %7.1f", median(&row->theirs), median(&row->theirs) / seconds);
    } else {
        printf("%9s %7s", "skipped", "skipped");
    }
    printf(" %10.2f %7.0f %7.1f", emulated, emulated / seconds,
           (double)row->ours.peak_kilobytes / 1024);
    if (bare && bare->ours.count > 0) {
        printf(" %7.0f%%", 100 * median(&bare->ours) / seconds);
    }
    putchar('\n');
}

/* The rows take turns, so that each meets the host in the same state. */
static void compare_rows(const Bench *bench, Row *rows, int count, int repeats) {
    for (int turn = 1; turn <= bench->rounds * repeats; turn++) {
        for (Row *row = rows; row < rows + count; row++) {
            if (!is_wanted(bench, row->name)) {
                continue;
            }
            sample_ours(bench, row);
            if (bench->dtcyber && turn % repeats == repeats / 2) {
                sample_theirs(bench, row);
            }
        }
    }
    for (Row *row = rows; row < rows + count; row++) {
        if (row->ours.count > 0) {
            print_row(row, row == rows ? NULL : rows);
        }
    }
}

static void compare_cpu_kernel(const Bench *bench, const char *kernel) {
    char source[PATH_SIZE];
    snprintf(source, sizeof source, "%s/%s.cmp", bench->kernels, kernel);
    Row rows[2] = {{.source = source, .copies = 1}};
    snprintf(rows[0].name, NAME_SIZE, "%s, bare", kernel);
    snprintf(rows[1].name, NAME_SIZE, "%s, as a job", kernel);
    FILE *deck = must_open("deck.job", "w");
    fputs("KERNEL,T77777.\nCOMPASS(L=0)\nLGO.\n~eor\n", deck);
    append_file(deck, source);
    fputs("~eoi\n", deck);
    must_close(deck);
    compare_rows(bench, rows, 2, REPEATS);
}

void compare_with_dtcyber(const Bench *bench) {
    printf("%-22s %9s %9s %7s %10s %7s %7s %8s\n", "Against DtCyber", "cdc6600 s", "DtCyber s",
           "ratio", "emulated s", "x real", "peak MB", "of bare");
    compare_cpu_kernel(bench, "integer");
    compare_cpu_kernel(bench, "characters");
    compare_cpu_kernel(bench, "floating");
    char source[PATH_SIZE];
    snprintf(source, sizeof source, "%s/peripheral.cmp", bench->kernels);
    compare_rows(bench, &(Row){"peripheral, ten PPs", source, .copies = PPS}, 1, REPEATS);
    write_empty_job();
    compare_rows(bench, &(Row){.name = "empty job"}, 1, SHORT_RUN_REPEATS);
    write_card_job(bench);
    compare_rows(bench, &(Row){.name = "Modify, 100,000 lines"}, 1, REPEATS);
}

/* ---- Against another build ---- */

static void compare_builds(const Bench *bench, const char *name, const char *const *arguments,
                           int repeats) {
    Samples ours = {0};
    Samples theirs = {0};
    for (int n = 0; n < bench->rounds * repeats; n++) {
        sample(bench->cdc6600, arguments, &ours);
        if (bench->other) {
            sample(bench->other, arguments, &theirs);
        }
    }
    printf("%-22s %9.3f ", name, median(&ours));
    if (bench->other) {
        printf("%9.3f %6.0f%%\n", median(&theirs), 100 * median(&ours) / median(&theirs));
    } else {
        printf("%9s %7s\n", "skipped", "skipped");
    }
}

void compare_with_other_build(const Bench *bench) {
    printf("\n%-22s %9s %9s %7s\n", "Against another build", "cdc6600 s", "other s", "share");
    for (size_t n = 0; n < sizeof UTILITIES / sizeof *UTILITIES; n++) {
        char name[NAME_SIZE];
        snprintf(name, sizeof name, "%s library", UTILITIES[n].name);
        if (is_wanted(bench, name)) {
            write_library_job(bench, &UTILITIES[n], PASSES);
            compare_builds(bench, name, RUN_WITH_SOURCE, REPEATS);
        }
    }
    if (is_wanted(bench, "Modify, 100,000 lines")) {
        write_card_job(bench);
        compare_builds(bench, "Modify, 100,000 lines", RUN_DECK, REPEATS);
    }
    if (is_wanted(bench, "empty job")) {
        write_empty_job();
        compare_builds(bench, "empty job", RUN_DECK, SHORT_RUN_REPEATS);
    }
}

/* ---- The utilities alone ---- */

/* What the passes add to a job that only creates the library. */
static void measure_pass(const Bench *bench, const char *name, const Utility *utility) {
    Samples without = {0};
    Samples with = {0};
    for (int n = 0; n < bench->rounds * REPEATS; n++) {
        write_library_job(bench, utility, 0);
        sample(bench->cdc6600, RUN_WITH_SOURCE, &without);
        write_library_job(bench, utility, PASSES);
        sample(bench->cdc6600, RUN_WITH_SOURCE, &with);
    }
    long long lines = (long long)PASSES * LIBRARY_LINES;
    long long cycles = with.cycles - without.cycles;
    double seconds = median(&with) - median(&without);
    printf("%-22s %14lld %11lld %15.0f %7.0f\n", name, cycles / lines,
           (with.busy_cycles - without.busy_cycles) / lines, (double)lines / seconds,
           (double)cycles / CYCLES_PER_SECOND / seconds);
}

void measure_full_passes(const Bench *bench) {
    printf("\n%-22s %14s %11s %15s %7s\n", "For each line", "elapsed cycles", "busy cycles",
           "lines a host s", "x real");
    for (size_t n = 0; n < sizeof UTILITIES / sizeof *UTILITIES; n++) {
        char name[NAME_SIZE];
        snprintf(name, sizeof name, "%s, full pass", UTILITIES[n].name);
        if (is_wanted(bench, name)) {
            measure_pass(bench, name, &UTILITIES[n]);
        }
    }
}
