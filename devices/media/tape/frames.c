#include "devices/media/tape/frames.h"

#include "devices/media/charset.h"

#include <iconv.h>

enum { BCD_ZERO = 012, BCD_ZONE_LOW = 020, BCD_ZONE_HIGH = 040 };

/* The two forms swap their zones, and zero with the code that even parity cannot record. */
static int internal_bcd(int external) {
    if (external == 0 || external == BCD_ZERO) {
        return external ^ BCD_ZERO;
    }
    return external & BCD_ZONE_LOW ? external ^ BCD_ZONE_HIGH : external;
}

void frame_tables_fill(FrameTables *tables) {
    *tables = (FrameTables){0};
    for (int byte = 0; byte <= '~'; byte++) {
        tables->ascii[FRAMES_ASCII][byte] = (char)byte;
    }
    for (int parity = 0; parity < 256; parity += 0100) {
        for (int code = 0; code < 0100; code++) {
            int external = display_to_external_bcd[code];
            char character = display_to_ascii[code];
            tables->ascii[FRAMES_DISPLAY][parity | code] = character;
            tables->ascii[FRAMES_EXTERNAL_BCD][parity | external] = character;
            tables->ascii[FRAMES_INTERNAL_BCD][parity | internal_bcd(external)] = character;
        }
    }
}

static void fill_ebcdic(char table[256]) {
    iconv_t converter = iconv_open("ISO-8859-1", "IBM037");
    if ((intptr_t)converter == -1) {
        return;
    }
    for (int byte = 0; byte < 256; byte++) {
        char from = (char)byte;
        char *in = &from;
        char *out = &table[byte];
        iconv(converter, &in, &(size_t){1}, &out, &(size_t){1});
        table[byte] = (char)((uint8_t)table[byte] <= '~' ? table[byte] : 0);
    }
    iconv_close(converter);
    table[0x15] = '\n'; /* new line */
    table[0x5F] = '^';  /* the not sign, which ASCII lacks */
}

const char *frame_table(FrameTables *tables, FrameCode code) {
    if (code == FRAMES_EBCDIC && !tables->has_ebcdic) {
        fill_ebcdic(tables->ascii[code]);
        tables->has_ebcdic = true;
    }
    return tables->ascii[code];
}

const char *frame_code_name(FrameCode code) {
    static const char *const names[FRAME_CODES] = {"ASCII", "EBCDIC", "BCD", "internal BCD",
                                                   "display code"};
    return names[code];
}

/* Some images flag the first byte of a block in its top bit, so that one is left out. */
static unsigned upper_bits(const uint8_t *bytes, size_t length) {
    unsigned bits = length > 0 ? bytes[0] & 0100 : 0;
    for (size_t i = 1; i < length; i++) {
        bits |= bytes[i] & 0300;
    }
    return bits;
}

bool frames_have_six_bits(const uint8_t *bytes, size_t length) {
    return upper_bits(bytes, length) != 0300;
}

long frames_with_bad_parity(const uint8_t *bytes, size_t length) {
    unsigned parity_bit = upper_bits(bytes, length);
    size_t odd = 0;
    if (parity_bit == 0) {
        return -1;
    }
    for (size_t i = 0; i < length; i++) {
        odd += __builtin_parity(bytes[i] & (parity_bit | 077));
    }
    return (long)(2 * odd > length ? length - odd : odd);
}
