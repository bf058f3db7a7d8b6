/* PP jumps, addresses that wrap, functions on a shared channel, and what a restart clears. */
#include "tests/emu/machine/testing.h"

enum { STAY = 00300 /* UJN * */, CHANNEL = 5, LONG_ENOUGH = 1000 };

/* Accepts one function code. */
typedef struct Listener {
    Device device;
    Word12 code;
    unsigned accepted, resets;
} Listener;

static Cycle listen(Device *device, Word12 code, Cycle now) {
    Listener *listener = (Listener *)device;
    listener->accepted += code == listener->code;
    return code == listener->code ? now : CYCLE_NEVER;
}

static Block no_block(Device *device, Cycle now) {
    (void)device, (void)now;
    return (Block){0};
}

static void count_reset(Device *device, Cycle now) {
    (void)now;
    ((Listener *)device)->resets++;
}

static const DeviceOps LISTENER_OPS = {"listener", listen, .next_block = no_block,
                                       .reset = count_reset};

static void run(Machine *machine) {
    machine_run(machine, machine_now(machine) + LONG_ENOUGH);
}

TEST(conditional_jumps_take_minus_zero_for_minus_and_not_for_zero) {
    static const Word18 VALUES[] = {0, 1, 0377777, 0400000, 0777777};
    static const char *const TAKEN[] = {"10000", "01111", "11100", "00011"}; /* ZJN to MJN */
    Machine *machine = machine_create(ENGINE_FAST);
    Pp *pp = &machine->barrel.pps[0];
    for (size_t jump = 0; jump < COUNT(TAKEN); jump++) {
        for (size_t n = 0; n < COUNT(VALUES); n++) {
            START_PP(machine, 0, (04 + jump) << 6 | 2, STAY, STAY);
            pp->a = VALUES[n];
            run(machine);
            assert_int_equal(pp->p, PP_START + 1 + (TAKEN[jump][n] == '1'));
        }
    }
    machine_destroy(machine);
}

TEST(rjm_stores_the_next_address_and_goes_on_after_it_indexed_or_not) {
    Machine *machine = machine_create(ENGINE_FAST);
    Pp *pp = &machine->barrel.pps[0];
    pp->memory[1] = 040;
    for (unsigned d = 0; d <= 1; d++) {
        unsigned entry = 0200 + 040 * d;
        pp->memory[entry + 1] = STAY;
        START_PP(machine, 0, 00200 | d, 0200);
        run(machine);
        assert_true(pp->memory[entry] == PP_START + 2 && pp->p == entry + 1);
    }
    machine_destroy(machine);
}

/* The block's last byte lands in location 0, so the PP goes on one past it. */
TEST(a_central_word_wraps_round_the_end_of_pp_memory) {
    Machine *machine = machine_create(ENGINE_FAST);
    Pp *pp = &machine->barrel.pps[0];
    machine->cpu.memory.words[0] = 011112222333344440177;
    pp->memory[2] = 1;
    pp->memory[0200] = STAY;
    START_PP(machine, 0, 06102, 07774);
    run(machine);
    assert_true(pp->memory[07774] == 01111 && pp->memory[07777] == 04444 && pp->p == 0200);

    START_PP(machine, 0, 06302, 07774, STAY); /* and location 0 now holds the parked P */
    run(machine);
    assert_int_equal(machine->cpu.memory.words[1], 011112222333344440000 | (PP_START + 1));
    machine_destroy(machine);
}

TEST(fan_sends_a_and_fnc_m_to_whichever_device_accepts_and_deadstart_resets_all) {
    Machine *machine = machine_create(ENGINE_FAST);
    Listener first = {{.ops = &LISTENER_OPS}, .code = 011};
    Listener second = {{.ops = &LISTENER_OPS}, .code = 022};
    machine_attach(machine, CHANNEL, &first.device);
    machine_attach(machine, CHANNEL, &second.device);
    START_PP(machine, 0, 01422, 07600 | CHANNEL, 07600 | CHANNEL, 07700 | CHANNEL, 011, STAY);
    run(machine);
    assert_true(first.accepted == 1 && second.accepted == 2);
    machine_deadstart(machine, (const Word12[MACHINE_PANEL_WORDS]){0});
    assert_true(first.resets == 1 && second.resets == 1);
    machine_destroy(machine);
}

TEST(pps_that_are_restarted_in_a_write_give_up_the_pyramid) {
    Machine *machine = machine_create(ENGINE_FAST);
    for (int n = 0; n < PYRAMID_PLACES; n++) {
        START_PP(machine, n, 06210, STAY);
    }
    machine_run(machine, 30);
    for (int n = 0; n < PYRAMID_PLACES; n++) {
        START_PP(machine, n, STAY);
    }
    START_PP(machine, 9, 06210, STAY);
    run(machine);
    assert_int_equal(machine->barrel.pps[9].use.central_words, 1);
    machine_destroy(machine);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(conditional_jumps_take_minus_zero_for_minus_and_not_for_zero),
        cmocka_unit_test(rjm_stores_the_next_address_and_goes_on_after_it_indexed_or_not),
        cmocka_unit_test(a_central_word_wraps_round_the_end_of_pp_memory),
        cmocka_unit_test(
            fan_sends_a_and_fnc_m_to_whichever_device_accepts_and_deadstart_resets_all),
        cmocka_unit_test(pps_that_are_restarted_in_a_write_give_up_the_pyramid)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
