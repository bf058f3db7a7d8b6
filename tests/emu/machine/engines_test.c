/* The fast engine against the reference engine, on seeded random machines.
 * With an argument, runs until the CPU has executed that many instructions. */
#include "tests/emu/machine/testing.h"

#include <inttypes.h>
#include <stdlib.h>

#include "tests/emu/machine/difference.h"
#include "tests/emu/machine/random_machine.h"
#include "tests/emu/machine/random_race.h"

enum { QUICK_INSTRUCTIONS = 400000, CYCLES_PER_SEED = 60000, LOOKS_PER_RACE = 3 };

static void compare(const RandomMachine *fast, const RandomMachine *reference, uint64_t seed) {
    const char *part = machine_difference(fast->machine, reference->machine);
    for (int n = 0; n < RANDOM_DEVICES && !part; n++) {
        part = fast->devices[n].history == reference->devices[n].history ? NULL : "device calls";
    }
    if (part) {
        machine_report(fast->machine, stderr);
        machine_report(reference->machine, stderr);
        fail_msg("seed %" PRIu64 ", cycle %" PRIu64 ": the engines differ in %s", seed,
                 machine_now(reference->machine), part);
    }
}

/* Only the fast engine's time is sliced finely, so slicing is tested too. */
static void run_seed(RandomMachine *fast, RandomMachine *reference, uint64_t seed) {
    Random random = {~seed};
    random_machine_load(fast, seed);
    random_machine_load(reference, seed);
    Cycle end = machine_now(fast->machine) + CYCLES_PER_SEED;
    while (machine_now(fast->machine) < end) {
        Cycle until = machine_now(fast->machine) + (Cycle)random_between(&random, 1, 40000);
        if (seed % 2) {
            StopReason reason = machine_run(fast->machine, until);
            assert_int_equal(machine_run(reference->machine, until), reason);
        } else {
            while (machine_now(reference->machine) < until) {
                machine_run(reference->machine, until);
            }
            while (machine_now(fast->machine) < until) {
                Cycle slice = machine_now(fast->machine) + (Cycle)random_between(&random, 1, 500);
                machine_run(fast->machine, slice < until ? slice : until);
            }
        }
        compare(fast, reference, seed);
    }
}

/* Most races are met on the first pass through new code, so there are many short ones. */
static void run_race(RandomMachine *fast, RandomMachine *reference, uint64_t seed) {
    Random random = {~seed};
    random_race_load(fast->machine, seed);
    random_race_load(reference->machine, seed);
    for (int look = 0; look < LOOKS_PER_RACE; look++) {
        Cycle until = machine_now(fast->machine) + (Cycle)random_between(&random, 1, 1500);
        machine_run(fast->machine, until);
        machine_run(reference->machine, until);
        compare(fast, reference, seed);
        if (cpu_is_stopped(&reference->machine->cpu)) {
            machine_deposit_register(fast->machine, PROCESSOR_CPU, "P", RACE_START);
            machine_deposit_register(reference->machine, PROCESSOR_CPU, "P", RACE_START);
        }
    }
}

typedef void SeedRunner(RandomMachine *fast, RandomMachine *reference, uint64_t seed);

static void run_seeds(SeedRunner *run, uint64_t seed, uint64_t instructions, uint32_t room) {
    const MachineModel model = {.memory_words = run == run_race ? MACHINE_LEAST_MEMORY : 0};
    RandomMachine fast = {.machine = machine_create_model(ENGINE_FAST, &model)};
    RandomMachine reference = {.machine = machine_create_model(ENGINE_REFERENCE, &model)};
    fast_cpu_destroy(fast.machine->fast_cpu);
    fast.machine->fast_cpu = fast_cpu_create(&fast.machine->cpu, room);
    while (machine_stats(fast.machine).cpu_instructions < instructions) {
        run(&fast, &reference, seed++);
    }
    MachineStats stats = machine_stats(fast.machine);
    print_message("%" PRIu64 " cycles, %" PRIu64 " CPU and %" PRIu64 " PP instructions, %" PRIu64
                  " words on channel 0\n",
                  stats.cycles, stats.cpu_instructions, stats.pp_instructions,
                  fast.devices[0].words_moved);
    assert_true(stats.pp_instructions > 0 && (run == run_race || fast.devices[0].words_moved > 0));
    machine_destroy(fast.machine);
    machine_destroy(reference.machine);
}

static void random_machines_agree(void **instructions) {
    run_seeds(run_seed, 1, *(uint64_t *)*instructions, FAST_DEFAULT_ROOM);
}

static void they_agree_on_races(void **instructions) {
    run_seeds(run_race, 1, 4 * *(uint64_t *)*instructions, FAST_DEFAULT_ROOM);
}

static void they_agree_when_the_room_keeps_running_out(void **instructions) {
    run_seeds(run_seed, 1000000, *(uint64_t *)*instructions / 4, FAST_LEAST_ROOM);
    run_seeds(run_race, 1000000, *(uint64_t *)*instructions, FAST_LEAST_ROOM);
}

int main(int argc, char **argv) {
    uint64_t instructions = argc > 1 ? strtoull(argv[1], NULL, 10) : QUICK_INSTRUCTIONS;
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(random_machines_agree, &instructions),
        cmocka_unit_test_prestate(they_agree_on_races, &instructions),
        cmocka_unit_test_prestate(they_agree_when_the_room_keeps_running_out, &instructions)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
