/* The operator's side of docs/internals/operator-link.md, against boot sectors that only print to
 * the log. */
#include "devices/media/charset.h"
#include "emu/site/card_queue.h"
#include "emu/site/pacer.h"
#include "emu/site/packs.h"
#include "tests/support/unit.h"

#include <sys/stat.h>

/* Writes "pack.gz", whose boot sector logs one line, if given, and then loops for ever. */
static void write_system_that_says(Sandbox *box, const char *line) {
    uint16_t length = line ? strlen(line) : 0;
    /* clang-format off */
    uint16_t sector[PACK_SECTOR_WORDS] = {
        PACK_SECTOR_WORDS,
        line ? 07504 : 00300, /* DCN, which lets PP4 go; or UJN * */
        07704, 00600,         /* FNC select */
        07404,                /* ACN */
        02000, length,        /* LDC */
        07304, 06420,         /* OAM */
        06604, 06411,         /* FJM * */
        07504,                /* DCN */
        07704, 00605,         /* FNC print */
        00300};
    /* clang-format on */
    for (int i = 0; i < length; i++) {
        sector[020 + i] = display_to_external_bcd[ascii_to_display(line[i])];
    }
    Pack *pack = pack_create();
    Problem problem;
    assert_true(pack_write(pack, PACK_BOOT_SECTOR, sector));
    assert_true(pack_save_compressed(pack, sandbox_path(box, "pack.gz"), &problem));
    pack_destroy(pack);
}

static int run_on_system_that_says(Sandbox *box, const char *line) {
    write_system_that_says(box, line);
    return sandbox_run_deck(box, "JOB.\n", "--system-pack", "pack.gz", "--system", "a/b", "--stats",
                            NULL);
}

static void a_fault_is_status_3_with_every_processor(void **state) {
    Sandbox *box = *state;
    assert_int_equal(run_on_system_that_says(box, "FAULT DISK ERROR"), 3);
    assert_contains(box->errors.data, "the system faulted: DISK ERROR");
    assert_contains(box->errors.data, "CPU");
    assert_contains(box->errors.data, "6416");
}

static void silence_is_a_hang_after_sixty_seconds(void **state) {
    Sandbox *box = *state;
    assert_int_equal(run_on_system_that_says(box, NULL), 3);
    assert_contains(box->errors.data, "hung in deadstart");
    assert_contains(box->errors.data, "cycles=600000000\n");
    assert_int_equal(run_on_system_that_says(box, "READY"), 3);
    assert_contains(box->errors.data, "the machine hung: ");
}

static void a_refused_pack_is_status_2_and_the_folder_is_private(void **state) {
    Sandbox *box = *state;
    assert_int_equal(run_on_system_that_says(box, "REFUSED VERSION 9"), 2);
    assert_contains(box->errors.data, "a/b/user.pack: VERSION 9");
    struct stat status;
    assert_int_equal(stat(sandbox_path(box, "a/b"), &status), 0);
    assert_int_equal(status.st_mode & 0777, 0700);
    assert_int_equal(stat(sandbox_path(box, "a/b/user.pack"), &status), 0);
    assert_int_equal(status.st_mode & 0777, 0600);
}

static void a_second_process_is_refused_the_folder(void **state) {
    Sandbox *box = *state;
    write_system_that_says(box, "FAULT");
    char *system_pack = strdup(box->path);
    SiteOptions options = {.system_pack = system_pack, .system_folder = sandbox_path(box, "a/b")};
    Packs packs;
    Problem problem;
    assert_true(packs_open(&packs, &options, &problem));
    assert_int_equal(run_on_system_that_says(box, "FAULT"), 2);
    assert_contains(box->errors.data, "in use by another");
    packs_close(&packs);
    assert_int_equal(run_on_system_that_says(box, "FAULT"), 3);
    free(system_pack);
}

/* Feeds a whole job, and returns the context of its watcher, or NULL if the queue offers none. */
static const char *feed_job(CardQueue *queue) {
    Card card;
    return card_queue_next_card(queue, &card) ? card_queue_watcher(queue, queue->started)->context
                                              : NULL;
}

static void jobs_wait_only_for_their_own_spool(void **state) {
    (void)state;
    CardQueue queue = {0};
    card_queue_add(&queue, tmpfile(), 2, true, NULL, &(JobWatcher){.context = "in turn"});
    card_queue_add(&queue, tmpfile(), 2, false, NULL, &(JobWatcher){.context = "together"});
    assert_string_equal(feed_job(&queue), "in turn");
    assert_string_equal(feed_job(&queue), "together");
    assert_string_equal(feed_job(&queue), "together");
    card_queue_end_job(&queue, 2);
    card_queue_end_job(&queue, 2);
    card_queue_end_job(&queue, 9);
    assert_null(feed_job(&queue));
    card_queue_end_job(&queue, 1);
    assert_string_equal(feed_job(&queue), "in turn");
    assert_string_equal(card_queue_watcher(&queue, 3)->context, "together");
    card_queue_end_job(&queue, 3);
    card_queue_end_job(&queue, 4);
    assert_null(queue.batches);
}

static void the_pacer_holds_the_ratio_and_forgives_long_stalls(void **state) {
    (void)state;
    const int64_t second = 1000000000;
    Pacer pacer;
    pacer_start(&pacer, 2, 500, 7);
    assert_int_equal(pacer_delay(&pacer, 500 + 4 * CYCLES_PER_SECOND, 7 + second / 2),
                     3 * second / 2);
    assert_int_equal(pacer_delay(&pacer, 500, 60 * second), 0);
    assert_int_equal(pacer_delay(&pacer, 500 + 2 * CYCLES_PER_SECOND, 60 * second), second);
    pacer_start(&pacer, 0, 0, 0);
    assert_int_equal(pacer_delay(&pacer, CYCLES_PER_SECOND, 0), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        sandbox_test(a_fault_is_status_3_with_every_processor),
        sandbox_test(silence_is_a_hang_after_sixty_seconds),
        sandbox_test(a_refused_pack_is_status_2_and_the_folder_is_private),
        sandbox_test(a_second_process_is_refused_the_folder),
        cmocka_unit_test(jobs_wait_only_for_their_own_spool),
        cmocka_unit_test(the_pacer_holds_the_ratio_and_forgives_long_stalls)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
