/* Every arithmetic instruction of the CPU against the exact model, on seeded operands that crowd
 * the edges: zeros, ties, carries, near exponents, overflow, underflow and the special values. */
#include "tests/emu/machine/testing.h"

#include <inttypes.h>

#include "tests/cpu6600/model.h"
#include "tests/support/random.h"

enum { START = 0100, FLOATING_CASES = 3000, OTHER_CASES = 400 };

static Word random_field(Random *random, int bits) {
    Word mask = (UINT64_C(1) << bits) - 1;
    Word value = random_bits(random) & mask;
    int count = random_below(random, bits + 1);
    const Word shapes[] = {
        value,         value,         value >> count,       value << count,
        mask >> count, mask << count, UINT64_C(1) << count, (Word)random_below(random, 0100)};
    return shapes[random_below(random, COUNT(shapes))] & mask;
}

static Word random_integer(Random *random, int bits) {
    return random_field(random, bits) ^ (random_below(random, 2) ? (UINT64_C(1) << bits) - 1 : 0);
}

/* A floating-point word whose exponent field is often close to `near`. */
static Word random_real(Random *random, int near) {
    static const int EDGES[] = {0, 0, 1, 060, 01000, 01776, 01777, 02000, 03000, 03776, 03777};
    const int fields[] = {near, near + random_between(random, -3, 3),
                          near + random_between(random, -100, 100), random_below(random, 04000),
                          EDGES[random_below(random, COUNT(EDGES))]};
    Word field = fields[random_below(random, COUNT(fields))] & 03777;
    Word normal_bit = random_below(random, 3) ? UINT64_C(1) << 47 : 0;
    return (field << 48 | normal_bit | random_field(random, 48)) ^
           (random_below(random, 2) ? WORD_MASK : 0);
}

static bool is_floating(int opcode) {
    return (opcode >= 024 && opcode <= 035) || (opcode >= 040 && opcode <= 045 && opcode != 043);
}

static Operands random_operands(Random *random, int opcode) {
    static const int CENTRES[] = {01720, 01720, 01774, 0, 030, 00740, 02750, 03770};
    Operands in = {.jk = random_below(random, 0100)};
    Word *const wide[] = {&in.xi, &in.xj, &in.xk};
    Word *const narrow[] = {&in.aj, &in.bj, &in.bk, &in.k};
    int near = CENTRES[random_below(random, COUNT(CENTRES))];
    for (size_t n = 0; n < COUNT(wide); n++) {
        *wide[n] = is_floating(opcode) ? random_real(random, near) : random_integer(random, 60);
    }
    for (size_t n = 0; n < COUNT(narrow); n++) {
        *narrow[n] = random_integer(random, 18);
    }
    if (random_below(random, 10) == 0) {
        in.xk = in.xj ^ (random_below(random, 2) ? WORD_MASK : 0);
    }
    return in;
}

/* Uses i = 1, j = 2 and k = 3, but A0 for 50 to 57, which then make no reference. */
static Results execute(Machine *machine, int opcode, const Operands *in) {
    bool counts = opcode == 020 || opcode == 021 || opcode == 043;
    Word parcel = (Word)opcode << 9 | (opcode / 8 == 5 ? 0 : 0100) | (counts ? in->jk : 023);
    Word word = parcel << 45;
    if (opcode >= 050 && opcode % 8 <= 2) {
        word = (parcel >> 3 << 18 | in->k) << 30;
    }
    machine_load_cpu(machine, &word, 1, START, START);
    Registers *r = &machine->cpu.registers;
    r->x[1] = in->xi;
    r->x[2] = in->xj;
    r->x[3] = in->xk;
    r->a[2] = in->aj;
    r->b[2] = in->bj;
    r->b[3] = in->bk;
    assert_int_equal(machine_run_cpu(machine, machine_now(machine) + 100), STOP_CPU);
    const Word results[8] = {[5] = r->a[0], [6] = r->b[1]};
    return (Results){opcode / 8 == 5 || opcode / 8 == 6 ? results[opcode / 8] : r->x[1], r->b[2]};
}

static void check_opcode(Machine *const machines[2], int opcode) {
    Random random = {(uint64_t)opcode};
    for (int n = is_floating(opcode) ? FLOATING_CASES : OTHER_CASES; n > 0; n--) {
        Operands in = random_operands(&random, opcode);
        Results want = model_execute(opcode, &in);
        for (int engine = 0; engine < 2; engine++) {
            Results got = execute(machines[engine], opcode, &in);
            if (got.result != want.result || got.bj != want.bj) {
                fail_msg("%02o with Xj=%020" PRIo64 " Xk=%020" PRIo64 " Bj=%06" PRIo64
                         " gave %020" PRIo64 " and %06" PRIo64 ", not %020" PRIo64
                         " and %06" PRIo64,
                         opcode, in.xj, in.xk, in.bj, got.result, got.bj, want.result, want.bj);
            }
        }
    }
}

TEST(both_engines_agree_with_the_model) {
    Machine *machines[] = {machine_create(ENGINE_FAST), machine_create(ENGINE_REFERENCE)};
    for (int opcode = 010; opcode <= 077; opcode++) {
        if (opcode != OPCODE_PASS) {
            check_opcode(machines, opcode);
        }
    }
    machine_destroy(machines[0]);
    machine_destroy(machines[1]);
}

/* Keeps the model honest: each value follows from the fraction in its comment. */
TEST(the_model_rounds_up_where_the_plain_form_cuts_off) {
    static const struct {
        int plain, rounded;
        Word xj, xk, cut;
    } CASES[] = {/* (1 + 2^-47) + 1 = 2 + half a unit */
                 {030, 034, 017204000000000000001, 017204000000000000000, 017214000000000000000},
                 /* (1 + 2^-47) * 1.5 = 1.5 + one and a half units */
                 {040, 041, 017204000000000000001, 017206000000000000000, 017206000000000000001},
                 /* 1 / 1.5 = 0.525252... in octal, whose next digit is 5 */
                 {044, 045, 017204000000000000000, 017206000000000000000, 017175252525252525252},
                 /* half a unit below a coefficient that is shifted one place */
                 {024, 025, 0, 017212000000000000000, 017204000000000000000}};
    for (size_t n = 0; n < COUNT(CASES); n++) {
        Operands in = {.xj = CASES[n].xj, .xk = CASES[n].xk};
        assert_int_equal(model_execute(CASES[n].plain, &in).result, CASES[n].cut);
        assert_int_equal(model_execute(CASES[n].rounded, &in).result, CASES[n].cut + 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_engines_agree_with_the_model),
        cmocka_unit_test(the_model_rounds_up_where_the_plain_form_cuts_off)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
