/* LIBMNT on members too large for its memory, against models on the host. */
#include "tests/support/random.h"
#include "tests/support/unit.h"

#include <iconv.h>

enum { LONGEST = 48, SORTED_LINES = 19000, EDITED_LINES = 3000, EDITS = 60, LONGEST_RANGE = 40 };
enum { COMPARED_LINES = 13000, INSERTED_BLOCK = 4500 };

typedef struct Row {
    char text[LONGEST];
    unsigned char key[LONGEST];
    int rank;
} Row;

static void random_text(Random *random, char *to, const char *alphabet, int length) {
    for (int i = 0; i < length; i++) {
        to[i] = alphabet[random_below(random, (int)strlen(alphabet))];
    }
    to[length] = 0;
}

static void write_rows(Sandbox *box, const char *name, const Row *rows, int count) {
    Text text = {0};
    for (int i = 0; i < count; i++) {
        text_printf(&text, "%s\n", rows[i].text);
    }
    sandbox_write(box, name, text_string(&text));
    text_free(&text);
}

/* Runs the commands with file "in" as member A, and expects member A to become the rows. */
static void expect_rows(Sandbox *box, const char *commands, const Row *rows, int count) {
    Text deck = {0};
    text_printf(&deck,
                "JOB,T7777.\nGET(IN)\nMEMBER(PUT,LIB,A,IN)\nLIBMNT(SL)\nMEMBER(GET,LIB,A,OUT)\n"
                "SAVE(OUT)\n~eor\n%s",
                commands);
    write_rows(box, "expected", rows, count);
    if (sandbox_run_deck(box, deck.data, "--put", "IN=in", "--get", "OUT=out", NULL) != 0) {
        sandbox_show(box);
        fail();
    }
    char *expected = strdup(sandbox_read(box, "expected"));
    assert_true(text_expect_equal(expected, sandbox_read(box, "out")));
    free(expected);
    text_free(&deck);
}

static int by_key(const void *a, const void *b) {
    const Row *one = a;
    const Row *other = b;
    int order = memcmp(one->key, other->key, LONGEST);
    return order != 0 ? order : one->rank - other->rank;
}

/* More runs than one merge takes. The C library supplies the collating sequence. */
static void sort_agrees_with_iconv(void **state) {
    static Row rows[SORTED_LINES];
    Random random = {1};
    iconv_t to_ebcdic = iconv_open("IBM037", "ASCII");
    for (int i = 0; i < SORTED_LINES; i++) {
        char key[LONGEST];
        random_text(&random, rows[i].text, "AIJRSZ09.<(+&!$*);-/,%_>?#@'=\"^[]\\",
                    random_between(&random, 1, 10));
        snprintf(key, sizeof key, "%-8.8s", rows[i].text + 1);
        char *from = key;
        char *to = (char *)rows[i].key;
        size_t left = strlen(key);
        size_t room = LONGEST;
        assert_int_equal(iconv(to_ebcdic, &from, &left, &to, &room), 0);
        rows[i].rank = i;
    }
    iconv_close(to_ebcdic);
    write_rows(*state, "in", rows, SORTED_LINES);
    qsort(rows, SORTED_LINES, sizeof(Row), by_key);
    expect_rows(*state, "SORT A, SORTKEY=(2,8);\n", rows, SORTED_LINES);
}

static void move_rows(Row *rows, int *count, int from, int to) {
    memmove(rows + to, rows + from, (size_t)(*count - from) * sizeof(Row));
    *count += to - from;
}

/* Changes, moves, substitutes in or thins a random range, both in the rows and by request. */
static void random_edit(Random *random, Row *rows, int *count, Text *requests) {
    Row held[LONGEST_RANGE];
    int first = random_below(random, *count - LONGEST_RANGE);
    int size = random_between(random, 1, LONGEST_RANGE);
    int kind = random_below(random, 4);
    text_printf(requests, "^+%d;.+%d", first, size - 1);
    memcpy(held, rows + first, (size_t)size * sizeof(Row));
    if (kind == 0) {
        text_printf(requests, "C\nCHANGED\n\\F\n");
        move_rows(rows, count, first + size, first + 1);
        strcpy(rows[first].text, "CHANGED");
    } else if (kind == 1) {
        move_rows(rows, count, first + size, first);
        int place = random_below(random, *count);
        text_printf(requests, "M1^+%dI\n\\B1\\F\n", place);
        move_rows(rows, count, place, place + size);
        memcpy(rows + place, held, (size_t)size * sizeof(Row));
    } else if (kind == 2) {
        text_printf(requests, "S/^./X/\n");
        for (int i = first; i < first + size; i++) {
            rows[i].text[0] = 'X';
        }
    } else {
        text_printf(requests, "GD/ABC/\n");
        for (int i = first + size - 1; i >= first; i--) {
            if (strstr(rows[i].text, "ABC")) {
                move_rows(rows, count, i + 1, i);
            }
        }
    }
}

static void edits_agree_with_an_array(void **state) {
    static Row rows[EDITED_LINES];
    Random random = {2};
    Text requests = {0};
    int count = EDITED_LINES;
    for (int i = 0; i < count; i++) {
        random_text(&random, rows[i].text, "ABCD", random_between(&random, 30, LONGEST - 1));
    }
    write_rows(*state, "in", rows, count);
    text_printf(&requests, "EDIT;\nR A\n");
    for (int i = 0; i < EDITS; i++) {
        random_edit(&random, rows, &count, &requests);
    }
    text_printf(&requests, "Z A\nQ\n");
    expect_rows(*state, requests.data, rows, count);
    text_free(&requests);
}

static int occurrences(const char *text, const char *part) {
    int count = 0;
    for (; (text = strstr(text, part)) != NULL; text++) {
        count++;
    }
    return count;
}

/* Every line is different, so the only shortest answer is the changes that were made. */
static void compare_keeps_its_place_across_windows(void **state) {
    Sandbox *box = *state;
    Random random = {3};
    Text old = {0};
    Text new = {0};
    int changed = 0;
    for (int i = 0; i < COMPARED_LINES; i++) {
        bool differs = random_below(&random, 200) == 0;
        for (int added = 0; i == 5000 && added < INSERTED_BLOCK; added++) {
            text_printf(&new, "B%d\n", added);
        }
        text_printf(&old, "%s%d\n", differs ? "OLD" : "", i);
        text_printf(&new, "%s%d\n", differs ? "NEW" : "", i);
        changed += differs;
    }
    sandbox_write(box, "old", old.data);
    sandbox_write(box, "new", new.data);
    assert_int_equal(sandbox_run_deck(box,
                                      "JOB,T7777.\nGET(OLD,NEW)\nMEMBER(PUT,LIB,A,OLD)\n"
                                      "MEMBER(PUT,LIB,B,NEW)\nLIBMNT(SL,L=REPORT)\nSAVE(REPORT)\n"
                                      "~eor\nCOMPARE A, B, LIMIT=1000;\n",
                                      "--put", "OLD=old", "--put", "NEW=new", "--get",
                                      "REPORT=report", NULL),
                     0);
    const char *report = sandbox_read(box, "report");
    assert_int_equal(occurrences(report, " DELETED "), changed);
    assert_int_equal(occurrences(report, " OLD"), changed);
    assert_int_equal(occurrences(report, " INSERTED "), changed + INSERTED_BLOCK);
    assert_int_equal(occurrences(report, " NEW"), changed);
    text_free(&old);
    text_free(&new);
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(sort_agrees_with_iconv),
                                       sandbox_test(edits_agree_with_an_array),
                                       sandbox_test(compare_keeps_its_place_across_windows)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
