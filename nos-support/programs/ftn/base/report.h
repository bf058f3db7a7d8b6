/* The listing and the diagnostics. */
#ifndef NOS_FTN_BASE_REPORT_H
#define NOS_FTN_BASE_REPORT_H

#include "nos-support/lib/lib.h"

/* Where a line came from: its number in the listing, and its columns 73 to 92, in which Modify and
 * UPDATE put its identifier. */
typedef struct Origin {
    long line;
    word identifier[2];
} Origin;

/* A line in the standard form, whatever form it was read in. */
enum { CARD_WORDS = 10, LABEL_COLUMNS = 5, TEXT_COLUMN = 6, STATEMENT_COLUMNS = 72 };
typedef struct Card {
    Origin origin;
    long length; /* without trailing blanks or the identifier */
    word text[CARD_WORDS];
} Card;

enum { WARNING, FATAL };

void open_reports(void);

/* NULL for L=0. */
Listing *the_listing(void);

/* text[0] is room for the line's number, and the line follows it. */
void list_source_line(word *text, int length, int line);

/* `card`, unless NULL, is shown first if the source is not being listed to the same file. */
void report_list(int severity, const Origin *origin, const Card *card, const char *format,
                 va_list list);
void report(int severity, const Origin *origin, const char *format, ...);

/* Diagnostics name this program unit, and are counted from here. */
void report_unit(word name);
int unit_errors(void);

/* Tells the dayfile of the unit's errors, and starts the count and the page anew. */
void report_unit_end(void);
int all_errors(void);

#endif
