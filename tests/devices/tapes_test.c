/* The 607, and the 669's several units, conversion, backward reading and statuses. The codes and
 * bits are those of docs/reference/devices.md. */
#include "devices/tape607.h"
#include "devices/tape669.h"
#include "tests/devices/driver.h"

#define assert_words(words, ...)                                                                   \
    assert_memory_equal(words, ((Word12[]){__VA_ARGS__}), sizeof((Word12[]){__VA_ARGS__}))

static FILE *reel_of(void **state, const char *name, const char *image, size_t length) {
    sandbox_write_bytes(*state, name, image, length);
    return fopen(sandbox_path(*state, name), "r+");
}

static void the_607_writes_reads_and_backspaces(void **state) {
    Tape607 *tape = malloc(sizeof *tape);
    tape607_init(tape, false);
    FILE *reel = reel_of(state, "reel", "", 0);
    transport_mount(&tape->units[3], reel, true);
    Channel channel = {.device = &tape->device};
    assert_int_equal(status(&channel, 02100), 001);
    assert_false(function(&channel, 02040));
    function(&channel, 02003);
    assert_int_equal(status(&channel, 02100), 004);

    Word12 words[8] = {00102, 00304, 00506, 00700};
    transfer(&channel, 02010, BLOCK_OUTPUT, words, 4);
    transfer(&channel, 02210, BLOCK_OUTPUT, words + 2, 2);
    function(&channel, 02610);
    assert_int_equal(status(&channel, 02100), 020);
    static const char image[] = "\6\0\0\0\x04\x20\xC4\x14\x61\xC0\6\0\0\0"
                                "\3\0\0\0\x14\x61\xC0\3\0\0\0"
                                "\0\0\0";
    assert_memory_equal(sandbox_read(*state, "reel"), image, sizeof image);

    function(&channel, 02060);
    assert_int_equal(transfer(&channel, 02020, BLOCK_INPUT, words, 1), 1);
    assert_int_equal(status(&channel, 02100), 0);
    assert_int_equal(transfer(&channel, 02020, BLOCK_INPUT, words, 8), 3); /* the block's rest */
    assert_true(channel.disconnected);
    assert_words(words, 00304, 00506, 00700);
    assert_int_equal(transfer(&channel, 02220, BLOCK_INPUT, words, 2), 2);
    assert_false(channel.disconnected); /* so the PP may disconnect */
    function(&channel, 02030);
    assert_int_equal(transfer(&channel, 02020, BLOCK_INPUT, words + 4, 4), 2);
    assert_words(words + 4, 00506, 00700);
    assert_int_equal(transfer(&channel, 02020, BLOCK_INPUT, words, 8), 0);
    assert_int_equal(status(&channel, 02100), 020);
    assert_int_equal(transfer(&channel, 02020, BLOCK_INPUT, words, 8), 0);
    assert_int_equal(status(&channel, 02100), 010);
    function(&channel, 02070);
    assert_int_equal(status(&channel, 02100), 001);
    fclose(reel);
    free(tape);
}

static void the_607_without_a_ring_writes_nothing_and_takes_its_time(void **state) {
    static const char image[] = "\3\0\0\0ABC\3\0\0\0"
                                "\6\0\0\0ABCDEF\7\0\0";
    Tape607 *tape = malloc(sizeof *tape);
    tape607_init(tape, true);
    FILE *reel = reel_of(state, "reel", image, sizeof image);
    transport_mount(&tape->units[0], reel, false);
    Channel channel = {.device = &tape->device};
    Word12 words[8] = {0};
    transfer(&channel, 02010, BLOCK_OUTPUT, words, 4);
    function(&channel, 02610);
    assert_int_equal(status(&channel, 02100), 044);
    assert_int_equal(transfer(&channel, 02020, BLOCK_INPUT, words, 2), 2);
    assert_milliseconds(channel.now, 5, 6); /* 0.75 inch of gap at 150 inches a second */
    assert_int_equal(transfer(&channel, 02020, BLOCK_INPUT, words, 8), 0);
    assert_int_equal(status(&channel, 02100), 042);
    fclose(reel);
    assert_memory_equal(sandbox_read(*state, "reel"), image, sizeof image);
    free(tape);
}

typedef struct Pair {
    Tape669 tape;
    Channel channel;
    FILE *reels[2];
} Pair;

/* Unit 0 holds two blocks, and unit 5 is blank with a ring. */
static Pair *two_units(void **state) {
    static const char image[] = "\6\0\0\0\x04\x20\xC4\x14\x61\xC0\6\0\0\0"
                                "\3\0\0\0ABA\3\0\0";
    Pair *pair = calloc(1, sizeof *pair);
    tape669_init(&pair->tape, false);
    pair->channel.device = &pair->tape.device;
    pair->tape.units[5].exists = true;
    transport_mount(&pair->tape.units[0], pair->reels[0] = reel_of(state, "0", image, sizeof image),
                    false);
    transport_mount(&pair->tape.units[5], pair->reels[1] = reel_of(state, "5", "", 0), true);
    return pair;
}

static void free_pair(Pair *pair) {
    fclose(pair->reels[0]);
    fclose(pair->reels[1]);
    free(pair);
}

static void the_669s_units_keep_their_own_places_and_status(void **state) {
    Pair *pair = two_units(state);
    Channel *channel = &pair->channel;
    Word12 words[8];
    assert_int_equal(transfer(channel, 00312, BLOCK_INPUT, words, 8), 2);
    assert_words(words, 0, 041);
    transfer(channel, 00034, BLOCK_OUTPUT, (Word12[]){00401}, 1);
    transfer(channel, 00312, BLOCK_INPUT, words, 8);
    assert_words(words, 0, 040);

    function(channel, 00020);
    function(channel, 00013);
    function(channel, 00025);
    assert_int_equal(status(channel, 00012), 00305);
    assert_int_equal(transfer(channel, 00040, BLOCK_INPUT, words, 8), 0);
    assert_int_equal(transfer(channel, 00112, BLOCK_INPUT, words, 8), 8);
    assert_words(words, 010, 0, 0, 0, 00605, 0, 0, 0); /* blank tape */
    transfer(channel, 00212, BLOCK_INPUT, words, 8);
    assert_words(words, 00605, 02400, 0);

    transfer(channel, 00030, BLOCK_OUTPUT, (Word12[]){00020, 0}, 2); /* connects unit 0 */
    assert_int_equal(transfer(channel, 00040, BLOCK_INPUT, words, 8), 3);
    transfer(channel, 00112, BLOCK_INPUT, words, 8);
    assert_words(words, 0, 0, 02000, 0, 00600, 0, 0, 3);
    assert_false(function(channel, 00077));
    assert_int_equal(status(channel, 00012), 04101);
    assert_int_equal(status(channel, 00112), 050);
    assert_int_equal(transfer(channel, 00414, BLOCK_OUTPUT, words, 8), 8);
    assert_int_equal(status(channel, 00012), 01100);
    free_pair(pair);
}

static void the_669_reads_backward_and_again(void **state) {
    Pair *pair = two_units(state);
    Channel *channel = &pair->channel;
    Word12 words[8];
    transfer(channel, 00260, BLOCK_INPUT, words, 8);
    assert_int_equal(transfer(channel, 00041, BLOCK_INPUT, words + 4, 4), 4);
    assert_words(words + 4, 00102, 00304, 00506, 00700);
    assert_int_equal(transfer(channel, 00140, BLOCK_INPUT, words, 8), 4);
    assert_words(words, 00700, 00506, 00304, 00102);
    assert_int_equal(transfer(channel, 00042, BLOCK_INPUT, words + 4, 4), 4);
    assert_words(words + 4, 00700, 00506, 00304, 00102);
    assert_int_equal(status(channel, 00012), 00101); /* in the gap, not yet at the load point */
    assert_int_equal(transfer(channel, 00140, BLOCK_INPUT, words, 8), 0);
    assert_int_equal(status(channel, 00012), 00105);
    free_pair(pair);
}

static void the_669_converts_through_a_table(void **state) {
    Pair *pair = two_units(state);
    Channel *channel = &pair->channel;
    Word12 table[256] = {
        ['A'] = 01001, ['B'] = 01002, ['a'] = 00001, [0] = 077, [0x14] = 077}; /* the last two are
                                                                                  no part of the
                                                                                  block */
    Word12 words[8];
    transfer(channel, 00231, BLOCK_OUTPUT, table, 256);
    transfer(channel, 00030, BLOCK_OUTPUT, (Word12[]){05020, 0}, 2);
    function(channel, 00013);
    assert_int_equal(transfer(channel, 00040, BLOCK_INPUT, words, 8), 2);
    assert_words(words, 00102, 00100);

    transfer(channel, 00030, BLOCK_OUTPUT, (Word12[]){05025, 0}, 2);
    transfer(channel, 00250, BLOCK_OUTPUT, words, 2);
    transfer(channel, 00050, BLOCK_OUTPUT, words, 1);
    function(channel, 00017); /* back over it, to write it again */
    function(channel, 00152);
    assert_memory_equal(sandbox_read(*state, "5"), "\3\0\0\0ABA\3\0\0\0", 11);
    assert_int_equal(((Sandbox *)*state)->contents.length, 11);
    free_pair(pair);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        sandbox_test(the_607_writes_reads_and_backspaces),
        sandbox_test(the_607_without_a_ring_writes_nothing_and_takes_its_time),
        sandbox_test(the_669s_units_keep_their_own_places_and_status),
        sandbox_test(the_669_reads_backward_and_again),
        sandbox_test(the_669_converts_through_a_table)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
