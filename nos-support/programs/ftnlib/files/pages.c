/* Keeps one page of a file in the stream's buffer. */
#include "nos-support/programs/ftnlib/files/pages.h"

enum { TO_THE_END = 0777777 };

void pages_start(Stream *stream) {
    stream_control(stream, CIO_SKIP_FORWARD, TO_THE_END);
    int prus = stream->system_pru - 1;
    stream->whole_pages = prus > 0 ? (prus - 1) / STREAM_PRUS : 0;
}

/* Any page up to the one after the last whole page. False if none of it is on the file. */
static bool load_page(Stream *stream, int page) {
    if (page == stream->page) {
        return page <= stream->whole_pages || stream->page_changed || stream->end > stream->buffer;
    }
    stream_flush(stream);
    stream_transfer(stream, CIO_READ, 0, (page - 1) * STREAM_PRUS + 1);
    fill_words(stream->end, 0, STREAM_WORDS - (int)(stream->end - stream->buffer));
    stream->page = page;
    return stream->end > stream->buffer;
}

static int part_in_page(int address, int count) {
    int room = STREAM_WORDS - address % STREAM_WORDS;
    return room < count ? room : count;
}

bool pages_read(Stream *stream, int address, word *to, int count) {
    for (int part; count > 0; address += part, to += part, count -= part) {
        int page = address / STREAM_WORDS + 1;
        if (page > stream->whole_pages + 1 || !load_page(stream, page)) {
            return false;
        }
        part = part_in_page(address, count);
        copy_words(to, stream->buffer + address % STREAM_WORDS, part);
    }
    return true;
}

void pages_write(Stream *stream, int address, const word *from, int count) {
    for (int part; count > 0; address += part, from += part, count -= part) {
        int page = address / STREAM_WORDS + 1;
        while (stream->whole_pages + 1 < page) {
            load_page(stream, stream->whole_pages + 1);
            stream_store_page(stream);
        }
        load_page(stream, page);
        part = part_in_page(address, count);
        copy_words(stream->buffer + address % STREAM_WORDS, from, part);
        stream->page_changed = true;
    }
}
