#include "emu/live/snapshot.h"

#include "devices/media/host_file.h"
#include "emu/live/painter.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

enum { BIT_DEPTH = 8, TRUE_COLOUR = 2, NO_FILTER = 0 };

static void write_chunk(FILE *out, const char *type, const uint8_t *data, uint32_t length) {
    uint32_t check = crc32(crc32(0, (const uint8_t *)type, 4), data, length);
    fwrite(&(uint32_t){htonl(length)}, 4, 1, out);
    fwrite(type, 1, 4, out);
    fwrite(data, 1, length, out);
    fwrite(&(uint32_t){htonl(check)}, 4, 1, out);
}

/* `pixels` has rows of PAINTER_WIDTH, of which `width` are wanted. */
static bool write_png(FILE *out, const uint32_t *pixels, int width) {
    uLong size = (uLong)(3 * width + 1) * PAINTER_HEIGHT;
    uLong packed_size = compressBound(size);
    uint8_t *rows = allocate_zeroed(size + packed_size);
    uint8_t *to = rows;
    for (int y = 0; y < PAINTER_HEIGHT; y++) {
        *to++ = NO_FILTER;
        for (int x = 0; x < width; x++) {
            uint32_t colour = pixels[y * PAINTER_WIDTH + x];
            *to++ = (uint8_t)(colour >> 16);
            *to++ = (uint8_t)(colour >> 8);
            *to++ = (uint8_t)colour;
        }
    }
    bool good = compress(rows + size, &packed_size, rows, size) == Z_OK;
    uint8_t header[13] = {[8] = BIT_DEPTH, TRUE_COLOUR};
    memcpy(header, (uint32_t[]){htonl(width), htonl(PAINTER_HEIGHT)}, 8);
    fputs("\211PNG\r\n\032\n", out);
    write_chunk(out, "IHDR", header, sizeof header);
    write_chunk(out, "IDAT", rows + size, (uint32_t)packed_size);
    write_chunk(out, "IEND", header, 0);
    free(rows);
    return good;
}

bool snapshot_save(const ConsolePicture *picture, int screen, const char *path, Problem *problem) {
    FILE *spool = spool_create(problem);
    if (!spool) {
        return false;
    }
    Painter *painter = painter_create(PAINTER_WIDTH, PAINTER_HEIGHT);
    int left = screen == BOTH_SCREENS ? 0 : screen * (PAINTER_SCREEN + PAINTER_BEZEL);
    int width = screen == BOTH_SCREENS ? PAINTER_WIDTH : PAINTER_SCREEN + 2 * PAINTER_BEZEL;
    bool painted = painter && write_png(spool, painter_paint(painter, picture) + left, width);
    bool good =
        painted ? file_publish(spool, path, problem) : problem_set(problem, "out of memory");
    painter_destroy(painter);
    fclose(spool);
    return good;
}
