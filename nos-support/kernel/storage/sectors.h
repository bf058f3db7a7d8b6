/* Transfers of sectors within a track. On the user pack's file tracks they add and check seals. */
#ifndef NOS_KERNEL_STORAGE_SECTORS_H
#define NOS_KERNEL_STORAGE_SECTORS_H

#include "nos-support/kernel/monitor/driver.h"
#include "nos-support/kernel/storage/buffer.h"
#include "nos-support/kernel/storage/pack.h"

/* The most sectors in one transfer, so that a PP can count their words in 12 bits. */
enum { TRANSFER_SECTORS = 57 };

/* A run of sectors. Only the last may be short. */
typedef struct Sectors {
    int count;
    int last_words;
    int last_kind;
} Sectors;

/* Reads up to run->count sectors, stopping after a short one, and says in `run` what came. With no
 * buffer the data is passed over. These return false after a device error or a wrong
 * checksum, except that a read first gives the good sectors that come before one. */
bool pack_read(Unit unit, int track, int sector, Sectors *run, Buffer *buffer);
bool pack_write(Unit unit, int track, int sector, const Sectors *run, Buffer *buffer);
bool pack_sync(void);

#endif
