/* Host files: compression on the way in and out, temporary spools, and atomic replacement. */
#ifndef DEVICES_MEDIA_HOST_FILE_H
#define DEVICES_MEDIA_HOST_FILE_H

#include "devices/media/problem.h"

#include <stdio.h>
#include <zlib.h>

bool has_suffix(const char *text, const char *suffix); /* in either case */

/* An unlinked, owner-only file in $TMPDIR, open for update. NULL on failure. */
FILE *spool_create(Problem *problem);

/* Rewinds a spool for reading; false if any write to it had failed. */
bool spool_rewind(FILE *spool, Problem *problem);

/* Opens a plain or compressed file; "-" is standard input. NULL on failure. */
gzFile input_open(const char *path, Problem *problem);

/* After a read came short: true at a clean end, false if the file is unreadable or cut off. */
bool input_ended_cleanly(gzFile input, const char *path, Problem *problem);

/* Decompresses a file into a rewound spool. NULL on failure. If `complete` is given, a damaged file
 * yields what precedes the damage, with *complete false and the problem set. */
FILE *input_spool(const char *path, bool *complete, Problem *problem);

/* The files that an argument names: itself, or if there is no such file, those between its commas,
 * as the reels of a tape are given. The list ends in NULL, and is one block to free. */
char **input_list(const char *argument);

bool is_regular_file(const char *path);

/* Whether both paths lead to one existing file. */
bool is_same_file(const char *path, const char *other);

/* Whether file_publish to one path would replace what it wrote to the other. */
bool is_same_output(const char *path, const char *other);

/* False, with the problem set, if writing `output` would replace `input`: by the same name, through
 * a link, or because the shell has redirected "-" to or from it. A device or pipe is not replaced.
 */
bool output_spares_input(const char *output, const char *input, Problem *problem);

/* Makes a new or renamed entry of the folder outlast a power failure. */
bool folder_sync(const char *folder);

/* Whether file_publish can be expected to succeed, so that a long run is not wasted. */
bool file_can_publish(const char *path, Problem *problem);

/* Replaces the file with the spool's contents, wholly or not at all; compressed if it ends in .gz,
 * .bz2 or .xz. "-" is standard output. A device or pipe is written in place. */
bool file_publish(FILE *spool, const char *path, Problem *problem);

#endif
