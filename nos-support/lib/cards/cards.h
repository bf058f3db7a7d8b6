/* The inner loop of a full pass, in COMPASS: plain lines of a library become card images with 72
 * columns of text and a sequence field, nine words each.
 *
 * A plain line is a header word and its compressed text. The headers of a run are alike but for the
 * count of words, and a number that goes up by one. A program that uses the loop adds this folder's
 * .cmp files to its sources, and a fragment that describes its format:
 *
 *     CRDWORDS  how far to rotate a header left, to bring the count of words to the bottom
 *     CRDSTEP   the bit of a header that adds one to the number
 *     CRDLEAD   the bits that a line's leading run of blanks takes
 *     CRDFIRST  those bits with a code of 00, as a signed number
 *     CRDZEROS  2 if a line's last word must end in two 00s, otherwise 0
 *     CRDTERM   what to add to a line's codes, before dividing by ten, to get its words */
#ifndef NOS_LIB_CARDS_CARDS_H
#define NOS_LIB_CARDS_CARDS_H

#include "nos-support/lib/file.h"

enum { CARD_TEXT_COLUMNS = 72, CARD_IMAGE_WORDS = 9 };

typedef struct CardRun {
    const word *at;  /* the next line's header */
    const word *end; /* no line may go past this */
    word header;     /* the one expected there, with a count of 0 */
    int number;
    int most;        /* lines to write, or 0 for no limit */
    int prefix;      /* the code that starts a directive */
    word one_word;   /* what adds one to a header's count of words */
    word one_number; /* and to its number */

    /* The sequence field of the line whose number ends in 00 instead, as it lies in the last two
     * words of a card, and the place of those two digits: 24 or 18 bits up. */
    word eighth;
    word ninth;
    int digits_shift;

    bool may_cut; /* text beyond column 72 is left off, and its lines are added to `cuts` */
    int cuts;

    bool met_obstacle; /* the last call ended at `end`, or at a line that it cannot take */
} CardRun;

/* Writes cards for as long as it can, but not past a number that ends in 99 or more than
 * run->most, and returns how many. It advances run->at. It stops before a line that may be a
 * directive, is too long or does not end as its header says. On the host it writes none. */
int write_card_run(File *file, CardRun *run);

#endif
