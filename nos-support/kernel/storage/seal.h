/* The checksum of a sector of a permanent file, which shares the sector's two control words with
 * its kind and length (docs/reference/user-pack.md). A head is those two words, as 24 bits. */
#ifndef NOS_KERNEL_STORAGE_SEAL_H
#define NOS_KERNEL_STORAGE_SEAL_H

#include "nos-support/kernel/storage/buffer.h"

/* What a head says of its sector. `kind` is SECTOR_DATA or SECTOR_EOF if the head is well formed.
 */
int head_words(word head);
int head_kind(word head);

/* Whether the head has a checksum. Those that format 1 wrote have none. */
bool head_is_sealed(word head);

/* The head for `words` words at `data` in the buffer, in sector number `place` of the pack. */
word seal_sector(int place, int kind, int words, const Buffer *buffer, const word *data);

/* The usual case, done faster: how many of up to `most` sectors in a row, whose data does not wrap,
 * are full and have the right heads. */
int sound_full_sectors(int place, const volatile word *heads, const word *data, int most);

#endif
