/* How the media containers lay out numbers and 12-bit PP words in 8-bit bytes. */
#ifndef DEVICES_MEDIA_BYTES_H
#define DEVICES_MEDIA_BYTES_H

#include <stddef.h>
#include <stdint.h>

uint32_t little_endian_read(const uint8_t bytes[4]);
void little_endian_write(uint32_t value, uint8_t bytes[4]);

/* Two PP words make three bytes, high bits first. `count` words fill (3 * count + 1) / 2 bytes. */
void pp_words_to_bytes(const uint16_t *words, size_t count, uint8_t *bytes);
void pp_words_from_bytes(const uint8_t *bytes, size_t count, uint16_t *words);

#endif
