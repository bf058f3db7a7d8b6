/* Writing behind. The program may store words beyond IN, and beyond LIMIT into the slack. They are
 * handed over when it next asks for room, unless the end of a record is still on its way. */
#include "nos-support/lib/overlap/ring.h"
#include "nos-support/lib/text.h"

/* How far the end of the last record has got. IN stays at it until it is written. */
enum { END_WRITTEN, END_DUE, END_REQUESTED };

typedef struct Writer {
    Ring ring;
    bool started;
    int ending;
    int in;      /* as last given to the system */
    int out;     /* as last seen */
    int counted; /* the offset up to which record_words has counted */
    int record_words;
} Writer;

static void start_writing(File *file, Writer *writer) {
    if (!writer->started) {
        file->record_start = file_position(file);
        file->put = writer->ring.first;
        int words = writer->ring.words;
        *writer = (Writer){.ring.first = file->put, .ring.words = words, .started = true};
    }
}

/* Moves any words in the slack to the start of the ring. Returns the offset of file->put. */
static int wrap_put(File *file, Writer *writer) {
    word *first = writer->ring.first;
    int words = writer->ring.words;
    int put = (int)(file->put - first);
    writer->record_words += put - writer->counted;
    if (put >= words) {
        put -= words;
        copy_words(first, first + words, put);
        file->put = first + put;
    }
    writer->counted = put;
    return put;
}

/* Takes note of what the system has done, and gives it more if it is worth a request. */
static void keep_writing(File *file, Writer *writer, int put) {
    Ring *ring = &writer->ring;
    if (ring->busy) {
        ring->busy = !ring_is_complete(ring);
        writer->out = ring_pointer(ring, FET_OUT);
    }
    if (!ring->busy && writer->ending == END_REQUESTED) {
        writer->ending = END_WRITTEN;
    }
    if (writer->ending == END_WRITTEN) {
        writer->in = put;
    }
    if (ring->busy) {
        ring_set_pointer(ring, FET_IN, writer->in);
    } else if (writer->ending == END_DUE) {
        writer->ending = END_REQUESTED;
        ring_request(file, CIO_WRITE_RECORD, writer->in, writer->out, 0);
    } else if (ring_distance(ring, writer->out, put) >= ring->words >> 1) {
        ring_request(file, CIO_WRITE, writer->in, writer->out, 0);
    }
}

static void room(File *file, int count) {
    Writer *writer = file->ring;
    const Ring *ring = &writer->ring;
    start_writing(file, writer);
    int put = wrap_put(file, writer);
    int free;
    for (;;) {
        keep_writing(file, writer, put);
        free = ring->words - 1 - ring_distance(ring, writer->out, put);
        if (free >= count) {
            break;
        }
        if (!ring_is_complete(ring)) {
            ring_wait_beyond(ring, writer->out);
        }
    }
    /* Words in the slack must be moved, so it takes no more than were asked for. */
    int window = ring->words - put > count ? ring->words - put : count;
    window = window < ring->words >> WINDOW_SHIFT ? window : ring->words >> WINDOW_SHIFT;
    file->put_end = file->put + (free < window ? free : window);
}

static void finish_ending(File *file, Writer *writer, int put) {
    while (writer->ending != END_WRITTEN) {
        ring_wait(&writer->ring);
        keep_writing(file, writer, put);
    }
}

static void end_record(File *file) {
    Writer *writer = file->ring;
    start_writing(file, writer);
    int put = wrap_put(file, writer);
    finish_ending(file, writer, put);
    writer->in = put;
    writer->ending = END_DUE;
    keep_writing(file, writer, put);
    file->record_start += writer->record_words / PRU_WORDS + 1;
    writer->record_words = 0;
    file->put_end = file->put;
}

/* Leaves the File as an ordinary one that is not being written. */
static void flush(File *file) {
    Writer *writer = file->ring;
    if (writer->started) {
        wrap_put(file, writer);
        if (writer->record_words > 0) {
            end_record(file);
        }
        finish_ending(file, writer, writer->counted);
        writer->started = false;
        file->put = file->buffer;
        file->record_start = 0;
    }
}

static const FileMethods methods = {.room = room, .end_record = end_record, .flush = flush};

File *open_writing_behind(word name) {
    return ring_open(name, &methods, sizeof(Writer), USUAL_RING);
}

File *open_writing_far_behind(word name) {
    return ring_open(name, &methods, sizeof(Writer), LARGE_RING);
}
