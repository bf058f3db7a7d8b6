/* Reading ahead. The ring holds the rest of the current record and perhaps, once its end is known,
 * the start of the next. Every request gives its address, so the File keeps its own place. */
#include "nos-support/lib/overlap/ring.h"
#include "nos-support/lib/system.h"
#include "nos-support/lib/text.h"

/* How a record in the ring ends. */
typedef struct Ending {
    int mark; /* MARK_NONE until that is known */
    int offset;
    int next_record; /* the random address after the mark */
} Ending;

typedef struct Reader {
    Ring ring;
    bool across_records;
    bool started;
    int in;         /* as last seen */
    int out;        /* as last given to the system */
    int next_pru;   /* to ask for */
    int from_start; /* the current record's first word while the ring still has it, or -1 */
    Ending current;
    Ending following;
} Reader;

enum { NOT_HELD = -1, WINDOW_WORDS = USUAL_RING >> WINDOW_SHIFT };

static void take_status(File *file, Reader *reader) {
    word status = reader->ring.fet[FET_STATUS];
    int error = (int)(status >> FET_ERROR_SHIFT & 017);
    if (error != 0 && error != CIO_ERROR_ADDRESS) {
        abort_step(" READ ERROR ON %N.", file->name);
    }
    reader->ring.busy = false;
    int mark = error != 0 ? MARK_END : fet_mark(status);
    if (error == 0) {
        reader->next_pru = (int)(reader->ring.fet[FET_RANDOM] >> 30);
    }
    Ending *ending = reader->current.mark == MARK_NONE ? &reader->current : &reader->following;
    *ending = (Ending){mark, reader->in, reader->next_pru};
}

/* The complete bit is tested first, as IN may move until it is set. */
static void look_at_fet(File *file, Reader *reader) {
    if (reader->ring.busy) {
        bool complete = ring_is_complete(&reader->ring);
        reader->in = ring_pointer(&reader->ring, FET_IN);
        if (complete) {
            take_status(file, reader);
        }
    }
}

static bool has_more_to_read(const Reader *reader) {
    return reader->current.mark == MARK_NONE ||
           (reader->across_records && reader->current.mark == MARK_RECORD &&
            reader->following.mark == MARK_NONE);
}

static void keep_reading(File *file, Reader *reader) {
    if (!reader->ring.busy && has_more_to_read(reader) &&
        ring_distance(&reader->ring, reader->out, reader->in) <= USUAL_RING / 2) {
        ring_request(file, CIO_READ, reader->in, reader->out, reader->next_pru);
    }
}

/* Gives the system back the words before this offset. */
static void release_words(Reader *reader, int out) {
    if (out != reader->out) {
        reader->from_start = NOT_HELD;
        reader->out = out;
        if (reader->ring.busy) {
            ring_set_pointer(&reader->ring, FET_OUT, out);
        }
    }
}

/* Points file->out and file->in at a window of the current record. Returns whether that has `count`
 * words, or all that there are. */
static bool show_window(File *file, Reader *reader, int count) {
    word *first = reader->ring.first;
    int end = reader->current.mark != MARK_NONE ? reader->current.offset : reader->in;
    int at = (int)(file->out - first);
    if (end < at && USUAL_RING - at < count) {
        at -= USUAL_RING;
        copy_words(first + at, file->out, -at);
        file->out = first + at;
        release_words(reader, 0);
    }
    int stop = end < at ? USUAL_RING : end;
    stop = stop - at > WINDOW_WORDS ? at + WINDOW_WORDS : stop;
    file->in = first + stop;
    file->mark = stop == end ? reader->current.mark : MARK_NONE;
    return stop - at >= count || file->mark != MARK_NONE;
}

/* Shows nothing yet of a record that starts at this offset. */
static void start_record(File *file, Reader *reader, int offset, int address) {
    file->out = reader->ring.first + offset;
    file->in = file->out;
    file->mark = MARK_NONE;
    file->record_start = address;
    release_words(reader, offset);
    reader->from_start = offset;
}

static void stop_reading(File *file) {
    Reader *reader = file->ring;
    ring_wait(&reader->ring);
    look_at_fet(file, reader);
    reader->started = false;
    file->in = file->out;
}

static void start_at(File *file, int address) {
    Reader *reader = file->ring;
    stop_reading(file);
    reader->started = true;
    reader->in = 0;
    reader->next_pru = address;
    reader->current.mark = MARK_NONE;
    reader->following.mark = MARK_NONE;
    start_record(file, reader, 0, address);
}

static void need(File *file, int count) {
    Reader *reader = file->ring;
    if (!reader->started) {
        start_at(file, file_position(file));
    }
    int at = (int)(file->out - reader->ring.first);
    if (at == USUAL_RING) {
        file->out = reader->ring.first;
        at = 0;
    }
    release_words(reader, at > 0 ? at : 0);
    for (;;) {
        look_at_fet(file, reader);
        bool enough = show_window(file, reader, count);
        keep_reading(file, reader);
        if (enough) {
            return;
        }
        if (reader->ring.busy && !ring_is_complete(&reader->ring)) {
            ring_wait_beyond(&reader->ring, reader->in);
        }
    }
}

static void go_to_following_record(File *file, Reader *reader) {
    Ending passed = reader->current;
    reader->current = reader->following;
    reader->following.mark = MARK_NONE;
    start_record(file, reader, passed.offset, passed.next_record);
}

static int next(File *file) {
    Reader *reader = file->ring;
    while (!reader->started || reader->current.mark == MARK_NONE) {
        file->out = file->in;
        need(file, 1);
    }
    int mark = reader->current.mark;
    go_to_following_record(file, reader);
    return mark;
}

static void seek(File *file, int address) {
    Reader *reader = file->ring;
    if (reader->started) {
        look_at_fet(file, reader);
    }
    if (reader->started && address == file->record_start && reader->from_start != NOT_HELD) {
        start_record(file, reader, reader->from_start, address);
    } else if (reader->started && reader->current.mark == MARK_RECORD &&
               address == reader->current.next_record) {
        go_to_following_record(file, reader);
    } else {
        start_at(file, address);
    }
}

File *open_reading_ahead(word name, bool across_records) {
    static const FileMethods methods = {
        .need = need, .next = next, .seek = seek, .flush = stop_reading};
    File *file = ring_open(name, &methods, sizeof(Reader), USUAL_RING);
    if (file->ring != NULL) {
        ((Reader *)file->ring)->across_records = across_records;
    }
    return file;
}
