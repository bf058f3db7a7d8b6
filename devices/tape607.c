#include "devices/tape607.h"

#include "devices/mechanism.h"
#include "devices/media/bytes.h"

#include <string.h>

/* The last digit is a unit, which only SELECT obeys. BCD differs from binary only in parity. */
enum {
    SELECT = 02000,
    WRITE = 02010,
    READ = 02020,
    BACKSPACE = 02030,
    REWIND = 02060,
    UNLOAD = 02070,
    STATUS = 02100,
    WRITE_BCD = 02210,
    READ_BCD = 02220,
    WRITE_MARK = 02610
};
enum {
    NOT_READY = 001,
    PARITY_ERROR = 002,
    LOAD_POINT = 004,
    END_OF_TAPE = 010,
    FILE_MARK = 020,
    WRITE_LOCKOUT = 040
};

/* Unconfirmed: 150 inches a second at 800 characters an inch, with gaps of 0.75 inch. */
enum { WORD_TIME = 167, GAP_TIME = 5 * CYCLES_PER_MILLISECOND };

/* The end of a block shows only as blank tape, so a PP that asked for exactly its length has time
 * to disconnect first. The Chippewa system does that. */
enum { GAP_SEEN_AFTER = CYCLES_PER_MILLISECOND };

static Word12 *outcome_of(Tape607 *tape) {
    return &tape->outcomes[tape->unit - tape->units];
}

static Word12 read_status(Tape607 *tape, Cycle now) {
    const Transport *unit = tape->unit;
    if (!unit->reel || now < unit->stops) {
        return NOT_READY;
    }
    return (transport_at_load_point(unit) ? LOAD_POINT : *outcome_of(tape)) |
           (transport_near_end(unit) ? END_OF_TAPE : 0) | (unit->ring ? 0 : WRITE_LOCKOUT);
}

static Word12 outcome_for(TapItem item) {
    static const Word12 bits[] = {
        [TAP_MARK] = FILE_MARK, [TAP_END] = END_OF_TAPE, [TAP_DAMAGE] = PARITY_ERROR};
    return bits[item];
}

static void start_read(Tape607 *tape, Cycle now) {
    *outcome_of(tape) = outcome_for(transport_forward(tape->unit, &tape->block, now));
    memset(tape->block.bytes + tape->block.length, 0, 2);
    tape->count = (tape->block.length + 2) / 3 * 2;
    pp_words_from_bytes(tape->block.bytes, tape->count, tape->buffer);
}

static void start_motion(Tape607 *tape, Cycle now) {
    Transport *unit = tape->unit;
    *outcome_of(tape) = 0;
    if (tape->function == READ) {
        start_read(tape, now);
    } else if (tape->function == BACKSPACE) {
        *outcome_of(tape) = outcome_for(transport_backward(unit, &tape->block, now));
    } else if (tape->function == REWIND) {
        transport_rewind(unit, now);
    } else if (tape->function == UNLOAD) {
        unit->reel = NULL;
    } else if (tape->function == WRITE && unit->ring) {
        transport_start(unit, now);
    } else if (tape->function == WRITE_MARK && unit->ring) {
        transport_start(unit, now);
        *outcome_of(tape) = transport_write(unit, NULL, 0) ? FILE_MARK : PARITY_ERROR;
    }
}

static Word12 binary_form(Word12 code) {
    return code == WRITE_BCD || code == READ_BCD ? code - (READ_BCD - READ) : code;
}

static Cycle function(Device *device, Word12 code, Cycle now) {
    Tape607 *tape = (Tape607 *)device;
    Word12 kind = binary_form(code & ~7);
    switch (kind) {
    case STATUS:
        tape->function = kind;
        return now;
    case SELECT:
        tape->has_remainder &= tape->unit == &tape->units[code & 7];
        tape->unit = &tape->units[code & 7];
        tape->function = kind;
        return now;
    case READ:
    case WRITE:
    case BACKSPACE:
    case REWIND:
    case UNLOAD:
    case WRITE_MARK:
        tape->function = kind;
        break;
    default:
        return CYCLE_NEVER;
    }
    /* A real drive would lose the rest of a block. Images made for DtCyber may count on keeping it.
     */
    if (kind == READ && tape->has_remainder && tape->unit->reel &&
        !transport_at_load_point(tape->unit)) {
        return now;
    }
    tape->has_remainder = false;
    tape->done = 0;
    tape->count = kind == WRITE ? TRANSPORT_BLOCK_WORDS - 2 : 0;
    if (tape->unit->reel) {
        start_motion(tape, now);
    }
    return now;
}

static Block next_block(Device *device, Cycle now) {
    Tape607 *tape = (Tape607 *)device;
    unsigned left = tape->count - tape->done;
    if (tape->function == STATUS) {
        tape->status = read_status(tape, now);
        return input_block(&tape->status, 1, false);
    }
    if (tape->function != READ && (tape->function != WRITE || left == 0)) {
        return (Block){0};
    }
    Block block = input_block(tape->buffer + tape->done, left, left == 0);
    block.kind = tape->function == READ ? BLOCK_INPUT : BLOCK_OUTPUT;
    block.word_time = tape->unit->word_time;
    block.ready = tape->unit->at_block + (Cycle)tape->done * block.word_time;
    if (left == 0) {
        block.ready = later_of(block.ready, now) + GAP_SEEN_AFTER;
    }
    return block;
}

static void moved(Device *device, unsigned count, Cycle now) {
    (void)now;
    Tape607 *tape = (Tape607 *)device;
    if (tape->function != STATUS) {
        tape->done += count;
        tape->has_remainder = tape->function == READ && tape->done < tape->count;
    }
}

/* The disconnect ends a block that is being written. */
static void disconnect(Device *device, Cycle now) {
    (void)now;
    Tape607 *tape = (Tape607 *)device;
    if (tape->function == WRITE && tape->done > 0 && tape->unit->reel && tape->unit->ring) {
        pp_words_to_bytes(tape->buffer, tape->done, tape->block.bytes);
        if (!transport_write(tape->unit, tape->block.bytes, (3 * tape->done + 1) / 2)) {
            *outcome_of(tape) = PARITY_ERROR;
        }
        tape->function = SELECT;
    }
}

static void reset(Device *device, Cycle now) {
    (void)now;
    Tape607 *tape = (Tape607 *)device;
    tape->function = SELECT;
    tape->has_remainder = false;
}

void tape607_init(Tape607 *tape, bool real_time) {
    static const DeviceOps ops = {.name = "607 tapes",
                                  .function = function,
                                  .next_block = next_block,
                                  .moved = moved,
                                  .disconnect = disconnect,
                                  .reset = reset};
    memset(tape, 0, sizeof *tape);
    tape->device.ops = &ops;
    tape->unit = tape->units;
    for (int i = 0; real_time && i < TAPE_UNITS; i++) {
        tape->units[i] = (Transport){.word_time = WORD_TIME, .gap_time = GAP_TIME};
    }
}
