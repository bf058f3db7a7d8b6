/* The 6603, and the 844's classic image and rarer functions. The codes, and the places in each
 * image, are those of docs/reference/devices.md. */
#include "devices/disk6603.h"
#include "devices/disk844.h"
#include "tests/devices/driver.h"

#include <fcntl.h>
#include <unistd.h>

static WordFile new_image(void **state) {
    return (WordFile){open(sandbox_path(*state, "image"), O_RDWR | O_CREAT, 0600), 0};
}

static unsigned stored_at(const WordFile *image, long word) {
    uint8_t bytes[2] = {0};
    assert_true(pread(image->descriptor, bytes, 2, 2 * word) >= 0);
    return bytes[0] + 256 * bytes[1];
}

static void the_6603_runs_on_into_the_next_sector(void **state) {
    WordFile image = new_image(state);
    Disk6603 disk;
    disk6603_init(&disk, false, &image);
    Channel channel = {.device = &disk.device};
    Word12 words[400];
    for (int i = 0; i < 400; i++) {
        words[i] = 07000 + i;
    }
    assert_false(function(&channel, 00777));
    assert_false(function(&channel, 02000));
    function(&channel, 01505);
    function(&channel, 01653); /* head group 3, at sampling time 5 */
    assert_int_equal(transfer(&channel, 01377, BLOCK_OUTPUT, words, 400), 400);
    long first = ((0105 * 8 + 3) * 128 + 0177) * 338L;
    assert_int_equal(stored_at(&image, first - 1), 0);
    assert_int_equal(stored_at(&image, first), 07000);
    assert_int_equal(stored_at(&image, first + 399), 07000 + 399);

    assert_int_equal(status(&channel, 01700), 0177);
    assert_int_equal(status(&channel, 01700), 0);
    function(&channel, 01604);
    assert_int_equal(transfer(&channel, 01000, BLOCK_INPUT, words, 70), 70);
    assert_false(channel.disconnected);
    assert_int_equal(words[0], 07000 + 338);
    assert_int_equal(words[62], 0);
    close(image.descriptor);
}

static void the_6603_seeks_turns_and_shows_a_full_host(void **state) {
    (void)state;
    WordFile image = {open("/dev/full", O_RDWR), 0};
    Disk6603 disk;
    disk6603_init(&disk, true, &image);
    Channel channel = {.device = &disk.device};
    Word12 words[322] = {0};
    function(&channel, 01401);
    assert_int_equal(status(&channel, 01700), 0400);
    transfer(&channel, 01200, BLOCK_OUTPUT, words, 322);
    assert_milliseconds(channel.now, 200, 201); /* the seek ends in the third turn of 66.7 ms */
    assert_int_equal(status(&channel, 01700), 0200);
    assert_int_not_equal(image.host_error, 0);
    channel.now += 33 * CYCLES_PER_MILLISECOND;
    assert_int_equal(status(&channel, 01700), 64);
    close(image.descriptor);
}

static void seek(Channel *channel, Word12 cylinder, Word12 track, Word12 sector) {
    transfer(channel, 00001, BLOCK_OUTPUT, (Word12[]){2, cylinder, track, sector}, 4);
}

static void an_844_21_in_a_classic_image(void **state) {
    WordFile image = new_image(state);
    Disk844 disk;
    disk844_init(&disk, false);
    disk844_mount_classic(&disk, 2, &image);
    disk.drives[2].cylinders = 411;
    Channel channel = {.device = &disk.device};
    Word12 words[322] = {3, 04321, 01234};
    assert_false(function(&channel, 00021));
    assert_int_equal(transfer(&channel, 00414, BLOCK_OUTPUT, words, 322), 322);
    seek(&channel, 411, 0, 0);
    assert_int_equal(status(&channel, 00012), 01000);

    const long last_cylinder = 410L * 19 * 24 * 322;
    seek(&channel, 410, 0, 1);
    transfer(&channel, 00025, BLOCK_OUTPUT, words, 322); /* leaves a gap */
    transfer(&channel, 00037, BLOCK_OUTPUT, words, 322);
    assert_int_equal(stored_at(&image, last_cylinder + 322 + 1), 04321);
    assert_int_equal(stored_at(&image, last_cylinder + 2 * 322 + 1), 0);
    assert_int_equal(stored_at(&image, last_cylinder + 3 * 322 + 1), 04321);
    assert_int_equal(status(&channel, 00021), 410);
    assert_int_equal(transfer(&channel, 00302, BLOCK_INPUT, words, 322), 3);

    seek(&channel, 0407, 5, 17);
    assert_int_equal(transfer(&channel, 00013, BLOCK_INPUT, words, 322), 12);
    assert_memory_equal(words, ((Word12[]){0, 0, 0260, 04442, 04071, 03040, 0430, 0, 0740, 04001}),
                        10 * sizeof *words);
    transfer(&channel, 00022, BLOCK_OUTPUT, (Word12[]){2}, 1); /* sets a sector's flaw */
    seek(&channel, 410, 0, 2);
    transfer(&channel, 00031, BLOCK_INPUT, words, 322);
    assert_memory_equal(words, ((Word12[]){04407, 00521, 0}), 3 * sizeof *words);
    seek(&channel, 0407, 5, 17);
    transfer(&channel, 00022, BLOCK_OUTPUT, (Word12[]){0}, 1);
    assert_int_equal(stored_at(&image, last_cylinder + 2 * 322), 0);
    close(image.descriptor);
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(the_6603_runs_on_into_the_next_sector),
                                       cmocka_unit_test(the_6603_seeks_turns_and_shows_a_full_host),
                                       sandbox_test(an_844_21_in_a_classic_image)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
