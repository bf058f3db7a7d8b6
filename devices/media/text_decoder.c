#include "devices/media/text_decoder.h"

#include "devices/media/host_file.h"
#include "devices/media/limits.h"

#include <stdlib.h>
#include <string.h>

enum { CONTROL_Z = 032, BYTE_ORDER_MARK = 0xFEFF, REPLACEMENT_CHARACTER = 0xFFFD };
enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATE_BITS = 0x3FF };
enum { CHUNK = 4096 };

/* Characters out */

static char *put_utf_8(int character, char *out) {
    int following = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    int lead_bits = following > 0 ? 0xFF80 >> following : 0;
    *out++ = (char)(lead_bits | character >> 6 * following);
    while (following-- > 0) {
        *out++ = (char)(0x80 | (character >> 6 * following & 077));
    }
    return out;
}

static bool is_no_break_space(int character) {
    return character == 0xA0 || character == 0x2007 || character == 0x202F;
}

static char *put_character(TextDecoder *decoder, int character, char *out) {
    bool is_line_end = character == '\r' || character == '\n';
    bool completes_line_end = character == '\n' && decoder->after_return;
    decoder->after_return = character == '\r';
    if (character == BYTE_ORDER_MARK || completes_line_end) {
        return out;
    }
    if (character == CONTROL_Z || (decoder->after_control_z && (is_line_end || character == 0))) {
        decoder->after_control_z = true;
        decoder->owes_line_end |= is_line_end;
        return out;
    }
    if (decoder->after_control_z) {
        *out++ = CONTROL_Z;
        if (decoder->owes_line_end) {
            *out++ = '\n';
        }
        decoder->after_control_z = decoder->owes_line_end = false;
    }
    if (is_line_end) {
        return put_utf_8('\n', out);
    }
    return put_utf_8(is_no_break_space(character) ? ' ' : character, out);
}

/* Bytes in. Each take_ function decodes a character from the start of `bytes` and returns its
 * length, or 0 if more must come first. */

/* A byte that starts no UTF-8 sequence is taken as Latin-1. */
static size_t take_utf_8(const uint8_t *bytes, size_t count, bool at_end, int *character) {
    static const int least[] = {0, 0x80, 0x800, 0x10000};
    int lead = bytes[0];
    size_t following = (size_t)(lead >= 0xC2) + (lead >= 0xE0) + (lead >= 0xF0);
    int value = lead & (077 >> following);
    *character = lead;
    for (size_t i = 1; i <= following; i++) {
        if (i == count) {
            return at_end ? 1 : 0;
        }
        if ((bytes[i] & 0xC0) != 0x80) {
            return 1;
        }
        value = value << 6 | (bytes[i] & 077);
    }
    if (following == 0 || value < least[following]) {
        return 1;
    }
    *character = value;
    return following + 1;
}

static int unit_at(const TextDecoder *decoder, size_t index) {
    size_t high = decoder->encoding == ENCODING_UTF_16_BIG ? 0 : 1;
    return decoder->held[index + high] << 8 | decoder->held[index + 1 - high];
}

static size_t take_utf_16(const TextDecoder *decoder, bool at_end, int *character) {
    if (decoder->held_count == 1) {
        /* A tool that knew nothing of UTF-16 may have added this byte. */
        bool is_padding = decoder->held[0] == CONTROL_Z || decoder->held[0] == '\n';
        *character = is_padding ? CONTROL_Z : REPLACEMENT_CHARACTER;
        return at_end ? 1 : 0;
    }
    *character = unit_at(decoder, 0);
    if ((*character & ~SURROGATE_BITS) != HIGH_SURROGATE) {
        return 2;
    }
    if (decoder->held_count < 4) {
        return at_end ? 2 : 0;
    }
    int low = unit_at(decoder, 2);
    if ((low & ~SURROGATE_BITS) != LOW_SURROGATE) {
        return 2;
    }
    *character = 0x10000 + ((*character & SURROGATE_BITS) << 10 | (low & SURROGATE_BITS));
    return 4;
}

static char *take_held(TextDecoder *decoder, bool at_end, char *out) {
    while (decoder->held_count > 0) {
        int character;
        size_t length = decoder->encoding == ENCODING_UTF_8
                            ? take_utf_8(decoder->held, decoder->held_count, at_end, &character)
                            : take_utf_16(decoder, at_end, &character);
        if (length == 0) {
            break;
        }
        decoder->held_count -= length;
        memmove(decoder->held, decoder->held + length, decoder->held_count);
        out = put_character(decoder, character, out);
    }
    return out;
}

/* UTF-16 shows by its byte-order mark or, without one, by the zero half of its first character. A
 * lone control character is not kept waiting: it may be all that a pipe sends for a while. */
static TextEncoding detect_encoding(const uint8_t *bytes, size_t count) {
    int first = bytes[0];
    if (count == 1) {
        return first > 0 && first < ' ' ? ENCODING_UTF_8 : ENCODING_UNKNOWN;
    }
    int second = bytes[1];
    if ((first == 0xFF && second == 0xFE) || (first > 0 && second == 0)) {
        return ENCODING_UTF_16_LITTLE;
    }
    bool is_big = (first == 0xFE && second == 0xFF) || (first == 0 && second > 0);
    return is_big ? ENCODING_UTF_16_BIG : ENCODING_UTF_8;
}

/* How many of these bytes need no decoding. */
static size_t plain_length(const TextDecoder *decoder, const uint8_t *bytes, size_t count) {
    if (decoder->encoding != ENCODING_UTF_8 || decoder->held_count > 0 || decoder->after_return ||
        decoder->after_control_z) {
        return 0;
    }
    size_t length = 0;
    while (length < count &&
           ((bytes[length] >= ' ' && bytes[length] <= '~') || bytes[length] == '\n')) {
        length++;
    }
    return length;
}

size_t text_decode(TextDecoder *decoder, const void *bytes, size_t count, char *out) {
    const uint8_t *in = bytes;
    char *end = out;
    for (size_t i = 0; i < count; i++) {
        size_t plain = plain_length(decoder, in + i, count - i);
        memcpy(end, in + i, plain);
        end += plain;
        i += plain;
        if (i == count) {
            break;
        }
        decoder->held[decoder->held_count++] = in[i];
        if (decoder->encoding == ENCODING_UNKNOWN && (decoder->held_count == 2 || count == 1)) {
            decoder->encoding = detect_encoding(decoder->held, decoder->held_count);
        }
        if (decoder->encoding != ENCODING_UNKNOWN) {
            end = take_held(decoder, false, end);
        }
    }
    return end - out;
}

size_t text_decode_end(TextDecoder *decoder, char *out) {
    if (decoder->encoding == ENCODING_UNKNOWN) {
        decoder->encoding = ENCODING_UTF_8;
    }
    return take_held(decoder, true, out) - out;
}

int text_first_character(const char *text) {
    int character;
    take_utf_8((const uint8_t *)text, strlen(text) + 1, true, &character);
    return character;
}

/* Whole files */

static bool decode_file(gzFile input, FILE *text, const char *path, Problem *problem) {
    TextDecoder decoder = {0};
    char bytes[CHUNK];
    char decoded[TEXT_DECODED_SIZE(CHUNK)];
    int count;
    for (long total = 0; (count = gzread(input, bytes, sizeof bytes)) > 0;) {
        total += count;
        if (total > LIMIT_FILE_BYTES) {
            return problem_set(problem, "%s: larger than the limit of %d MiB", path,
                               LIMIT_FILE_MEGABYTES);
        }
        fwrite(decoded, 1, text_decode(&decoder, bytes, count, decoded), text);
    }
    if (!input_ended_cleanly(input, path, problem)) {
        return false;
    }
    fwrite(decoded, 1, text_decode_end(&decoder, decoded), text);
    return (fflush(text) == 0 && !ferror(text)) || problem_from_errno(problem, path);
}

char *text_load(const char *path, size_t *length, Problem *problem) {
    gzFile input = input_open(path, problem);
    if (!input) {
        return NULL;
    }
    char *text = NULL;
    FILE *stream = open_memstream(&text, length);
    bool good =
        stream ? decode_file(input, stream, path, problem) : problem_from_errno(problem, path);
    if (stream) {
        fclose(stream);
    }
    gzclose(input);
    if (!good) {
        free(text);
    }
    return good ? text : NULL;
}

FILE *text_open(const char *path, Problem *problem) {
    size_t length;
    char *text = text_load(path, &length, problem);
    if (!text) {
        return NULL;
    }
    FILE *stream = fmemopen(NULL, length + 1, "w+");
    if (stream) {
        fwrite(text, 1, length, stream);
        rewind(stream);
    } else {
        problem_from_errno(problem, path);
    }
    free(text);
    return stream;
}
