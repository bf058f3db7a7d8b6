/* The listing, and diagnostics, which quote the card last given to `quote`. */
#ifndef NOS_UPDATE_REPORT_H
#define NOS_UPDATE_REPORT_H

#include "nos-support/lib/report/diagnostics.h"
#include "nos-support/programs/update/directory.h"

extern int list_options; /* the LIST_ flags in force */

/* `before_abort` tidies the files when errors end the run. */
void start_listing(void (*before_abort)(void));

/* Without an L parameter a correction run lists more. */
void list_as_correction_run(void);

/* For when another output is about to use the same file. */
void flush_listing(void);

/* For LIMIT, and for LIST and NOLIST. */
void limit_listing(int lines);
void allow_input_listing(bool allowed);
bool input_is_listed(void);

void list_text(const char *format, ...);
void list_input(const char *mark, const word *text, int words);
void list_card(const Deck *deck, const word *card, word note);
void list_heading(const char *heading);

/* The text must last while it is quoted. NULL is no card. */
void quote(const word *text, int words);

void report_overlap(const char *what, word key);
void report_reversed(word first_key, word last_key);
void report_missing(word key, const Deck *deck); /* NULL stands for the whole library */

/* Aborts the step if there has been an error, unless U was given. */
void stop_on_errors(void);
NORETURN void report_fatal(const char *format, ...);

/* Gives the totals and the last message. */
void report_end(void);

#endif
