/* The operator's PP programs: starting one, lending it the console, and getting DSD back. */
#include "tests/emu/live/rig.h"

#include <limits.h>
#include <zlib.h>

#define CAPTION "D R A W S"

/* Leaves the example in the sandbox as ball.cmp. */
static void copy_example(Sandbox *box) {
    Text source = {0};
    text_add_file(&source, "disk-images/examples/ball.cmp");
    sandbox_write(box, "ball.cmp", source.data);
    text_free(&source);
}

static uint32_t number_at(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | bytes[1] << 16 | bytes[2] << 8 | bytes[3];
}

/* The width and height of the lit part of a PNG file that has one IDAT chunk and no filters. */
static void measure_light(Sandbox *box, const char *name, int size[2]) {
    enum { WIDTH_AT = 16, HEIGHT_AT = 20, DATA_LENGTH_AT = 33, DATA_AT = 41 };
    const uint8_t *file = (const uint8_t *)sandbox_read(box, name);
    assert_memory_equal(file, "\211PNG\r\n\032\n", 8);
    uint32_t length = number_at(file + DATA_LENGTH_AT);
    assert_int_equal(number_at(file + DATA_AT + length), crc32(0, file + DATA_AT - 4, length + 4));
    int row_bytes = 3 * (int)number_at(file + WIDTH_AT) + 1;
    uLong bytes = (uLong)row_bytes * number_at(file + HEIGHT_AT);
    uint8_t *rows = malloc(bytes);
    assert_int_equal(uncompress(rows, &bytes, file + DATA_AT, length), Z_OK);
    int low[2] = {INT_MAX, INT_MAX};
    int high[2] = {0, 0};
    for (int at = 0; at < (int)bytes; at++) {
        int place[2] = {at % row_bytes / 3, at / row_bytes};
        for (int axis = 0; axis < 2 && rows[at] > 0x80; axis++) {
            low[axis] = place[axis] < low[axis] ? place[axis] : low[axis];
            high[axis] = place[axis] > high[axis] ? place[axis] : high[axis];
        }
    }
    size[0] = high[0] - low[0];
    size[1] = high[1] - low[1];
    free(rows);
}

static void the_example_borrows_the_console_and_gives_it_back(void **state) {
    Rig *rig = *state;
    copy_example(&rig->box);
    rig_deadstart(rig, "--speed", "20", NULL);
    assert_shows(rig_operate(rig, "pp ball.cmp\nscreen"), CAPTION);
    int size[2];
    rig_operate(rig, "screen right ball.png");
    measure_light(&rig->box, "ball.png", size);
    assert_in_range(size[0], 48, 50); /* the ball's radius is 24 points */
    assert_in_range(size[1], 48, 50);

    assert_int_equal(rig_submit(rig, "BESIDE.\n"), 0);
    assert_shows(rig_operate(rig, "type *\nscreen"), "BESIDE.");
    assert_shows(rig_operate(rig, "type p\nscreen left"), " 9  BAL      RUNNING");
    assert_shows(rig_operate(rig, "type *\nscreen"), CAPTION);
    assert_shows(rig_operate(rig, "type d\nscreen"), "JOB STATUS");
    assert_shows(rig_operate(rig, "pp ball.cmp\ntype *\ndrop pp"), "PP BAL ENDED");
    assert_shows(rig_operate(rig, "pp ball.cmp\nscreen"), CAPTION);
    rig_quit(rig); /* while the program has the keyboard */
}

static const char echo_source[] = "          IDENT  ECH,ECH\n"
                                  "          PERIPH\n"
                                  "          SST\n"
                                  "          ORG    PPFW\n"
                                  " ECH      LDD    IR+4\n"
                                  "          STM    TEXT+3\n"
                                  "          LDC    TEXT\n"
                                  "          RJM    DFM\n"
                                  "          MONITOR DPPM\n"
                                  "          LJM    PPR\n"
                                  " TEXT     DATA   C*VALUE ..*\n"
                                  "          END\n";

static void each_way_of_starting_passes_the_value(void **state) {
    Rig *rig = *state;
    sandbox_write(&rig->box, "echo.cmp", echo_source);
    assert_int_equal(sandbox_command(&rig->box, "asm", "-o", "echo.bin", "echo.cmp", NULL), 0);
    rig_deadstart(rig, "--speed", "20", "--put", "SOURCE=echo.cmp", NULL);
    assert_shows(rig_operate(rig, "pp echo.cmp 0102"), "PP ECH VALUE AB\nPP ECH ENDED");
    assert_shows(rig_operate(rig, "pp echo.bin ech 0304"), "PP ECH VALUE CD\n");
    assert_int_equal(
        rig_submit(rig, "JOB.\nGET(SOURCE)\nCOMPASS(I=SOURCE,L=0,B=ECHO)\nSAVE(ECHO)\n"), 0);
    rig_operate(rig, "type x.echo(0506)");
    rig_await_screen(rig, "ECH     VALUE EF");
    assert_shows(rig_type(rig_log_in(rig, 0, "usernum", "passwrd"), "runpp,echo"),
                 "ILLEGAL USER ACCESS");
    rig_quit(rig);
}

static void what_cannot_run_is_refused(void **state) {
    Rig *rig = *state;
    Sandbox *box = &rig->box;
    copy_example(box);
    sandbox_write(box, "low.cmp", "  IDENT LOW,100B\n  PERIPH\n  ORG 100B\n  UJN *\n  END\n");
    sandbox_write(box, "bad.cmp", "  IDENT BAD\n  PERIPH\n  LDN NOWHERE\n  END\n");
    rig_deadstart(rig, "--speed", "20", NULL);
    assert_shows(rig_operate(rig, "pp low.cmp"), "MUST START AT PPFW");
    assert_shows(rig_operate(rig, "pp bad.cmp"), "NOWHERE");
    assert_shows(rig_operate(rig, "pp none.cmp"), "No such file");
    assert_shows(rig_operate(rig, "pp ball.cmp eye"), "NO PP PROGRAM EYE");
    assert_shows(rig_operate(rig, "pp ball.cmp\npp ball.cmp"), "ANOTHER PP PROGRAM IS RUNNING");
    port_send(&rig->console, "quit\n");
    assert_int_equal(port_wait(&rig->console), 2);
}

RIG_MAIN(RIG_TEST(the_example_borrows_the_console_and_gives_it_back),
         RIG_TEST(each_way_of_starting_passes_the_value), RIG_TEST(what_cannot_run_is_refused))
