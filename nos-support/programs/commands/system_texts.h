/* Reads the text records that manifests put on the system pack: HELP's, and the public library. */
#ifndef NOS_COMMANDS_SYSTEM_TEXTS_H
#define NOS_COMMANDS_SYSTEM_TEXTS_H

#include "nos-support/lib/statement/command.h"

enum { TEXT_COLUMNS = 80 };

/* Positioned after the record's name line, or NULL if there is no such record. */
File *open_system_text(word name);

/* Reads into TEXT_COLUMNS + 1 characters, passing over lines that start with #. False at the end.
 */
bool read_text_line(File *text, char *line);

/* The letters and digits that start the text. */
int leading_name_length(const char *text);
word leading_name(const char *text);

/* Whether `name` stands in the line with no letter or digit on either side. */
bool has_word(const char *line, const char *name);

#endif
