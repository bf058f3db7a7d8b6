/* The channel that each device is on. The executive, the PP programs (through
 * tools/image/equates) and the host's site all take the numbers from here. */
#ifndef NOS_KERNEL_LAYOUT_CHANNELS_H
#define NOS_KERNEL_LAYOUT_CHANNELS_H

enum {
    WORK_CHANNEL = 001,        /* no device: MTR hands requests to the pool PPs here */
    DISK_LEADER_CHANNEL = 002, /* no devices: PPs 2 and 3 give each other the turn at the disk */
    DISK_PARTNER_CHANNEL = 003,
    LOG_CHANNEL = 004,
    MULTIPLEXER_CHANNEL = 005,
    SYSTEM_READER_CHANNEL = 006,
    TAPE_CHANNEL = 007,
    CONSOLE_CHANNEL = 010,
    PRINTER_CHANNEL = 011,
    BATCH_READER_CHANNEL = 012,
    DISK_CHANNEL = 013
};

#endif
