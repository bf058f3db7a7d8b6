/* gzip, bzip2 and xz, from one open file to another. Only this module uses libbz2 and liblzma. */
#ifndef DEVICES_MEDIA_COMPRESSION_H
#define DEVICES_MEDIA_COMPRESSION_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef enum Compression {
    COMPRESSION_NONE,
    COMPRESSION_GZIP,
    COMPRESSION_BZIP2,
    COMPRESSION_XZ
} Compression;

enum { COMPRESSION_MAGIC_BYTES = 10 };

/* What a file that starts with these bytes is in. */
Compression compression_of(const uint8_t *start, size_t length);

const char *compression_name(Compression compression);

typedef enum Expansion {
    EXPANSION_WHOLE,
    EXPANSION_CUT_SHORT,
    EXPANSION_DAMAGED,
    EXPANSION_OVER_LIMIT,
    EXPANSION_UNREADABLE /* errno says why */
} Expansion;

/* Copies `in` to `out`, expanding it if its contents are compressed, and stops soon after `limit`
 * bytes. Streams joined end to end are all read, and other bytes after a stream are ignored. What
 * precedes any damage is written. */
Expansion expand_file(FILE *in, FILE *out, long limit, Compression *found);

/* Copies the rest of `in` to a descriptor. On failure errno says why. */
bool compress_file(FILE *in, int descriptor, Compression compression);

#endif
