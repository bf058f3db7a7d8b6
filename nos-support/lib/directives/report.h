/* The listing of a utility in Modify's manner: letters of the LO parameter choose what is listed,
 * and each diagnostic comes below the line that it is about. */
#ifndef NOS_LIB_DIRECTIVES_REPORT_H
#define NOS_LIB_DIRECTIVES_REPORT_H

#include "nos-support/lib/listing.h"
#include "nos-support/lib/report/diagnostics.h"

/* The bit for one letter of LO. Diagnostics are listed under E. */
#define LIST(letter) (1 << ((letter) - 'A'))

/* The columns before the text of a listed line. */
enum { LIST_MARGIN = 10 };

extern Listing *listing;
extern int list_options; /* none without a listing */

/* Whether the LO parameter, if there is one, has at most `most` letters, all from `allowed`. */
bool list_options_valid(const char *allowed, int most);

/* Also starts the diagnostics. Without a value for LO, a terminal gets errors only and any other
 * file gets `defaults`. */
void open_report(word file, const char *title, const char *defaults);

/* From now on text is taken to be in the 6/12 code, and is listed in upper case. */
void list_in_upper_case(void);
bool listing_folds_case(void);

/* Names the line that diagnostics are about from now on, and lists it if `option` is on. */
void report_line(const word *text, int length, int option);
void report_no_line(void);

/* Names in columns: an optional heading, then the names, then end_names. */
void begin_names(const char *heading);
void list_name(word name, bool in_parentheses);
void end_names(void);

#endif
