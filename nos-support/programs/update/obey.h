/* The directives of the input stream. Those that change cards are only checked here and kept in the
 * store. The rest act on the directory at once. */
#ifndef NOS_UPDATE_OBEY_H
#define NOS_UPDATE_OBEY_H

#include "nos-support/lib/dialect.h"

/* What a directive asks of the input stream. */
typedef struct Sequel {
    word file;      /* to read a record of now, or 0 */
    bool skips_set; /* pass over the input up to the next IDENT */
} Sequel;

Sequel obey(int directive, const word *text, int words);

#endif
