#include "devices/media/compression.h"

#include <bzlib.h>
#include <errno.h>
#include <lzma.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { CHUNK = 65536, GZIP_WINDOW = 16 + MAX_WBITS, BZIP2_LEVEL = 9, GZIP_MEMORY_LEVEL = 8 };

/* Four times what xz -9 needs. A header can ask for gigabytes. */
enum { XZ_MEMORY_LIMIT = 256 << 20 };

typedef enum Step { STEP_MORE, STEP_END, STEP_FAILED } Step;

/* The three libraries' streams, worked alike between two buffers. */
typedef struct Coder {
    Compression compression;
    bool packs;
    union {
        z_stream gzip;
        bz_stream bzip2;
        lzma_stream xz;
    };
    uint8_t *next; /* the `unread` bytes of `input` */
    size_t unread;
    bool input_ended;
    size_t made; /* bytes in `output` */
    uint8_t input[CHUNK], output[CHUNK];
} Coder;

Compression compression_of(const uint8_t *start, size_t length) {
    if (length >= 3 && memcmp(start, "\x1F\x8B\x08", 3) == 0) {
        return COMPRESSION_GZIP;
    }
    /* Text may start with BZh too, so look on to the mark of the first block or of the end. */
    if (length >= COMPRESSION_MAGIC_BYTES && memcmp(start, "BZh", 3) == 0 &&
        (memcmp(start + 4, "1AY&SY", 6) == 0 || memcmp(start + 4, "\x17rE8P\x90", 6) == 0)) {
        return COMPRESSION_BZIP2;
    }
    return length >= 6 && memcmp(start, "\3757zXZ", 6) == 0 ? COMPRESSION_XZ : COMPRESSION_NONE;
}

const char *compression_name(Compression compression) {
    static const char *const names[] = {"plain", "gzip", "bzip2", "xz"};
    return names[compression];
}

static bool start_stream(Coder *coder) {
    switch (coder->compression) {
    case COMPRESSION_GZIP:
        coder->gzip = (z_stream){0};
        return (coder->packs ? deflateInit2(&coder->gzip, Z_DEFAULT_COMPRESSION, Z_DEFLATED,
                                            GZIP_WINDOW, GZIP_MEMORY_LEVEL, Z_DEFAULT_STRATEGY)
                             : inflateInit2(&coder->gzip, GZIP_WINDOW)) == Z_OK;
    case COMPRESSION_BZIP2:
        coder->bzip2 = (bz_stream){0};
        return (coder->packs ? BZ2_bzCompressInit(&coder->bzip2, BZIP2_LEVEL, 0, 0)
                             : BZ2_bzDecompressInit(&coder->bzip2, 0, 0)) == BZ_OK;
    case COMPRESSION_XZ:
        coder->xz = (lzma_stream)LZMA_STREAM_INIT;
        return (coder->packs ? lzma_easy_encoder(&coder->xz, LZMA_PRESET_DEFAULT, LZMA_CHECK_CRC64)
                             : lzma_stream_decoder(&coder->xz, XZ_MEMORY_LIMIT, 0)) == LZMA_OK;
    default:
        return true;
    }
}

static void end_stream(Coder *coder) {
    if (coder->compression == COMPRESSION_GZIP) {
        (coder->packs ? deflateEnd : inflateEnd)(&coder->gzip);
    } else if (coder->compression == COMPRESSION_BZIP2) {
        (coder->packs ? BZ2_bzCompressEnd : BZ2_bzDecompressEnd)(&coder->bzip2);
    } else if (coder->compression == COMPRESSION_XZ) {
        lzma_end(&coder->xz);
    }
}

static Step record_step(Coder *coder, size_t unread, size_t room, bool ended, bool good) {
    coder->next += coder->unread - unread;
    coder->unread = unread;
    coder->made = CHUNK - room;
    if (ended) {
        return STEP_END;
    }
    return good ? STEP_MORE : STEP_FAILED;
}

static Step step_gzip(Coder *coder) {
    z_stream *stream = &coder->gzip;
    stream->next_in = coder->next;
    stream->avail_in = coder->unread;
    stream->next_out = coder->output;
    stream->avail_out = CHUNK;
    int flush = coder->input_ended ? Z_FINISH : Z_NO_FLUSH;
    int code = coder->packs ? deflate(stream, flush) : inflate(stream, Z_NO_FLUSH);
    return record_step(coder, stream->avail_in, stream->avail_out, code == Z_STREAM_END,
                       code == Z_OK || code == Z_BUF_ERROR);
}

static Step step_bzip2(Coder *coder) {
    bz_stream *stream = &coder->bzip2;
    stream->next_in = (char *)coder->next;
    stream->avail_in = coder->unread;
    stream->next_out = (char *)coder->output;
    stream->avail_out = CHUNK;
    int action = coder->input_ended ? BZ_FINISH : BZ_RUN;
    int code = coder->packs ? BZ2_bzCompress(stream, action) : BZ2_bzDecompress(stream);
    return record_step(coder, stream->avail_in, stream->avail_out, code == BZ_STREAM_END,
                       code >= BZ_OK);
}

static Step step_xz(Coder *coder) {
    lzma_stream *stream = &coder->xz;
    stream->next_in = coder->next;
    stream->avail_in = coder->unread;
    stream->next_out = coder->output;
    stream->avail_out = CHUNK;
    lzma_ret code = lzma_code(stream, coder->packs && coder->input_ended ? LZMA_FINISH : LZMA_RUN);
    return record_step(coder, stream->avail_in, stream->avail_out, code == LZMA_STREAM_END,
                       code == LZMA_OK || code == LZMA_BUF_ERROR);
}

static Step step_plain(Coder *coder) {
    memcpy(coder->output, coder->next, coder->unread);
    return record_step(coder, 0, CHUNK - coder->unread, coder->input_ended, true);
}

/* Reads more only when little is left, and then keeps enough to recognise another stream. */
static void refill(Coder *coder, FILE *in) {
    if (coder->unread < COMPRESSION_MAGIC_BYTES && !coder->input_ended) {
        memmove(coder->input, coder->next, coder->unread);
        coder->next = coder->input;
        coder->unread += fread(coder->input + coder->unread, 1, CHUNK - coder->unread, in);
        coder->input_ended = coder->unread < CHUNK;
    }
}

static Step step(Coder *coder, FILE *in) {
    static Step (*const steps[])(Coder *) = {step_plain, step_gzip, step_bzip2, step_xz};
    refill(coder, in);
    return steps[coder->compression](coder);
}

static Expansion expand_stream(Coder *coder, FILE *in, FILE *out, long *room) {
    for (;;) {
        Step result = step(coder, in);
        fwrite(coder->output, 1, coder->made, out);
        *room -= (long)coder->made;
        if (*room < 0) {
            return EXPANSION_OVER_LIMIT;
        }
        if (result != STEP_MORE) {
            return result == STEP_END ? EXPANSION_WHOLE : EXPANSION_DAMAGED;
        }
        if (coder->input_ended && coder->unread == 0 && coder->made == 0) {
            return EXPANSION_CUT_SHORT;
        }
    }
}

/* xz may put zeros between streams. They count against the limit, so that they cannot be endless.
 */
static Compression next_stream(Coder *coder, FILE *in, long *room) {
    for (refill(coder, in); coder->unread > 0 && *coder->next == 0 && --*room > 0;
         refill(coder, in)) {
        coder->next++;
        coder->unread--;
    }
    return compression_of(coder->next, coder->unread);
}

Expansion expand_file(FILE *in, FILE *out, long limit, Compression *found) {
    Coder coder = {.next = coder.input};
    refill(&coder, in);
    *found = coder.compression = compression_of(coder.next, coder.unread);
    Expansion result;
    do {
        if (!start_stream(&coder)) {
            errno = ENOMEM;
            return EXPANSION_UNREADABLE;
        }
        result = expand_stream(&coder, in, out, &limit);
        end_stream(&coder);
        coder.compression = result == EXPANSION_WHOLE ? next_stream(&coder, in, &limit) : 0;
    } while (coder.compression != COMPRESSION_NONE);
    return ferror(in) ? EXPANSION_UNREADABLE : result;
}

static bool write_all(int descriptor, const uint8_t *bytes, size_t count) {
    while (count > 0) {
        ssize_t written = write(descriptor, bytes, count);
        if (written < 0 && errno != EINTR) {
            return false;
        }
        bytes += written > 0 ? written : 0;
        count -= written > 0 ? written : 0;
    }
    return true;
}

bool compress_file(FILE *in, int descriptor, Compression compression) {
    Coder coder = {.compression = compression, .packs = true, .next = coder.input};
    if (!start_stream(&coder)) {
        errno = ENOMEM;
        return false;
    }
    Step result = STEP_MORE;
    while (result == STEP_MORE) {
        result = step(&coder, in);
        result = write_all(descriptor, coder.output, coder.made) ? result : STEP_FAILED;
    }
    end_stream(&coder);
    return result == STEP_END && !ferror(in);
}
