/* A stream as an array of words, for direct access and for READMS and WRITMS. The file is one
 * record of whole pages, each the size of the buffer. */
#ifndef NOS_FTNLIB_FILES_PAGES_H
#define NOS_FTNLIB_FILES_PAGES_H

#include "nos-support/programs/ftnlib/files/stream.h"

void pages_start(Stream *stream);

/* Addresses count words from 0. Reading is false if it goes beyond the file. */
bool pages_read(Stream *stream, int address, word *to, int count);
void pages_write(Stream *stream, int address, const word *from, int count);

#endif
