/* Loading and calling USER exits. */
#ifndef NOS_UPDTX_EXITS_H
#define NOS_UPDTX_EXITS_H

#include "nos-support/programs/updtx/cards.h"
#include "nos-support/programs/updtx/exit/user_exit.h"

typedef struct Exit {
    word name;
    int address; /* 0 while there is none */
    UserCall call;
} Exit;

/* Finds the routine on STEPLIB, JOBLIB or LGO, and readies it for a range of cards. One that cannot
 * be loaded is reported. Only call.member_work is kept. */
void start_exit(Exit *exit, word name, word code, int seq1, int seq2, const Card *quoted);

/* Returns the exit's answer, with its new text in `text`. For a global exit that starts as the
 * card's. USER_STOP, or an answer that is not allowed, is reported and gives USER_STOP. */
int call_exit(Exit *exit, const Card *card, word *text, bool global);

#endif
