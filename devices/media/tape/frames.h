/* The codes in which a tape's bytes can stand for characters, and seven-track parity. */
#ifndef DEVICES_MEDIA_TAPE_FRAMES_H
#define DEVICES_MEDIA_TAPE_FRAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The last three have six bits, and take no notice of the parity above them. */
typedef enum FrameCode {
    FRAMES_ASCII,
    FRAMES_EBCDIC,
    FRAMES_EXTERNAL_BCD,
    FRAMES_INTERNAL_BCD,
    FRAMES_DISPLAY,
    FRAME_CODES
} FrameCode;

/* The ASCII character for each byte in each code, or 0 if there is none. */
typedef struct FrameTables {
    char ascii[FRAME_CODES][256];
    bool has_ebcdic;
} FrameTables;

void frame_tables_fill(FrameTables *tables);

/* Returns one code's table. EBCDIC's is filled on first use, as loading its converter is slow. */
const char *frame_table(FrameTables *tables, FrameCode code);

const char *frame_code_name(FrameCode code);

/* Whether the bytes can be six-bit characters, with or without a parity bit above them. */
bool frames_have_six_bits(const uint8_t *bytes, size_t length);

/* How many such bytes differ in parity from most of the others; -1 if they have no parity bit. */
long frames_with_bad_parity(const uint8_t *bytes, size_t length);

#endif
