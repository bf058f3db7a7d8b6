/* steps FILE FROM SPAN: a subcommand that only the page has, for stepping through a program.
 *
 * It runs the CPU program as `bare` does, and reports on the SPAN cycles from FROM on. For the
 * cycle before them, and each that changes a register, it prints "@CYCLE" and then every register
 * as `bare --show` does. The emulator sets a register when the instruction issues. For each
 * instruction it prints the last cycle of its unit, a tab, and the line of `bare --trace`. A
 * program for a PP prints nothing. */
#include "emu/bare/load.h"
#include "emu/bare/state_file.h"
#include "emu/bare/trace.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { STATE_TEXT_SIZE = 4096 };
enum { MARGIN = 500 }; /* no instruction lasts this long */

typedef struct Stretch {
    Cycle from, end;
} Stretch;

static void print_instruction(void *context, const TraceEntry *entry) {
    const Stretch *stretch = context;
    if (entry->issue < stretch->end) {
        printf("%" PRIu64 "\t", entry->release);
        trace_print(entry, stdout);
    }
}

static void print_registers(Machine *machine, Stretch stretch) {
    char last[STATE_TEXT_SIZE] = "";
    for (Cycle cycle = stretch.from; cycle <= stretch.end; cycle++) {
        char state[STATE_TEXT_SIZE] = "";
        machine_run_cpu(machine, cycle);
        FILE *out = fmemopen(state, sizeof state, "w");
        if (out) {
            state_file_write(machine, SHOW_DECIMAL | SHOW_FLOATING, out);
            fclose(out);
        }
        if (strcmp(state, last) != 0) {
            printf("@%" PRId64 "\n%s", (int64_t)cycle - 1, state);
            memcpy(last, state, sizeof last);
        }
    }
}

static void print_steps(Machine *machine, Stretch stretch) {
    machine_run_cpu(machine, stretch.from);
    Trace *trace = trace_attach(machine, print_instruction, &stretch);
    print_registers(machine, stretch);
    machine_run_cpu(machine, stretch.end + MARGIN);
    trace_detach(trace);
}

static int run_steps(int argc, char **argv) {
    if (argc != 4) {
        return command_refuse("expected steps FILE FROM SPAN");
    }
    Machine *machine = machine_create(ENGINE_FAST);
    if (!machine) {
        return command_refuse("out of memory");
    }
    Loaded loaded = {0};
    Problem problem;
    ExitStatus status = load_program(machine, argv[1], &loaded, &problem);
    if (status == STATUS_OK && loaded.cpu_path) {
        Cycle from = strtoull(argv[2], NULL, 10);
        print_steps(machine, (Stretch){from, from + strtoull(argv[3], NULL, 10)});
    } else if (status != STATUS_OK && problem.text[0]) {
        command_refuse(problem.text);
    }
    machine_destroy(machine);
    return status;
}

const Command steps_command = {"steps", "print the units and registers cycle by cycle",
                               "Usage: steps FILE FROM SPAN\n", run_steps};
