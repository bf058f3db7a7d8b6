/* Packed text in the 6/12 code, where a pair of codes that starts with 74 or 76 is one character
 * and takes one column. Lengths count codes, as everywhere else. */
#ifndef NOS_LIB_LINES_MIXED_CASE_H
#define NOS_LIB_LINES_MIXED_CASE_H

#include "nos-support/lib/file.h"

enum { SPECIAL_PREFIX = 074, LOWER_PREFIX = 076 };

int columns_in(const word *text, int length);

/* The length of the first `columns` columns, or of all the text if it has no more. */
int codes_in_columns(const word *text, int length, int columns);

/* The length of the characters that lie wholly within the first `codes` codes. */
int whole_characters(const word *text, int length, int codes);

/* Stores the text with each pair replaced by the display code for its upper case, where there is
 * one, and returns the new length. `to` may be `text`. */
int fold_case(word *to, const word *text, int length);

bool has_lower_case(const word *text, int length);

/* A quick test of a line's first word: whether its second or third character may be in lower case.
 */
static inline bool lower_case_follows_prefix(word first) {
    return (first >> 48 & 077) == LOWER_PREFIX || (first >> 42 & 077) == LOWER_PREFIX;
}

/* Mixed-case text keeps its trailing blanks. On a file such a line has one more, since a final
 * blank may be only padding. Otherwise these are as read_line, write_line and compress_text.
 * write_exact_line needs room after the text for that blank. */
int read_exact_line(File *file, word **text);
void write_exact_line(File *file, word *text, int length);
int compress_exactly(word *to, const word *text, int length, int style);

/* The length of a Z line's text without that blank. */
int without_padding(const word *text, int length);

#endif
