/* Every arithmetic instruction of the PPs against plain whole-number arithmetic, on seeded
 * operands. */
#include "tests/emu/machine/testing.h"

#include "tests/support/random.h"

enum { CASES = 500, MODULUS = 0777777, CELL = 040, POINTER = 041, BASE = 03000, INDEX = 0123 };

typedef enum Operation { LOAD, ADD, SUBTRACT, DIFFER, STORE, RAISE, ADD_ONE, LESS_ONE } Operation;

/* Minus zero comes only from two of them. */
static unsigned sum(unsigned a, unsigned b) {
    return a == MODULUS && b == MODULUS ? MODULUS : (a + b) % MODULUS;
}

static unsigned shifted(unsigned a, unsigned d) {
    for (unsigned n = 0; d < 040 && n < d; n++) {
        a = a * 2 % 01000000 + a / 0400000;
    }
    for (unsigned n = d; d >= 040 && n < 077; n++) {
        a /= 2;
    }
    return a;
}

static unsigned with_memory(Operation operation, unsigned a, unsigned word) {
    const unsigned results[] = {word, sum(a, word), sum(a, MODULUS - word), a ^ word,
                                a,    sum(a, word), sum(word, 1),           sum(word, MODULUS - 1)};
    return results[operation];
}

/* 10 to 23 */
static unsigned with_constant(unsigned opcode, unsigned a, unsigned d, unsigned m) {
    unsigned c = d * 010000 + m;
    const unsigned results[] = {
        shifted(a, d),       a ^ d, a & d,     a - (a & d), d,    MODULUS - d, sum(a, d),
        sum(a, MODULUS - d), c,     sum(a, c), a & c,       a ^ c};
    return results[opcode - 010];
}

static unsigned random_value(Random *random, int limit) {
    const int values[] = {random_below(random, 3), limit - 1 - random_below(random, 3),
                          limit / 2 - random_below(random, 2), random_below(random, limit)};
    return (unsigned)values[random_below(random, COUNT(values))];
}

static void check(Machine *machine, Random *random, unsigned opcode) {
    Pp *pp = &machine->barrel.pps[0];
    unsigned a = pp->a = random_value(random, 01000000);
    unsigned d = opcode < 030 ? (unsigned)random_below(random, 0100) : POINTER;
    unsigned m = opcode < 030 ? random_value(random, 010000) : BASE;
    const unsigned addresses[] = {CELL, CELL, CELL, POINTER, INDEX, BASE + INDEX};
    Word12 *operand = &pp->memory[addresses[opcode / 8]];
    pp->memory[POINTER] = INDEX;
    unsigned word = *operand = random_value(random, 010000);
    START_PP(machine, 0, opcode << 6 | d, m);
    assert_int_equal(machine_step(machine, 0, CYCLE_NEVER), STOP_STEPPED);
    unsigned want =
        opcode < 030 ? with_constant(opcode, a, d, m) : with_memory(opcode % 8, a, word);
    assert_int_equal(pp->a, want);
    assert_int_equal(*operand, opcode >= 030 && opcode % 8 >= STORE ? want % 010000 : word);
}

TEST(each_opcode_agrees_with_the_model) {
    Machine *machine = machine_create(ENGINE_FAST);
    Random random = {1};
    for (unsigned opcode = 010; opcode <= 057; opcode = opcode == 023 ? 030 : opcode + 1) {
        for (int n = 0; n < CASES; n++) {
            check(machine, &random, opcode);
        }
    }
    machine_destroy(machine);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_opcode_agrees_with_the_model)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
