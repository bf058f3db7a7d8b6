/* Permanent files across a power cut or kill -9: once a statement has finished its result is there,
 * and while it runs the files are wholly as before it or wholly as after.
 * LIVE_KILLS=200 LIVE_POWER_CUT_STEP=1 gives the full size. */
#include "tests/emu/live/rig.h"
#include "tests/support/random.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

enum { SECTOR_BYTES = 512, MOST_WRITES = 256 };

/* Lines that a version of a file is made of: enough for two sectors. */
enum { VERSION_LINES = 40 };

/* Files have a blank margin, which the printer takes as carriage control. */
static void add_version(Text *text, const char *margin, int version) {
    for (int line = 0; line < VERSION_LINES; line++) {
        text_printf(text, "%sVERSION %d LINE %d\n", margin, version, line);
    }
}

/* Reads files A and B after a deadstart, and after a SAVE that would spoil any track that is both
 * in use and thought free. `found` gets the text of each, with a line END after it. */
static void read_back(Sandbox *box, const char *folder, Text *found) {
    box->environment = NULL;
    int status =
        sandbox_run_deck(box,
                         "JOB.\nNOTE(X)/SPOILER\nREPLACE(X)\nGET(A,B/NA)\nCOPYEI(A,OUTPUT)\n"
                         "NOTE(OUTPUT)/ END\nCOPYEI(B,OUTPUT)\nNOTE(OUTPUT)/ END\n",
                         "--system", folder, NULL);
    if (status != 0) {
        sandbox_show(box);
        fail();
    }
    text_free(found);
    const char *dayfile = strchr(box->output.data, '\f');
    assert_non_null(dayfile);
    assert_lacks(dayfile, "ERROR");
    text_add(found, box->output.data, dayfile - box->output.data);
}

/* `files` has a digit for each version that A holds, a comma, and the same for B. */
static bool holds(const Text *found, const char *files) {
    Text expected = {0};
    for (const char *at = files;; at++) {
        if (*at == ',' || *at == '\0') {
            text_printf(&expected, "END\n");
        } else {
            add_version(&expected, "", *at - '0');
        }
        if (*at == '\0') {
            break;
        }
    }
    bool same = strcmp(expected.data, text_string(found)) == 0;
    text_free(&expected);
    return same;
}

static const struct {
    const char *statement, *files;
} scenario[] = {
    {"", ","}, /* the first deadstart, which formats the pack */
    {"label,v1", ","},
    {"label,v2", ","},
    {"save,v1=a", "1,"},
    {"replace,v2=a", "2,"},
    {"append,a,v1", "21,"},
    {"change,b=a", ",21"},
    {"replace,v1=a", "1,21"},
    {"purge,b", "1,"},
};

enum { STEPS = sizeof scenario / sizeof *scenario };

typedef struct Write {
    off_t offset;
    uint8_t bytes[SECTOR_BYTES];
    int synced; /* so many writes were durable when this one was made */
} Write;

typedef struct Stream {
    Write writes[MOST_WRITES];
    int count, synced;
    int made_by[STEPS]; /* the number of writes when each step had finished */
} Stream;

static void add_write(Stream *stream, const char *line) {
    assert_true(stream->count < MOST_WRITES);
    Write *write = &stream->writes[stream->count++];
    char *digits;
    write->offset = strtol(line + strlen("write "), &digits, 10);
    write->synced = stream->synced;
    assert_int_equal(strlen(++digits), 2 * SECTOR_BYTES);
    for (int i = 0; i < SECTOR_BYTES; i++) {
        write->bytes[i] = strtol((char[]){digits[2 * i], digits[2 * i + 1], '\0'}, NULL, 16);
    }
}

static void record_scenario(Sandbox *box, Stream *stream) {
    Text text = {0};
    for (int version = 1; version <= 2; version++) {
        add_version(&text, " ", version);
        sandbox_write(box, "text", text.data);
        assert_int_equal(
            sandbox_command(box, "tape", "create", version == 1 ? "1.tap" : "2.tap", "text", NULL),
            0);
        text_free(&text);
    }
    for (int step = 1; step < STEPS; step++) {
        text_printf(&text, "%s\n", scenario[step].statement);
    }
    sandbox_write(box, "stdin", text.data);
    text_free(&text);
    box->environment = (char *[]){"LD_PRELOAD=" WRITE_RECORDER, "CDC6600_LOG=1", NULL};
    assert_int_equal(sandbox_command(box, "tty", "--system", "sys", "--tape", "V1=1.tap", "--tape",
                                     "V2=2.tap", NULL),
                     0);
    int step = 0;
    for (char *rest = strstr(box->errors.data, "write "), *line; (line = strsep(&rest, "\n"));) {
        if (strncmp(line, "write ", strlen("write ")) == 0) {
            add_write(stream, line);
        } else if (strcmp(line, "sync") == 0) {
            stream->synced = stream->count;
        } else if (strstr(line, " LOGIN ")) {
            step = 0;
        } else if (strstr(line, " WAITING ")) {
            assert_true(step < STEPS);
            assert_int_equal(stream->synced, stream->count); /* finished means durable */
            stream->made_by[step++] = stream->count;
        }
    }
    assert_int_equal(step, STEPS);
}

/* The pack as a cut after `count` writes leaves it. With `random`, the power failed, and any of
 * the writes since the last sync may be missing, though the very last is there. */
static void rebuild_pack(Sandbox *box, const Stream *stream, int count, Random *random) {
    sandbox_write(box, "cut/user.pack", "");
    int pack = open(sandbox_path(box, "cut/user.pack"), O_WRONLY);
    for (int i = 0; i < count; i++) {
        const Write *write = &stream->writes[i];
        if (!random || i < stream->writes[count - 1].synced || i == count - 1 ||
            random_below(random, 2)) {
            assert_int_equal(pwrite(pack, write->bytes, SECTOR_BYTES, write->offset), SECTOR_BYTES);
        }
    }
    close(pack);
}

static void a_cut_at_any_sector_leaves_old_or_new(void **state) {
    Sandbox *box = *state;
    Stream *stream = calloc(1, sizeof *stream);
    record_scenario(box, stream);
    Random random = {6600};
    Text found = {0};
    int step = 0;
    int packs = 0;
    bool copying = false; /* the label is written, and the catalogue's copy is under way */
    int power_cut_step = rig_size("LIVE_POWER_CUT_STEP", 6);
    for (int count = 1; count <= stream->count; count++) {
        while (count > stream->made_by[step]) {
            step++;
        }
        bool finished = count == stream->made_by[step];
        bool skipped = copying && !finished && count % power_cut_step != 0;
        copying = !finished && (copying || stream->writes[count - 1].offset == 0);
        if (skipped) {
            continue;
        }
        bool may_lose = stream->writes[count - 1].synced < count - 1 && count % power_cut_step == 0;
        for (int power_cut = 0; power_cut <= may_lose; power_cut++, packs++) {
            rebuild_pack(box, stream, count, power_cut ? &random : NULL);
            read_back(box, "cut", &found);
            if (!holds(&found, scenario[step].files) &&
                (finished || step == 0 || !holds(&found, scenario[step - 1].files))) {
                fail_msg("after write %d, in '%s', the files hold:\n%s", count,
                         scenario[step].statement, text_string(&found));
            }
        }
    }
    print_message("%d sector writes, %d packs read back\n", stream->count, packs);
    text_free(&found);
    free(stream);
}

/* A terminal replaces A with each version in turn until the machine is killed. `version` becomes
 * what A held before the last REPLACE. Returns whether that one was seen to finish. */
static bool replace_until_killed(Rig *rig, Random *random, int *version) {
    rig_deadstart(rig, NULL);
    Port *line = rig_log_in(rig, 0, "usernum", "passwrd");
    rig_type(line, "get,v0,v1,v2");
    int64_t shortest = INT64_MAX; /* spreads the kills over a REPLACE, however slow the host */
    for (int i = random_between(random, 2, 4); i > 0; i--) {
        *version = (*version + 1) % 3;
        int64_t start = rig_microseconds();
        port_send(line, "replace,v%d=a\r", *version);
        port_expect(line, "\n/");
        int64_t taken = rig_microseconds() - start;
        shortest = taken < shortest ? taken : shortest;
    }
    port_send(line, "replace,v%d=a\r", (*version + 1) % 3);
    usleep(shortest * random_below(random, 1300) / 1000);
    port_pump(line, 0);
    kill(rig->console.process, SIGKILL);
    assert_int_equal(port_wait(&rig->console), 128 + SIGKILL);
    return port_match(line, "\n/") != NULL;
}

static void random_kills_leave_old_or_new(void **state) {
    Rig *rig = *state;
    Sandbox *box = &rig->box;
    Text found = {0};
    for (int version = 0; version < 3; version++) {
        add_version(&found, " ", version);
        sandbox_write(box, (char[]){'v', (char)('0' + version), '\0'}, found.data);
        text_free(&found);
    }
    assert_int_equal(sandbox_command(box, "run", "--system", "sys", "--put", "V0=v0", "--put",
                                     "V1=v1", "--put", "V2=v2", "--put", "A=v0", NULL),
                     0);
    Random random = {844};
    int version = 0;
    int outcomes[2] = {0};
    for (int kills = rig_size("LIVE_KILLS", 5); kills > 0; kills--) {
        bool seen_to_finish = replace_until_killed(rig, &random, &version);
        assert_int_equal(sandbox_command(box, "disk", "check", "sys", NULL), 0);
        read_back(box, "sys", &found);
        bool is_new = seen_to_finish || !holds(&found, (char[]){(char)('0' + version), ',', '\0'});
        version = (version + is_new) % 3;
        assert_true(holds(&found, (char[]){(char)('0' + version), ',', '\0'}));
        outcomes[is_new]++;
    }
    print_message("%d kills left the old file, and %d the new\n", outcomes[0], outcomes[1]);
    text_free(&found);
}

RIG_MAIN(sandbox_test(a_cut_at_any_sector_leaves_old_or_new),
         RIG_TEST(random_kills_leave_old_or_new))
