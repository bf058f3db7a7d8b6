/* The 405, 1612, 844 and 669, worked through their function codes as a PP would. */
#include "devices/disk844.h"
#include "devices/mechanism.h"
#include "devices/printer1612.h"
#include "devices/reader405.h"
#include "devices/tape669.h"
#include "tests/devices/driver.h"

#include <fcntl.h>

/* 405 */

static bool from_spool(void *spool, Card *card) {
    return deck_read_card(spool, card);
}

static bool endless_cards(void *context, Card *card) {
    (void)context;
    *card = (Card){{04400}};
    return true;
}

static void reader_gives_029_columns_then_not_ready(void **state) {
    (void)state;
    Problem problem;
    FILE *spool = deck_punch_job("a9 +(\n", &problem);
    rewind(spool);
    Reader405 reader;
    reader405_init(&reader, false, from_spool, spool);
    Channel channel = {.device = &reader.device};
    Word12 card[80];
    assert_int_equal(status(&channel, 00704), 0);
    assert_int_equal(transfer(&channel, 00702, BLOCK_INPUT, card, 2), 2);
    assert_int_equal(transfer(&channel, 00702, BLOCK_INPUT, card + 2, 78), 78);
    /* 12-1, 9, none, 12-8-6, 12-8-5 */
    assert_memory_equal(card, ((Word12[80]){04400, 00001, 0, 04012, 04022}), sizeof card);
    assert_int_equal(transfer(&channel, 00702, BLOCK_INPUT, card, 80), 80);
    assert_int_equal(card[0], 00017);
    assert_false(channel.disconnected);
    assert_int_equal(status(&channel, 00704), 1);
    assert_false(function(&channel, 00703));
    fclose(spool);
}

static void reader_takes_a_minute_for_1200_cards(void **state) {
    (void)state;
    Reader405 reader;
    reader405_init(&reader, true, endless_cards, NULL);
    Channel channel = {.device = &reader.device};
    Word12 card[80];
    for (int i = 0; i < 1200; i++) {
        transfer(&channel, 00702, BLOCK_INPUT, card, 80);
        await_status(&channel, 00704, 1, 0);
    }
    assert_milliseconds(channel.now, 60000, 60001);
}

/* 1612 */

static void onto_text(void *text, const char *printed, size_t length, Cycle now) {
    (void)now;
    text_add(text, printed, length);
}

static void printer_prints_bcd_and_moves_paper(void **state) {
    (void)state;
    Text paper = {0};
    Printer1612 printer;
    printer1612_init(&printer, false, onto_text, &paper);
    Channel channel = {.device = &printer.device};
    assert_int_equal(status(&channel, 00607), 04000);
    Word12 line[400] = {061, 020, 07712, 073, 020, 020};
    function(&channel, 00604);
    transfer(&channel, 00600, BLOCK_OUTPUT, line, 6);
    function(&channel, 00606);
    function(&channel, 00605);
    function(&channel, 00605);
    function(&channel, 00602);
    assert_string_equal(paper.data, "\fA 0.\r\n\n\n");

    paper.length = 0;
    assert_int_equal(transfer(&channel, 00600, BLOCK_OUTPUT, line, 400), 400);
    function(&channel, 00605);
    assert_int_equal(paper.length, 121);
    assert_false(function(&channel, 00617));
    text_free(&paper);
}

static void printer_takes_a_minute_for_1000_lines(void **state) {
    (void)state;
    Text paper = {0};
    Printer1612 printer;
    printer1612_init(&printer, true, onto_text, &paper);
    Channel channel = {.device = &printer.device};
    for (int i = 0; i < 1000; i++) {
        function(&channel, 00605);
        await_status(&channel, 00607, 04000, 04000);
    }
    assert_milliseconds(channel.now, 60000, 60001);
    text_free(&paper);
}

/* 844 */

typedef struct Disk {
    Disk844 controller;
    Channel channel;
    Pack *pack;
    Word12 sector[322];
} Disk;

static void start_disk(Disk *disk, bool real_time, Pack *pack) {
    *disk = (Disk){.channel.device = &disk->controller.device, .pack = pack};
    disk844_init(&disk->controller, real_time);
    disk844_mount(&disk->controller, 1, pack);
}

static Word12 seek(Disk *disk, Word12 code, Word12 unit, Word12 cylinder, Word12 track,
                   Word12 sector) {
    transfer(&disk->channel, code, BLOCK_OUTPUT, (Word12[]){unit, cylinder, track, sector}, 4);
    return status(&disk->channel, 00012);
}

static void write_marked(Disk *disk, Word12 mark, unsigned count) {
    disk->sector[0] = disk->sector[321] = mark;
    assert_int_equal(transfer(&disk->channel, 00005, BLOCK_OUTPUT, disk->sector, count), count);
}

static Word12 mark_at(Disk *disk, uint32_t index) {
    assert_true(pack_read(disk->pack, index, disk->sector));
    return disk->sector[0];
}

static void disk_advances_within_the_cylinder(void **state) {
    (void)state;
    Disk disk;
    start_disk(&disk, false, pack_create());
    assert_int_equal(seek(&disk, 00001, 1, 2, 18, 23), 0);
    write_marked(&disk, 1, 322);
    write_marked(&disk, 2, 322);
    write_marked(&disk, 7, 321);
    assert_int_equal(mark_at(&disk, (2 * 19 + 18) * 24 + 23), 1);
    assert_int_equal(mark_at(&disk, 2 * 19 * 24), 2);
    assert_int_equal(mark_at(&disk, 2 * 19 * 24 + 1), 0);

    seek(&disk, 00002, 1, 0, 0, 0);
    for (Word12 i = 0; i < 456; i++) {
        write_marked(&disk, 01000 + i, 322);
    }
    for (uint32_t index = 0; index < 456; index++) {
        assert_int_equal(mark_at(&disk, index), 01000 + index / 2 + index % 2 * 228);
    }
    Word12 words[400];
    assert_int_equal(transfer(&disk.channel, 00004, BLOCK_INPUT, words, 400), 322);
    assert_true(disk.channel.disconnected);
    assert_int_equal(words[321], 01000);
    pack_destroy(disk.pack);
}

static void disk_refuses_bad_requests_and_deadstarts(void **state) {
    (void)state;
    Disk disk;
    start_disk(&disk, false, pack_create());
    assert_false(function(&disk.channel, 00004));
    assert_int_equal(seek(&disk, 00001, 3, 0, 0, 0), 05020);
    assert_int_equal(seek(&disk, 00001, 1, 823, 0, 0), 01000);
    assert_int_equal(seek(&disk, 00001, 1, 0, 19, 0), 01000);
    assert_int_equal(seek(&disk, 00001, 1, 0, 0, 24), 01000);
    write_marked(&disk, 1, 322);
    assert_int_equal(status(&disk.channel, 00012), 01000);
    assert_int_equal(mark_at(&disk, 24), 0);

    seek(&disk, 00001, 1, 822, 0, 3);
    write_marked(&disk, 5, 322);
    assert_false(function(&disk.channel, 00300));
    assert_int_equal(transfer(&disk.channel, 00301, BLOCK_INPUT, disk.sector, 322), 5);
    assert_int_equal(transfer(&disk.channel, 00013, BLOCK_INPUT, disk.sector, 322), 12);
    assert_int_equal(transfer(&disk.channel, 00023, BLOCK_INPUT, disk.sector, 322), 20);
    pack_destroy(disk.pack);
}

static bool fail_syncs(void *stream, uint32_t sector, const uint8_t *bytes) {
    text_printf(stream, bytes ? "write %u " : "sync ", sector);
    return bytes != NULL;
}

static void disk_shows_host_failures_in_its_status(void **state) {
    (void)state;
    Disk disk;
    start_disk(&disk, false, pack_in_file(open("/dev/full", O_RDWR), false));
    seek(&disk, 00001, 1, 0, 0, 0);
    write_marked(&disk, 1, 322);
    assert_int_equal(status(&disk.channel, 00012), 05020);
    assert_int_equal(status(&disk.channel, 00012), 0);
    pack_destroy(disk.pack);

    Text stream = {0};
    start_disk(&disk, false, pack_create());
    pack_observe(disk.pack, fail_syncs, &stream);
    function(&disk.channel, 00010);
    assert_int_equal(seek(&disk, 00001, 1, 0, 1, 1), 0);
    write_marked(&disk, 1, 322);
    function(&disk.channel, 00010);
    assert_int_equal(status(&disk.channel, 00012), 05020);
    assert_string_equal(stream.data, "write 25 sync ");
    text_free(&stream);
    pack_destroy(disk.pack);
}

static Cycle time_seek(Disk *disk, Word12 cylinder) {
    Cycle start = disk->channel.now;
    assert_int_equal(seek(disk, 00002, 1, cylinder, 0, 0), 00002);
    await_status(&disk->channel, 00012, 00002, 0);
    return disk->channel.now - start;
}

static void disk_seeks_and_turns_at_its_rated_speed(void **state) {
    (void)state;
    Disk disk;
    start_disk(&disk, true, pack_create());
    assert_milliseconds(time_seek(&disk, 822), 55, 56);
    assert_milliseconds(time_seek(&disk, 821), 10, 11);
    transfer(&disk.channel, 00004, BLOCK_INPUT, disk.sector, 322);
    Cycle start = disk.channel.now;
    for (int i = 0; i < 6 * 12; i++) { /* six turns of twelve sectors at 2:1 */
        transfer(&disk.channel, 00004, BLOCK_INPUT, disk.sector, 322);
    }
    assert_milliseconds(disk.channel.now - start, 99, 101);
    pack_destroy(disk.pack);
}

/* 669 */

static void tape_writes_reads_and_spaces(void **state) {
    Tape669 *drive = malloc(sizeof *drive);
    tape669_init(drive, false);
    Channel channel = {.device = &drive->device};
    assert_false(function(&channel, 00021));
    assert_true(function(&channel, 00020));
    assert_int_equal(status(&channel, 00012), 00100);
    FILE *reel = fopen(sandbox_path(*state, "reel"), "w+");
    tape669_mount(drive, reel, true);
    assert_int_equal(status(&channel, 00012), 00305);

    Word12 words[8] = {00102, 00304, 00506, 00700, 07777, 07777};
    transfer(&channel, 00050, BLOCK_OUTPUT, words, 5);
    transfer(&channel, 00250, BLOCK_OUTPUT, words, 2);
    function(&channel, 00051);
    static const char image[] = "\6\0\0\0\x04\x20\xC4\x14\x61\xC0\6\0\0\0"
                                "\3\0\0\0\x04\x20\xC4\3\0\0\0"
                                "\0\0\0";
    assert_memory_equal(sandbox_read(*state, "reel"), image, sizeof image);

    function(&channel, 00010);
    assert_int_equal(transfer(&channel, 00040, BLOCK_INPUT, words, 8), 4);
    assert_true(channel.disconnected);
    assert_int_equal(transfer(&channel, 00040, BLOCK_INPUT, words, 8), 3);
    assert_int_equal(words[1], 00304);
    assert_int_equal(status(&channel, 00012), 00341);
    assert_int_equal(transfer(&channel, 00040, BLOCK_INPUT, words, 8), 0);
    assert_true(channel.disconnected);
    assert_int_equal(status(&channel, 00012), 00321);

    function(&channel, 00113);
    assert_int_equal(status(&channel, 00012), 00321);
    function(&channel, 00115); /* a search that reaches the load point has failed */
    assert_int_equal(status(&channel, 00012), 04305);
    function(&channel, 00013);
    function(&channel, 00051);
    sandbox_read(*state, "reel");
    assert_int_equal(((Sandbox *)*state)->contents.length, 14 + 4);
    function(&channel, 00110);
    assert_int_equal(status(&channel, 00012), 00100);
    fclose(reel);
    free(drive);
}

static void tape_without_a_ring_is_never_written_and_damage_alerts(void **state) {
    static const char image[] = "\3\0\0\0ABC\0\3\0\0\0"
                                "\6\0\0\0ABCDEF\7\0\0";
    sandbox_write_bytes(*state, "reel", image, sizeof image);
    FILE *reel = fopen(sandbox_path(*state, "reel"), "r+");
    Tape669 *drive = malloc(sizeof *drive);
    tape669_init(drive, false);
    tape669_mount(drive, reel, false);
    Channel channel = {.device = &drive->device};
    Word12 words[8] = {0};
    function(&channel, 00020);
    assert_int_equal(transfer(&channel, 00050, BLOCK_OUTPUT, words, 4), 0);
    function(&channel, 00051);
    assert_int_equal(transfer(&channel, 00260, BLOCK_INPUT, words, 8), 3);
    function(&channel, 00113);
    assert_int_equal(status(&channel, 00012), 00105);
    function(&channel, 00015);
    assert_int_equal(status(&channel, 00012), 04101);
    fclose(reel);
    assert_memory_equal(sandbox_read(*state, "reel"), image, sizeof image);
    free(drive);
}

static void tape_moves_200_inches_a_second(void **state) {
    FILE *reel = fopen(sandbox_path(*state, "reel"), "w+");
    Tape669 *drive = malloc(sizeof *drive);
    tape669_init(drive, true);
    tape669_mount(drive, reel, true);
    Channel channel = {.device = &drive->device};
    static Word12 words[2560];
    function(&channel, 00020);
    for (int i = 0; i < 100; i++) { /* each 2.4 inches and a gap of 0.6 */
        transfer(&channel, 00050, BLOCK_OUTPUT, words, 2560);
    }
    assert_milliseconds(channel.now, 1500, 1510);
    function(&channel, 00010);
    assert_int_equal(status(&channel, 00012) & 7, 00002);
    await_status(&channel, 00012, 7, 00005);
    fclose(reel);
    free(drive);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reader_gives_029_columns_then_not_ready),
        cmocka_unit_test(reader_takes_a_minute_for_1200_cards),
        cmocka_unit_test(printer_prints_bcd_and_moves_paper),
        cmocka_unit_test(printer_takes_a_minute_for_1000_lines),
        cmocka_unit_test(disk_advances_within_the_cylinder),
        cmocka_unit_test(disk_refuses_bad_requests_and_deadstarts),
        cmocka_unit_test(disk_shows_host_failures_in_its_status),
        cmocka_unit_test(disk_seeks_and_turns_at_its_rated_speed),
        sandbox_test(tape_writes_reads_and_spaces),
        sandbox_test(tape_without_a_ring_is_never_written_and_damage_alerts),
        sandbox_test(tape_moves_200_inches_a_second)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
