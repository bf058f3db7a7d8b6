/* The file only grows, by whole PRUs, so a finished span can be read while the next is being
 * written. */
#include "nos-support/programs/update/work.h"

#include "nos-support/programs/update/options.h"
#include "nos-support/programs/update/reader.h"

enum { WORK_WORDS = 04000 };

static File *file;
static word *buffer;
static word *put;
static word *put_end;
static int written;
static int span_start;

/* Writes the whole PRUs and keeps the rest. */
static void drain(void) {
    if (file == NULL) {
        file_control(WORK_FILE, CIO_RETURN);
        file = file_open(WORK_FILE, SMALL_BUFFER);
        buffer = allocate((WORK_WORDS + MAX_CARD_WORDS) * sizeof(word));
        put = buffer;
        put_end = buffer + WORK_WORDS;
    }
    int count = (int)(put - buffer);
    int whole = count - count % PRU_WORDS;
    if (whole > 0) {
        write_prus(file, 0, buffer, whole / PRU_WORDS);
        copy_words(buffer, buffer + whole, count - whole);
        put -= whole;
        written += whole;
    }
}

word *work_room(void) {
    if (rarely(put >= put_end)) {
        drain();
    }
    return put;
}

const word *work_room_end(void) {
    return put_end + MAX_CARD_WORDS;
}

void work_advance(int count) {
    put += count;
}

void work_add(const word *from, int count) {
    while (count > 0) {
        word *to = work_room();
        int room = (int)(put_end - to) + MAX_CARD_WORDS;
        int part = count < room ? count : room;
        put = to + part;
        copy_words(to, from, part);
        from += part;
        count -= part;
    }
}

void work_add_span(const Span *span) {
    CardReader *reader = read_span(span, IDENTIFIER_COUNT);
    for (const word *card; (card = next_card(reader)) != NULL;) {
        work_add(card, (int)(reader->out - card));
    }
}

Span work_finish(void) {
    if (file == NULL) {
        drain();
    }
    int count = (int)(put - buffer);
    Span span = {file, span_start, written + count - span_start};
    int padding = (PRU_WORDS - count % PRU_WORDS) % PRU_WORDS;
    fill_words(put, 0, padding);
    put += padding;
    drain();
    span_start = written;
    return span;
}

void work_return(void) {
    if (file != NULL) {
        file_return(file);
        file = NULL;
    }
}
