#include "emu/bare/bare_run.h"

#include "devices/media/host_file.h"
#include "emu/bare/load.h"
#include "emu/bare/pp_watch.h"
#include "emu/bare/report.h"
#include "emu/bare/timeline.h"

enum {
    DEFAULT_COLUMNS = 6 * CHART_BAND_COLUMNS,
    WATCH_MARGIN = 500,   /* no central instruction lasts this long, so it completes a stretch */
    LOOK_INTERVAL = 1000, /* between the first looks at whether the PPs have ended */
    LONGEST_SLICE = 100 * MACHINE_STOP_GRAIN
};

typedef struct Run {
    const BareOptions *options;
    Machine *machine;
    Progress progress;
    bool deadlocked;
    Cycle trace_end; /* of the stretch that is printed */
    Chart *chart;
    PpWatch *pp_watch; /* while the PPs are being followed */
} Run;

static ExitStatus complain(const Problem *problem, ExitStatus status) {
    if (problem->text[0]) {
        fprintf(stderr, "cdc6600 bare: %s\n", problem->text);
    }
    return status;
}

static Cycle earlier(Cycle a, Cycle b) {
    return a < b ? a : b;
}

/* Slices end at fixed cycles, so that watching does not move the cycle at which a deadlock is
 * found. Running on after the end does no harm, since each processor notes when it ended. */
static void run_until(Run *run, Cycle until) {
    Machine *machine = run->machine;
    until = earlier(until, run->options->limit);
    if (run->progress.pps == 0) {
        machine_run_cpu(machine, until);
        return;
    }
    while (machine_now(machine) < until && !run->deadlocked &&
           !progress_is_complete(&run->progress)) {
        Cycle now = machine_now(machine);
        Cycle slice = now < LONGEST_SLICE ? LOOK_INTERVAL : LONGEST_SLICE;
        if (run->pp_watch) {
            pp_watch_cycle(run->pp_watch);
        } else {
            machine_run(machine, earlier(now - now % slice + slice, until));
        }
        run->deadlocked =
            machine_now(machine) % slice == 0 && progress_is_deadlocked(&run->progress);
    }
}

static void take_entry(void *context, const TraceEntry *entry) {
    const Run *run = context;
    if (run->options->trace && entry->issue >= run->options->from &&
        entry->issue < run->trace_end) {
        trace_print(entry, stdout);
    }
    if (run->chart) {
        timeline_add(run->chart, entry);
    }
}

/* Watching is slow, so it is on only around the stretch that is wanted. */
static void run_watched(Run *run, Cycle drawn_span) {
    const BareOptions *options = run->options;
    run->trace_end = options->span ? options->from + options->span : CYCLE_NEVER;
    run_until(run, options->from - earlier(options->from, WATCH_MARGIN));
    Trace *trace = trace_attach(run->machine, take_entry, run);
    if (run->progress.pps > 0) {
        run->pp_watch = pp_watch_begin(run->machine, options->trace ? stdout : NULL, options->from,
                                       run->trace_end, run->chart, TIMELINE_ROWS);
    }
    bool to_the_end = options->trace && options->span == 0;
    run_until(run, to_the_end ? CYCLE_NEVER : options->from + drawn_span + WATCH_MARGIN);
    trace_detach(trace);
    if (run->pp_watch) {
        pp_watch_end(run->pp_watch);
        run->pp_watch = NULL;
    }
}

static bool publish_chart(const Run *run, Problem *problem) {
    FILE *spool = spool_create(problem);
    if (!spool) {
        return false;
    }
    chart_write(run->chart, progress_end(&run->progress), spool);
    bool ok =
        spool_rewind(spool, problem) && file_publish(spool, run->options->timeline_path, problem);
    fclose(spool);
    return ok;
}

static ExitStatus run_programs(Machine *machine, const Loaded *loaded, const BareOptions *options) {
    Run run = {options, machine, .progress = {.machine = machine, .pps = loaded->pps}};
    unsigned column_cycles = loaded->cpu_path ? 1 : MAJOR_CYCLE;
    Cycle drawn_span = options->span ? options->span : DEFAULT_COLUMNS * column_cycles;
    if (options->timeline_path) {
        run.chart = chart_create(options->from, drawn_span, column_cycles);
        timeline_name_rows(run.chart);
    }
    if (options->trace || run.chart) {
        run_watched(&run, drawn_span);
    }
    run_until(&run, CYCLE_NEVER);
    report_results(&run.progress, options->forms, stdout);

    Problem problem;
    bool written =
        (fflush(stdout) == 0 && !ferror(stdout)) || problem_from_errno(&problem, "standard output");
    ExitStatus status = report_trouble(&run.progress, run.deadlocked);
    if (!written) {
        status = complain(&problem, STATUS_USAGE);
    }
    if (run.chart && !publish_chart(&run, &problem)) {
        status = complain(&problem, STATUS_USAGE);
    }
    chart_destroy(run.chart);
    return status;
}

ExitStatus bare_run(const BareOptions *options) {
    Problem problem;
    if (options->timeline_path && !file_can_publish(options->timeline_path, &problem)) {
        return complain(&problem, STATUS_USAGE);
    }
    Machine *machine = machine_create(options->engine);
    if (!machine) {
        problem_set(&problem, "out of memory");
        return complain(&problem, STATUS_USAGE);
    }
    Loaded loaded = {.output = options->timeline_path};
    ExitStatus status = STATUS_OK;
    for (int n = 0; n < options->path_count && status == STATUS_OK; n++) {
        status = load_program(machine, options->paths[n], &loaded, &problem);
    }
    status =
        status == STATUS_OK ? run_programs(machine, &loaded, options) : complain(&problem, status);
    machine_destroy(machine);
    return status;
}
