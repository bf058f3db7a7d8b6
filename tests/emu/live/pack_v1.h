/* Writes a user pack of format version 1, from docs/reference/user-pack.md and with none of the
 * product's code. Every later release must open what this writes, so do not change it to suit one.
 *
 * The pack holds the accounts OWNER and FRIEND, both with the password OLDWORD, and OWNER's files:
 *
 *     NOTES    private, which FRIEND may read: FIRST, an end of record, an end of file, SECOND
 *     LONG     direct access: PACK_V1_LONG_LINES lines, L0 and up, on tracks that are out of order
 *     BALLAST  as many tracks as leave `free_tracks` free; its sectors are not written */
#ifndef TESTS_EMU_LIVE_PACK_V1_H
#define TESTS_EMU_LIVE_PACK_V1_H

enum { PACK_V1_LONG_LINES = 7400, PACK_V1_NO_BALLAST = -1 };

/* `version` is only written in the label. */
void pack_v1_write(const char *path, int version, int free_tracks);

#endif
