/* One file, recorded in every way that an archive's image may be: each sound form must give it back
 * whole, to every command, and each damaged one must be called damaged. */
#include "tests/emu/tape/checks.h"
#include "tests/support/random.h"

/* Record ONE has blocks 0 to 2, and TWO has 3 and 4. */
enum { ONE_LINES = 1100, TWO_LINES = 600, BLOCKS = 5 };
#define BAD 0x80000000U

static Image *recorded(Tracks tracks, bool is_si) {
    CdcFile *file = new_file();
    Image *image = new_image();
    file_add_text(file, "ONE", ONE_LINES);
    file_add_text(file, "TWO", TWO_LINES);
    image->tracks = tracks;
    image->is_si = is_si;
    image_add_file(image, file);
    return image;
}

static Image *closed(void) {
    Image *image = recorded(NINE_TRACKS, false);
    image_add_marks(image, 2);
    return image;
}

static Image *labelled(void) {
    Image *image = recorded(NINE_TRACKS, false);
    image_add_labels(image, "EOF1", 1, BLOCKS);
    return image;
}

static void copy_item(Image *image, size_t at, const Item *item, uint32_t flags, size_t length) {
    image_insert(image, at, item->kind, item->flags | flags, item->bytes, length);
}

/* `tape`, --put and LABEL must agree. `remark` is part of what they say, or NULL for silence. */
static void expect_whole(Sandbox *box, const char *tape, const char *remark) {
    char put[64];
    char mount[64];
    shell(box, "rm -rf out");
    expect_status(box, 0, "tape", "extract", tape, "out");
    assert_true(has_numbered_lines(box, "out/001-ONE.txt", "ONE", ONE_LINES));
    assert_true(has_numbered_lines(box, "out/002-TWO.txt", "TWO", TWO_LINES));
    if (remark) {
        assert_contains(errors_of(box), remark);
    } else {
        assert_string_equal(errors_of(box), "");
    }
    snprintf(put, sizeof put, "--put=P=%s", tape);
    snprintf(mount, sizeof mount, "--tape=V=%s", tape);
    sandbox_write(box, "job", "JOB.\nLABEL(T,VSN=V)\nSAVE(T)\n");
    expect_status(box, 0, "run", put, mount, "--get=P=put.txt", "--get=T=label.txt", "job");
    shell(box, "(cat out/001*; echo '~eor'; cat out/002*) | cmp - put.txt; cmp put.txt label.txt");
}

static void expect_sound(Sandbox *box, const Image *image, const char *remark) {
    image_save(image, box, "image");
    expect_whole(box, "image", remark);
}

static void expect_damaged(Sandbox *box, const Image *image, const char *message) {
    image_save(image, box, "image");
    expect_status(box, 2, "tape", "list", "image");
    assert_contains(errors_of(box), message);
    expect_status(box, 2, "run", "--put=P=image", "--get=P=-");
    sandbox_write(box, "job", "JOB.\nLABEL(T,VSN=V)\n");
    expect_status(box, 1, "run", "--tape=V=image", "job");
}

static void compression_is_known_by_its_contents(void **state) {
    Sandbox *box = *state;
    image_save(closed(), box, "image");
    shell(box, "gzip <image >a; bzip2 <image >b.gz; xz <image >c.txt; "
               "(head -c 5000 image | bzip2; tail -c +5001 image | bzip2; echo rubbish) >d");
    for (const char *const *name = (const char *[]){"a", "b.gz", "c.txt", "d", NULL}; *name;
         name++) {
        expect_whole(box, *name, NULL);
    }
    shell(
        box,
        "cat b.gz | $CDC6600 run --put P=- --get P=piped.tap.xz; xz -dc piped.tap.xz | cmp image");
    shell(
        box,
        "head -c -20 c.txt >cut; head -c 1M /dev/zero | gzip >1m; cat $(yes 1m | head -257) >bomb");
    expect_status(box, 2, "tape", "list", "cut");
    assert_contains(errors_of(box), "the xz data is cut short");
    expect_status(box, 2, "tape", "list", "bomb");
    assert_contains(errors_of(box), "larger than the limit of 256 MiB");
}

static void what_belongs_to_the_container_is_passed_over(void **state) {
    static const uint32_t markers[] = {0x70000000, 0x7123ABCD, 0xF0000001, 0xFFFFFFFE};
    Image *image = closed();
    image->is_padded = true;
    for (uint32_t class = 1; class <= 14; class ++) {
        if (class != 7 && class != 8) {
            image_insert(image, class % 8, BLOCK, class << 28, "about", class % 6);
        }
    }
    for (size_t i = 0; i < sizeof markers / sizeof *markers; i++) {
        image_insert(image, image->count - 1 - 3 * i, COUNT_ONLY, markers[i], "", 0);
    }
    image_insert(image, 9, BARE_BYTES, 0, "\xFF\xFF\xFE\xFF\xFF\xFF", 6); /* half a gap, and one */
    expect_sound(*state, image, NULL);
}

static void noise_and_repeats_are_dropped(void **state) {
    Image *image = labelled();
    image_insert(image, image->count - 3, BLOCK, 0, "\1", 1);
    image_insert(image, 4, BLOCK, 0, "NOISE NOISE", 11);
    image_insert(image, 3, BLOCK, 0, "\377\377", 2);
    image_insert(image, 1, BLOCK, 0, "\377\377", 2);
    expect_sound(*state, image, "noise block of 11 bytes");
    for (size_t block = 0; block < BLOCKS; block += 2) {
        image = labelled();
        copy_item(image, 3 + block, &image->items[3 + block], 0, image->items[3 + block].length);
        expect_sound(*state, image, "written twice");
    }
    image = closed(); /* a drive's first tries: one cut short, one flagged, one with no data */
    copy_item(image, 3, &image->items[3], 0, 1000);
    copy_item(image, 1, &image->items[1], BAD, image->items[1].length);
    image->items[1].bytes[100] ^= 1;
    image_insert(image, 0, BLOCK, BAD, "", 0);
    expect_sound(*state, image, "nothing is missing");
}

static void noise_and_repeats_among_labels_are_dropped(void **state) {
    Image *image = labelled();
    image_insert(image, 0, BLOCK, 0, "AB", 2);
    expect_sound(*state, image, "noise block of 2 bytes");
    image = labelled();
    copy_item(image, image->count - 3, &image->items[image->count - 3], 0, 80);
    expect_sound(*state, image, "label was written twice");
    image = closed(); /* as long as an empty block, with no later number to vouch for it */
    image_insert(image, BLOCKS, BLOCK, 0, "NOISE!", 6);
    expect_sound(*state, image, "noise block of 6 bytes");
}

static void one_mark_may_end_a_tape(void **state) {
    Image *image = recorded(NINE_TRACKS, false);
    image_add_marks(image, 1);
    image_insert(image, image->count, BARE_BYTES, 0, "WHATEVER WAS ON THE DISK", 24);
    expect_sound(*state, image, "older data");
    image_add_marks(image, 2);
    image_save(image, *state, "image");
    expect_status((Sandbox *)*state, 2, "tape", "list", "image");
}

/* A library is unfinished without its directory, if the tape has no proper end either. */
static void a_library_cut_between_decks_is_damaged(void **state) {
    Sandbox *box = *state;
    for (int has_label = 0; has_label <= 1; has_label++) {
        CdcFile *library = new_file();
        Image *image = new_image();
        file_add_library(library, (const char *[]){"ONE", NULL}, 5, false);
        image_add_file(image, library);
        if (has_label) {
            image_add_labels(image, "EOF1", 1, 1);
            image_remove(image, image->count - 3, 1);
        } else {
            image_insert(image, image->count, COUNT_ONLY, 0xFFFFFFFF, "", 0);
        }
        image_save(image, box, "image");
        expect_status(box, 2, "export", "image", "repo");
        assert_contains(errors_of(box), "stops before the end of a library");
    }
}

static void anything_may_follow_the_end(void **state) {
    static const size_t first_old[] = {5, 5, 99, 5, 3, 3, 9, 9}; /* item 9 is the trailer label */
    Random random = {14};
    const Image *old = labelled();
    for (int kind = 0; kind < 8; kind++) {
        Image *image = kind % 2 ? labelled() : closed();
        uint8_t bytes[3000] = {0};
        for (size_t i = kind == 2 ? 500 : 0; i < sizeof bytes; i++) {
            bytes[i] = (uint8_t)random_bits(&random);
        }
        if (kind == 3) {
            image_insert(image, image->count, COUNT_ONLY, 0xFFFFFFFF, "", 0);
        }
        image_insert(image, image->count, BARE_BYTES, 0, bytes, kind < 4 ? sizeof bytes : 0);
        for (size_t i = first_old[kind]; i < old->count; i++) {
            copy_item(image, image->count, &old->items[i], 0, old->items[i].length);
        }
        expect_sound(*state, image, "older data");
    }
}

static void seven_tracks_are_read_with_or_without_parity(void **state) {
    Sandbox *box = *state;
    for (int form = 0; form < 4; form++) {
        Image *image = recorded(form & 1 ? SEVEN_WITH_PARITY : SEVEN_PLAIN, form & 2);
        image_add_labels(image, "EOF1", 1, BLOCKS);
        expect_sound(box, image, NULL);
        expect_status(box, 0, "tape", "list", "image");
        assert_contains(box->output.data, "seven tracks\nLabels:   ANSI, VSN \"TAPE01\"");
        if (form & 1) {
            image->items[4].bytes[77] ^= 4;
            expect_damaged(box, image, "bad parity");
        }
    }
    Image *image = recorded(SEVEN_WITH_PARITY, false); /* in Paul Pierce's container */
    for (size_t i = 0; i < image->count; i++) {
        image->items[i].kind = BARE_BYTES;
        image->items[i].bytes[0] |= 0200;
    }
    image_insert(image, image->count, BARE_BYTES, 0, "\217\217", 2);
    expect_sound(box, image, NULL);
}

/* The blocks from `first` up to `end`, as that reel of a labelled or unlabelled tape. */
static Image *reel_of(size_t first, size_t end, int reel, bool has_labels) {
    Image *image = recorded(NINE_TRACKS, false);
    image_remove(image, end, BLOCKS - end);
    image_remove(image, 0, first);
    if (has_labels) {
        image_add_labels(image, end < BLOCKS ? "EOV1" : "EOF1", reel, (int)(end - first));
    } else {
        image_add_marks(image, 2);
    }
    return image;
}

static void reels_are_given_together_or_joined(void **state) {
    Sandbox *box = *state;
    for (int has_labels = 0; has_labels <= 1; has_labels++) {
        image_save(reel_of(0, 1, 1, has_labels), box, "a");
        image_save(reel_of(1, 3, 2, has_labels), box, "b");
        image_save(reel_of(3, BLOCKS, 3, has_labels), box, "c");
        shell(box, "(cat a b; printf '\\377\\377\\377\\377'; cat c) >joined");
        expect_whole(box, "joined", has_labels ? NULL : "taken for a new reel");
        expect_whole(box, "a,b,c", NULL);
        expect_status(box, 0, "tape", "list", "a", "b", "c");
        assert_contains(box->output.data, "on 3 reels");
        expect_status(box, 2, "tape", "list", "a", "c");
        expect_status(box, 2, "tape", "list", "b", "c");
        expect_status(box, 2, "tape", "list", "a", "c", "b");
    }
    shell(box, "(cat a; tail -c 3000 b; cat b c) >joined"); /* the first reel was used before */
    expect_whole(box, "joined", NULL);
    image_save(reel_of(3, BLOCKS, 1, false), box, "older"); /* whole blocks of it */
    shell(box, "cat a older >used; cat used b c >joined");
    expect_whole(box, "joined", NULL);
    expect_whole(box, "used,b,c", "older data");
    expect_status(box, 2, "tape", "list", "a", "c");
    assert_contains(errors_of(box), "says reel 3 of the file, where reel 2 should be");
    expect_damaged(box, reel_of(0, 3, 1, true), "the rest of the file is on another reel");
}

static void what_a_tape_says_of_itself_is_checked(void **state) {
    Sandbox *box = *state;
    for (size_t block = 0; block < BLOCKS; block++) {
        Image *image = labelled();
        image_remove(image, 3 + block, 1);
        expect_damaged(box, image, block + 1 < BLOCKS ? "blocks are missing" : "counts 5 blocks");
    }
    Image *image = recorded(NINE_TRACKS, true); /* SI has no numbers */
    image_remove(image, 1, 1);
    image_add_labels(image, "EOF1", 1, BLOCKS);
    expect_damaged(box, image, "the trailer label counts 5 blocks, but there are 4");

    image = closed();
    copy_item(image, 1, &image->items[1], 0, image->items[1].length);
    image->items[1].bytes[0] ^= 4;
    expect_damaged(box, image, "an earlier block with other data");
}

static void a_labelled_file_that_is_lost_whole_is_missed(void **state) {
    Sandbox *box = *state;
    for (int position = 1; position <= 3; position++) {
        Image *image = labelled();
        char name[] = {(char)('0' + position), '\0'};
        image->items[1].bytes[34] = name[0]; /* column 35 of HDR1 */
        image_remove(image, image->count - 1, 1);
        image_remove(image, 0, position > 1); /* VOL1 */
        image_save(image, box, name);
    }
    shell(box, "cat 1 2 3 >whole; cat 1 3 >image");
    expect_status(box, 0, "tape", "list", "whole");
    expect_status(box, 1, "export", "--all", "--salvage", "image", "repo");
    assert_contains(errors_of(box), "says file 3, where file 2 should be");
    shell(box, "cmp repo/SOURCE.txt repo/SOURCE-2.txt");
}

/* A stretch of zeros reads as tape marks, and one of ones as the end of the medium. */
static void overwritten_data_is_not_taken_for_the_end(void **state) {
    for (int form = 0; form < 8; form++) {
        Image *image = form & 1 ? labelled() : closed();
        Item *item = &image->items[(form & 1 ? 3 : 0) + (form & 2 ? 3 : 1)];
        item->kind = BARE_BYTES;
        item->length += 8;
        memset(item->bytes, form & 4 ? 0xFF : 0, item->length);
        expect_damaged(*state, image, "damaged at block");
        expect_status((Sandbox *)*state, 2, "tape", "list", "image");
        assert_contains(((Sandbox *)*state)->output.data, "TWO");
    }
}

static void a_flagged_block_that_checks_out_is_extracted_but_not_trusted(void **state) {
    Sandbox *box = *state;
    Image *image = closed();
    image->items[1].flags = BAD;
    image_save(image, box, "image");
    expect_status(box, 2, "tape", "extract", "image", "out");
    assert_true(has_numbered_lines(box, "out/001-ONE.txt", "ONE", ONE_LINES));
    assert_contains(box->output.data, "001-ONE.txt  (has a doubtful block)");
    expect_damaged(box, image, "image: doubtful at block 2, offset 3854: it is flagged");
    expect_status(box, 2, "tape", "create", "copy.tap", "image");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        sandbox_test(compression_is_known_by_its_contents),
        sandbox_test(what_belongs_to_the_container_is_passed_over),
        sandbox_test(noise_and_repeats_are_dropped),
        sandbox_test(noise_and_repeats_among_labels_are_dropped),
        sandbox_test(one_mark_may_end_a_tape),
        sandbox_test(a_library_cut_between_decks_is_damaged),
        sandbox_test(anything_may_follow_the_end),
        sandbox_test(seven_tracks_are_read_with_or_without_parity),
        sandbox_test(reels_are_given_together_or_joined),
        sandbox_test(what_a_tape_says_of_itself_is_checked),
        sandbox_test(a_labelled_file_that_is_lost_whole_is_missed),
        sandbox_test(overwritten_data_is_not_taken_for_the_end),
        sandbox_test(a_flagged_block_that_checks_out_is_extracted_but_not_trusted)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
