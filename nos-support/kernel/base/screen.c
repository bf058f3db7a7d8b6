#include "nos-support/kernel/base/screen.h"

#include "nos-support/kernel/base/clock.h"
#include "nos-support/kernel/monitor/task.h"
#include "nos-support/lib/text.h"

enum { COLUMNS = 64, DAYFILE_ROWS = 28 };

static word dayfile[DAYFILE_ROWS * ROW_WORDS];
static int dayfile_rows;
static int dayfile_place = NOT_SHOWN;

static word *row_at(int row) {
    return (word *)&low_core[LOW_DISPLAY + row * ROW_WORDS];
}

/* Codes from 60 up would be taken for coordinates. Those have their top two bits set. */
static word showable(word text) {
    word high = text & rotate_left(text, 1) & 040404040404040404040;
    word others = (high - (high >> 5)) | high;
    return (text & word_not(others)) | (BLANKS & others);
}

static void fill_row(word *words, Message *message) {
    int length = message->length < COLUMNS ? message->length : COLUMNS;
    length = pad_text(message->text, length, length + length % 2);
    for (int i = 1; i < ROW_WORDS; i++) {
        words[i] = showable(message->text[i - 1]);
    }
    words[0] = (word)length / 2;
}

void screen_show_message(int row, Message *message) {
    fill_row(row_at(row), message);
}

void screen_show(int row, const char *format, ...) {
    Message message;
    va_list list;
    va_start(list, format);
    compose_list(&message, format, list);
    va_end(list);
    screen_show_message(row, &message);
}

void screen_place_dayfile(int first_row) {
    dayfile_place = first_row;
    if (first_row != NOT_SHOWN) {
        copy_words(row_at(first_row), dayfile, dayfile_rows * ROW_WORDS);
    }
}

void screen_dayfile_line(word job_name, const Message *message) {
    Message line;
    if (!low_core[LOW_SCREEN]) {
        return;
    }
    if (dayfile_rows == DAYFILE_ROWS) {
        dayfile_rows--;
        copy_words(dayfile, dayfile + ROW_WORDS, dayfile_rows * ROW_WORDS);
    }
    compose(&line, PACKED("%N %-7N %L"), clock_time() << 6 & word_not(0), job_name, message->text,
            message->length);
    fill_row(dayfile + dayfile_rows++ * ROW_WORDS, &line);
    screen_place_dayfile(dayfile_place);
}

void screen_clear(int row) {
    row_at(row)[0] = 0;
}
