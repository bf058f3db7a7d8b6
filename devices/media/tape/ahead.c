#include "devices/media/tape/ahead.h"

#include "devices/media/problem.h"
#include "devices/media/tap.h"

#include <stdlib.h>

/* Amid damage, data can imitate a block. So a few are passed in search of one that says more. */
enum { MOST_TRIES = 8 };

typedef struct Buffers {
    TapBlock block;
    CdcBlock words;
} Buffers;

/* Noise between two marks does not part them. */
static bool pass_noise(FILE *tape, TapBlock *block, Recording recording) {
    if (!has_words(recording) || !is_noise_length(block->length, recording.seven_track)) {
        return false;
    }
    long offset = block->offset;
    if (tap_read(tape, block) == TAP_MARK) {
        return true;
    }
    fseek(tape, offset, SEEK_SET);
    tap_read(tape, block);
    return false;
}

static TapItem pass_marks(FILE *tape, TapBlock *block, Recording recording, Ahead *ahead) {
    for (;;) {
        ahead->resume = ftell(tape);
        TapItem item = tap_read(tape, block);
        if (item == TAP_MARK || (item == TAP_BLOCK && pass_noise(tape, block, recording))) {
            ahead->marks++;
        } else if (item == TAP_END && tap_pass_end(tape)) {
            ahead->has_end_of_medium = true;
        } else {
            return item;
        }
    }
}

/* Returns whether the block is a label or holds words. */
static bool identify(Buffers *buffers, Recording recording, FrameTables *tables, Ahead *ahead) {
    const TapBlock *block = &buffers->block;
    size_t length = block->is_framed ? block->saved : block->length;
    ahead->is_found = true;
    ahead->offset = block->offset;
    ahead->length = length;
    ahead->label = label_decode(block->bytes, length, tables).kind;
    cdc_block_decode(block->bytes, length, recording.seven_track, FORMAT_UNKNOWN, &buffers->words);
    ahead->number = buffers->words.number;
    return ahead->label != LABEL_NONE || buffers->words.format != FORMAT_UNKNOWN;
}

Ahead look_past_marks(FILE *tape, Recording recording, FrameTables *tables) {
    Buffers *buffers = reallocate_array(NULL, 1, sizeof *buffers);
    TapBlock *block = &buffers->block;
    Ahead ahead = {.is_direct = true, .number = NO_NUMBER};
    long position = ftell(tape);
    TapItem item = pass_marks(tape, block, recording, &ahead);
    ahead.has_more = item != TAP_END;
    ahead.is_cut_block = item == TAP_DAMAGE && block->saved > 0;
    for (int tries = 0; tries < MOST_TRIES && (item != TAP_END || tap_pass_end(tape));
         item = tap_read(tape, block)) {
        if (item == TAP_BLOCK || (item == TAP_DAMAGE && block->is_framed)) {
            bool is_noise = item == TAP_BLOCK && is_noise_length(block->length, false);
            if (identify(buffers, recording, tables, &ahead) || (ahead.is_direct && !is_noise)) {
                break;
            }
            tries++;
        } else if (item == TAP_DAMAGE) {
            ahead.is_direct = false;
        } else if (ahead.is_direct) {
            break;
        }
    }
    ahead.is_closed = !ahead.is_found && fseek(tape, -TAP_COUNT_BYTES, SEEK_END) == 0 &&
                      tap_read(tape, block) == TAP_MARK;
    fseek(tape, position, SEEK_SET);
    free(buffers);
    return ahead;
}

bool find_next_header(FILE *tape, FrameTables *tables) {
    TapBlock *block = reallocate_array(NULL, 1, sizeof *block);
    long position = ftell(tape);
    bool found = false;
    while (!found && (tap_read(tape, block) != TAP_END || tap_pass_end(tape))) {
        LabelKind kind = label_decode(block->bytes, block->length, tables).kind;
        found = kind == LABEL_VOLUME || kind == LABEL_HEADER;
    }
    fseek(tape, found ? block->offset : position, SEEK_SET);
    free(block);
    return found;
}
