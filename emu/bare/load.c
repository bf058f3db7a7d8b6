#include "emu/bare/load.h"

#include "devices/media/host_file.h"
#include "devices/media/text_decoder.h"
#include "emu/bare/state_file.h"
#include "tools/compass/compass.h"

static bool claim_cpu(Loaded *loaded, const char *path, Problem *problem) {
    if (loaded->cpu_path) {
        return problem_set(problem, "%s and %s are both for the CPU, and there is only one",
                           loaded->cpu_path, path);
    }
    loaded->cpu_path = path;
    return true;
}

static ExitStatus load_state(Machine *machine, const char *path, Loaded *loaded, Problem *problem) {
    FILE *in = claim_cpu(loaded, path, problem) ? text_open(path, problem) : NULL;
    if (!in) {
        return STATUS_USAGE;
    }
    bool ok = state_file_read(machine, in, path, problem);
    fclose(in);
    return ok ? STATUS_OK : STATUS_USAGE;
}

static ExitStatus load_cpu(Machine *machine, const CompassProgram *program, const char *path,
                           Loaded *loaded, Problem *problem) {
    if (!claim_cpu(loaded, path, problem)) {
        return STATUS_USAGE;
    }
    if (!machine_load_cpu(machine, program->words, program->count, program->origin,
                          program->start)) {
        problem_set(problem, "%s does not fit in central memory", path);
        return STATUS_ABORTED;
    }
    return STATUS_OK;
}

static ExitStatus load_pp(Machine *machine, const CompassProgram *program, const char *path,
                          Loaded *loaded, Problem *problem) {
    if (loaded->pps == MACHINE_PPS) {
        problem_set(problem, "%s: there are only %d PPs", path, MACHINE_PPS);
        return STATUS_USAGE;
    }
    int pp = loaded->pps++;
    bool fits = machine_deposit_register(machine, pp, "P", program->origin);
    for (size_t n = 0; n < program->count; n++) {
        /* Zeros fill the last central word, and those may lie beyond the end. */
        Word word = program->words[n];
        fits &= machine_deposit(machine, pp, program->origin + (Word18)n, word) || word == 0;
    }
    if (!fits) {
        problem_set(problem, "%s does not fit in a PP's memory", path);
    }
    return fits ? STATUS_OK : STATUS_ABORTED;
}

static bool has_several_records(const CompassRecord *binary) {
    return binary->count > 0 && binary->words[0] == COMPASS_SEVERAL_RECORDS;
}

/* Checks each file that is read against the output. */
typedef struct InputCheck {
    const char *output;
    Problem *problem;
    bool failed;
} InputCheck;

static void check_input(void *context, const char *path) {
    InputCheck *check = context;
    check->failed = check->failed ||
                    (check->output && !output_spares_input(check->output, path, check->problem));
}

static ExitStatus load_source(Machine *machine, const char *path, Loaded *loaded,
                              Problem *problem) {
    InputCheck check = {loaded->output, problem, false};
    CompassOptions options = {.included = check_input, .context = &check};
    CompassRecord binary;
    int errors = compass_assemble_file(path, &options, &binary);
    if (errors != 0) {
        problem->text[0] = '\0';
        return errors < 0 ? STATUS_USAGE : STATUS_ABORTED;
    }
    if (check.failed) {
        compass_free_record(&binary);
        return STATUS_USAGE;
    }
    CompassProgram program;
    ExitStatus status = STATUS_ABORTED;
    if (!compass_load(&binary, &program)) {
        problem_set(problem, "%s: %s", path, program.error);
    } else if (!program.is_pp) {
        status = load_cpu(machine, &program, path, loaded, problem);
    } else if (has_several_records(&binary)) {
        problem_set(problem, "%s makes several programs or overlays; give each PP a file", path);
    } else {
        status = load_pp(machine, &program, path, loaded, problem);
    }
    compass_free_program(&program);
    compass_free_record(&binary);
    return status;
}

ExitStatus load_program(Machine *machine, const char *path, Loaded *loaded, Problem *problem) {
    InputCheck check = {loaded->output, problem, false};
    check_input(&check, path);
    if (check.failed) {
        return STATUS_USAGE;
    }
    return has_suffix(path, ".state") ? load_state(machine, path, loaded, problem)
                                      : load_source(machine, path, loaded, problem);
}
