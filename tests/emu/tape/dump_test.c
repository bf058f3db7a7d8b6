/* Dumps of permanent files: listing, extracting and loading them. */
#include "tests/emu/tape/checks.h"

static const char *const decks[] = {"ONE", "TWO", NULL};
static const char marked_text[] = "A 0001\n~eor\n~eor\nB 0001\n~eof\nC 0001\n";

/* NOTES fills a whole number of PRUs. Two users have a file called MARKS. */
static Image *dump_tape(DumpForm form) {
    CdcFile *files[] = {new_file(), new_file(), new_file(), new_file()};
    const char *names[] = {"NOTES", "OPL", "MARKS", "MARKS"};
    CdcFile *dump = new_file();
    Image *image = new_image();
    file_add_text(files[0], "NOTES", 128);
    file_add_library(files[1], decks, 400, true);
    file_add(files[1], END_OF_FILE);
    file_add_text(files[2], "A", 1);
    file_add(files[2], END_OF_RECORD);
    file_add_text(files[2], "B", 1);
    file_add(files[2], END_OF_FILE);
    file_add_text(files[2], "C", 1);
    file_add_text(files[3], "OTHER", 2);
    if (form == PFDUMP) {
        file_add_dump_label(dump);
    }
    for (int i = 0; i < 4; i++) {
        file_add_dumped(dump, form, names[i], i < 3 ? 01234 : 077, files[i]);
        if (form == RECLAIM && i == 1) { /* each dump added to the tape is a file of it */
            file_add(dump, END_OF_FILE);
        }
    }
    if (form == PFDUMP) {
        file_add_dump_end(dump);
    }
    image_add_file(image, dump);
    image_add_marks(image, 2);
    return image;
}

static void each_form_is_listed_extracted_and_exported(void **state) {
    Sandbox *box = *state;
    for (DumpForm form = PFDUMP; form <= DUMPPF; form++) {
        image_save(dump_tape(form), box, "dump");
        shell(box, "rm -rf out one all");
        expect_status(box, 0, "tape", "extract", "dump", "out");
        assert_contains(box->output.data, "256  001-NOTES.txt  user index 1234, 1977-10-07\n");
        assert_true(has_numbered_lines(box, "out/001-NOTES.txt", "NOTES", 128));
        assert_string_equal(sandbox_read(box, "out/003-MARKS.txt"), marked_text);
        expect_status(box, 0, "export", "out/002-OPL.tap", "one");
        assert_true(has_numbered_lines(box, "one/TWO", "TWO", 400));
        expect_status(box, 0, "export", "--all", "dump", "all");
        assert_true(has_numbered_lines(box, "all/OPL/ONE", "ONE", 400));
        assert_string_equal(sandbox_read(box, "all/MARKS.txt"), marked_text);
        assert_true(has_numbered_lines(box, "all/MARKS-2.txt", "OTHER", 2));
    }
}

static void loading_replaces_nothing_unasked(void **state) {
    Sandbox *box = *state;
    for (DumpForm form = PFDUMP; form <= DUMPPF; form += 2) {
        image_save(dump_tape(form), box, "dump");
        shell(box, "rm -rf system");
        expect_status(box, 1, "tape", "load", "--system=system", "dump");
        assert_contains(box->output.data, "AN EARLIER FILE OF THE DUMP HAS THAT NAME");
        sandbox_write(box, "job", "JOB.\nATTACH(OPL)\nMODIFY(F,C=0,S,I=0)\nSAVE(SOURCE)\n");
        expect_status(box, 0, "run", "--system=system", "--get=MARKS=m", "--get=SOURCE=s", "job");
        assert_string_equal(sandbox_read(box, "m"), marked_text);
        assert_contains(sandbox_read(box, "s"), "TWO 0400\n");
        expect_status(box, 1, "tape", "load", "--system=system", "--index=77", "dump");
        assert_contains(errors_of(box), "--replace");
        expect_status(box, 0, "tape", "load", "--system=system", "--index=77", "--replace", "dump");
        expect_status(box, 0, "run", "--system=system", "--get=MARKS=m");
        assert_true(has_numbered_lines(box, "m", "OTHER", 2));
    }
}

static void jobs_take_files_out_of_a_dump(void **state) {
    Sandbox *box = *state;
    image_save(dump_tape(RECLAIM), box, "dump");
    sandbox_write(box, "job",
                  "JOB.\nLABEL(TAPE,VSN=V)\nPFLOAD(PF=MARKS,UI=1234)\n"
                  "RECLAIM,DB=BASE,Z./LIST,UN=ANY,TN=V\n"
                  "RECLAIM,DB=BASE,Z./COPY,PF=*/NOTES,OPL\nSAVE(NOTES=COPIED)\n"
                  "RECLAIM,DB=BASE.\n~eor\nLOAD,RP=Y,PF=NOTES\n");
    expect_status(box, 0, "run", "--tape=V=dump", "--get=MARKS=m", "--get=COPIED=c",
                  "--get=NOTES=n", "job");
    assert_contains(box->output.data, "MARKS    USER INDEX 77");
    assert_string_equal(sandbox_read(box, "m"), marked_text);
    assert_true(has_numbered_lines(box, "c", "NOTES", 128));
    assert_true(has_numbered_lines(box, "n", "NOTES", 128));

    sandbox_write(box, "job", "JOB.\nGET(DUMP)\nPFLOAD(T=DUMP,PF=NOSUCH)\n");
    expect_status(box, 1, "run", "--put=NOTES=dump", "--put=DUMP=dump", "--get=NOTES=put", "job");
    assert_contains(errors_of(box), "NOSUCH IS NOT IN THE DUMP");
    assert_true(has_numbered_lines(box, "put", "NOTES", 128));
}

static void a_damaged_file_is_named_and_the_others_are_loaded(void **state) {
    Sandbox *box = *state;
    Image *image = dump_tape(PFDUMP);
    image_remove(image, 4, 1);
    image_save(image, box, "dump");
    expect_status(box, 2, "tape", "load", "--system=system", "--index=1234", "dump");
    assert_contains(errors_of(box), "file OPL is damaged, and is not loaded");
    expect_status(box, 1, "run", "--system=system", "--get=NOTES=n", "--get=OPL=o.tap");
    assert_true(has_numbered_lines(box, "n", "NOTES", 128));
    assert_null(sandbox_read(box, "o.tap"));
}

/* The file's 256 words fill a piece, so its end of record comes in an empty one. */
static void pfdump_writes_the_layout(void **state) {
    Sandbox *box = *state;
    CdcFile *files[] = {new_file(), new_file(), new_file()};
    Image *image = new_image();
    file_add_text(files[0], "ONE", 256);
    file_add(files[0], END_OF_FILE);
    file_add_text(files[0], "TWO", 3);
    file_add_dumped(files[1], RECLAIM, "TEXT", 0, files[0]);
    image_add_file(image, files[0]);
    image_add_marks(image, 2);
    image_save(image, box, "text");
    sandbox_write(box, "job", "JOB.\nLABEL(TAPE,VSN=V,PO=W)\nPFDUMP.\n");
    expect_status(box, 0, "run", "--clock=1977-10-07", "--put=TEXT=text", "--tape=V=dump.tap",
                  "job");
    file_read_tape(files[2], sandbox_path(box, "dump.tap"));
    assert_memory_equal(files[1], files[2], sizeof(CdcFile));
}

/* Every block is sound, but a control word claims more than the record has. */
static void a_dump_that_contradicts_itself_is_damaged(void **state) {
    Sandbox *box = *state;
    CdcFile *text = new_file();
    CdcFile *dump = new_file();
    Image *image = new_image();
    file_add_text(text, "SHORT", 5);
    file_add_dumped(dump, RECLAIM, "SHORT", 1, text);
    dump->items[17] += 100;
    image_add_file(image, dump);
    image_add_marks(image, 2);
    image_save(image, box, "dump");
    expect_status(box, 2, "tape", "extract", "dump", "out");
    assert_contains(errors_of(box), "the dump is damaged in file SHORT");
    assert_true(has_numbered_lines(box, "out/001-SHORT.txt", "SHORT", 5));
    sandbox_write(box, "job", "JOB.\nLABEL(TAPE,VSN=V)\nPFLOAD.\n");
    expect_status(box, 1, "run", "--tape=V=dump", "job");
    assert_contains(errors_of(box), "SHORT - THE DUMP IS DAMAGED");
}

static void a_dump_says_which_of_its_reels_are_missing(void **state) {
    static const struct {
        int reel;
        uint64_t last_record;
        int status;
        const char *message;
    } forms[] = {{2, 077000, 2, "says reel 2, where reel 1 should be"},
                 {1, 040000, 2, "the rest of the dump is on another reel"},
                 {1, 0, 0, "no end record"}};
    Sandbox *box = *state;
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        CdcFile *text = new_file();
        CdcFile *dump = new_file();
        Image *image = new_image();
        file_add_text(text, "NOTES", 5);
        file_add_dump_label(dump);
        dump->items[2] = forms[i].reel;
        file_add_dumped(dump, PFDUMP, "NOTES", 1, text);
        if (forms[i].last_record != 0) {
            file_add(dump, forms[i].last_record);
            file_add(dump, END_OF_RECORD);
        }
        image_add_file(image, dump);
        image_add_marks(image, 2);
        image_save(image, box, "dump");
        shell(box, "rm -rf out");
        expect_status(box, forms[i].status, "tape", "extract", "dump", "out");
        assert_contains(errors_of(box), forms[i].message);
        assert_true(has_numbered_lines(box, "out/001-NOTES.txt", "NOTES", 5));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        sandbox_test(each_form_is_listed_extracted_and_exported),
        sandbox_test(loading_replaces_nothing_unasked),
        sandbox_test(jobs_take_files_out_of_a_dump),
        sandbox_test(a_damaged_file_is_named_and_the_others_are_loaded),
        sandbox_test(a_dump_says_which_of_its_reels_are_missing),
        sandbox_test(pfdump_writes_the_layout),
        sandbox_test(a_dump_that_contradicts_itself_is_damaged)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
