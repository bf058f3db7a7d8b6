/* The scratch store, the name table and the sort, on the host, against plain arrays. */
#include "nos-support/lib/containers/scratch.h"
#include "nos-support/lib/containers/sort.h"
#include "nos-support/lib/containers/table.h"
#include "tests/nos-support/lib/library_test.h"

static word random_word(Random *random) {
    return random_bits(random) & word_not(0);
}

/* Three pages of cache, so that nearly every access goes to the file. */
static void the_store_holds_what_an_array_would(void **state) {
    enum { MOST = 20000, PIECE = 200 };
    static word model[MOST + PIECE];
    word piece[PIECE];
    Random random = {1};
    (void)state;
    scratch_start(NAME("PAGES"), 6, 3);
    for (int end = 1; end < MOST;) {
        int count = random_between(&random, 1, PIECE);
        bool zeros = random_below(&random, 4) == 0;
        for (int i = 0; i < count; i++) {
            model[end + i] = zeros ? 0 : random_word(&random);
        }
        assert_int_equal(scratch_add(zeros ? NULL : model + end, count), end);
        end += count;
        int at = random_between(&random, 1, end - 1);
        model[at] = random_word(&random);
        scratch_put(at, model[at]);
        at = random_between(&random, 1, end - count);
        scratch_read(at, piece, count);
        assert_memory_equal(piece, model + at, count * sizeof(word));
        count = count < VIEW_WORDS ? count : VIEW_WORDS;
        assert_memory_equal(scratch_view(at, count), model + at, count * sizeof(word));
    }
    for (int at = 1; at < MOST; at++) {
        assert_int_equal(scratch_get(at), model[at]);
    }
    scratch_clear();
    assert_int_equal(file_flags(NAME("PAGES")), 0);
    assert_int_equal(scratch_end(), 1);
}

static void a_table_finds_every_name_and_no_other(void **state) {
    enum { NAMES = 3000 };
    NameTable table = {0};
    (void)state;
    for (int i = 0; i < 2 * NAMES; i++) {
        table_put(&table, decimal_field(i % NAMES * 2), i);
    }
    assert_int_equal(table.list.count, NAMES);
    for (int i = 0; i < 2 * NAMES; i++) {
        assert_int_equal(table_find(&table, decimal_field(i)), i % 2 ? -1 : NAMES + i / 2);
    }
    table_clear(&table);
    assert_int_equal(table_find(&table, decimal_field(0)), -1);
}

enum { PLACE_BITS = 12 };

static bool has_smaller_key(word a, word b) {
    return a >> PLACE_BITS < b >> PLACE_BITS;
}

/* Each item ends in its first place, so a stable sort leaves the whole words ascending. */
static void the_sort_is_stable(void **state) {
    enum { MOST = 100 };
    Random random = {2};
    (void)state;
    for (int count = 0; count <= MOST; count++) {
        word items[MOST];
        word spare[MOST / 2];
        for (int i = 0; i < count; i++) {
            items[i] = (word)random_below(&random, 10) << PLACE_BITS | (word)i;
        }
        sort_words(items, spare, count, has_smaller_key);
        for (int i = 1; i < count; i++) {
            assert_true(items[i - 1] < items[i]);
        }
    }
}

int run_container_tests(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_store_holds_what_an_array_would),
                                       cmocka_unit_test(a_table_finds_every_name_and_no_other),
                                       cmocka_unit_test(the_sort_is_stable)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
