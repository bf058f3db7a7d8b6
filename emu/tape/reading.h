/* Reads a tape into memory and finds what is on it. No process is started and no named file is
 * written. */
#ifndef EMU_TAPE_READING_H
#define EMU_TAPE_READING_H

#include "emu/tape/contents.h"

/* Raw blocks stay on the reels, which must outlast the contents. False if there are too many
 * records; damage is only told, and counted in `scan.findings`. Free the contents in either case.
 */
bool contents_read(Contents *contents, const Reels *reels, Problem *problem);

#endif
