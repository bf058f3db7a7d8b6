/* Copying the bulk of a library, in COMPASS. */
#ifndef NOS_LIB_CARDS_COPY_H
#define NOS_LIB_CARDS_COPY_H

#include "nos-support/lib/file.h"

/* As write_words, but faster for more than a few. */
void write_many_words(File *file, const word *from, int count);

#endif
