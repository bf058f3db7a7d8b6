/* The listing, errors and warnings of Modify and OPLEDIT. */
#ifndef NOS_FORMATS_MODIFY_REPORT_H
#define NOS_FORMATS_MODIFY_REPORT_H

#include "nos-support/formats/modify/deck.h"

/* The bit for one letter of LO. */
#define LIST(letter) (1 << ((letter) - 'A'))

extern Listing *listing;
extern int list_options; /* none without a listing */
extern int error_count;

/* Whether the LO parameter, if there is one, has at most `most` letters, all from `allowed`. */
bool list_options_valid(const char *allowed, int most);

/* Without a value for LO, a terminal gets errors only and any other file gets `defaults`. */
void open_report(word file, const char *title, const char *defaults);

/* Names the line that errors and warnings are about from now on, and lists it if `option` is on. */
void report_line(const word *text, int length, int option);
void report_no_line(void);

/* List the line, unless it was, and a message formatted as in format.h. The first few errors and
 * warnings also go to the dayfile, so that a run with L=0 says what was wrong. */
void report_error(const char *format, ...);
void report_warning(const char *format, ...);

/* A heading, then names in columns. */
void begin_names(const char *heading);
void list_name(word name, bool in_parentheses);
void end_names(void);

/* Decks `first` to `end` - 1 that have all of `flags`, with replaced ones in parentheses. */
void list_decks(const char *heading, int first, int end, int flags);

/* A deck's name, dates and sets. */
void list_deck_header(const DeckHeader *header);

/* A deck's line with its identifier, after its status and `activity`, a display code. */
void list_deck_line(const DeckHeader *header, const Line *line, int activity);
enum { UNCHANGED = DISPLAY_BLANK, ACTIVATED = 01, DEACTIVATED = 04 };

#endif
