/* The most that host files may hold. docs/reference/decks-and-files.md states the same figures. */
#ifndef DEVICES_MEDIA_LIMITS_H
#define DEVICES_MEDIA_LIMITS_H

enum {
    LIMIT_FILE_MEGABYTES = 256, /* after decompression; an 844 pack holds less */
    LIMIT_FILE_BYTES = LIMIT_FILE_MEGABYTES << 20,
    LIMIT_LINES = 10000000,
    LIMIT_LINE_LENGTH = 10000,
    LIMIT_INCLUDE_DEPTH = 16,
    LIMIT_INCLUDES = 10000,
    LIMIT_TAPE_BLOCK_BYTES = 65536
};

#endif
