/* One pass over a dump of permanent files, for PFLOAD and RECLAIM. */
#ifndef NOS_PFLOAD_LOADING_H
#define NOS_PFLOAD_LOADING_H

#include "nos-support/lib/containers/table.h"

enum { ONLY_LIST, TO_LOCAL_FILES, TO_PERMANENT_FILES };
enum { ANY_USER = -1 };

typedef struct Loading {
    word dump; /* the local file */
    int action;
    NameList wanted; /* or empty for every file */
    int user_index;
    bool replaces; /* a permanent file that is already there */
    File *listing; /* or NULL */
} Loading;

/* Lists each file chosen, with what became of it. If any could not be loaded, or a wanted one is
 * not there, the step aborts once the rest are done. */
void load_files(const Loading *loading);

#endif
