/* The text of loader statements and directives, as in LDSET(LIB=A/$B.$,MAP=SB). COMPASS's LDSET
 * and the LDSET statement both become the options of an LDSET table (tables.h). */
#ifndef NOS_FORMATS_BINARY_DIRECTIVES_H
#define NOS_FORMATS_BINARY_DIRECTIVES_H

#include "nos-support/formats/binary/tables.h"

enum { DIRECTIVE_ITEM_LIMIT = 22 };

/* Set `at` and `characters`. */
typedef struct DirectiveScanner {
    const char *at;
    const char *characters; /* the ASCII character of each display code */
    bool blank_ends;        /* as in COMPASS; otherwise blanks are dropped */

    /* The last item read. */
    char text[DIRECTIVE_ITEM_LIMIT + 1];
    int length;
    word name;     /* 0 unless it has one to seven characters */
    int separator; /* what followed it: one of , / = - ( or 0 at the end */
} DirectiveScanner;

/* Reads an item, which may be empty or quoted with $, and the separator after it. */
void directive_next(DirectiveScanner *scanner);

/* Reads LDSET's options into up to `limit` words, and returns how many. Gives -1 if the last item
 * read is wrong. */
int directive_options(DirectiveScanner *scanner, word *to, int limit);

/* Up to 20 octal digits with an optional B. False if the text is anything else. */
bool directive_octal(const char *text, word *value);

#endif
