/* The 6603 disk file: 128 tracks of 8 head groups of 128 sectors, each with room for 338 words.
 * It has no controller to count words, so a transfer runs on into the next sector until the PP
 * disconnects. */
#ifndef DEVICES_DISK6603_H
#define DEVICES_DISK6603_H

#include "devices/media/word_file.h"
#include "ppu/device.h"

enum { DISK6603_SECTOR_WORDS = 338 };

typedef struct Disk6603 {
    Device device;
    WordFile *image; /* not owned */
    bool real_time;
    unsigned track, head;
    unsigned sector; /* under the heads, when the disk does not turn in real time */
    Cycle arm_arrives;
    Word12 function;
    bool failed;   /* the host did; it shows once, as a parity error */
    long position; /* of the next word to move */
    Cycle ready;   /* for that word */
    Word12 buffer[DISK6603_SECTOR_WORDS];
} Disk6603;

void disk6603_init(Disk6603 *disk, bool real_time, WordFile *image);

#endif
