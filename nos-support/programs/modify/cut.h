/* Warnings about text that is lost beyond the input or compile file width. The first few lines are
 * named one by one, and the rest are counted. */
#ifndef NOS_MODIFY_CUT_H
#define NOS_MODIFY_CUT_H

#include "nos-support/lib/lib.h"

/* Compresses an input line, cut to the input width, and returns its words. The line will be known
 * as `name`.`number`. */
int compress_input(word *to, const word *text, int length, word name, int number);

void note_cut(const word *text, int length, int width, word name, int number);
void report_cut_total(void);

#endif
