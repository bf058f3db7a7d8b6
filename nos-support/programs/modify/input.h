/* The first two phases: reading the directives, and the text that they insert, into the plan. */
#ifndef NOS_MODIFY_INPUT_H
#define NOS_MODIFY_INPUT_H

#include "nos-support/lib/lib.h"

/* Reads all the directives and finishes the plan. Returns false after an error that D does not
 * override. */
bool read_input(void);

/* Takes the next directive or line of text, from whatever file. */
void take_input_line(word *text, int length);

/* Starts to scan the line, and says which directive it is under the present prefix. */
int directive_on_line(const word *text, int length);

/* The index of the deck being corrected, or less than 0. */
int corrected_deck(void);

#endif
