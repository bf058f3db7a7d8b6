/* `cdc6600 tape create`: an I-format tape from text files and other tapes. */
#ifndef EMU_TAPE_CREATION_H
#define EMU_TAPE_CREATION_H

#include "devices/media/records.h"

/* Refuses to replace one of the files, or what looks like the first of them with the tape's own
 * name forgotten. */
bool tape_create(const char *path, char **files, int count, TextCode code, TextContext *context,
                 Problem *problem);

#endif
