/* The inner loop of a full pass: plain lines to a compile file of the default layout. */
#ifndef NOS_MODIFY_CARDS_H
#define NOS_MODIFY_CARDS_H

#include "nos-support/formats/modify/deck.h"

/* Writes plain lines from `at` on as write_modify_line would at width 72, and adds their number to
 * *count. Returns `end`, or the first line that needs more care. It checks all that read_plain_run
 * does, so the words need not have been through that. Unless `most` is ALL_LINES, it takes no more
 * than that many, all of one set and numbered in order, and it may stop sooner. */
const word *write_cards(File *file, const DeckHeader *header, const word *at, const word *end,
                        int most, int *count);

#endif
