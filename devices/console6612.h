/* The 6612 console: two screens of 512 by 512 points, origin at the lower left, and a keyboard.
 *
 * The real screens store nothing, and a PP redraws them without end. Here the phosphor is a list
 * of what was drawn between two reads of the keyboard, which a display program does once a pass.
 * Passes that come too fast and draw too little to be whole pictures glow on for a while. */
#ifndef DEVICES_CONSOLE6612_H
#define DEVICES_CONSOLE6612_H

#include <stdio.h>

#include "devices/byte_queue.h"
#include "ppu/device.h"

enum {
    CONSOLE_SCREENS = 2,
    CONSOLE_POINTS = 01000,
    CONSOLE_MOST_MARKS = 16384, /* more in one pass are not shown */
    CONSOLE_BLOCK_WORDS = 256
};

typedef struct ConsoleMark {
    uint16_t x, y;
    uint8_t screen;
    uint8_t width;  /* 8, 16 or 32 points for a character, 0 for a dot */
    char character; /* in ASCII; blanks leave no mark */
    char unused;    /* no padding, so that pictures compare as bytes */
} ConsoleMark;

typedef struct ConsolePicture {
    unsigned count;
    ConsoleMark marks[CONSOLE_MOST_MARKS];
} ConsolePicture;

typedef struct Console6612 {
    Device device;
    bool real_time;
    bool keyboard_selected;
    ConsoleMark beam;
    ByteQueue keys;
    Word12 words[CONSOLE_BLOCK_WORDS];
    ConsolePicture drawing;
    unsigned pass_first; /* the marks before this are the glow of earlier passes */
    unsigned glow_first; /* and those before this fade next */
    Cycle pass_start, first_mark_at, glow_start;
    ConsolePicture picture; /* the last whole pass */
    uint64_t changes;       /* passes that differed from the one before */
} Console6612;

/* With `real_time` the beam takes 3 microseconds for a small character. */
void console6612_init(Console6612 *console, bool real_time);
void console6612_free(Console6612 *console);

/* Whether the keyboard has this ASCII character, in either case. Newline is the return key,
 * backspace the backspace key, and [ and ] are the two blank keys. */
bool console6612_has_key(char character);

/* Queues a key for the machine to read. One that the keyboard lacks is ignored. */
void console6612_press(Console6612 *console, char character);

/* Writes the characters on one screen as lines of text, top first, leaving out empty lines. */
void console6612_print(const Console6612 *console, int screen, FILE *out);

#endif
