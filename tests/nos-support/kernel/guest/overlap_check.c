/* Writes and reads files through overlapped requests, with circular buffers of odd sizes, and
 * checks every word and mark. The statement's argument picks a check. */
#include "nos-support/lib/lib.h"
#include "nos-support/lib/machine.h"

enum { STREAMS = 3, MOST_WORDS = 6000, ROUNDS = 6 };

typedef struct Stream {
    volatile word fet[FET_WORDS];
    int size; /* LIMIT - FIRST */
    int first;
    word words[MOST_WORDS];
} Stream;

static Stream streams[STREAMS];
static int seed = 1;
static int returned_early;  /* requests that were not complete on return */
static int moved_meanwhile; /* reads that delivered some words before they were complete */

static int random_below(int limit) {
    seed = (seed * 16807 + 11) % 1000003;
    return seed % limit;
}

static word expected(int stream, int index) {
    return rotate_left((word)index * 8 + (word)stream + 1, index & 31);
}

static bool is_complete(const Stream *stream) {
    return (stream->fet[FET_STATUS] & 1) != 0;
}

static void await(Stream *stream) {
    system_call(NAME("RCL"), 0, (const word *)stream->fet);
}

static void start(Stream *stream, int code) {
    stream->fet[FET_STATUS] = (stream->fet[FET_STATUS] & mask_left(42)) | (word)code;
    system_request(NAME("CIO"), (word)address_of((const word *)stream->fet));
    returned_early += !is_complete(stream);
}

static Stream *open_stream(int number, int size) {
    Stream *stream = &streams[number];
    fet_start((word *)stream->fet, NAME("A") + ((word)number << 54));
    fet_buffer((word *)stream->fet, stream->words, size - 1, 0);
    stream->fet[FET_FIRST] |= (word)1 << FET_OVERLAP_BIT;
    stream->size = size;
    stream->first = address_of(stream->words);
    start(stream, CIO_REWIND);
    return stream;
}

static int offset(const Stream *stream, int pointer) {
    return (int)stream->fet[pointer] - stream->first;
}

static int following(const Stream *stream, int at) {
    return at + 1 == stream->size ? 0 : at + 1;
}

static int used(const Stream *stream) {
    int words = offset(stream, FET_IN) - offset(stream, FET_OUT);
    return words < 0 ? words + stream->size : words;
}

static void put(Stream *stream, word value) {
    int at = offset(stream, FET_IN);
    while (is_complete(stream) ? used(stream) > stream->size / 2 + PRU_WORDS / 2
                               : used(stream) == stream->size - 1) {
        if (is_complete(stream)) {
            start(stream, CIO_WRITE);
        } else {
            system_request(NAME("RCL"), 0);
        }
    }
    stream->words[at] = value;
    stream->fet[FET_IN] = (word)stream->first + (word)following(stream, at);
}

/* Returns false at a mark. */
static bool take(Stream *stream, word *value) {
    for (;;) {
        bool complete = is_complete(stream);
        bool at_mark = complete && (stream->fet[FET_STATUS] & 060) == 020;
        int words = used(stream);
        if (complete && !at_mark && words < stream->size / 2 - PRU_WORDS / 2) {
            start(stream, CIO_READ);
        } else if (words > 0) {
            moved_meanwhile += !complete && words > stream->size / 2;
            break;
        } else if (at_mark) {
            return false;
        } else {
            system_request(NAME("RCL"), 0);
        }
    }
    int at = offset(stream, FET_OUT);
    *value = stream->words[at];
    stream->fet[FET_OUT] = (word)stream->first + (word)following(stream, at);
    return true;
}

static int random_size(void) {
    return 100 + random_below(random_below(2) ? 300 : MOST_WORDS - 100);
}

static void write_files(int length) {
    for (int i = 0; i < STREAMS; i++) {
        open_stream(i, random_size());
    }
    for (int index = 0; index < length; index++) {
        for (int i = 0; i < STREAMS; i++) {
            put(&streams[i], expected(i, index));
        }
    }
    for (int i = 0; i < STREAMS; i++) {
        start(&streams[i], CIO_WRITE_FILE); /* it waits for a write that is under way */
    }
}

static void read_files(int length) {
    word value = 0;
    for (int i = 0; i < STREAMS; i++) {
        await(&streams[i]);
        open_stream(i, random_size());
    }
    for (int index = 0; index < length; index++) {
        for (int i = 0; i < STREAMS; i++) {
            if (!take(&streams[i], &value) || value != expected(i, index)) {
                abort_step(" WORD %d OF FILE %d IS WRONG.", index, i);
            }
        }
    }
    for (int i = 0; i < STREAMS; i++) {
        bool more = take(&streams[i], &value);
        int record_status = (int)(streams[i].fet[FET_STATUS] & 0777777);
        start(&streams[i], CIO_READ);
        await(&streams[i]);
        if (more || record_status != STATUS_EOR ||
            (streams[i].fet[FET_STATUS] & 0777777) != STATUS_EOF) {
            abort_step(" THE MARKS OF FILE %d ARE WRONG.", i);
        }
    }
}

static void check_streams(void) {
    for (int round = 0; round < ROUNDS; round++) {
        int length = round == 0 ? 128 * PRU_WORDS : 1 + random_below(12000);
        write_files(length);
        read_files(length);
    }
    message(" ALL WORDS ARE RIGHT.");
    if (returned_early > 0 && moved_meanwhile > 0) {
        message(" TRANSFERS WENT ON BESIDE THE PROGRAM.");
    }
}

/* A full buffer of 90 PRUs and 9 words, on its way to file A. */
static Stream *start_long_write(bool overlap) {
    Stream *stream = open_stream(0, MOST_WORDS);
    stream->fet[FET_FIRST] ^= (word)!overlap << FET_OVERLAP_BIT;
    stream->fet[FET_IN] += 90 * PRU_WORDS + 9;
    start(stream, CIO_WRITE_RECORD);
    return stream;
}

static void await_change(Stream *stream, int pointer) {
    system_call(NAME("RCL"), (int)stream->fet[pointer], (const word *)stream->fet);
}

/* Reports where the waits left the system's pointer, in PRUs. */
static void follow(Stream *stream, int pointer, const char *what) {
    int prus[4] = {0};
    system_call(NAME("RCL"), stream->first + 1, (const word *)stream->fet); /* it differs already */
    prus[0] = offset(stream, pointer) / PRU_WORDS;
    for (int i = 1; i < COUNT_OF(prus); i++) {
        await_change(stream, pointer);
        prus[i] = offset(stream, pointer) / PRU_WORDS;
    }
    message(" %s %d, %d, %d, %d.", what, prus[0], prus[1], prus[2], prus[3]);
}

static void check_pieces(void) {
    follow(start_long_write(true), FET_OUT, "WRITTEN");
    Stream *stream = open_stream(0, MOST_WORDS);
    start(stream, CIO_READ);
    follow(stream, FET_IN, "READ");
}

int main(void) {
    word check = communication_area()[RA_ARGUMENTS];
    if (check == NAME("STREAMS")) {
        check_streams();
    } else if (check == NAME("UNASKED")) {
        message(is_complete(start_long_write(false)) ? " COMPLETE." : " BUSY.");
    } else if (check == NAME("STATUS")) {
        start_long_write(true);
        message(" %d EARLY, %d PRUS.", returned_early, file_prus(NAME("A")));
    } else if (check == NAME("PIECES")) {
        check_pieces();
    } else if (check == NAME("POINTER")) {
        Stream *stream = start_long_write(true);
        stream->fet[FET_IN] = 0377777;
        await(stream);
        message(" NOT REACHED.");
    } else {
        start_long_write(true);
    }
    return 0;
}
