/* An 844-41 disk pack: numbered sectors of 322 PP words, where one never written reads as zero.
 * It is held in memory or in a sparse file of 512 bytes a sector (DtCyber's "packed" form). */
#ifndef DEVICES_MEDIA_PACK_H
#define DEVICES_MEDIA_PACK_H

#include "devices/media/problem.h"

#include <stdint.h>

enum {
    PACK_CYLINDERS = 823,
    PACK_TRACKS = 19,
    PACK_TRACK_SECTORS = 24,
    PACK_SECTORS = PACK_CYLINDERS * PACK_TRACKS * PACK_TRACK_SECTORS,
    PACK_BOOT_SECTOR = (PACK_CYLINDERS - 1) * PACK_TRACKS * PACK_TRACK_SECTORS + 3,
    PACK_SECTOR_WORDS = 322,
    PACK_SECTOR_BYTES = 512
};

typedef struct Pack Pack;

/* A blank pack in memory. */
Pack *pack_create(void);

/* A write-protected pack from a file that pack_save_compressed wrote. Its sectors are unpacked as
 * they are read, so damage may show only then. NULL on failure. */
Pack *pack_load_compressed(const char *path, Problem *problem);

/* A pack in an open file of any length, which the pack now owns. Only if `durable` does pack_sync
 * reach the host's disk. */
Pack *pack_in_file(int descriptor, bool durable);

/* A blank pack that is not kept, with its first cylinders in memory and the rest in an empty file.
 */
Pack *pack_overflowing_to(int descriptor, int cylinders);

void pack_destroy(Pack *pack);

/* These are false if the host failed, the sector does not exist or the pack is protected. */
bool pack_read(Pack *pack, uint32_t sector, uint16_t words[PACK_SECTOR_WORDS]);
bool pack_write(Pack *pack, uint32_t sector, const uint16_t words[PACK_SECTOR_WORDS]);
bool pack_sync(Pack *pack);

/* The errno of the host's first failure on this pack, or 0. */
int pack_host_error(const Pack *pack);

/* Sees each write, and each sync that follows one (`bytes` NULL), before it happens. Returning
 * false makes it fail as on a full disk. Tests record or cut the write stream with this. */
typedef bool PackObserver(void *context, uint32_t sector, const uint8_t *bytes);
void pack_observe(Pack *pack, PackObserver *observer, void *context);

/* Writes the file that pack_archive.h describes. */
bool pack_save_compressed(Pack *pack, const char *path, Problem *problem);

/* Writes a full-size sparse image that DtCyber mounts as DD844-4 with the packed option. */
bool pack_save_full(Pack *pack, const char *path, Problem *problem);

#endif
