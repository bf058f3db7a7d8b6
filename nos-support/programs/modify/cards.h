/* The inner loop of a full pass: plain lines to a compile file of the default layout. */
#ifndef NOS_MODIFY_CARDS_H
#define NOS_MODIFY_CARDS_H

#include "nos-support/formats/modify/deck.h"

/* Writes the lines of a PlainRun from `at` on as write_modify_line would at width 72, and adds
 * their number to *count. Returns `end`, or the first line that needs more care.
 */
const word *write_cards(File *file, const word *sets, const word *at, const word *end, int *count);

#endif
