/* The inner loop of making a library, in COMPASS: Z lines become plain lines of a library. cards.h
 * says what those are, and what a program must supply. */
#ifndef NOS_LIB_CARDS_LINES_H
#define NOS_LIB_CARDS_LINES_H

#include "nos-support/lib/file.h"

typedef struct LineRun {
    word *to;
    const word *to_end;
    word header; /* for the next line, with a count of 0 */
    int width;   /* at least 1 */

    /* A line is left alone if it starts with `prefix`, and `stops` is negative when rotated left by
     * its second code. */
    int prefix;
    word stops;
} LineRun;

/* Compresses the lines that are at hand in the file's buffer, and advances run->to and run->header.
 * It may change any word short of run->to_end. It stops before a line that might not fit, or
 * that has a colon, over 64 blanks in a row before text, text beyond the width, over 32 words, or a
 * last blank in column 9 of a word. On the host it takes none. */
void compress_line_run(File *from, LineRun *run);

#endif
