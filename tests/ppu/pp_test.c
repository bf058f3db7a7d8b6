/* PP times, pyramids, channels, the clock and deadstart, on both engines. Words are written in
 * octal, and cycle numbers are worked out from the rules in docs/reference/timing.md. */
#include "tests/emu/machine/testing.h"

enum { STAY = 00300 /* UJN * */, BUFFER = 01000, HUNG = -1, LONG_ENOUGH = 3000 };

/* Accepts function 1 at once and 2 after 95 cycles, and lends the block that the test has set. */
typedef struct Probe {
    Device device;
    Block block;
    Word12 words[8];
    unsigned moved, disconnections;
    Cycle moved_at;
} Probe;

static Engine engine;
static Machine *machine;
static Pp *pps;
static Channel *channels;
static Word *central;
static Probe probe;

static Cycle probe_function(Device *device, Word12 code, Cycle now) {
    (void)device;
    if (code == 1) {
        return now;
    }
    return code == 2 ? now + 95 : CYCLE_NEVER;
}

static Block probe_block(Device *device, Cycle now) {
    (void)device, (void)now;
    Block block = probe.block;
    probe.block = (Block){0};
    return block;
}

static void probe_moved(Device *device, unsigned count, Cycle now) {
    (void)device;
    probe.moved += count;
    probe.moved_at = now;
}

static void probe_disconnect(Device *device, Cycle now) {
    (void)device, (void)now;
    probe.disconnections++;
}

/* The probe is on channel 5, and all channels are inactive. */
static void fresh(void) {
    static const DeviceOps OPS = {"probe", probe_function, .next_block = probe_block,
                                  .moved = probe_moved, .disconnect = probe_disconnect};
    machine_destroy(machine);
    machine = machine_create(engine);
    pps = machine->barrel.pps;
    channels = machine->barrel.channels;
    central = machine->cpu.memory.words;
    probe = (Probe){.device.ops = &OPS, .words = {011, 022, 033, 044}};
    machine_attach(machine, 5, &probe.device);
}

/* After running, the major cycles that PP n took to reach its closing UJN *. */
static int time_taken(int n, uint64_t instructions_before_it) {
    machine_run(machine, LONG_ENOUGH);
    if (pps[n].stage != PP_RUNNING || pps[n].memory[pps[n].p] != STAY) {
        return HUNG;
    }
    return LONG_ENOUGH / MAJOR_CYCLE - (int)(pps[n].instructions - instructions_before_it);
}

static int time_of(Word12 first, Word12 second) {
    fresh();
    pps[0].memory[1] = 0; /* an index that changes no address */
    START_PP(machine, 0, first, second, STAY, STAY, STAY, STAY);
    return time_taken(0, 1);
}

TEST(instructions_take_their_major_cycles) {
    static const struct {
        unsigned first, last;
        int time;
    } TIMES[] = {{000, 000, 1}, {003, 017, 1}, {020, 023, 2}, {024, 027, 1}, {030, 034, 2},
                 {035, 037, 3}, {040, 044, 3}, {045, 047, 4}, {060, 060, 6}, {062, 062, 6}};
    for (size_t row = 0; row < COUNT(TIMES); row++) {
        for (unsigned opcode = TIMES[row].first; opcode <= TIMES[row].last; opcode++) {
            assert_int_equal(time_of((Word12)(opcode << 6 | 1), STAY), TIMES[row].time);
        }
    }
    for (unsigned opcode = 064; opcode <= 067; opcode++) {
        assert_int_equal(time_of((Word12)(opcode << 6 | 1), PP_START + 3), 2);
    }
}

TEST(indexing_takes_one_more) {
    for (unsigned d = 0; d < 2; d++) {
        assert_int_equal(time_of(00100 | d, PP_START + 3), 2 + d);
        assert_int_equal(time_of(00200 | d, PP_START + 3), 3 + d);
        for (unsigned opcode = 050; opcode <= 057; opcode++) {
            assert_int_equal(time_of((Word12)(opcode << 6 | d), BUFFER),
                             (opcode < 055 ? 3 : 4) + d);
        }
    }
}

TEST(indexed_addresses_are_ones_complement_sums) {
    static const Word12 SUMS[][3] = {{07776, 1, 0}, {0200, 07776, 0177}, {07777, 0, 0}};
    for (size_t n = 0; n < COUNT(SUMS); n++) {
        fresh();
        pps[0].memory[5] = SUMS[n][1];
        START_PP(machine, 0, 01442, SUMS[n][1] ? 05405 : 05400, SUMS[n][0], STAY);
        machine_run(machine, 100);
        assert_int_equal(pps[0].memory[SUMS[n][2]], 042);
    }
}

TEST(successive_pps_have_turns_one_cycle_apart) {
    fresh();
    for (int n = 0; n < PP_COUNT; n++) {
        START_PP(machine, n, STAY);
    }
    for (Cycle now = 1; now <= 25; now++) {
        machine_run(machine, now);
        assert_int_equal(machine_stats(machine).pp_instructions, now);
        assert_int_equal(pps[3].instructions, (now + 6) / 10);
    }
}

TEST(a_counted_delay_takes_two_a_pass) {
    fresh();
    START_PP(machine, 0, 02000, 100, 01701, 00576, STAY);
    assert_int_equal(time_taken(0, 201), 202);
}

/* ---- Central memory ---- */

TEST(crm_takes_5_and_5_a_word_parks_p_and_puts_the_top_byte_first) {
    fresh();
    central[7] = 000010002000300040005;
    central[8] = 000060007001000110012;
    pps[0].memory[2] = 2;
    START_PP(machine, 0, 01407, 06102, BUFFER, STAY);
    assert_int_equal(time_taken(0, 2), 1 + 5 + 2 * 5);
    for (unsigned n = 0; n < 10; n++) {
        assert_int_equal(pps[0].memory[BUFFER + n], n + 1);
    }
    assert_int_equal(pps[0].memory[0], PP_START + 2);
    assert_int_equal(pps[0].a, 9);
}

TEST(cwm_takes_5_and_5_a_word) {
    fresh();
    pps[0].memory[2] = 3;
    pps[0].memory[BUFFER + 10] = 07654;
    START_PP(machine, 0, 01407, 06302, BUFFER, STAY);
    assert_int_equal(time_taken(0, 2), 1 + 5 + 3 * 5);
    assert_int_equal(central[9], 076540000000000000000);
    assert_int_equal(pps[0].memory[0], PP_START + 2);
}

TEST(a_transfer_over_location_0_resumes_where_that_says) {
    fresh();
    central[0] = 002000000000000000000;
    pps[0].memory[7] = 1;
    pps[0].memory[0201] = STAY;
    START_PP(machine, 0, 06107, 0, STAY);
    machine_run(machine, 200);
    assert_int_equal(pps[0].p, 0201);
}

static void six_pps_transfer(Word12 instruction, int sixth_waits) {
    fresh();
    for (int n = 0; n < 6; n++) {
        START_PP(machine, n, (Word12)(01400 + n), instruction, STAY);
    }
    for (int n = 0; n < 6; n++) {
        assert_int_equal(time_taken(n, 2), 1 + 6 + (n == 5 ? sixth_waits : 0));
    }
}

TEST(five_reads_nest_in_the_pyramid_and_a_sixth_waits_five_trips) {
    six_pps_transfer(06010, 5);
}

TEST(five_writes_nest_in_the_pyramid_and_a_sixth_waits_five_trips) {
    six_pps_transfer(06210, 5);
}

TEST(two_pps_conflict_in_a_bank) {
    fresh(); /* PP 1 is refused in cycles 1, 4 and 7; accepted in 10, it misses its turn at 11 */
    START_PP(machine, 0, 06010, STAY);
    START_PP(machine, 1, 06010, STAY);
    assert_int_equal(time_taken(0, 1), 6);
    assert_int_equal(time_taken(1, 1), 7);
    assert_int_equal(machine->cpu.memory.bank_free[0], 20);
}

/* The CPU loads from relative address `address` with RA = 1003, sending it in cycle 3. */
static void start_cpu_load(Word18 address) {
    Word word = (Word)(05110000000 | address) << 30 | 04600046000;
    machine_load_cpu(machine, &word, 1, 01103, 0100);
    machine->cpu.registers.ra = 01003;
}

TEST(a_pp_keeps_the_cpu_out_of_a_bank_by_absolute_address) {
    fresh(); /* the PP has bank 20 from cycle 0, so the load is accepted in 12 */
    start_cpu_load(015);
    START_PP(machine, 0, 06010, STAY);
    pps[0].a = 020;
    assert_int_equal(time_taken(0, 1), 6);
    assert_int_equal(machine_stats(machine).cpu_busy_cycles, 12 + 5 + 1);
}

TEST(the_cpu_keeps_a_pp_out_of_a_bank) {
    fresh(); /* PP 4 is refused in cycles 4, 7 and 10, and accepted in 13 */
    start_cpu_load(015);
    START_PP(machine, 4, 06010, STAY);
    pps[4].a = 020;
    assert_int_equal(time_taken(4, 1), 7);
    assert_int_equal(machine->cpu.memory.bank_free[020], 23);
}

TEST(the_cpu_has_the_address_path_before_a_pp) {
    fresh();
    start_cpu_load(015);
    START_PP(machine, 3, 06010, STAY);
    pps[3].a = 030;
    assert_int_equal(time_taken(3, 1), 6);
    assert_int_equal(machine->cpu.memory.bank_free[020], 3 + 10);
    assert_int_equal(machine->cpu.memory.bank_free[030], 4 + 10);
}

TEST(a_retried_pp_address_goes_before_the_cpu) {
    fresh();
    start_cpu_load(015);
    machine->cpu.memory.bank_free[030] = 2;
    START_PP(machine, 0, 06010, STAY);
    pps[0].a = 030;
    machine_run(machine, 100);
    assert_int_equal(machine->cpu.memory.bank_free[030], 3 + 10);
    assert_int_equal(machine->cpu.memory.bank_free[020], 4 + 10);
}

TEST(a_read_after_exn_sees_the_old_registers_and_rpn_the_new_p) {
    fresh();
    start_cpu_load(0);
    central[040] = (Word)5 << 36;
    central[042] = (Word)6 << 36;
    START_PP(machine, 0, 01440, 02600, 06010, 02700, STAY);
    machine_run(machine, 200);
    assert_int_equal(pps[0].memory[011], 0101);
    assert_int_equal(pps[0].a, 5);
}

/* ---- Channels ---- */

TEST(on_an_inactive_channel_ian_oan_and_dcn_hang_unless_40_is_added) {
    static const Word12 CODES[] = {07003, 07203, 07503};
    for (size_t n = 0; n < COUNT(CODES); n++) {
        assert_int_equal(time_of(CODES[n], STAY), HUNG);
        assert_int_equal(time_of(CODES[n] | 040, STAY), 2);
    }
    fresh();
    START_PP(machine, 0, 01477, 07043, STAY);
    machine_run(machine, 100);
    assert_int_equal(pps[0].a, 0);
}

TEST(on_an_active_channel_acn_fan_and_fnc_hang_unless_40_is_added) {
    static const Word12 CODES[] = {07403, 07603, 07703};
    for (size_t n = 0; n < 2 * COUNT(CODES); n++) {
        fresh();
        START_PP(machine, 0, 07403, CODES[n / 2] | (n % 2 ? 040 : 0), STAY, STAY);
        assert_int_equal(time_taken(0, 2), n % 2 ? 4 : HUNG);
    }
}

TEST(on_an_inactive_channel_iam_stores_one_zero_and_oam_nothing_in_5) {
    for (Word12 code = 07103; code <= 07303; code += 0200) {
        fresh();
        pps[0].memory[BUFFER] = pps[0].memory[BUFFER + 1] = 1;
        START_PP(machine, 0, 01407, code, BUFFER, STAY);
        assert_int_equal(time_taken(0, 2), 1 + 5);
        assert_int_equal(pps[0].a, 7);
        assert_int_equal(pps[0].memory[BUFFER], code == 07303);
        assert_int_equal(pps[0].memory[BUFFER + 1], 1);
    }
}

TEST(ian_waits_for_full_and_oan_for_empty) {
    fresh(); /* PP 0 fills in cycle 40; PP 1 passes, takes it in 101, and the next word in 121 */
    START_PP(machine, 0, 07403, 01442, 07203, 07203, STAY);
    START_PP(machine, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 07003, 07003, 07003, STAY);
    assert_int_equal(time_taken(0, 4), 12); /* the second OAN goes in cycle 110 */
    assert_int_equal(time_taken(1, 12), HUNG);
    assert_int_equal(pps[1].a, 042);
    assert_int_equal(pps[1].instructions, 12);
}

TEST(a_channel_carries_one_word_a_microsecond) {
    fresh(); /* PP 1 empties the channel in cycle 11, but PP 2 may not fill it until 22 */
    channels[3].active = true;
    START_PP(machine, 0, 07203, STAY);
    START_PP(machine, 1, 07003, STAY);
    START_PP(machine, 2, 07203, STAY);
    assert_int_equal(time_taken(1, 1), 2);
    assert_int_equal(time_taken(2, 1), 3);
}

TEST(dcn_drops_a_word_that_is_still_in_the_channel) {
    fresh();
    START_PP(machine, 0, 07403, 07203, 07503, 07403, STAY);
    assert_int_equal(time_taken(0, 4), 8);
    assert_true(channels[3].active && !channels[3].full);
}

TEST(a_central_block_of_no_words_moves_nothing) {
    for (unsigned n = 0; n < 2; n++) { /* CRM and CWM, with cell 1 zero */
        assert_int_equal(time_of((Word12[]){06101, 06301}[n], BUFFER), 5);
        assert_true(pps[0].a == 0 && pps[0].use.central_words == 0);
    }
}

/* The Chippewa panel parks PP 0 in this way. */
TEST(iam_and_oam_count_on_from_0_until_the_channel_is_disconnected) {
    for (unsigned output = 0; output < 2; output++) {
        fresh();
        probe.block = (Block){output ? BLOCK_OUTPUT : BLOCK_INPUT, probe.words, .count = 6,
                              .disconnects = true};
        START_PP(machine, 0, 07705, 1, 07405, 01400, output ? 07305 : 07105, BUFFER, STAY);
        assert_int_not_equal(time_taken(0, 4), HUNG);
        assert_true(probe.moved == 6 && pps[0].a == 0777772);
    }
}

TEST(the_jumps_test_the_flags) {
    for (unsigned flags = 0; flags < 3; flags++) {
        const bool taken[] = {flags > 0, flags == 0, flags == 2, flags < 2};
        for (unsigned n = 0; n < 4; n++) {
            fresh();
            channels[3].active = flags > 0;
            channels[3].full = flags == 2;
            START_PP(machine, 0, (Word12)(06403 + 0100 * n), PP_START + 3, STAY, STAY);
            machine_run(machine, 100);
            assert_int_equal(pps[0].p, PP_START + 2 + taken[n]);
        }
    }
}

TEST(a_function_that_nobody_accepts_leaves_the_channel_active_and_full) {
    assert_int_equal(time_of(07705, 3), 2);
    assert_true(channels[5].active && channels[5].full);
}

TEST(a_device_accepts_a_function_by_deactivating) {
    fresh();
    START_PP(machine, 0, 07705, 1, 07405, STAY);
    assert_int_equal(time_taken(0, 2), 4);
    fresh(); /* sent in cycle 10 and answered in 105, so the ACN goes in 110 */
    START_PP(machine, 0, 07705, 2, 07405, STAY);
    assert_int_equal(time_taken(0, 2), 12);
}

/* FNC, ACN and LDN take 5, and the block instruction follows. */
static int time_block(Word12 code, Word12 count, Block block) {
    fresh();
    probe.block = block;
    START_PP(machine, 0, 07705, 1, 07405, 01400 | count, code, PP_START + 7, STAY, 5, 6, 7, 7, 7,
             7);
    return time_taken(0, 4) - 5;
}

TEST(iam_and_oam_take_4_and_1_a_word) {
    assert_int_equal(time_block(07105, 4, (Block){BLOCK_INPUT, probe.words, .count = 4}), 4 + 4);
    assert_memory_equal(&pps[0].memory[PP_START + 7], ((Word12[]){011, 022, 033, 044, 7}), 10);
    assert_int_equal(pps[0].memory[0], PP_START + 5);
    assert_int_equal(time_block(07305, 3, (Block){BLOCK_OUTPUT, probe.words, .count = 3}), 4 + 3);
    assert_memory_equal(probe.words, ((Word12[]){5, 6, 7, 044}), 8);
    assert_true(probe.moved == 3 && probe.moved_at == 100 && pps[0].a == 0);
}

TEST(a_disconnect_ends_a_block_with_the_words_left_in_a) {
    Block block = {BLOCK_INPUT, probe.words, 2, .disconnects = true};
    assert_int_equal(time_block(07105, 5, block), 4 + 2 + 1);
    assert_memory_equal(&pps[0].memory[PP_START + 7], ((Word12[]){011, 022, 0, 7}), 8);
    assert_int_equal(pps[0].a, 3);
    block.kind = BLOCK_OUTPUT;
    assert_int_equal(time_block(07305, 5, block), 4 + 2 + 1);
    assert_int_equal(pps[0].a, 3);
}

TEST(a_slow_device_paces_a_block) {
    /* The words are ready in cycles 200, 225 and 250, and one trip follows the last. */
    Block block = {BLOCK_INPUT, probe.words, 3, .ready = 200, .word_time = 25};
    assert_int_equal(time_block(07105, 3, block) + 5, 27);
}

TEST(testing_a_channel_consumes_nothing) {
    fresh();
    probe.block = (Block){BLOCK_INPUT, probe.words, .count = 4};
    START_PP(machine, 0, 07705, 1, 07405, 07005, 06705, PP_START + 4, 07505, STAY);
    assert_int_equal(time_taken(0, 5), 10);
    assert_true(pps[0].a == 011 && probe.moved == 1 && probe.disconnections == 1);
}

TEST(the_clock_counts_microseconds_wraps_and_tests_inactive_and_empty) {
    fresh();
    machine_run(machine, 40900);
    START_PP(machine, 0, 07014, 03410, 06414, 0, 06614, 0, 07014, STAY);
    machine_run(machine, 41100);
    assert_int_equal(pps[0].memory[010], 4091);
    assert_int_equal(pps[0].a, 4099 - 4096);
    assert_int_equal(pps[0].p, PP_START + 7);
}

/* ---- Deadstart ---- */

TEST(deadstart_stops_the_cpu_and_leaves_each_pp_reading_its_channel) {
    fresh();
    start_cpu_load(0);
    machine->cpu.monitor = true;
    pps[0].memory[015] = 1;
    machine_deadstart(machine, (const Word12[MACHINE_PANEL_WORDS]){STAY, [11] = 07777});
    assert_true(cpu_is_stopped(&machine->cpu) && !machine->cpu.monitor);
    machine_run(machine, 1000);
    assert_true(pps[0].p == 1 && pps[0].memory[014] == 07777 && pps[0].memory[015] == 0);
    assert_int_equal(pps[0].a, 010000 - 13);
    assert_false(channels[0].active);
    for (int n = 1; n < CHANNEL_COUNT; n++) {
        assert_true(channels[n].active && !channels[n].full);
        assert_true(n >= PP_COUNT || (pps[n].stage == PP_INPUT && pps[n].a == 010000));
    }
}

TEST(a_pp_starts_after_word_0_of_the_image_it_is_sent) {
    fresh(); /* LDN 4, OAM 10,7, DCN 7, UJN *, and an image that begins at 2 */
    machine_deadstart(machine, (const Word12[MACHINE_PANEL_WORDS]){01404, 07307, 010, 07507, STAY,
                                                                   0, 0, 1, 01401, 01642, STAY});
    machine_run(machine, 1000);
    assert_int_equal(pps[7].p, 3);
    assert_int_equal(pps[7].a, 010000 - 4 + 042);
    assert_int_equal(pps[6].stage, PP_INPUT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(instructions_take_their_major_cycles),
        cmocka_unit_test(indexing_takes_one_more),
        cmocka_unit_test(indexed_addresses_are_ones_complement_sums),
        cmocka_unit_test(successive_pps_have_turns_one_cycle_apart),
        cmocka_unit_test(a_counted_delay_takes_two_a_pass),
        cmocka_unit_test(crm_takes_5_and_5_a_word_parks_p_and_puts_the_top_byte_first),
        cmocka_unit_test(cwm_takes_5_and_5_a_word),
        cmocka_unit_test(a_transfer_over_location_0_resumes_where_that_says),
        cmocka_unit_test(five_reads_nest_in_the_pyramid_and_a_sixth_waits_five_trips),
        cmocka_unit_test(five_writes_nest_in_the_pyramid_and_a_sixth_waits_five_trips),
        cmocka_unit_test(two_pps_conflict_in_a_bank),
        cmocka_unit_test(a_pp_keeps_the_cpu_out_of_a_bank_by_absolute_address),
        cmocka_unit_test(the_cpu_keeps_a_pp_out_of_a_bank),
        cmocka_unit_test(the_cpu_has_the_address_path_before_a_pp),
        cmocka_unit_test(a_retried_pp_address_goes_before_the_cpu),
        cmocka_unit_test(a_read_after_exn_sees_the_old_registers_and_rpn_the_new_p),
        cmocka_unit_test(on_an_inactive_channel_ian_oan_and_dcn_hang_unless_40_is_added),
        cmocka_unit_test(on_an_active_channel_acn_fan_and_fnc_hang_unless_40_is_added),
        cmocka_unit_test(on_an_inactive_channel_iam_stores_one_zero_and_oam_nothing_in_5),
        cmocka_unit_test(ian_waits_for_full_and_oan_for_empty),
        cmocka_unit_test(a_channel_carries_one_word_a_microsecond),
        cmocka_unit_test(dcn_drops_a_word_that_is_still_in_the_channel),
        cmocka_unit_test(a_central_block_of_no_words_moves_nothing),
        cmocka_unit_test(iam_and_oam_count_on_from_0_until_the_channel_is_disconnected),
        cmocka_unit_test(the_jumps_test_the_flags),
        cmocka_unit_test(a_function_that_nobody_accepts_leaves_the_channel_active_and_full),
        cmocka_unit_test(a_device_accepts_a_function_by_deactivating),
        cmocka_unit_test(iam_and_oam_take_4_and_1_a_word),
        cmocka_unit_test(a_disconnect_ends_a_block_with_the_words_left_in_a),
        cmocka_unit_test(a_slow_device_paces_a_block),
        cmocka_unit_test(testing_a_channel_consumes_nothing),
        cmocka_unit_test(the_clock_counts_microseconds_wraps_and_tests_inactive_and_empty),
        cmocka_unit_test(deadstart_stops_the_cpu_and_leaves_each_pp_reading_its_channel),
        cmocka_unit_test(a_pp_starts_after_word_0_of_the_image_it_is_sent)};
    int failures = cmocka_run_group_tests_name("fast engine", tests, NULL, NULL);
    engine = ENGINE_REFERENCE;
    failures += cmocka_run_group_tests_name("reference engine", tests, NULL, NULL);
    machine_destroy(machine);
    return failures;
}
