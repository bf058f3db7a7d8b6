/* Assembles every COMPASS program on the machine and on the host, and compares the records: the
 * repository's own sources, and some that the compiler made for the system pack. A source without
 * IDENT is part of another, so it is covered by whatever includes it. */
#include "devices/media/tape_format.h"
#include "tests/support/unit.h"
#include "tools/compass/compass.h"

#include <glob.h>
#include <libgen.h>

enum { TIME_WORD = 3, MOST_INCLUDED = 20 };

/* The words that the machine wrote. */
typedef struct Capture {
    RecordSink sink;
    Text words;
    int records;
} Capture;

static void capture_words(RecordSink *sink, const uint64_t *words, size_t count) {
    text_add(&((Capture *)sink)->words, words, count * sizeof *words);
}

static void capture_end(RecordSink *sink, int level) {
    ((Capture *)sink)->records += level == LEVEL_RECORD;
}

static bool is_program(const char *path) {
    Text text = {0};
    assert_true(text_add_file(&text, path));
    bool found = strstr(text_string(&text), " IDENT ") != NULL;
    text_free(&text);
    return found;
}

typedef struct Job {
    Text deck;
    Text puts[MOST_INCLUDED + 1];
    const char *argv[2 * MOST_INCLUDED + 12];
    int count, argc;
} Job;

static void add_file(Job *job, const char *name, int length, const char *path) {
    char full[PATH_MAX];
    assert_true(job->count <= MOST_INCLUDED);
    Text *put = &job->puts[job->count++];
    text_printf(put, "%.*s=%s", length, name, realpath(path, full));
    text_printf(&job->deck, "GET(%.*s)\n", length, name);
    job->argv[job->argc++] = "--put";
    job->argv[job->argc++] = put->data;
}

/* Files with names in capitals, beside the source, are what its XTEXT statements read. */
static void add_included_files(Job *job, const char *path) {
    char folder[PATH_MAX];
    Text pattern = {0};
    glob_t found;
    snprintf(folder, sizeof folder, "%s", path);
    text_printf(&pattern, "%s/[[:upper:]]*.cmp", dirname(folder));
    glob(pattern.data, 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *name = strrchr(found.gl_pathv[i], '/') + 1;
        add_file(job, name, (int)strcspn(name, "."), found.gl_pathv[i]);
    }
    globfree(&found);
    text_free(&pattern);
}

static void assemble_on_machine(Sandbox *box, const char *path, Capture *capture) {
    Job job = {.argv = {"cdc6600", "run", "--clock", TEST_CLOCK, "--get", "LGO=lgo.tap", "deck"},
               .argc = 7};
    Problem problem;
    text_printf(&job.deck, "JOB,T7777.\n");
    add_file(&job, "SOURCE", 6, path);
    add_included_files(&job, path);
    text_printf(&job.deck, "COMPASS(I=SOURCE,L=0,A)\nSAVE(LGO)\n");
    sandbox_write(box, "deck", job.deck.data);
    if (sandbox_execute(box, job.argv) != 0) {
        sandbox_show(box);
        fail_msg("%s did not assemble on the machine", path);
    }
    assert_true(file_to_records(sandbox_path(box, "lgo.tap"), CODE_DISPLAY, &capture->sink, NULL,
                                &problem));
    text_free(&job.deck);
    for (int i = 0; i < job.count; i++) {
        text_free(&job.puts[i]);
    }
}

static void compare_record(const char *path, const CompassRecord *host, const uint64_t *words) {
    for (size_t i = 0; i < host->count; i++) {
        if (i != TIME_WORD && words[i] != host->words[i]) {
            fail_msg("%s: word %zo is %020lo on the host and %020lo on the machine", path, i,
                     host->words[i], words[i]);
        }
    }
}

static void compare(Sandbox *box, const char *path) {
    struct tm clock = {0};
    CompassRecord host;
    Capture machine = {.sink = {capture_words, capture_end}};
    strptime(TEST_CLOCK, "%Y-%m-%d", &clock);
    assert_int_equal(compass_assemble_file(path, &(CompassOptions){.clock = &clock}, &host), 0);
    assemble_on_machine(box, path, &machine);
    const uint64_t *words = (const uint64_t *)machine.words.data;
    size_t left = machine.words.length / sizeof *words;
    CompassRecord record;
    for (size_t at = 0; compass_next_record(&host, &at, &record); machine.records--) {
        assert_true(record.count <= left);
        compare_record(path, &record, words);
        words += record.count;
        left -= record.count;
    }
    assert_int_equal(machine.records, 0);
    assert_int_equal(left, 0);
    print_message("%s: %zu words\n", path, host.count);
    compass_free_record(&host);
    text_free(&machine.words);
}

static void compare_all(Sandbox *box, const char *pattern) {
    glob_t found;
    int programs = 0;
    assert_int_equal(glob(pattern, GLOB_BRACE, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        if (is_program(found.gl_pathv[i]) && strstr(found.gl_pathv[i], "kernel/pp/") == NULL) {
            compare(box, found.gl_pathv[i]);
            programs++;
        }
    }
    assert_true(programs > 0);
    globfree(&found);
}

/* A pattern within the build's folder of guest programs. */
static void compare_built(Sandbox *box, const char *names) {
    Text pattern = {0};
    const char *command = getenv("CDC6600");
    assert_non_null(command);
    text_printf(&pattern, "%.*s/guest/%s.cmp", (int)(strrchr(command, '/') - command), command,
                names);
    compare_all(box, pattern.data);
    text_free(&pattern);
}

/* The kernel's PP programs include a generated file, so the build's copies stand in for them. */
static void written_sources(void **state) {
    compare_built(*state, "pp/*");
    compare_all(*state, "{nos-support,tests,tools,docs,disk-images}/{.,*,*/*,*/*/*,*/*/*/*}/*.cmp");
}

/* These two hold most of the fragments written in COMPASS. COMPILED=* in the environment takes them
 * all. */
static void compiled_sources(void **state) {
    const char *names = getenv("COMPILED");
    compare_built(*state, names != NULL ? names : "{exec,loader}");
}

int main(void) {
    const struct CMUnitTest tests[] = {sandbox_test(written_sources),
                                       sandbox_test(compiled_sources)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
