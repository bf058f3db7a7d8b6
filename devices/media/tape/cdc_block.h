/* One block of 60-bit words in I or SI format. On nine tracks two words fill 15 bytes, and on
 * seven each byte holds one character. docs/reference/tape-formats.md has the layouts. */
#ifndef DEVICES_MEDIA_TAPE_CDC_BLOCK_H
#define DEVICES_MEDIA_TAPE_CDC_BLOCK_H

#include "devices/media/limits.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum TapeFormat {
    FORMAT_UNKNOWN,
    FORMAT_I,
    FORMAT_SI,
    FORMAT_CARDS, /* lines of text, from another maker's machine */
    FORMAT_RAW    /* sound blocks of anything else */
} TapeFormat;

enum { TAPE_BLOCK_WORDS = 512, NO_NUMBER = -1 };

typedef struct CdcBlock {
    TapeFormat format; /* FORMAT_UNKNOWN if the length and the trailer fit neither */
    bool ends_record;
    int level;
    long number; /* of an I block */
    bool has_bad_parity;
    size_t count; /* all the whole words there are, if the format is unknown */
    uint64_t words[LIMIT_TAPE_BLOCK_BYTES * 2 / 15];
} CdcBlock;

/* `bytes` must have room to be read 8 past its length. `wanted` is FORMAT_UNKNOWN for either. */
void cdc_block_decode(const uint8_t *bytes, size_t length, bool seven_track, TapeFormat wanted,
                      CdcBlock *block);

/* Whether an I-format block can have this many bytes. */
bool is_i_length(size_t length, bool seven_track);

/* Whether a block is so short that it is a flaw in the tape's coating, and was never written. */
bool is_noise_length(size_t length, bool seven_track);

#endif
