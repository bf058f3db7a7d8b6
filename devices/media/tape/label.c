#include "devices/media/tape/label.h"

#include <ctype.h>
#include <string.h>

/* A label written as whole PP words has a few bytes to spare. */
enum { SPARE_BYTES = 4 };

static LabelKind kind_of(const char *text) {
    static const struct {
        char start[5];
        LabelKind kind;
    } kinds[] = {{"VOL1", LABEL_VOLUME},      {"HDR1", LABEL_HEADER},      {"HDR2", LABEL_RECORDS},
                 {"EOF1", LABEL_END_OF_FILE}, {"EOV1", LABEL_END_OF_REEL}, {"VOL", LABEL_OTHER},
                 {"HDR", LABEL_OTHER},        {"EOF", LABEL_OTHER},        {"EOV", LABEL_OTHER},
                 {"UVL", LABEL_OTHER},        {"UHL", LABEL_OTHER},        {"UTL", LABEL_OTHER}};
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++) {
        if (strncmp(text, kinds[i].start, strlen(kinds[i].start)) == 0 &&
            (text[0] == 'U' || isdigit((unsigned char)text[3]))) {
            return kinds[i].kind;
        }
    }
    return LABEL_NONE;
}

/* Columns count from 1, as the standard's do. */
static long number_in(const char *text, int first, int last) {
    long number = 0;
    for (const char *digit = text + first - 1; digit < text + last; digit++) {
        if (*digit != ' ' && !isdigit((unsigned char)*digit)) {
            return 0;
        }
        number = *digit == ' ' ? number : 10 * number + (*digit - '0');
    }
    return number;
}

static Label read_fields(const char *text, LabelKind kind) {
    Label label = {.kind = kind};
    int length = kind == LABEL_VOLUME ? 6 : LABEL_NAME_SIZE - 1;
    while (length > 0 && text[3 + length] == ' ') {
        length--;
    }
    memcpy(label.name, text + 4, length);
    label.reel = number_in(text, 28, 31);
    label.position = number_in(text, 32, 35);
    label.blocks = number_in(text, 55, 60);
    label.record_length = text[4] == 'F' ? number_in(text, 11, 15) : 0;
    return label;
}

Label label_decode(const uint8_t *bytes, size_t length, FrameTables *tables) {
    if (length < LABEL_BYTES || length > LABEL_BYTES + SPARE_BYTES) {
        return (Label){0};
    }
    for (FrameCode code = 0; code < FRAME_CODES; code++) {
        if ((code == FRAMES_EBCDIC && bytes[0] < 0x80) ||
            (code > FRAMES_EBCDIC && !frames_have_six_bits(bytes, LABEL_BYTES))) {
            continue;
        }
        const char *table = frame_table(tables, code);
        char text[LABEL_BYTES];
        for (size_t i = 0; i < LABEL_BYTES; i++) {
            text[i] = (char)(table[bytes[i]] >= ' ' ? table[bytes[i]] : '?');
        }
        if (kind_of(text) != LABEL_NONE) {
            return read_fields(text, kind_of(text));
        }
    }
    return (Label){0};
}
