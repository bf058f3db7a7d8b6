#include "devices/tape669.h"

#include "devices/mechanism.h"

#include <string.h>

enum { CONNECT = 00020, DEADSTART = 00260 }; /* plus the unit */
enum { PLAIN_READ = 00040, PLAIN_WRITE = 00050, FIND_MARK_BACKWARD = 00115 };

typedef enum Action {
    DECLINE,
    RELEASE,
    MASTER_CLEAR,
    CLEAR_STATUS, /* and nothing else: these tune the reading of a bad tape, or test the circuits */
    FORMAT_UNIT,
    LOAD_TABLE,
    WATCH_UNITS,
    GENERAL_STATUS,
    DETAILED_STATUS,
    CUMULATIVE_STATUS,
    READY_STATUS,
    /* The rest move the tape, and do nothing without one. */
    REWIND,
    UNLOAD,
    FORESPACE,
    BACKSPACE,
    FIND_MARK,
    READ,
    READ_BACKWARD,
    REREAD,
    REREAD_BACKWARD,
    REPEAT_READ,
    /* And these nothing without the ring. */
    WRITE,
    WRITE_MARK,
    ERASE_TO_END
} Action;

/* clang-format off */
static const Action actions[] = {
    [0001] = RELEASE, [0002] = RELEASE, [0003] = RELEASE, [0414] = MASTER_CLEAR,
    [0030] = FORMAT_UNIT, [0034] = WATCH_UNITS,
    [0131] = LOAD_TABLE, [0231] = LOAD_TABLE, [0331] = LOAD_TABLE,
    [0012] = GENERAL_STATUS, [0112] = DETAILED_STATUS, [0212] = CUMULATIVE_STATUS,
    [0312] = READY_STATUS,
    [0010] = REWIND, [0110] = UNLOAD, [0015] = FIND_MARK, [0115] = FIND_MARK,
    [0013] = FORESPACE, [0213] = FORESPACE, [0113] = BACKSPACE, [0313] = BACKSPACE,
    [0040] = READ, [0140] = READ_BACKWARD, [0340] = READ_BACKWARD,
    [0041] = REREAD, [0141] = REREAD_BACKWARD, [0341] = REREAD_BACKWARD, [0042] = REPEAT_READ,
    [0050] = WRITE, [0150] = WRITE, [0250] = WRITE, [0051] = WRITE_MARK, [0152] = ERASE_TO_END,
    /* Repositioning to write a bad block again. */
    [0017] = BACKSPACE, [0117] = BACKSPACE, [0217] = BACKSPACE, [0317] = BACKSPACE,
    /* Clear, stop, erase a few inches, and space by a length of tape: an image has no inches. */
    [0000] = CLEAR_STATUS, [0011] = CLEAR_STATUS, [0052] = CLEAR_STATUS, [0016] = CLEAR_STATUS,
    [0116] = CLEAR_STATUS, [0014] = CLEAR_STATUS, [0114] = CLEAR_STATUS, [0214] = CLEAR_STATUS,
    [0314] = CLEAR_STATUS,
    /* Parity, density, clipping level and sprocket delay. */
    [0005] = CLEAR_STATUS, [0105] = CLEAR_STATUS, [0006] = CLEAR_STATUS, [0106] = CLEAR_STATUS,
    [0206] = CLEAR_STATUS, [0306] = CLEAR_STATUS, [0007] = CLEAR_STATUS, [0107] = CLEAR_STATUS,
    [0207] = CLEAR_STATUS, [0037] = CLEAR_STATUS,
    /* Diagnostics. */
    [0132] = CLEAR_STATUS, [0232] = CLEAR_STATUS, [0332] = CLEAR_STATUS, [0133] = CLEAR_STATUS,
    [0233] = CLEAR_STATUS, [0035] = CLEAR_STATUS, [0036] = CLEAR_STATUS};
/* clang-format on */

enum {
    ALERT = 04000,
    NO_UNIT = 01000,
    WRITE_RING = 00200,
    NINE_TRACK = 00100,
    ODD_COUNT = 00040,
    TAPE_MARK = 00020,
    END_OF_TAPE = 00010,
    LOAD_POINT = 00004,
    BUSY = 00002,
    READY = 00001
};
enum { BLANK_TAPE = 010, PAST_LOAD_POINT = 030, UNIT_ERROR = 047, ILLEGAL_FUNCTION = 050 };
enum { NOT_CONNECTED = -1, STATUS_WORDS = 8 };

/* Unconfirmed: 200 inches a second at 1600 bytes an inch, with gaps of 0.6 inch. */
enum { WORD_TIME = 47, GAP_TIME = 3 * CYCLES_PER_MILLISECOND };

/* These two need a connected unit. */
static Transport *unit_of(Tape669 *tape) {
    return &tape->units[tape->connected];
}

static Unit669 *state_of(Tape669 *tape) {
    return &tape->states[tape->connected];
}

static void set_outcome(Tape669 *tape, Word12 outcome, Word12 error) {
    if (tape->connected != NOT_CONNECTED) {
        state_of(tape)->outcome = outcome;
        state_of(tape)->error = error;
        state_of(tape)->before_load_point = false;
    }
}

static void start_transfer(Tape669 *tape, unsigned count) {
    tape->transferring = true;
    tape->count = count;
}

/* Status */

static bool is_ready(const Transport *unit, Cycle now) {
    return unit->reel && !(unit->rewinding && now < unit->stops);
}

static Word12 general_status(Tape669 *tape, Cycle now) {
    if (tape->connected == NOT_CONNECTED) {
        return NINE_TRACK | NO_UNIT;
    }
    const Transport *unit = unit_of(tape);
    if (!unit->reel) {
        return NINE_TRACK;
    }
    Word12 status = NINE_TRACK | state_of(tape)->outcome | (unit->ring ? WRITE_RING : 0) |
                    (is_ready(unit, now) ? READY : 0);
    if (now < unit->stops) {
        return status | BUSY;
    }
    bool at_load_point = transport_at_load_point(unit) && !state_of(tape)->before_load_point;
    return status | (at_load_point ? LOAD_POINT : 0) | (transport_near_end(unit) ? END_OF_TAPE : 0);
}

static void give_status(Tape669 *tape, Action action, Cycle now) {
    enum { FORWARD_AT_1600 = 00600, ODD_FRAMES = 02000 };
    Word12 *words = memset(tape->buffer, 0, STATUS_WORDS * sizeof *words);
    start_transfer(tape, action == GENERAL_STATUS || action == READY_STATUS ? 2 : STATUS_WORDS);
    if (action == GENERAL_STATUS) {
        words[0] = general_status(tape, now);
    } else if (action == READY_STATUS) {
        for (int i = 0; i < TAPE_UNITS; i++) {
            words[1] |= (is_ready(&tape->units[i], now) << i) & ~tape->unwatched;
        }
    } else if (tape->connected != NOT_CONNECTED && action == CUMULATIVE_STATUS) {
        words[0] = FORWARD_AT_1600 | tape->connected;
        words[1] = tape->connected << 8;
    } else if (tape->connected != NOT_CONNECTED) {
        const Unit669 *state = state_of(tape);
        words[0] = state->error;
        words[2] = state->outcome & ODD_COUNT ? ODD_FRAMES : 0;
        words[4] = FORWARD_AT_1600 | tape->connected;
        words[6] = state->frames >> 12;
        words[7] = state->frames & 07777;
    }
}

/* Motion */

/* As on DtCyber, the end of what was recorded reads as a tape mark. */
static TapItem pass_block(Tape669 *tape, bool forward, Cycle now) {
    Transport *unit = unit_of(tape);
    TapItem item = forward ? transport_forward(unit, &tape->block, now)
                           : transport_backward(unit, &tape->block, now);
    if (item == TAP_DAMAGE) {
        set_outcome(tape, ALERT, UNIT_ERROR);
    } else if (item == TAP_END && forward && transport_at_load_point(unit)) {
        set_outcome(tape, 0, BLANK_TAPE);
    } else {
        set_outcome(tape, item == TAP_MARK || (item == TAP_END && forward) ? TAPE_MARK : 0, 0);
    }
    return item;
}

static void find_mark(Tape669 *tape, bool forward, Cycle now) {
    TapItem item;
    do {
        item = pass_block(tape, forward, now);
    } while (item == TAP_BLOCK);
    if (item == TAP_END && !forward) {
        set_outcome(tape, ALERT, PAST_LOAD_POINT);
    } else if (item == TAP_MARK && !forward) {
        set_outcome(tape, 0, 0); /* as on DtCyber, which real systems accept */
    }
}

static void start_read(Tape669 *tape, bool forward, Cycle now) {
    Unit669 *state = state_of(tape);
    TapItem item = pass_block(tape, forward, now);
    state->before_load_point = !forward && item != TAP_END;
    if (item == TAP_BLOCK) {
        state->frames = tape->block.length;
        state->outcome = state->frames % 2 ? ODD_COUNT : 0;
    }
    state->read_forward = forward;
    unsigned count =
        converter_read(&tape->converter, state->conversion, &tape->block, tape->buffer);
    for (unsigned i = 0; !forward && i < count / 2; i++) {
        Word12 word = tape->buffer[i];
        tape->buffer[i] = tape->buffer[count - 1 - i];
        tape->buffer[count - 1 - i] = word;
    }
    start_transfer(tape, count);
}

static void reread(Tape669 *tape, bool forward, Cycle now) {
    pass_block(tape, !forward, now);
    start_read(tape, forward, now);
}

static void note_write(Tape669 *tape, bool good) {
    state_of(tape)->frames = 0;
    if (!good) {
        set_outcome(tape, ALERT, UNIT_ERROR);
    }
}

static void start_motion(Tape669 *tape, Action action, Cycle now) {
    Transport *unit = unit_of(tape);
    set_outcome(tape, 0, 0);
    switch (action) {
    case REWIND:
        transport_rewind(unit, now);
        break;
    case UNLOAD:
        unit->reel = NULL;
        break;
    case FORESPACE:
    case BACKSPACE:
        pass_block(tape, action == FORESPACE, now);
        break;
    case FIND_MARK:
        find_mark(tape, tape->function != FIND_MARK_BACKWARD, now);
        break;
    case READ:
    case READ_BACKWARD:
        start_read(tape, action == READ, now);
        break;
    case REREAD:
    case REREAD_BACKWARD:
        reread(tape, action == REREAD, now);
        break;
    case REPEAT_READ:
        reread(tape, state_of(tape)->read_forward, now);
        break;
    case WRITE:
        transport_start(unit, now);
        start_transfer(tape, state_of(tape)->conversion ? LIMIT_TAPE_BLOCK_BYTES / 2
                                                        : TRANSPORT_BLOCK_WORDS - 2);
        break;
    case WRITE_MARK:
        transport_start(unit, now);
        set_outcome(tape, TAPE_MARK, 0);
        note_write(tape, transport_write(unit, NULL, 0));
        break;
    default:
        note_write(tape, transport_erase(unit));
    }
}

/* The channel */

static Cycle connect(Tape669 *tape, unsigned number, bool deadstarts, Cycle now) {
    const Transport *unit = &tape->units[number];
    tape->connected = unit->exists && (unit->reel || !deadstarts) ? (int)number : NOT_CONNECTED;
    if (tape->connected == NOT_CONNECTED) {
        return CYCLE_NEVER;
    }
    if (deadstarts) {
        tape->function = PLAIN_READ;
        state_of(tape)->conversion = 0;
        start_motion(tape, REWIND, now);
        start_motion(tape, READ, now);
    }
    return now;
}

static Cycle function(Device *device, Word12 code, Cycle now) {
    enum { EQUIPMENT_BITS = 07000 }; /* the controller is always number 0 */
    Tape669 *tape = (Tape669 *)device;
    tape->transferring = false;
    tape->done = 0;
    if ((code & ~7) == CONNECT || (code & ~7) == DEADSTART) {
        return connect(tape, code & 7, (code & ~7) == DEADSTART, now);
    }
    Action action = code < sizeof actions / sizeof *actions ? actions[code] : DECLINE;
    if (action == DECLINE) {
        if (!(code & EQUIPMENT_BITS)) {
            set_outcome(tape, ALERT, ILLEGAL_FUNCTION);
        }
        return CYCLE_NEVER;
    }
    tape->function = code;
    switch (action) {
    case MASTER_CLEAR: /* the controller's program follows, and is not needed */
    case RELEASE:
        tape->connected = NOT_CONNECTED;
        tape->transferring = action == MASTER_CLEAR;
        tape->count = TRANSPORT_BLOCK_WORDS;
        break;
    case CLEAR_STATUS:
        set_outcome(tape, 0, 0);
        break;
    case FORMAT_UNIT:
        set_outcome(tape, 0, 0);
        start_transfer(tape, 2);
        break;
    case LOAD_TABLE:
    case WATCH_UNITS:
        start_transfer(tape, action == LOAD_TABLE ? CONVERSION_ENTRIES : 1);
        break;
    case GENERAL_STATUS:
    case DETAILED_STATUS:
    case CUMULATIVE_STATUS:
    case READY_STATUS:
        give_status(tape, action, now);
        break;
    default:
        if (tape->connected != NOT_CONNECTED && unit_of(tape)->reel &&
            (action < WRITE || unit_of(tape)->ring)) {
            start_motion(tape, action, now);
        }
    }
    return now;
}

static Block next_block(Device *device, Cycle now) {
    (void)now;
    Tape669 *tape = (Tape669 *)device;
    unsigned left = tape->count - tape->done;
    if (!tape->transferring || (left == 0 && tape->count > 0)) {
        return (Block){0};
    }
    Action action = actions[tape->function];
    Word12 *words = tape->buffer + tape->done;
    Block block = action < GENERAL_STATUS || action == WRITE ? output_block(words, left)
                                                             : input_block(words, left, true);
    if (action >= READ) {
        block.word_time = unit_of(tape)->word_time;
        block.ready = unit_of(tape)->at_block + (Cycle)tape->done * block.word_time;
    }
    return block;
}

/* The first word may connect a unit and choose its table. An image has one density. */
static void format_unit(Tape669 *tape, Word12 word) {
    enum { SETS_CONVERSION = 04000, SETS_UNIT = 00020 };
    if (word & SETS_UNIT) {
        unsigned number = word & 017;
        tape->connected =
            number < TAPE_UNITS && tape->units[number].exists ? (int)number : NOT_CONNECTED;
    }
    unsigned table = word >> 8 & 7;
    if (word & SETS_CONVERSION && tape->connected != NOT_CONNECTED) {
        state_of(tape)->conversion = table <= CONVERSION_TABLES ? table : 0;
    }
}

static void moved(Device *device, unsigned count, Cycle now) {
    (void)now;
    Tape669 *tape = (Tape669 *)device;
    Action action = actions[tape->function];
    tape->done += count;
    if (count > 0 && action == FORMAT_UNIT) {
        format_unit(tape, tape->buffer[0]);
    } else if (count > 0 && action == LOAD_TABLE) {
        converter_load(&tape->converter, tape->function >> 6, tape->buffer, tape->done);
    } else if (count > 0 && action == WATCH_UNITS) {
        tape->unwatched = tape->buffer[0];
    }
}

/* The disconnect ends a block that is being written. */
static void disconnect(Device *device, Cycle now) {
    (void)now;
    Tape669 *tape = (Tape669 *)device;
    if (tape->transferring && actions[tape->function] == WRITE && unit_of(tape)->ring) {
        size_t length = converter_write(&tape->converter, state_of(tape)->conversion, tape->buffer,
                                        tape->done, tape->function != PLAIN_WRITE, &tape->block);
        note_write(tape, length == 0 || transport_write(unit_of(tape), tape->block.bytes, length));
    }
    tape->transferring = false;
}

static void reset(Device *device, Cycle now) {
    (void)now;
    Tape669 *tape = (Tape669 *)device;
    tape->connected = NOT_CONNECTED;
    tape->transferring = false;
}

void tape669_init(Tape669 *tape, bool real_time) {
    static const DeviceOps ops = {.name = "669 tapes",
                                  .function = function,
                                  .next_block = next_block,
                                  .moved = moved,
                                  .disconnect = disconnect,
                                  .reset = reset};
    *tape = (Tape669){.device.ops = &ops, .connected = NOT_CONNECTED};
    for (int i = 0; real_time && i < TAPE_UNITS; i++) {
        tape->units[i] = (Transport){.word_time = WORD_TIME, .gap_time = GAP_TIME};
    }
    tape->units[0].exists = true;
}

void tape669_mount(Tape669 *tape, FILE *reel, bool ring) {
    transport_mount(&tape->units[0], reel, ring);
    tape->states[0] = (Unit669){0};
}
