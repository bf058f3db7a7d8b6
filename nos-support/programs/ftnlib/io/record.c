/* Packs and unpacks the record, and moves it to and from its file. */
#include "nos-support/programs/ftnlib/io/record.h"
#include "nos-support/programs/ftnlib/files/pages.h"
#include "nos-support/programs/ftnlib/files/report.h"

enum { LONGEST_RECORD = 32767, PART_WORDS = 16, PART_CODES = 10 * PART_WORDS };

static void grow(Codes *codes, int length) {
    if (length > LONGEST_RECORD) {
        io.record.length = 0;
        io_error(RECORD_TOO_LONG, TEXT("A RECORD HAS MORE THAN # CHARACTERS."), LONGEST_RECORD);
    }
    int room = FIRST_ROOM;
    while (room < length) {
        room *= 4; /* in few steps, because the old room is never used again */
    }
    room = room < LONGEST_RECORD ? room : LONGEST_RECORD;
    char *larger = need_memory(room);
    for (small i = 0; i < codes->length; i++) {
        larger[i] = codes->at[i];
    }
    codes->at = larger;
    codes->room = room;
}

void reserve_codes(Codes *codes, int length) {
    if (rarely(length > codes->room)) {
        grow(codes, length);
    }
}

static void extend_record(int blanks_to, int length) {
    reserve_codes(&io.record, length);
    fill_codes(io.record.at + io.record.length, BLANK, blanks_to - io.record.length);
    io.record.length = length;
}

char *input_field(int width) {
    small start = io.position;
    if (start + width > io.record.length) {
        extend_record(start + width, start + width);
    }
    io.position = start + width;
    return io.record.at + start;
}

char *output_field(int width) {
    small start = io.position;
    if (start + width > io.record.length) {
        extend_record(start, start + width);
    }
    io.position = start + width;
    return io.record.at + start;
}

void put_codes(const char *codes, int count) {
    char *to = output_field(count);
    for (small i = 0; i < count; i++) {
        to[i] = codes[i];
    }
}

static void read_line(Stream *stream) {
    need_data();
    word characters;
    do {
        characters = *stream->next++;
        unpack_codes(output_field(10), &characters, 10);
    } while ((characters & 07777) != 0 && (stream->next < stream->end || stream_ready(stream) > 0));
    while (io.record.length > 0 && io.record.at[io.record.length - 1] == 0) {
        io.record.length--;
    }
}

static void count_printed_line(void) {
    if (io.dataset == output_dataset() && run.lines_left-- == 0) {
        fatal(TEXT("THE PRINT LIMIT, PL, IS EXCEEDED."));
    }
}

static void write_line(Stream *stream) {
    word part[PART_WORDS + 2];
    const char *codes = io.record.at;
    small left = io.record.length;
    if (rarely(run.lines_left >= 0)) {
        count_printed_line();
    }
    for (; left > PART_CODES; left -= PART_CODES, codes += PART_CODES) {
        pack_codes(part, codes, PART_CODES);
        stream_write(stream, part, PART_WORDS);
    }
    pack_codes(part, codes, left);
    stream_write(stream, part, end_line(part, left));
    if (stream->terminal) {
        stream_flush(stream);
    }
}

static void pad_record(int length) {
    if (io.record.length > length) {
        io_error(RECORD_TOO_LONG, TEXT("# CHARACTERS DO NOT FIT A RECORD OF #."), io.record.length,
                 length);
    }
    extend_record(length, length);
}

/* Whole words are moved, so a record ends in up to nine more blanks. */
static void move_direct(Dataset *dataset) {
    int words = words_for(dataset->record_length), record = dataset->next_record++;
    if (io.writing) {
        pad_record(dataset->record_length);
    }
    extend_record(10 * words, 10 * words);
    word any = 0;
    for (small done = 0, count; done < words; done += count) {
        word part[PART_WORDS];
        int address = (record - 1) * words + done;
        count = words - done < PART_WORDS ? words - done : PART_WORDS;
        if (io.writing) {
            pack_codes(part, io.record.at + 10 * done, 10 * count);
            pages_write(&dataset->stream, address, part, count);
        } else if (pages_read(&dataset->stream, address, part, count)) {
            unpack_codes(io.record.at + 10 * done, part, 10 * count);
            any |= part[0] | part[count - 1];
        }
    }
    if (!io.writing && any == 0) {
        io.record.length = 0;
        io_error(NO_SUCH_RECORD, TEXT("RECORD # HAS NOT BEEN WRITTEN."), record);
    }
}

/* Each record of ENCODE and DECODE starts a word. */
static void move_internal(void) {
    String record = io.internal;
    int span = is_given(IO_STORAGE) ? 10 * words_for(record.length) : record.length;
    if (io.internal_records-- <= 0) {
        if (io.writing) {
            io_error(RECORD_TOO_LONG, TEXT("WRITE PAST THE END OF AN INTERNAL FILE."));
        }
        io_end_of_file();
    }
    if (io.writing) {
        pad_record(record.length);
        extend_record(span, span);
        record.length = span;
        codes_to_string(record, io.record.at);
    } else {
        string_to_codes(record, output_field(record.length));
    }
    advance_string(&io.internal, span);
}

static void move_other(void) {
    if (io.dataset) {
        move_direct(io.dataset);
    } else {
        move_internal();
    }
}

void read_record(void) {
    io.record.length = io.position = 0;
    if (io.dataset && !io.dataset->direct) {
        read_line(&io.dataset->stream);
    } else {
        move_other();
    }
    io.position = 0;
}

void write_record(void) {
    if (io.dataset && !io.dataset->direct) {
        write_line(&io.dataset->stream);
    } else {
        move_other();
    }
    io.record.length = io.position = 0;
}
