/* Writing a pulled set's cards so that UPDATE, reading them back, takes as text what was text.
 * NOABBREV protects an abbreviation. Nothing protects a full name or a comment but TEXT, which is a
 * card of the set itself, so any other such card gets a warning. */
#ifndef NOS_UPDATE_ESCAPE_H
#define NOS_UPDATE_ESCAPE_H

#include "nos-support/programs/update/directory.h"

/* `last_endtext` is the number of the set's last card that may be an ENDTEXT, or 0. */
void start_escaping(File *to, int last_endtext);
void end_escaping(void);

/* Writes a card of the set: text, or else a directive of YANK$$$. */
void write_pulled_text(const word *card);
void write_pulled_order(const word *card);

/* Whether the reader will be between TEXT and ENDTEXT, where it obeys no directive. */
bool reader_is_within_text(void);

/* Warns that the card will not be read back as it should be. */
void warn_of_misreading(const word *card);

#endif
