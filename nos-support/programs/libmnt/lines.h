/* A line of a member, or a piece of a binary record, and lists of them on paged arrays. */
#ifndef NOS_LIBMNT_LINES_H
#define NOS_LIBMNT_LINES_H

#include "nos-support/formats/members/members.h"
#include "nos-support/programs/libmnt/paged.h"

/* LIBMNT makes lines of up to LONGEST_LINE characters, and carries those of other programs up to
 * LINE_COLUMNS. A char array of TEXT_SIZE holds any. */
enum { LONGEST_LINE = 256, TEXT_SIZE = LINE_COLUMNS + 2, LARGEST_NUMBER = 99999999 };

/* How the paper moves before a line. The last is for the empty piece that ends a binary record. */
enum { FORM_SINGLE, FORM_DOUBLE, FORM_TRIPLE, FORM_OVERPRINT, FORM_PAGE, FORM_RECORD_END };

/* Text is in 6/12 only if display code cannot hold it, so equal lines have equal words. */
typedef struct Line {
    int number;
    int form;
    int code;
    int length; /* in display codes; the rest of the last word is zero */
    word text[MEMBER_LINE_WORDS + 2];
} Line;

/* These leave the number and form alone. set_packed is false if the text is too long. */
void set_text(Line *line, const char *text, int count);
bool set_packed(Line *line, const word *text, int length, int code);

/* Returns the number of characters. */
int get_text(const Line *line, char *to);

/* A piece of up to MEMBER_LINE_WORDS words, or with none the end of the record. */
void set_words(Line *line, const word *words, int count);

bool same_text(const Line *a, const Line *b);

/* A stored line is a header, then its text. */
enum { STORED_LINE_WORDS = MEMBER_LINE_WORDS + 1 };
word line_header(const Line *line);

/* Returns the words of text that follow the header. */
int take_header(Line *line, word header);

void add_line(Paged *list, const Line *line);
void add_text(Paged *list, const char *text);

/* These advance *address, and are false at the end of the list. */
bool next_line(Paged *list, int *address, Line *line);
bool next_text(Paged *list, int *address, char *to);

void copy_string(char *to, const char *from);

/* The place of the character in the string, or -1. */
int place_in(const char *string, int character);

/* The value of two hexadecimal digits, or -1. */
int hexadecimal_pair(int first, int second);

#endif
