/* Format 2 of the user pack: damage to a file is noticed and named, and upgrading a pack of format
 * 1 survives a cut. LIVE_UPGRADE_STEP=1 cuts it after every sector, and LIVE_FLIPS sets how many
 * bits are flipped. */
#include "tests/emu/live/pack_v1.h"
#include "tests/emu/live/rig.h"
#include "tests/support/random.h"

enum { SECTOR_BYTES = 512, TRACK_SECTORS = 114, FIRST_FILE_SECTOR = 9 * TRACK_SECTORS };
enum { HEAD_BITS = 24, LINES = 200, FULL_SECTORS = 3 /* of one-word lines, before 8 more */ };

static uint64_t bits_at(const uint8_t *bytes, int first, int count) {
    uint64_t value = 0;
    for (int bit = first; bit < first + count; bit++) {
        value = value << 1 | (bytes[bit / 8] >> (7 - bit % 8) & 1);
    }
    return value;
}

/* Stores NUMBERS on the first track for files, and OTHER on the next. */
static void make_new_pack(Sandbox *box, Text *pack) {
    Text numbers = {0};
    for (int i = 0; i < LINES; i++) {
        text_printf(&numbers, "%d\n", 100 + i);
    }
    sandbox_write(box, "numbers", numbers.data);
    sandbox_write(box, "other", "STILL HERE\n");
    text_free(&numbers);
    assert_int_equal(sandbox_command(box, "run", "--system", "sys", "--put", "NUMBERS=numbers",
                                     "--put", "OTHER=other", NULL),
                     0);
    text_add_file(pack, sandbox_path(box, "sys/user.pack"));
}

static uint8_t *sector_of(Text *pack, int number) {
    return (uint8_t *)pack->data + (size_t)(FIRST_FILE_SECTOR + number) * SECTOR_BYTES;
}

static void set_bits(uint8_t *bytes, int first, int count, uint64_t value) {
    for (int bit = first + count - 1; bit >= first; bit--, value >>= 1) {
        bytes[bit / 8] =
            (uint8_t)((bytes[bit / 8] & ~(0x80 >> bit % 8)) | (value & 1) << (7 - bit % 8));
    }
}

static uint64_t word_of(const uint8_t *sector, int index) {
    return bits_at(sector, HEAD_BITS + 60 * index, 60);
}

/* Gives a sector its head, by the rule in docs/reference/user-pack.md. */
static void seal(uint8_t *sector, int number) {
    enum { MODULUS = 32513 };
    uint64_t words = bits_at(sector, 17, 7);
    uint64_t kind = words == 64 ? 3 : bits_at(sector, 10, 2);
    uint64_t sum = 512 * (uint64_t)number + 128 * kind + words;
    for (int i = 0; i < (int)words; i++) {
        sum += word_of(sector, i) % MODULUS * (uint64_t)(129 - 2 * i);
    }
    uint64_t check = sum % MODULUS + 1;
    set_bits(sector, 0, 17, (check >> 5) << 7 | kind << 5 | check % 32);
}

static void what_is_written_is_as_documented(void **state) {
    Text pack = {0};
    make_new_pack(*state, &pack);
    for (int number = 0; number <= FULL_SECTORS; number++) {
        uint8_t expected[SECTOR_BYTES];
        memcpy(expected, sector_of(&pack, number), SECTOR_BYTES);
        assert_int_equal(bits_at(expected, 17, 7), number < FULL_SECTORS ? 64 : LINES % 64);
        seal(expected, FIRST_FILE_SECTOR + number);
        assert_memory_equal(sector_of(&pack, number), expected, SECTOR_BYTES);
    }
    text_free(&pack);
}

static void expect_damage(Sandbox *box, const Text *pack) {
    sandbox_write_bytes(box, "sys/user.pack", pack->data, pack->length);
    assert_int_equal(sandbox_command(box, "disk", "check", "sys", NULL), 1);
    assert_shows(box->output.data, "FILE NUMBERS OF USER USERNUM IS DAMAGED.");
    assert_lacks(box->output.data, "OTHER");
}

static void any_flipped_bit_is_noticed(void **state) {
    Sandbox *box = *state;
    Text pack = {0};
    Random random = {140};
    make_new_pack(box, &pack);
    for (int flip = 0; flip < rig_size("LIVE_FLIPS", HEAD_BITS + 8); flip++) {
        int number =
            flip < HEAD_BITS ? flip % 2 * FULL_SECTORS : random_below(&random, FULL_SECTORS);
        int bit = flip < HEAD_BITS ? flip : random_below(&random, HEAD_BITS + 64 * 60);
        sector_of(&pack, number)[bit / 8] ^= 0x80 >> bit % 8;
        expect_damage(box, &pack);
        sector_of(&pack, number)[bit / 8] ^= 0x80 >> bit % 8;
    }
    memcpy(sector_of(&pack, 1), sector_of(&pack, 2), SECTOR_BYTES); /* sound, but out of place */
    expect_damage(box, &pack);
    text_free(&pack);
}

static void a_read_fails_with_the_name_and_other_files_open(void **state) {
    Sandbox *box = *state;
    Text pack = {0};
    make_new_pack(box, &pack);
    sector_of(&pack, 2)[40] ^= 4;
    expect_damage(box, &pack);
    static const char *const uses[] = {"COPYSBF(X)", "COPYEI(X,Y)", "SAVE(X=COPY)", "SUBMIT(X)",
                                       "RENAME(OUTPUT=X)"};
    for (size_t i = 0; i < sizeof uses / sizeof *uses; i++) {
        char deck[64];
        snprintf(deck, sizeof deck, "JOB.\nGET(X=NUMBERS)\n%s\n", uses[i]);
        assert_int_equal(sandbox_run_deck(box, deck, "--system", "sys", NULL), 1);
        assert_shows(box->errors.data, "PERMANENT FILE NUMBERS IS DAMAGED AT PRU 3.");
    }
    assert_int_equal(sandbox_command(box, "run", "--system", "sys", "--get", "NUMBERS=got", "--get",
                                     "OTHER=kept", NULL),
                     1);
    assert_null(sandbox_read(box, "got"));
    assert_string_equal(sandbox_read(box, "kept"), "STILL HERE\n");
    assert_int_equal(
        sandbox_command(box, "run", "--system", "sys", "--put", "NUMBERS=numbers", NULL), 0);
    assert_int_equal(sandbox_command(box, "disk", "check", "sys", NULL), 0);
    text_free(&pack);
}

static void flip_and_store(Sandbox *box, Text *pack, int sector, int byte) {
    pack->data[sector * SECTOR_BYTES + byte] ^= 1;
    sandbox_write_bytes(box, "sys/user.pack", pack->data, pack->length);
}

static void a_damaged_label_or_catalogue_is_repaired_from_its_copy(void **state) {
    /* The third commit, of OTHER, has put the area of odd generations in force. */
    enum { AREA = 5 * TRACK_SECTORS, COPY = TRACK_SECTORS, ENTRIES = 13 };
    static const struct {
        int sector, byte;
    } places[] = {{0, 4}, {0, 17}, {0, 24}, {0, 45}, {AREA, 2}, {AREA, 20}, {AREA + ENTRIES, 125}};
    Sandbox *box = *state;
    Text pack = {0};
    make_new_pack(box, &pack);
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        flip_and_store(box, &pack, places[i].sector, places[i].byte);
        assert_int_equal(sandbox_command(box, "disk", "check", "sys", NULL), 2);
        assert_shows(box->errors.data, "DISK REPAIR CAN MEND IT.");
        assert_int_equal(sandbox_command(box, "disk", "repair", "sys", NULL), 0);
        assert_shows(box->output.data, "THE PACK IS SOUND. FILES: 2.");
        assert_int_equal(sandbox_command(box, "run", "--system", "sys", "--get", "OTHER=-", NULL),
                         0);
        assert_string_equal(box->output.data, "STILL HERE\n");
        flip_and_store(box, &pack, places[i].sector, places[i].byte);
    }
    flip_and_store(box, &pack, AREA, 20);
    flip_and_store(box, &pack, COPY, 20);
    assert_int_equal(sandbox_command(box, "disk", "repair", "sys", NULL), 2);
    assert_lacks(box->errors.data, "MEND");
    assert_memory_equal(sandbox_read(box, "sys/user.pack"), pack.data, pack.length);
    text_free(&pack);
}

static void make_old_pack(Sandbox *box) {
    sandbox_write(box, "sys/user.pack", "");
    pack_v1_write(sandbox_path(box, "sys/user.pack"), 1, PACK_V1_NO_BALLAST);
}

/* Every word and mark of the owner's files, as tapes. */
static void fetch_old_files(Sandbox *box, Text *files) {
    assert_int_equal(sandbox_command(box, "run", "--system", "sys", "--user", "OWNER:OLDWORD",
                                     "--get", "NOTES=notes.tap", "--get", "LONG=long.tap", NULL),
                     0);
    text_add_file(files, sandbox_path(box, "notes.tap"));
    text_add_file(files, sandbox_path(box, "long.tap"));
}

static void expect_old_files(Sandbox *box, const Text *before) {
    Text after = {0};
    fetch_old_files(box, &after);
    assert_int_equal(after.length, before->length);
    assert_memory_equal(after.data, before->data, before->length);
    text_free(&after);
}

/* The label's and the catalogue's checksum, over words that run on from sector to sector. */
static uint64_t rotating_sum(const uint8_t *sectors, int count) {
    uint64_t sum = 0;
    for (int i = 0; i < count; i++) {
        sum ^= word_of(sectors + (size_t)(i / 64) * SECTOR_BYTES, i % 64);
        sum = (sum << 7 | sum >> 53) & ((UINT64_C(1) << 60) - 1);
    }
    return sum;
}

/* Turns what pack_v1_write made into format 2, from the description and with none of the product's
 * code. Every later release must open the result, so do not change this to suit one. */
static void convert_to_format_2(Text *pack) {
    enum { FILE_TRACKS = 3, LINK_WORDS = 832, SEALED = 8192 };
    uint8_t *label = (uint8_t *)pack->data;
    uint8_t *catalogue = label + (size_t)5 * TRACK_SECTORS * SECTOR_BYTES;
    for (size_t number = FIRST_FILE_SECTOR; number < pack->length / SECTOR_BYTES; number++) {
        if (bits_at(label + number * SECTOR_BYTES, 0, HEAD_BITS) != 0) {
            seal(label + number * SECTOR_BYTES, (int)number);
        }
    }
    for (int track = 9; track < 9 + FILE_TRACKS; track++) {
        int link = HEAD_BITS + 15 * track;
        set_bits(catalogue, link, 15, bits_at(catalogue, link, 15) + SEALED);
    }
    set_bits(label, HEAD_BITS + 60, 60, 2);
    set_bits(label, HEAD_BITS + 4 * 60, 60,
             rotating_sum(catalogue, LINK_WORDS + 8 * (int)word_of(label, 3)));
    set_bits(label, HEAD_BITS + 5 * 60, 60, rotating_sum(label, 5));
}

static void format_2_opens(void **state) {
    Sandbox *box = *state;
    Text pack = {0};
    Text files = {0};
    make_old_pack(box);
    fetch_old_files(box, &files);
    text_add_file(&pack, sandbox_path(box, "sys/user.pack"));
    convert_to_format_2(&pack);
    sandbox_write_bytes(box, "sys/user.pack", pack.data, pack.length);
    assert_int_equal(sandbox_command(box, "disk", "check", "sys", NULL), 0);
    assert_string_equal(box->output.data, "THE PACK IS SOUND. FILES: 2.\n");
    expect_old_files(box, &files);
    text_free(&pack);
    text_free(&files);
}

static void reading_leaves_format_1_as_it_is(void **state) {
    Sandbox *box = *state;
    Text pack = {0};
    Text files = {0};
    make_old_pack(box);
    text_add_file(&pack, sandbox_path(box, "sys/user.pack"));
    fetch_old_files(box, &files);
    assert_int_equal(sandbox_command(box, "disk", "check", "sys", NULL), 0);
    assert_shows(box->output.data, "CANNOT BE CHECKED: 2.");
    assert_memory_equal(sandbox_read(box, "sys/user.pack"), pack.data, pack.length);
    text_free(&pack);
    text_free(&files);
}

static void an_upgrade_survives_a_cut(void **state) {
    Sandbox *box = *state;
    Text files = {0};
    make_old_pack(box);
    fetch_old_files(box, &files);
    int cuts = 0;
    for (int writes = 0;; writes += rig_size("LIVE_UPGRADE_STEP", 14), cuts++) {
        char setting[48];
        snprintf(setting, sizeof setting, "CDC6600_CUT_WRITES=%d", writes);
        make_old_pack(box);
        box->environment = (char *[]){setting, NULL};
        int status = sandbox_command(box, "disk", "upgrade", "sys", NULL);
        box->environment = NULL;
        expect_old_files(box, &files);
        if (status == 0) {
            break;
        }
        assert_int_equal(status, 2);
        assert_int_equal(sandbox_command(box, "disk", "upgrade", "sys", NULL), 0);
        assert_lacks(box->output.data, "CANNOT BE CHECKED");
    }
    print_message("%d cuts\n", cuts);
    assert_true(cuts > 0);

    /* The first sector of NOTES, which format 1 could not have checked. */
    Text pack = {0};
    text_add_file(&pack, sandbox_path(box, "sys/user.pack"));
    sector_of(&pack, TRACK_SECTORS)[4] ^= 1;
    sandbox_write_bytes(box, "sys/user.pack", pack.data, pack.length);
    assert_int_equal(sandbox_command(box, "disk", "check", "sys", NULL), 1);
    assert_shows(box->output.data, "FILE NOTES");
    text_free(&pack);
    text_free(&files);
}

RIG_MAIN(sandbox_test(what_is_written_is_as_documented), sandbox_test(format_2_opens),
         sandbox_test(any_flipped_bit_is_noticed),
         sandbox_test(a_read_fails_with_the_name_and_other_files_open),
         sandbox_test(a_damaged_label_or_catalogue_is_repaired_from_its_copy),
         sandbox_test(reading_leaves_format_1_as_it_is), sandbox_test(an_upgrade_survives_a_cut))
