/* Files whose transfers go on while the program computes, through a circular buffer that the system
 * and the program work on at once. Each is either read or written, with these functions of file.h
 * and whatever is built on them. file_need and file_room take a count of at most MOST_AT_ONCE.
 *
 *     reading   file_need, file_has_record, file_next, file_seek, file_position
 *     writing   file_room, write_eor, write_eof, file_flush, file_position
 *     both      file_rewind, file_close, file_return
 *
 * No other File may write the file meanwhile. Where overlap would not work or pay, as at a terminal
 * or with memory short, the File is an ordinary one. */
#ifndef NOS_LIB_OVERLAP_OVERLAP_H
#define NOS_LIB_OVERLAP_OVERLAP_H

#include "nos-support/lib/file.h"

enum { MOST_AT_ONCE = 0400 };

/* With `across_records` it also reads into the record after the current one, which suits a pass
 * over many records but leaves the system's position undefined short of an end of file. */
File *open_reading_ahead(word name, bool across_records);

File *open_writing_behind(word name);

/* For long records: while memory is plentiful, it has twice the buffer and so fewer transfers. */
File *open_writing_far_behind(word name);

/* Tells them all that the program will need this many more words later, so that they leave them. */
void leave_memory_for(int words);

#endif
