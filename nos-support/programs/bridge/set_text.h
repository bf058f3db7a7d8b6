/* Writes the lines of a set: its directives, and text in such a way that the utility takes it for
 * text, whatever it looks like. */
#ifndef NOS_BRIDGE_SET_TEXT_H
#define NOS_BRIDGE_SET_TEXT_H

#include "nos-support/formats/update/directives.h"
#include "nos-support/programs/bridge/source.h"

/* `may_wrap` lets hidden TEXT cards go around a line that UPDATE would obey. Without it such a line
 * aborts the step. */
File *open_set(word file, bool may_wrap);

/* The master character, then the rest as in format.h. */
void write_directive(const char *format, ...);

/* The same with ADDED_MARK in its sequence field. */
void write_added_card(const char *verb, word name);

/* Aborts the step if no library of this kind can hold the text's line last read. For Modify, it may
 * write a directive that lets a long line in whole. */
void admit_line(word deck, const word *text, int length);

/* Writes a line of an insertion or of a new UPDATE deck, and then ends the run of them. */
void write_text_line(word deck, word *text, int length);
void end_text(word deck);

/* Writes a line as it is, in a place where nothing is a directive. */
void write_source_line(word *text, int length);

/* Which UPDATE directive a line is, abbreviated or not, and its operands if they are wanted. */
int update_directive_of(const word *text, int length, Operands *operands);

#endif
