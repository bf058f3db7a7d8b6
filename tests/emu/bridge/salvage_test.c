/* Each block of a library's tape is lost or spoilt in turn. Whatever --salvage then gives under a
 * deck's own name must be right, what it gives as damaged must be the deck's own lines in order,
 * and a block can cost no more than the decks that it holds part of. */
#include "tests/emu/tape/checks.h"

#include <dirent.h>

enum { DECKS = 4, LINES = 330 };
static const char *const names[DECKS + 1] = {"ONE", "TWO", "SIX", "TEN", NULL};

typedef enum Form { MODIFY, RANDOM, SEQUENTIAL } Form;
typedef enum Harm { REMOVED, CUT_AND_FLAGGED, BAD_PARITY, HARMS } Harm;

/* The set FIX replaces the last line of each deck with one that is the same but for its history. */
static CdcFile *library_of(Sandbox *box, Form form) {
    CdcFile *file = new_file();
    Text set = {0};
    text_printf(&set, "*IDENT FIX\n");
    for (int i = 0; i < DECKS; i++) {
        char path[16];
        Text text = {0};
        snprintf(path, sizeof path, "source/%s", names[i]);
        numbered_lines(&text, names[i], LINES);
        sandbox_write(box, path, text.data);
        text_free(&text);
        text_printf(&set, form == MODIFY ? "*DECK %s\n" : "*/ %s\n", names[i]);
        text_printf(&set, "*D %s.%d\n%s %04d\n", names[i], LINES + (form != MODIFY), names[i],
                    LINES);
    }
    sandbox_write(box, "fix", set.data);
    text_free(&set);
    expect_status(box, 0, "import", "--format", form == MODIFY ? "modify" : "update", "source",
                  "0.tap");
    expect_status(box, 0, "apply", "0.tap", "fix", "--output", "1.tap");
    if (form == SEQUENTIAL) {
        sandbox_write(box, "job", "JOB.\nGET(OLDPL)\nUPDATE(B,N=NEW)\nSAVE(NEW)\n");
        expect_status(box, 0, "run", "--put=OLDPL=1.tap", "--get=NEW=2.tap", "job");
    }
    file_read_tape(file, sandbox_path(box, form == SEQUENTIAL ? "2.tap" : "1.tap"));
    return file;
}

static void harm_block(Image *image, size_t block, Harm harm) {
    if (harm == REMOVED) {
        image_remove(image, block, 1);
    } else if (harm == CUT_AND_FLAGGED) {
        image->items[block].length /= 2;
        image->items[block].flags = 0x80000000;
    } else {
        image->items[block].bytes[image->items[block].length / 3] ^= 0100;
    }
}

/* Returns how many lines a damaged file has. */
static int check_scraps(Sandbox *box, const char *name) {
    char path[300];
    char last[16] = "";
    int lines = 0;
    snprintf(path, sizeof path, "out/%s", name);
    for (const char *line = sandbox_read(box, path); *line; line = strchr(line, '\n') + 1) {
        if (line[0] == '~' || line[0] == '*') {
            continue;
        }
        assert_int_equal(strcspn(line, "\n"), 8);
        assert_true(strncmp(name, "LOST", 4) == 0 || strncmp(line, name, 3) == 0);
        assert_true(strncmp(last, line, 3) != 0 || strncmp(last, line, 8) < 0);
        memcpy(last, line, 8);
        lines++;
    }
    return lines;
}

static void check_salvage(Sandbox *box) {
    int sound = 0;
    int lines = 0;
    shell(box, "rm -rf out");
    expect_status(box, 1, "export", "--salvage", "image", "out");
    DIR *folder = opendir(sandbox_path(box, "out"));
    assert_non_null(folder);
    for (const struct dirent *entry; (entry = readdir(folder));) {
        char path[300];
        snprintf(path, sizeof path, "out/%s", entry->d_name);
        if (strstr(entry->d_name, ".damaged")) {
            lines += check_scraps(box, entry->d_name);
        } else if (entry->d_name[0] != '.') {
            assert_true(has_numbered_lines(box, path, entry->d_name, LINES));
            sound++;
        }
    }
    closedir(folder);
    assert_in_range(sound, DECKS - 2, DECKS);
    assert_in_range(sound * LINES + lines, DECKS * LINES - 512 / 2 - 4, DECKS * LINES);
}

static void harm_every_block(Sandbox *box, const CdcFile *file, int first_harm) {
    for (size_t block = 0;; block++) {
        Image *image = new_image();
        Harm harm = (block + first_harm) % HARMS;
        image->tracks = harm == BAD_PARITY ? SEVEN_WITH_PARITY : NINE_TRACKS;
        image_add_file(image, file);
        size_t blocks = image->count;
        if (block == blocks) {
            return;
        }
        harm_block(image, block, harm);
        image_add_labels(image, "EOF1", 1, (int)blocks);
        image_save(image, box, "image");
        fprintf(stderr, "block %zu, harm %d\n", block, harm);
        check_salvage(box);
    }
}

/* SEED=1 and SEED=2 give each block its other two harms. */
static void run_form(Sandbox *box, Form form, int dump_form) {
    const CdcFile *library = library_of(box, form);
    CdcFile *dump = new_file();
    const char *seed = getenv("SEED");
    if (dump_form >= 0) {
        file_add_dumped(dump, dump_form, "LIB", 1, library);
    }
    harm_every_block(box, dump_form >= 0 ? dump : library, seed ? (int)strtol(seed, NULL, 10) : 0);
}

static void modify(void **state) {
    run_form(*state, MODIFY, -1);
}

static void random_update(void **state) {
    run_form(*state, RANDOM, -1);
}

static void sequential_update(void **state) {
    run_form(*state, SEQUENTIAL, -1);
}

static void modify_in_pfdump(void **state) {
    run_form(*state, MODIFY, PFDUMP);
}

static void update_in_dumppf(void **state) {
    run_form(*state, RANDOM, DUMPPF);
}

/* The sound decks keep their history, and the mended one comes back as a new deck. */
static void a_salvaged_library_goes_back_to_tape(void **state) {
    Sandbox *box = *state;
    for (Form form = MODIFY; form <= SEQUENTIAL; form++) {
        Image *image = new_image();
        image_add_file(image, library_of(box, form));
        image_remove(image, 2, 1);
        image_add_marks(image, 2);
        image_save(image, box, "image");
        shell(box, "rm -rf out again");
        expect_status(box, 2, "export", "image", "out");
        assert_contains(errors_of(box), "--salvage");
        expect_status(box, 1, "export", "--salvage", "image", "out");
        assert_contains(errors_of(box), " is damaged\n");
        shell(box, "rm out/*.damaged; cp source/* out");
        expect_status(box, 0, "modset", "--salvage", "image", "--ident=MEND", "out",
                      "--output=set");
        expect_status(box, 0, "apply", "--salvage", "image", "set", "--output=new.tap");
        expect_status(box, 0, "export", "new.tap", "again");
        shell(box, "diff -x .git source again; git -C again log --format=%s | grep -x FIX");
    }
}

static void a_flagged_block_is_used_only_if_its_deck_reads_well(void **state) {
    Sandbox *box = *state;
    CdcFile *file = new_file();
    Image *image = new_image();
    file_add_library(file, names, LINES, true);
    image_add_file(image, file);
    image_add_marks(image, 2);
    image->items[0].flags = 0x80000000;
    image_save(image, box, "image");
    expect_status(box, 2, "export", "image", "none");
    assert_contains(errors_of(box), "--salvage");
    expect_status(box, 0, "export", "--salvage", "image", "whole");
    assert_true(has_numbered_lines(box, "whole/ONE", "ONE", LINES));
    memset(image->items[0].bytes + 1500, 0xFF, 300);
    image_save(image, box, "image");
    expect_status(box, 1, "export", "--salvage", "image", "out");
    assert_contains(errors_of(box), "deck ONE is damaged");
    image->items[0].flags = 0; /* so that only the deck itself shows the damage */
    image_save(image, box, "image");
    expect_status(box, 1, "export", "image", "none");
    assert_contains(errors_of(box), "--salvage");
    assert_in_range(check_scraps(box, "ONE.damaged"), LINES - 25, LINES - 19);
}

static void a_deck_that_only_the_directory_knows_is_lost(void **state) {
    Sandbox *box = *state;
    CdcFile *file = new_file();
    Image *image = new_image();
    file_add_library(file, names, 1, true);
    file->count -= 19;
    memmove(file->items, file->items + 19, file->count * sizeof *file->items);
    image_add_file(image, file);
    image_add_marks(image, 2);
    image_save(image, box, "image");
    expect_status(box, 1, "export", "image", "out");
    assert_contains(errors_of(box), "LISTS ONE, WHICH IS MISSING");
    expect_status(box, 1, "export", "--salvage", "image", "out");
    assert_contains(errors_of(box), "deck ONE is lost");
    assert_true(has_numbered_lines(box, "out/TEN", "TEN", 1));
}

static void an_image_cut_between_two_decks_is_damaged(void **state) {
    Sandbox *box = *state;
    CdcFile *file = new_file();
    Image *image = new_image();
    file_add_library(file, names, 1, true);
    image_add_file(image, file);
    image_save(image, box, "unmarked");
    expect_status(box, 0, "export", "unmarked", "whole");
    image->count = 2;
    image_save(image, box, "image");
    expect_status(box, 2, "export", "image", "out");
    assert_contains(errors_of(box), "stops before the end of a library");
    expect_status(box, 1, "export", "--salvage", "image", "out");
    assert_true(has_numbered_lines(box, "out/TWO", "TWO", 1));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        sandbox_test(modify),
        sandbox_test(random_update),
        sandbox_test(sequential_update),
        sandbox_test(modify_in_pfdump),
        sandbox_test(update_in_dumppf),
        sandbox_test(a_salvaged_library_goes_back_to_tape),
        sandbox_test(a_flagged_block_is_used_only_if_its_deck_reads_well),
        sandbox_test(an_image_cut_between_two_decks_is_damaged),
        sandbox_test(a_deck_that_only_the_directory_knows_is_lost)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
