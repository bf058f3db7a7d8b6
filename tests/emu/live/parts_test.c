/* The multiplexer, the console, the pseudo-terminals and the painter, with no system running. The
 * tests stand in for the PP. Codes and bits are written out as the hardware has them. */
#include "devices/mechanism.h"
#include "emu/live/painter.h"
#include "emu/live/switchboard.h"
#include "tests/emu/live/rig.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LINES = 8, SCAN = 20000 /* cycles */ };

/* One FNC, ACN, IAM or OAM, and DCN. */
static void transfer(Device *device, Word12 function, Word12 *words, unsigned count, Cycle now) {
    assert_int_equal(device->ops->function(device, function, now), now);
    if (device->ops->activate) {
        device->ops->activate(device, now);
    }
    Block block = device->ops->next_block(device, now);
    assert_true(block.count >= count);
    if (block.kind == BLOCK_INPUT) {
        memcpy(words, block.words, count * sizeof *words);
    } else {
        assert_int_equal(block.kind, BLOCK_OUTPUT);
        memcpy(block.words, words, count * sizeof *words);
    }
    device->ops->moved(device, count, now);
}

typedef struct Bench {
    Mux6676 mux;
    Cycle now;
    Sandbox box;
    Switchboard board;
} Bench;

static int open_bench(void **state) {
    Bench *bench = *state = calloc(1, sizeof *bench);
    mux6676_init(&bench->mux, false);
    sandbox_open(&bench->box);
    return !switchboard_open(&bench->board, &bench->mux, bench->box.folder);
}

static int close_bench(void **state) {
    Bench *bench = *state;
    switchboard_close(&bench->board);
    mux6676_free(&bench->mux);
    sandbox_close(&bench->box);
    free(bench);
    return 0;
}

/* Reads the lines, sends `output` to one, and returns that one's input word. */
static Word12 scan(Bench *bench, int line, Word12 output) {
    Word12 in[LINES];
    Word12 out[LINES] = {0};
    out[line] = output;
    transfer(&bench->mux.device, 3, in, LINES, bench->now);
    transfer(&bench->mux.device, 1, out, LINES, bench->now);
    bench->now += SCAN;
    return in[line];
}

static MuxLine *call(Bench *bench, int line, const char *typed) {
    mux6676_connect(&bench->mux.lines[line]);
    byte_queue_add(&bench->mux.lines[line].typed, typed, strlen(typed));
    return &bench->mux.lines[line];
}

static void mux_moves_characters_and_status(void **state) {
    Bench *bench = *state;
    Word12 status;
    assert_int_equal(scan(bench, 2, 04202), 0);
    MuxLine *line = call(bench, 2, "Az");
    MuxLine *beyond = call(bench, LINES, "unread");
    assert_int_equal(scan(bench, 2, 04204), 05202);
    transfer(&bench->mux.device, 2, &status, 1, bench->now);
    assert_int_equal(status, 6);
    assert_int_equal(scan(bench, 2, 0), 05364);
    assert_int_equal(scan(bench, 2, 06000), 01000);
    assert_int_equal(scan(bench, 2, 0), 0);
    assert_string_equal(line->printed.front, "B");
    assert_string_equal(beyond->typed.front, "unread");
    mux6676_disconnect(beyond);
    transfer(&bench->mux.device, 2, &status, 1, bench->now);
    assert_int_equal(status, 4);
    assert_true(bench->mux.device.ops->function(&bench->mux.device, 01003, 0) == CYCLE_NEVER);
}

static void held_input_waits_but_an_interrupt_passes(void **state) {
    Bench *bench = *state;
    call(bench, 0, "ABC");
    assert_int_equal(scan(bench, 0, 1), 05202);
    assert_int_equal(scan(bench, 0, 0), 01000);
    assert_int_equal(scan(bench, 0, 1), 05204);
    assert_int_equal(scan(bench, 0, 1), 01000);
    call(bench, 0, "D\003E");
    assert_int_equal(scan(bench, 0, 1), 05006);
    assert_int_equal(scan(bench, 0, 0), 01000);
    assert_int_equal(scan(bench, 0, 0), 05212);
}

static void a_new_call_is_seen_to_be_new(void **state) {
    Bench *bench = *state;
    mux6676_disconnect(call(bench, 1, "OLD"));
    MuxLine *line = call(bench, 1, "N");
    bench->now += 100 * CYCLES_PER_SECOND; /* time in which the guest does not look is no help */
    int scans = 0;
    Word12 word;
    while ((word = scan(bench, 1, scans < 100 ? 04202 : 0)) == 0) {
        scans++;
    }
    assert_in_range(scans * SCAN, CYCLES_PER_SECOND / 4, CYCLES_PER_SECOND / 3);
    assert_int_equal(word, 05234);
    assert_int_equal(line->printed.length, 0);
}

static void real_lines_carry_ten_characters_a_second(void **state) {
    Bench *bench = *state;
    mux6676_init(&bench->mux, true);
    char typed[201] = "";
    MuxLine *line = call(bench, 0, memset(typed, 'A', 200));
    for (bool room = false; bench->now < 10 * CYCLES_PER_SECOND; bench->now += 777) {
        room = !(scan(bench, 0, room ? 04202 : 0) & 0400) && !room;
    }
    assert_in_range(line->printed.length, 100, 101);
    assert_in_range(line->typed.length, 99, 100);
}

static void turn(Bench *bench) {
    Waits waits = {.count = 0};
    switchboard_watch(&bench->board, &waits);
    waits_sleep(&waits, 100000);
    switchboard_serve(&bench->board, &waits);
}

static int dial(Bench *bench, const char *name) {
    int file = open(sandbox_path(&bench->box, name), O_RDWR | O_NOCTTY | O_NONBLOCK);
    assert_true(file >= 0);
    turn(bench);
    return file;
}

static void a_terminal_is_private_and_connected_while_open(void **state) {
    Bench *bench = *state;
    struct stat status;
    assert_int_equal(stat(sandbox_path(&bench->box, "tty7"), &status), 0);
    assert_int_equal(status.st_mode, S_IFCHR | 0600);
    turn(bench);
    assert_int_equal(scan(bench, 7, 0), 0);
    int user = dial(bench, "tty7");
    assert_int_equal(scan(bench, 7, 0), 01000);
    close(dial(bench, "tty7")); /* as stty -F would */
    turn(bench);
    assert_int_equal(scan(bench, 7, 0), 01000);
    close(user);
    turn(bench);
    assert_int_equal(scan(bench, 7, 0), 0);
}

static void the_next_caller_gets_nothing_of_the_last(void **state) {
    Bench *bench = *state;
    int user = dial(bench, "tty0");
    scan(bench, 0, 04246);
    turn(bench);
    close(user);
    user = dial(bench, "tty0"); /* before the switchboard has looked */
    assert_int_equal(scan(bench, 0, 0), 0);
    assert_true(bench->mux.lines[0].connected);
    char byte;
    assert_int_equal(read(user, &byte, 1), -1);
    close(user);
}

static void a_hang_up_waits_for_the_farewell_to_be_read(void **state) {
    Bench *bench = *state;
    int user = dial(bench, "tty0");
    scan(bench, 0, 04202);
    scan(bench, 0, 06000);
    turn(bench);
    turn(bench);
    Port port = {.file = user};
    port_expect(&port, "A");
    while (bench->board.extensions[0].pty.connected) {
        turn(bench);
    }
    port_expect_end(&port);
    port_close(&port);
    user = dial(bench, "tty0");
    assert_true(bench->mux.lines[0].connected);
    close(user);
}

static void both_directions_push_back_and_lose_nothing(void **state) {
    Bench *bench = *state;
    int user = dial(bench, "tty3");
    size_t sent = 0;
    for (int refusals = 0; refusals < 20; turn(bench)) {
        refusals++;
        while (!(scan(bench, 3, 1) & 0400)) {
            scan(bench, 3, 04001 | (sent++ % 127) << 1);
            refusals = 0;
        }
    }
    assert_true(sent > MUX_OUTPUT_ROOM);
    for (size_t got = 0; got < sent; turn(bench)) {
        for (char byte; read(user, &byte, 1) == 1; got++) {
            assert_int_equal(byte, got % 127);
        }
    }
    static const char paste[4000];
    size_t typed = 0;
    for (int refusals = 0; refusals < 20; turn(bench)) {
        ssize_t count = write(user, paste, sizeof paste);
        typed += count > 0 ? count : 0;
        refusals = count > 0 ? 0 : refusals + 1;
        assert_true(typed < (size_t)2 * SWITCHBOARD_READ_AHEAD);
    }
    for (ByteQueue *queue = &bench->mux.lines[3].typed; typed > 0; turn(bench)) {
        typed -= queue->length;
        byte_queue_drop(queue, queue->length);
    }
    close(user);
}

static Word12 read_key(Console6612 *console, Cycle now) {
    Word12 key;
    transfer(&console->device, 07020, &key, 1, now);
    return key;
}

static void expect_screen(const Console6612 *console, int screen, const char *expected) {
    char text[256] = "";
    FILE *out = fmemopen(text, sizeof text, "w");
    console6612_print(console, screen, out);
    fclose(out);
    assert_string_equal(text, expected);
}

static void draw_a_dot_each_millisecond(bool reads_keys) {
    Console6612 *console = malloc(sizeof *console);
    console6612_init(console, false);
    for (Word12 x = 0; x < 500; x++) {
        Word12 dot[] = {06000 + x, 07000};
        transfer(&console->device, 07010, dot, 2, (Cycle)x * CYCLES_PER_MILLISECOND);
        if (reads_keys) {
            read_key(console, (Cycle)x * CYCLES_PER_MILLISECOND);
        }
        if (x > 100) {
            assert_in_range(console->picture.count, 50, 101);
            assert_true(console->picture.marks[0].x + (reads_keys ? 101 : 200) >= x);
        }
    }
    console6612_free(console);
    free(console);
}

static void a_picture_that_is_drawn_dot_by_dot_glows_and_fades(void **state) {
    (void)state;
    draw_a_dot_each_millisecond(true);
    draw_a_dot_each_millisecond(false);
}

static void the_console_shows_the_last_whole_pass(void **state) {
    (void)state;
    Console6612 *console = malloc(sizeof *console);
    console6612_init(console, false);
    Word12 left[] = {06020, 07100, 00102, 05333, 06000, 07200, 00360, 05757};
    Word12 right[] = {06000, 07000, 03132};
    Word12 dots[] = {06123, 07456};
    for (int pass = 0; pass < 2; pass++) {
        Cycle now = (Cycle)(pass + 1) * 20 * CYCLES_PER_MILLISECOND;
        transfer(&console->device, 07000, left, 8, now);
        transfer(&console->device, 07102, right, 3, now);
        transfer(&console->device, 07110, dots, 2, now);
        expect_screen(console, 1, pass == 0 ? "" : "Y   Z\n");
        read_key(console, now);
    }
    assert_int_equal(console->changes, 1);
    expect_screen(console, 0, "C ..\n  AB 0\n");
    ConsoleMark dot = console->picture.marks[console->picture.count - 1];
    assert_true(dot.x == 0123 && dot.y == 0456 && dot.screen == 1 && dot.width == 0);
    assert_true(console->device.ops->function(&console->device, 07003, 0) == CYCLE_NEVER);
    assert_true(console->device.ops->function(&console->device, 00000, 0) == CYCLE_NEVER);

    for (const char *key = "a9 ,%\b\n[]"; *key; key++) {
        console6612_press(console, *key);
    }
    static const Word12 codes[] = {001, 044, 062, 056, 061, 060, 053, 055, 0};
    for (size_t i = 0; i < sizeof codes / sizeof *codes; i++) {
        assert_int_equal(read_key(console, CYCLES_PER_SECOND), codes[i]);
    }
    console6612_free(console);
    free(console);
}

/* Every character lights pixels, in its own cell of its own screen, in a pattern of its own. */
static void every_character_has_its_own_shape(void **state) {
    (void)state;
    static const char characters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/()=,.";
    enum { AREA = PAINTER_WIDTH * PAINTER_HEIGHT, ROWS = 16 };
    enum { LEFT = 2 * PAINTER_BEZEL + PAINTER_SCREEN + PAINTER_MARGIN + 0100 };
    enum { BOTTOM = PAINTER_BEZEL + PAINTER_MARGIN + 01000 - 0700 };
    ConsolePicture *picture = calloc(1, sizeof *picture);
    Painter *painter = painter_create(PAINTER_WIDTH, PAINTER_HEIGHT);
    uint32_t *blank =
        memcpy(malloc(AREA * sizeof *blank), painter_paint(painter, picture), AREA * sizeof *blank);
    uint8_t shapes[sizeof characters][ROWS] = {{0}};
    picture->count = 1;
    for (int i = 0; characters[i]; i++) {
        picture->marks[0] = (ConsoleMark){0100, 0700, 1, 8, characters[i], 0};
        const uint32_t *pixels = painter_paint(painter, picture);
        for (int at = (BOTTOM - 40) * PAINTER_WIDTH; at < (BOTTOM + 40) * PAINTER_WIDTH; at++) {
            if (pixels[at] != blank[at] && (pixels[at] & 0xff00) > 0x6000) {
                assert_in_range(at % PAINTER_WIDTH, LEFT, LEFT + 7);
                assert_in_range(at / PAINTER_WIDTH, BOTTOM - ROWS + 1, BOTTOM);
                shapes[i][BOTTOM - at / PAINTER_WIDTH] |= 1 << (at % PAINTER_WIDTH - LEFT);
            }
        }
        assert_memory_not_equal(shapes[i], shapes[sizeof characters - 1], ROWS);
        for (int other = 0; other < i; other++) {
            assert_memory_not_equal(shapes[i], shapes[other], ROWS);
        }
    }
    painter_destroy(painter);
    painter = painter_create(3, 2); /* a window shrunk to nothing */
    picture->marks[0] = (ConsoleMark){0777, 0777, 1, 32, 'W', 0};
    painter_paint(painter, picture);
    painter_destroy(painter);
    free(blank);
    free(picture);
}

#define ON_BENCH(test) cmocka_unit_test_setup_teardown(test, open_bench, close_bench)

int main(void) {
    const struct CMUnitTest tests[] = {
        ON_BENCH(mux_moves_characters_and_status),
        ON_BENCH(held_input_waits_but_an_interrupt_passes),
        ON_BENCH(a_new_call_is_seen_to_be_new),
        ON_BENCH(real_lines_carry_ten_characters_a_second),
        ON_BENCH(a_terminal_is_private_and_connected_while_open),
        ON_BENCH(the_next_caller_gets_nothing_of_the_last),
        ON_BENCH(a_hang_up_waits_for_the_farewell_to_be_read),
        ON_BENCH(both_directions_push_back_and_lose_nothing),
        cmocka_unit_test(the_console_shows_the_last_whole_pass),
        cmocka_unit_test(a_picture_that_is_drawn_dot_by_dot_glows_and_fades),
        cmocka_unit_test(every_character_has_its_own_shape),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
