/* A short seeded run of the fuzzer's checks, for any compiler. With a folder as its argument, it
 * writes its sound inputs there instead, as a starting corpus for libFuzzer. */
#include "tests/emu/fuzz/parsers.h"
#include "tests/emu/fuzz/tape_seeds.h"
#include "tests/support/random.h"
#include "tests/support/unit.h"

#define SEED(text)                                                                                 \
    { text, sizeof(text) - 1 }

static const struct {
    const char *bytes;
    size_t size;
} seeds[] = {
    SEED(
        "DJOB.\r\n\ta:${1:X}\n~eor\n~bin0123\n~* \xC3\xA9\n~=~eof\n6/7/8/9\nB.\n~include self,A\n\x1A"),
    SEED("D\xFF\xFEJ\0.\0\n\0~\0\n\0"),
    SEED("AONE::\n~eor\n~eor\ntwo \n--EOF--\n~=7/8/9\n~=~=~* x\n~eoi\n"),
    SEED("T\x0F\0\0\0\x04\x20\xC0\0\0\0\0\0\x09\0\0\0\0\0\0\x0F\0\0\0"
         "\6\0\0\0\0\x40\0\0\x10\x0F\6\0\0\0\0\0\0\0\0\0\0\0"),
    SEED("T\6\0\0\0\xB5\x37\x6A\x5E\xC0\0\6\0\0\0\xFE\xFF\xFF\xFF\1\0\0\0A\0\1\0\0\0"),
    {(const char[517]){'P', 1, 2, 3, 0, 4}, 517},
    SEED("S# adds\nP=100\nFL=1000\nX1=5\n100=36211460004600000000\n")};

enum { WRITTEN_SEEDS = sizeof seeds / sizeof seeds[0], SEED_COUNT = WRITTEN_SEEDS + TAPE_SEEDS };

static Text make_seed(int number) {
    Text seed = {0};
    if (number < WRITTEN_SEEDS) {
        text_add(&seed, seeds[number].bytes, seeds[number].size);
    } else {
        add_tape_seed(&seed, number - WRITTEN_SEEDS);
    }
    return seed;
}

static void try_mutation(const Text *seed, Random *random) {
    uint8_t *data = memcpy(malloc(seed->length), seed->data, seed->length);
    int size = (int)seed->length;
    for (int changes = random_below(random, 4); changes > 0; changes--) {
        uint8_t byte = changes % 2 ? data[random_below(random, size)] : random_bits(random);
        data[random_between(random, 1, size - 1)] = byte;
    }
    size -= random_below(random, 3) ? 0 : random_below(random, size);
    assert_int_equal(LLVMFuzzerTestOneInput(data, size), 0);
    free(data);
}

static void mutated_files_keep_the_contracts(void **state) {
    (void)state;
    Random random = {1};
    for (int number = 0; number < SEED_COUNT; number++) {
        Text seed = make_seed(number);
        for (int round = 0; round < (number < WRITTEN_SEEDS ? 100 : 40); round++) {
            try_mutation(&seed, &random);
        }
        text_free(&seed);
    }
}

int main(int argc, char **argv) {
    if (argc == 2) {
        Sandbox corpus = {0};
        snprintf(corpus.folder, sizeof corpus.folder, "%s", argv[1]);
        for (int i = 0; i < SEED_COUNT; i++) {
            Text seed = make_seed(i);
            sandbox_write_bytes(&corpus, (char[]){'a' + i, '\0'}, seed.data, seed.length);
            text_free(&seed);
        }
        return 0;
    }
    const struct CMUnitTest tests[] = {cmocka_unit_test(mutated_files_keep_the_contracts)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
