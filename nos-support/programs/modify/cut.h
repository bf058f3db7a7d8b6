/* Text that is lost beyond the input or compile file width. The first few lines are named one by
 * one, and all are counted. */
#ifndef NOS_MODIFY_CUT_H
#define NOS_MODIFY_CUT_H

#include "nos-support/lib/lib.h"

/* Compresses an input line, cut to the input width, into at most MAX_TEXT_WORDS, and returns its
 * words. The line will be known as `name`.`number`, in a deck that may have the ASCII mark. */
int compress_input(word *to, const word *text, int length, word name, int number, bool ascii_deck);

/* For a line that has more than blanks beyond the width. */
void note_cut(const word *text, int length, int width, word name, int number);

/* As read_line, but under ASCII trailing blanks are kept. */
int read_input_line(File *file, word **text);

#endif
