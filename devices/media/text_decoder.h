/* The one place that undoes the ways in which people save text. It takes UTF-8, Latin-1 or UTF-16,
 * with or without a byte-order mark, lines that end in LF, CR LF or CR, and a final Ctrl-Z. It
 * gives UTF-8 with LF, in which no-break spaces are blanks. Tabs and other control characters pass.
 */
#ifndef DEVICES_MEDIA_TEXT_DECODER_H
#define DEVICES_MEDIA_TEXT_DECODER_H

#include "devices/media/problem.h"

#include <stdint.h>
#include <stdio.h>

/* Reads a whole file, which may be compressed; "-" is standard input. The result ends in a NUL, may
 * hold others, and is the caller's to free. NULL on failure. */
char *text_load(const char *path, size_t *length, Problem *problem);

/* The same as a stream to read and fclose. */
FILE *text_open(const char *path, Problem *problem);

/* The rest is for text that arrives piece by piece, as from a pipe. */

typedef enum TextEncoding {
    ENCODING_UNKNOWN,
    ENCODING_UTF_8,
    ENCODING_UTF_16_LITTLE,
    ENCODING_UTF_16_BIG
} TextEncoding;

/* Start from {0}. */
typedef struct TextDecoder {
    TextEncoding encoding;
    uint8_t held[4]; /* the start of a character whose other bytes have not come */
    size_t held_count;
    bool after_return;
    bool after_control_z; /* one is held back, in case only padding follows it */
    bool owes_line_end;   /* which was part of that padding */
} TextDecoder;

/* The room that `out` needs for `count` bytes of input. */
#define TEXT_DECODED_SIZE(count) (2 * (count) + 16)

/* These return the number of bytes stored. A line is given as soon as its end has come. */
size_t text_decode(TextDecoder *decoder, const void *bytes, size_t count, char *out);
size_t text_decode_end(TextDecoder *decoder, char *out);

/* The first character of some decoded text, as a Unicode number. */
int text_first_character(const char *text);

#endif
