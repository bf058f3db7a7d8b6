/* run-cases [--keep] FILE [PART-OF-A-NAME]: runs the end-to-end cases of docs/internals/testing.md.
 */
#include "tests/support/case_checks.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_WORDS = 255 };

typedef struct Words {
    Text texts[MOST_WORDS];
    char *at[MOST_WORDS + 1];
    int count;
} Words;

/* One command of a case. */
typedef struct Step {
    Words arguments, environment;
    int status;
} Step;

static Text *new_word(Words *words) {
    if (words->count == MOST_WORDS) {
        fputs("a case has too many arguments\n", stderr);
        _exit(2);
    }
    text_add(&words->texts[words->count], "", 0);
    return &words->texts[words->count++];
}

static char **word_list(Words *words) {
    for (int i = 0; i < words->count; i++) {
        words->at[i] = words->texts[i].data;
    }
    return words->at;
}

static void free_words(Words *words) {
    while (words->count > 0) {
        text_free(&words->texts[--words->count]);
    }
}

/* Splits the rest of a line. */
static void add_words(Words *words, const char *line) {
    char root[PATH_MAX];
    while (*(line += strspn(line, " ")) != '\n') {
        Text *word = new_word(words);
        for (bool quoted = false; *line != '\n' && (quoted || *line != ' '); line++) {
            if (*line == '\'') {
                quoted = !quoted;
            } else if (after_prefix(line, "$ROOT") && getcwd(root, sizeof root)) {
                text_printf(word, "%s", root);
                line += strlen("$ROOT") - 1;
            } else {
                text_add(word, line, 1);
            }
        }
    }
}

static void read_settings(const CaseFile *file, const Section *settings, Step *step) {
    const char *body = settings->body.data;
    const char *command = after_prefix(body, "command:") ? body : strstr(body, "\ncommand:");
    add_words(&step->arguments, command ? "cdc6600\n" : "cdc6600 run --clock " TEST_CLOCK "\n");
    if (command) {
        add_words(&step->arguments, strchr(command, ':') + 1);
    }
    for (const char *line = body; *line; line = strchr(line, '\n') + 1) {
        const char *value = line + strcspn(line, ":") + 1;
        if (after_prefix(line, "status:")) {
            step->status = (int)strtol(value, NULL, 10);
        } else if (after_prefix(line, "options:")) {
            add_words(&step->arguments, value);
        } else if (after_prefix(line, "environment:")) {
            add_words(&step->environment, value);
        } else if (!after_prefix(line, "command:") && !after_prefix(line, "needs: shared\n")) {
            case_file_reject(file, settings->line, "unknown setting", line);
        }
    }
}

static void write_escaped(Sandbox *box, const char *name, const char *text) {
    Text bytes = {0};
    for (; *text; text++) {
        char byte = *text;
        if (byte == '\\' && text[1] == 'x' && text[2] && text[3]) {
            byte = (char)strtol((char[]){text[2], text[3], '\0'}, NULL, 16);
            text += 3;
        } else if (byte == '\\') {
            text++;
            byte = *text == 'n' ? '\n' : *text == 'r' ? '\r' : *text == 't' ? '\t' : *text;
        }
        text_add(&bytes, &byte, *text != '\n');
    }
    sandbox_write_bytes(box, name, bytes.data, bytes.length);
    text_free(&bytes);
}

static void prepare(const Section *section, Step *step, Sandbox *box) {
    const char *argument = section->argument;
    char name[PATH_MAX];
    switch (section->kind) {
    case SECTION_DECK:
        snprintf(name, sizeof name, "deck%d.job", section->line);
        sandbox_write(box, name, section->body.data);
        text_printf(new_word(&step->arguments), "%s", name);
        break;
    case SECTION_PUT:
        snprintf(name, sizeof name, "%s" PUT_SUFFIX, argument);
        sandbox_write(box, name, section->body.data);
        text_printf(new_word(&step->arguments), "--put=%s=%s", argument, name);
        break;
    case SECTION_GET:
        snprintf(name, sizeof name, "%s" GET_SUFFIX, argument);
        unlink(sandbox_path(box, name));
        text_printf(new_word(&step->arguments), "--get=%s=%s", argument, name);
        break;
    case SECTION_FILE:
    case SECTION_STDIN:
        sandbox_write(box, *argument ? argument : "stdin", section->body.data);
        break;
    case SECTION_BYTES:
        write_escaped(box, argument, section->body.data);
        break;
    default:
        break;
    }
}

/* Runs the command that *sections opens, and leaves *sections at the next one. */
static bool run_step(const CaseFile *file, const Section **sections, Sandbox *box) {
    const Section *settings = *sections;
    Step step = {0};
    read_settings(file, settings, &step);
    unlink(sandbox_path(box, "stdin"));
    const Section *end = settings->next;
    for (; end && end->kind != SECTION_SETTINGS; end = end->next) {
        prepare(end, &step, box);
    }
    box->environment = word_list(&step.environment);
    bool good =
        sandbox_execute(box, (const char *const *)word_list(&step.arguments)) == step.status;
    if (!good) {
        fprintf(stderr, "%s:%d: expected exit status %d\n", file->path, settings->line,
                step.status);
    }
    for (const Section *section = settings; good && section != end; section = section->next) {
        good = section_holds(file, section, box);
    }
    if (!good) {
        fputs("  command:", stderr);
        for (int i = 0; i < step.arguments.count; i++) {
            fprintf(stderr, " %s", step.arguments.at[i]);
        }
        fputc('\n', stderr);
        sandbox_show(box);
    }
    free_words(&step.arguments);
    free_words(&step.environment);
    *sections = end;
    return good;
}

static bool run_case(const CaseFile *file, const Case *test, bool keep) {
    Sandbox box;
    sandbox_open(&box);
    bool good = true;
    for (const Section *sections = test->sections; good && sections;) {
        good = run_step(file, &sections, &box);
    }
    if (!good && keep) {
        fprintf(stderr, "  kept %s\n", box.folder);
        box.folder[0] = '\0';
    }
    if (!good) {
        fprintf(stderr, "FAILED %s:%d: %s\n\n", file->path, test->line, test->name);
    }
    sandbox_close(&box);
    return good;
}

int main(int argc, char **argv) {
    bool keep = argc > 1 && strcmp(argv[1], "--keep") == 0;
    argc -= keep;
    argv += keep;
    if (argc < 2 || argc > 3) {
        fputs("usage, in the project's root: run-cases [--keep] FILE [PART-OF-A-NAME]\n", stderr);
        return 2;
    }
    CaseFile file;
    case_file_read(&file, argv[1]);
    int passed = 0;
    int failed = 0;
    int skipped = 0;
    for (const Case *test = file.cases; test; test = test->next) {
        if (test->is_definition || (argc == 3 && !strstr(test->name, argv[2]))) {
            continue;
        }
        if (test->needs_shared && !shared_is_present()) {
            skipped++;
        } else {
            ++*(run_case(&file, test, keep) ? &passed : &failed);
        }
    }
    printf("%s: %d passed, %d failed, %d skipped\n", file.path, passed, failed, skipped);
    case_file_free(&file);
    return failed > 0 || passed + skipped == 0 ? 1 : passed == 0 ? TEST_SKIPPED : 0;
}
