/* The directives that Modify acts on as it reads them. Any other line of an insertion is text. */
#ifndef NOS_FORMATS_MODIFY_VOCABULARY_H
#define NOS_FORMATS_MODIFY_VOCABULARY_H

#include "nos-support/lib/lib.h"

/* In groups, as in the manual. The GROUP_ names are the first of each. */
enum {
    NOT_A_DIRECTIVE,

    GROUP_INITIALIZATION,
    DO_COPY = GROUP_INITIALIZATION,
    DO_COPYPL,
    DO_CREATE,
    DO_OPLFILE,

    GROUP_MODIFICATION,
    DO_DECK = GROUP_MODIFICATION,
    DO_DELETE,
    DO_EDIT,
    DO_IDENT,
    DO_IGNORE,
    DO_INSERT,
    DO_MODNAME,
    DO_PURDECK,
    DO_RESTORE,
    DO_UNYANK,
    DO_YANK,

    GROUP_FILE,
    DO_BKSP = GROUP_FILE,
    DO_READ,
    DO_READPL,
    DO_RETURN,
    DO_REWIND,
    DO_SKIP,
    DO_SKIPR,

    GROUP_SPECIAL,
    DO_COMMENT = GROUP_SPECIAL,
    DO_DEFINE,
    DO_INWIDTH,
    DO_MOVE,
    DO_PREFIX,
    DO_PREFIXC,
    DO_UPDATE,

    /* Within an insertion these are text, and later act on the compile file. */
    GROUP_COMPILE,
    DO_NOSEQ = GROUP_COMPILE,
    DO_WIDTH
};

/* Takes what scan_directive returns. */
int modify_directive(word name);

/* The short name of DO_INSERT, DO_DELETE or DO_RESTORE. */
const char *correction_verb(int directive);

#endif
