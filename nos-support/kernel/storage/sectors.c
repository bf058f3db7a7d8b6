#include "nos-support/kernel/storage/sectors.h"

#include "nos-support/kernel/monitor/task.h"
#include "nos-support/kernel/storage/seal.h"
#include "nos-support/lib/requests.h"

enum { HEAD_SECTORS = 24 };

/* For the table of heads in low core. */
static Lock heads_lock;

static word disk_address(Unit unit, int track, int sector, int count) {
    int in_cylinder = (track & (CYLINDER_TRACKS - 1)) * TRACK_SECTORS + sector;
    int head = in_cylinder / HEAD_SECTORS;
    return (word)unit << 48 | (word)track / CYLINDER_TRACKS << 36 | (word)head << 24 |
           (word)(in_cylinder - head * HEAD_SECTORS) << 12 | (word)count;
}

static word wrap_point(const Buffer *buffer, const word *pointer) {
    int room = (int)(buffer->limit - pointer);
    return (word)(room < 07777 ? room : 07777) << 48 | (word)buffer->first;
}

static bool has_seals(Unit unit, int track) {
    return unit == USER_PACK && track >= FIRST_TRACK;
}

static int words_in(const Sectors *run) {
    return (run->count - 1) * PRU_WORDS + run->last_words;
}

static void keep_full_sectors(Sectors *run, int count) {
    *run = (Sectors){count, PRU_WORDS, SECTOR_DATA};
}

/* Cuts the run just read short at its first sector that is not sound. */
static void check_seals(int track, int sector, Sectors *run, const Buffer *buffer) {
    const word *data = buffer ? buffer->in : NULL;
    bool must_be_sealed = track_is_sealed(track);
    int place = track * TRACK_SECTORS + sector;
    run->last_kind = SECTOR_DATA;
    for (int i = 0; i < run->count; i++) {
        if (buffer && must_be_sealed) {
            int unwrapped = (int)(buffer->limit - data) >> 6;
            int most = run->count - i < unwrapped ? run->count - i : unwrapped;
            int passed = sound_full_sectors(place + i, &low_core[LOW_HEADS + i], data, most);
            data = buffer_after(buffer, data, passed * PRU_WORDS);
            i += passed;
            if (i == run->count) {
                return;
            }
        }
        word head = low_core[LOW_HEADS + i] & 077777777;
        int kind = head_kind(head);
        bool sound = !must_be_sealed;
        if (head_is_sealed(head)) {
            sound = !buffer || head == seal_sector(place + i, kind, head_words(head), buffer, data);
        }
        if (!sound || kind == SECTOR_UNWRITTEN) {
            keep_full_sectors(run, i);
            return;
        }
        run->last_kind = kind;
        data = buffer ? buffer_after(buffer, data, PRU_WORDS) : NULL;
    }
}

bool pack_read(Unit unit, int track, int sector, Sectors *run, Buffer *buffer) {
    bool seals = has_seals(unit, track);
    word address = disk_address(unit, track, sector, run->count);
    word kind = (word)(seals ? SECTOR_UNWRITTEN : SECTOR_DATA) << 24;
    if (seals) {
        lock(&heads_lock);
    }
    word reply =
        buffer ? drive(DISK, DISK_READ, buffer->in, address, wrap_point(buffer, buffer->in) | kind)
               : drive(DISK, DISK_SCAN, NULL, address, kind);
    *run = (Sectors){reply_result(reply, 1), reply_result(reply, 2), reply_result(reply, 3)};
    if (reply_fault(reply) != DRIVER_OK) {
        keep_full_sectors(run, run->count);
    }
    if (seals) {
        check_seals(track, sector, run, buffer);
        unlock(&heads_lock);
    }
    if (buffer && run->count > 0) {
        buffer->in = buffer_after(buffer, buffer->in, words_in(run));
    }
    return run->count > 0;
}

static void make_seals(int place, const Sectors *run, const Buffer *buffer) {
    const word *data = buffer->out;
    int last = run->count - 1;
    for (int i = 0; i < last; i++) {
        low_core[LOW_HEADS + i] = seal_sector(place + i, SECTOR_DATA, PRU_WORDS, buffer, data);
        data = buffer_after(buffer, data, PRU_WORDS);
    }
    low_core[LOW_HEADS + last] =
        seal_sector(place + last, run->last_kind, run->last_words, buffer, data);
}

bool pack_write(Unit unit, int track, int sector, const Sectors *run, Buffer *buffer) {
    bool seals = has_seals(unit, track);
    word ending = (word)run->last_words << 36 | (word)(seals ? SECTOR_UNWRITTEN : run->last_kind)
                                                    << 24;
    if (seals) {
        lock(&heads_lock);
        make_seals(track * TRACK_SECTORS + sector, run, buffer);
    }
    word reply = drive(DISK, DISK_WRITE, buffer->out, disk_address(unit, track, sector, run->count),
                       wrap_point(buffer, buffer->out) | ending);
    if (seals) {
        unlock(&heads_lock);
    }
    if (reply_fault(reply) != DRIVER_OK) {
        return false;
    }
    buffer->out = buffer_after(buffer, buffer->out, words_in(run));
    return true;
}

bool pack_sync(void) {
    return reply_fault(drive(DISK, DISK_SYNC, NULL, 0, 0)) == DRIVER_OK;
}
