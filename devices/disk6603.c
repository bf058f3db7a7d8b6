#include "devices/disk6603.h"

#include "devices/mechanism.h"

/* The low seven bits of a code are its sector, track or head group. */
enum { IDLE = 0, READ = 01000, WRITE = 01200, TRACK = 01400, HEAD = 01600, STATUS = 01700 };
enum { OPERAND = 0177 };
enum { NOT_READY = 0400, PARITY_ERROR = 0200 };
enum { TRACKS = 0200, HEADS = 8, SECTORS = 0200 };
enum { DISK_WORDS = TRACKS * HEADS * SECTORS * DISK6603_SECTOR_WORDS };

/* Unconfirmed: about 900 revolutions a minute and 200 ms for an average access, of which half a
 * revolution is 33. Every seek takes the rest. */
enum { SECTOR_TIME = 5208, REVOLUTION = SECTOR_TIME * SECTORS };
enum { WORD_TIME = SECTOR_TIME / DISK6603_SECTOR_WORDS, SEEK_TIME = 167 * CYCLES_PER_MILLISECOND };

/* Drivers wait for their sector to come round, so an instant disk turns by one at each look. */
static Word12 read_status(Disk6603 *disk, Cycle now) {
    Word12 status = disk->real_time ? now % REVOLUTION / SECTOR_TIME : disk->sector;
    status |= (now < disk->arm_arrives ? NOT_READY : 0) | (disk->failed ? PARITY_ERROR : 0);
    disk->sector = (disk->sector + 1) % SECTORS;
    disk->failed = false;
    return status;
}

static void start_transfer(Disk6603 *disk, unsigned sector, Cycle now) {
    disk->sector = sector;
    disk->position =
        ((disk->track * HEADS + disk->head) * SECTORS + sector) * DISK6603_SECTOR_WORDS;
    disk->ready = next_at_angle(later_of(now, disk->arm_arrives), sector * SECTOR_TIME, REVOLUTION);
}

static Cycle function(Device *device, Word12 code, Cycle now) {
    Disk6603 *disk = (Disk6603 *)device;
    Word12 kind = code == STATUS ? STATUS : code & ~OPERAND;
    switch (kind) {
    case READ:
    case WRITE:
        start_transfer(disk, code & OPERAND, now);
        break;
    case TRACK:
        if (disk->real_time && disk->track != (code & OPERAND)) {
            disk->arm_arrives = later_of(now, disk->arm_arrives) + SEEK_TIME;
        }
        disk->track = code & OPERAND;
        break;
    case HEAD: /* the middle digit is a sampling time, which changes no data */
        disk->head = code % HEADS;
        break;
    case STATUS:
        disk->buffer[0] = read_status(disk, now);
        break;
    default:
        return CYCLE_NEVER;
    }
    disk->function = kind;
    return now;
}

static Block next_block(Device *device, Cycle now) {
    (void)now;
    Disk6603 *disk = (Disk6603 *)device;
    if (disk->function == STATUS) {
        return input_block(disk->buffer, 1, false);
    }
    if (disk->function != READ && disk->function != WRITE) {
        return (Block){0};
    }
    unsigned count = DISK6603_SECTOR_WORDS - disk->position % DISK6603_SECTOR_WORDS;
    Block block = output_block(disk->buffer, count);
    if (disk->function == READ) {
        disk->failed |= !word_file_read(disk->image, disk->position, disk->buffer, count);
        block.kind = BLOCK_INPUT;
    }
    if (disk->real_time) {
        block.ready = disk->ready;
        block.word_time = WORD_TIME;
    }
    return block;
}

static void moved(Device *device, unsigned count, Cycle now) {
    (void)now;
    Disk6603 *disk = (Disk6603 *)device;
    if (count == 0) {
        return;
    }
    if (disk->function == STATUS) {
        disk->function = IDLE;
        return;
    }
    if (disk->function == WRITE) {
        disk->failed |= !word_file_write(disk->image, disk->position, disk->buffer, count);
    }
    disk->position = (disk->position + count) % DISK_WORDS;
    disk->ready += (Cycle)count * WORD_TIME;
}

static void reset(Device *device, Cycle now) {
    (void)now;
    ((Disk6603 *)device)->function = IDLE;
}

void disk6603_init(Disk6603 *disk, bool real_time, WordFile *image) {
    static const DeviceOps ops = {.name = "6603 disk",
                                  .function = function,
                                  .next_block = next_block,
                                  .moved = moved,
                                  .reset = reset};
    *disk = (Disk6603){.device.ops = &ops, .image = image, .real_time = real_time};
}
