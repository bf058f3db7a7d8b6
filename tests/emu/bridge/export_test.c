/* Where `export` finds libraries, and how it treats the folder and the clock. */
#include "tests/emu/tape/checks.h"

#include <time.h>

enum { LINES = 400 };
static const char *const first[] = {"ONE", "TWO", NULL};
static const char *const second[] = {"ONE", NULL};

static void save(Sandbox *box, const CdcFile *file) {
    Image *image = new_image();
    image_add_file(image, file);
    image_add_marks(image, 2);
    image_save(image, box, "image");
    shell(box, "rm -rf out");
}

static void save_plain(Sandbox *box) {
    CdcFile *file = new_file();
    file_add_library(file, first, LINES, true);
    save(box, file);
}

static void expect_first_library(Sandbox *box) {
    expect_status(box, 0, "export", "image", "out");
    assert_true(has_numbered_lines(box, "out/ONE", "ONE", LINES));
    assert_true(has_numbered_lines(box, "out/TWO", "TWO", LINES));
}

static void one_library_is_found_wherever_it_lies(void **state) {
    for (int form = 0; form < 8; form++) {
        CdcFile *file = new_file();
        if (form & 1) {
            file_add_text(file, "README", 70);
        }
        if (form & 2) {
            file_add(file, END_OF_FILE);
        }
        file_add_library(file, first, LINES, form & 4);
        file_add(file, END_OF_RECORD);
        file_add_text(file, "AFTER", form & 1);
        save(*state, file);
        expect_first_library(*state);
    }
}

static void no_library_of_several_is_dropped_in_silence(void **state) {
    Sandbox *box = *state;
    for (int form = 0; form < 3; form++) {
        bool in_one_file = form > 0;
        CdcFile *file = new_file();
        const char *name = in_one_file ? "file1+2" : "file2";
        char path[32];
        file_add_library(file, first, LINES, form < 2);
        file_add(file, in_one_file ? END_OF_RECORD : END_OF_FILE);
        file_add_library(file, second, 3, true);
        save(box, file);
        expect_first_library(box);
        assert_contains(errors_of(box), "has 2 libraries");
        shell(box, "rm -rf out all");
        expect_status(box, 0, "export", "--file", name, "image", "out");
        assert_true(has_numbered_lines(box, "out/ONE", "ONE", 3));
        expect_status(box, 0, "export", "--all", "image", "all");
        assert_true(has_numbered_lines(box, "all/file1/TWO", "TWO", LINES));
        snprintf(path, sizeof path, "all/%s/ONE", name);
        assert_true(has_numbered_lines(box, path, "ONE", 3));
        *strrchr(path, '/') = '\0';
        expect_status(box, 0, "modset", "image", "--ident=NONE", path);
        assert_string_equal(box->output.data, "*IDENT NONE\n");
    }
}

/* The directory lists TWO from the first decks, and the second ONE. */
static void a_directory_may_pass_over_a_replaced_deck(void **state) {
    Sandbox *box = *state;
    CdcFile *file = new_file();
    CdcFile *whole = new_file();
    file_add_library(file, first, 1, false);
    file_add_library(file, second, 3, false);
    file_add_library(whole, first, 1, true);
    for (size_t i = whole->count - 21; i < whole->count; i++) {
        file_add(file, i == whole->count - 4 ? 3 : whole->items[i]);
    }
    save(box, file);
    expect_status(box, 0, "export", "image", "out");
    assert_contains(errors_of(box), "deck ONE is there twice");
    assert_true(has_numbered_lines(box, "out/ONE", "ONE", 3));
    assert_true(has_numbered_lines(box, "out/TWO", "TWO", 1));
}

static void libraries_of_every_kind_may_share_a_file(void **state) {
    Sandbox *box = *state;
    sandbox_write(box, "job",
                  "JOB.\nCOPYBR(INPUT,ALL)\nUPDATE(N=A,C=0)\nUPDATE(N=B,C=0,W)\nUPDATE(N=C,C=0)\n"
                  "COPYEI(A,ALL)\nCOPYEI(B,ALL)\nCOPYEI(C,ALL)\nSAVE(ALL)\n~eor\nREAD ME\n"
                  "~eor\n*DECK A\nFIRST\n~eor\n*DECK B\nSECOND\n~eor\n*DECK C\nTHIRD\n");
    expect_status(box, 0, "run", "--get=ALL=all.tap", "job");
    expect_status(box, 0, "export", "--all", "all.tap", "out");
    shell(box, "cd out; cat file1.txt */A */B */C");
    assert_string_equal(box->output.data,
                        "READ ME\n*DECK A\nFIRST\n*DECK B\nSECOND\n*DECK C\nTHIRD\n");
}

static void commit_times_are_right_in_any_zone(void **state) {
    Sandbox *box = *state;
    save_plain(box);
    shell(box, "TZ=JST-9 $CDC6600 export image east >&2; git -C east log --format=%ct");
    assert_in_range(strtol(box->output.data, NULL, 10), time(NULL) - 120, time(NULL));
    shell(box, "TZ=NST3:30NDT,M4.1.0,M10.5.0 $CDC6600 export --clock " TEST_CLOCK " image west >&2;"
               "git -C west log --format=%cI");
    assert_string_equal(box->output.data, TEST_CLOCK "-02:30\n");
}

/* A stand-in for git fails, or signals the export, once the repository is half made. */
static void nothing_blocks_a_retry(void **state) {
    Sandbox *box = *state;
    save_plain(box);
    shell(box,
          "mkdir bin; cat >bin/git <<END\n#!/bin/bash\n"
          "$(command -v git) \"\\$@\"\n"
          "[[ \\$* != *fast-import* ]] || eval \"\\$TROUBLE\"\nEND\nchmod +x bin/git\n"
          "for trouble in 'exit 1' 'kill -TERM $PPID' 'kill -KILL $PPID'; do\n"
          "  for before in true 'mkdir out'; do\n"
          "    $before\n"
          "    if TROUBLE=$trouble PATH=$PWD/bin:$PATH $CDC6600 export image out; then exit 1; fi\n"
          "    [[ $trouble = *KILL* || -z $(find . -name '.cdc6600*' -o -name .git) ]]\n"
          "    $CDC6600 export image out\n"
          "    [ -z \"$(find . -name '.cdc6600*'; git -C out status --short)\" ]\n"
          "    rm -r out\n"
          "  done\n"
          "done");
}

static void a_terminal_sees_decks_done(void **state) {
    Sandbox *box = *state;
    save_plain(box);
    shell(box, "script -qec '$CDC6600 export image out' /dev/null </dev/null");
    assert_contains(box->output.data, "1 of 2 decks done");
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(one_library_is_found_wherever_it_lies),
                                       sandbox_test(no_library_of_several_is_dropped_in_silence),
                                       sandbox_test(a_directory_may_pass_over_a_replaced_deck),
                                       sandbox_test(libraries_of_every_kind_may_share_a_file),
                                       sandbox_test(commit_times_are_right_in_any_zone),
                                       sandbox_test(nothing_blocks_a_retry),
                                       sandbox_test(a_terminal_sees_decks_done)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
