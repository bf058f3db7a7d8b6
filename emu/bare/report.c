#include "emu/bare/report.h"

#include <inttypes.h>

#include "emu/bare/state_file.h"

/* A PP in the middle of an instruction stands at that instruction. */
static Word12 pp_address(const Pp *pp) {
    return pp->stage == PP_RUNNING ? pp->p : pp->address;
}

static void report_pp(const Pp *pp, const char *prefix, ShowForms forms, FILE *out) {
    fputs(prefix, out);
    show_register("A", pp->a, 18, forms, out);
    fputs(prefix, out);
    show_register("P", pp_address(pp), 12, 0, out);
}

static void report_counts(const char *prefix, Cycle cycles, uint64_t instructions, FILE *out) {
    fprintf(out, "%scycles=%" PRIu64 "\n%sinstructions=%" PRIu64 "\n", prefix, cycles, prefix,
            instructions);
}

void report_results(const Progress *progress, ShowForms forms, FILE *out) {
    const Machine *machine = progress->machine;
    MachineStats stats = machine_stats(machine);
    bool used_cpu = stats.cpu_busy_cycles > 0;
    if (used_cpu) {
        state_file_write(machine, forms, out);
    }
    uint64_t total = stats.cpu_instructions;
    for (int n = 0; n < progress->pps; n++) {
        const Pp *pp = &machine->barrel.pps[n];
        uint64_t instructions = pp->use.ended ? pp->use.instructions_to_end : pp->instructions;
        total += instructions;
        if (progress->pps == 1 && !used_cpu) {
            report_pp(pp, "", forms, out);
        } else {
            const char prefix[] = {'P', 'P', (char)('0' + n), '.', '\0'};
            report_pp(pp, prefix, forms, out);
            report_counts(prefix, pp->use.ended ? pp->use.end : stats.cycles, instructions, out);
        }
    }
    report_counts("", progress_end(progress), total, out);
}

static const char *exit_cause(Word18 conditions) {
    switch (conditions) {
    case 0:
        return "illegal instruction";
    case EXIT_INFINITE:
        return "infinite operand";
    case EXIT_INDEFINITE:
        return "indefinite operand";
    case EXIT_INFINITE | EXIT_INDEFINITE:
        return "infinite and indefinite operands";
    default:
        return "address out of range";
    }
}

/* A program that ends on a PS has succeeded. */
static ExitStatus judge_cpu(const Cpu *cpu) {
    if (!cpu_is_stopped(cpu)) {
        fprintf(stderr,
                "cdc6600 bare: still running at P=%06o after %" PRIu64 " cycles; see --limit\n",
                cpu->registers.p, cpu->now);
        return STATUS_HUNG;
    }
    if (!cpu->error_exit) {
        return STATUS_OK;
    }
    Word exit_word = memory_read(&cpu->memory, cpu->registers.ra);
    Word18 after = exit_word >> 30 & WORD18_MASK;
    Word18 conditions = exit_word >> 36 & (EXIT_ADDRESS | EXIT_INFINITE | EXIT_INDEFINITE);
    fprintf(stderr, "cdc6600 bare: error exit at P=%06o: %s%s\n", (after - 1) & WORD18_MASK,
            exit_cause(conditions), cpu->registers.fl == 0 ? " (FL is 0)" : "");
    return STATUS_ABORTED;
}

ExitStatus report_trouble(const Progress *progress, bool deadlocked) {
    const Machine *machine = progress->machine;
    ExitStatus status = judge_cpu(&machine->cpu);
    for (int n = 0; n < progress->pps; n++) {
        if (machine->barrel.pps[n].use.ended) {
            continue;
        }
        if (deadlocked) {
            fputs("cdc6600 bare: waits for ever: ", stderr);
        } else {
            fprintf(stderr, "cdc6600 bare: still running after %" PRIu64 " cycles; see --limit: ",
                    machine_now(machine));
        }
        machine_report_pp(machine, (unsigned)n, stderr);
        status = STATUS_HUNG;
    }
    return status;
}
