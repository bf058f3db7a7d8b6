#include "devices/media/bytes.h"

#include <endian.h>
#include <string.h>

/* Four words are moved as eight bytes, of which the last two belong to the words that follow. */
enum { GROUP_MARGIN = 6 };

uint32_t little_endian_read(const uint8_t bytes[4]) {
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

void little_endian_write(uint32_t value, uint8_t bytes[4]) {
    for (int i = 0; i < 4; i++) {
        bytes[i] = (uint8_t)(value >> 8 * i);
    }
}

void pp_words_to_bytes(const uint16_t *words, size_t count, uint8_t *bytes) {
    for (; count >= GROUP_MARGIN; count -= 4, words += 4, bytes += 6) {
        uint64_t four = (uint64_t)words[0] << 52 | (uint64_t)(words[1] & 07777) << 40 |
                        (uint64_t)(words[2] & 07777) << 28 | (uint64_t)(words[3] & 07777) << 16;
        four = htobe64(four);
        memcpy(bytes, &four, sizeof four);
    }
    for (; count >= 2; count -= 2, words += 2, bytes += 3) {
        uint32_t pair = (uint32_t)words[0] << 12 | (words[1] & 07777);
        bytes[0] = (uint8_t)(pair >> 16);
        bytes[1] = (uint8_t)(pair >> 8);
        bytes[2] = (uint8_t)pair;
    }
    if (count == 1) {
        bytes[0] = (uint8_t)(words[0] >> 4);
        bytes[1] = (uint8_t)(words[0] << 4);
    }
}

void pp_words_from_bytes(const uint8_t *bytes, size_t count, uint16_t *words) {
    for (uint64_t four; count >= GROUP_MARGIN; count -= 4, words += 4, bytes += 6) {
        memcpy(&four, bytes, sizeof four);
        four = be64toh(four);
        words[0] = (uint16_t)(four >> 52);
        words[1] = four >> 40 & 07777;
        words[2] = four >> 28 & 07777;
        words[3] = four >> 16 & 07777;
    }
    for (; count >= 2; count -= 2, words += 2, bytes += 3) {
        uint32_t pair = (uint32_t)bytes[0] << 16 | bytes[1] << 8 | bytes[2];
        words[0] = (uint16_t)(pair >> 12);
        words[1] = pair & 07777;
    }
    if (count == 1) {
        words[0] = bytes[0] << 4 | bytes[1] >> 4;
    }
}
