/* The profiler, on a program whose cycles are worked out from the timing rules. */
#include "tests/emu/machine/testing.h"

#include "emu/profile/profile.h"
#include "tests/emu/machine/difference.h"
#include "tools/compass/compass.h"

/* OUTER's word issues for 3 cycles, then waits 6 for the branch and 6 for the fetch: 15 in all.
 * inner_part issues in 15 and, after 29 cycles without the divide unit, in 45 to 47. */
static const char SOURCE[] = "          IDENT  T\n"
                             "          ABS\n"
                             "          ENTRY  OUTER\n"
                             "          ORG    200B\n"
                             "**        OUTER - JUMP AWAY.\n"
                             " OUTER    NO\n"
                             "          EQ     INNER\n"
                             "          BSSZ   10\n"
                             "*         inner_part (t.c:1)\n"
                             " INNER    FX1    X2/X3\n"
                             "          CX4    X2\n"
                             "          EQ     DONE\n"
                             "**        DONE - STOP.\n"
                             " DONE     PS\n"
                             "          END    OUTER\n";

static Machine *assemble_and_load(Sandbox *sandbox) {
    CompassOptions options = {.listing = fopen(sandbox_path(sandbox, "sample.lst"), "w")};
    CompassRecord record;
    assert_int_equal(compass_assemble_text("t", SOURCE, strlen(SOURCE), &options, &record), 0);
    fclose(options.listing);
    FILE *binary = fopen(sandbox_path(sandbox, "sample.bin"), "w");
    assert_true(compass_write_record(binary, &record));
    fclose(binary);

    CompassProgram program;
    assert_true(compass_load(&record, &program));
    Machine *machine = machine_create(ENGINE_FAST);
    machine_load_cpu(machine, program.words, program.count, program.origin + 01000, program.start);
    machine->cpu.registers.ra = 01000;
    START_PP(machine, 3, 06010, 07005); /* CRD, then an IAN that waits from cycle 73 */
    compass_free_program(&program);
    compass_free_record(&record);
    return machine;
}

static char *run_profiled(Machine *machine, const char *folder) {
    Problem problem;
    Profile *profile = profile_create(folder, &problem);
    profile_begin(profile, machine);
    machine_run(machine, 1000);
    char *report;
    size_t size;
    FILE *out = open_memstream(&report, &size);
    profile_write(profile, machine, out);
    fclose(out);
    profile_destroy(profile);
    return report;
}

static void cycles_go_to_named_functions_with_their_causes(void **state) {
    Sandbox *sandbox = *state;
    Machine *machine = assemble_and_load(sandbox);
    char *report = run_profiled(machine, sandbox->folder);
    assert_contains(report, "busy for 55 of 1000 cycles");
    assert_contains(report, " 15  27.3%            2    20%     0%     0%    40%    40%     0%  "
                            "sample OUTER\n");
    assert_contains(report, " 39  70.9%            3    10%    74%     0%    15%     0%     0%  "
                            "sample inner_part\n");
    assert_contains(report, "\n 3            2            7.3%             0             1\n");
    free(report);
    machine_destroy(machine);
}

static void unknown_code_is_shown_by_address_and_observing_changes_nothing(void **state) {
    Machine *observed = assemble_and_load(*state);
    Machine *plain = assemble_and_load(*state);
    char *report = run_profiled(observed, NULL);
    machine_run(plain, 1000);
    assert_contains(report, "  (unknown) 000200-000277\n");
    assert_null(machine_difference(observed, plain));
    free(report);
    machine_destroy(observed);
    machine_destroy(plain);
}

TEST(a_missing_folder_is_named) {
    Problem problem;
    assert_null(profile_create("no/such/folder", &problem));
    assert_contains(problem.text, "no/such/folder");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        sandbox_test(cycles_go_to_named_functions_with_their_causes),
        sandbox_test(unknown_code_is_shown_by_address_and_observing_changes_nothing),
        cmocka_unit_test(a_missing_folder_is_named)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
