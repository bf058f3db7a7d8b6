/* Unit times, exchange jumps, protection and exits. Words are written in octal, so that a wrong row
 * in the opcode table cannot hide. */
#include "tests/emu/machine/testing.h"

#include "cpu6600/floating.h"
#include "emu/bare/trace.h"

#define PASSES(n) ((Word)046000460004600046000 >> 15 * (4 - (n)))
#define SHORT(instruction) ((Word)(instruction) << 45 | PASSES(3))
#define LONG(instruction) ((Word)(instruction) << 30 | PASSES(2))
#define FIELD(value) ((Word)(value) << 36)
#define ERROR_WORD(conditions, p) ((Word)(conditions) << 48 | (Word)((p) + 1) << 30)

#define ONE 017204000000000000000
#define INFINITY_WORD 037770000000000000000
#define INDEFINITE_WORD 017770000000000000000

enum { RA = 01000, FL = 0400, START = 0100, PACKAGE = 040, OTHER_PACKAGE = 0140 };

static Machine *machine;
static Cpu *cpu;
static Registers *r;
static Word *memory;

/* The program is one word at START, with a stop after it. */
static void load(Word word) {
    machine_destroy(machine);
    machine = machine_create(ENGINE_FAST);
    cpu = &machine->cpu;
    r = &cpu->registers;
    memory = cpu->memory.words;
    machine_load_cpu(machine, &word, 1, RA + START, START);
    r->ra = RA;
    r->fl = FL;
    r->em = 0;
}

static void run(void) {
    assert_int_equal(machine_run_cpu(machine, machine_now(machine) + 1000), STOP_CPU);
}

static void expect_error(unsigned conditions, Word18 p) {
    run();
    assert_int_equal(r->p, 0);
    assert_int_equal(memory[RA], ERROR_WORD(conditions, p));
}

/* A package whose program is a stop at absolute 2005. */
static void make_package(Word18 at) {
    memory[at] = FIELD(5);
    memory[at + 1] = FIELD(02000);
    memory[at + 2] = FIELD(0100);
}

static void keep_first(void *context, const TraceEntry *entry) {
    if (entry->issue == 0) {
        *(TraceEntry *)context = *entry;
    }
}

static void keep_last(void *context, const TraceEntry *entry) {
    *(TraceEntry *)context = *entry;
}

static TraceEntry run_traced(TraceReader *keep) {
    TraceEntry entry = {0};
    Trace *trace = trace_attach(machine, keep, &entry);
    run();
    trace_detach(trace);
    return entry;
}

TEST(every_opcode_has_its_unit_and_time_whatever_the_operands) {
    static const struct {
        unsigned first, last;
        Unit unit;
        unsigned time;
    } TIMES[] = {
        {010, 017, UNIT_BOOLEAN, 3},   {020, 023, UNIT_SHIFT, 3},  {024, 025, UNIT_SHIFT, 4},
        {026, 027, UNIT_SHIFT, 3},     {030, 035, UNIT_ADD, 4},    {036, 037, UNIT_LONG_ADD, 3},
        {040, 042, UNIT_MULTIPLY, 10}, {043, 043, UNIT_SHIFT, 3},  {044, 045, UNIT_DIVIDE, 29},
        {046, 046, UNIT_NONE, 0},      {047, 047, UNIT_DIVIDE, 8}, {050, 077, UNIT_INCREMENT, 3}};
    static const Word OPERANDS[] = {0, ONE + 1, INFINITY_WORD};
    for (size_t row = 0; row < COUNT(TIMES); row++) {
        for (unsigned opcode = TIMES[row].first; opcode <= TIMES[row].last; opcode++) {
            for (size_t n = 0; n < COUNT(OPERANDS); n++) {
                load(SHORT(opcode << 9 | 023));
                r->x[2] = r->x[3] = OPERANDS[n];
                TraceEntry entry = run_traced(keep_first);
                assert_int_equal(entry.unit, TIMES[row].unit);
                assert_int_equal(entry.result, TIMES[row].time);
            }
        }
    }
}

TEST(an_exchange_swaps_all_sixteen_words) {
    load(LONG(00130000000));
    *r = (Registers){
        .p = START, .ra = RA, .fl = FL, .em = 060000, .ma = PACKAGE, .unused_fields = {1, 2, 3}};
    for (unsigned n = 0; n < 8; n++) {
        r->a[n] = 0700 + n;
        r->b[n] = n ? 0600 + n : 0;
        r->x[n] = 0500 + n;
        memory[PACKAGE + 8 + n] = 0300 + n;
    }
    make_package(PACKAGE);
    memory[PACKAGE + 3] = FIELD(010000);
    memory[PACKAGE + 6] = FIELD(0777);
    for (unsigned n = 0; n < 8; n++) {
        memory[PACKAGE + n] |= (Word)(0100 + n) << 18 | (0200 + n);
    }
    run();
    const Word18 saved[8] = {START + 1, RA, FL, 060000, 1, 2, PACKAGE, 3};
    for (unsigned n = 0; n < 8; n++) {
        assert_int_equal(memory[PACKAGE + n],
                         FIELD(saved[n]) | (Word)(0700 + n) << 18 | (n ? 0600 + n : 0));
        assert_int_equal(memory[PACKAGE + 8 + n], 0500 + n);
        assert_int_equal(r->a[n], 0100 + n);
        assert_int_equal(r->b[n], n ? 0200 + n : 0);
        assert_int_equal(r->x[n], 0300 + n);
    }
    assert_true(r->p == 5 && r->ra == 02000 && r->fl == 0100 && r->em == 010000 && r->ma == 0777);
}

TEST(an_exchange_issues_24_cycles_after_it_begins) {
    load(0);
    run();
    make_package(PACKAGE);
    Cycle start = machine_now(machine);
    cpu_request_exchange(cpu, EXCHANGE_EXN, PACKAGE);
    assert_int_equal(run_traced(keep_last).issue, start + 24);
    for (unsigned n = 0; n < 16; n++) { /* the fetch, at +18, takes bank 5 again */
        Cycle used = n == 5 ? 18 : n;
        assert_int_equal(cpu->memory.bank_free[n], start + used + 10);
    }
}

TEST(an_exchange_waits_for_the_word_and_for_its_results) {
    load((Word)04412371400 << 30 | 00000746000); /* FX1 X2/X3, SX4 7, NO */
    make_package(PACKAGE);
    machine_run(machine, 1);
    cpu_request_exchange(cpu, EXCHANGE_EXN, PACKAGE);
    assert_int_equal(run_traced(keep_last).issue, 30 + 24); /* the quotient comes in cycle 29 */
    assert_int_equal(memory[PACKAGE] >> 36, START + 1);
    assert_int_equal(memory[PACKAGE + 014], 7);
}

TEST(an_exchange_voids_the_stack) {
    load(LONG(00400000000 | START)); /* EQ * */
    machine_run(machine, 100);
    memory[RA + START] = 0;
    machine_run(machine, 200);
    assert_false(cpu_is_stopped(cpu));
    memory[PACKAGE] = FIELD(START);
    memory[PACKAGE + 1] = FIELD(RA);
    memory[PACKAGE + 2] = FIELD(FL);
    cpu_request_exchange(cpu, EXCHANGE_EXN, PACKAGE);
    run();
    assert_int_equal(r->p, START);
}

TEST(xj_goes_to_ma_and_sets_the_flag_or_to_bj_plus_k_and_clears_it) {
    for (int monitor = 0; monitor < 2; monitor++) {
        load(LONG(00132000000 | (OTHER_PACKAGE - 3)));
        r->b[2] = 3;
        r->ma = PACKAGE;
        cpu->monitor = monitor;
        make_package(PACKAGE);
        make_package(OTHER_PACKAGE);
        run();
        assert_int_equal(cpu->monitor, !monitor);
        assert_int_equal(memory[monitor ? OTHER_PACKAGE : PACKAGE] >> 36, START + 1);
        assert_int_equal(memory[monitor ? PACKAGE : OTHER_PACKAGE] >> 36, 5);
    }
}

TEST(exn_always_exchanges_but_mxn_and_man_only_while_the_flag_is_clear) {
    for (unsigned variant = 0; variant < 6; variant++) {
        unsigned kind = variant % 3;
        bool monitor = variant >= 3;
        load(0);
        r->ma = OTHER_PACKAGE;
        cpu->monitor = monitor;
        make_package(PACKAGE);
        make_package(OTHER_PACKAGE);
        START_PP(machine, 0, 02000, PACKAGE, 02600 + 010 * kind, 00300);
        machine_run(machine, 200);
        bool happens = kind == 0 || !monitor;
        assert_int_equal(memory[PACKAGE] >> 36, happens && kind != 2 ? START : 5);
        assert_int_equal(memory[OTHER_PACKAGE] >> 36, happens && kind == 2 ? START : 5);
        assert_int_equal(cpu->monitor, monitor || kind != 0);
    }
}

TEST(a_waiting_mxn_is_dropped_if_an_xj_sets_the_flag_first) {
    load((Word)04600046000 << 30 | 00130000000);
    r->ma = PACKAGE;
    make_package(PACKAGE);
    make_package(OTHER_PACKAGE);
    machine_run(machine, 1);
    cpu_request_exchange(cpu, EXCHANGE_MXN, OTHER_PACKAGE);
    run();
    assert_int_equal(memory[PACKAGE] >> 36, START + 1);
    assert_int_equal(memory[OTHER_PACKAGE + 1] >> 36, 02000);
    assert_true(cpu->monitor);
}

TEST(addresses_are_relative_and_legal_below_fl) {
    load((Word)05110000377 << 30 | 05160000376);
    memory[RA + 0377] = 042;
    r->x[6] = 043;
    r->em = EXIT_ADDRESS;
    run();
    assert_true(r->p == START + 1 && r->x[1] == 042 && memory[RA + 0376] == 043);
}

TEST(without_the_exit_a_bad_load_gives_zero_and_a_bad_store_is_dropped) {
    load((Word)05110000400 << 30 | 05160000400);
    memory[RA + FL] = 042;
    r->x[1] = r->x[6] = 043;
    run();
    assert_true(r->p == START + 1 && r->x[1] == 0 && memory[RA + FL] == 042 && memory[RA] == 0);
}

TEST(with_the_exit_a_bad_load_or_store_stops_with_condition_1) {
    static const Word BAD[] = {05110000400, 05160000400, 05110777776};
    for (size_t n = 0; n < COUNT(BAD); n++) {
        load(LONG(BAD[n]));
        r->em = EXIT_ADDRESS;
        r->x[6] = 1;
        expect_error(1, START);
        assert_int_equal(memory[RA + FL], 0);
    }
}

TEST(a_bad_instruction_address_always_stops) {
    load(LONG(00400000400));
    expect_error(1, FL);
    load(LONG(00100000400));
    expect_error(1, START);
    assert_int_equal(memory[RA + FL], 0);
    load(PASSES(4));
    r->fl = START + 1;
    expect_error(1, START + 1);
}

TEST(prefetching_beyond_fl_is_harmless) {
    load(LONG(00400000077));
    r->fl = START + 1;
    r->em = EXIT_ADDRESS;
    run();
    assert_int_equal(r->p, 077);
}

TEST(infinite_and_indefinite_operands_exit_only_when_selected) {
    static const unsigned OPCODES[] = {030, 031, 032, 033, 034, 035, 040, 041, 042, 044, 045};
    for (size_t n = 0; n < COUNT(OPCODES); n++) {
        for (unsigned mode = 0; mode < 8; mode += 2) {
            load(SHORT(OPCODES[n] << 9 | 0123));
            r->x[2] = ONE;
            r->x[3] = n % 2 ? INFINITY_WORD : INDEFINITE_WORD ^ WORD_MASK;
            r->em = mode << 12;
            unsigned condition = n % 2 ? 2 : 4;
            run();
            assert_int_equal(memory[RA], mode & condition ? ERROR_WORD(condition, START) : 0);
        }
    }
}

TEST(an_infinite_result_alone_does_not_exit) {
    load(SHORT(044123));
    r->x[2] = ONE;
    r->em = 070000;
    run();
    assert_true(r->p == START + 1 && r->x[1] == INFINITY_WORD);
}

TEST(ecs_codes_and_014_to_017_are_illegal) {
    static const Word ILLEGAL[] = {LONG(00110000000), LONG(00120000000), LONG(00140000000),
                                   LONG(00150000000), LONG(00160000000), LONG(00170000000)};
    for (size_t n = 0; n < COUNT(ILLEGAL); n++) {
        load(ILLEGAL[n]);
        expect_error(0, START);
    }
}

TEST(a_30_bit_instruction_in_the_last_parcel_ends_with_the_first) {
    load((Word)046123 << 45 | PASSES(2) << 15 | 071102); /* SX1 246123B */
    run();
    assert_true(r->p == START + 1 && r->x[1] == 0246123 && memory[RA] == 0);
}

TEST(without_cej_mej_xj_is_illegal_and_mxn_and_man_are_exn) {
    load(LONG(00130000000));
    cpu->has_cej_mej = false;
    expect_error(0, START);
    for (unsigned kind = 1; kind <= 2; kind++) {
        make_package(PACKAGE);
        r->ma = OTHER_PACKAGE;
        r->p = 0;
        START_PP(machine, 0, 02000, PACKAGE, 02600 + 010 * kind, 00300);
        machine_run(machine, machine_now(machine) + 200);
        assert_true(r->p == 5 && !cpu->monitor);
    }
}

TEST(addresses_wrap_at_the_size_of_memory) {
    assert_null(machine_create_model(ENGINE_FAST, &(MachineModel){.memory_words = 0300000}));
    Machine *small = machine_create_model(ENGINE_FAST, &(MachineModel){.memory_words = 0100000});
    Word word = LONG(05110100000 | START); /* SA1 100100B */
    assert_true(machine_load_cpu(small, &word, 1, START, START));
    small->cpu.registers.fl = 0200000;
    machine_run_cpu(small, 100);
    assert_int_equal(small->cpu.registers.x[1], word);
    assert_false(machine_deposit(small, PROCESSOR_CPU, 0100000, 1));
    machine_destroy(small);
}

/* FX6 X1/X2, SA6 300B: the quotient comes in cycle 29 and the address goes in 32. */
#define SLOW_STORE ((Word)044612 << 45 | (Word)05160000300 << 15 | PASSES(1))

static void load_slow_store(Word second_word) {
    load(SLOW_STORE);
    memory[RA + START + 1] = second_word;
    memory[RA + 0300] = 7;
    r->x[1] = r->x[2] = ONE;
}

TEST(a_store_reaches_memory_when_its_bank_accepts_it) {
    load_slow_store(0);
    machine_run(machine, 32);
    assert_int_equal(memory[RA + 0300], 7);
    machine_run(machine, 33);
    assert_int_equal(memory[RA + 0300], ONE);
}

TEST(a_load_that_overtakes_a_store_gets_its_word) {
    load((Word)05160000300 << 30 | 05110000300); /* SA6 300B, SA1 300B */
    r->x[6] = 042;
    cpu->memory.bank_free[0] = 8; /* the store tries in cycles 3, 6 and 9, the load in 7 */
    run();
    assert_true(r->x[1] == 042 && memory[RA + 0300] == 042);
}

TEST(the_later_of_two_stores_to_a_word_is_the_one_that_stays) {
    static const Word LATER[] = {LONG(05170000300), LONG(00100000300)}; /* SA7 300B, RJ 300B */
    static const Word STAYS[] = {043, (Word)0400 << 48 | (Word)(START + 2) << 30};
    for (size_t n = 0; n < COUNT(LATER); n++) {
        load_slow_store(LATER[n]);
        r->x[7] = 043;
        run();
        assert_int_equal(memory[RA + 0300], STAYS[n]);
    }
}

TEST(a_late_store_to_ra_does_not_hide_an_error_exit) {
    load((Word)044612 << 45 | (Word)056600 << 30 | 00140000000); /* FX6 X1/X2, SA6 B0, illegal */
    expect_error(0, START);
}

TEST(every_46_is_a_pass) {
    load(046464467774650046701);
    run();
    assert_int_equal(r->p, START + 1);
    assert_int_equal(memory[RA], 0);
}

TEST(ps_stops_with_p_kept_and_an_exchange_restarts) {
    load(PASSES(3) << 15);
    run();
    assert_true(r->p == START && memory[RA] == 0);
    machine_run(machine, 1000);
    assert_int_equal(machine_stats(machine).cpu_busy_cycles,
                     8); /* the prefetch's last cycle is 7 */
    make_package(PACKAGE);
    cpu_request_exchange(cpu, EXCHANGE_EXN, PACKAGE);
    run();
    assert_int_equal(r->p, 5);
}

TEST(the_adders_give_minus_zero_only_from_minus_zero) {
    assert_int_equal(add60(5, WORD_MASK ^ 5), 0);
    assert_int_equal(add60(WORD_MASK, WORD_MASK), WORD_MASK);
    assert_int_equal(add60(WORD_MASK, 0), 0);
    assert_int_equal(subtract60(WORD_MASK, 0), WORD_MASK);
    assert_int_equal(add18(0777776, 2), 1);
    assert_int_equal(subtract18(0, 1), 0777776);
}

TEST(floating_point_works_out_one_and_a_half_squared_over_two) {
    Word18 count;
    Word x = float_normalize(float_pack(3, 0777776), false, &count); /* 3 times 2 to the -1 */
    assert_int_equal(x, 017206000000000000000);
    assert_int_equal(count, 46);
    Word two = float_add(ONE, ONE, PRECISION_UPPER);
    assert_int_equal(two, 017214000000000000000);
    assert_int_equal(float_divide(float_multiply(x, x, PRECISION_UPPER), two, PRECISION_UPPER),
                     017204400000000000000);
    assert_int_equal(float_multiply(6, WORD_MASK ^ 7, PRECISION_LOWER), WORD_MASK ^ 42);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_opcode_has_its_unit_and_time_whatever_the_operands),
        cmocka_unit_test(an_exchange_swaps_all_sixteen_words),
        cmocka_unit_test(an_exchange_issues_24_cycles_after_it_begins),
        cmocka_unit_test(an_exchange_waits_for_the_word_and_for_its_results),
        cmocka_unit_test(an_exchange_voids_the_stack),
        cmocka_unit_test(xj_goes_to_ma_and_sets_the_flag_or_to_bj_plus_k_and_clears_it),
        cmocka_unit_test(exn_always_exchanges_but_mxn_and_man_only_while_the_flag_is_clear),
        cmocka_unit_test(a_waiting_mxn_is_dropped_if_an_xj_sets_the_flag_first),
        cmocka_unit_test(addresses_are_relative_and_legal_below_fl),
        cmocka_unit_test(without_the_exit_a_bad_load_gives_zero_and_a_bad_store_is_dropped),
        cmocka_unit_test(with_the_exit_a_bad_load_or_store_stops_with_condition_1),
        cmocka_unit_test(a_bad_instruction_address_always_stops),
        cmocka_unit_test(prefetching_beyond_fl_is_harmless),
        cmocka_unit_test(infinite_and_indefinite_operands_exit_only_when_selected),
        cmocka_unit_test(an_infinite_result_alone_does_not_exit),
        cmocka_unit_test(ecs_codes_and_014_to_017_are_illegal),
        cmocka_unit_test(a_30_bit_instruction_in_the_last_parcel_ends_with_the_first),
        cmocka_unit_test(without_cej_mej_xj_is_illegal_and_mxn_and_man_are_exn),
        cmocka_unit_test(addresses_wrap_at_the_size_of_memory),
        cmocka_unit_test(a_store_reaches_memory_when_its_bank_accepts_it),
        cmocka_unit_test(a_load_that_overtakes_a_store_gets_its_word),
        cmocka_unit_test(the_later_of_two_stores_to_a_word_is_the_one_that_stays),
        cmocka_unit_test(a_late_store_to_ra_does_not_hide_an_error_exit),
        cmocka_unit_test(every_46_is_a_pass),

        cmocka_unit_test(ps_stops_with_p_kept_and_an_exchange_restarts),
        cmocka_unit_test(the_adders_give_minus_zero_only_from_minus_zero),
        cmocka_unit_test(floating_point_works_out_one_and_a_half_squared_over_two)};
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    machine_destroy(machine);
    return failures;
}
