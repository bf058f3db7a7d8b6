/* Takes the files out of the PFDUMP, RECLAIM and DUMPPF records among a tape's contents. */
#ifndef EMU_TAPE_DUMPS_H
#define EMU_TAPE_DUMPS_H

#include "emu/tape/contents.h"

/* Adds each dumped file and its records. After a gap in the tape, reading picks up at the next
 * control word. Damage inside a dump is added to the scan's findings under `path`. */
void unwrap_dumps(Contents *contents, const char *path);

#endif
