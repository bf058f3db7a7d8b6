/* How the 669's controller turns a block's bytes into PP words and back: packed, two words to
 * three bytes, or through one of three tables that the system loads, a byte to a character. */
#ifndef DEVICES_TAPE_CONVERTER_H
#define DEVICES_TAPE_CONVERTER_H

#include "devices/media/tap.h"

enum { CONVERSION_TABLES = 3, CONVERSION_ENTRIES = 256 };

typedef struct TapeConverter {
    uint8_t to_character[CONVERSION_TABLES][CONVERSION_ENTRIES];
    uint8_t to_byte[CONVERSION_TABLES][0100];
} TapeConverter;

/* Tables are numbered from 1, and 0 is the packed form. Word n of a table gives byte n's character
 * in its low six bits. Bit 9 says that the character is written as this byte. */
void converter_load(TapeConverter *converter, unsigned table, const uint16_t *words,
                    unsigned count);

/* Returns the number of words. */
unsigned converter_read(const TapeConverter *converter, unsigned table, TapBlock *block,
                        uint16_t *words);

/* Fills the block's bytes and returns their number. `odd` asks for an odd number. */
size_t converter_write(const TapeConverter *converter, unsigned table, const uint16_t *words,
                       unsigned count, bool odd, TapBlock *block);

#endif
