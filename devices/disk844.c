#include "devices/disk844.h"

#include "devices/mechanism.h"

#include <string.h>

enum { SEEK_2_TO_1 = 00002, DEADSTART = 00300 /* plus the unit */ };

typedef enum Action {
    DECLINE,
    CONNECT,
    SEEK,
    READ,
    WRITE,
    READ_IN_PLACE, /* the address does not advance */
    CHANGE_FLAW,
    SYNC,
    GENERAL_STATUS,
    DETAILED_STATUS,
    SECTOR_STATUS,
    CYLINDER_STATUS,
    READ_CHECKWORD,
    IGNORE /* takes any number of words, since the image has nothing for them to change */
} Action;

typedef struct Function {
    Action action;
    unsigned words;
    bool needs_drive;
    bool leaves_gap; /* the address advances twice */
} Function;

enum { SECTOR = PACK_SECTOR_WORDS };

static const Function functions[] = {
    [0000] = {CONNECT, 1, false, false},
    [0001] = {SEEK, 4, false, false},
    [0002] = {SEEK, 4, false, false},
    [0003] = {IGNORE, SECTOR, true, false}, /* I/O length */
    [0004] = {READ, SECTOR, true, false},
    [0005] = {WRITE, SECTOR, true, false},
    [0006] = {WRITE, SECTOR, true, false}, /* and verify */
    [0007] = {READ_CHECKWORD, 2, true, false},
    [0010] = {SYNC, 0, false, false},        /* operation complete */
    [0011] = {IGNORE, SECTOR, false, false}, /* disable reserve */
    [0012] = {GENERAL_STATUS, 1, false, false},
    [0013] = {DETAILED_STATUS, 12, false, false},
    [0014] = {IGNORE, SECTOR, true, false},  /* continue error recovery */
    [0015] = {IGNORE, SECTOR, false, false}, /* drop seeks */
    [0016] = {IGNORE, SECTOR, true, false},  /* format pack */
    [0017] = {SECTOR_STATUS, 3, true, false},
    [0020] = {IGNORE, SECTOR, false, false}, /* drive release */
    [0021] = {CYLINDER_STATUS, 1, true, false},
    [0022] = {CHANGE_FLAW, 1, true, false},
    [0023] = {DETAILED_STATUS, 20, false, false},
    [0024] = {READ, SECTOR, true, true},
    [0025] = {WRITE, SECTOR, true, true},
    [0026] = {WRITE, SECTOR, true, true}, /* and verify */
    [0027] = {READ_CHECKWORD, 2, true, false},
    [0030] = {READ_IN_PLACE, SECTOR, true, false}, /* factory data */
    [0031] = {READ_IN_PLACE, SECTOR, true, false}, /* utility map */
    [0034] = {READ, SECTOR, true, false},          /* protected sector */
    [0035] = {WRITE, SECTOR, true, false},         /* last sector */
    [0036] = {WRITE, SECTOR, true, false},         /* last sector, and verify */
    [0037] = {WRITE, SECTOR, true, false},         /* protected sector */
    [0042] = {IGNORE, SECTOR, false, false},       /* clear coupler */
    [0062] = {IGNORE, SECTOR, false, false},       /* manipulate processor */
    [0414] = {IGNORE, SECTOR, false, false}};      /* load the controller's program */

enum { PLAIN_READ = 00004 };

/* On the last cylinder's first track. */
enum { UTILITY_MAP_SECTOR = 2, BOOT_SECTOR = PACK_BOOT_SECTOR % PACK_TRACK_SECTORS };

enum { ABNORMAL = 04000, UNRECOVERABLE = 01000, DRIVE_FAULT = 00020, BUSY = 00002 };
enum { DRIVE_FAILED = ABNORMAL | UNRECOVERABLE | DRIVE_FAULT };

/* 3600 revolutions a minute, and 921,600 characters a second. */
enum { SECTOR_TIME = 6944, REVOLUTION = SECTOR_TIME * PACK_TRACK_SECTORS, WORD_TIME = 21 };
enum { SHORTEST_SEEK = 10 * CYCLES_PER_MILLISECOND, LONGEST_SEEK = 55 * CYCLES_PER_MILLISECOND };

/* Only the extremes and the average are documented. Halfway between a straight line and a square
 * root meets all three. */
static Cycle seek_time(const Drive844 *drive) {
    unsigned from = drive->arm, to = drive->cylinder;
    if (from == to) {
        return 0;
    }
    Cycle span = drive->cylinders - 2;
    Cycle beyond_first = (from > to ? from - to : to - from) - 1;
    Cycle root = 0;
    while ((root + 1) * (root + 1) <= beyond_first * span) {
        root++;
    }
    return SHORTEST_SEEK + (LONGEST_SEEK - SHORTEST_SEEK) * (beyond_first + root) / (2 * span);
}

static bool has_address(const Drive844 *drive) {
    return drive->cylinder < drive->cylinders && drive->track < PACK_TRACKS &&
           drive->sector < PACK_TRACK_SECTORS;
}

static uint32_t sector_index(const Drive844 *drive) {
    return (drive->cylinder * PACK_TRACKS + drive->track) * PACK_TRACK_SECTORS + drive->sector;
}

/* Moves the buffer to or from the sector at the drive's address. */
static void access_sector(Disk844 *disk, bool writing) {
    const Drive844 *drive = disk->drive;
    if (!has_address(drive)) {
        memset(disk->buffer, 0, sizeof disk->buffer);
        disk->failure = UNRECOVERABLE;
        return;
    }
    uint32_t index = sector_index(drive);
    bool good;
    if (drive->classic) {
        good = writing ? word_file_write(drive->classic, (long)index * SECTOR, disk->buffer, SECTOR)
                       : word_file_read(drive->classic, (long)index * SECTOR, disk->buffer, SECTOR);
    } else {
        good = writing ? pack_write(drive->pack, index, disk->buffer)
                       : pack_read(drive->pack, index, disk->buffer);
    }
    disk->failure = good ? disk->failure : DRIVE_FAILED;
}

/* The address wraps within the cylinder; at 2:1, from its even sectors to its odd ones. */
static void advance(Drive844 *drive) {
    if (!has_address(drive)) {
        return;
    }
    drive->sector += drive->interlace;
    if (drive->sector >= PACK_TRACK_SECTORS) {
        drive->sector -= PACK_TRACK_SECTORS;
        drive->track = (drive->track + 1) % PACK_TRACKS;
        if (drive->track == 0 && drive->interlace == 2) {
            drive->sector ^= 1;
        }
    }
}

static bool select_unit(Disk844 *disk, unsigned unit) {
    Drive844 *drive = &disk->drives[unit % DISK_UNITS];
    bool exists = drive->pack || drive->classic;
    drive->reselected = disk->drive == drive;
    disk->drive = exists ? drive : NULL;
    disk->status = exists ? 0 : DRIVE_FAILED;
    return exists;
}

static void seek(Disk844 *disk, const Word12 address[4], unsigned interlace, Cycle now) {
    if (!select_unit(disk, address[0])) {
        return;
    }
    Drive844 *drive = disk->drive;
    drive->cylinder = address[1];
    drive->track = address[2];
    drive->sector = address[3];
    drive->interlace = interlace;
    if (!has_address(drive)) {
        disk->status = UNRECOVERABLE;
    } else if (disk->real_time && drive->arm != drive->cylinder) {
        drive->arm_arrives = later_of(now, drive->arm_arrives) + seek_time(drive);
        drive->arm = drive->cylinder;
    }
}

static void await_sector(Disk844 *disk, Cycle now) {
    const Drive844 *drive = disk->drive;
    if (disk->real_time) {
        disk->ready = next_at_angle(later_of(now, drive->arm_arrives),
                                    drive->sector % PACK_TRACK_SECTORS * SECTOR_TIME, REVOLUTION);
    }
}

static void seek_last_cylinder(Disk844 *disk, Word12 unit, Word12 sector, Cycle now) {
    seek(disk, (Word12[]){unit, disk->drives[unit].cylinders - 1, 0, sector}, 1, now);
}

/* The boot sector's first word says how many of its words to send. */
static Cycle start_deadstart(Disk844 *disk, Word12 unit, Cycle now) {
    if (!disk->drives[unit].pack && !disk->drives[unit].classic) {
        return CYCLE_NEVER;
    }
    seek_last_cylinder(disk, unit, BOOT_SECTOR, now);
    access_sector(disk, false);
    await_sector(disk, now);
    disk->count = disk->buffer[0] > 0 && disk->buffer[0] < SECTOR ? disk->buffer[0] : SECTOR;
    disk->function = PLAIN_READ;
    return now;
}

/* The utility map lists flaws as pairs of words. Only the list changes: the sector stays usable. */
static void change_flaw(Disk844 *disk, Cycle now) {
    enum { WHOLE_TRACK = 1, SET = 2, SECTOR_FLAW = 04000, TRACK_FLAW = 02000 };
    const Drive844 *drive = disk->drive;
    Word12 request = disk->buffer[0];
    const Word12 none[2] = {0};
    const Word12 flaw[2] = {(request & WHOLE_TRACK ? TRACK_FLAW : SECTOR_FLAW) | drive->cylinder,
                            drive->track << 6 | drive->sector};
    if (!has_address(drive)) {
        return;
    }
    seek_last_cylinder(disk, drive - disk->drives, UTILITY_MAP_SECTOR, now);
    access_sector(disk, false);
    for (Word12 *entry = disk->buffer; entry < disk->buffer + SECTOR; entry += 2) {
        if (memcmp(entry, request & SET ? none : flaw, sizeof flaw) == 0) {
            memcpy(entry, request & SET ? flaw : none, sizeof flaw);
            access_sector(disk, true);
            return;
        }
    }
}

/* That of a sound drive that is on line. There are no checkwords or corrections to describe. */
static void give_detailed_status(Disk844 *disk) {
    enum { DRIVE_NUMBER = 04440, NO_FATAL_ERROR = 00010, ON_CYLINDER = 00740, NO_FAULT = 04001 };
    enum { ALREADY_RESERVED = 01000 };
    Word12 *words = disk->buffer;
    const Drive844 *drive = disk->drive;
    words[2] = disk->function << 4;
    words[3] = DRIVE_NUMBER + (drive ? drive - disk->drives : 0);
    words[6] = NO_FATAL_ERROR;
    words[8] = ON_CYLINDER;
    words[9] = NO_FAULT;
    words[12] = drive && drive->reselected ? ALREADY_RESERVED : 0;
    if (drive && has_address(drive)) {
        words[4] = (drive->cylinder & 0777) << 3 | drive->track >> 2;
        words[5] = (drive->track & 3) << 10 | drive->sector << 5 | drive->cylinder >> 9;
        words[6] |= drive->sector << 4;
    }
}

static Word12 general_status(const Disk844 *disk, Cycle now) {
    return disk->status | disk->failure |
           (disk->drive && now < disk->drive->arm_arrives ? BUSY : 0);
}

/* An instant disk is always half a turn on. */
static void give_sector_status(Disk844 *disk, Cycle now) {
    disk->buffer[0] = general_status(disk, now);
    disk->buffer[1] = disk->drive->cylinder;
    disk->buffer[2] = disk->real_time ? now % REVOLUTION / SECTOR_TIME : PACK_TRACK_SECTORS / 2;
}

static void sync_packs(Disk844 *disk) {
    for (int unit = 0; unit < DISK_UNITS; unit++) {
        if (disk->drives[unit].pack && !pack_sync(disk->drives[unit].pack)) {
            disk->failure = DRIVE_FAILED;
        }
    }
}

static Cycle function(Device *device, Word12 code, Cycle now) {
    enum { LONGEST_STATUS = 20 };
    Disk844 *disk = (Disk844 *)device;
    disk->done = disk->count = 0;
    disk->ready = 0;
    if ((code & ~7) == DEADSTART) {
        return start_deadstart(disk, code & 7, now);
    }
    if (code >= sizeof functions / sizeof *functions || functions[code].action == DECLINE ||
        (functions[code].needs_drive && !disk->drive)) {
        return CYCLE_NEVER;
    }
    disk->function = code;
    disk->count = functions[code].words;
    memset(disk->buffer, 0, LONGEST_STATUS * sizeof *disk->buffer);
    switch (functions[code].action) {
    case READ:
    case READ_IN_PLACE:
        access_sector(disk, false);
        await_sector(disk, now);
        break;
    case WRITE:
        await_sector(disk, now);
        break;
    case SYNC:
        sync_packs(disk);
        break;
    case GENERAL_STATUS:
        disk->buffer[0] = general_status(disk, now);
        break;
    case DETAILED_STATUS:
        give_detailed_status(disk);
        break;
    case SECTOR_STATUS:
        give_sector_status(disk, now);
        break;
    case CYLINDER_STATUS:
        disk->buffer[0] = disk->drive->cylinder;
        break;
    default:
        break;
    }
    return now;
}

static bool takes_words(Action action) {
    return action == CONNECT || action == SEEK || action == WRITE || action == CHANGE_FLAW ||
           action == IGNORE;
}

static Block next_block(Device *device, Cycle now) {
    (void)now;
    Disk844 *disk = (Disk844 *)device;
    if (disk->done == disk->count) {
        return (Block){0};
    }
    Word12 *words = disk->buffer + disk->done;
    unsigned count = disk->count - disk->done;
    Block block = takes_words(functions[disk->function].action) ? output_block(words, count)
                                                                : input_block(words, count, true);
    if (disk->ready != 0) {
        block.ready = disk->ready + disk->done * WORD_TIME;
        block.word_time = WORD_TIME;
    }
    return block;
}

/* Nothing takes effect until its last word has moved, so a short write stores nothing. */
static void moved(Device *device, unsigned count, Cycle now) {
    Disk844 *disk = (Disk844 *)device;
    const Function *done = &functions[disk->function];
    disk->done += count;
    if (count == 0 || disk->done < disk->count) {
        return;
    }
    switch (done->action) {
    case CONNECT:
        select_unit(disk, disk->buffer[0]);
        break;
    case SEEK:
        seek(disk, disk->buffer, disk->function == SEEK_2_TO_1 ? 2 : 1, now);
        break;
    case WRITE:
        access_sector(disk, true);
        advance(disk->drive);
        break;
    case READ:
        advance(disk->drive);
        break;
    case CHANGE_FLAW:
        change_flaw(disk, now);
        break;
    case GENERAL_STATUS:
        disk->failure = 0;
        break;
    case IGNORE:
        disk->done = 0;
        break;
    default:
        break;
    }
    if (done->leaves_gap) {
        advance(disk->drive);
    }
}

static void reset(Device *device, Cycle now) {
    (void)now;
    Disk844 *disk = (Disk844 *)device;
    disk->drive = NULL;
    disk->status = disk->failure = 0;
    disk->done = disk->count = 0;
}

void disk844_init(Disk844 *disk, bool real_time) {
    static const DeviceOps ops = {.name = "844 disks",
                                  .function = function,
                                  .next_block = next_block,
                                  .moved = moved,
                                  .reset = reset};
    *disk = (Disk844){.device.ops = &ops, .real_time = real_time};
}

void disk844_mount(Disk844 *disk, unsigned unit, Pack *pack) {
    disk->drives[unit] = (Drive844){.pack = pack, .cylinders = PACK_CYLINDERS, .interlace = 1};
}

void disk844_mount_classic(Disk844 *disk, unsigned unit, WordFile *image) {
    disk844_mount(disk, unit, NULL);
    disk->drives[unit].classic = image;
}
