/* For --put, which takes one file out of a dump if the dump has a file of the name asked for. */
#ifndef EMU_TAPE_DUMPED_FILE_H
#define EMU_TAPE_DUMPED_FILE_H

#include "devices/media/text_context.h"

#include <stdio.h>

/* Whether a spool from file_to_tape is such a dump. A note says what will be stored if it is a dump
 * at all. `path` is for that note. The spool is left rewound. */
bool has_dumped_file(FILE *tape, const char *name, const char *path, const TextContext *context);

#endif
