#include "devices/transport.h"

#include "devices/mechanism.h"

#include <unistd.h>

enum { REWIND_SPEEDUP = 3 }; /* unconfirmed */

void transport_mount(Transport *unit, FILE *reel, bool ring) {
    unit->reel = reel;
    unit->ring = reel && ring;
    unit->written = unit->erased = unit->rewinding = false;
    unit->stops = 0;
    if (reel) {
        rewind(reel);
    }
}

bool transport_at_load_point(const Transport *unit) {
    return ftell(unit->reel) == 0;
}

bool transport_near_end(const Transport *unit) {
    return ftell(unit->reel) > LIMIT_FILE_BYTES - 2 * LIMIT_TAPE_BLOCK_BYTES;
}

/* Starts to pass so many bytes, once the last motion has ended. */
static void move(Transport *unit, long bytes, Cycle now) {
    unit->rewinding = false;
    if (unit->word_time != 0) {
        unit->at_block = later_of(now, unit->stops) + unit->gap_time;
        unit->stops = unit->at_block + (Cycle)bytes * 2 / 3 * unit->word_time;
    }
}

TapItem transport_forward(Transport *unit, TapBlock *block, Cycle now) {
    TapItem item = tap_read(unit->reel, block);
    move(unit, (long)block->length, now);
    return item;
}

TapItem transport_backward(Transport *unit, TapBlock *block, Cycle now) {
    TapItem item = tap_backspace(unit->reel);
    block->length = 0;
    if (item == TAP_BLOCK) {
        long start = ftell(unit->reel);
        item = tap_read(unit->reel, block);
        fseek(unit->reel, start, SEEK_SET);
    }
    unit->erased = false;
    move(unit, (long)block->length, now);
    return item;
}

void transport_rewind(Transport *unit, Cycle now) {
    if (!transport_at_load_point(unit)) {
        move(unit, ftell(unit->reel) / REWIND_SPEEDUP, now);
    }
    rewind(unit->reel);
    unit->rewinding = true;
    unit->erased = false;
}

void transport_start(Transport *unit, Cycle now) {
    move(unit, 0, now);
}

bool transport_erase(Transport *unit) {
    FILE *reel = unit->reel;
    bool good = unit->erased ||
                (fseek(reel, 0, SEEK_CUR) == 0 && ftruncate(fileno(reel), ftell(reel)) == 0);
    unit->erased = unit->written = true;
    return good;
}

bool transport_write(Transport *unit, const uint8_t *bytes, size_t length) {
    bool erased = transport_erase(unit);
    tap_write(unit->reel, bytes, length);
    return fflush(unit->reel) == 0 && !ferror(unit->reel) && erased;
}
