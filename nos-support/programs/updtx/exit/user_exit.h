/* What UPDTX gives a USER exit, and what the exit answers (docs/reference/updtx.md). An exit in C
 * includes this, defines `int main(UserCall *call)`, and is compiled with start.cmp from this
 * folder. */
#ifndef NOS_UPDTX_EXIT_USER_EXIT_H
#define NOS_UPDTX_EXIT_USER_EXIT_H

#include "nos-support/lib/dialect.h"

enum { USER_KEEP = 0, USER_DELETE = 4, USER_REPLACE = 8, USER_INSERT = 12, USER_STOP = 16 };

typedef struct UserCall {
    word code;         /* CODE, right-justified with blanks */
    word command_work; /* zero for each USER command */
    word member_work;  /* zero for each member */
    int seq1;
    int seq2;            /* lower it to be called no more */
    word *old_card;      /* 8 words of display code, blank-filled */
    word *new_card;      /* blanks, of which 72 columns are used; for a global exit, old_card */
    word label;          /* the card's identification in the listing */
    int number;          /* its sequence number, or -1 */
    const word *message; /* set it to have a line listed: up to 100 characters and a zero byte */
} UserCall;

#endif
