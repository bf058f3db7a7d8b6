/* Random edits of a file of many pages must agree with an array that has a place for every key.
 * Line lengths vary from 1 to 2,048, so that pages split, empty and are rewritten in every way. */
#include "tests/support/random.h"
#include "tests/support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { KEYS = 3000, LONGEST = 2048, STEPS = 6, EDITS_A_STEP = 80, TEXT_LINES = 400 };

typedef struct Model {
    Random random;
    char *lines[KEYS];
    Text commands;
} Model;

static void put(Model *model, int key, const char *text) {
    char *copy = text ? strdup(text) : NULL;
    free(model->lines[key]);
    model->lines[key] = copy;
}

static int next_key(const Model *model, int from) {
    while (from < KEYS && !model->lines[from]) {
        from++;
    }
    return from;
}

static void type_line(Model *model, int key) {
    char text[40];
    snprintf(text, sizeof text, "%.*s%d", random_below(&model->random, 27),
             "ABABCDEFGHIJKLMNOPQRSTUVWX", key);
    text_printf(&model->commands, "TEXT %d\n%s\n#END\n", key, text);
    put(model, key, text);
}

static void delete_lines(Model *model, int first, int last) {
    text_printf(&model->commands, "DELETE %d %d\n", first, last);
    for (int key = first; key <= last; key++) {
        put(model, key, NULL);
    }
}

/* Doubles the line several times. Past the limit it is cut. */
static void lengthen_line(Model *model, int key) {
    for (int times = random_below(&model->random, 9); key < KEYS && times > 0; times--) {
        char text[2 * LONGEST + 1];
        snprintf(text, sizeof text, "%s%s", model->lines[key], model->lines[key]);
        text[LONGEST] = '\0';
        text_printf(&model->commands, "UPDATE %d L%d\n", key, key);
        put(model, key, text);
    }
}

static void alter_lines(Model *model, int first, int last) {
    char pair[3] = {(char)random_between(&model->random, 'A', 'P'), 0, 0};
    pair[1] = (char)(pair[0] + 1);
    text_printf(&model->commands, "ALTER %d %d \"%s\" '*' ALL\n", first, last, pair);
    for (int key = first; key <= last; key++) {
        for (char *at = model->lines[key]; at && (at = strstr(at, pair)) != NULL;) {
            *at++ = '*';
            memmove(at, at + 1, strlen(at));
        }
    }
}

/* The copies stop at the first key in use. */
static void copy_lines(Model *model, int first, int last) {
    int to = random_below(&model->random, KEYS);
    int limit = next_key(model, to);
    if (limit == KEYS) {
        return;
    }
    text_printf(&model->commands, "MOVE %d %d %d I1\n", first, last, to);
    int start = to;
    for (int key = first; key <= last && to < limit; key++) {
        if (model->lines[key] && (key < start || key >= limit)) {
            put(model, to++, model->lines[key]);
        }
    }
}

static void resequence(Model *model) {
    char *kept[KEYS];
    int count = 0;
    for (int key = 0; key < KEYS; key++) {
        if (model->lines[key]) {
            kept[count++] = model->lines[key];
            model->lines[key] = NULL;
        }
    }
    int increment = KEYS / count;
    text_printf(&model->commands, "RESEQUENCE 0 I%d\n", increment);
    for (int i = 0; i < count; i++) {
        model->lines[i * increment] = kept[i];
    }
}

static void edit_at_random(Model *model) {
    int first = random_below(&model->random, KEYS);
    int last = first + random_below(&model->random, 200);
    last = last < KEYS ? last : KEYS - 1;
    int choice = random_below(&model->random, 50);
    if (choice < 15) {
        type_line(model, first);
    } else if (choice < 19) {
        delete_lines(model, first, last);
    } else if (choice < 29) {
        lengthen_line(model, next_key(model, first));
    } else if (choice < 35) {
        alter_lines(model, first, last);
    } else if (choice < 49) {
        copy_lines(model, first, last);
    } else {
        resequence(model);
    }
}

static void random_edits_agree_with_a_model(void **state) {
    Sandbox *box = *state;
    const char *seed = getenv("FEDIT_SEED");
    Model model = {.random = {seed ? strtoull(seed, NULL, 10) : 17}};
    Text text = {0};
    Text deck = {0};
    Text expected = {0};
    for (int i = 0; i < TEXT_LINES; i++) {
        char line[40];
        snprintf(line, sizeof line, "ABCDEFGHIJKLMNOP%d", i);
        text_printf(&text, "%s\n", line);
        put(&model, 7 * i, line);
    }
    text_printf(&deck, "JOB.\nGET(TEXT)\n");
    text_printf(&model.commands, "~eor\nGET TEXT 0 I7\n");
    for (int step = 0; step < STEPS; step++) {
        text_printf(&deck, "FEDIT(W,L=0)\n");
        for (int i = 0; i < EDITS_A_STEP; i++) {
            edit_at_random(&model);
        }
        text_printf(&model.commands, "~eor\n");
    }
    text_printf(&deck, "FEDIT(W,A)\nSAVE(OUT)\n%sWRITE OUT 0 $ KEY\n",
                text_string(&model.commands));
    for (int key = 0; key < KEYS; key++) {
        if (model.lines[key]) {
            text_printf(&expected, "%08d%s\n", key, model.lines[key]);
            put(&model, key, NULL);
        }
    }

    sandbox_write(box, "text", text_string(&text));
    if (sandbox_run_deck(box, text_string(&deck), "--put", "TEXT=text", "--get", "OUT=out", NULL) !=
        0) {
        sandbox_show(box);
        fail();
    }
    assert_true(text_expect_equal(text_string(&expected), sandbox_read(box, "out")));
    text_free(&text);
    text_free(&deck);
    text_free(&expected);
    text_free(&model.commands);
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(random_edits_agree_with_a_model)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
