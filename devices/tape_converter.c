#include "devices/tape_converter.h"

#include "devices/media/bytes.h"

enum { WRITES_THIS_BYTE = 01000 };

void converter_load(TapeConverter *converter, unsigned table, const uint16_t *words,
                    unsigned count) {
    for (unsigned byte = 0; byte < count; byte++) {
        converter->to_character[table - 1][byte] = words[byte] & 077;
        /* The last table has one byte for each character, so it needs no mark. */
        if (words[byte] & WRITES_THIS_BYTE || table == CONVERSION_TABLES) {
            converter->to_byte[table - 1][words[byte] & 077] = byte;
        }
    }
}

unsigned converter_read(const TapeConverter *converter, unsigned table, TapBlock *block,
                        uint16_t *words) {
    size_t length = block->length;
    if (table == 0) {
        /* The controller moves pairs of bytes, so an odd block gains a byte of ones. */
        if (length % 2 == 1) {
            block->bytes[length++] = 0377;
        }
        block->bytes[length] = 0;
        unsigned count = (length * 2 + 2) / 3;
        pp_words_from_bytes(block->bytes, count, words);
        return count;
    }
    const uint8_t *characters = converter->to_character[table - 1];
    unsigned count = 0;
    for (size_t at = 0; at < length; at += 2) {
        words[count++] = characters[block->bytes[at]] << 6 |
                         (at + 1 < length ? characters[block->bytes[at + 1]] : 0);
    }
    return count;
}

size_t converter_write(const TapeConverter *converter, unsigned table, const uint16_t *words,
                       unsigned count, bool odd, TapBlock *block) {
    /* Four words make six bytes. What becomes of a remainder depends on the function. */
    static const int remainder_bytes[2][4] = {{0, 0, 2, 4}, {-1, 1, 3, 5}};
    if (count == 0) {
        return 0;
    }
    if (table == 0) {
        pp_words_to_bytes(words, count, block->bytes);
        return count / 4 * 6 + remainder_bytes[odd][count % 4];
    }
    for (unsigned i = 0; i < count; i++) {
        block->bytes[2 * i] = converter->to_byte[table - 1][words[i] >> 6];
        block->bytes[2 * i + 1] = converter->to_byte[table - 1][words[i] & 077];
    }
    return 2 * count - odd;
}
