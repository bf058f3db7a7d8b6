#include "nos-support/kernel/storage/pack.h"

#include "nos-support/lib/requests.h"

enum { HEAD_SECTORS = 24, URGENT_TRACKS = 200, LINK_BITS = 15, KEPT = 040000 };

typedef struct Table {
    int free;
    int lowest_free; /* no track below this is free */
    word links[LINK_WORDS];
} Table;

static Table user_table;
static Table scratch_table;

void buffer_over(Buffer *buffer, word *words, int size, int used) {
    buffer->first = words;
    buffer->out = words;
    buffer->in = words + used;
    buffer->limit = words + size + 1; /* the word that a circular buffer leaves unused */
}

int buffer_used(const Buffer *buffer) {
    int used = (int)(buffer->in - buffer->out);
    return used < 0 ? used + (int)(buffer->limit - buffer->first) : used;
}

int buffer_room(const Buffer *buffer) {
    return (int)(buffer->limit - buffer->first) - 1 - buffer_used(buffer);
}

static word *advanced(const Buffer *buffer, word *pointer, const Sectors *run) {
    int beyond = (run->count - 1) * PRU_WORDS + run->last_words - (int)(buffer->limit - pointer);
    return beyond < 0 ? buffer->limit + beyond : buffer->first + beyond;
}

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

bool pack_read(Unit unit, int track, int sector, Sectors *run, Buffer *buffer) {
    word address = disk_address(unit, track, sector, run->count);
    word plain = (word)SECTOR_DATA << 24;
    word reply =
        buffer ? drive(DISK, DISK_READ, buffer->in, address, wrap_point(buffer, buffer->in) | plain)
               : drive(DISK, DISK_SCAN, NULL, address, plain);
    if (reply_fault(reply) != DRIVER_OK) {
        return false;
    }
    run->count = reply_result(reply, 1);
    run->last_words = reply_result(reply, 2);
    run->last_kind = reply_result(reply, 3);
    if (buffer) {
        buffer->in = advanced(buffer, buffer->in, run);
    }
    return true;
}

bool pack_write(Unit unit, int track, int sector, const Sectors *run, Buffer *buffer) {
    word ending = (word)run->last_words << 36 | (word)run->last_kind << 24;
    word reply = drive(DISK, DISK_WRITE, buffer->out, disk_address(unit, track, sector, run->count),
                       wrap_point(buffer, buffer->out) | ending);
    if (reply_fault(reply) != DRIVER_OK) {
        return false;
    }
    buffer->out = advanced(buffer, buffer->out, run);
    return true;
}

bool pack_sync(void) {
    return reply_fault(drive(DISK, DISK_SYNC, NULL, 0, 0)) == DRIVER_OK;
}

static Table *table_of(Unit unit) {
    return unit == USER_PACK ? &user_table : &scratch_table;
}

static int link_of(const Table *table, int track) {
    return (int)(rotate_left(table->links[track >> 2], LINK_BITS * ((track & 3) + 1)) & 077777);
}

static void set_link(Table *table, int track, int link) {
    word change = (word)(link_of(table, track) ^ link);
    table->links[track >> 2] ^= rotate_left(change, LINK_BITS * (3 - (track & 3)));
}

void packs_begin(void) {
    scratch_table.free = TRACK_COUNT - FIRST_TRACK;
    scratch_table.lowest_free = FIRST_TRACK;
}

int free_tracks(Unit unit) {
    return table_of(unit)->free;
}

int next_track(Unit unit, int track) {
    return unit == SYSTEM_PACK ? track + 1 : link_of(table_of(unit), track);
}

int add_track(Unit unit, int last, bool urgent) {
    Table *table = table_of(unit);
    if (table->free <= (unit == SCRATCH_PACK && !urgent ? URGENT_TRACKS : 0)) {
        return 0;
    }
    int track = table->lowest_free;
    while (link_of(table, track) != TRACK_FREE) {
        track++;
    }
    table->lowest_free = track + 1;
    table->free--;
    set_link(table, track, TRACK_LAST);
    if (last != 0) {
        set_link(table, last, track);
    }
    return track;
}

void drop_chain(Unit unit, int first) {
    Table *table = table_of(unit);
    for (int track = first; track >= FIRST_TRACK;) {
        int next = link_of(table, track);
        set_link(table, track, TRACK_FREE);
        table->free++;
        if (track < table->lowest_free) {
            table->lowest_free = track;
        }
        track = next;
    }
}

void drop_after(Unit unit, int last) {
    drop_chain(unit, next_track(unit, last));
    set_link(table_of(unit), last, TRACK_LAST);
}

word *user_links(void) {
    return user_table.links;
}

bool keep_chain(int first, int count) {
    int track = count > 0 ? first : TRACK_LAST;
    for (; count > 0; count--) {
        if (track < FIRST_TRACK || track >= TRACK_COUNT) {
            return false;
        }
        int link = link_of(&user_table, track);
        if (link >= KEPT) {
            return false;
        }
        set_link(&user_table, track, link | KEPT);
        track = link;
    }
    return track == TRACK_LAST;
}

void drop_unkept(void) {
    const word marks = 040000400004000040000;
    user_table.free = TRACK_COUNT - FIRST_TRACK;
    user_table.lowest_free = FIRST_TRACK;
    for (word *links = user_table.links; links < user_table.links + LINK_WORDS; links++) {
        word kept = *links & marks;
        /* Taking 1 from each mark leaves a mask of the 14 bits below it. */
        *links &= kept - (kept >> (LINK_BITS - 1));
        user_table.free -= population(kept);
    }
}
