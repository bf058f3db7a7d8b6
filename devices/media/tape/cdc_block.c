#include "devices/media/tape/cdc_block.h"

#include "devices/media/records.h"
#include "devices/media/tape/frames.h"

#include <endian.h>
#include <string.h>

enum { WORD_BITS = 60, TRAILER_BITS = 48, SI_CODED_WORDS = 128, SHORTEST_DATA_BLOCK = 18 };

/* An SI trailer is this, then six bits that end in the level. */
#define SI_TRAILER 055233552275400ULL

/* The 60 bits that start where word `index` would. */
static uint64_t word_at(const uint8_t *bytes, size_t index, bool seven_track) {
    uint64_t bits = 0;
    if (seven_track) {
        for (size_t i = 10 * index; i < 10 * index + 10; i++) {
            bits = bits << 6 | (bytes[i] & 077);
        }
        return bits;
    }
    memcpy(&bits, bytes + index * WORD_BITS / 8, sizeof bits);
    return index % 2 == 0 ? be64toh(bits) >> 4 : be64toh(bits) << 4 >> 4;
}

/* An I trailer is 12/PP words in the block, 24/block number, 8/0, 4/level. */
static bool read_trailer(uint64_t trailer, size_t count, TapeFormat wanted, CdcBlock *block) {
    if (wanted != FORMAT_SI && trailer >> 36 == 5 * count + 4 && count <= TAPE_BLOCK_WORDS &&
        (trailer & 07777) <= LEVEL_FILE) {
        block->format = FORMAT_I;
        block->ends_record = count < TAPE_BLOCK_WORDS;
        block->number = (long)(trailer >> 12 & 077777777);
    } else if (wanted != FORMAT_I && trailer >> 6 == SI_TRAILER) {
        block->format = FORMAT_SI;
        block->ends_record = true;
    } else {
        return false;
    }
    block->level = (int)(trailer & LEVEL_FILE);
    block->count = count;
    return true;
}

void cdc_block_decode(const uint8_t *bytes, size_t length, bool seven_track, TapeFormat wanted,
                      CdcBlock *block) {
    size_t bits = length * (seven_track ? 6 : 8) / 12 * 12;
    size_t before_trailer = bits < TRAILER_BITS ? 0 : (bits - TRAILER_BITS) / WORD_BITS;
    memset(block, 0, offsetof(CdcBlock, words));
    block->number = NO_NUMBER;
    block->count = bits / WORD_BITS;
    block->has_bad_parity = seven_track && frames_with_bad_parity(bytes, length) > 0;
    bool has_trailer =
        bits >= TRAILER_BITS && read_trailer(word_at(bytes, before_trailer, seven_track) >> 12,
                                             before_trailer, wanted, block);
    if (!has_trailer && wanted != FORMAT_I &&
        (bits == WORD_BITS * TAPE_BLOCK_WORDS || bits == WORD_BITS * SI_CODED_WORDS)) {
        block->format = FORMAT_SI;
    }
    for (size_t i = 0; i < block->count; i++) {
        block->words[i] = word_at(bytes, i, seven_track);
    }
}

bool is_i_length(size_t length, bool seven_track) {
    if (seven_track) {
        return length % 10 == 8 && length <= 10 * TAPE_BLOCK_WORDS + 8;
    }
    return length > 0 && (length % 15 == 6 || length % 15 == 0) &&
           length <= 15 * TAPE_BLOCK_WORDS / 2 + 6;
}

bool is_noise_length(size_t length, bool seven_track) {
    bool is_one_si_word = !seven_track && length == 14;
    return length < SHORTEST_DATA_BLOCK && !is_i_length(length, seven_track) && !is_one_si_word;
}
