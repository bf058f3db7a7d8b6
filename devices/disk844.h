/* A 7054 controller with up to eight 844-21 or 844-41 drives. */
#ifndef DEVICES_DISK844_H
#define DEVICES_DISK844_H

#include "devices/media/pack.h"
#include "devices/media/word_file.h"
#include "ppu/device.h"

enum { DISK_UNITS = 8, DISK_844_21_CYLINDERS = 411 };

typedef struct Drive844 {
    /* One of the two, or neither if there is no such drive. They are not owned. */
    Pack *pack;
    WordFile *classic;
    unsigned cylinders;
    bool reselected; /* it was already connected at the last connect or seek */
    unsigned cylinder, track, sector;
    unsigned interlace; /* 1 or 2 */
    unsigned arm;       /* the cylinder that the heads are at or moving to */
    Cycle arm_arrives;
} Drive844;

typedef struct Disk844 {
    Device device;
    Drive844 drives[DISK_UNITS];
    Drive844 *drive; /* the connected one, or NULL */
    bool real_time;
    Word12 function;
    Word12 status;  /* of the last connect or seek */
    Word12 failure; /* of a read, write or sync; kept until the driver has seen it */
    Word12 buffer[PACK_SECTOR_WORDS];
    unsigned done, count; /* words of the buffer moved, and to be moved in all */
    Cycle ready;
} Disk844;

void disk844_init(Disk844 *disk, bool real_time);

/* A drive is an 844-41 until the caller lowers its `cylinders`. */
void disk844_mount(Disk844 *disk, unsigned unit, Pack *pack);
void disk844_mount_classic(Disk844 *disk, unsigned unit, WordFile *image);

#endif
