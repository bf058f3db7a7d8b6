#include "nos-support/kernel/storage/pack.h"

/* A link has the next track and two flags. KEPT is set only during a collection. */
enum { LINK_BITS = 15, NEXT_BITS = 07777, SEALED = 020000, KEPT = 040000 };

typedef struct Table {
    int free;
    int lowest_free; /* no track below this is free */
    word links[LINK_WORDS];
} Table;

static Table user_table;
static Table scratch_table;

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
    return unit == SYSTEM_PACK ? track + 1 : link_of(table_of(unit), track) & NEXT_BITS;
}

int add_track(Unit unit, int last) {
    Table *table = table_of(unit);
    int track = table->lowest_free;
    while (link_of(table, track) != TRACK_FREE) {
        track++;
    }
    table->lowest_free = track + 1;
    table->free--;
    set_link(table, track, TRACK_LAST | SEALED);
    if (last != 0) {
        set_link(table, last, track | SEALED);
    }
    return track;
}

void drop_chain(Unit unit, int first) {
    Table *table = table_of(unit);
    for (int track = first; track >= FIRST_TRACK;) {
        int next = link_of(table, track) & NEXT_BITS;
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
    set_link(table_of(unit), last, TRACK_LAST | SEALED);
}

bool track_is_sealed(int track) {
    return (link_of(&user_table, track) & SEALED) != 0;
}

void seal_track(int track) {
    set_link(&user_table, track, link_of(&user_table, track) | SEALED);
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
        track = link & ~SEALED;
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
