/* The single-instruction results in ../shared/vectors, on both engines. */
#include "tests/emu/machine/testing.h"

#include <inttypes.h>
#include <stdlib.h>

#define CPU_VECTORS "../shared/vectors/cpu.tsv"
#define PP_VECTORS "../shared/vectors/pp.tsv"

enum { MOST_FIELDS = 11, PASSES = 046000 };

typedef bool VectorCheck(Machine *machine, const Word *fields, bool long_first_field);

static bool check_cpu(Machine *machine, const Word *v, bool thirty_bits) {
    Word passes = (Word)PASSES << 30 | (Word)PASSES << 15 | PASSES;
    Word word = thirty_bits ? v[0] << 30 | (passes & 07777777777) : v[0] << 45 | passes;
    machine_load_cpu(machine, &word, 1, 0100, 0100);
    Registers *r = &machine->cpu.registers;
    Registers start = {.p = 0100,
                       .fl = 01000,
                       .x = {0, v[2], v[1], v[2]},
                       .b = {0, 0525252, v[3], v[4]},
                       .a = {0525252, 0, v[5]}};
    Registers want = start;
    want.x[1] = v[6];
    want.b[1] = v[7];
    want.b[2] = v[8];
    want.a[0] = v[9];
    want.p = v[10] ? 0200 : 0101; /* where a zero word stops it */
    bool ok = true;
    for (int pass = 0; pass < 2; pass++) { /* the fast engine records, then replays */
        *r = start;
        machine_deposit_register(machine, PROCESSOR_CPU, "P", 0100);
        ok &= machine_run_cpu(machine, machine_now(machine) + 1000) == STOP_CPU &&
              memcmp(r, &want, sizeof want) == 0;
    }
    if (!ok) {
        print_error("got X1=%020" PRIo64 " B1=%06" PRIo64 " B2=%06" PRIo64 " A0=%06" PRIo64
                    " P=%o\n",
                    r->x[1], r->b[1], r->b[2], r->a[0], r->p);
    }
    return ok;
}

static bool check_pp(Machine *machine, const Word *v, bool unused) {
    (void)unused;
    Pp *pp = &machine->barrel.pps[0];
    Word12 want[PP_MEMORY_WORDS] = {[01000] = v[0], [01001] = v[1]};
    want[v[0] & 077] = v[3];
    want[v[4]] = v[5];
    memcpy(pp->memory, want, sizeof want);
    want[v[0] & 077] = v[7];
    want[v[4]] = v[8];
    machine_deposit_register(machine, 0, "P", 01000);
    machine_deposit_register(machine, 0, "A", v[2]);
    machine_run(machine, pp->next + 1);
    return pp->a == v[6] && pp->p == v[9] && memcmp(pp->memory, want, sizeof want) == 0;
}

static void check_file(const char *path, VectorCheck *check, int expected_lines) {
    for (Engine engine = ENGINE_FAST; engine <= ENGINE_REFERENCE; engine++) {
        Machine *machine = machine_create(engine);
        FILE *in = fopen(path, "r");
        assert_non_null(in);
        int lines = 0;
        int failures = 0;
        for (char line[256]; fgets(line, sizeof line, in); lines++) {
            Word fields[MOST_FIELDS] = {0};
            char *at = line;
            for (int n = 0; n < MOST_FIELDS; n++) {
                fields[n] = strtoull(at + strspn(at, "\t->"), &at, 8);
            }
            if (!check(machine, fields, strcspn(line, "\t") > 5)) {
                print_error("%s:%d: %s", path, lines + 1, line);
                failures++;
            }
        }
        fclose(in);
        machine_destroy(machine);
        assert_int_equal(failures, 0);
        assert_int_equal(lines, expected_lines);
    }
}

TEST(central_instructions) {
    check_file(CPU_VECTORS, check_cpu, 11920);
}

TEST(peripheral_instructions) {
    check_file(PP_VECTORS, check_pp, 1974);
}

int main(void) {
    if (!shared_is_present()) {
        return TEST_SKIPPED;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(central_instructions),
                                       cmocka_unit_test(peripheral_instructions)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
