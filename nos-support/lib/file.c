/* Files over CIO. Each call gets a fresh FET with OUT at FIRST, so the circular buffer never wraps.
 * A file with `methods` hands its transfers to them instead.
 *
 * The buffer has one word more than its size: the word that CIO leaves unused. While the file is
 * not being read, `out` and `in` rest there; while it is not being written, `put_end` is `buffer`.
 */
#include "nos-support/lib/file.h"
#include "nos-support/lib/heap.h"
#include "nos-support/lib/machine.h"
#include "nos-support/lib/name.h"
#include "nos-support/lib/system.h"
#include "nos-support/lib/text.h"

#define RANDOM_FLAG ((word)1 << FET_RANDOM_BIT)
#define USER_ERRORS_FLAG ((word)1 << FET_USER_ERRORS_BIT)

static File *open_files;
static word fet[FET_WORDS];

void fet_start(word *table, word name) {
    fill_words(table, 0, FET_WORDS);
    table[FET_STATUS] = name & NAME_BITS;
    table[FET_FIRST] = (word)(FET_WORDS - 5) << FET_LENGTH_SHIFT;
}

void fet_buffer(word *table, const word *buffer, int size, int filled) {
    word first = (word)address_of(buffer);
    table[FET_FIRST] |= first;
    table[FET_IN] = first + (word)filled;
    table[FET_OUT] = first;
    table[FET_LIMIT] = first + (word)size + 1;
}

int fet_offset(const word *table, int pointer) {
    return (int)(table[pointer] & 0777777) - (int)(table[FET_FIRST] & 0777777);
}

static void prepare(word name, const word *buffer, int size, int filled) {
    fet_start(fet, name);
    fet_buffer(fet, buffer, size, filled);
}

static void call_cio(int function, int count) {
    fet[FET_STATUS] |= (word)function;
    system_call(NAME("CIO"), count, fet);
}

/* For functions that move no data, though CIO still wants a valid buffer. */
static void position_file(word name, int function, int count) {
    prepare(name, fet, 1, 0);
    call_cio(function, count);
}

static int reported_position(void) {
    return (int)(fet[FET_RANDOM] >> 30);
}

static void forget_reading(File *file) {
    file->in = file->buffer + file->size;
    file->out = file->in;
    file->mark = MARK_NONE;
    file->record_start = 0;
    file->seek = 0;
    file->typed_end = false;
}

File *file_open(word name, int size) {
    File *file = allocate(sizeof(File));
    file->name = name & NAME_BITS;
    file->terminal =
        job_origin() == ORIGIN_TERMINAL && (name == NAME("INPUT") || name == NAME("OUTPUT"));
    file->size = size < SMALL_BUFFER ? SMALL_BUFFER : size;
    file->buffer = allocate((file->size + 1) * (int)sizeof(word));
    file->put = file->buffer;
    file->put_end = file->buffer;
    forget_reading(file);
    file->next = open_files;
    open_files = file;
    library_flush_hook = flush_files;
    return file;
}

static void free_file(File *file) {
    File **link = &open_files;
    while (*link != file) {
        link = &(*link)->next;
    }
    *link = file->next;
    release(file->buffer);
    release(file->long_line);
    release(file->ring);
    release(file);
}

void file_close(File *file) {
    if (file) {
        file_flush(file);
        free_file(file);
    }
}

void file_return(File *file) {
    if (file) {
        word name = file->name;
        file_close(file); /* a direct access file or a tape keeps what was written */
        file_control(name, CIO_RETURN);
    }
}

void flush_files(bool terminal_only) {
    for (File *file = open_files; file; file = file->next) {
        if (file->terminal || !terminal_only) {
            file_flush(file);
        }
    }
}

/* Reads at `address`, or in sequence if it is 0, and returns the mark met. */
static int read_at(int address) {
    if (address != 0) {
        fet[FET_FIRST] |= RANDOM_FLAG | USER_ERRORS_FLAG;
        fet[FET_RANDOM] = (word)address & 03777777777;
    }
    call_cio(CIO_READ, 0);
    int error = (int)(fet[FET_STATUS] >> FET_ERROR_SHIFT & 017);
    if (error != 0 && error != CIO_ERROR_ADDRESS) {
        abort_step(" READ ERROR ON %N.", fet[FET_STATUS] & NAME_BITS);
    }
    return error != 0 ? MARK_END : fet_mark(fet[FET_STATUS]);
}

static void read_more(File *file) {
    int kept = (int)(file->in - file->out);
    file_flush(file);
    if (file->terminal) {
        flush_files(true);
    }
    copy_words(file->buffer, file->out, kept);
    prepare(file->name, file->buffer, file->size, kept);
    if (file->prompt != 0) {
        fet[FET_DETAIL] = mask_left(1) | file->prompt >> 6;
    }
    file->mark = read_at(file->seek);
    if (file->seek != 0 && file->mark != MARK_END) {
        file->seek = reported_position();
    }
    file->typed_end = false;
    int filled = fet_offset(fet, FET_IN);
    file->out = file->buffer;
    file->in = file->buffer + filled;
    if (file->record_start == 0) {
        bool passed_mark = file->mark == MARK_RECORD || file->mark == MARK_FILE;
        file->record_start = reported_position() - ((filled - kept) >> 6) - passed_mark;
    }
}

int file_need(File *file, int count) {
    while (file->in - file->out < count && file->mark == MARK_NONE) {
        if (file->methods != NULL) {
            file->methods->need(file, count);
        } else {
            read_more(file);
        }
    }
    return (int)(file->in - file->out);
}

bool read_word(File *file, word *value) {
    if (file->out == file->in && file_need(file, 1) == 0) {
        return false;
    }
    *value = *file->out++;
    return true;
}

int read_words(File *file, word *to, int count) {
    int done = 0;
    while (done < count) {
        int ready = file_need(file, 1);
        if (ready == 0) {
            break;
        }
        if (ready > count - done) {
            ready = count - done;
        }
        if (to) {
            copy_words(to + done, file->out, ready);
        }
        file->out += ready;
        done += ready;
    }
    return done;
}

bool file_has_record(File *file) {
    if (file->typed_end) {
        file->mark = MARK_FILE;
    }
    return file_need(file, 1) > 0 || file->mark == MARK_RECORD;
}

int file_next(File *file) {
    if (file->methods != NULL) {
        return file->methods->next(file);
    }
    file_flush(file);
    if (file->seek != 0 && file->mark == MARK_NONE) {
        file->out = file->in;
        read_more(file); /* brings the system back to this File's place */
    }
    int mark = file->mark;
    int seek = file->seek;
    bool typed_end = file->terminal && mark == MARK_FILE && !file->typed_end;
    if (mark == MARK_NONE && file->terminal) {
        mark = MARK_FILE;
    } else if (mark == MARK_NONE) {
        position_file(file->name, CIO_SKIP_FORWARD, 1);
        mark = fet_mark(fet[FET_STATUS]);
        seek = seek != 0 ? reported_position() : 0;
    }
    forget_reading(file);
    file->seek = seek;
    file->typed_end = typed_end;
    return mark;
}

/* Gives the buffer to CIO, and keeps what it did not take. */
static void send_buffer(File *file, int function) {
    int filled = (int)(file->put - file->buffer);
    prepare(file->name, file->buffer, file->size, filled);
    call_cio(function, 0);
    int taken = fet_offset(fet, FET_OUT);
    copy_words(file->buffer, file->buffer + taken, filled - taken);
    file->put -= taken;
    if (function != CIO_WRITE) {
        file->writing = false;
        file->put_end = file->buffer;
        forget_reading(file);
    } else if (!file->writing) {
        file->writing = true;
        file->record_start = reported_position() - (taken >> 6);
    }
}

word *file_room(File *file, int count) {
    if (file->put + count > file->put_end) {
        if (file->methods != NULL) {
            file->methods->room(file, count);
        } else if (file->put_end == file->buffer) {
            forget_reading(file);
            file->put_end = file->buffer + file->size;
        } else {
            send_buffer(file, CIO_WRITE);
        }
    }
    return file->put;
}

void write_word(File *file, word value) {
    if (file->put == file->put_end) {
        file_room(file, 1);
    }
    *file->put++ = value;
}

void write_words(File *file, const word *from, int count) {
    while (count > 0) {
        word *to = file_room(file, 1);
        int part = file->put_end - to < count ? (int)(file->put_end - to) : count;
        copy_words(to, from, part);
        file->put = to + part;
        from += part;
        count -= part;
    }
}

void write_eor(File *file) {
    if (file->methods != NULL) {
        file->methods->end_record(file);
    } else {
        send_buffer(file, CIO_WRITE_RECORD);
    }
}

void file_flush(File *file) {
    if (file->methods != NULL) {
        file->methods->flush(file);
    } else if (file->put != file->buffer || file->writing) {
        write_eor(file);
    }
    file->put_end = file->buffer;
}

void write_eof(File *file) {
    file_flush(file);
    send_buffer(file, CIO_WRITE_FILE);
}

int copy_rest(File *from, File *to) {
    int count;
    while ((count = file_need(from, 1)) > 0) {
        if (to->methods != NULL) {
            write_words(to, from->out, count);
        } else if (to->put == to->buffer && to->writing && (count & (PRU_WORDS - 1)) == 0 &&
                   !to->terminal) {
            /* Whole PRUs go out straight from the buffer they came into. */
            prepare(to->name, from->out, count, count);
            call_cio(CIO_WRITE, 0);
        } else {
            write_words(to, from->out, count);
            if (from->mark == MARK_NONE && to->put - to->buffer >= PRU_WORDS) {
                send_buffer(to, CIO_WRITE);
            }
        }
        from->out += count;
    }
    return file_next(from);
}

void file_rewind(File *file) {
    file_flush(file);
    forget_reading(file);
    file_control(file->name, CIO_REWIND);
}

int file_skip(File *file, int count, bool files) {
    file_flush(file);
    if (file->seek != 0 && count > 0) {
        int mark = file_next(file);
        if (mark == MARK_END || (count != SKIP_ALL && (!files || mark == MARK_FILE) && !--count)) {
            return mark;
        }
    }
    forget_reading(file);
    if (count == 0) {
        return MARK_NONE;
    }
    int level = files ? LEVEL_EOF << FET_LEVEL_SHIFT : 0;
    if (count < 0) {
        position_file(file->name, CIO_SKIP_BACK | level, -count);
        return MARK_NONE;
    }
    position_file(file->name, CIO_SKIP_FORWARD | level, count);
    return fet_mark(fet[FET_STATUS]);
}

int file_position(File *file) {
    if (file->record_start != 0) {
        return file->record_start;
    }
    if (file->seek != 0) {
        return file->seek;
    }
    fet_start(fet, file->name);
    file_request(NAME("LFM"), LFM_POSITION, fet);
    return reported_position() > 0 ? reported_position() : 1;
}

void file_seek(File *file, int address) {
    if (file->methods != NULL && address > 0) {
        file->methods->seek(file, address);
        return;
    }
    file_flush(file);
    forget_reading(file);
    file->seek = address;
    if (address <= 0) {
        file->mark = MARK_END;
    }
}

int read_prus(File *file, int address, word *to, int prus) {
    prepare(file->name, to, prus * PRU_WORDS, 0);
    read_at(address);
    return fet_offset(fet, FET_IN);
}

int write_prus(File *file, int address, const word *from, int prus) {
    word written = (word)address;
    prepare(file->name, from, prus * PRU_WORDS, prus * PRU_WORDS);
    fet[FET_FIRST] |= RANDOM_FLAG;
    fet[FET_RANDOM] = (word)(address != 0 ? address : address_of(&written));
    call_cio(address != 0 ? CIO_REWRITE : CIO_WRITE, 0);
    return (int)(written & 03777777777);
}

int file_request(word request, int function, word *table) {
    table[FET_STATUS] &= NAME_BITS;
    table[FET_FIRST] |= USER_ERRORS_FLAG;
    system_call(request, function << 6, table);
    return (int)(table[FET_STATUS] >> FET_ERROR_SHIFT & 0377);
}

static word file_detail(word name) {
    fet_start(fet, name);
    file_request(NAME("LFM"), LFM_STATUS, fet);
    return fet[FET_DETAIL];
}

int file_flags(word name) {
    return (int)(file_detail(name) & 0777777);
}

int file_prus(word name) {
    return (int)(file_detail(name) >> 18);
}

void file_control(word name, int function) {
    position_file(name, function, 0);
}

void file_rename(word from, word to) {
    fet_start(fet, from);
    fet[FET_RANDOM] = to;
    system_call(NAME("LFM"), LFM_RENAME << 6, fet);
}
