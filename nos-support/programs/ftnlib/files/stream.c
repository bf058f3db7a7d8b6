/* Streams over CIO. Each call gets a fresh FET with OUT at FIRST, so the buffer never wraps. The
 * system is never behind the buffer, so backspacing by PRUs is the only seek that is needed. */
#include "nos-support/programs/ftnlib/files/stream.h"

static word fet[FET_WORDS];

static void prepare(word name, const word *buffer, int filled) {
    fet[FET_STATUS] = name;
    fet[FET_FIRST] = (word)(FET_WORDS - 5) << FET_LENGTH_SHIFT | (word)buffer;
    fet[FET_IN] = (word)(buffer + filled);
    fet[FET_OUT] = (word)buffer;
    fet[FET_LIMIT] = (word)(buffer + STREAM_WORDS + 1);
    fet[FET_DETAIL] = fet[FET_RANDOM] = 0;
}

static void call_cio(Stream *stream, int function, int count) {
    fet[FET_STATUS] |= (word)function;
    request(NAME("CIO"), count, fet);
    stream->system_pru = (int)(fet[FET_RANDOM] >> 30);
}

static void empty_buffer(Stream *stream) {
    stream->next = stream->end = stream->buffer;
    stream->mark = NO_MARK;
    stream->pru = stream->system_pru;
    stream->writing = false;
}

static int reported_mark(void) {
    int status = (int)(fet[FET_STATUS] & 0777777);
    if (status >> FET_EOI_BIT & 1) {
        return EDGE;
    }
    if ((status & 030) == 030) {
        return FILE_MARK;
    }
    return (status & 030) == 020 ? RECORD_MARK : NO_MARK;
}

void stream_transfer(Stream *stream, int function, int filled, int random) {
    prepare(stream->name, stream->buffer, filled);
    if (random != 0) {
        fet[FET_FIRST] |= (word)1 << FET_RANDOM_BIT;
        fet[FET_RANDOM] = (word)random;
    }
    empty_buffer(stream);
    call_cio(stream, function, 0);
    if (function == CIO_READ || function == CIO_READ_PRU) {
        stream->end = address_in(fet[FET_IN]);
        stream->mark = reported_mark();
    } else {
        stream->pru = stream->system_pru;
    }
}

void stream_seek_back(Stream *stream, int pru) {
    while (stream->system_pru > pru && !stream->terminal) {
        int distance = stream->system_pru - pru;
        prepare(stream->name, stream->buffer, 0);
        call_cio(stream, CIO_BACKSPACE_PRU, distance < 0377777 ? distance : 0377777);
    }
}

/* The file always ends with an empty PRU after its last whole page. */
void stream_store_page(Stream *stream) {
    enum { TO_THE_END = 0777777 };
    int pru = (stream->page - 1) * STREAM_PRUS + 1;
    stream->page_changed = false;
    if (stream->page <= stream->whole_pages) {
        stream_transfer(stream, CIO_REWRITE, STREAM_WORDS, pru);
        return;
    }
    prepare(stream->name, stream->buffer, 0);
    call_cio(stream, CIO_SKIP_FORWARD, TO_THE_END);
    stream_seek_back(stream, pru);
    stream_transfer(stream, CIO_WRITE_RECORD, STREAM_WORDS, 0);
    stream->whole_pages = stream->page;
}

void stream_flush(Stream *stream) {
    if (stream->writing) {
        stream_transfer(stream, CIO_WRITE_RECORD, (int)(stream->next - stream->buffer), 0);
    } else if (stream->page_changed) {
        stream_store_page(stream);
    }
}

void stream_control(Stream *stream, int function, int count) {
    stream_flush(stream);
    prepare(stream->name, stream->buffer, 0);
    call_cio(stream, function, count);
    empty_buffer(stream);
    stream->page = 0;
}

int local_file_flags(word name) {
    prepare(name, fet, 0);
    fet[FET_FIRST] |= (word)1 << FET_USER_ERRORS_BIT;
    request(NAME("LFM"), LFM_STATUS << 6, fet);
    return (int)(fet[FET_DETAIL] & 0777777);
}

void stream_start(Stream *stream) {
    stream_control(stream, CIO_OPEN_ALTER, 0);
    stream->terminal = (fet[FET_FIRST] & mask_left(12)) == NAME("TT");
}

int stream_ready(Stream *stream) {
    if (rarely(stream->writing)) {
        stream_flush(stream);
    }
    while (stream->next == stream->end && stream->mark == NO_MARK) {
        stream_transfer(stream, CIO_READ, 0, 0);
    }
    return (int)(stream->end - stream->next);
}

int stream_pass_mark(Stream *stream) {
    int mark = stream->mark;
    empty_buffer(stream);
    return mark;
}

int stream_read(Stream *stream, word *to, int count) {
    int done = 0;
    for (int part; done < count && (part = stream_ready(stream)) > 0; done += part) {
        part = part < count - done ? part : count - done;
        if (to) {
            copy_words(to + done, stream->next, part);
        }
        stream->next += part;
    }
    return done;
}

int stream_back(Stream *stream) {
    if (rarely(stream->writing)) {
        stream_flush(stream);
    }
    if (stream->next == stream->buffer) {
        if (stream->pru <= 1 || stream->terminal) {
            return EDGE;
        }
        stream_seek_back(stream, stream->pru - 1);
        stream_transfer(stream, CIO_READ_PRU, 0, 0);
        stream->next = stream->end;
        if (stream->mark != NO_MARK) {
            return stream->mark;
        }
    }
    stream->next--;
    return NO_MARK;
}

/* What lies before the position in its PRU will be written again. */
static void start_writing(Stream *stream) {
    int passed = (int)(stream->next - stream->buffer), kept = passed & (PRU_WORDS - 1);
    copy_words(stream->buffer, stream->next - kept, kept);
    stream_seek_back(stream, stream->pru + passed / PRU_WORDS);
    stream->next = stream->buffer + kept;
}

int stream_room(Stream *stream) {
    if (!stream->writing) {
        start_writing(stream);
    } else if (stream->next == stream->end) {
        stream_transfer(stream, CIO_WRITE, STREAM_WORDS, 0);
    }
    stream->writing = true;
    stream->end = stream->buffer + STREAM_WORDS;
    return (int)(stream->end - stream->next);
}

void stream_write(Stream *stream, const word *from, int count) {
    while (count > 0) {
        int part = stream_room(stream);
        part = part < count ? part : count;
        copy_words(stream->next, from, part);
        stream->next += part;
        from += part;
        count -= part;
    }
}

void stream_end_file(Stream *stream) {
    stream_room(stream);
    stream_transfer(stream, CIO_WRITE_FILE, (int)(stream->next - stream->buffer), 0);
}
