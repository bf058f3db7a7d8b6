/* Reads a text file or an editor file from its beginning, for GET and QUALIFY. One is open at a
 * time. In a text file, marks between lines read as the lines --EOR-- and --EOF--. */
#ifndef NOS_FEDIT_READER_H
#define NOS_FEDIT_READER_H

#include "nos-support/programs/fedit/line.h"

#define RECORD_MARK_LINE "--EOR--"
#define FILE_MARK_LINE "--EOF--"

/* Returns false after a diagnostic. */
bool reader_open(word name);

/* A line of text has NO_KEY and no trailing blanks. Returns false at the end of the file, or once
 * the command has stopped. */
bool reader_next(Line *line);
void reader_close(void);

/* The last PRU of a file that is more than a mark, or 0. Its words are left in `words`, and their
 * number in *count. */
int last_text_pru(File *file, word *words, int *count);

/* False, after a diagnostic, for the files that hold the editor's own input and output. */
bool is_usable_file(word name);

#endif
