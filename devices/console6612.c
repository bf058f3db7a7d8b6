#include "devices/console6612.h"

#include "devices/mechanism.h"

#include <ctype.h>
#include <string.h>

enum { SELECT = 07000, RIGHT_SCREEN = 0100, MODE_LARGE = 2, MODE_DOTS = 010, KEYBOARD = 07020 };
enum { WORD_ORDER = 07000, SET_X = 06000, SET_Y = 07000, COORDINATE = 0777 };
enum { KEY_LEFT_BLANK = 053, KEY_RIGHT_BLANK = 055, KEY_RETURN = 060, KEY_BACK, KEY_SPACE };
enum { SMALL_WIDTH = 8, COLUMNS = CONSOLE_POINTS / SMALL_WIDTH };
enum { SMALL_CHARACTER_TIME = 3 * MAJOR_CYCLE };

/* A pass within these bounds is one stroke of a picture, and stays for one to two GLOW_TIMEs. */
enum { STROKE_MARKS = 64, STROKE_TIME = 5 * CYCLES_PER_MILLISECOND };
enum { GLOW_TIME = 50 * CYCLES_PER_MILLISECOND, LONGEST_PASS = 100 * CYCLES_PER_MILLISECOND };

/* What each code shows. This is display code, less what the character generator lacks. */
static const char shown[] = " ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-*/() = ,.                ";

static void add_mark(Console6612 *console, char character) {
    ConsolePicture *drawing = &console->drawing;
    if (drawing->count < CONSOLE_MOST_MARKS) {
        console->beam.character = character;
        drawing->marks[drawing->count++] = console->beam;
    }
}

static void draw_character(Console6612 *console, unsigned code) {
    if (shown[code] != ' ') {
        add_mark(console, shown[code]);
    }
    console->beam.x = (console->beam.x + console->beam.width) & COORDINATE;
}

static void draw_word(Console6612 *console, Word12 word) {
    bool dots = console->beam.width == 0;
    if ((word & WORD_ORDER) == SET_X) {
        console->beam.x = word & COORDINATE;
    } else if ((word & WORD_ORDER) == SET_Y) {
        console->beam.y = word & COORDINATE;
        if (dots) {
            add_mark(console, '.');
        }
    } else if (!dots) {
        draw_character(console, word >> 6 & 077);
        draw_character(console, word & 077);
    }
}

static void fade(ConsolePicture *drawing, unsigned count) {
    drawing->count -= count;
    memmove(drawing->marks, drawing->marks + count, drawing->count * sizeof *drawing->marks);
}

static void show_drawing(Console6612 *console) {
    const ConsolePicture *drawing = &console->drawing;
    size_t size = drawing->count * sizeof *drawing->marks;
    if (drawing->count != console->picture.count ||
        memcmp(drawing->marks, console->picture.marks, size) != 0) {
        console->picture.count = drawing->count;
        memcpy(console->picture.marks, drawing->marks, size);
        console->changes++;
    }
}

static void end_pass(Console6612 *console, Cycle now) {
    ConsolePicture *drawing = &console->drawing;
    bool is_stroke = now - console->pass_start < STROKE_TIME &&
                     drawing->count - console->pass_first <= STROKE_MARKS;
    if (!is_stroke || now - console->glow_start >= GLOW_TIME) {
        fade(drawing, is_stroke ? console->glow_first : console->pass_first);
        console->glow_first = is_stroke ? drawing->count : 0;
        console->glow_start = now;
    }
    show_drawing(console);
    drawing->count = is_stroke ? drawing->count : 0;
    console->pass_first = drawing->count;
    console->pass_start = now;
}

/* A program that never reads the keyboard has no passes, so its picture is cut by time. */
static void start_drawing(Console6612 *console, Cycle now) {
    if (console->drawing.count > console->pass_first &&
        now - console->first_mark_at >= LONGEST_PASS) {
        end_pass(console, now);
    }
    if (console->drawing.count == console->pass_first) {
        console->first_mark_at = now;
    }
}

static Cycle console_function(Device *device, Word12 code, Cycle now) {
    Console6612 *console = (Console6612 *)device;
    unsigned mode = (code & ~RIGHT_SCREEN) ^ SELECT;
    if (code != KEYBOARD && mode > MODE_LARGE && mode != MODE_DOTS) {
        return CYCLE_NEVER;
    }
    console->keyboard_selected = code == KEYBOARD;
    if (console->keyboard_selected) {
        end_pass(console, now);
    } else {
        start_drawing(console, now);
        console->beam.screen = (code & RIGHT_SCREEN) != 0;
        console->beam.width = mode == MODE_DOTS ? 0 : SMALL_WIDTH << mode;
    }
    return now;
}

static Block console_next_block(Device *device, Cycle now) {
    Console6612 *console = (Console6612 *)device;
    if (console->keyboard_selected) {
        console->words[0] = console->keys.length > 0 ? (Word12)*console->keys.front : 0;
        return (Block){.kind = BLOCK_INPUT, .words = console->words, .count = 1};
    }
    unsigned word_time = 2 * SMALL_CHARACTER_TIME * console->beam.width / SMALL_WIDTH;
    return (Block){.kind = BLOCK_OUTPUT,
                   .words = console->words,
                   .count = CONSOLE_BLOCK_WORDS,
                   .ready = now,
                   .word_time = console->real_time ? word_time : 0};
}

static void console_moved(Device *device, unsigned count, Cycle now) {
    (void)now;
    Console6612 *console = (Console6612 *)device;
    if (console->keyboard_selected) {
        byte_queue_drop(&console->keys, count > 0 && console->words[0] != 0);
        return;
    }
    for (unsigned i = 0; i < count; i++) {
        draw_word(console, console->words[i]);
    }
}

static const DeviceOps console_ops = {
    .name = "6612",
    .function = console_function,
    .next_block = console_next_block,
    .moved = console_moved,
};

void console6612_init(Console6612 *console, bool real_time) {
    memset(console, 0, sizeof *console);
    console->device.ops = &console_ops;
    console->real_time = real_time;
}

void console6612_free(Console6612 *console) {
    byte_queue_clear(&console->keys);
}

/* Zero if there is no such key. */
static char key_code(char character) {
    switch (character) {
    case '\0':
        return 0;
    case '\n':
        return KEY_RETURN;
    case '\b':
        return KEY_BACK;
    case ' ':
        return KEY_SPACE;
    case '[':
        return KEY_LEFT_BLANK;
    case ']':
        return KEY_RIGHT_BLANK;
    default: {
        const char *found = strchr(shown, toupper((unsigned char)character));
        return (char)(found ? found - shown : 0);
    }
    }
}

bool console6612_has_key(char character) {
    return key_code(character) != 0;
}

void console6612_press(Console6612 *console, char character) {
    char code = key_code(character);
    byte_queue_add(&console->keys, &code, code != 0);
}

void console6612_print(const Console6612 *console, int screen, FILE *out) {
    char rows[CONSOLE_POINTS][COLUMNS];
    int lengths[CONSOLE_POINTS] = {0};
    memset(rows, ' ', sizeof rows);
    for (unsigned i = 0; i < console->picture.count; i++) {
        const ConsoleMark *mark = &console->picture.marks[i];
        if (mark->screen == screen && mark->width != 0) {
            int column = mark->x / SMALL_WIDTH;
            rows[mark->y][column] = mark->character;
            lengths[mark->y] = column < lengths[mark->y] ? lengths[mark->y] : column + 1;
        }
    }
    for (int y = CONSOLE_POINTS - 1; y >= 0; y--) {
        if (lengths[y] > 0) {
            fprintf(out, "%.*s\n", lengths[y], rows[y]);
        }
    }
}
