/* A line of the editor: a key and up to 2,048 characters, each any of 256 values. Characters are
 * held as Latin-1, so that text is ASCII, and are EBCDIC only in hexadecimal forms.
 *
 * A record is a line packed: 48/key, 12/length, then seven 8-bit characters to a word. */
#ifndef NOS_FEDIT_LINE_H
#define NOS_FEDIT_LINE_H

#include "nos-support/lib/lib.h"

enum { LONGEST_LINE = 2048, HIGHEST_KEY = 99999999, NO_KEY = -1, KEY_DIGITS = 8 };
enum { CHARACTERS = 256, RECORD_WORDS = 1 + (LONGEST_LINE + 6) / 7 };

/* While it is built, a line may grow to LINE_ROOM: enough for a key or heading before the longest
 * text, and to show that it is too long. The rest of `text` is for working a word at a time. */
enum { LINE_ROOM = LONGEST_LINE + 32 };

typedef struct Line {
    int key;
    int length;
    char text[LINE_ROOM + 8];
} Line;

static inline int record_key(const word *record) {
    return (int)(*record >> 12);
}

static inline int record_length(const word *record) {
    return (int)(*record & 07777);
}

static inline void set_record_key(word *record, int key) {
    *record = (word)key << 12 | (*record & 07777);
}

/* The words of a record with this many characters. The product divides by 7, up to 4,095. */
static inline int record_words(int length) {
    return 1 + (((length + 6) * 9363) >> 16);
}

/* Returns the words stored. */
int pack_record(word *to, const Line *line);

/* Also ends the text with a zero. */
void unpack_record(Line *line, const word *record);

/* A quick test on a record: false only if it lacks these two characters side by side. */
bool record_may_hold(const word *record, int first, int second);

void add_text(Line *line, const char *text, int count);
void add_character(Line *line, int character);
void add_blanks(Line *line, int width); /* up to that length */

/* Drops trailing blanks, and ends the text with a zero. */
void trim_line(Line *line);

int character_of_ebcdic(int code);

/* The character that two hexadecimal digits name, or -1. */
int character_of_hex(const char *digits);
void hex_of_character(char *digits, int character);

#endif
